// `_array`: the item access of array.array. The items live in a bytearray, on which array.py does the rest.
#include <bit>

#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/item_format.hpp"
#include "objects/module/module.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

struct Array : PackedItems {
    Array(char letter, std::size_t size) : item_size(size) { code = letter; }

    bool holds_characters() const { return code == 'u' || code == 'w'; }
    std::size_t size() const { return bytes->view().size() >> std::countr_zero(item_size); }

    std::size_t item_size;
};

Ref<> new_array(Type* type, std::string_view code) {
    if (count_code_points(code) != 1)
        return raise(TypeError, "array() argument 1 must be a unicode character, not str");
    if (std::string_view("bBuwhHiIlLqQfd").find(code[0]) == code.npos) {
        return raise(ValueError, "bad typecode (must be b, B, u, h, H, i, I, l, L, q, Q, f or d)");
    }
    return make_instance<Array>(type, 0, code[0],
                                code == "u" || code == "w" ? sizeof(char32_t) : size_of_item(code[0]));
}

Ref<> item_at(Array* self, std::size_t index) {
    const char* item = self->bytes->data() + index * self->item_size;
    if (self->code == 'd') {
        double value = 0;
        return std::memcpy(&value, item, sizeof value), Float::make(value);
    }
    if (!self->holds_characters()) return read_item(self->code, item);
    char32_t code = 0;
    std::memcpy(&code, item, sizeof code);
    if (code > unicode::max_code_point) return raise(ValueError, "array item is not a Unicode character");
    return Str::from_character(code);
}

Status encode_item(Array* self, Object* value, char* item) {
    if (self->code == 'd' && value->kind == Kind::Float) {
        return std::memcpy(item, &static_cast<Float*>(value)->value, sizeof(double)), success;
    }
    if (self->holds_characters()) {
        if (!is<Str>(value) || as<Str>(value)->length != 1)
            return raise(TypeError, "array item must be unicode character");
        std::size_t position = 0;
        const char32_t code = unicode::next_code_point(as<Str>(value)->view(), position);
        return std::memcpy(item, &code, sizeof code), success;
    }
    Ref<> number = value;
    if (self->code != 'f' && self->code != 'd') {
        if (value->kind != Kind::Int) number = to_index(value);
    } else if (value->kind != Kind::Float) {
        number = to_object(to_double(value));
    }
    if (!number) return failure;
    if (write_item(self->code, number, item)) return success;
    catch_exception(ValueError);
    return raise(OverflowError, "{} is out of range for an array of type '{}'", Repr{number},
                 std::string_view(&self->code, 1));
}

[[gnu::always_inline]] inline Maybe<std::int64_t> position_of(Array* self, Object* key, const char* action) {
    if (key->kind != Kind::Int && !has_index(key)) return raise(TypeError, "array indices must be integers");
    Maybe<std::int64_t> index = key->kind == Kind::Int ? as<LongObject>(key)->word : to_word(key, IndexError);
    if (index.failed() || resolve_index(*index, self->size())) return index;
    return raise(IndexError, "array {}index out of range", action);
}

// The result is a plain array, which is the first class that derives from this type.
Ref<> slice_of(Array* self, Slice* key) {
    Maybe<SliceBounds> found = key->bounds();
    if (found.failed()) return failure;
    SliceBounds& bounds = *found;
    bounds.fit(self->size());
    Type* type = self->type();
    while (type->base->has(defined_in_python)) type = type->base;
    const std::size_t size = self->item_size;
    Ref<Array> part = make_instance<Array>(type, 0, self->code, size);
    part->bytes = ByteArray::allocate(bounds.count * size);
    const std::int64_t run = bounds.step == 1 ? bounds.count : 1;
    for (std::int64_t index = 0; index < bounds.count; index += run)
        std::memcpy(part->bytes->data() + index * size, self->bytes->data() + bounds[index] * size, run * size);
    return part;
}

Ref<> array_get_item(Array* self, Object* key) {
    if (is<Slice>(key)) return slice_of(self, as<Slice>(key));
    const Maybe<std::int64_t> index = position_of(self, key, "");
    return index.failed() ? nullptr : item_at(self, *index);
}

Status array_set_item(Array* self, Object* key, Object* value) {
    if (is<Slice>(key)) {
        return Status(static_cast<bool>(value != nullptr ? call_method(self, "_set_slice", {key, value})
                                                         : call_method(self, "_delete_slice", {key})));
    }
    char item[largest_item_size] = {};
    if (value != nullptr && !encode_item(self, value, item)) return failure;
    const Maybe<std::int64_t> index = position_of(self, key, "assignment ");
    if (index.failed()) return failure;
    if (value == nullptr) return self->bytes->replace(*index * self->item_size, self->item_size, {});
    std::memcpy(self->bytes->data() + *index * self->item_size, item, self->item_size);
    return success;
}

Status append(Array* self, Object* value) {
    char item[largest_item_size];
    if (!encode_item(self, value, item)) return failure;
    return self->bytes->replace(self->bytes->view().size(), 0, {item, self->item_size});
}

Status append_all(Array* self, Object* values) {
    return for_each(values, [&](Object* value) { return append(self, value); });
}

struct ArrayIterator : Object {
    static const TypeSpec spec;

    explicit ArrayIterator(Array* source) : array(source) {}
    void visit(Visitor& visitor) { visitor(array); }

    Ref<> advance() {
        if (array && position < array->size()) return item_at(array, position++);
        return array = nullptr;
    }

    static Ref<Tuple> reduce(ArrayIterator* self) { return reduce_to_place(self->array, self->position); }
    static void set_place(ArrayIterator* self, std::int64_t index) {
        if (self->array) self->position = std::clamp<std::int64_t>(index, 0, self->array->size());
    }

    Ref<Array> array;
    std::size_t position = 0;
};

constexpr Native iterator_methods[] = {method<ArrayIterator::reduce>("__reduce__"),
                                       method<ArrayIterator::set_place>("__setstate__")};
constinit const TypeSpec ArrayIterator::spec =
    iterator_spec<ArrayIterator>("array.arrayiterator", nullptr, iterator_methods);

Ref<> iterate_array(Array* self) { return make<ArrayIterator>(self); }
Maybe<std::int64_t> array_length(Array* self) { return self->size(); }
std::string_view type_code(Array* self) { return {&self->code, 1}; }

constexpr Native methods[] = {method<append>("append"), method<append_all>("_append_all")};
constexpr NativeProperty properties[] = {property<&Array::bytes>("_bytes"), property<type_code>("typecode"),
                                         property<&Array::item_size>("itemsize")};

constexpr TypeSpec items_spec = {
    .name = "_array.Items",
    .base = &PackedItems::spec,
    .storage = storage_of<Array>,
    .flags = subclassable | weakly_referable | subscriptable_class | matches_sequence,
    .slots = {.create = constructor<new_array, "array">,
              .length = slot<array_length>,
              .get_item = slot<array_get_item>,
              .set_item = slot<array_set_item>,
              .iterate = slot<iterate_array>},
    .methods = methods,
    .properties = properties,
};

Status populate(Module* module) {
    module->add_type(items_spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec array_module = {"_array", {}, populate};

}  // namespace longhand::modules
