// The methods and operators that bytes and bytearray share, and the method tables of both.
#include "objects/bytes/common.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/str/shared_methods.hpp"

namespace longhand::objects::bytes_common {
namespace {

using View = std::string_view;

constexpr auto all_bytes = [] {
    std::array<char, 256> bytes{};
    for (std::size_t index = 0; index < bytes.size(); ++index) bytes[index] = static_cast<char>(index);
    return bytes;
}();

struct BytesFlavor {
    using Self = Object;
    using Operand = Object;
    static constexpr bool is_text = false;

    static View view(Object* self) { return about_to_scan(contents(self)); }
    static std::size_t length(Object* bytes) { return try_bytes_like(bytes)->size(); }
    static std::size_t offset_of(Object*, std::size_t index) { return index; }
    static std::size_t length_of(Object*, View part) { return part.size(); }

    static char32_t next(View text, std::size_t& offset) { return static_cast<unsigned char>(text[offset++]); }
    static char32_t previous(View text, std::size_t& offset) { return static_cast<unsigned char>(text[--offset]); }
    static bool has(char32_t code, Property property) { return ascii_has(code, property); }
    static bool breaks_line(char32_t code) { return code == '\n' || code == '\r'; }

    static std::optional<View> try_operand(Object* given) { return try_bytes_like(given); }
    static Maybe<View> operand(Object* given) { return bytes_like(given); }
    static Maybe<View> needle(Object* given) {
        if (const std::optional<View> bytes = try_bytes_like(given)) return *bytes;
        if (!has_index(given)) {
            return raise(TypeError, "argument should be integer or bytes-like object, not '{}'", type_name(given));
        }
        const Maybe<char> byte = to_byte(given);
        if (byte.failed()) return failure;
        return View(&all_bytes[static_cast<unsigned char>(*byte)], 1);
    }
    static Maybe<View> fill_character(const char* method, Object* given) {
        if ((is_bytes(given) || is_array(given)) && contents(given).size() == 1) return contents(given);
        return raise(TypeError, "{}() argument 2 must be a byte string of length 1, not {}", method, type_name(given));
    }
    static Failure wrong_affix(const char* method, Object* given, bool in_tuple) {
        if (in_tuple) return raise(TypeError, "a bytes-like object is required, not '{}'", type_name(given));
        return raise(TypeError, "{} first arg must be bytes or a tuple of bytes, not {}", method, type_name(given));
    }

    static Ref<> piece(Object* self, View part) { return make_like(self, part); }
    static Ref<> whole(Object* self) { return is_exactly<Bytes>(self) ? Ref<>(self) : make_like(self, contents(self)); }
    template <class Write>
    static Ref<> build(Object* self, std::size_t size, std::size_t, Write write) {
        return build_like(self, size, write);
    }
};

using Shared = SharedMethods<BytesFlavor>;

template <Recasing recasing>
Ref<> recased(Object* self) {
    const View bytes = contents(self);
    return build_like(self, bytes.size(), [&](char* output) { recase_ascii(bytes, recasing, output); });
}

bool is_ascii(Object* self) { return unicode::ascii_prefix(contents(self)) == contents(self).size(); }

Ref<Str> decode_contents(Object* self, Optional<View> encoding, Optional<View> errors) {
    return decode(contents(self), encoding.value_or("utf-8"), errors.value_or("strict"));
}

Ref<Str> hex(Object* self, Optional<Object*> separator, Optional<std::int64_t> group) {
    return to_hex(contents(self), separator, group);
}

Ref<> join_bytes(Object* self, Object* iterable) {
    if (!is_iterable(iterable)) return raise(TypeError, "can only join an iterable");
    const Ref<List> items = to_list(iterable);
    if (!items) return failure;
    const View separator = contents(self);
    std::size_t size = 0;
    for (std::size_t index = 0; index < items->size; ++index) {
        const std::optional<View> bytes = try_bytes_like(items->at(index));
        if (!bytes) {
            return raise(TypeError, "sequence item {}: expected a bytes-like object, {} found", index,
                         type_name(items->at(index)));
        }
        size += bytes->size() + (index > 0 ? separator.size() : 0);
    }
    return build_like(self, size, [&](char* output) {
        for (std::size_t index = 0; index < items->size; ++index) {
            if (index > 0) output = write_piece(separator, output);
            output = write_piece(*try_bytes_like(items->at(index)), output);
        }
    });
}

Ref<> translate(Object* self, Object* given, Optional<Object*> removed) {
    const Maybe<View> table = is_none(given) ? View(all_bytes.data(), all_bytes.size()) : bytes_like(given);
    if (table.failed()) return failure;
    if (table->size() != all_bytes.size()) return raise(ValueError, "translation table must be 256 characters long");
    const Maybe<View> unwanted = removed ? bytes_like(*removed) : View();
    if (unwanted.failed()) return failure;
    std::array<bool, 256> dropped{};
    for (const unsigned char byte : *unwanted) dropped[byte] = true;
    Text result(contents(self));
    std::size_t size = 0;
    for (const unsigned char byte : contents(self)) {
        if (!dropped[byte]) result[size++] = (*table)[byte];
    }
    return make_like(self, {result.data(), size});
}

Ref<Bytes> make_translation(Object* from, Object* to) {
    const Maybe<View> originals = bytes_like(from);
    if (originals.failed()) return failure;
    const Maybe<View> replacements = bytes_like(to);
    if (replacements.failed()) return failure;
    if (originals->size() != replacements->size())
        return raise(ValueError, "maketrans arguments must have same length");
    std::array<char, 256> table = all_bytes;
    for (std::size_t index = 0; index < originals->size(); ++index) {
        table[static_cast<unsigned char>((*originals)[index])] = (*replacements)[index];
    }
    return Bytes::make({table.data(), table.size()});
}

Ref<> copy(Object* self) { return make_like(self, contents(self)); }
Ref<Tuple> new_arguments(Bytes* self) { return tuple_of(exact_bytes(self)); }

Ref<Tuple> reduce(ByteArray* self) {
    const Ref<> state = call_method(self, "__getstate__");
    if (!state) return failure;
    return tuple_of(self->type(), tuple_of(Bytes::make(self->view())), state);
}

constexpr Native common_rows[] = {
    method<recased<Recasing::lower>>("lower"),
    method<recased<Recasing::upper>>("upper"),
    method<recased<Recasing::swap>>("swapcase"),
    method<recased<Recasing::capitalize>>("capitalize"),
    method<recased<Recasing::title>>("title"),
    method<is_ascii>("isascii"),
    method<decode_contents>("decode", "encoding errors"),
    method<hex>("hex", "sep bytes_per_sep"),
    class_method<from_hex>("fromhex"),
    method<join_bytes>("join"),
    method<translate>("translate", "table / delete"),
    function<make_translation>("maketrans"),
    method<export_buffer>("__buffer__"),
};
constexpr auto common_methods = joined_rows(Shared::rows(), common_rows);

constexpr Native bytes_rows[] = {method<exact_bytes>("__bytes__"), method<new_arguments>("__getnewargs__")};
constexpr Native bytearray_rows[] = {
    method<append>("append"),   method<extend>("extend"), method<insert>("insert"),
    method<pop>("pop"),         method<remove>("remove"), method<clear>("clear"),
    method<reverse>("reverse"), method<copy>("copy"),     method<reduce>("__reduce__"),
};

}  // namespace

constinit const decltype(bytes_methods) bytes_methods = joined_rows(common_methods, bytes_rows);
constinit const decltype(bytearray_methods) bytearray_methods = joined_rows(common_methods, bytearray_rows);

Ref<> operate(Object* self, Operator operation, Object* left, Object* right) {
    if (operation == Operator::Multiply) return Shared::repeat(self, self == left ? right : left);
    if (self != left) return not_implemented();
    if (operation == Operator::Modulo) {
        // Formatting may run code that changes a bytearray, so it reads a copy.
        const Maybe<Text> result = percent_format_bytes(Text(contents(self)), right);
        return result.failed() ? failure : make_like(self, *result);
    }
    const std::optional<View> tail = try_bytes_like(right);
    if (!tail) return not_implemented();
    const View head = contents(self);
    return build_like(self, head.size() + tail->size(),
                      [&](char* output) { write_piece(*tail, write_piece(head, output)); });
}

Maybe<bool> contains_bytes(Object* self, Object* item) {
    const Maybe<View> needle = has_index(item) ? BytesFlavor::needle(item) : bytes_like(item);
    if (needle.failed()) return failure;
    return find_bytes(contents(self), *needle) != not_found;
}

}  // namespace longhand::objects::bytes_common
