// How well an object suits a C++ type. It runs no Python code and throws nothing at a mismatch, which makes passing
// over an overload cheap.
#include <algorithm>

#include "objects/bytes/memoryview.hpp"
#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "runtime/embed/binding/spelling.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

// Each step up to a base class costs one.
constexpr std::uint32_t other_container = 1;
constexpr std::uint32_t integer_like = 16;
constexpr std::uint32_t converted = 32;
constexpr std::uint32_t anything = 64;

constexpr std::uint32_t cost_if(bool is_exact, bool converts, std::uint32_t cost = converted) {
    return is_exact ? 0 : converts ? cost : unsuited;
}

bool has_method(objects::Object* object, const char* name) {
    return object->type()->lookup(intern(name).get()) != nullptr;
}

bool is_real(objects::Object* object) {
    return is<Float>(object) || has_index(object) ||
           (!kinds::built_in.has(object->kind) && has_method(object, "__float__"));
}

std::optional<Objects> items_of(objects::Object* object) {
    if (is<List>(object)) return as<List>(object)->items();
    return is<Tuple>(object) ? std::optional(as<Tuple>(object)->items()) : std::nullopt;
}

std::uint32_t cost_of_sequence(const Core& core, objects::Object* object, const Form& form) {
    const bool is_set = is<Set>(object) || is<FrozenSet>(object);
    std::uint32_t worst = 0;
    const auto consider = [&](objects::Object* item) { worst = std::max(worst, cost_of(core, item, *form.parts[0])); };
    if (const std::optional<Objects> items = items_of(object)) {
        std::ranges::for_each(*items, consider);
    } else if (is_set) {
        for (const auto& entry : static_cast<Set*>(object)->cells()) {
            if (entry.key) consider(entry.key);
        }
    } else {
        return cost_if(false, !is<Str>(object) && is_iterable(object), anything);
    }
    return worst + ((form.kind == Kind::Set ? is_set : is<List>(object)) ? 0 : other_container);
}

std::uint32_t cost_of_tuple(const Core& core, objects::Object* object, const Form& form) {
    const std::optional<Objects> items = items_of(object);
    if (!items) return cost_if(false, !is<Str>(object) && is_iterable(object), anything);
    std::uint32_t worst = 0;
    const Form* const* part = form.parts;
    for (objects::Object* item : *items) {
        if (*part == nullptr) return unsuited;
        worst = std::max(worst, cost_of(core, item, **part++));
    }
    return *part != nullptr ? unsuited : worst + (is<Tuple>(object) ? 0 : other_container);
}

std::uint32_t cost_of_mapping(const Core& core, objects::Object* object, const Form& form) {
    if (!is<Dict>(object)) return cost_if(false, has_method(object, "keys"));
    std::uint32_t worst = 0;
    std::size_t position = 0;
    while (const Dict::Entry* entry = as<Dict>(object)->next_entry(position))
        worst =
            std::max({worst, cost_of(core, entry->key, *form.parts[0]), cost_of(core, entry->value, *form.parts[1])});
    return worst;
}

}  // namespace

std::uint32_t cost_of(const Core& core, objects::Object* object, const Form& form) {
    if (const auto* instance = form.key != nullptr ? as<HostObject>(object) : nullptr) {
        // The conversion will say that its __init__ has not run.
        if (instance->hold == HostObject::Hold::Unset) return anything;
        if (const int distance = instance->record != nullptr ? instance->record->distance_to(form.key) : -1;
            distance >= 0)
            return distance;
    }
    const bool is_int = kinds::ints.has(object->kind);
    switch (form.kind) {
    case Kind::Self: return 0;
    case Kind::Any:
    case Kind::Rest:
    case Kind::Keywords: return anything;
    case Kind::None: return cost_if(is_none(object), false);
    case Kind::Bool: return cost_if(object->kind == objects::Kind::Bool, false);
    case Kind::Int: return cost_if(is_int, !is_int && has_index(object), integer_like);
    case Kind::Float: return is<Float>(object) ? 0 : cost_if(false, is_real(object));
    case Kind::Text: return cost_if(is<Str>(object), is<objects::Bytes>(object));
    case Kind::Bytes: return cost_if(is<objects::Bytes>(object), is<Str>(object));
    case Kind::Path: return cost_if(has_method(object, "__fspath__"), is<Str>(object) || is<objects::Bytes>(object));
    case Kind::Duration: return cost_if(has_method(object, "total_seconds"), is_real(object), converted + 1);
    case Kind::Moment: return cost_if(has_method(object, "timestamp"), is_real(object), converted + 1);
    case Kind::Callable: return cost_if(is_callable(object), is_none(object));
    case Kind::Buffer:
        return has_buffer(object)      ? 0
               : form.parts != nullptr ? cost_of_sequence(core, object, form) + converted
                                       : unsuited;
    case Kind::Enum: {
        const EnumRecord* record = find_enum(core, form.key);
        if (record == nullptr) return cost_of(core, object, {Kind::Int});
        return cost_if(object->type() == record->type, is_int && record->style != EnumStyle::Enum);
    }
    case Kind::Pointer:
    case Kind::Optional: return is_none(object) ? 0 : cost_of(core, object, *form.parts[0]);
    case Kind::Alias: return cost_of(core, object, *form.parts[0]);
    case Kind::Union: {
        std::uint32_t best = unsuited;
        for (const Form* const* part = form.parts; *part != nullptr; ++part)
            best = std::min(best, cost_of(core, object, **part));
        return best;
    }
    case Kind::List:
    case Kind::Set: return cost_of_sequence(core, object, form);
    case Kind::Tuple: return cost_of_tuple(core, object, form);
    case Kind::Dict: return cost_of_mapping(core, object, form);
    default: return unsuited;
    }
}

bool suits(View view, const Form& form, bool is_exact) {
    const Entry entry(view.core);
    return cost_of(*view.core, inside(view.object), form) < (is_exact ? integer_like : unsuited);
}

void throw_unsuitable(View view, const Form& form) {
    const Entry entry(view.core);
    throw Error("TypeError", "expected " + Speller(*view.core).type(form, true) + ", not " +
                                 std::string(type_name(inside(view.object))));
}

bool is_mismatch(const Error& error) {
    const std::string& kind = error.type_name();
    return kind == "TypeError" || kind == "OverflowError" || kind == "ValueError";
}

}  // namespace longhand::detail
