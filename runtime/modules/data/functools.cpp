// `_functools`: reduce, partial, cmp_to_key and the wrapper behind lru_cache.
#include "objects/callables/function.hpp"
#include "objects/core/keys.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<> reduce(Object* combine, Object* iterable, Optional<Object*> initial) {
    if (!is_iterable(iterable)) return raise(TypeError, "reduce() arg 2 must support iteration");
    Ref<> total = initial.value_or(nullptr);
    const Status outcome = for_each(iterable, [&](Object* item) {
        total = total ? call(combine, {total, item}) : Ref<>(item);
        return total ? success : failure;
    });
    if (!outcome) return failure;
    return total ? total : raise(TypeError, "reduce() of empty iterable with no initial value");
}

// ---- partial ----

struct Partial : Object {
    static const TypeSpec spec;

    void visit(Visitor& visitor) { visit_all(visitor, target, positional, keywords); }

    Ref<> target;
    Ref<Tuple> positional;
    Ref<Dict> keywords;
};

// The stored arguments followed by the given ones. `keywords` stays null if there are none.
Status merge(Partial* self, Objects rest, Keywords named, Vector<Object*>& positional, Ref<Dict>& keywords) {
    positional.reserve(self->positional->size + rest.size());
    positional.assign(self->positional->items().begin(), self->positional->items().end());
    positional.insert(positional.end(), rest.begin(), rest.end());
    if (self->keywords->size == 0 && named.size() == 0) return success;
    keywords = self->keywords->copy();
    return keywords->update(named.to_dict().get());
}

Ref<> new_partial(Type* type, Object* target, Objects rest, Keywords named) {
    if (!is_callable(target)) return raise(TypeError, "the first argument must be callable");
    Ref<Partial> self = make_instance<Partial>(type, 0);
    Partial* inner =
        is_exactly<Partial>(target) && own_dictionary(target)->size == 0 ? static_cast<Partial*>(target) : nullptr;
    self->target = inner != nullptr ? inner->target.get() : target;
    self->positional = inner != nullptr ? inner->positional : context().empty_tuple;
    self->keywords = inner != nullptr ? inner->keywords->copy() : Dict::make();
    Vector<Object*> positional;
    Ref<Dict> keywords;
    if (!merge(self, rest, named, positional, keywords)) return failure;
    self->positional = Tuple::make(positional);
    if (keywords) self->keywords = keywords;
    return self;
}

Ref<> call_partial(Partial* self, const Arguments& arguments) {
    // The call may give this very partial another state.
    const Ref<> target = self->target, stored = self->positional;
    constexpr std::size_t few = 8;
    if (const std::size_t given = arguments.count + keywords_of(arguments).size();
        self->keywords->size == 0 && self->positional->size + given <= few) {
        Object* values[few];
        Object** end = values;
        for (Object* value : self->positional->items()) *end++ = value;
        for (Object* value : Objects(arguments.values, given)) *end++ = value;
        const Arguments all = {values, self->positional->size + arguments.count, arguments.keyword_names};
        return check_stack() ? call(target, all) : nullptr;
    }
    Vector<Object*> positional;
    Ref<Dict> keywords;
    if (!check_stack() || !merge(self, arguments.positional(), keywords_of(arguments), positional, keywords)) {
        return failure;
    }
    return call_unpacked(target, positional, keywords);
}

Ref<Str> partial_repr(Partial* self) {
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make("...");
    Ref<Str> text = format_text("{}({}", full_name_of(self->type()), Repr{Ref(self->target).get()});
    const Ref<Tuple> positional = self->positional;
    for (Object* item : positional->items()) {
        if (text) text = format_text("{}, {}", text, Repr{item});
    }
    std::size_t position = 0;
    while (Dict::Entry* entry = text ? self->keywords->next_entry(position) : nullptr) {
        const Dict::Entry held = *entry;
        const Ref<Str> key = str(held.key);
        text = key ? format_text("{}, {}={}", text, key, Repr{held.value}) : nullptr;
    }
    return text ? format_text("{})", text) : nullptr;
}

Ref<> reduce_partial(Partial* self) {
    Dict* attributes = own_dictionary(self);
    return tuple_of(
        self->type(), tuple_of(self->target),
        tuple_of(self->target, self->positional, self->keywords, attributes->size != 0 ? attributes : none()));
}

Status restore_partial(Partial* self, Object* given) {
    const Tuple* state = as<Tuple>(given);
    const auto is_dict_or_none = [](Object* value) { return is<Dict>(value) || is_none(value); };
    if (state == nullptr || state->size != 4 || !is_callable(state->at(0)) || !is<Tuple>(state->at(1)) ||
        !is_dict_or_none(state->at(2)) || !is_dict_or_none(state->at(3)))
        return raise(TypeError, "invalid partial state");
    Object* positional = state->at(1);
    Object* keywords = state->at(2);
    self->target = state->at(0);
    self->positional =
        is_exactly<Tuple>(positional) ? Ref(as<Tuple>(positional)) : Tuple::make(as<Tuple>(positional)->items());
    self->keywords = is_none(keywords)            ? Dict::make()
                     : is_exactly<Dict>(keywords) ? Ref(as<Dict>(keywords))
                                                  : as<Dict>(keywords)->copy();
    replace_own_dictionary(self, is_none(state->at(3)) ? Dict::make().get() : as<Dict>(state->at(3)));
    return success;
}

constexpr Native partial_methods[] = {method<reduce_partial>("__reduce__"), method<restore_partial>("__setstate__")};
constexpr NativeProperty partial_properties[] = {property<&Partial::target>("func"),
                                                 property<&Partial::positional>("args"),
                                                 property<&Partial::keywords>("keywords")};

constinit const TypeSpec Partial::spec = {
    .name = "functools.partial",
    .storage = storage_of<Partial>,
    .flags = subclassable | has_dictionary | weakly_referable | subscriptable_class,
    .slots = {.create = constructor<new_partial, "partial">, .repr = slot<partial_repr>, .call = slot<call_partial>},
    .methods = partial_methods,
    .properties = partial_properties,
};

// ---- cmp_to_key ----

struct Key : Object {
    static const TypeSpec spec;

    Key(Ref<> comparing, Ref<> wrapped) : comparison(std::move(comparing)), value(std::move(wrapped)) {}
    void visit(Visitor& visitor) { visit_all(visitor, comparison, value); }

    Ref<> comparison, value;
};

Ref<> cmp_to_key(Object* comparison) { return make<Key>(comparison, nullptr); }
Ref<> wrap(Key* self, Object* value) { return make<Key>(self->comparison, value); }

Ref<> compare_keys(Key* self, Object* operand, Compare comparison) {
    Key* other = as<Key>(operand);
    if (other == nullptr) return raise(TypeError, "other argument must be K instance");
    if (!self->value || !other->value) return raise(AttributeError, "object");
    const Ref<> order = call(self->comparison, {self->value, other->value});
    return order ? compare(order, LongObject::cached(0), comparison) : nullptr;
}

constexpr NativeProperty key_properties[] = {property<&Key::value>("obj")};

constinit const TypeSpec Key::spec = {
    .name = "functools.KeyWrapper",
    .storage = storage_of<Key>,
    .slots = {.hash = unhashable, .compare = slot<compare_keys>, .call = caller<wrap, "K", "obj">},
    .properties = key_properties,
};

// ---- lru_cache ----

// A dict keeps its keys in order, so the least recently used result is the first one.
struct Cache : Object {
    void visit(Visitor& visitor) { visit_all(visitor, target, results, separator, describe); }

    Ref<> target;
    Ref<> describe;  // Makes what cache_info() returns.
    Ref<Dict> results;
    Ref<> separator;        // Stands in a key between the positional arguments and the keywords.
    std::int64_t most = 0;  // Negative for no limit.
    std::int64_t hits = 0, misses = 0;
    bool typed = false;
};

Ref<> new_cache(Type* type, Object* target, NoneOr<std::int64_t> most, Optional<bool> typed,
                Optional<Object*> describe) {
    if (!is_callable(target)) return raise(TypeError, "the first argument must be callable");
    Ref<Cache> self = make_instance<Cache>(type, 0);
    self->target = target;
    self->results = Dict::make();
    self->describe = describe.value_or(none());
    self->most = most ? std::max<std::int64_t>(*most, 0) : -1;
    self->typed = typed == true;
    return (self->separator = call(type_for(Object::spec), Arguments{})) ? self : nullptr;
}

Ref<> key_of(Cache* self, const Arguments& arguments) {
    if (arguments.keyword_names == nullptr && !self->typed) {
        const bool lone =
            arguments.count == 1 && (is_exactly<LongObject>(arguments[0]) || is_exactly<Str>(arguments[0]));
        return lone ? Ref<>(arguments[0]) : Tuple::make(arguments.positional());
    }
    const Objects values(arguments.values, arguments.count + keywords_of(arguments).size());
    const Ref<List> parts = List::make(values);
    parts->append(self->separator);
    if (arguments.keyword_names != nullptr) parts->append_all(arguments.keyword_names->items());
    for (Object* value : self->typed ? values : Objects()) parts->append(value->type());
    return Tuple::make(parts->items());
}

Ref<> call_cache(Cache* self, const Arguments& arguments) {
    if (!check_stack()) return failure;
    if (self->most == 0) return ++self->misses, call(self->target, arguments);
    const Ref<> key = key_of(self, arguments);
    const Maybe<Hash> key_hash = hash_key(key);
    const Maybe<Dict::Entry*> found = key_hash.failed() ? failure : self->results->find_entry(key, *key_hash);
    if (found.failed()) return failure;
    if (*found != nullptr) {
        ++self->hits;
        if (self->most < 0) return (*found)->value;
        const Dict::Entry entry = **found;
        self->results->add(entry.key, entry.hash, self->results->take_entry(*found));
        return entry.value;
    }
    ++self->misses;
    Ref<> result = call(self->target, arguments);
    if (!result || !self->results->set(key, *key_hash, result)) return failure;
    while (self->most > 0 && self->results->size > self->most) {
        std::size_t position = self->results->first_live;
        static_cast<void>(self->results->take_entry(self->results->next_entry(position)));
    }
    return result;
}

Ref<> bind_cache(Cache* self, Object* instance, Type*) {
    return instance == nullptr ? Ref<>(self) : make<Method>(self, instance);
}

Ref<> cache_info(Cache* self) {
    const Ref<Tuple> figures =
        tuple_of(self->hits, self->misses, self->most < 0 ? Ref<>(none()) : to_object(self->most), self->results->size);
    return call_unpacked(self->describe, figures->items(), nullptr);
}

void cache_clear(Cache* self) {
    self->hits = self->misses = 0;
    self->results->clear();
}

Ref<> reduce_cache(Cache* self) { return get_attribute(self, name(Name::qualname_)); }
Ref<> same_cache(Cache* self, Objects) { return self; }

constexpr Native cache_methods[] = {method<cache_info>("cache_info"), method<cache_clear>("cache_clear"),
                                    method<same_cache>("__copy__"), method<same_cache>("__deepcopy__"),
                                    method<reduce_cache>("__reduce__")};

constexpr TypeSpec cache_spec = {
    .name = "functools._lru_cache_wrapper",
    .storage = storage_of<Cache>,
    .flags = has_dictionary | weakly_referable,
    .slots = {.create = constructor<new_cache, "lru_cache", "user_function maxsize typed cache_info_type">,
              .call = slot<call_cache>,
              .descriptor_get = slot<bind_cache>},
    .methods = cache_methods,
};

constexpr Native functions[] = {function<reduce>("reduce"), function<cmp_to_key>("cmp_to_key", "mycmp")};

Status populate(Module* module) {
    module->add_type(Partial::spec);
    module->add_type(cache_spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec functools_module = {"_functools", functions, populate};

}  // namespace longhand::modules
