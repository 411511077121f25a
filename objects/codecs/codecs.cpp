// The names of encodings and error handlers, and the entry points that take names.
#include "objects/codecs/codecs.hpp"

#include "objects/codecs/handlers.hpp"

namespace longhand::objects {

Maybe<Encoding> lookup_encoding(std::string_view name) {
    if (name == "utf-8") return Encoding::utf8;
    if (const std::optional<Encoding> encoding = unicode::find_encoding(name)) return *encoding;
    return raise(LookupError, "unknown encoding: {}", name);
}

Maybe<Handler> lookup_handler(std::string_view name) {
    constexpr std::pair<std::string_view, Handler> handlers[] = {
        {"strict", Handler::strict},
        {"ignore", Handler::ignore},
        {"replace", Handler::replace},
        {"backslashreplace", Handler::backslash},
        {"xmlcharrefreplace", Handler::xml_reference},
        {"namereplace", Handler::name},
        {"surrogateescape", Handler::surrogate_escape},
        {"surrogatepass", Handler::surrogate_pass},
    };
    for (const auto& [known, handler] : handlers) {
        if (name == known) return handler;
    }
    return raise(LookupError, "unknown error handler name '{}'", name);
}

Codec codec_of(Encoding encoding) {
    switch (encoding) {
    case Encoding::utf8: return {"utf-8", Codec::utf8};
    case Encoding::utf8_with_mark: return {"utf-8", Codec::utf8, true};
    case Encoding::utf16: return {"utf-16", Codec::utf16, true};
    case Encoding::utf16_little: return {"utf-16-le", Codec::utf16};
    case Encoding::utf16_big: return {"utf-16-be", Codec::utf16, false, true};
    case Encoding::utf32: return {"utf-32", Codec::utf32, true};
    case Encoding::utf32_little: return {"utf-32-le", Codec::utf32};
    case Encoding::utf32_big: return {"utf-32-be", Codec::utf32, false, true};
    case Encoding::latin1: return {"latin-1", Codec::latin1};
    case Encoding::cp1252: return {"charmap", Codec::cp1252};
    case Encoding::ascii: break;
    }
    return {"ascii", Codec::ascii};
}

Ref<Bytes> encode(Str* text, std::string_view encoding, std::string_view errors) {
    const Maybe<Encoding> found = lookup_encoding(encoding);
    if (found.failed()) return failure;
    const Codec codec = codec_of(*found);
    if (text->is_ascii() && codec.unit_size() == 1 && !codec.marked) return Bytes::make(text->view());
    Text output;
    if (!encode(output, text, *found, errors)) return failure;
    return Bytes::make(output);
}

Ref<Str> decode(std::string_view bytes, std::string_view encoding, std::string_view errors) {
    const Maybe<Encoding> found = lookup_encoding(encoding);
    return found.failed() ? failure : decode(bytes, *found, errors);
}

}  // namespace longhand::objects
