// The standard error handlers, as functions of an exception. The codecs of objects/codecs have quicker forms built in.
#include "objects/codecs/handlers.hpp"
#include "runtime/modules/text/full/codecs.hpp"

namespace longhand::modules::codecs {

namespace {

// What a UnicodeError says is wrong.
struct Fault {
    Status read(Object* given) {
        error = as<ExceptionObject>(given);
        for (const ErrorKind candidate : {UnicodeEncodeError, UnicodeDecodeError, UnicodeTranslateError}) {
            if (error != nullptr && error->matches(candidate)) kind = candidate;
        }
        if (kind == Exception) return unexpected(given);
        input = error->detail_or_none(Detail::object);
        const bool is_decoding = kind == UnicodeDecodeError;
        if (!(is_decoding ? is<Bytes>(input) : is<Str>(input)))
            return raise(TypeError, "object attribute must be {}", is_decoding ? "bytes" : "unicode");
        const std::int64_t size = is_decoding ? as<Bytes>(input)->size : as<Str>(input)->length;
        const Maybe<std::int64_t> first = to_word(error->detail_or_none(Detail::start));
        const Maybe<std::int64_t> last = first.failed() ? first : to_word(error->detail_or_none(Detail::end));
        if (last.failed()) return failure;
        start = std::max<std::int64_t>(std::min(*first, size - 1), 0);
        end = std::max<std::int64_t>(std::min(std::max<std::int64_t>(*last, 1), size), start);
        return success;
    }

    static Failure unexpected(Object* given) {
        return raise(TypeError, "don't know how to handle {} in error callback", type_name(given));
    }

    // Calls `action` on each character, or byte, for as long as it returns true.
    template <class Action>
    bool each(Action action) const {
        Str* text = as<Str>(input);
        for (std::size_t index = start, offset = text != nullptr ? text->offset_of(start) : 0; index < end; ++index) {
            context().tick();
            if (!action(text != nullptr ? unicode::next_code_point(text->view(), offset)
                                        : static_cast<unsigned char>(as<Bytes>(input)->view()[index])))
                return false;
        }
        return true;
    }

    ExceptionObject* error = nullptr;
    ErrorKind kind = Exception;
    Ref<> input;
    std::size_t start = 0, end = 0;
};

Ref<> strict(Object* error) {
    return is<ExceptionObject>(error) ? raise_object(error) : raise(TypeError, "codec must pass exception instance");
}

template <Handler handler>
Ref<Tuple> substitute(Object* error) {
    Fault fault;
    if (!fault.read(error)) return failure;
    const bool is_encoding = fault.kind == UnicodeEncodeError;
    if (!is_encoding && (handler == Handler::xml_reference || handler == Handler::name))
        return Fault::unexpected(error);
    Text text;
    if (handler == Handler::replace && !is_encoding) {
        append_repeated(text, 0xFFFD, fault.kind == UnicodeDecodeError ? 1 : fault.end - fault.start);
    } else {
        fault.each([&](char32_t code) { return append_substitute(text, handler, code), true; });
    }
    return tuple_of(Str::make(text), fault.end);
}

Ref<Tuple> escape_surrogates(Object* error) {
    constexpr std::size_t most_bytes = 4;
    Fault fault;
    if (!fault.read(error)) return failure;
    if (fault.kind == UnicodeTranslateError) return Fault::unexpected(error);
    Text text;
    if (fault.kind == UnicodeEncodeError) {
        const auto put = [&](char32_t code) {
            return text += static_cast<char>(code), code - escaped_byte_base - 0x80 < 0x80;
        };
        return fault.each(put) ? tuple_of(Bytes::make(text), fault.end) : raise_object(error);
    }
    std::size_t count = 0;
    fault.each([&](char32_t byte) {
        return byte >= 0x80 && (unicode::append_utf8(text, escaped_byte_base + byte), ++count < most_bytes);
    });
    return count != 0 ? tuple_of(Str::make(text), fault.start + count) : raise_object(error);
}

Ref<Tuple> pass_surrogates(Object* error) {
    Fault fault;
    if (!fault.read(error)) return failure;
    if (fault.kind == UnicodeTranslateError) return Fault::unexpected(error);
    const Str* name = as<Str>(fault.error->detail_or_none(Detail::encoding));
    if (name == nullptr) return raise(TypeError, "encoding attribute must be unicode");
    std::optional<Encoding> encoding = unicode::find_encoding(name->view());
    if (!encoding || !codec_of(*encoding).is_unicode()) return raise_object(error);
    if (encoding == Encoding::utf16) encoding = Encoding::utf16_little;
    if (encoding == Encoding::utf32) encoding = Encoding::utf32_little;
    if (fault.kind == UnicodeEncodeError) {
        if (!fault.each(unicode::is_surrogate)) return raise_object(error);
        Text bytes;
        const Ref<Str> part = substring(as<Str>(fault.input), fault.start, fault.end);
        return encode(bytes, part, *encoding, "surrogatepass") ? tuple_of(Bytes::make(bytes), fault.end) : nullptr;
    }
    const std::size_t size = encoding == Encoding::utf8 ? 3 : codec_of(*encoding).unit_size();
    const Ref<Str> text = decode(as<Bytes>(fault.input)->view().substr(fault.start, size), *encoding, "surrogatepass");
    if (!text && !catch_exception(UnicodeDecodeError)) return failure;
    std::size_t offset = 0;
    if (!text || text->length != 1 || !unicode::is_surrogate(unicode::next_code_point(text->view(), offset)))
        return raise_object(error);
    return tuple_of(text, fault.start + size);
}

constexpr Native rows[] = {
    function<strict>("strict"),
    function<substitute<Handler::ignore>>("ignore"),
    function<substitute<Handler::replace>>("replace"),
    function<substitute<Handler::backslash>>("backslashreplace"),
    function<substitute<Handler::xml_reference>>("xmlcharrefreplace"),
    function<substitute<Handler::name>>("namereplace"),
    function<escape_surrogates>("surrogateescape"),
    function<pass_surrogates>("surrogatepass"),
};

}  // namespace

constinit const std::span<const Native> standard_handlers = rows;

}  // namespace longhand::modules::codecs
