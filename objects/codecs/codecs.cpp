// The names of encodings and error handlers, and the entry points that take names.
#include "objects/codecs/codecs.hpp"

#include "objects/bytes/bytearray.hpp"
#include "objects/codecs/handlers.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/str/text.hpp"
#include "objects/unicode/unicode.hpp"

namespace longhand::objects {

namespace {

std::optional<Encoding> find_built_in(std::string_view name) {
    return name == "utf-8" ? Encoding::utf8 : unicode::find_encoding(name);
}

// The registry also has codecs from bytes to bytes, such as base64, which the methods of str and bytes refuse.
Ref<> run_text_codec(Direction direction, Object* input, std::string_view encoding, std::string_view errors) {
    const Ref<> codec = ask_registry("lookup", encoding, "unknown encoding: {}");
    const Ref<> is_for_text = codec ? find_attribute(codec, "_is_text_encoding") : nullptr;
    if (exception_pending()) return failure;
    const bool is_encoding = direction == Direction::encode;
    const char* verb = is_encoding ? "encode" : "decode";
    if (!is<Tuple>(codec) || as<Tuple>(codec)->size != 4 || is_for_text.get() == boolean(false))
        return raise(LookupError, "'{}' is not a text encoding; use codecs.{}() to handle arbitrary codecs", encoding,
                     verb);
    Ref<> result = run_codec(as<Tuple>(codec), direction, input, encoding, errors);
    if (!result || (is_encoding ? is<Bytes>(result) : is<Str>(result))) return result;
    if (is_encoding && is<ByteArray>(result)) return Bytes::make(as<ByteArray>(result)->view());
    return raise(TypeError, "'{}' {}r returned '{}' instead of '{}'; use codecs.{}() to {} to arbitrary types",
                 encoding, verb, type_name(result), is_encoding ? "bytes" : "str", verb, verb);
}

}  // namespace

Maybe<Encoding> lookup_encoding(std::string_view name) {
    if (const std::optional<Encoding> encoding = find_built_in(name)) return *encoding;
    return raise(LookupError, "unknown encoding: {}", name);
}

Ref<> ask_registry(const char* function, std::string_view name, std::string_view complaint) {
    const Ref<> registry = import_module("_codecs");
    if (!registry) return catch_exception(ModuleNotFoundError) ? raise(LookupError, complaint, name) : failure;
    return call_method(registry, function, {Str::make(name).get()});
}

Ref<> run_codec(Tuple* codec, Direction direction, Object* input, std::string_view encoding,
                std::optional<std::string_view> errors) {
    const bool is_encoding = direction == Direction::encode;
    Object* convert = codec->at(is_encoding ? 0 : 1);
    const Ref<> result = errors ? call(convert, {input, Str::make(*errors).get()}) : call(convert, {input});
    if (!result) {
        Ref<ExceptionObject> error = take_exception();
        const Ref<Str> note = format_text("{} with '{}' codec failed", is_encoding ? "encoding" : "decoding", encoding);
        return call_method(error, "add_note", {note}) ? restore_exception(std::move(error)) : failure;
    }
    if (is<Tuple>(result) && as<Tuple>(result)->size == 2) return as<Tuple>(result)->at(0);
    return raise(TypeError, "{} must return a tuple (object, integer)", is_encoding ? "encoder" : "decoder");
}

void append_substitute(Text& output, Handler handler, char32_t code) {
    const std::string name = handler == Handler::name ? unicode::name_of(code) : "";
    if (handler == Handler::replace) {
        output += '?';
    } else if (handler == Handler::xml_reference) {
        output += "&#" + std::to_string(code) + ";";
    } else if (!name.empty()) {
        output += "\\N{" + name + "}";
    } else if (handler == Handler::backslash || handler == Handler::name) {
        append_escape(output, code);
    }
}

Handler lookup_handler(std::string_view name) {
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
    return Handler::registered;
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
    const std::optional<Encoding> found = find_built_in(encoding);
    if (!found) return static_ref_cast<Bytes>(run_text_codec(Direction::encode, text, encoding, errors));
    const Codec codec = codec_of(*found);
    if (text->is_ascii() && codec.unit_size() == 1 && !codec.marked) return Bytes::make(text->view());
    Text output;
    if (!encode(output, text, *found, errors)) return failure;
    return Bytes::make(output);
}

Ref<Str> decode(std::string_view bytes, std::string_view encoding, std::string_view errors) {
    if (const std::optional<Encoding> found = find_built_in(encoding)) return decode(bytes, *found, errors);
    return static_ref_cast<Str>(run_text_codec(Direction::decode, Bytes::make(bytes).get(), encoding, errors));
}

}  // namespace longhand::objects
