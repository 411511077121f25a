// The % operator of str and bytes. A directive is
//
//   %[(key)][flags][width][.precision]type
#include <charconv>
#include <cmath>
#include <cstdio>

#include "objects/bytes/bytes.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/core/native.hpp"
#include "objects/str/characters.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

struct Directive {
    bool left_aligned = false;
    bool zero_filled = false;
    bool alternate = false;
    std::string_view positive_sign;
    std::int64_t width = 0;
    std::int64_t precision = -1;
    char type = 0;
};

class PercentFormatter {
public:
    PercentFormatter(std::string_view pattern, Object* const& values, bool for_bytes, Text& output)
        : pattern_(pattern), for_bytes_(for_bytes), output_(output) {
        const bool is_tuple = is<Tuple>(values);
        remaining_ = is_tuple ? static_cast<Tuple*>(values)->items() : Objects(&values, 1);
        if (!is_tuple && !is<Str>(values) && values->type()->slots.get_item != nullptr &&
            !(for_bytes && try_bytes_like(values))) {
            mapping_ = values;
        }
    }

    Status run() {
        while (position_ < pattern_.size()) {
            context().tick();
            const std::size_t percent = std::min(pattern_.find('%', position_), pattern_.size());
            output_.append(pattern_.data() + position_, percent - position_);
            position_ = percent;
            if (!take('%')) break;
            if (take('%')) {
                output_ += '%';
            } else if (!read_directive() || !add_value()) {
                return failure;
            }
        }
        if (remaining_.empty() || mapping_ != nullptr) return success;
        return raise(TypeError, "not all arguments converted during {} formatting", for_bytes_ ? "bytes" : "string");
    }

private:
    // ---- Reading ----

    char peek() const { return position_ < pattern_.size() ? pattern_[position_] : '\0'; }

    bool take(char symbol) {
        if (peek() != symbol) return false;
        ++position_;
        return true;
    }

    // Null if there is none left.
    Object* next_value() {
        if (remaining_.empty()) {
            static_cast<void>(raise(TypeError, "not enough arguments for format string"));
            return nullptr;
        }
        return std::exchange(remaining_, remaining_.subspan(1))[0];
    }

    Status read_key() {
        if (mapping_ == nullptr) return raise(TypeError, "format requires a mapping");
        const std::size_t start = position_;
        for (std::size_t depth = 1; depth > 0; ++position_) {
            if (position_ == pattern_.size()) return raise(ValueError, "incomplete format key");
            depth += peek() == '(' ? 1 : peek() == ')' ? -1 : 0;
        }
        const std::string_view text = pattern_.substr(start, position_ - 1 - start);
        const Ref<> key = for_bytes_ ? Ref<>(Bytes::make(text)) : Str::make(text);
        keyed_value_ = get_item(mapping_, key);
        remaining_ = {reinterpret_cast<Object* const*>(&keyed_value_), 1};
        return Status(static_cast<bool>(keyed_value_));
    }

    Maybe<std::int64_t> read_number(const char* purpose, std::int64_t largest) {
        std::int64_t number = 0;
        if (take('*')) {
            Object* value = next_value();
            if (value == nullptr) return failure;
            if (!is<LongObject>(value)) return raise(TypeError, "* wants int");
            const Maybe<std::int64_t> word = to_word(value);
            if (word.failed() || (*word <= largest && *word >= -largest)) return word;
            return raise(OverflowError, "Python int too large to convert to C int");
        }
        for (; ascii_has(peek(), Property::digit); ++position_) {
            if (number > (largest - (peek() - '0')) / 10) return raise(ValueError, "{} too big", purpose);
            number = number * 10 + (peek() - '0');
        }
        return number;
    }

    Status read_directive() {
        directive_ = {};
        if (take('(') && !read_key()) return failure;
        for (;;) {
            if (take('-')) {
                directive_.left_aligned = true;
            } else if (take('0')) {
                directive_.zero_filled = true;
            } else if (take('#')) {
                directive_.alternate = true;
            } else if (take('+')) {
                directive_.positive_sign = "+";
            } else if (!take(' ')) {
                break;
            } else if (directive_.positive_sign.empty()) {
                directive_.positive_sign = " ";
            }
        }
        const Maybe<std::int64_t> width = read_number("width", INT64_MAX);
        if (width.failed()) return failure;
        directive_.left_aligned |= *width < 0;
        directive_.width = std::abs(*width);
        if (take('.')) {
            const Maybe<std::int64_t> precision = read_number("precision", INT32_MAX);
            if (precision.failed()) return failure;
            directive_.precision = std::max<std::int64_t>(*precision, 0);
        }
        if (peek() == 'h' || peek() == 'l' || peek() == 'L') ++position_;
        if (position_ == pattern_.size()) return raise(ValueError, "incomplete format");
        directive_.type = pattern_[position_++];
        return success;
    }

    // ---- Writing ----

    Status add_value() {
        Object* value = next_value();
        if (value == nullptr) return failure;
        switch (directive_.type) {
        case 's': return for_bytes_ ? add_bytes(value) : add_string(str(value));
        case 'b': return for_bytes_ ? add_bytes(value) : unsupported_type();
        case 'r': return add_string(for_bytes_ ? ascii(value) : repr(value));
        case 'a': return add_string(ascii(value));
        case 'c': return add_character(value);
        case 'd':
        case 'i':
        case 'u': return add_integer(value, 10);
        case 'o': return add_integer(value, 8);
        case 'x':
        case 'X': return add_integer(value, 16);
        case 'e':
        case 'E': return add_float(value, std::chars_format::scientific);
        case 'f':
        case 'F': return add_float(value, std::chars_format::fixed);
        case 'g':
        case 'G': return add_float(value, std::chars_format::general);
        default: return unsupported_type();
        }
    }

    Failure unsupported_type() const {
        std::size_t offset = position_ - 1;
        const std::size_t index = for_bytes_ ? offset : count_code_points(pattern_.substr(0, offset));
        const unsigned code =
            for_bytes_ ? static_cast<unsigned char>(directive_.type) : unicode::next_code_point(pattern_, offset);
        char text[24];
        std::snprintf(text, sizeof text, "'%c' (0x%x)", code >= 0x1F && code < 0x7F ? code : '?', code);
        return raise(ValueError, "unsupported format character {} at index {}", std::string_view(text), index);
    }

    std::size_t padding_for(std::size_t length) const {
        return checked_size(std::max<std::int64_t>(directive_.width - static_cast<std::int64_t>(length), 0));
    }

    Status add_text(std::string_view text) {
        if (directive_.precision >= 0 && directive_.type != 'c') {
            text = for_bytes_ ? text.substr(0, directive_.precision) : leading_characters(text, directive_.precision);
        }
        if (directive_.width == 0) {
            output_ += text;
            return success;
        }
        const std::size_t padding = padding_for(for_bytes_ ? text.size() : count_code_points(text));
        if (!directive_.left_aligned) output_.append(padding, ' ');
        output_ += text;
        if (directive_.left_aligned) output_.append(padding, ' ');
        return success;
    }

    Status add_string(const Ref<Str>& text) { return text ? add_text(text->view()) : failure; }

    Status add_bytes(Object* value) {
        if (const std::optional<std::string_view> bytes = try_bytes_like(value)) return add_text(*bytes);
        if (find_special(value, Name::bytes_) == nullptr && !is<MemoryView>(value)) {
            return raise(TypeError, "%b requires a bytes-like object, or an object that implements __bytes__, not '{}'",
                         type_name(value));
        }
        const Ref<Bytes> converted = to_bytes(value);
        return converted ? add_text(converted->view()) : failure;
    }

    Status add_character(Object* value) {
        if (for_bytes_) {
            const std::optional<std::string_view> bytes = try_bytes_like(value);
            if (bytes && bytes->size() == 1) return add_text(*bytes);
        } else if (Str* text = as<Str>(value); text != nullptr && text->length == 1) {
            return add_text(text->view());
        }
        if (!has_index(value)) {
            return raise(TypeError, for_bytes_ ? "%c requires an integer in range(256) or a single byte"
                                               : "%c requires int or char");
        }
        const Maybe<std::int64_t> code = to_clamped_word(value);
        if (code.failed()) return failure;
        if (*code < 0 || *code > (for_bytes_ ? 0xFF : unicode::max_code_point)) {
            return raise(OverflowError, "%c arg not in range({})", for_bytes_ ? "256" : "0x110000");
        }
        const auto byte = static_cast<char>(*code);
        return for_bytes_ ? add_text({&byte, 1}) : add_string(Str::from_character(*code));
    }

    // `digits` may begin with a minus sign.
    Status add_number(std::string_view digits, std::string_view prefix, std::size_t least_digits) {
        const bool negative = digits.starts_with('-');
        digits.remove_prefix(negative ? 1 : 0);
        const std::string_view sign = negative ? "-" : directive_.positive_sign;
        std::size_t zeros = least_digits - std::min(least_digits, digits.size());
        std::size_t padding = padding_for(sign.size() + prefix.size() + zeros + digits.size());
        if (directive_.zero_filled && !directive_.left_aligned) zeros += std::exchange(padding, 0);
        if (padding != 0 && !directive_.left_aligned) output_.append(padding, ' ');
        const std::size_t start = output_.size();
        if (!sign.empty()) output_ += sign;
        if (!prefix.empty()) output_ += prefix;
        if (zeros != 0) output_.append(zeros, '0');
        output_ += digits;
        if (directive_.type < 'a')
            std::transform(&output_[start], &output_[output_.size()], &output_[start], ascii_upper);
        if (directive_.left_aligned) output_.append(padding, ' ');
        return success;
    }

    Ref<LongObject> integer_of(Object* value, int base) const {
        if (is<LongObject>(value)) return static_cast<LongObject*>(value);
        if (base == 10 && find_special(value, Name::int_) != nullptr) {
            return static_ref_cast<LongObject>(call(type_for(LongObject::spec), {value}));
        }
        if (has_index(value)) return to_index(value);
        return raise(TypeError, "%{} format: {} is required, not {}", std::string_view(&directive_.type, 1),
                     base == 10 ? "a real number" : "an integer", type_name(value));
    }

    Status add_integer(Object* value, int base) {
        const Ref<LongObject> number = integer_of(value, base);
        if (!number) return failure;
        const std::string_view prefix = !directive_.alternate || base == 10 ? "" : base == 8 ? "0o" : "0x";
        const std::size_t least_digits = std::max<std::int64_t>(directive_.precision, 0);
        if (number->fits_word()) {
            char digits[24];
            return add_number({digits, std::to_chars(digits, std::end(digits), number->word, base).ptr}, prefix,
                              least_digits);
        }
        const Ref<Str> text = long_to_text(number, base);
        if (!text) return failure;
        Text digits(text->view());
        if (base != 10) digits.erase(number->is_negative() ? 1 : 0, 2);
        return add_number(digits, prefix, least_digits);
    }

    Status add_float(Object* value, std::chars_format style) {
        const Maybe<double> number = to_double(value);
        if (number.failed()) {
            if (!for_bytes_ || !catch_exception(TypeError)) return failure;
            return raise(TypeError, "float argument required, not {}", type_name(value));
        }
        if (std::isnan(*number)) return add_number("nan", "", 0);
        const int precision = directive_.precision < 0 ? 6 : static_cast<int>(directive_.precision);
        if (char digits[128]; !directive_.alternate) {
            const std::to_chars_result written = std::to_chars(digits, std::end(digits), *number, style, precision);
            if (written.ec == std::errc()) return add_number({digits, written.ptr}, "", 0);
        }
        // The rare cases go the long way, through float.__format__.
        const Ref<Str> spec =
            format_text("{}.{}{}", directive_.alternate ? "#" : "", precision, std::string_view(&directive_.type, 1));
        const Ref<Str> text = format(Float::make(*number).get(), spec);
        return text ? add_number(text->view(), "", 0) : failure;
    }

    std::string_view pattern_;
    std::size_t position_ = 0;
    bool for_bytes_;
    Text& output_;
    Objects remaining_;
    Object* mapping_ = nullptr;
    Ref<> keyed_value_;
    Directive directive_;
};

}  // namespace

Ref<Str> percent_format(Str* pattern, Object* values) {
    Text output;
    if (!PercentFormatter(pattern->view(), values, false, output).run()) return failure;
    return Str::make(output);
}

Maybe<Text> percent_format_bytes(std::string_view pattern, Object* values) {
    Text output;
    if (!PercentFormatter(pattern, values, true, output).run()) return failure;
    return output;
}

}  // namespace longhand::objects
