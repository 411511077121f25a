#include "objects/codecs/handlers.hpp"
#include "objects/codecs/recovery.hpp"
#include "objects/core/native.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

class Encoder {
public:
    Encoder(Text& output, Str* text, Codec codec, std::string_view errors)
        : output_(output), text_(text), codec_(codec), errors_(errors), recovery_(codec.name, errors) {}

    Status run() {
        if (codec_.marked) put(byte_order_mark);
        const std::string_view text = text_->view();
        // A surrogate begins with the byte 0xED. Without one, a str is its own UTF-8.
        if (text_->is_ascii() ? codec_.unit_size() == 1
                              : codec_.form == Codec::utf8 && text.find('\xED') == std::string_view::npos) {
            output_ += text;
            return success;
        }
        for (std::size_t offset = 0, index = 0; offset < text.size(); ++index) {
            context().tick();
            const char32_t code = unicode::next_code_point(text, offset);
            if (can_encode(code)) {
                put(code);
            } else if (lookup_handler(errors_) == Handler::registered) {
                if (!recover(index, offset)) return failure;
                offset = text_->offset_of(index--);
            } else if (!handle(code, index, offset)) {
                return failure;
            }
        }
        return success;
    }

private:
    bool can_encode(char32_t code) const {
        if (codec_.is_unicode()) return !unicode::is_surrogate(code);
        if (codec_.form == Codec::cp1252) return unicode::to_cp1252(code).has_value();
        return code < (codec_.form == Codec::latin1 ? 0x100 : 0x80);
    }

    void put_unit(char32_t unit) {
        const std::size_t size = codec_.unit_size();
        for (std::size_t index = 0; index < size; ++index) {
            output_ += static_cast<char>(unit >> 8 * (codec_.big_endian ? size - 1 - index : index));
        }
    }

    void put(char32_t code) {
        if (codec_.form == Codec::utf8) {
            unicode::append_utf8(output_, code);
        } else if (codec_.form == Codec::utf16 && code > 0xFFFF) {
            put_unit(0xD800 + ((code - 0x10000) >> 10));
            put_unit(0xDC00 + (code & 0x3FF));
        } else {
            put_unit(codec_.form == Codec::cp1252 ? *unicode::to_cp1252(code) : code);
        }
    }

    Status handle(char32_t code, std::size_t index, std::size_t next_offset) {
        Text substitute;
        switch (const Handler handler = lookup_handler(errors_)) {
        case Handler::strict: return reject(index, next_offset);
        default: append_substitute(substitute, handler, code); break;
        case Handler::surrogate_escape:
            if (code < escaped_byte_base + 0x80 || code > escaped_byte_base + 0xFF || codec_.unit_size() != 1) {
                return reject(index, next_offset);
            }
            output_ += static_cast<char>(code - escaped_byte_base);
            break;
        case Handler::surrogate_pass:
            if (!codec_.is_unicode()) return reject(index, next_offset);
            put(code);
            break;
        }
        for (const char symbol : substitute) put(symbol);
        return success;
    }

    Status recover(std::size_t& index, std::size_t next_offset) {
        const Ref<> replacement = recovery_(text_, index, end_of_fault(index, next_offset), reason());
        if (!replacement) return failure;
        if (const Bytes* bytes = as<Bytes>(replacement)) {
            return bytes->size % codec_.unit_size() == 0 ? (output_ += bytes->view(), success) : recovery_.reject();
        }
        const std::string_view text = as<Str>(replacement)->view();
        for (std::size_t offset = 0; offset < text.size();) {
            const char32_t code = unicode::next_code_point(text, offset);
            if (codec_.is_unicode() ? code >= 0x80 : !can_encode(code)) return recovery_.reject();
            put(code);
        }
        return success;
    }

    // An error covers the whole run of characters that cannot be encoded.
    std::size_t end_of_fault(std::size_t start, std::size_t offset) const {
        std::size_t end = start + 1;
        while (codec_.unit_size() == 1 && offset < text_->size &&
               !can_encode(unicode::next_code_point(text_->view(), offset))) {
            ++end;
        }
        return end;
    }

    const char* reason() const {
        return codec_.is_unicode()            ? "surrogates not allowed"
               : codec_.form == Codec::latin1 ? "ordinal not in range(256)"
               : codec_.form == Codec::ascii  ? "ordinal not in range(128)"
                                              : "character maps to <undefined>";
    }

    Failure reject(std::size_t start, std::size_t next_offset) const {
        return raise_with(UnicodeEncodeError,
                          {to_object(codec_.name).get(), text_, to_object(start).get(),
                           to_object(end_of_fault(start, next_offset)).get(), to_object(reason()).get()});
    }

    Text& output_;
    Str* text_;
    Codec codec_;
    std::string_view errors_;
    EncodeRecovery recovery_;
};

}  // namespace

Status encode(Text& output, Str* text, Encoding encoding, std::string_view errors) {
    return Encoder(output, text, codec_of(encoding), errors).run();
}

}  // namespace longhand::objects
