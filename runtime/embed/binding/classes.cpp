// Binding classes, enums and exceptions, and placing things in a module or a class.
#include "objects/type/classes.hpp"

#include "objects/list/list.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/embed/binding/bindings.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

// The body of a class that is about to be placed in a module.
Ref<Dict> class_body(objects::Object* module, std::string_view doc) {
    const Ref<> module_name = get_attribute(module, "__name__");
    const Ref<Str> text = module_name ? checked_text(doc) : nullptr;
    if (!text) return failure;
    Ref<Dict> members = Dict::make();
    members->set_name("__module__", module_name);
    if (!doc.empty()) members->set_name("__doc__", text);
    return members;
}

Type* keep_for_ever(const Value& type) { return Ref(as<Type>(inside(type.view().object))).release(); }

}  // namespace

Bindings& Bindings::of(Core& core) {
    if (!core.bindings) core.bindings = std::make_shared<Bindings>();
    return *core.bindings;
}

int ClassRecord::distance_to(const void* key) const {
    if (key == traits.key) return 0;
    for (const Relative& base : bases) {
        if (const int distance = base.record->distance_to(key); distance >= 0) return distance + 1;
    }
    return -1;
}

void* ClassRecord::cast_to(const void* key, void* object) const {
    if (key == traits.key) return object;
    for (const Relative& base : bases) {
        if (base.record->distance_to(key) >= 0) return base.record->cast_to(key, base.cast(object));
    }
    return nullptr;
}

ClassRecord* find_class(const Core& core, const void* key) {
    if (!core.bindings) return nullptr;
    const auto found = core.bindings->classes.find(key);
    return found != core.bindings->classes.end() ? &found->second : nullptr;
}

ClassRecord* find_class(const Core& core, const objects::Object* type) {
    if (!core.bindings) return nullptr;
    for (auto& [key, record] : core.bindings->classes) {
        if (record.type == type) return &record;
    }
    return nullptr;
}

ClassRecord& class_for(Core* core, const void* key) {
    ClassRecord* record = find_class(living(core), key);
    if (record == nullptr) throw UsageError("this C++ class has not been bound in this interpreter");
    return *record;
}

bool is_bound(Core* core, const void* key) { return find_class(living(core), key) != nullptr; }

objects::Object* own_member(objects::Object* scope, std::string_view name) {
    if (is<objects::Module>(scope)) return as<objects::Module>(scope)->globals->get_name(name);
    return is<Type>(scope) ? as<Type>(scope)->dictionary()->get_name(name) : nullptr;
}

void declare(View scope, std::string_view name, const Datum& value) {
    set_attribute(scope, name, value);
    objects::Object* place = object_of(scope);
    // Fresh modules come and go, and have no stubs.
    const auto* module = as<objects::Module>(place);
    if (module != nullptr ? !module->built_in && module != scope.core->main : !is<Type>(place)) return;
    auto& names = Bindings::of(*scope.core).declared[place];
    if (!names.contains(name)) names.emplace(name);
}

Value make_class(View scope, std::string_view name, const ClassTraits& traits, std::span<const BaseClass> bases,
                 std::string_view doc) {
    Core* core = scope.core;
    if (is_bound(core, traits.key)) throw UsageError("this C++ class is bound already");
    for (const BaseClass& base : bases) {
        if (!is_bound(core, base.key)) throw UsageError("bind the bases of " + std::string(name) + " before it");
    }
    Value type = enter(core, [&]() -> Ref<> {
        const Ref<Str> title = checked_text(name);
        const Ref<Dict> members = title ? class_body(inside(scope.object), doc) : nullptr;
        if (!members) return failure;
        members->set_name("__slots__", context().empty_tuple);
        const Ref<List> parents = List::make();
        for (const BaseClass& base : bases) parents->append(class_for(core, base.key).type);
        if (bases.empty()) parents->append(type_for(HostObject::spec));
        return objects::make_class(type_for(Type::spec), title, Tuple::make(parents->items()).get(), members);
    });
    ClassRecord& record =
        Bindings::of(*core).classes.emplace(traits.key, ClassRecord{traits, keep_for_ever(type)}).first->second;
    for (const BaseClass& base : bases) {
        ClassRecord& parent = class_for(core, base.key);
        record.bases.push_back({&parent, base.up});
        parent.derived.push_back({&record, base.down});
    }
    core->has_overrides |= traits.is_overridable;
    declare(scope, name, holding(type));
    return type;
}

void add_property(View type, std::string_view name, const Value& getter, const Value& setter) {
    const Value property = enter(type.core, [] { return Ref<>(type_for(Property::spec)); });
    const Value made = setter.empty() ? property(getter) : property(getter, setter);
    made.attr("__set_name__")(share(type), name);
    declare(type, name, holding(made));
}

void set_traversal(View type, std::function<void(void*, ValueVisitor&)> traverse) {
    ClassRecord* record = find_class(living(type.core), object_of(type));
    if (record == nullptr) throw UsageError("this is not a bound class");
    record->traverse = std::move(traverse);
}

// ---- Enums ----

const EnumRecord* find_enum(const Core& core, const void* key) {
    if (!core.bindings) return nullptr;
    const auto found = core.bindings->enums.find(key);
    return found != core.bindings->enums.end() ? &found->second : nullptr;
}

Value make_enum(View scope, std::string_view name, const void* key, EnumStyle style, std::span<const Datum> members,
                std::string_view doc) {
    Core* core = scope.core;
    if (find_enum(living(core), key) != nullptr) throw UsageError("this C++ enum is bound already");
    const Value place = share(scope);
    const bool is_nested = is<Type>(inside(scope.object));
    const Value pairs = make(core, Collection::List, {});
    for (const Datum& member : members) pairs.attr("append")(std::pair(member.keyword, make(core, member)));
    const Value base = enter(core, [style] {
        return import_name("enum", style == EnumStyle::Enum      ? "Enum"
                                   : style == EnumStyle::IntEnum ? "IntEnum"
                                                                 : "IntFlag");
    });
    Value type = base(name, pairs, arg("module") = place.attr(is_nested ? "__module__" : "__name__"),
                      arg("qualname") = (is_nested ? place.attr("__qualname__").str() + "." : "") + std::string(name));
    if (!is<Type>(object_of(type.view()))) throw Error("TypeError", "the module enum did not make a class");
    if (!doc.empty()) type.set_attr("__doc__", doc);
    const Value by_number = make(core, Collection::Dict, {});
    for (const Datum& member : members) by_number.set_item(make(core, member), type[member.keyword]);
    Bindings::of(*core).enums.emplace(
        key, EnumRecord{keep_for_ever(type), Ref(as<Dict>(inside(by_number.view().object))).release(), style});
    declare(scope, name, holding(type));
    return type;
}

Datum to_member(Core* core, const void* key, Datum number) {
    const EnumRecord* record = find_enum(living(core), key);
    if (record == nullptr) return number;
    return holding(enter(core, [&]() -> Ref<> {
        const Ref<> value = to_object(core, number);
        const Maybe<objects::Object*> known = record->members->find(value);
        if (known.failed()) return failure;
        return *known != nullptr ? Ref(*known) : objects::call(record->type, {value});
    }));
}

Value from_member(View view, const void* key) {
    const EnumRecord* record = find_enum(living(view.core), key);
    objects::Object* given = inside(view.object);
    if (record == nullptr) return share(view);
    if (cost_of(*view.core, given, {Kind::Enum, key}) == unsuited) throw_unsuitable(view, {Kind::Enum, key});
    if (given->type() == record->type && is<LongObject>(given)) return share(view);
    return enter(view.core, [&] {
        // The class refuses a plain int that is no member.
        return given->type() == record->type ? get_attribute(given, "_value_") : objects::call(record->type, {given});
    });
}

// ---- Exceptions ----

Value make_exception(View module, std::string_view name, const Value& base, std::optional<std::string> (*describe)(),
                     std::string_view doc) {
    Core* core = module.core;
    Value type = enter(core, [&]() -> Ref<> {
        const Ref<> parent = base.empty() ? Ref<>(exception_type(Exception)) : to_object(core, holding(base));
        if (!is_exception_class(parent)) return raise(TypeError, "the base of an exception must be an exception class");
        const Ref<Str> title = checked_text(name);
        const Ref<Dict> members = title ? class_body(inside(module.object), doc) : nullptr;
        return members ? objects::make_class(parent->type(), title, Tuple::of({parent}).get(), members) : nullptr;
    });
    Bindings::of(*core).exceptions.push_back({keep_for_ever(type), describe});
    declare(module, name, holding(type));
    return type;
}

}  // namespace longhand::detail
