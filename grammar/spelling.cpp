#include "grammar/spelling.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

namespace longhand::grammar {
namespace {

constexpr std::array<std::string_view, 13> operators{"+",  "-",  "*", "@", "/", "%", "**",
                                                     "<<", ">>", "|", "^", "&", "//"};

// The front end knows no integer objects, so it changes base by itself, nine decimal digits at a time.
std::string in_decimal(std::string_view written) {
    constexpr std::uint64_t group = 1'000'000'000;
    std::string digits(written);
    std::erase(digits, '_');
    const char mark = digits.size() > 2 ? static_cast<char>(digits[1] | 0x20) : '0';
    const int base = mark == 'x' ? 16 : mark == 'o' ? 8 : mark == 'b' ? 2 : 10;
    if (base == 10) return digits[0] == '0' ? "0" : digits;
    std::vector<std::uint32_t> groups{0};
    for (const char digit : digits.substr(2)) {
        std::uint64_t carry = digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
        for (std::uint32_t& part : groups) {
            carry += std::uint64_t{part} * base;
            part = carry % group;
            carry /= group;
        }
        if (carry != 0) groups.push_back(carry);
    }
    std::string text = std::to_string(groups.back());
    for (std::size_t index = groups.size() - 1; index-- > 0;) text += std::to_string(group + groups[index]).substr(1);
    return text;
}

std::string shortest(double value) {
    const bool plain = value == 0 || (value >= 1e-4 && value < 1e16);
    char text[32];
    const std::chars_format format = plain ? std::chars_format::fixed : std::chars_format::scientific;
    return {text, std::to_chars(text, text + sizeof text, value, format).ptr};
}

}  // namespace

std::string_view spelling(Operator op) { return operators[static_cast<std::size_t>(op)]; }

Operator operator_spelled(std::string_view text) {
    return static_cast<Operator>(std::find(operators.begin(), operators.end(), text) - operators.begin());
}

std::string_view spelling(UnaryOperator op) {
    static constexpr std::array texts{"~", "not ", "+", "-"};
    return texts[static_cast<std::size_t>(op)];
}

std::string_view spelling(CompareOperator op) {
    static constexpr std::array texts{"==", "!=", "<", "<=", ">", ">=", "is", "is not", "in", "not in"};
    return texts[static_cast<std::size_t>(op)];
}

std::string spelling(const Unicode& unicode, const Literal& literal) {
    std::string text;
    switch (literal.kind) {
    case LiteralKind::None: return "None";
    case LiteralKind::True: return "True";
    case LiteralKind::False: return "False";
    case LiteralKind::Ellipsis: return "Ellipsis";
    case LiteralKind::Int: return in_decimal(literal.text);
    case LiteralKind::Imaginary: return shortest(literal.number) + "j";
    case LiteralKind::Float:
        text = shortest(literal.number);
        if (text.find_first_not_of("0123456789") == std::string::npos) text += ".0";
        break;
    case LiteralKind::Str: return unicode.quoted(literal.text, false);
    case LiteralKind::Bytes: return 'b' + unicode.quoted(literal.text, true);
    }
    return text;
}

}  // namespace longhand::grammar
