// Writes the serial form.
#include "objects/bytes/bytes.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/long/digits.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"
#include "runtime/compiler/bytecode.hpp"
#include "runtime/compiler/counted_containers.hpp"
#include "runtime/compiler/serial/serial_form.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

// It runs no Python code, so nothing changes under it.
class Writer {
public:
    Writer(Text& output, const SerialOptions& options, bool is_inside_seal)
        : output_(output), options_(options), is_inside_seal_(is_inside_seal) {}

    Status value(Object* object) {
        context().tick();
        if (depth_ == deepest_serial_nesting) return raise(ValueError, "object too deeply nested to marshal");
        if (!check_stack()) return failure;
        if (is_none(object)) return tag(Tag::None);
        if (object->kind == Kind::Bool) return tag(object == boolean(true) ? Tag::True : Tag::False);
        if (object == ellipsis()) return tag(Tag::Ellipsis);
        if (object == exception_type(StopIteration)) return tag(Tag::StopIteration);
        if (is_inside_seal_ && object == exception_type(StopAsyncIteration)) return tag(Tag::StopAsyncIteration);
        const bool is_remembered = options_.version >= 3 && object->references > 1;
        if (is_remembered) {
            const auto [entry, is_new] = numbers_.try_emplace(object, numbers_.size());
            if (!is_new) return tag(Tag::Repeat, entry->second);
        }
        const std::size_t start = output_.size();
        ++depth_;
        if (!contents(object)) return failure;
        --depth_;
        if (is_remembered) output_[start] = static_cast<char>(output_[start] | remembered_tag_bit);
        return success;
    }

private:
    template <class Number>
    void fixed(Number number) {
        output_.append(reinterpret_cast<const char*>(&number), sizeof number);
    }
    Status tag(Tag which) { return output_ += static_cast<char>(which), success; }
    Status tag(Tag which, std::int64_t number) {
        if (number > INT32_MAX || number < INT32_MIN) return raise(ValueError, "unmarshallable object");
        fixed(which);
        fixed(static_cast<std::int32_t>(number));
        return success;
    }
    Status sized(Tag which, std::string_view bytes) {
        return tag(which, static_cast<std::int64_t>(bytes.size())) ? output_ += bytes, success : failure;
    }

    // Seven bits a byte, with the sign in the lowest bit.
    void numbers(std::initializer_list<std::int64_t> all) {
        for (const std::int64_t number : all) {
            auto rest = static_cast<std::uint64_t>(number << 1 ^ number >> 63);
            for (; rest >= 0x80; rest >>= 7) output_ += static_cast<char>(rest | 0x80);
            output_ += static_cast<char>(rest);
        }
    }

    Status values(Objects items) {
        return Status(std::ranges::all_of(items, [&](Object* item) { return static_cast<bool>(value(item)); }));
    }
    Status sequence(Tag which, Objects items) { return Status(tag(which, std::ssize(items)) && values(items)); }

    Status integer(LongObject* number) {
        if (number->fits_word() && number->word == static_cast<std::int32_t>(number->word))
            return tag(Tag::Int, number->word);
        const Magnitude digits(number);
        const auto count = static_cast<std::int64_t>((bignum::bit_length(digits) - 1) / long_digit_bits + 1);
        if (!tag(Tag::Long, number->is_negative() ? -count : count)) return failure;
        for (std::int64_t index = 0; index < count; ++index) {
            const std::size_t place = index * long_digit_bits / 64;
            const int shift = static_cast<int>(index * long_digit_bits % 64);
            Digit bits = digits[place] >> shift;
            if (shift != 0 && place + 1 < digits.size()) bits |= digits[place + 1] << (64 - shift);
            fixed(static_cast<std::uint16_t>(bits & ((1 << long_digit_bits) - 1)));
        }
        return success;
    }

    Status text(Str* string) {
        const bool is_name = (string->flags & interned) != 0 && options_.version >= 3;
        if (options_.version < 4 || !string->is_ascii()) return sized(is_name ? Tag::Name : Tag::Text, string->view());
        if (string->size > UINT8_MAX) return sized(is_name ? Tag::AsciiName : Tag::Ascii, string->view());
        fixed(is_name ? Tag::ShortAsciiName : Tag::ShortAscii);
        fixed(static_cast<std::uint8_t>(string->size));
        return output_ += string->view(), success;
    }

    Status contents(Object* object) {
        switch (object->kind) {
        case Kind::Int:
        case Kind::BigInt: return integer(as<LongObject>(object));
        case Kind::Float: return fixed(Tag::Float), fixed(as<Float>(object)->value), success;
        case Kind::Complex: return fixed(Tag::Complex), fixed(as<Complex>(object)->value), success;
        case Kind::Str: return text(as<Str>(object));
        case Kind::List: return sequence(Tag::List, as<List>(object)->items());
        case Kind::Tuple: return tuple(as<Tuple>(object));
        case Kind::Dict: return dictionary(as<Dict>(object));
        case Kind::Set:
        case Kind::FrozenSet: return set(static_cast<SetBase*>(object));
        default: break;
        }
        if (auto* slice = as<Slice>(object); slice != nullptr && is_inside_seal_)
            return Status(tag(Tag::Slice) && value(slice->start) && value(slice->stop) && value(slice->step));
        if (is<Code>(object)) return is_inside_seal_ ? code(as<Code>(object)) : sealed(as<Code>(object));
        if (const auto bytes = try_bytes_like(object)) return sized(Tag::Bytes, *bytes);
        return raise(ValueError, "unmarshallable object");
    }

    Status tuple(Tuple* items) {
        if (options_.version < 4 || items->size > UINT8_MAX) return sequence(Tag::Tuple, items->items());
        fixed(Tag::ShortTuple);
        fixed(static_cast<std::uint8_t>(items->size));
        return values(items->items());
    }

    Status dictionary(Dict* table) {
        fixed(Tag::Dict);
        std::size_t position = 0;
        while (Dict::Entry* entry = table->next_entry(position)) {
            if (!value(entry->key) || !value(entry->value)) return failure;
        }
        return tag(Tag::End);
    }

    Status set(SetBase* table) {
        if (!tag(is<Set>(table) ? Tag::Set : Tag::FrozenSet, static_cast<std::int64_t>(table->size))) return failure;
        std::size_t position = 0;
        while (SetBase::Entry* entry = table->next_entry(position)) {
            if (!value(entry->key)) return failure;
        }
        return success;
    }

    Status sealed(Code* body) {
        if (!options_.allows_code) return raise(ValueError, "marshalling code objects is disallowed");
        Text inside;
        if (!write_trusted_code(inside, body) || !tag(Tag::SealedCode, std::ssize(inside))) return failure;
        fixed(checksum(options_.key, inside));
        return output_ += inside, success;
    }

    Status code(Code* body) {
        fixed(Tag::Code);
        numbers({body->local_count, body->register_count, body->positional_count, body->positional_only_count,
                 body->keyword_only_count, body->code_flags, body->first_line});
        Object* const parts[] = {body->constants,      body->local_names, body->free_names,        body->simple_name,
                                 body->qualified_name, body->filename,    or_none(body->doc).get()};
        if (!values(parts)) return failure;
        const Bytecode& bytecode = bytecode_of(body);
        Text packed;
        Writer(packed, options_, true).instructions(body, bytecode);
        numbers({bytecode.class_cell, bytecode.first_is_cell, std::ssize(bytecode.handlers),
                 std::ssize(bytecode.variables), std::ssize(packed)});
        output_ += packed;
        for (const Handler& handler : bytecode.handlers) numbers({handler.target, handler.exception});
        for (const Variable& variable : bytecode.variables) {
            if (!value(variable.name)) return failure;
            numbers({variable.index, variable.is_cell, variable.start, variable.end});
        }
        return success;
    }

    // What Bytecode::unpack() reads.
    void instructions(const Code* body, const Bytecode& bytecode) {
        numbers({body->simple_arity, std::ssize(bytecode.instructions)});
        int line = body->first_line;
        for (std::size_t index = 0; index < bytecode.instructions.size(); ++index) {
            const Instruction plain = as_compiled(bytecode.instructions[index]);
            const auto& [range, handler] = bytecode.annotations[index];
            fixed(plain.opcode);
            fixed(plain.operation);
            numbers({plain.flags, plain.a, plain.b, plain.c, handler, range.line - std::exchange(line, range.line),
                     range.end_line - range.line, range.column, range.end_column - range.column});
        }
    }

    Text& output_;
    const SerialOptions& options_;
    bool is_inside_seal_;
    int depth_ = 0;
    Map<Object*, std::int64_t> numbers_;
};

}  // namespace

Status write_value(Text& output, Object* value, const SerialOptions& options) {
    return Writer(output, options, false).value(value);
}

Status write_trusted_code(Text& output, Code* code) { return Writer(output, {}, true).value(code); }

}  // namespace longhand::compiler
