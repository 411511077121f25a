#include "objects/codecs/handlers.hpp"
#include "objects/codecs/recovery.hpp"
#include "objects/core/native.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

constexpr std::size_t bytes_between_polls = 1 << 20;

class Decoder {
public:
    Decoder(std::string_view bytes, Codec codec, std::string_view errors, bool more_may_follow)
        : bytes_(bytes), codec_(codec), errors_(errors), more_may_follow_(more_may_follow) {}

    Ref<Str> run() {
        if (codec_.marked) read_mark();
        while (position_ < bytes_.size()) {
            context().tick();
            const std::optional<Fault> fault = codec_.form == Codec::utf8 ? read_utf8()
                                               : codec_.is_unicode()      ? read_units()
                                                                          : read_code_page();
            if (!fault || (fault->cut_off && more_may_follow_)) break;
            if (!handle(*fault)) return failure;
        }
        return Str::make(output_);
    }

    std::size_t consumed() const { return skipped_ + position_; }

private:
    // Bytes at position_ that are no character.
    struct Fault {
        std::size_t size;
        const char* reason;
        bool cut_off = false;
    };

    std::string_view rest() const { return bytes_.substr(position_); }

    char32_t unit_at(std::size_t offset) const {
        const std::size_t size = codec_.unit_size();
        char32_t unit = 0;
        for (std::size_t index = 0; index < size; ++index) {
            unit =
                unit << 8 | static_cast<unsigned char>(bytes_[offset + (codec_.big_endian ? index : size - 1 - index)]);
        }
        return unit;
    }

    void read_mark() {
        if (codec_.form == Codec::utf8) {
            // The positions in an error do not count this mark.
            if (bytes_.starts_with("\xEF\xBB\xBF")) bytes_.remove_prefix(skipped_ = 3);
            return;
        }
        if (bytes_.size() >= codec_.unit_size()) {
            codec_.big_endian = true;
            codec_.big_endian = unit_at(0) == byte_order_mark;
            if (unit_at(0) == byte_order_mark) position_ = codec_.unit_size();
        }
        codec_.name = codec_.form == Codec::utf16 ? (codec_.big_endian ? "utf-16-be" : "utf-16-le")
                                                  : (codec_.big_endian ? "utf-32-be" : "utf-32-le");
    }

    // Each of these three reads up to the end or the first fault.
    std::optional<Fault> read_utf8() {
        using Reason = unicode::Utf8Fault::Reason;
        unicode::Utf8Fault fault = {};
        for (;; context().poll()) {
            const bool is_last = rest().size() <= bytes_between_polls;
            fault = unicode::find_utf8_fault(rest().substr(0, bytes_between_polls));
            output_ += rest().substr(0, fault.start);
            position_ += fault.start;
            if (is_last || (fault && fault.reason != Reason::truncated)) break;
        }
        if (!fault) return std::nullopt;
        const std::size_t size = fault.end - fault.start;
        if (fault.reason == Reason::truncated) return Fault{size, "unexpected end of data", true};
        // Two bytes of a surrogate may be the start of one that the handler lets pass.
        const bool cut_off = rest().size() == 2 && rest()[0] == '\xED' && unicode::is_continuation(rest()[1]);
        return Fault{size, fault.reason == Reason::start_byte ? "invalid start byte" : "invalid continuation byte",
                     cut_off};
    }

    std::optional<Fault> read_units() {
        const std::size_t size = codec_.unit_size();
        for (; position_ < bytes_.size(); position_ += size) {
            context().tick();
            const std::size_t left = rest().size();
            if (left < size) return Fault{left, "truncated data", true};
            char32_t code = unit_at(position_);
            if (codec_.form == Codec::utf32) {
                if (code > unicode::max_code_point) return Fault{size, "code point not in range(0x110000)"};
                if (unicode::is_surrogate(code)) {
                    return Fault{size, "code point in surrogate code point range(0xd800, 0xe000)"};
                }
            } else if (unicode::is_surrogate(code)) {
                if (unicode::is_low_surrogate(code)) return Fault{size, "illegal encoding"};
                if (left < 2 * size) return Fault{left, "unexpected end of data", true};
                if (!unicode::is_low_surrogate(unit_at(position_ + size)))
                    return Fault{size, "illegal UTF-16 surrogate"};
                code = unicode::join_surrogates(code, unit_at(position_ += size));
            }
            unicode::append_utf8(output_, code);
        }
        return std::nullopt;
    }

    std::optional<Fault> read_code_page() {
        for (; position_ < bytes_.size(); ++position_) {
            context().tick();
            const auto byte = static_cast<unsigned char>(bytes_[position_]);
            if (codec_.form == Codec::ascii && byte >= 0x80) return Fault{1, "ordinal not in range(128)"};
            const std::optional<char32_t> code = codec_.form == Codec::cp1252 ? unicode::from_cp1252(byte) : byte;
            if (!code) return Fault{1, "character maps to <undefined>"};
            unicode::append_utf8(output_, *code);
        }
        return std::nullopt;
    }

    Status handle(const Fault& fault) {
        const std::string_view bytes = rest().substr(0, fault.size);
        switch (lookup_handler(errors_)) {
        case Handler::registered:
            if (!recovery_) recovery_.emplace(codec_.name, errors_);
            return (*recovery_)(bytes_, position_, position_ + fault.size, fault.reason, output_);
        case Handler::strict: return reject(fault);
        case Handler::ignore: break;
        case Handler::replace: output_ += "\uFFFD"; break;
        case Handler::backslash:
            for (const unsigned char byte : bytes) append_escape(output_, byte);
            break;
        case Handler::xml_reference:
        case Handler::name: return raise(TypeError, "don't know how to handle UnicodeDecodeError in error callback");
        case Handler::surrogate_escape: return escape_bytes(bytes) ? success : reject(fault);
        case Handler::surrogate_pass: return pass_surrogate() ? success : reject(fault);
        }
        position_ += fault.size;
        return success;
    }

    bool escape_bytes(std::string_view bytes) {
        const std::size_t start = position_;
        for (const unsigned char byte : bytes) {
            if (byte < 0x80) break;
            unicode::append_utf8(output_, escaped_byte_base + byte);
            ++position_;
        }
        return position_ != start;
    }

    bool pass_surrogate() {
        const std::string_view bytes = rest();
        std::size_t size = 0;
        char32_t code = 0;
        if (codec_.form == Codec::utf8) {
            if (bytes.size() >= 3 && bytes[0] == '\xED' && unicode::is_continuation(bytes[1]) &&
                unicode::is_continuation(bytes[2])) {
                code = unicode::next_code_point(bytes, size);
            }
        } else if (size = codec_.unit_size(); bytes.size() >= size) {
            code = unit_at(position_);
        }
        if (!unicode::is_surrogate(code)) return false;
        unicode::append_utf8(output_, code);
        position_ += size;
        return true;
    }

    Status reject(const Fault& fault) const {
        return raise_with(UnicodeDecodeError,
                          {to_object(codec_.name).get(), Bytes::make(bytes_).get(), to_object(position_).get(),
                           to_object(position_ + fault.size).get(), to_object(fault.reason).get()});
    }

    std::string_view bytes_;
    Codec codec_;
    std::string_view errors_;
    bool more_may_follow_;
    std::size_t skipped_ = 0;
    std::size_t position_ = 0;
    Text output_;
    std::optional<DecodeRecovery> recovery_;
};

}  // namespace

Ref<Str> decode(std::string_view bytes, Encoding encoding, std::string_view errors, std::size_t* consumed) {
    const Codec codec = codec_of(encoding);
    if (consumed != nullptr) *consumed = bytes.size();
    if (codec.unit_size() == 1) {
        const std::size_t plain = unicode::ascii_prefix(bytes);
        if (plain == bytes.size()) return Str::make(bytes, plain);
        if (encoding == Encoding::utf8 && bytes.size() <= bytes_between_polls &&
            !unicode::find_utf8_fault(bytes.substr(plain)))
            return Str::make(bytes);
    }
    Decoder decoder(bytes, codec, errors, consumed != nullptr);
    Ref<Str> text = decoder.run();
    if (consumed != nullptr) *consumed = decoder.consumed();
    return text;
}

}  // namespace longhand::objects
