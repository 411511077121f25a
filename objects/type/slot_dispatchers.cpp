// Slots for classes, which call their special methods.
#include "objects/callables/function.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/special_methods.hpp"

namespace longhand::objects {

namespace {

Ref<> dispatch(Object* self, Name which, const Arguments& arguments) {
    Object* method = find_special(self, which);
    if (method != nullptr && method->kind == Kind::Function)
        return context().executor->call(static_cast<Function*>(method), self, arguments);
    if (method == nullptr) return raise_with(AttributeError, {name(which)});
    return call_special(method, self, arguments);
}

Ref<> dispatch(Object* self, Name which, std::initializer_list<Object*> arguments = {}) {
    return dispatch(self, which, Arguments{arguments.begin(), arguments.size()});
}

// A class opts out of an operation by setting its method to None.
bool opted_out(Object* self, Name which) { return find_special(self, which) == none(); }

Ref<> create(Type* type, const Arguments& arguments) {
    const Ref<> method = get_attribute(type, name(Name::new_));
    return method ? call_with_self(method, type, arguments) : nullptr;
}

Status initialize(Object* self, const Arguments& arguments) {
    const Ref<> result = dispatch(self, Name::init_, arguments);
    if (!result) return failure;
    return is_none(result) ? success : raise(TypeError, "__init__() should return None, not '{}'", type_name(result));
}

void finalize_by_method(Object* self) {
    const Ref<> method = find_special(self, Name::del_);
    if (method && !call_special(method, self)) report_unraisable(method);
}

template <Name which>
Ref<Str> text(Object* self) {
    Ref<> result = dispatch(self, which);
    if (result && !is<Str>(result))
        return raise(TypeError, "{} returned non-string (type {})", spelling(which), type_name(result));
    return static_ref_cast<Str>(std::move(result));
}

Maybe<Hash> hash_by_method(Object* self) {
    if (opted_out(self, Name::hash_)) return unhashable(self);
    const Ref<> result = dispatch(self, Name::hash_);
    if (!result) return failure;
    auto* number = as<LongObject>(result);
    if (number == nullptr) return raise(TypeError, "__hash__ method should return an integer");
    return !number->fits_word() ? long_hash(number) : number->word == -1 ? -2 : number->word;
}

Ref<> compare_by_method(Object* self, Object* other, Compare comparison) {
    return dispatch(self, method_name(comparison), {other});
}

Ref<> unary(Object* self, Unary operation) { return dispatch(self, method_name(operation)); }

Maybe<bool> truth(Object* self) {
    if (opted_out(self, Name::bool_))
        return raise(TypeError, "'{}' cannot be interpreted as a boolean", type_name(self));
    const Ref<> result = dispatch(self, Name::bool_);
    if (!result) return failure;
    if (result->kind != Kind::Bool)
        return raise(TypeError, "__bool__ should return bool, returned {}", type_name(result));
    return result == boolean(true);
}

Maybe<std::int64_t> length_by_method(Object* self) {
    const Ref<> result = dispatch(self, Name::len_);
    const Ref<LongObject> number = result ? to_index(result) : nullptr;
    if (!number) return failure;
    if (number->is_negative()) return raise(ValueError, "__len__() should return >= 0");
    return to_word(number);
}

Ref<> get_item_by_method(Object* self, Object* key) { return dispatch(self, Name::getitem_, {key}); }

template <Name setter, Name deleter, class Key>
Status set_or_delete(Object* self, Key* key, Object* value) {
    return Status(
        static_cast<bool>(value != nullptr ? dispatch(self, setter, {key, value}) : dispatch(self, deleter, {key})));
}

Maybe<bool> contains_by_method(Object* self, Object* item) {
    if (opted_out(self, Name::contains_)) return raise(TypeError, "'{}' object is not a container", type_name(self));
    const Ref<> result = dispatch(self, Name::contains_, {item});
    if (!result) return failure;
    return is_true(result);
}

Ref<> iterate_by_method(Object* self) {
    if (opted_out(self, Name::iter_)) return raise(TypeError, "'{}' object is not iterable", type_name(self));
    return dispatch(self, Name::iter_);
}

Ref<> next_by_method(Object* self) {
    // StopIteration stays pending here, since `yield from` wants its value; next() drops it.
    return dispatch(self, Name::next_);
}

Ref<> call_by_method(Object* self, const Arguments& arguments) { return dispatch(self, Name::call_, arguments); }

Ref<> descriptor_get(Object* self, Object* instance, Type* owner) {
    return dispatch(self, Name::get_, {instance != nullptr ? instance : none(), owner});
}

// The slots of the built-in type whose special method `found` is, if it is one that `type` inherits under this name.
const Slots* native_slots(Type* type, Object* found, Name which) {
    const Native* row = nullptr;
    Type* owner = nullptr;
    if (auto* method = as<NativeMethod>(found)) {
        row = method->native;
        owner = method->owner;
    } else if (auto* function = as<NativeFunction>(found); function != nullptr && which == Name::new_) {
        row = function->native;
        owner = function->owner;
    }
    if (row == nullptr || !wraps_slot(row) || row->name != spelling(which) || !is_subtype(type, owner)) return nullptr;
    return &owner->native->slots;
}

// A slot keeps a built-in function as long as all its methods still come from that.
template <class Function>
void choose(Type* type, Function Slots::*field, std::initializer_list<Name> names,
            std::type_identity_t<Function> dispatcher) {
    Function chosen = nullptr;
    for (const Name which : names) {
        Object* found = type->lookup(name(which));
        if (found == nullptr) continue;
        const Slots* native = native_slots(type, found, which);
        const Function candidate = native != nullptr ? native->*field : dispatcher;
        chosen = chosen == nullptr || chosen == candidate ? candidate : dispatcher;
    }
    type->slots.*field = chosen;
}

void choose_operators(Type* type) {
    Type* native = type_for(*type->native);
    Slots& slots = type->slots;
    slots = native->slots;
    slots.next_pair = nullptr;
    type->type_flags &= ~overrides_operators;
    for (int index = 0; index < static_cast<int>(Operator::count); ++index) {
        for (const Role role : {Role::Forward, Role::Reflected, Role::InPlace}) {
            Str* key = name(method_name(static_cast<Operator>(index), role));
            if (type->lookup(key) != native->lookup(key)) type->type_flags |= overrides_operators;
        }
    }
    for (const Unary operation : {Unary::Negative, Unary::Positive, Unary::Invert, Unary::Absolute}) {
        if (type->lookup(name(method_name(operation))) != nullptr) slots.unary_operators |= operator_set(operation);
    }
}

}  // namespace

bool looks_up_generically(Type* type) {
    if (type->slots.get_attribute != get_attribute_by_method) return type->slots.get_attribute == generic_get_attribute;
    const Slots* native = native_slots(type, type->lookup(name(Name::getattribute_)), Name::getattribute_);
    return native != nullptr && native->get_attribute == generic_get_attribute;
}

Ref<> get_attribute_by_method(Object* self, Str* key) {
    const Ref<> fallback = find_special(self, Name::getattr_);
    Object* primary = find_special(self, Name::getattribute_);
    const Slots* native = native_slots(self->type(), primary, Name::getattribute_);
    // The common case is spared an AttributeError that would only be caught.
    const bool is_generic = fallback && native != nullptr && native->get_attribute == generic_get_attribute;
    Ref<> value = is_generic ? generic_find_attribute(self, key) : call_special(primary, self, {key});
    if (value || !fallback || (exception_pending() && !catch_exception(AttributeError))) return value;
    return call_special(fallback, self, {key});
}

void update_slots(Type* type) {
    using enum Name;
    choose_operators(type);
    choose(type, &Slots::create, {new_}, create);
    // A built-in base's constructor is not safe for a layout that another base has chosen.
    if (type->slots.create != create) type->slots.create = type_for(*type->native)->slots.create;
    choose(type, &Slots::initialize, {init_}, initialize);
    choose(type, &Slots::finalize, {del_}, finalize_by_method);
    choose(type, &Slots::repr, {repr_}, text<repr_>);
    choose(type, &Slots::str, {str_}, text<str_>);
    choose(type, &Slots::hash, {hash_}, hash_by_method);
    choose(type, &Slots::compare, {lt_, le_, eq_, ne_, gt_, ge_}, compare_by_method);
    choose(type, &Slots::unary, {neg_, pos_, invert_, abs_}, unary);
    choose(type, &Slots::truth, {bool_}, truth);
    choose(type, &Slots::length, {len_}, length_by_method);
    choose(type, &Slots::get_item, {getitem_}, get_item_by_method);
    choose(type, &Slots::set_item, {setitem_, delitem_}, set_or_delete<setitem_, delitem_, Object>);
    choose(type, &Slots::contains, {contains_}, contains_by_method);
    choose(type, &Slots::iterate, {iter_}, iterate_by_method);
    choose(type, &Slots::next, {next_}, next_by_method);
    choose(type, &Slots::call, {call_}, call_by_method);
    choose(type, &Slots::get_attribute, {getattribute_, getattr_}, get_attribute_by_method);
    choose(type, &Slots::set_attribute, {setattr_, delattr_}, set_or_delete<setattr_, delattr_, Str>);
    choose(type, &Slots::descriptor_get, {get_}, descriptor_get);
    choose(type, &Slots::descriptor_set, {set_, delete_}, set_or_delete<set_, delete_, Object>);
    type->type_flags = (type->type_flags & ~finalizable) | (type->slots.finalize != nullptr ? finalizable : 0);
    for (Type* subclass : type->subclasses) update_slots(subclass);
}

void inherit_slots(Slots& slots, const Slots& base) {
    const auto inherit = [&](auto... fields) {
        ((slots.*fields = slots.*fields != nullptr ? slots.*fields : base.*fields), ...);
    };
    if (slots.binary == nullptr) slots.binary_operators = base.binary_operators;
    if (slots.in_place == nullptr) slots.in_place_operators = base.in_place_operators;
    if (slots.unary == nullptr) slots.unary_operators = base.unary_operators;
    inherit(&Slots::create, &Slots::initialize, &Slots::finalize, &Slots::repr, &Slots::str, &Slots::hash,
            &Slots::compare, &Slots::binary, &Slots::in_place, &Slots::unary, &Slots::truth, &Slots::length,
            &Slots::get_item, &Slots::set_item, &Slots::contains, &Slots::iterate, &Slots::next, &Slots::call,
            &Slots::get_attribute, &Slots::set_attribute, &Slots::descriptor_get, &Slots::descriptor_set);
}

}  // namespace longhand::objects
