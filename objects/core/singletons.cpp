#include "objects/core/singletons.hpp"

#include "objects/core/native.hpp"

namespace longhand::objects {

namespace {

template <Object* (*instance)()>
Ref<> only_instance(Type* type, const Arguments& arguments) {
    if (arguments.count == 0 && arguments.keyword_names == nullptr) return instance();
    return raise(TypeError, "{} takes no arguments", type->short_name());
}

Ref<Str> singleton_repr(Object* self) {
    return Str::make(self == none() ? "None" : self == ellipsis() ? "Ellipsis" : "NotImplemented");
}

// CPython's value, which decides where None stands in a set.
constexpr Hash none_hash = 0xfca86420;

constexpr Native reduced_to_name[] = {method<singleton_repr>("__reduce__")};

}  // namespace

constinit const TypeSpec none_spec = {
    .name = "NoneType",
    .storage = {Kind::None, storage_of<Singleton>.destruct, nullptr},
    .slots = {.create = only_instance<none>,
              .repr = singleton_repr,
              .hash = [](Object*) -> Maybe<Hash> { return none_hash; },
              .truth = [](Object*) -> Maybe<bool> { return false; }},
};

constinit const TypeSpec not_implemented_spec = {
    .name = "NotImplementedType",
    .storage = storage_of<Singleton>,
    .slots = {.create = only_instance<not_implemented>, .repr = singleton_repr},
    .methods = reduced_to_name,
};

constinit const TypeSpec ellipsis_spec = {
    .name = "ellipsis",
    .storage = storage_of<Singleton>,
    .slots = {.create = only_instance<ellipsis>, .repr = singleton_repr},
    .methods = reduced_to_name,
};

}  // namespace longhand::objects
