// The operations that work on any object, with Python's rules and messages. Parameters are borrowed.
#pragma once

#include "objects/exceptions/errors.hpp"
#include "objects/sequences/iterators.hpp"

namespace longhand::objects {

struct LongObject;

// Text.
Ref<Str> repr(Object* object);
Ref<Str> str(Object* object);
Ref<Str> format(Object* object, Str* specification);

// Marks a container while its repr() is being made, to notice that it holds itself.
class ReprGuard {
public:
    explicit ReprGuard(Object* container) : container_(container), nested_(container->flags & being_represented) {
        container->flags |= being_represented;
    }
    ReprGuard(const ReprGuard&) = delete;
    ~ReprGuard() {
        if (!nested_) container_->flags &= ~being_represented;
    }
    bool nested() const { return nested_; }

private:
    Object* container_;
    bool nested_;
};

// Comparison.
Maybe<Hash> hash(Object* object);  // keys.hpp has faster forms of this and of same_or_equal().
Hash hash_address(const void* address);
Maybe<bool> is_true(Object* object);
Ref<> compare(Object* left, Object* right, Compare comparison);
Maybe<bool> compare_truth(Object* left, Object* right, Compare comparison);
// Identity or equality, as containers test their items.
Maybe<bool> same_or_equal(Object* left, Object* right);

// Numbers.
Ref<> binary_operation(Operator operation, Object* left, Object* right);
Ref<> in_place_operation(Operator operation, Object* left, Object* right);
// The rest of either, once a class's method has answered NotImplemented. That is the right operand's if the left is a
// plain number, and otherwise the first of the left's to be asked.
Ref<> resume_operation(Operator operation, Object* left, Object* right, bool in_place);
Ref<> reflected_compare(Object* left, Object* right, Compare comparison);
Ref<> unary_operation(Unary operation, Object* operand);
bool has_index(Object* object);
// operator.index(), but an int subclass is returned as it is.
Ref<LongObject> to_index(Object* object);
// to_index() as a machine word; `overflow` is raised if it does not fit.
Maybe<std::int64_t> to_word(Object* object, ErrorKind overflow = OverflowError);
// The same, giving the nearest word if it does not fit.
Maybe<std::int64_t> to_clamped_word(Object* object);
// A float, or the result of __float__ or __index__.
Maybe<double> to_double(Object* object);

// Containers.
Maybe<std::int64_t> length(Object* object);
Ref<> get_item(Object* container, Object* key);
Status set_item(Object* container, Object* key, Object* value);  // A null value deletes.
Maybe<bool> contains(Object* container, Object* item);

// Iteration.
bool is_iterable(Object* object);
Ref<> iterate(Object* iterable);
// The next item of what iterate() gave. Null at the end and on failure; exception_pending() tells which.
Ref<> next(Object* iterator);
Ref<> next_by_slot(Object* iterator);
// The same, for an inner loop. Lists and tuples are the commonest sources, and can neither fail nor recurse.
[[gnu::always_inline]] inline Ref<> next_inline(Object* iterator) {
    context().tick_openly();
    if (iterator->kind == Kind::ListIterator) return static_cast<ListIterator*>(iterator)->advance();
    if (iterator->kind == Kind::TupleIterator) return static_cast<TupleIterator*>(iterator)->advance();
    return next_by_slot(iterator);
}
Ref<List> to_list(Object* iterable);  // Always a new list.
Ref<Tuple> to_tuple(Object* iterable);

// Calls `Status body(Object* item)` on each item.
template <class Body>
Status for_each(Object* iterable, Body body) {
    Ref<> iterator = iterate(iterable);
    if (!iterator) return failure;
    while (Ref<> item = next_inline(iterator)) {
        if (!body(item.get())) return failure;
    }
    return Status(!exception_pending());
}

// Attributes. A Str* name must be interned.
Ref<> get_attribute(Object* object, Str* name);
Ref<> get_attribute(Object* object, std::string_view name);
// Null with no exception if there is no such attribute.
Ref<> find_attribute(Object* object, Str* name);
Ref<> find_attribute(Object* object, std::string_view name);
Status set_attribute(Object* object, Str* name, Object* value);  // A null value deletes.
Status set_attribute(Object* object, std::string_view name, Object* value);
Ref<> generic_get_attribute(Object* object, Str* name);
Status generic_set_attribute(Object* object, Str* name, Object* value);

// Calls.
inline bool is_callable(Object* object) { return object->type()->slots.call != nullptr; }
Ref<> call(Object* callable, const Arguments& arguments);
Ref<> call(Object* callable, std::initializer_list<Object*> arguments);
Ref<> call_with_self(Object* callable, Object* self, const Arguments& arguments);
// callable(*positional, **keywords), where `keywords` may be null.
Ref<> call_unpacked(Object* callable, Objects positional, Dict* keywords);
Ref<> call_method(Object* object, std::string_view name, std::initializer_list<Object*> arguments = {});
// A special method is looked up on the type alone. Borrowed, or null with no exception.
Object* find_special(Object* object, Name name);
// Calls what find_special() or Type::lookup() found, as a method of `self`.
Ref<> call_special(Object* method, Object* self, const Arguments& arguments);
Ref<> call_special(Object* method, Object* self, std::initializer_list<Object*> arguments = {});

// Classes.
Maybe<bool> is_instance(Object* object, Object* classes);
Maybe<bool> is_subclass(Object* type, Object* classes);
Maybe<bool> is_instance_of_class(Object* object, Type* type);  // Without asking the metaclass.

Ref<> import_module(std::string_view name);
// from module import name
Ref<> import_name(std::string_view module, std::string_view name);

}  // namespace longhand::objects
