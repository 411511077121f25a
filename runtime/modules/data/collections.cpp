// `_collections`: defaultdict, OrderedDict, and the inner loops of Counter and namedtuple.
#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/views.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/data/deque.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// These have a dict's layout, but code that sees the exact kind Dict would pass over their own methods.
template <class T>
Ref<> new_special_dict(Type* type, const Arguments& arguments) {
    Ref<> self = create_blank<T>(type, arguments);
    self->kind = Kind::Other;
    return self;
}

// `|` gives the type of the operand that `spec` describes, made by `rebuild(model, contents)`.
template <const TypeSpec& spec, Ref<> (*rebuild)(Object*, Object*)>
Ref<> merged(Operator, Object* left, Object* right) {
    if (!is<Dict>(left) || !is<Dict>(right)) return not_implemented();
    Ref<> result = rebuild(is_subtype(left->type(), type_for(spec)) ? left : right, left);
    return result && call_method(result, "update", {right}) ? result : nullptr;
}

template <Ref<> (*rebuild)(Object*, Object*)>
Ref<> copied(Object* self) {
    return rebuild(self, self);
}

// ---- defaultdict ----

struct DefaultDict : Dict {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        Dict::visit(visitor);
        visitor(factory);
    }

    Ref<> factory;
};

Status set_factory(DefaultDict* self, Object* factory) {
    self->factory = factory == nullptr || is_none(factory) ? nullptr : factory;
    return success;
}

Status initialize_default(DefaultDict* self, const Arguments& arguments) {
    Object* factory = arguments.count != 0 ? arguments[0] : none();
    if (!is_none(factory) && !is_callable(factory)) return raise(TypeError, "first argument must be callable or None");
    if (!set_factory(self, factory)) return failure;
    return Dict::spec.slots.initialize(self, arguments.count != 0 ? arguments.without_first() : arguments);
}

Ref<> supply_missing(DefaultDict* self, Object* key) {
    const Ref<> factory = self->factory;
    if (!factory) return raise_key_error(key);
    Ref<> value = call(factory, Arguments{});
    return value && set_item(self, key, value) ? value : nullptr;
}

Ref<> rebuild_default(Object* model, Object* contents) {
    return call(model->type(), {or_none(static_cast<DefaultDict*>(model)->factory).get(), contents});
}

Ref<Str> default_repr(DefaultDict* self) {
    const Ref<> factory = or_none(self->factory);
    const Ref<Str> contents = Dict::spec.slots.repr(self);
    if (!contents) return failure;
    const ReprGuard guard(factory);
    if (guard.nested()) return format_text("{}(..., {})", type_name(self), contents);
    return format_text("{}({}, {})", type_name(self), Repr{factory}, contents);
}

Ref<Tuple> reduce_default(DefaultDict* self) {
    return tuple_of(self->type(), self->factory ? Tuple::of({self->factory}) : context().empty_tuple, none(), none(),
                    iterate_dict(self, DictPart::Items, false));
}

constexpr Native default_methods[] = {method<supply_missing>("__missing__"), method<copied<rebuild_default>>("copy"),
                                      method<copied<rebuild_default>>("__copy__"),
                                      method<reduce_default>("__reduce__")};
constexpr NativeProperty default_properties[] = {property<&DefaultDict::factory, set_factory>("default_factory")};

constinit const TypeSpec DefaultDict::spec = {
    .name = "collections.defaultdict",
    .base = &Dict::spec,
    .storage = storage_of<DefaultDict>,
    .flags = subclassable,
    .slots = {.create = new_special_dict<DefaultDict>,
              .initialize = slot<initialize_default>,
              .repr = slot<default_repr>,
              .binary = merged<DefaultDict::spec, rebuild_default>,
              .binary_operators = operator_set(Operator::Or)},
    .methods = default_methods,
    .properties = default_properties,
};

// ---- OrderedDict ----

extern const TypeSpec ordered_spec;

// Unlike a dict, it fills itself through __setitem__, which a subclass may override.
Status update_ordered(Dict* self, const Arguments& arguments) {
    if (self->type()->slots.set_item == Dict::spec.slots.set_item) return Dict::spec.slots.initialize(self, arguments);
    const Ref<Dict> given = Dict::make();
    if (!Dict::spec.slots.initialize(given, arguments)) return failure;
    std::size_t position = 0;
    while (Dict::Entry* entry = given->next_entry(position)) {
        if (!set_item(self, entry->key, entry->value)) return failure;
    }
    return success;
}

Status move_to_end(Dict* self, Object* key, Optional<bool> last) {
    const Maybe<Hash> key_hash = hash_key(key);
    const Maybe<Dict::Entry*> found = key_hash.failed() ? failure : self->find_entry(key, *key_hash);
    if (found.failed()) return failure;
    if (*found == nullptr) return raise_key_error(key);
    const Ref<> stored = (*found)->key;
    (self->*(last.value_or(true) ? &Dict::add : &Dict::add_first))(stored, *key_hash, self->take_entry(*found));
    return success;
}

Ref<Tuple> pop_item(Dict* self, Optional<bool> last) {
    if (self->size == 0) return raise(KeyError, "dictionary is empty");
    std::size_t position = self->first_live;
    Dict::Entry* entry = last.value_or(true) ? self->last_entry() : self->next_entry(position);
    const Ref<> key = entry->key;
    return tuple_of(key, self->take_entry(entry));
}

Ref<> rebuild_ordered(Object* model, Object* contents) { return call(model->type(), {contents}); }

Ref<Str> ordered_repr(Dict* self) {
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make("...");
    return format_text(self->size == 0 ? "{}()" : "{}({})", type_name(self), Repr{self->copy().get()});
}

Ref<> ordered_compare(Dict* self, Object* other, Compare comparison) {
    Ref<> verdict = Dict::spec.slots.compare(self, other, comparison);
    if (verdict != boolean(comparison == Compare::Equal) || !is_subtype(other->type(), type_for(ordered_spec))) {
        return verdict;
    }
    return compare(to_list(self->copy().get()).get(), to_list(as<Dict>(other)->copy().get()).get(), comparison);
}

Ref<Tuple> reduce_ordered(Dict* self) {
    return tuple_of(self->type(), context().empty_tuple, call_method(self, "__getstate__"), none(),
                    iterate_dict(self, DictPart::Items, false));
}

template <DictPart part>
Ref<> ordered_view(Dict* self) {
    return make_ordered_view(self, part);
}

// Unlike a dict's, these three take keywords.
Ref<> pop_key(Dict* self, Object* key, Optional<Object*> fallback) {
    Ref<> value = self->take(key);
    if (value || exception_pending()) return value;
    return fallback ? Ref<>(*fallback) : raise_key_error(key);
}

Ref<> set_default(Dict* self, Object* key, Optional<Object*> fallback) {
    const Maybe<bool> present = contains(self, key);
    if (present.failed()) return failure;
    if (*present) return get_item(self, key);
    return set_item(self, key, fallback.value_or(none())) ? fallback.value_or(none()) : nullptr;
}

Ref<> from_keys(Type* type, Object* keys, Optional<Object*> value) {
    return call(Ref<>(type_for(Dict::spec)->lookup(intern("fromkeys").get())).get(),
                {type, keys, value.value_or(none())});
}

constexpr Native ordered_methods[] = {method<pop_key>("pop", "key default"),
                                      method<set_default>("setdefault", "key default"),
                                      class_method<from_keys>("fromkeys", "iterable value"),
                                      method<ordered_view<DictPart::Keys>>("keys"),
                                      method<ordered_view<DictPart::Values>>("values"),
                                      method<ordered_view<DictPart::Items>>("items"),
                                      method<move_to_end>("move_to_end", "key last"),
                                      method<pop_item>("popitem", "last"),
                                      method<update_ordered>("update"),
                                      method<copied<rebuild_ordered>>("copy"),
                                      method<reduce_ordered>("__reduce__")};

constinit const TypeSpec ordered_spec = {
    .name = "collections.OrderedDict",
    .base = &Dict::spec,
    .storage = storage_of<Dict>,
    .flags = subclassable | has_dictionary | weakly_referable,
    .slots = {.create = new_special_dict<Dict>,
              .initialize = slot<update_ordered>,
              .repr = slot<ordered_repr>,
              .hash = unhashable,
              .compare = slot<ordered_compare>,
              .binary = merged<ordered_spec, rebuild_ordered>,
              .binary_operators = operator_set(Operator::Or)},
    .methods = ordered_methods,
};

// ---- Counter and namedtuple ----

// For a dict whose class leaves `get` and __setitem__ as they are.
Status tally(Dict* counts, Object* items) {
    return for_each(items, [&](Object* item) -> Status {
        const Maybe<Hash> item_hash = hash_key(item);
        const Maybe<Dict::Entry*> found = item_hash.failed() ? failure : counts->find_entry(item, *item_hash);
        if (found.failed()) return failure;
        if (*found == nullptr) return counts->add(item, *item_hash, LongObject::cached(1)), success;
        const Ref<> count = (*found)->value;
        if (count->kind == Kind::Int && as<LongObject>(count)->word != INT64_MAX) {
            counts->note_overwrite(*found);
            (*found)->value = LongObject::make(as<LongObject>(count)->word + 1);
            return success;
        }
        Ref<> more = binary_operation(Operator::Add, count, LongObject::cached(1));
        return more ? counts->set(item, *item_hash, std::move(more)) : failure;
    });
}

Status count_elements(Object* counts, Object* items) {
    const auto inherits = [&](Str* key) { return counts->type()->lookup(key) == type_for(Dict::spec)->lookup(key); };
    if (is<Dict>(counts) && inherits(name(Name::setitem_)) && inherits(intern("get").get()))
        return tally(as<Dict>(counts), items);
    return for_each(items, [&](Object* item) {
        Ref<> count = call_method(counts, "get", {item, LongObject::cached(0)});
        if (count) count = binary_operation(Operator::Add, count, LongObject::cached(1));
        return count ? set_item(counts, item, count) : failure;
    });
}

constexpr Native functions[] = {function<count_elements>("_count_elements")};

Status populate(Module* module) {
    for (const TypeSpec* type :
         {&deque_spec, &deque_iterator_spec, &DefaultDict::spec, &ordered_spec, &TupleField::spec})
        module->add_type(*type);
    return success;
}

}  // namespace

extern constinit const ModuleSpec collections_module = {"_collections", functions, populate};

}  // namespace longhand::modules
