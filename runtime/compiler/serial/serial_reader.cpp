// Reads the serial form. Outside a seal the bytes may be anything.
#include "objects/bytes/bytes.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/float/text.hpp"
#include "objects/list/list.hpp"
#include "objects/long/digits.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"
#include "runtime/compiler/bytecode.hpp"
#include "runtime/compiler/serial/serial_form.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

struct TooShort {};

Failure reject_data(const char* reason) { return raise(ValueError, "bad marshal data ({})", reason); }

// Only inside a seal, where the bytes are known to be whole.
std::int32_t take_number(std::string_view& rest) {
    const char* cursor = rest.data();
    std::uint64_t bits = *cursor & 0x7f;
    for (int shift = 7; (*cursor++ & 0x80) != 0; shift += 7) bits |= std::uint64_t{*cursor & 0x7fU} << shift;
    rest.remove_prefix(cursor - rest.data());
    return static_cast<std::int32_t>(bits >> 1 ^ (0 - (bits & 1)));
}

class Reader {
public:
    Reader(std::string_view& bytes, const SerialOptions& options, bool is_inside_seal)
        : rest_(bytes), options_(options), is_inside_seal_(is_inside_seal) {}

    Ref<> whole_value() {
        try {
            return value();
        } catch (const TooShort&) {
            return exception_pending() ? failure : raise(EOFError, "marshal data too short");
        }
    }

private:
    static constexpr std::size_t not_remembered = SIZE_MAX;

    bool has(std::size_t count) {
        return count <= rest_.size() || (options_.source != nullptr && options_.source->extend(rest_, count));
    }
    std::string_view take(std::size_t count) {
        if (!has(count)) throw TooShort{};
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }
    template <class Number>
    Number fixed() {
        Number number;
        std::memcpy(static_cast<void*>(&number), take(sizeof number).data(), sizeof number);
        return number;
    }
    // Each thing that is counted takes a byte at least, so a false count cannot claim much memory.
    std::size_t count() {
        const std::size_t number = fixed<std::uint32_t>();
        if (!has(number)) throw TooShort{};
        return number;
    }
    std::int32_t number() { return take_number(rest_); }

    Ref<> value() {
        context().tick();
        if (!has(1)) return exception_pending() ? failure : raise(EOFError, "EOF read where object expected");
        if (depth_ == deepest_serial_nesting) return raise(ValueError, "recursion limit exceeded");
        if (!check_stack()) return failure;
        const int byte = fixed<std::uint8_t>();
        const std::size_t place = (byte & remembered_tag_bit) != 0 ? remembered_.size() : not_remembered;
        if (place != not_remembered) remembered_.emplace_back();
        ++depth_;
        Ref<> result = contents(static_cast<Tag>(byte & ~remembered_tag_bit), place);
        --depth_;
        return remember(std::move(result), place);
    }
    template <class T>
    Ref<T> remember(Ref<T> object, std::size_t place) {
        if (place != not_remembered) remembered_[place] = object;
        return object;
    }

    Ref<> contents(Tag tag, std::size_t place) {
        switch (tag) {
        case Tag::End: return raise(TypeError, "NULL object in marshal data for object");
        case Tag::None: return none();
        case Tag::False:
        case Tag::True: return boolean(tag == Tag::True);
        case Tag::StopIteration: return exception_type(StopIteration);
        case Tag::StopAsyncIteration: return exception_type(StopAsyncIteration);
        case Tag::Ellipsis: return ellipsis();
        case Tag::Int: return to_object(fixed<std::int32_t>());
        case Tag::Long: return integer();
        case Tag::Float: return to_object(fixed<double>());
        case Tag::Complex: return Complex::make(fixed<ComplexValue>());
        case Tag::FloatText:
        case Tag::ComplexText: return number_from_text(tag == Tag::ComplexText);
        case Tag::Bytes: return Bytes::make(take(count()));
        case Tag::Text:
        case Tag::Ascii: return text(take(count()), false);
        case Tag::Name:
        case Tag::AsciiName: return text(take(count()), true);
        case Tag::ShortAscii:
        case Tag::ShortAsciiName: return text(take(fixed<std::uint8_t>()), tag == Tag::ShortAsciiName);
        case Tag::Tuple: return tuple(count());
        case Tag::ShortTuple: return tuple(fixed<std::uint8_t>());
        case Tag::List: return list(remember(List::make(), place));
        case Tag::Dict: return dictionary(remember(Dict::make(), place));
        case Tag::Set: return set(remember(make<Set>(), place));
        case Tag::FrozenSet: return set(make<FrozenSet>());
        case Tag::Repeat: {
            const std::size_t index = fixed<std::uint32_t>();
            return index < remembered_.size() && remembered_[index] ? remembered_[index]
                                                                    : reject_data("invalid reference");
        }
        case Tag::SealedCode: return sealed();
        case Tag::Slice:
            if (const Ref<Tuple> parts = tuple(3)) return make<Slice>(parts->at(0), parts->at(1), parts->at(2));
            return failure;
        case Tag::Code:
            if (is_inside_seal_) return code();
            break;
        }
        return reject_data("unknown type code");
    }

    Ref<> integer() {
        const std::int64_t signed_count = fixed<std::int32_t>();
        const std::size_t size = std::abs(signed_count);
        if (size > SIZE_MAX / 2 || !has(2 * size)) throw TooShort{};
        Vector<Digit> digits(size * long_digit_bits / 64 + 2);
        for (std::size_t index = 0; index < size; ++index) {
            const Digit bits = fixed<std::uint16_t>();
            if (bits >> long_digit_bits != 0) return reject_data("digit out of range in long");
            if (bits == 0 && index + 1 == size) return reject_data("unnormalized long data");
            const int shift = static_cast<int>(index * long_digit_bits % 64);
            digits[index * long_digit_bits / 64] |= bits << shift;
            if (shift != 0) digits[index * long_digit_bits / 64 + 1] |= bits >> (64 - shift);
        }
        return make_long({digits.data(), digits.size()}, signed_count < 0);
    }

    Ref<> number_from_text(bool is_complex) {
        double parts[2] = {};
        for (double& part : std::span(parts, is_complex ? 2 : 1)) {
            std::string_view digits = take(fixed<std::uint8_t>());
            const std::optional<double> read = take_double(digits);
            if (!read || !digits.empty()) return reject_data("not a float");
            part = *read;
        }
        return is_complex ? Complex::make(parts[0], parts[1]) : to_object(parts[0]);
    }

    Ref<Str> text(std::string_view bytes, bool is_name) const {
        if (is_inside_seal_) return is_name ? intern(bytes) : Str::make(bytes);
        const Ref<Str> decoded = decode(bytes, "utf-8", "surrogatepass");
        return decoded && is_name ? intern(decoded) : decoded;
    }

    // A tuple is remembered only once it is whole, as no code may see one with an item missing.
    Ref<Tuple> tuple(std::size_t size) {
        Ref<Tuple> items = Tuple::allocate(size);
        for (std::size_t index = 0; index < size; ++index) {
            if (!(items->item(index) = value())) return failure;
        }
        return items;
    }

    Ref<> list(const Ref<List>& items) {
        for (std::size_t left = count(); left != 0; --left) {
            Ref<> item = value();
            if (!item) return failure;
            items->append(std::move(item));
        }
        return items;
    }

    Ref<> set(const Ref<SetBase>& items) {
        for (std::size_t left = count(); left != 0; --left) {
            const Ref<> item = value();
            if (!item || !items->add(item)) return failure;
        }
        return items;
    }

    Ref<> dictionary(const Ref<Dict>& table) {
        for (;;) {
            if (!has(1)) throw TooShort{};
            if (rest_.starts_with(static_cast<char>(Tag::End))) break;
            const Ref<Tuple> pair = tuple(2);
            if (!pair || !table->set(pair->at(0), pair->at(1))) return failure;
        }
        take(1);
        return table;
    }

    Ref<> sealed() {
        if (!options_.allows_code) return raise(ValueError, "unmarshalling code objects is disallowed");
        const std::size_t size = count();
        const auto expected = fixed<std::uint64_t>();
        const std::string_view inside = take(size);
        if (checksum(options_.key, inside) != expected)
            return reject_data("the code is damaged, or was written by another interpreter");
        return read_trusted_code(inside, options_.filename);
    }

    Ref<> code() {
        Ref<Code> body = make<Code>();
        for (std::uint32_t* field : {&body->local_count, &body->register_count, &body->positional_count,
                                     &body->positional_only_count, &body->keyword_only_count, &body->code_flags}) {
            *field = number();
        }
        body->first_line = number();
        const Ref<Tuple> parts = tuple(7);
        if (!parts) return failure;
        body->constants = as<Tuple>(parts->at(0));
        body->local_names = as<Tuple>(parts->at(1));
        body->free_names = as<Tuple>(parts->at(2));
        body->simple_name = as<Str>(parts->at(3));
        body->qualified_name = as<Str>(parts->at(4));
        body->filename = options_.filename != nullptr ? options_.filename : as<Str>(parts->at(5));
        if (!is_none(parts->at(6))) body->doc = parts->at(6);
        body->source = context().empty_string;

        auto bytecode = std::allocate_shared<Bytecode>(HeapAllocator<Bytecode>());
        bytecode->class_cell = number();
        bytecode->first_is_cell = number() != 0;
        bytecode->handlers.resize(number());
        bytecode->variables.resize(number());
        const std::string_view packed = take(number());
        bytecode->packed.assign(packed.begin(), packed.end());
        for (Handler& handler : bytecode->handlers) handler = {number(), number()};
        for (Variable& variable : bytecode->variables) {
            variable = {static_ref_cast<Str>(value()), number(), number() != 0, number(), number()};
            if (!variable.name) return failure;
        }
        body->body = std::move(bytecode);
        return body;
    }

    std::string_view& rest_;
    const SerialOptions& options_;
    bool is_inside_seal_;
    int depth_ = 0;
    Vector<Ref<>> remembered_;
};

}  // namespace

void Bytecode::unpack(Code* owner) {
    std::string_view rest(packed.data(), packed.size());
    const auto number = [&] { return take_number(rest); };
    const std::uint32_t simple_arity = number();
    const std::size_t count = number();
    instructions.reserve(count);
    annotations.reserve(count);
    for (int line = owner->first_line; instructions.size() != count;) {
        const std::string_view head = std::exchange(rest, rest.substr(2));
        Instruction& added =
            instructions.emplace_back(Instruction{static_cast<Opcode>(head[0]), static_cast<std::uint8_t>(head[1]),
                                                  static_cast<std::uint16_t>(number()), number(), number(), number()});
        link_constant(added, owner->constants);
        const std::int32_t handler = number();
        line += number();
        const int end_line = line + number();
        const int column = number();
        annotations.push_back({{line, column, end_line, column + number()}, handler});
    }
    Vector<char>().swap(packed);
    owner->simple_arity = simple_arity;
    owner->entry = instructions.data();
}

Ref<> read_value(std::string_view& bytes, const SerialOptions& options) {
    return Reader(bytes, options, false).whole_value();
}

Ref<Code> read_trusted_code(std::string_view bytes, Str* filename) {
    return static_ref_cast<Code>(Reader(bytes, {.filename = filename}, true).whole_value());
}

}  // namespace longhand::compiler
