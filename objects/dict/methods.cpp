// `dict` as Python code sees it.
#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/views.hpp"
#include "objects/list/list.hpp"

namespace longhand::objects {

namespace {

Ref<> dict_iterate(Dict* self) { return iterate_dict(self, DictPart::Keys, false); }

Status merge_dict(Dict* self, Dict* other) {
    if (self == other) return success;
    self->reserve(std::max(self->size, other->size));
    const std::uint32_t expected_size = other->size;
    std::size_t position = 0;
    while (Dict::Entry* entry = other->next_entry(position)) {
        if (!self->set(Ref<>(entry->key).get(), entry->hash, entry->value)) return failure;
        if (other->size != expected_size) return raise(RuntimeError, "dict mutated during update");
    }
    return success;
}

Status merge_pairs(Dict* self, Object* pairs) {
    std::size_t count = 0;
    return for_each(pairs, [&](Object* item) -> Status {
        if (!is_iterable(item))
            return raise(TypeError, "cannot convert dictionary update sequence element #{} to a sequence", count);
        const Ref<Tuple> pair = to_tuple(item);
        if (!pair) return failure;
        if (pair->size != 2)
            return raise(ValueError, "dictionary update sequence element #{} has length {}; 2 is required", count,
                         pair->size);
        ++count;
        return self->set(pair->at(0), pair->at(1));
    });
}

}  // namespace

Status Dict::update(Object* source) {
    if (is<Dict>(source) && source->type()->slots.iterate == slot<dict_iterate>) {
        if (entries != nullptr) return merge_dict(this, static_cast<Dict*>(source));
        copy_from(*static_cast<Dict*>(source));
        return success;
    }
    const Ref<> list_keys = find_attribute(source, "keys");
    if (!list_keys) return exception_pending() ? failure : merge_pairs(this, source);
    const Ref<> keys = call(list_keys, {});
    const Ref<List> listed = keys ? to_list(keys) : nullptr;
    if (!listed) return failure;
    return for_each(listed, [&](Object* key) {
        Ref<> value = get_item(source, key);
        return value ? set(key, std::move(value)) : failure;
    });
}

Failure raise_key_error(Object* key) { return raise_with(KeyError, {key}); }

Ref<> dict_get_item(Dict* self, Object* key) {
    const Maybe<Object*> value = self->find(key);
    if (value.failed() || *value != nullptr) return *value;
    Object* missing = self->kind == Kind::Dict ? nullptr : find_special(self, Name::missing_);
    return missing != nullptr ? call_special(missing, self, {key}) : raise_key_error(key);
}

namespace {

Status dict_set_item(Dict* self, Object* key, Object* value) {
    if (value != nullptr) return self->set(key, value);
    return self->take(key) ? success : exception_pending() ? failure : raise_key_error(key);
}

Maybe<bool> dict_contains(Dict* self, Object* key) {
    const Maybe<Object*> value = self->find(key);
    return value.failed() ? Maybe<bool>(failure) : *value != nullptr;
}

Maybe<std::int64_t> dict_length(Dict* self) { return self->size; }

Status update(Dict* self, Optional<Object*> source, Keywords keywords) {
    if (source && !self->update(*source)) return failure;
    for (std::size_t index = 0; index < keywords.size(); ++index) {
        if (!self->set(keywords.names->at(index), keywords.values[index])) return failure;
    }
    return success;
}

Ref<Str> dict_repr(Dict* self) {
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make("{...}");
    Text text = "{";
    std::size_t position = 0;
    while (Dict::Entry* entry = self->next_entry(position)) {
        context().tick();
        const Ref<> value = entry->value;
        if (!Piece(Repr{entry->key}).append_to(text += text.size() > 1 ? ", " : "") ||
            !Piece(Repr{value}).append_to(text += ": "))
            return failure;
    }
    return Str::make(text += '}');
}

Maybe<bool> same_entries(Dict* self, Dict* other) {
    if (self->size != other->size) return false;
    std::size_t position = 0;
    while (Dict::Entry* entry = self->next_entry(position)) {
        const Ref<> key = entry->key;
        const Ref<> value = entry->value;
        const Maybe<Dict::Entry*> match = other->find_entry(key, entry->hash);
        if (match.failed()) return failure;
        const Maybe<bool> equal = *match != nullptr ? equal_items(value, (*match)->value) : false;
        if (equal.failed() || !*equal) return equal;
    }
    return true;
}

Ref<> dict_compare(Dict* self, Object* other, Compare comparison) {
    if (!is<Dict>(other) || !is_equality(comparison)) return not_implemented();
    const Maybe<bool> equal = same_entries(self, static_cast<Dict*>(other));
    return equal.failed() ? nullptr : boolean(*equal == (comparison == Compare::Equal));
}

Ref<> dict_in_place(Dict* self, Object* other, Operator) { return self->update(other) ? self : nullptr; }

Ref<> dict_binary(Operator operation, Object* left, Object* right) {
    if (!is<Dict>(left) || !is<Dict>(right)) return not_implemented();
    return dict_in_place(static_cast<Dict*>(left)->copy().get(), right, operation);
}

Ref<> get(Dict* self, Object* key, Optional<Object*> fallback) {
    const Maybe<Object*> value = self->find(key);
    return value.failed() || *value != nullptr ? *value : fallback.value_or(none());
}

Ref<> set_default(Dict* self, Object* key, Optional<Object*> fallback) {
    const Maybe<Hash> hash = hash_key(key);
    const Maybe<Dict::Entry*> entry = hash.failed() ? failure : self->find_entry(key, *hash);
    if (entry.failed()) return failure;
    if (*entry != nullptr) return (*entry)->value;
    self->add(key, *hash, fallback.value_or(none()));
    return fallback.value_or(none());
}

Ref<> pop(Dict* self, Object* key, Optional<Object*> fallback) {
    Ref<> value = self->size != 0 ? self->take(key) : nullptr;
    return value || exception_pending() ? value : fallback ? Ref<>(*fallback) : raise_key_error(key);
}

Ref<Tuple> pop_item(Dict* self) {
    if (self->size == 0) return raise(KeyError, "popitem(): dictionary is empty");
    Dict::Entry* entry = self->last_entry();
    Ref<Tuple> pair = Tuple::of({entry->key, entry->value});
    static_cast<void>(self->take_entry(entry));
    return pair;
}

Ref<> from_keys(Type* type, Object* keys, Optional<Object*> value) {
    Ref<> result = call(type, {});
    return result && for_each(keys, [&](Object* key) { return set_item(result, key, value.value_or(none())); })
               ? result
               : nullptr;
}

template <DictPart part>
Ref<> view(Dict* self) {
    return make_dict_view(self, part);
}

void clear(Dict* self) { self->clear(); }
Ref<Dict> copy(Dict* self) { return self->copy(); }
Ref<> dict_reversed(Dict* self) { return iterate_dict(self, DictPart::Keys, true); }
std::size_t dict_bytes(Dict* self) { return cell_size(self) + self->table_bytes(); }

constexpr Native methods[] = {
    method<get>("get").with(Shortcut::DictGet),
    method<set_default>("setdefault"),
    method<pop>("pop"),
    method<pop_item>("popitem"),
    method<view<DictPart::Keys>>("keys"),
    method<view<DictPart::Values>>("values"),
    method<view<DictPart::Items>>("items"),
    method<update>("update"),
    method<clear>("clear"),
    method<copy>("copy"),
    class_method<from_keys>("fromkeys"),
    method<dict_reversed>("__reversed__"),
    method<dict_bytes>("__sizeof__"),
};

}  // namespace

constinit const TypeSpec Dict::spec = {
    .name = "dict",
    .storage = storage_of<Dict>,
    .flags = subclassable | subscriptable_class | matches_mapping | matches_self,
    .slots = {.create = create_blank<Dict>,
              .initialize = initializer<objects::update, "dict">,
              .repr = slot<dict_repr>,
              .hash = unhashable,
              .compare = slot<dict_compare>,
              .binary = dict_binary,
              .in_place = slot<dict_in_place>,
              .binary_operators = operator_set(Operator::Or),
              .in_place_operators = operator_set(Operator::Or),
              .length = slot<dict_length>,
              .get_item = slot<dict_get_item>,
              .set_item = slot<dict_set_item>,
              .contains = slot<dict_contains>,
              .iterate = slot<dict_iterate>},
    .methods = methods,
};

}  // namespace longhand::objects
