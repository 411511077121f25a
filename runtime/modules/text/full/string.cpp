// `_string`: the parts of a format string, for string.Formatter.
#include "objects/core/native.hpp"
#include "objects/module/module.hpp"
#include "objects/str/format_field.hpp"

namespace longhand::modules {

using namespace objects;
using namespace format_fields;

namespace {

// (literal text, field name, specification, conversion) for each field.
Ref<> parse_format(Object* given) {
    if (!is<Str>(given)) return raise(TypeError, "expected str, got {}", type_name(given));
    const Ref<List> parts = List::make();
    for (std::string_view pattern = as<Str>(given)->view(); !pattern.empty(); context().tick()) {
        std::string_view literal = take_until(pattern, "{}");
        const char brace = pattern.empty() ? '\0' : take_symbol(pattern);
        if (brace == '\0' || pattern.starts_with(brace)) {
            if (brace != '\0') literal = {literal.data(), literal.size() + 1}, take_symbol(pattern);
            parts->append(tuple_of(literal, none(), none(), none()));
            continue;
        }
        if (brace == '}' || pattern.empty()) return reject_lone_brace(brace);
        const Maybe<Field> field = take_field(pattern);
        if (field.failed()) return failure;
        const Ref<> conversion = field->conversion != 0 ? Str::from_character(field->conversion) : Ref<>(none());
        parts->append(tuple_of(literal, field->name, field->spec, conversion));
    }
    return iterate(parts);
}

// The argument, and (is an attribute, name or key) for each step from it.
Ref<Tuple> split_field_name(Object* given) {
    if (!is<Str>(given)) return raise(TypeError, "expected str, got {}", type_name(given));
    std::string_view path = as<Str>(given)->view();
    const Ref<> first = as_key(take_until(path, ".["));
    const Ref<List> steps = List::make();
    while (first && !path.empty()) {
        const Maybe<format_fields::Step> step = take_step(path);
        const Ref<> key = step.failed() ? nullptr : step->is_attribute ? to_object(step->key) : as_key(step->key);
        if (!key) return failure;
        steps->append(tuple_of(step->is_attribute, key));
    }
    return first ? tuple_of(first, iterate(steps)) : nullptr;
}

constexpr Native functions[] = {function<parse_format>("formatter_parser"),
                                function<split_field_name>("formatter_field_name_split")};

}  // namespace

extern constinit const ModuleSpec string_module = {"_string", functions};

}  // namespace longhand::modules
