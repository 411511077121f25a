#include "grammar/escapes.hpp"

#include <charconv>
#include <utility>

#include "grammar/token.hpp"

namespace longhand::grammar {
namespace {

class Unescaper {
public:
    Unescaper(const Unicode& unicode, std::string_view body, StringForm form, const Range& place,
              std::vector<Warning>& warnings)
        : unicode_(unicode), body_(body), form_(form), place_(place), warnings_(warnings) {}

    std::string run() {
        while (position_ < body_.size()) {
            start_ = position_;
            const char symbol = body_[position_++];
            if (symbol == '\\' && !form_.raw && position_ < body_.size()) {
                escape();
                continue;
            }
            value_ += symbol;
            if (form_.doubled_braces && (symbol == '{' || symbol == '}')) ++position_;
        }
        return std::move(value_);
    }

private:
    void escape() {
        constexpr std::string_view letters = "\\'\"abfnrtv";
        constexpr std::string_view meanings = "\\'\"\a\b\f\n\r\t\v";
        const char letter = body_[position_++];
        if (letter == '\n') return;
        if (const std::size_t index = letters.find(letter); index != std::string_view::npos) {
            return add(meanings[index]);
        }
        if (letter >= '0' && letter <= '7') return octal();
        if (letter == 'x') return hexadecimal(2, "\\xXX");
        if (letter == 'u' && !form_.bytes) return hexadecimal(4, "\\uXXXX");
        if (letter == 'U' && !form_.bytes) return hexadecimal(8, "\\UXXXXXXXX");
        if (letter == 'N' && !form_.bytes) return named();
        if (static_cast<unsigned char>(letter) < 0x80) warn("invalid escape sequence");
        --position_;
        value_ += '\\';
    }

    void add(char32_t code) {
        if (form_.bytes) {
            value_ += static_cast<char>(code);
        } else {
            unicode_.append(value_, code);
        }
    }

    char32_t read_digits(std::size_t most, int base) {
        const std::string_view digits = body_.substr(position_, most);
        std::uint32_t code = 0;
        position_ += std::from_chars(digits.data(), digits.data() + digits.size(), code, base).ptr - digits.data();
        return code;
    }

    void octal() {
        --position_;
        const char32_t code = read_digits(3, 8);
        if (code > 0xFF) warn("invalid octal escape sequence");
        add(code);
    }

    void hexadecimal(std::size_t count, const std::string& model) {
        const char32_t code = read_digits(count, 16);
        if (position_ != start_ + 2 + count) {
            if (form_.bytes) fail(place_, "(value error) invalid \\x escape at position " + std::to_string(start_));
            reject("truncated " + model + " escape");
        }
        if (code > 0x10FFFF) reject("illegal Unicode character");
        add(code);
    }

    void named() {
        const bool opened = body_.substr(position_).starts_with('{');
        if (opened) position_ = std::min(body_.find('}', position_), body_.size());
        if (!opened || position_ == body_.size() || position_ == start_ + 3) reject("malformed \\N character escape");
        const std::optional<char32_t> code = unicode_.find_by_name(body_.substr(start_ + 3, position_ - start_ - 3));
        ++position_;
        if (!code) reject("unknown Unicode character name");
        add(*code);
    }

    [[noreturn]] void reject(const std::string& reason) const {
        fail(place_, "(unicode error) 'unicodeescape' codec can't decode bytes in position " + std::to_string(start_) +
                         "-" + std::to_string(position_ - 1) + ": " + reason);
    }

    // One warning for a literal is enough.
    void warn(const std::string& problem) {
        if (std::exchange(warned_, true)) return;
        warnings_.push_back({problem + " '" + std::string(body_.substr(start_, position_ - start_)) + "'", place_});
    }

    const Unicode& unicode_;
    std::string_view body_;
    StringForm form_;
    Range place_;
    std::vector<Warning>& warnings_;
    std::string value_;
    std::size_t start_ = 0;  // of the escape being read
    std::size_t position_ = 0;
    bool warned_ = false;
};

}  // namespace

std::string unescape(const Unicode& unicode, std::string_view body, StringForm form, const Range& place,
                     std::vector<Warning>& warnings) {
    return Unescaper(unicode, body, form, place, warnings).run();
}

}  // namespace longhand::grammar
