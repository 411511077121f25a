#include "objects/type/reduction.hpp"

#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

namespace {

bool overrides(Object* self, std::string_view method) {
    const Ref<Str> key = intern(method);
    return self->type()->lookup(key) != type_for(Object::spec)->lookup(key);
}

// What __new__ is to be called with. Both stay null if the class does not say.
Status find_new_arguments(Object* self, Ref<>& positional, Ref<>& keywords) {
    if (Object* method = self->type()->lookup(intern("__getnewargs_ex__").get())) {
        const Ref<> both = call_special(method, self);
        if (!both) return failure;
        const Tuple* pair = as<Tuple>(both);
        if (pair == nullptr)
            return raise(TypeError, "__getnewargs_ex__ should return a tuple, not '{}'", type_name(both));
        if (pair->size != 2)
            return raise(ValueError, "__getnewargs_ex__ should return a tuple of len 2, not {}", pair->size);
        positional = pair->at(0);
        keywords = pair->at(1);
        if (is<Tuple>(positional) && is<Dict>(keywords)) return success;
        return raise(TypeError, "__getnewargs_ex__ must return a tuple and a dict");
    }
    Object* method = self->type()->lookup(intern("__getnewargs__").get());
    if (method == nullptr) return success;
    if (!(positional = call_special(method, self))) return failure;
    if (is<Tuple>(positional)) return success;
    return raise(TypeError, "__getnewargs__ should return a tuple, not '{}'", type_name(positional));
}

// The form of protocol 2 and later, which rebuilds the object with __new__.
Ref<> reduce_to_new(Object* self) {
    Ref<> positional, keywords;
    if (!find_new_arguments(self, positional, keywords)) return failure;
    // A built-in base may have contents that the attributes do not show.
    const bool is_known = positional || self->layout == Kind::Instance || is<List>(self) || is<Dict>(self);
    if (self->type()->slots.create == nullptr || (!is_known && !overrides(self, "__getstate__")))
        return raise(TypeError, "cannot pickle '{}' object", display_name(self->type()));
    const bool has_keywords = keywords && as<Dict>(keywords)->size != 0;
    const Ref<> rebuild = import_name("copyreg", has_keywords ? "__newobj_ex__" : "__newobj__");
    const Ref<> state = rebuild ? call_method(self, "__getstate__") : nullptr;
    if (!state) return failure;
    const Ref<List> arguments = List::make();
    arguments->append(self->type());
    if (positional)
        arguments->append_all(has_keywords ? Tuple::of({positional, keywords})->items()
                                           : as<Tuple>(positional)->items());
    const Ref<> items = is<List>(self) ? iterate(self) : Ref(none());
    Ref<> pairs = !items ? nullptr : is<Dict>(self) ? call_method(self, "items") : Ref(none());
    if (pairs && is<Dict>(self)) pairs = iterate(pairs);
    return tuple_of(rebuild, Tuple::make(arguments->items()), state, items, pairs);
}

// Only the full library knows the form of the first two protocols.
Ref<> reduce_by_default(Object* self, std::int64_t protocol) {
    if (protocol >= 2) return reduce_to_new(self);
    const Ref<> module = import_module("copyreg");
    const Ref<> reducer = module ? find_attribute(module, "_reduce_ex") : nullptr;
    if (reducer) return call(reducer, {self, to_object(protocol).get()});
    return exception_pending() ? nullptr : reduce_to_new(self);
}

}  // namespace

Ref<> reduce_object(Object* self) { return reduce_by_default(self, 0); }

Ref<> reduce_for_protocol(Object* self, std::int64_t protocol) {
    return overrides(self, "__reduce__") ? call_method(self, "__reduce__") : reduce_by_default(self, protocol);
}

Ref<> object_state(Object* self) {
    Ref<> state = none();
    if (self->type()->has(has_dictionary) && own_dictionary(self)->size != 0) state = own_dictionary(self);
    if (self->type()->slot_count == 0) return state;
    const Ref<Dict> slots = Dict::make();
    for (Type* type = self->type(); type->slot_count != 0; type = type->base) {
        std::size_t position = 0;
        while (Dict::Entry* entry = type->dictionary()->next_entry(position)) {
            auto* member = as<Member>(entry->value);
            if (member == nullptr || member->owner != type) continue;
            if (const Ref<> value = attribute_value(self, member->index)) slots->set_name(member->key, value);
        }
    }
    return slots->size != 0 ? tuple_of(state, slots) : state;
}

}  // namespace longhand::objects
