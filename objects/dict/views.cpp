#include "objects/dict/views.hpp"

#include "objects/core/native.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"

namespace longhand::objects {

Dict::Entry* DictIterator::advance() {
    if (!dict) return nullptr;
    if (dict->size != expected_size) {
        expected_size = UINT32_MAX;
        return static_cast<void>(raise(RuntimeError, "dictionary changed size during iteration")), nullptr;
    }
    Dict::Entry* entry = nullptr;
    if (backwards) {
        position = std::min<std::size_t>(position, dict->used);
        while (position != 0 && entry == nullptr)
            entry = dict->entries[--position].key ? &dict->entries[position] : nullptr;
    } else {
        entry = dict->next_entry(position);
    }
    if (entry != nullptr && remaining-- != 0) return entry;
    dict = nullptr;
    if (entry != nullptr) static_cast<void>(raise(RuntimeError, "dictionary keys changed during iteration"));
    return nullptr;
}

namespace {

Ref<> next_part(DictIterator* self) {
    Dict::Entry* entry = self->advance();
    if (entry == nullptr) return nullptr;
    if (self->part == DictPart::Items) return Tuple::of({entry->key, entry->value});
    return self->part == DictPart::Keys ? entry->key : entry->value;
}

Pairing next_pair(DictIterator* self, Ref<>& key, Ref<>& value) {
    if (self->part != DictPart::Items) return Pairing::Unsuitable;
    Dict::Entry* entry = self->advance();
    if (entry == nullptr) return Pairing::Ended;
    key = entry->key;
    value = entry->value;
    return Pairing::Given;
}

std::size_t length_hint(DictIterator* self) {
    return self->dict && self->dict->size == self->expected_size ? self->remaining : 0;
}

Ref<Tuple> reduce(DictIterator* self) {
    return reduce_to_items(to_list(make_instance<DictIterator>(self->type(), 0, *self).get()));
}

constexpr Native iterator_methods[] = {method<length_hint>("__length_hint__"), method<reduce>("__reduce__")};

constexpr TypeSpec iterator_spec(const char* name) {
    return {.name = name,
            .storage = storage_of<DictIterator>,
            .slots = {.iterate = iterate_self, .next = slot<next_part>, .next_pair = slot<next_pair>},
            .methods = iterator_methods};
}

constexpr TypeSpec iterator_specs[2][3] = {
    {iterator_spec("dict_keyiterator"), iterator_spec("dict_valueiterator"), iterator_spec("dict_itemiterator")},
    {iterator_spec("dict_reversekeyiterator"), iterator_spec("dict_reversevalueiterator"),
     iterator_spec("dict_reverseitemiterator")},
};

struct DictView : Object {
    DictView(Dict* source, DictPart shown) : dict(source), part(shown) {}
    void visit(Visitor& visitor) { visitor(dict); }

    Ref<Dict> dict;
    DictPart part;
};

Maybe<std::int64_t> view_length(DictView* self) { return self->dict->size; }
Ref<> view_iterate(DictView* self) { return iterate_dict(self->dict, self->part, false); }
Ref<> view_reversed(DictView* self) { return iterate_dict(self->dict, self->part, true); }
Ref<> view_mapping(DictView* self) { return make_mapping_proxy(self->dict); }

Ref<Str> view_repr(DictView* self) {
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make("...");
    const Ref<List> items = to_list(self);
    return items ? format_text("{}({})", type_name(self), Repr{items}) : nullptr;
}

Maybe<bool> view_contains(DictView* self, Object* item) {
    Tuple* pair = self->part == DictPart::Items ? as<Tuple>(item) : nullptr;
    if (self->part == DictPart::Items && (pair == nullptr || pair->size != 2)) return false;
    const Maybe<Object*> value = self->dict->find(pair != nullptr ? pair->at(0) : item);
    if (value.failed()) return failure;
    return *value == nullptr || pair == nullptr ? *value != nullptr : same_or_equal(*value, pair->at(1));
}

bool is_set_view(Object* object) { return object->type()->slots.contains == slot<view_contains>; }

// Whether any item of `source` is in `target`, or with `wanted` false, is missing from it.
Maybe<bool> any_item(Object* source, Object* target, bool wanted) {
    const Ref<> iterator = iterate(source);
    while (const Ref<> item = iterator ? next(iterator) : nullptr) {
        const Maybe<bool> found = contains(target, item);
        if (found.failed() || *found == wanted) return found.failed() ? found : true;
    }
    return exception_pending() ? Maybe<bool>(failure) : false;
}

Ref<> view_compare(DictView* self, Object* other, Compare comparison) {
    if (!is_any_set(other) && !is_set_view(other)) return not_implemented();
    const Maybe<std::int64_t> size = length(other);
    if (size.failed()) return failure;
    const bool negated = comparison == Compare::NotEqual;
    if (!satisfies<std::int64_t>(negated ? Compare::Equal : comparison, self->dict->size, *size))
        return boolean(negated);
    const bool is_larger = comparison == Compare::Greater || comparison == Compare::GreaterEqual;
    const Maybe<bool> stray = is_larger ? any_item(other, self, false) : any_item(self, other, false);
    return stray.failed() ? nullptr : boolean(*stray == negated);
}

Ref<> view_intersection(Object* view, Object* other) {
    if (!is_set_view(view)) std::swap(view, other);
    const std::size_t size = static_cast<DictView*>(view)->dict->size;
    if (other->kind == Kind::Set && size <= static_cast<Set*>(other)->size)
        return call_method(other, "intersection", {view});
    if (is_set_view(other) && static_cast<DictView*>(other)->dict->size > size) std::swap(view, other);
    const Ref<Set> result = make<Set>();
    const Status outcome = for_each(other, [&](Object* item) {
        const Maybe<bool> shared = contains(view, item);
        return shared.failed() ? Status(failure) : *shared ? result->add(item) : success;
    });
    return outcome ? result : nullptr;
}

// Items that both dicts have are left out first, so their values need not be hashable.
Ref<> differing_items(Object* left, Object* right) {
    const Ref<Set> result = make<Set>();
    for (const auto& sides : {std::pair(right, left), std::pair(left, right)}) {
        const Status outcome = for_each(sides.first, [&](Object* item) {
            const Maybe<bool> shared = contains(sides.second, item);
            return shared.failed() ? Status(failure) : *shared ? success : result->add(item);
        });
        if (!outcome) return failure;
    }
    return result;
}

Ref<> view_binary(Operator operation, Object* left, Object* right) {
    if (operation == Operator::And) return view_intersection(left, right);
    auto* view = is_set_view(left) ? static_cast<DictView*>(left) : nullptr;
    if (operation == Operator::Xor && left->type() == right->type() && view->part == DictPart::Items)
        return differing_items(left, right);
    const Ref<Set> result = make<Set>();
    if (!result->update(view != nullptr && view->part == DictPart::Keys && view->dict->kind == Kind::Dict
                            ? view->dict.get()
                            : left))
        return failure;
    const char* method = operation == Operator::Or    ? "update"
                         : operation == Operator::Xor ? "symmetric_difference_update"
                                                      : "difference_update";
    return call_method(result, method, {right}) ? result : nullptr;
}

Maybe<bool> is_disjoint(DictView* self, Object* other) {
    const Maybe<bool> shared = any_item(other, self, true);
    return shared.failed() ? shared : !*shared;
}

constexpr Native view_methods[] = {method<view_reversed>("__reversed__"), method<is_disjoint>("isdisjoint")};
constexpr NativeProperty view_properties[] = {property<view_mapping>("mapping")};

constexpr TypeSpec view_spec(const char* name, bool is_set) {
    TypeSpec spec = {.name = name,
                     .storage = storage_of<DictView>,
                     .slots = {.repr = slot<view_repr>, .length = slot<view_length>, .iterate = slot<view_iterate>},
                     .methods = std::span(view_methods).first(is_set ? 2 : 1),
                     .properties = view_properties};
    if (is_set) {
        spec.slots.hash = unhashable;
        spec.slots.compare = slot<view_compare>;
        spec.slots.contains = slot<view_contains>;
        spec.slots.binary = view_binary;
        spec.slots.binary_operators = set_operators;
    }
    return spec;
}

constexpr TypeSpec view_specs[] = {view_spec("dict_keys", true), view_spec("dict_values", false),
                                   view_spec("dict_items", true)};

constexpr TypeSpec ordered_view_spec(const char* name, DictPart part) {
    return {.name = name, .base = &view_specs[static_cast<int>(part)], .storage = storage_of<DictView>};
}

constexpr TypeSpec ordered_view_specs[] = {ordered_view_spec("odict_keys", DictPart::Keys),
                                           ordered_view_spec("odict_values", DictPart::Values),
                                           ordered_view_spec("odict_items", DictPart::Items)};

}  // namespace

Ref<> make_ordered_view(Dict* dict, DictPart part) {
    return make_instance<DictView>(type_for(ordered_view_specs[static_cast<int>(part)]), 0, dict, part);
}

Ref<> make_dict_view(Dict* dict, DictPart part) {
    return make_instance<DictView>(type_for(view_specs[static_cast<int>(part)]), 0, dict, part);
}

Ref<> iterate_dict(Dict* dict, DictPart part, bool backwards) {
    return make_instance<DictIterator>(type_for(iterator_specs[backwards ? 1 : 0][static_cast<int>(part)]), 0, dict,
                                       part, backwards);
}

}  // namespace longhand::objects
