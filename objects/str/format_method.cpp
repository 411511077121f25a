// str.format and str.format_map, and what a format spec does to a str. A field is
//
//   {[name or number][.attribute or [key]]...[!conversion][:spec]}
#include <charconv>
#include <cstdio>

#include "objects/core/pacer.hpp"
#include "objects/str/format_spec.hpp"
#include "objects/str/methods.hpp"
#include "objects/str/search.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

// Takes everything before the first of the `stops` off the text.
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

// -1 unless the text is all digits.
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

struct Field {
    std::string_view name;
    char32_t conversion = 0;
    std::string_view spec;
};

// Reads from after the opening brace up to and including the closing one.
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

Ref<> convert(Ref<> value, char32_t conversion) {
    if (!value || conversion == 0) return value;
    if (conversion == 'r') return repr(value);
    if (conversion == 's') return str(value);
    if (conversion == 'a') return ascii(value);
    char text[16];
    std::snprintf(text, sizeof text, conversion > ' ' && conversion < 0x7F ? "%c" : "\\x%x", unsigned{conversion});
    return raise(ValueError, "Unknown conversion specifier {}", std::string_view(text));
}

class Formatter {
public:
    // With a mapping there are no arguments.
    Formatter(const Arguments& arguments, Object* mapping) : arguments_(arguments), mapping_(mapping) {}

    Ref<Str> expand(std::string_view pattern, int depth = 0) {
        if (depth > 1) return raise(ValueError, "Max string recursion exceeded");
        Text output;
        for (output += take_until(pattern, "{}"); !pattern.empty(); output += take_until(pattern, "{}")) {
            context().tick();
            const char brace = take_symbol(pattern);
            if (pattern.starts_with(brace)) {
                output += take_symbol(pattern);
            } else if (brace == '}' || pattern.empty()) {
                return raise(ValueError, "Single '{}' encountered in format string", std::string_view(&brace, 1));
            } else if (const Maybe<Field> field = take_field(pattern); field.failed() || !add(*field, output, depth)) {
                return failure;
            }
        }
        return Str::make(output);
    }

private:
    Status add(const Field& field, Text& output, int depth) {
        const Ref<> value = convert(look_up(field.name), field.conversion);
        if (!value) return failure;
        if (field.spec.empty() && value->kind == Kind::Str) {
            output += static_cast<Str*>(value.get())->view();
        } else if (field.spec.empty() && value->kind == Kind::Int) {
            char digits[24];
            output.append(digits, std::to_chars(digits, std::end(digits), as<LongObject>(value)->word).ptr - digits);
        } else {
            const Ref<Str> spec =
                field.spec.find('{') == not_found ? Str::make(field.spec) : expand(field.spec, depth + 1);
            const Ref<Str> text = spec ? format(value, spec) : nullptr;
            if (!text) return failure;
            output += text->view();
        }
        return success;
    }

    Ref<> look_up(std::string_view path) {
        Ref<> value = argument(take_until(path, ".["));
        while (value && !path.empty()) {
            const char symbol = take_symbol(path);
            if (symbol != '.' && symbol != '[') {
                return raise(ValueError, "Only '.' or '[' may follow ']' in format field specifier");
            }
            const std::string_view key = take_until(path, symbol == '.' ? ".[" : "]");
            if (key.empty()) return raise(ValueError, "Empty attribute in format string");
            if (symbol == '.') {
                value = get_attribute(value, key);
                continue;
            }
            path.remove_prefix(1);  // take_field() has seen to it that the bracket is closed.
            const Maybe<std::int64_t> number = as_number(key);
            if (number.failed()) return failure;
            value = get_item(value, (*number >= 0 ? to_object(*number) : to_object(key)).get());
        }
        return value;
    }

    Ref<> argument(std::string_view name) {
        Maybe<std::int64_t> index = as_number(name);
        if (index.failed()) return failure;
        if (name.empty()) {
            if (numbered_explicitly_) {
                return raise(ValueError, "cannot switch from manual field specification to automatic field numbering");
            }
            index = next_index_++;
        } else if (*index < 0) {
            return keyword(name);
        } else if (next_index_ > 0) {
            return raise(ValueError, "cannot switch from automatic field numbering to manual field specification");
        } else {
            numbered_explicitly_ = true;
        }
        if (mapping_ != nullptr) return raise(ValueError, "Format string contains positional fields");
        if (static_cast<std::size_t>(*index) < arguments_.count) return arguments_[*index];
        return raise(IndexError, "Replacement index {} out of range for positional args tuple", *index);
    }

    Ref<> keyword(std::string_view name) const {
        if (mapping_ != nullptr) return get_item(mapping_, Str::make(name).get());
        const Keywords keywords = keywords_of(arguments_);
        for (std::size_t index = 0; index < keywords.size(); ++index) {
            if (static_cast<Str*>(keywords.names->at(index))->view() == name) return keywords.values[index];
        }
        return raise_with(KeyError, {Str::make(name).get()});
    }

    Arguments arguments_;
    Object* mapping_;
    std::int64_t next_index_ = 0;
    bool numbered_explicitly_ = false;
};

}  // namespace

Ref<Str> str_methods::format_arguments(Str* self, const Arguments& arguments) {
    return Formatter(arguments, nullptr).expand(self->view());
}

Ref<Str> str_methods::format_map(Str* self, Object* mapping) { return Formatter({}, mapping).expand(self->view()); }

Ref<Str> str_methods::apply_format_spec(Str* self, Str* specification) {
    if (specification->size == 0) return str(self);
    const Maybe<FormatSpec> spec = parse_format_spec(specification, self);
    if (spec.failed()) return failure;
    if (spec->type != 0 && spec->type != 's') return unknown_format_code(*spec, self);
    const char* misfit = spec->sign == ' '     ? "Space"
                         : spec->sign != 0     ? "Sign"
                         : spec->positive_zero ? "Negative zero coercion (z)"
                         : spec->alternate     ? "Alternate form (#)"
                         : spec->align == '='  ? "'=' alignment"
                                               : nullptr;
    if (misfit != nullptr) return raise(ValueError, "{} not allowed in string format specifier", misfit);
    return format_padded(*spec, spec->precision < 0 ? self->view() : leading_characters(self->view(), spec->precision));
}

}  // namespace longhand::objects
