// `_json` as CPython's package `json` expects it.
#include "runtime/modules/text/json.hpp"

#include "objects/callables/function.hpp"
#include "objects/module/state.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;

extern const ModuleSpec json_module;

namespace {

// A callable with its settings.
struct Configured : Object {
    explicit Configured(Ref<Tuple> values) : settings(std::move(values)) {}
    void visit(Visitor& visitor) { visitor(settings); }

    Ref<Tuple> settings;
};

Ref<> new_scanner(Type* type, Object* decoder) {
    constexpr const char* names[] = {"strict",      "object_hook", "object_pairs_hook",
                                     "parse_float", "parse_int",   "parse_constant"};
    Ref<Tuple> settings = Tuple::allocate(std::size(names));
    for (std::size_t index = 0; index < settings->size; ++index) {
        Ref<> value = get_attribute(decoder, names[index]);
        if (value && index == 0) value = to_object(is_true(value));
        if (!(settings->item(index) = value)) return failure;
    }
    return make_instance<Configured>(type, 0, settings);
}

Ref<Tuple> scan(Configured* self, Str* document, std::int64_t start) {
    const Objects values = self->settings->items();
    return read_json(document, start,
                     {values[0] == boolean(true), values[1], values[2], values[3], values[4], values[5], true});
}

Ref<Tuple> scan_string(Str* document, std::int64_t start, Optional<bool> strict) {
    if (start < 0 || start > document->length) return raise(ValueError, "end is out of bounds");
    return read_json_string(document, start, strict.value_or(true));
}

template <bool ascii_only>
Ref<Str> quote(Object* text) {
    if (!is<Str>(text)) return raise(TypeError, "first argument must be a string, not {}", type_name(text));
    return write_json(text, {.ascii_only = ascii_only});
}

constexpr Native functions[] = {function<scan_string>("scanstring"), function<quote<false>>("encode_basestring"),
                                function<quote<true>>("encode_basestring_ascii")};

Ref<> new_encoder(Type* type, Object* markers, Object* fallback, Object* quoter, Object* indent, Str* key_separator,
                  Str* item_separator, bool sorts_keys, bool skips_keys, bool allows_nan) {
    if (!is_none(markers) && !is<Dict>(markers))
        return raise(TypeError, "make_encoder() argument 1 must be dict or None, not {}", type_name(markers));
    return make_instance<Configured>(type, 0,
                                     tuple_of(!is_none(markers), fallback, quoter, indent, key_separator,
                                              item_separator, sorts_keys, skips_keys, allows_nan));
}

bool is_native(Object* function, const Native& row) {
    return is<NativeFunction>(function) && as<NativeFunction>(function)->native == &row;
}

Ref<Tuple> encode(Configured* self, Object* value, std::int64_t depth) {
    const Objects values = self->settings->items();
    const auto is_set = [&](std::size_t index) { return values[index] == boolean(true); };
    JsonStyle style = {.item_separator = as<Str>(values[5])->view(),
                       .key_separator = as<Str>(values[4])->view(),
                       .fallback = values[1],
                       .ascii_only = is_native(values[2], functions[2]),
                       .sorts_keys = is_set(6),
                       .skips_keys = is_set(7),
                       .allows_nan = is_set(8),
                       .checks_cycles = is_set(0),
                       .depth = static_cast<std::size_t>(std::max<std::int64_t>(depth, 0))};
    if (!style.ascii_only && !is_native(values[2], functions[1])) style.quoter = values[2];
    if (!is_none(values[3])) {
        if (!is<Str>(values[3])) return raise(TypeError, "indent must be a str or None, not {}", type_name(values[3]));
        style.indent = as<Str>(values[3])->view();
    }
    return tuple_of(write_json(value, style));
}

constexpr TypeSpec scanner_spec = {
    .name = "_json.Scanner",
    .storage = storage_of<Configured>,
    .slots = {.create = constructor<new_scanner, "make_scanner", "context">,
              .call = caller<scan, "scan_once", "string idx">},
};

constexpr TypeSpec encoder_spec = {
    .name = "_json.Encoder",
    .storage = storage_of<Configured>,
    .slots = {.create = constructor<new_encoder, "make_encoder",
                                    "markers default encoder indent key_separator item_separator sort_keys skipkeys "
                                    "allow_nan">,
              .call = caller<encode, "_iterencode", "obj _current_indent_level">},
};

Status populate(Module* module) {
    module->add("make_scanner", type_for(scanner_spec));
    module->add("make_encoder", type_for(encoder_spec));
    return include_module(module, json_module);
}

}  // namespace

extern constinit const ModuleSpec full_json_module = {"_json", functions, populate};

}  // namespace longhand::modules
