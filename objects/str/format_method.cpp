// str.format and str.format_map, and what a format spec does to a str.
#include <charconv>
#include <cstdio>

#include "objects/str/format_field.hpp"
#include "objects/str/format_spec.hpp"
#include "objects/str/methods.hpp"
#include "objects/str/search.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

using namespace format_fields;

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
                return reject_lone_brace(brace);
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
            const Maybe<Step> step = take_step(path);
            if (step.failed()) return failure;
            if (step->is_attribute) {
                value = get_attribute(value, step->key);
            } else {
                const Ref<> key = as_key(step->key);
                value = key ? get_item(value, key) : nullptr;
            }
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
