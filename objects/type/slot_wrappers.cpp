// Special methods for built-in types, made from their slots.
#include "objects/core/native.hpp"
#include "objects/core/tables.hpp"
#include "objects/dict/dict.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/native_types.hpp"
#include "objects/type/special_methods.hpp"

namespace longhand::objects {

namespace {

// The row of one such method. It is made per type, since `list.__len__(x)` must use list's slot whatever x's class is.
struct Wrapper : Native {
    const Slots* slots;
    std::uint8_t operation;
    std::uint8_t least, most;
    Ref<> (*body)(const Wrapper&, Object* self, const Arguments&);
};
using Body = decltype(Wrapper::body);

constexpr std::uint8_t any_arguments = UINT8_MAX;

Ref<> call_wrapper(const Native& native, Object* self, const Arguments& arguments) {
    const auto& wrapper = static_cast<const Wrapper&>(native);
    if (wrapper.most != any_arguments) {
        if (arguments.keyword_names != nullptr)
            return raise(TypeError, "wrapper {}() takes no keyword arguments", native.name);
        if (arguments.count < wrapper.least || arguments.count > wrapper.most) {
            return raise(TypeError, "expected {} argument{}, got {}", wrapper.least, wrapper.least == 1 ? "" : "s",
                         arguments.count);
        }
    }
    return wrapper.body(wrapper, self, arguments);
}

template <auto slot_field>
Ref<> with_none(const Wrapper& wrapper, Object* self, const Arguments&) {
    return to_object((wrapper.slots->*slot_field)(self));
}

template <auto slot_field>
Ref<> with_one(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    return to_object((wrapper.slots->*slot_field)(self, arguments[0]));
}

template <auto slot_field>
Ref<> with_all(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    return to_object((wrapper.slots->*slot_field)(self, arguments));
}

// A setter, or with one argument the deleter.
template <auto slot_field>
Ref<> with_value(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    return to_object((wrapper.slots->*slot_field)(self, arguments[0], arguments.count > 1 ? arguments[1] : nullptr));
}

template <auto slot_field, class Operation>
Ref<> with_operation(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    return (wrapper.slots->*slot_field)(self, arguments[0], static_cast<Operation>(wrapper.operation));
}

template <Role role>
Ref<> binary(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    const auto operation = static_cast<Operator>(wrapper.operation);
    if constexpr (role == Role::Forward) return wrapper.slots->binary(operation, self, arguments[0]);
    return wrapper.slots->binary(operation, arguments[0], self);
}

Ref<> unary(const Wrapper& wrapper, Object* self, const Arguments&) {
    return wrapper.slots->unary(self, static_cast<Unary>(wrapper.operation));
}

Ref<> next_item(const Wrapper& wrapper, Object* self, const Arguments&) {
    Ref<> item = wrapper.slots->next(self);
    if (item || exception_pending()) return item;
    return raise_with(StopIteration, {});
}

Ref<> access_attribute(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    if (!is<Str>(arguments[0]))
        return raise(TypeError, "attribute name must be string, not '{}'", type_name(arguments[0]));
    const Ref<Str> key = intern(static_cast<Str*>(arguments[0]));
    if (wrapper.operation == 0) return wrapper.slots->get_attribute(self, key);
    // object.__setattr__ must not get round a built-in type's own rules, such as a class's caches.
    if (type_for(*self->type()->native)->slots.set_attribute != wrapper.slots->set_attribute) {
        return raise(TypeError, "can't apply this {} to {} object", wrapper.name, type_name(self));
    }
    return to_object(wrapper.slots->set_attribute(self, key, arguments.count > 1 ? arguments[1] : nullptr));
}

Ref<> descriptor_get(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    Object* instance = is_none(arguments[0]) ? nullptr : arguments[0];
    Type* owner = arguments.count > 1 ? as<Type>(arguments[1]) : nullptr;
    if (instance == nullptr && owner == nullptr) return raise(TypeError, "__get__(None, None) is invalid");
    return wrapper.slots->descriptor_get(self, instance, owner != nullptr ? owner : instance->type());
}

Ref<> finalizer(const Wrapper& wrapper, Object* self, const Arguments&) {
    wrapper.slots->finalize(self);
    return exception_pending() ? nullptr : none();
}

// `self` is the built-in type whose __new__ this is.
Ref<> create(const Wrapper& wrapper, Object* self, const Arguments& arguments) {
    auto* owner = static_cast<Type*>(self);
    const std::string_view owner_name = display_name(owner);
    if (arguments.count == 0) return raise(TypeError, "{}.__new__(): not enough arguments", owner_name);
    Type* type = as<Type>(arguments[0]);
    if (type == nullptr)
        return raise(TypeError, "{}.__new__(X): X is not a type object ({})", owner_name, type_name(arguments[0]));
    const std::string_view wanted = display_name(type);
    if (!is_subtype(type, owner)) {
        return raise(TypeError, "{}.__new__({}): {} is not a subtype of {}", owner_name, wanted, wanted, owner_name);
    }
    if (type_for(*type->native)->slots.create != wrapper.slots->create) {
        return raise(TypeError, "{}.__new__({}) is not safe, use {}.__new__()", owner_name, wanted, type->native->name);
    }
    return wrapper.slots->create(type, arguments.without_first());
}

class Filler {
public:
    Filler(Type* type, Dict* members) : type_(type), members_(members) {}

    template <class Slot>
    void add(Slot present, Name which, Body body, std::uint8_t least, std::uint8_t most, int operation = 0) {
        const auto is_same = [&](const Native& row) { return std::strcmp(row.name, spelling(which)) == 0; };
        if (!present || std::ranges::any_of(type_->native->methods, is_same)) return;
        static_assert(sizeof(Wrapper) <= sizeof(Tables::WrapperRoom));
        const auto* row = new (&context().tables->wrappers.emplace_front())
            Wrapper{{spelling(which), call_wrapper, nullptr, 0, Native::Binding::Method},
                    &type_->native->slots,
                    static_cast<std::uint8_t>(operation),
                    least,
                    most,
                    body};
        members_->set_name(name(which), which == Name::new_ ? Ref<>(make<NativeFunction>(row, type_, type_))
                                                            : Ref<>(make_native_method(row, type_)));
    }

    void add_operators(const Slots& slots) {
        for (int bits = 1; bits <= static_cast<int>(Compare::GreaterEqual); ++bits) {
            add(slots.compare, method_name(static_cast<Compare>(bits)), with_operation<&Slots::compare, Compare>, 1, 1,
                bits);
        }
        for (int index = 0; index < static_cast<int>(Operator::count); ++index) {
            const auto operation = static_cast<Operator>(index);
            const bool is_binary = (slots.binary_operators & operator_set(operation)) != 0;
            // A sequence has no __radd__, which would come before the left operand's own concatenation.
            const bool concatenates = operation == Operator::Add && slots.length != nullptr;
            add(is_binary, method_name(operation, Role::Forward), binary<Role::Forward>, 1, 1, index);
            add(is_binary && !concatenates, method_name(operation, Role::Reflected), binary<Role::Reflected>, 1, 1,
                index);
            add(slots.in_place_operators & operator_set(operation), method_name(operation, Role::InPlace),
                with_operation<&Slots::in_place, Operator>, 1, 1, index);
        }
        for (const Unary operation : {Unary::Negative, Unary::Positive, Unary::Invert, Unary::Absolute}) {
            add(slots.unary_operators & operator_set(operation), method_name(operation), unary, 0, 0,
                static_cast<int>(operation));
        }
    }

private:
    Type* type_;
    Dict* members_;
};

}  // namespace

bool wraps_slot(const Native* native) { return native->function == call_wrapper; }

void add_special_methods(Type* type, Dict* members) {
    const Slots& slots = type->native->slots;
    Filler filler(type, members);
    filler.add(slots.create, Name::new_, create, 0, any_arguments);
    filler.add(slots.initialize, Name::init_, with_all<&Slots::initialize>, 0, any_arguments);
    filler.add(slots.finalize, Name::del_, finalizer, 0, 0);
    filler.add(slots.repr, Name::repr_, with_none<&Slots::repr>, 0, 0);
    filler.add(slots.str, Name::str_, with_none<&Slots::str>, 0, 0);
    filler.add(slots.hash != nullptr && slots.hash != unhashable, Name::hash_, with_none<&Slots::hash>, 0, 0);
    if (slots.hash == unhashable) members->set_name(name(Name::hash_), none());
    filler.add_operators(slots);
    filler.add(slots.truth, Name::bool_, with_none<&Slots::truth>, 0, 0);
    filler.add(slots.length, Name::len_, with_none<&Slots::length>, 0, 0);
    filler.add(slots.get_item, Name::getitem_, with_one<&Slots::get_item>, 1, 1);
    filler.add(slots.set_item, Name::setitem_, with_value<&Slots::set_item>, 2, 2);
    filler.add(slots.set_item, Name::delitem_, with_value<&Slots::set_item>, 1, 1);
    filler.add(slots.contains, Name::contains_, with_one<&Slots::contains>, 1, 1);
    filler.add(slots.iterate, Name::iter_, with_none<&Slots::iterate>, 0, 0);
    filler.add(slots.next, Name::next_, next_item, 0, 0);
    filler.add(slots.call, Name::call_, with_all<&Slots::call>, 0, any_arguments);
    filler.add(slots.get_attribute, Name::getattribute_, access_attribute, 1, 1);
    filler.add(slots.set_attribute, Name::setattr_, access_attribute, 2, 2, 1);
    filler.add(slots.set_attribute, Name::delattr_, access_attribute, 1, 1, 1);
    filler.add(slots.descriptor_get, Name::get_, descriptor_get, 1, 2);
    filler.add(slots.descriptor_set, Name::set_, with_value<&Slots::descriptor_set>, 2, 2);
    filler.add(slots.descriptor_set, Name::delete_, with_value<&Slots::descriptor_set>, 1, 1);
}

}  // namespace longhand::objects
