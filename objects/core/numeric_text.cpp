#include "objects/core/numeric_text.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/core/pacer.hpp"
#include "objects/unicode/unicode.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::objects {

bool NumericText::accepts(Object* source) { return is<Str>(source) || try_bytes_like(source); }

NumericText::NumericText(Object* source) {
    const Str* text = as<Str>(source);
    view_ = text != nullptr ? text->view() : *try_bytes_like(source);
    if (text == nullptr || text->is_ascii()) return;
    Pacer pace;
    for (std::size_t position = 0; position < view_.size();) {
        pace();
        const char32_t code = unicode::next_code_point(view_, position);
        if (code < 0x80) {
            translation_ += static_cast<char>(code);
        } else if (const int digit = unicode::decimal_value(code); digit >= 0) {
            translation_ += static_cast<char>('0' + digit);
        } else {
            translation_ += unicode::has(code, unicode::Property::space) ? ' ' : '?';
        }
    }
    view_ = translation_;
}

Text NumericText::compacted() const {
    const std::string_view text = without_spaces(view_);
    constexpr std::size_t short_text = 64;
    if (text.size() < short_text && text.find('_') == text.npos) return Text(text);
    Text result;
    Pacer pace;
    for (std::size_t index = 0; index < text.size(); ++index) {
        pace();
        const bool separates = text[index] == '_' && index > 0 && index + 1 < text.size() &&
                               is_ascii_digit(text[index - 1]) && is_ascii_digit(text[index + 1]);
        if (!separates) result += text[index];
    }
    return result;
}

std::string_view without_spaces(std::string_view text) {
    while (!text.empty() && is_ascii_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_ascii_space(text.back())) text.remove_suffix(1);
    return text;
}

}  // namespace longhand::objects
