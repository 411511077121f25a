#include "objects/str/format_spec.hpp"

#include <algorithm>
#include <cstdio>
#include "objects/bytes/bytes.hpp"
#include "objects/module/state.hpp"

#include "objects/core/pacer.hpp"
#include "objects/str/text.hpp"
#include "objects/unicode/unicode.hpp"

namespace longhand::objects {
namespace {

class SpecReader {
public:
    explicit SpecReader(std::string_view text) : text_(text) {}

    bool at_end() const { return position_ == text_.size(); }
    char32_t take_character() { return unicode::next_code_point(text_, position_); }

    // The next character if it is one of `choices`, otherwise 0.
    [[gnu::always_inline]] char take_one_of(std::string_view choices) {
        return !at_end() && std::ranges::count(choices, text_[position_]) != 0 ? text_[position_++] : '\0';
    }

    // -1 if no digit comes next.
    Maybe<std::int64_t> take_number() {
        std::int64_t number = -1;
        while (!at_end()) {
            SpecReader ahead = *this;
            const char32_t code = ahead.take_character();
            const int digit = code < 0x80 ? static_cast<int>(code) - '0' : unicode::decimal_value(code);
            if (digit < 0 || digit > 9) break;
            if (number > (INT64_MAX - digit) / 10) return raise(ValueError, "Too many decimal digits in format string");
            number = std::max<std::int64_t>(number, 0) * 10 + digit;
            *this = ahead;
        }
        return number;
    }

private:
    std::string_view text_;
    std::size_t position_ = 0;
};

std::string quoted_code(char32_t code) {
    char text[16];
    std::snprintf(text, sizeof text, code > ' ' && code < 0x80 ? "'%c'" : "'\\x%x'", static_cast<int>(code));
    return text;
}

bool is_one_of(char32_t code, std::u32string_view choices) { return choices.find(code) != std::u32string_view::npos; }

Status check_grouping(char grouping, char32_t type) {
    if (type == 0 || is_one_of(type, U"deEfFgG%") || (grouping == '_' && is_one_of(type, U"boxX"))) return success;
    return raise(ValueError, "Cannot specify {} with {}.", quoted_code(grouping), quoted_code(type));
}

// Zeros that pad a number up to `least_width` are grouped like its own digits.
void append_grouped(Text& output, const FormatSpec& spec, std::string_view digits, std::int64_t least_width) {
    const std::size_t group = is_one_of(spec.type, U"boxX") ? 4 : 3;
    std::size_t count = digits.size();
    if (least_width > 0) count = std::max<std::size_t>(count, least_width - (least_width - 1) / (group + 1));
    output.reserve(checked_size(count + count / group));
    Pacer pace;
    for (std::size_t left = count; left > 0; --left) {
        pace();
        if (left != count && left % group == 0) output += spec.grouping;
        output += left > digits.size() ? '0' : digits[digits.size() - left];
    }
}

// A locale lists the sizes of its groups from the right. The last one repeats, unless it says that no more follow.
void append_in_groups_of(Text& output, std::string_view sizes, const Str* separator, std::string_view digits,
                         std::int64_t least_width) {
    constexpr unsigned char no_more_groups = 0x7f;
    const std::size_t start = output.size();
    checked_size(std::max<std::int64_t>(least_width, 0));
    Pacer pace;
    for (std::size_t in_group = 0; !digits.empty() || least_width > 0; ++in_group, --least_width) {
        pace();
        if (const unsigned char size = sizes.empty() ? no_more_groups : sizes[0];
            size < no_more_groups && in_group == size) {
            output.append(separator->view().rbegin(), separator->view().rend());
            least_width -= separator->length;
            in_group = 0;
            sizes.remove_prefix(sizes.size() > 1);
        }
        output += digits.empty() ? '0' : digits.back();
        digits.remove_suffix(!digits.empty());
    }
    std::reverse(output.begin() + static_cast<std::ptrdiff_t>(start), output.end());
}

// With the alignment `=`, the padding goes between `head` and `body`.
Ref<Str> pad(const FormatSpec& spec, std::string_view head, std::string_view body) {
    const auto length = static_cast<std::int64_t>(head.size() + count_code_points(body));
    const std::size_t padding = std::max<std::int64_t>(spec.width - length, 0);
    const std::size_t before = spec.align == '<' ? 0 : spec.align == '^' ? padding / 2 : padding;
    if (padding == 0 && head.empty()) return Str::make(body, length);
    Text result;
    if (spec.align == '=') result += head;
    append_repeated(result, spec.fill, before);
    if (spec.align != '=') result += head;
    result += body;
    append_repeated(result, spec.fill, padding - before);
    return Str::make(result, length + padding);
}

}  // namespace

Maybe<FormatSpec> parse_format_spec(Str* specification, Object* value) {
    FormatSpec spec;
    SpecReader reader(specification->view());
    bool has_fill = false;
    char align = 0;
    if (SpecReader ahead = reader; !ahead.at_end()) {
        const char32_t fill = ahead.take_character();
        align = ahead.take_one_of("<>^=");
        has_fill = align != 0;
        if (has_fill) {
            spec.fill = fill;
            reader = ahead;
        } else {
            align = reader.take_one_of("<>^=");
        }
    }
    spec.sign = reader.take_one_of("+- ");
    spec.positive_zero = reader.take_one_of("z") != 0;
    spec.alternate = reader.take_one_of("#") != 0;
    const bool zero_flag = !has_fill && reader.take_one_of("0") != 0;
    if (zero_flag) spec.fill = '0';
    spec.align = align != 0 ? align : is<Str>(value) ? '<' : zero_flag ? '=' : '>';

    const Maybe<std::int64_t> width = reader.take_number();
    if (width.failed()) return failure;
    spec.width = std::max<std::int64_t>(*width, 0);
    spec.grouping = reader.take_one_of(",_");
    if (spec.grouping != 0 && reader.take_one_of(spec.grouping == ',' ? "_" : ",") != 0) {
        return raise(ValueError, "Cannot specify both ',' and '_'.");
    }
    if (reader.take_one_of(".") != 0) {
        const Maybe<std::int64_t> precision = reader.take_number();
        if (precision.failed()) return failure;
        if (*precision < 0) return raise(ValueError, "Format specifier missing precision");
        spec.precision = *precision;
    }
    if (!reader.at_end()) spec.type = reader.take_character();
    if (!reader.at_end()) {
        return raise(ValueError, "Invalid format specifier '{}' for object of type '{}'", specification,
                     type_name(value));
    }
    if (spec.grouping != 0 && !check_grouping(spec.grouping, spec.type == 0 && is<Str>(value) ? 's' : spec.type)) {
        return failure;
    }
    return spec;
}

Failure unknown_format_code(const FormatSpec& spec, Object* value) {
    return raise(ValueError, "Unknown format code {} for object of type '{}'", quoted_code(spec.type),
                 type_name(value));
}

Ref<Str> format_number(const FormatSpec& spec, bool negative, std::string_view prefix, std::string_view digits,
                       std::string_view rest) {
    Text head(spec.sign_text(negative));
    head += prefix;
    Text body;
    const auto others = static_cast<std::int64_t>(head.size() + rest.size());
    const std::int64_t least_width = spec.fill == '0' && spec.align == '=' ? spec.width - others : 0;
    if (const Tuple* locale = spec.type == 'n' && !digits.empty() ? as<Tuple>(kept(numeric_locale_key)) : nullptr) {
        append_in_groups_of(body, as<Bytes>(locale->at(0))->view(), as<Str>(locale->at(1)), digits, least_width);
        if (rest.starts_with('.')) body += as<Str>(locale->at(2))->view(), rest.remove_prefix(1);
    } else if (spec.grouping != 0 && !digits.empty()) {
        append_grouped(body, spec, digits, least_width);
    } else {
        body = digits;
    }
    return pad(spec, head, body += rest);
}

Ref<Str> format_padded(const FormatSpec& spec, std::string_view text) { return pad(spec, "", text); }

}  // namespace longhand::objects
