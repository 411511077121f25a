#include "objects/type/classes.hpp"

#include "objects/callables/function.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/native_types.hpp"
#include "objects/type/special_methods.hpp"

namespace longhand::objects {

namespace {

constexpr std::uint16_t inherited_flags = has_dictionary | weakly_referable | matches_self;
constexpr std::uint16_t pattern_flags = matches_sequence | matches_mapping;

// The most basic ancestor whose instances are laid out like this type's.
const Type* layout_owner(const Type* type) {
    while (type->base && type->slot_count == type->base->slot_count &&
           type->native->storage.destruct == type->base->native->storage.destruct) {
        type = type->base;
    }
    return type;
}

// The base whose layout includes those of all the others.
Type* choose_base(Objects bases) {
    Type* best = nullptr;
    for (Object* candidate : bases) {
        Type* base = as<Type>(candidate);
        if (base == nullptr) return static_cast<void>(raise(TypeError, "bases must be types")), nullptr;
        if (!base->has(subclassable)) {
            return static_cast<void>(raise(TypeError, "type '{}' is not an acceptable base type", display_name(base))),
                   nullptr;
        }
        if (best != nullptr && is_subtype(layout_owner(best), layout_owner(base))) {
            // Of two built-in bases with one layout, such as exceptions, the more derived must make the instances.
            if (layout_owner(best) == layout_owner(base) && best->native != base->native &&
                is_subtype(base, type_for(*best->native)))
                best = base;
            continue;
        }
        if (best != nullptr && !is_subtype(layout_owner(base), layout_owner(best))) {
            return static_cast<void>(raise(TypeError, "multiple bases have instance lay-out conflict")), nullptr;
        }
        best = base;
    }
    return best;
}

Failure inconsistent_order(const Vector<Vector<Type*>>& lines) {
    Vector<Type*> heads;
    Text names;
    for (const Vector<Type*>& line : lines) {
        if (line.empty() || std::ranges::find(heads, line.back()) != heads.end()) continue;
        names.append(heads.empty() ? "" : ", ").append(line.back()->short_name());
        heads.push_back(line.back());
    }
    return raise(TypeError, "Cannot create a consistent method resolution order (MRO) for bases {}", names);
}

Status compute_ancestors(Type* type) {
    Ref<Tuple> order;
    Object* custom = type->kind == Kind::Type ? nullptr : type->type()->lookup(intern("mro").get());
    if (custom != nullptr && !is<NativeMethod>(custom)) {
        const Ref<> answer = call_special(custom, type);
        order = answer ? to_tuple(answer) : nullptr;
    } else {
        order = linearize(type);
    }
    if (!order) return failure;
    Vector<Ref<Type>> ancestors;
    for (Object* item : order->items()) {
        if (item == type) continue;
        if (!is<Type>(item)) return raise(TypeError, "mro() returned a non-class ('{}')", type_name(item));
        const Type* owner = layout_owner(static_cast<Type*>(item));
        if (!is_subtype(type->base, owner))
            return raise(TypeError, "mro() returned base with unsuitable layout ('{}')", owner->short_name());
        ancestors.emplace_back(static_cast<Type*>(item));
    }
    // Every special method has a default, and the runtime counts on finding it.
    if (ancestors.empty() || ancestors.back()->base) ancestors.emplace_back(type_for(Object::spec));
    type->ancestors.swap(ancestors);
    type->modified();
    return success;
}

Ref<Str> mangled(Str* member, std::string_view owner) {
    owner.remove_prefix(std::min(owner.find_first_not_of('_'), owner.size()));
    if (owner.empty() || !member->view().starts_with("__") || member->view().ends_with("__")) return intern(member);
    return intern(format_text("_{}{}", owner, member).get());
}

Status add_slots(Type* type, Object* declared) {
    const Ref<Tuple> names = is<Str>(declared) ? Tuple::of({declared}) : to_tuple(declared);
    if (!names) return failure;
    // In order, so that two classes with the same names have the same layout.
    Vector<Object*> sorted(names->items().begin(), names->items().end());
    std::ranges::stable_sort(sorted, {}, [](Object* item) { return is<Str>(item) ? as<Str>(item)->view() : ""; });
    for (Object* item : sorted) {
        Str* member = as<Str>(item);
        if (member == nullptr) return raise(TypeError, "__slots__ items must be strings, not '{}'", type_name(item));
        if (!is_identifier(member->view())) return raise(TypeError, "__slots__ must be identifiers");
        if (member->view() == "__dict__") {
            if (type->base->has(has_dictionary) || std::ranges::count(sorted, item) > 1)
                return raise(TypeError, "__dict__ slot disallowed: we already got one");
            type->type_flags |= has_dictionary;
        } else if (member->view() == "__weakref__") {
            if ((type->base->has(weakly_referable) && type->base->has(defined_in_python)) ||
                std::ranges::count(sorted, item) > 1)
                return raise(TypeError, "__weakref__ slot disallowed: we already got one");
            type->type_flags |= weakly_referable;
        } else {
            const Ref<Str> key = mangled(member, type->short_name());
            Object* existing = type->members->get_name(key);
            if (existing != nullptr && !is<Member>(existing))
                return raise(ValueError, "{} in __slots__ conflicts with class variable", Repr{key});
            if (type->native->storage.kind == Kind::Int || type->native->storage.kind == Kind::Tuple) {
                return raise(TypeError, "nonempty __slots__ not supported for subtype of '{}'", type->native->name);
            }
            if (type->slot_count == UINT16_MAX) return raise(OverflowError, "too many __slots__");
            type->members->set_name(key, make<Member>(key, type, type->slot_count++));
        }
    }
    return success;
}

Status lay_out(Type* type) {
    type->native = type->base->native;
    type->slot_count = type->base->slot_count;
    type->type_flags = defined_in_python | subclassable;
    for (Object* base : type->bases->items()) {
        const std::uint16_t flags = static_cast<Type*>(base)->type_flags;
        type->type_flags |= flags & (inherited_flags | ((type->type_flags & pattern_flags) == 0 ? pattern_flags : 0));
    }
    if (const Ref<> declared = type->members->get_name(name(Name::slots_))) {
        if (!add_slots(type, declared)) return failure;
    } else {
        type->type_flags |= has_dictionary | weakly_referable;
    }
    // Classes and modules keep their attributes in dicts of their own.
    if (type->native->storage.kind == Kind::Type || type->native->storage.kind == Kind::Module)
        type->type_flags &= ~has_dictionary;
    if (type->has(has_dictionary) || type->slot_count != 0) type->type_flags |= has_attributes;
    if (type->has(has_dictionary) && !type->base->has(has_dictionary) &&
        type->members->get_name(name(Name::dict_)) == nullptr) {
        add_dictionary_accessor(type, type->members);
    }
    if (type->has(weakly_referable) && !type->base->has(weakly_referable) &&
        type->members->get_name("__weakref__") == nullptr) {
        add_weak_reference_accessor(type);
    }
    type->expected_attributes = type->root_shape.count = type->slot_count;
    return success;
}

template <class Wrapper>
void wrap_implicitly(Dict* members, Name which) {
    Object* function = members->get_name(name(which));
    if (function == nullptr || !is<Function>(function)) return;
    Ref<Wrapper> wrapper = make_instance<Wrapper>(type_for(Wrapper::spec), 0);
    wrapper->function = function;
    members->set_name(name(which), std::move(wrapper));
}

// These two come in the namespace, but are not attributes.
Status take_passengers(Type* type) {
    Dict* members = type->members;
    if (const Ref<> given = members->take_name(name(Name::qualname_))) {
        if (!is<Str>(given)) return raise(TypeError, "type __qualname__ must be a str, not {}", type_name(given));
        type->qualified_name = as<Str>(given);
    }
    if (const Ref<> cell = members->take_name(name(Name::classcell_))) {
        if (!is<Cell>(cell))
            return raise(TypeError, "__classcell__ must be a nonlocal cell, not {}", Repr{cell->type()});
        as<Cell>(cell)->value = type;
    }
    return success;
}

Status complete_members(Type* type) {
    Dict* members = type->members;
    Dict* globals = context().executor != nullptr ? context().executor->running_globals() : nullptr;
    if (globals != nullptr && members->get_name(name(Name::module_)) == nullptr) {
        if (Object* module = globals->get_name(name(Name::name_))) members->set_name(name(Name::module_), module);
    }
    if (members->get_name(name(Name::doc_)) == nullptr) members->set_name(name(Name::doc_), none());
    if (members->get_name(name(Name::eq_)) != nullptr && members->get_name(name(Name::hash_)) == nullptr) {
        members->set_name(name(Name::hash_), none());
    }
    wrap_implicitly<StaticMethod>(members, Name::new_);
    wrap_implicitly<ClassMethod>(members, Name::init_subclass_);
    wrap_implicitly<ClassMethod>(members, Name::class_getitem_);
    return success;
}

Status announce_names(Type* type) {
    const Ref<Dict> members = type->members->copy();
    std::size_t position = 0;
    while (Dict::Entry* entry = members->next_entry(position)) {
        Object* method = find_special(entry->value, Name::set_name_);
        if (method == nullptr || call_special(method, entry->value, {type, entry->key})) continue;
        Ref<ExceptionObject> problem = take_exception();
        const Ref<Str> note = format_text("Error calling __set_name__ on '{}' instance {} in '{}'",
                                          type_name(entry->value), Repr{entry->key}, type->short_name());
        return note && call_method(problem, "add_note", {note}) ? restore_exception(std::move(problem)) : failure;
    }
    return success;
}

Status recompute_order(Type* type) {
    if (!compute_ancestors(type)) return failure;
    const Vector<Ref<Type>> subclasses(type->subclasses.begin(), type->subclasses.end());
    return Status(std::ranges::all_of(
        subclasses, [](const Ref<Type>& subclass) { return static_cast<bool>(recompute_order(subclass)); }));
}

void join_bases(Type* type) {
    for (Object* base : type->bases->items()) static_cast<Type*>(base)->subclasses.push_back(type);
}

}  // namespace

bool have_same_layout(const Type* first, const Type* second) {
    return first->native->storage.destruct == second->native->storage.destruct &&
           first->slot_count == second->slot_count && first->has(has_dictionary) == second->has(has_dictionary) &&
           (first->native == second->native || first->native->storage.kind == Kind::Exception);
}

// C3: take the first head that is in no line's tail. Each line is kept backwards, so that its head is cheap to drop.
Ref<Tuple> linearize(Type* type) {
    Vector<Object*> order = {type};
    Vector<Vector<Type*>> lines;
    Vector<Type*> bases;
    for (Object* item : type->bases ? type->bases->items() : Objects()) {
        auto* base = static_cast<Type*>(item);
        if (std::ranges::find(bases, base) != bases.end())
            return raise(TypeError, "duplicate base class {}", base->short_name());
        bases.insert(bases.begin(), base);
        lines.emplace_back(base->ancestors.rbegin(), base->ancestors.rend()).push_back(base);
    }
    if (!type->bases) lines.emplace_back(type->ancestors.rbegin(), type->ancestors.rend());
    if (bases.size() > 1) lines.push_back(bases);
    while (std::erase_if(lines, [](const Vector<Type*>& line) { return line.empty(); }), !lines.empty()) {
        const auto is_free = [&](const Vector<Type*>& candidate) {
            return std::ranges::none_of(lines, [&](const Vector<Type*>& line) {
                return &line != &candidate &&
                       std::find(line.begin(), line.end() - 1, candidate.back()) != line.end() - 1;
            });
        };
        const auto chosen = std::ranges::find_if(lines, is_free);
        if (chosen == lines.end()) return inconsistent_order(lines);
        order.push_back(chosen->back());
        for (Vector<Type*>& line : lines) {
            if (line.back() == order.back()) line.pop_back();
        }
    }
    return Tuple::make(order);
}

Type* choose_metaclass(Type* wanted, Objects bases) {
    for (Object* base : bases) {
        if (is_subtype(wanted, base->type())) continue;
        if (!is_subtype(base->type(), wanted)) {
            static_cast<void>(raise(TypeError,
                                    "metaclass conflict: the metaclass of a derived class must be a (non-strict) "
                                    "subclass of the metaclasses of all its bases"));
            return nullptr;
        }
        wanted = base->type();
    }
    return wanted;
}

Ref<Type> make_class(Type* metaclass, Str* class_name, Tuple* bases, Dict* body) {
    if (class_name->view().find('\0') != std::string_view::npos)
        return raise(ValueError, "type name must not contain null characters");
    Ref<Tuple> parents = bases->size != 0 ? Ref(bases) : Tuple::of({type_for(Object::spec)});
    Type* base = choose_base(parents->items());
    if (base == nullptr) return failure;
    Ref<Type> type = make_instance<Type>(metaclass, 0);
    type->base = base;
    type->bases = std::move(parents);
    type->class_name = type->qualified_name = class_name;
    type->members = body->copy();
    type->slots = base->slots;
    if (!take_passengers(type) || !lay_out(type) || !complete_members(type) || !compute_ancestors(type)) return failure;
    join_bases(type);
    update_slots(type);
    return type;
}

Ref<> new_type(Type* metaclass, const Arguments& arguments) {
    if (arguments.count != 3)
        return raise(TypeError, "type.__new__() takes exactly 3 arguments ({} given)", arguments.count);
    const TypeSpec* expected[] = {&Str::spec, &Tuple::spec, &Dict::spec};
    for (std::size_t index = 0; index < 3; ++index) {
        if (arguments[index]->layout == expected[index]->storage.kind) continue;
        return raise(TypeError, "type.__new__() argument {} must be {}, not {}", index + 1, expected[index]->name,
                     type_name(arguments[index]));
    }
    auto* bases = static_cast<Tuple*>(arguments[1]);
    for (Object* base : bases->items()) {
        if (is<Type>(base) || !find_attribute(base, name(Name::mro_entries_))) continue;
        return raise(TypeError, "type() doesn't support MRO entry resolution; use types.new_class()");
    }
    Type* winner = exception_pending() ? nullptr : choose_metaclass(metaclass, bases->items());
    if (winner == nullptr) return failure;
    if (winner != metaclass && winner->slots.create != new_type) return winner->slots.create(winner, arguments);
    Ref<Type> type = make_class(winner, static_cast<Str*>(arguments[0]), bases, static_cast<Dict*>(arguments[2]));
    if (!type || !announce_names(type)) return failure;
    Object* hook = lookup_after(type, type, name(Name::init_subclass_));
    const Ref<> bound = bind_descriptor(hook, nullptr, type);
    return bound && call(bound, {arguments.values + 3, 0, arguments.keyword_names}) ? type : nullptr;
}

// By way of the bases themselves: the order may be out of date if a metaclass's mro() is what assigns to __bases__.
static bool inherits_from(const Type* type, const Type* ancestor) {
    if (type == ancestor) return true;
    const auto leads_there = [&](Object* base) { return inherits_from(static_cast<Type*>(base), ancestor); };
    return type->bases && std::ranges::any_of(type->bases->items(), leads_there);
}

Status set_bases(Type* type, Object* bases) {
    Tuple* parents = as<Tuple>(bases);
    if (parents == nullptr || parents->size == 0) {
        return raise(TypeError, "can only assign non-empty tuple to {}.__bases__, not {}", type->short_name(),
                     type_name(bases));
    }
    Type* base = choose_base(parents->items());
    if (base == nullptr) return failure;
    for (Object* parent : parents->items()) {
        if (inherits_from(static_cast<Type*>(parent), type))
            return raise(TypeError, "a __bases__ item causes an inheritance cycle");
    }
    if (!have_same_layout(base, type->base)) {
        return raise(TypeError, "__bases__ assignment: '{}' object layout differs from '{}'", base->short_name(),
                     type->base->short_name());
    }
    const auto exchange = [type](Ref<Tuple> all, Ref<Type> main) {
        type->retire();
        type->bases = std::move(all);
        type->base = std::move(main);
        join_bases(type);
        const Status outcome = recompute_order(type);
        update_slots(type);
        return outcome;
    };
    const Ref<Tuple> old_bases = type->bases;
    const Ref<Type> old_base = type->base;
    if (exchange(parents, base)) return success;
    Ref<ExceptionObject> problem = take_exception();
    return exchange(old_bases, old_base) ? restore_exception(std::move(problem)) : failure;
}

void set_pattern_kind(Type* type, bool is_mapping) {
    if (!type->has(defined_in_python) || type->native == &Str::spec) return;
    type->type_flags &= ~(matches_sequence | matches_mapping);
    type->type_flags |= is_mapping ? matches_mapping : matches_sequence;
    for (Type* subclass : type->subclasses) {
        if (!subclass->has(matches_sequence) && !subclass->has(matches_mapping)) set_pattern_kind(subclass, is_mapping);
    }
}

}  // namespace longhand::objects
