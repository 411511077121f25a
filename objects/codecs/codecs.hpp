// Between str and bytes: UTF-8, UTF-16, UTF-32, Latin-1, cp1252 and ASCII.
//
// `errors` names a handler: strict, ignore, replace, backslashreplace, xmlcharrefreplace, namereplace,
// surrogateescape or surrogatepass.
#pragma once

#include "objects/bytes/bytes.hpp"
#include "objects/str/str.hpp"
#include "objects/unicode/encodings.hpp"

namespace longhand::objects {

using unicode::Encoding;

// LookupError if there is no such encoding.
Maybe<Encoding> lookup_encoding(std::string_view name);

// Appends to `output`. Encodings with a byte-order mark write it on each call.
Status encode(Text& output, Str* text, Encoding encoding, std::string_view errors = "strict");
Ref<Bytes> encode(Str* text, std::string_view encoding = "utf-8", std::string_view errors = "strict");

// With `consumed`, more input may follow: a character cut off at the end is left unread and is no error.
Ref<Str> decode(std::string_view bytes, Encoding encoding, std::string_view errors = "strict",
                std::size_t* consumed = nullptr);
Ref<Str> decode(std::string_view bytes, std::string_view encoding = "utf-8", std::string_view errors = "strict");

}  // namespace longhand::objects
