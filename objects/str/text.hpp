// Operations on str that other parts of the runtime use.
#pragma once

#include <algorithm>

#include "objects/exceptions/errors.hpp"
#include "objects/str/str.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::objects {

// The built-in ascii().
Ref<Str> ascii(Object* object);

// Appends the repr() of a str with this text.
void append_repr(Text& output, std::string_view text);
// Appends \xNN, \uNNNN or \UNNNNNNNN, whichever is the shortest that fits.
void append_escape(Text& output, char32_t code);

// The text as a plain str, even if it is held by an instance of a subclass.
inline Ref<Str> exact_string(Str* text) {
    return text->kind == Kind::Str ? Ref<Str>(text) : Str::make(text->view(), text->length);
}

// A str whose bytes `write(char*)` fills in.
template <class Write>
Ref<Str> build_string(std::size_t size, std::size_t length, Write write) {
    if (size == 0) return context().empty_string;
    Ref<Str> result = Str::allocate(size, length);
    write(result->data());
    return size == 1 ? Str::make(result->view(), 1) : std::move(result);
}

// The characters from `start` up to `end`, both in range.
Ref<Str> substring(Str* text, std::size_t start, std::size_t end);
Ref<Str> join(Str* separator, Objects items);
bool is_identifier(std::string_view text);

// `pattern % values`, for a str and for bytes.
Ref<Str> percent_format(Str* pattern, Object* values);
Maybe<Text> percent_format_bytes(std::string_view pattern, Object* values);

// A size that a script asked for. One that no str or bytes may have is a MemoryError.
inline std::size_t checked_size(std::size_t count, std::size_t item_size = 1) {
    std::size_t size = 0;
    if (__builtin_mul_overflow(count, item_size, &size) || size > Str::largest_size) throw std::bad_alloc();
    return size;
}

inline void append_repeated(Text& output, char32_t code, std::size_t count) {
    output.reserve(output.size() + checked_size(count));
    if (code < 0x80) {
        output.append(count, static_cast<char>(code));
    } else {
        for (; count > 0; --count) unicode::append_utf8(output, code);
    }
}

// The first `count` characters of UTF-8 text, or all of it if it has fewer.
inline std::string_view leading_characters(std::string_view text, std::size_t count) {
    std::size_t end = 0;
    for (; count > 0 && end < text.size(); --count) unicode::next_code_point(text, end);
    return text.substr(0, end);
}

}  // namespace longhand::objects
