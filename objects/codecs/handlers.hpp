// What the encoder and the decoder share.
#pragma once

#include "objects/codecs/codecs.hpp"
#include "objects/exceptions/errors.hpp"

namespace longhand::objects {

enum class Handler : std::uint8_t {
    strict,
    ignore,
    replace,
    backslash,
    xml_reference,
    name,
    surrogate_escape,
    surrogate_pass,
    registered,  // Any other.
};

// As in CPython, a wrong name goes unnoticed until a handler is needed.
Handler lookup_handler(std::string_view name);
// Appends the ASCII that a handler puts for a character that cannot be encoded, if it puts any.
void append_substitute(Text& output, Handler handler, char32_t code);

// Calls a function of `_codecs` on a name. Without that module it is a LookupError, with the name in `complaint`.
Ref<> ask_registry(const char* function, std::string_view name, std::string_view complaint);

struct Codec {
    enum Form : std::uint8_t { utf8, utf16, utf32, latin1, cp1252, ascii };

    const char* name;  // In errors.
    Form form;
    bool marked = false;  // The text begins with a byte-order mark.
    bool big_endian = false;

    std::size_t unit_size() const { return form == utf16 ? 2 : form == utf32 ? 4 : 1; }
    bool is_unicode() const { return form <= utf32; }
};

Codec codec_of(Encoding encoding);

inline constexpr char32_t byte_order_mark = 0xFEFF;
// The handler surrogateescape hides a byte from 0x80 up in the surrogate this far above it.
inline constexpr char32_t escaped_byte_base = 0xDC00;

}  // namespace longhand::objects
