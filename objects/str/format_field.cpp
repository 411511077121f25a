#include "objects/str/format_field.hpp"

#include "objects/core/native.hpp"
#include "objects/core/pacer.hpp"
#include "objects/unicode/unicode.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::objects::format_fields {

std::string_view take_until(std::string_view& text, std::string_view stops) {
    Pacer pace;
    const auto is_stop = [&](char symbol) { return pace(), std::ranges::find(stops, symbol) != stops.end(); };
    const std::string_view taken(text.begin(), std::find_if(text.begin(), text.end(), is_stop));
    text.remove_prefix(taken.size());
    return taken;
}

char take_symbol(std::string_view& text) {
    const char symbol = text.front();
    text.remove_prefix(1);
    return symbol;
}

Maybe<std::int64_t> as_number(std::string_view text) {
    std::int64_t number = text.empty() ? -1 : 0;
    for (std::size_t offset = 0; offset < text.size();) {
        const int digit = unicode::decimal_value(unicode::next_code_point(text, offset));
        if (digit < 0) return -1;
        if (number > (INT64_MAX - digit) / 10) return raise(ValueError, "Too many decimal digits in format string");
        number = number * 10 + digit;
    }
    return number;
}

Maybe<Field> take_field(std::string_view& text) {
    Field field;
    const char* start = text.data();
    for (take_until(text, "{}[:!"); text.starts_with('['); take_until(text, "{}[:!")) take_until(text, "]");
    if (text.empty()) return raise(ValueError, "expected '}' before end of string");
    field.name = {start, text.data()};
    char symbol = take_symbol(text);
    if (symbol == '{') return raise(ValueError, "unexpected '{' in field name");
    if (symbol == '!') {
        if (text.empty()) return raise(ValueError, "end of string while looking for conversion specifier");
        std::size_t size = 0;
        field.conversion = unicode::next_code_point(text, size);
        text.remove_prefix(size);
        symbol = text.empty() ? ':' : take_symbol(text);
        if (symbol != ':' && symbol != '}') return raise(ValueError, "expected ':' after conversion specifier");
    }
    if (symbol == '}') return field;
    start = text.data();
    for (std::size_t depth = 1; depth > 0; depth += take_symbol(text) == '{' ? 1 : -1) {
        take_until(text, "{}");
        if (text.empty()) return raise(ValueError, "unmatched '{' in format spec");
    }
    field.spec = {start, text.data() - 1};
    return field;
}

Failure reject_lone_brace(char brace) {
    return raise(ValueError, "Single '{}' encountered in format string", std::string_view(&brace, 1));
}

Maybe<Step> take_step(std::string_view& path) {
    const char symbol = take_symbol(path);
    if (symbol != '.' && symbol != '[')
        return raise(ValueError, "Only '.' or '[' may follow ']' in format field specifier");
    const Step step = {symbol == '.', take_until(path, symbol == '.' ? ".[" : "]")};
    if (!step.is_attribute && path.empty()) return raise(ValueError, "Missing ']' in format string");
    if (step.key.empty()) return raise(ValueError, "Empty attribute in format string");
    if (!step.is_attribute) path.remove_prefix(1);
    return step;
}

Ref<> as_key(std::string_view text) {
    const Maybe<std::int64_t> number = as_number(text);
    return number.failed() ? nullptr : *number >= 0 ? to_object(*number) : to_object(text);
}

}  // namespace longhand::objects::format_fields
