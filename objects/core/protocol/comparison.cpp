// Text, truth, hashing and comparison of any object.
#include <bit>

#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

Ref<Str> repr(Object* object) {
    return check_stack(" while getting the repr of an object") ? object->type()->slots.repr(object) : nullptr;
}

Ref<Str> str(Object* object) {
    if (object->kind == Kind::Str) return static_cast<Str*>(object);
    return check_stack(" while getting the str of an object") ? object->type()->slots.str(object) : nullptr;
}

Ref<Str> format(Object* object, Str* specification) {
    if (specification->size == 0 && kinds::built_in.has(object->kind)) return str(object);
    Ref<> result = call_special(find_special(object, Name::format_), object, {specification});
    if (result && !is<Str>(result)) return raise(TypeError, "__format__ must return a str, not {}", type_name(result));
    return static_ref_cast<Str>(std::move(result));
}

Maybe<Hash> hash(Object* object) { return object->type()->slots.hash(object); }

// The low bits of an address say little, so they go to the top.
Hash hash_address(const void* address) {
    return static_cast<Hash>(std::rotr(reinterpret_cast<std::uint64_t>(address), 3));
}

Maybe<bool> is_true(Object* object) {
    if (kinds::ints_and_bools.has(object->kind)) return static_cast<LongObject*>(object)->word != 0;
    const Slots& slots = object->type()->slots;
    if (slots.truth != nullptr) return slots.truth(object);
    if (slots.length == nullptr) return true;
    const Maybe<std::int64_t> size = slots.length(object);
    return size.failed() ? Maybe<bool>(failure) : *size != 0;
}

namespace {

Ref<> ask(Object* self, Object* other, Compare comparison) {
    return self->type()->slots.compare(self, other, comparison);
}

Ref<> compare_by_identity(Object* left, Object* right, Compare comparison) {
    if (is_equality(comparison)) return boolean((left == right) == (comparison == Compare::Equal));
    return raise(TypeError, "'{}' not supported between instances of '{}' and '{}'", spelling(comparison),
                 display_name(left->type()), display_name(right->type()));
}

}  // namespace

Ref<> reflected_compare(Object* left, Object* right, Compare comparison) {
    Ref<> result = ask(right, left, mirrored(comparison));
    return result != not_implemented() ? std::move(result) : compare_by_identity(left, right, comparison);
}

Ref<> compare(Object* left, Object* right, Compare comparison) {
    context().tick();  // Containers that share their parts can take exponential time, in little memory.
    if (!check_stack(" in comparison")) return failure;
    // A subclass may refine its base, so it is asked first.
    const bool right_first = left->type() != right->type() && is_subtype(right->type(), left->type());
    if (right_first) {
        Ref<> result = ask(right, left, mirrored(comparison));
        if (result != not_implemented()) return result;
    }
    Ref<> result = ask(left, right, comparison);
    if (result != not_implemented()) return result;
    return right_first ? compare_by_identity(left, right, comparison) : reflected_compare(left, right, comparison);
}

Maybe<bool> compare_truth(Object* left, Object* right, Compare comparison) {
    if (left->kind == Kind::Int && right->kind == Kind::Int) {
        return satisfies(comparison, static_cast<LongObject*>(left)->word, static_cast<LongObject*>(right)->word);
    }
    if (double first = 0, second = 0;
        read_real(left, first) && read_real(right, second) && !__builtin_isunordered(first, second))
        return satisfies(comparison, first, second);
    if (left->kind == Kind::Str && right->kind == Kind::Str) {
        return satisfies(comparison, static_cast<Str*>(left)->view().compare(static_cast<Str*>(right)->view()), 0);
    }
    // The operands are often a container's items, which the comparison may remove.
    const Ref<> held[] = {left, right};
    const Ref<> result = compare(left, right, comparison);
    return result ? is_true(result) : failure;
}

Maybe<bool> same_or_equal(Object* left, Object* right) {
    return left == right ? true : compare_truth(left, right, Compare::Equal);
}

}  // namespace longhand::objects
