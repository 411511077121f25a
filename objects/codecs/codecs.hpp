// Between str and bytes.
//
// UTF-8, UTF-16, UTF-32, Latin-1, cp1252 and ASCII are built in, and so are the handlers that `errors` may name:
// strict, ignore, replace, backslashreplace, xmlcharrefreplace, namereplace, surrogateescape and surrogatepass. Any
// other name goes to the registry in the module `_codecs`, which only the full library has. Python code may run then.
#pragma once

#include <optional>

#include "objects/bytes/bytes.hpp"
#include "objects/str/str.hpp"
#include "objects/unicode/encodings.hpp"

namespace longhand::objects {

using unicode::Encoding;

// LookupError if it is not built in.
Maybe<Encoding> lookup_encoding(std::string_view name);

// Appends to `output`. Encodings with a byte-order mark write it on each call.
Status encode(Text& output, Str* text, Encoding encoding, std::string_view errors = "strict");
Ref<Bytes> encode(Str* text, std::string_view encoding = "utf-8", std::string_view errors = "strict");

// With `consumed`, more input may follow: a character cut off at the end is left unread and is no error.
Ref<Str> decode(std::string_view bytes, Encoding encoding, std::string_view errors = "strict",
                std::size_t* consumed = nullptr);
Ref<Str> decode(std::string_view bytes, std::string_view encoding = "utf-8", std::string_view errors = "strict");

enum class Direction : std::uint8_t { encode, decode };

// Calls one of the two functions of what `codecs.lookup(encoding)` gave.
Ref<> run_codec(Tuple* codec, Direction direction, Object* input, std::string_view encoding,
                std::optional<std::string_view> errors);

}  // namespace longhand::objects
