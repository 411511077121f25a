// The host's functions and methods, as objects.
#include "objects/type/descriptors.hpp"
#include "runtime/embed/core.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

// As a method it stands in a class by itself. As a function it is the `self` of a NativeFunction, which the VM calls
// fast.
struct HostFunction : objects::Object {
    static const TypeSpec spec;

    HostFunction(Core& owner, Callable target) : core(owner), possession(owner), callable(target) {}
    void visit(Visitor& visitor) { visitor(defaults); }

    Core& core;
    Possession possession;
    Callable callable;
    Native row = {};
    Ref<Str> title;
    Ref<Tuple> names, defaults;  // One for each parameter. An item of either may be null.
    bool may_decline = false;    // It is an operator's method, which answers NotImplemented to a wrong type.
};

bool is_operator(std::string_view title) {
    for (int index = static_cast<int>(objects::Name::add_); index < static_cast<int>(objects::Name::count); ++index) {
        if (title == spelling(static_cast<objects::Name>(index))) return true;
    }
    for (int bits = 1; bits <= static_cast<int>(Compare::GreaterEqual); ++bits) {
        if (title == spelling(method_name(static_cast<Compare>(bits)))) return true;
    }
    return false;
}

[[gnu::noinline]] Ref<Tuple> match_arguments(HostFunction* self, const Arguments& arguments) {
    const std::size_t arity = self->callable.arity;
    const auto miscount = [&] {
        return raise(TypeError, "{}() takes {} argument{} ({} given)", self->title, arity, arity == 1 ? "" : "s",
                     arguments.count);
    };
    if (arguments.count > arity) return miscount();
    Ref<Tuple> values = Tuple::allocate(arity);
    std::ranges::copy(arguments.positional(), &values->item(0));
    const Keywords keywords = keywords_of(arguments);
    for (std::size_t position = 0; position < keywords.size(); ++position) {
        const Ref<Str> key = intern(as<Str>(keywords.names->at(position)));
        const std::size_t index = std::ranges::find(self->names->items(), key.get()) - self->names->items().begin();
        if (index == arity) return raise(TypeError, "{}() got an unexpected keyword argument '{}'", self->title, key);
        if (values->item(index))
            return raise(TypeError, "{}() got multiple values for argument '{}'", self->title, key);
        values->item(index) = keywords.values[position];
    }
    for (std::size_t index = 0; index < arity; ++index) {
        if (values->item(index) || (values->item(index) = self->defaults->at(index))) continue;
        if (self->names->at(index) == nullptr) return miscount();
        return raise(TypeError, "{}() missing required argument '{}'", self->title, as<Str>(self->names->at(index)));
    }
    return values;
}

[[gnu::always_inline]] inline Ref<> invoke(HostFunction* self, const Arguments& arguments) {
    Ref<Tuple> matched;
    objects::Object* const* values = arguments.values;
    if (arguments.count != self->callable.arity || arguments.keyword_names != nullptr) [[unlikely]] {
        if (!(matched = match_arguments(self, arguments))) return failure;
        values = matched->items().data();
    }
    Call call = {&self->core, reinterpret_cast<Object* const*>(values)};
    try {
        const Excursion outside(self->core);
        self->callable.invoke(self->callable.state, call);
        return call.result != nullptr ? Ref<>::adopt(inside(call.result)) : Ref(none());
    } catch (...) {
        static_cast<void>(raise_host_exception(self->core));
    }
    return self->may_decline && !call.has_started && catch_exception(TypeError) ? not_implemented() : nullptr;
}

Ref<> call_method(HostFunction* self, const Arguments& arguments) { return invoke(Ref(self).get(), arguments); }

Ref<> call_function(const Native&, objects::Object* self, const Arguments& arguments) {
    return invoke(static_cast<HostFunction*>(self), arguments);
}

Ref<> bind_to(HostFunction* self, objects::Object* instance, Type*) {
    return instance != nullptr ? Ref<>(objects::make<Method>(self, instance)) : Ref<>(self);
}

Ref<Str> describe(HostFunction* self) { return format_text("<host function {}>", self->title); }

constexpr NativeProperty properties[] = {property<&HostFunction::title>("__name__"),
                                         property<&HostFunction::title>("__qualname__")};

constinit const TypeSpec HostFunction::spec = {
    .name = "host_function",
    .storage = storage_of<HostFunction>,
    .slots = {.repr = slot<describe>, .call = slot<call_method>, .descriptor_get = slot<bind_to>},
    .properties = properties,
};

}  // namespace

void give(Call& call, const Datum& result) {
    Ref<> object = to_object(call.core, result);
    if (!object) throw_pending(*call.core);
    call.result = outside(object.release());
}

Value make_function(Core* core, std::string_view name, detail::Role role, Callable callable,
                    std::span<const Datum> parameters) {
    std::shared_ptr<void> owner(callable.state, callable.destroy);
    if (parameters.size() > callable.arity)
        throw UsageError(std::string(name) + " has fewer parameters than were named");
    return enter(core, [&]() -> Ref<> {
        Ref<HostFunction> self = objects::make<HostFunction>(*core, callable);
        self->possession.shared = std::move(owner);
        if (!(self->title = checked_text(name))) return failure;
        self->names = Tuple::allocate(callable.arity);
        self->defaults = Tuple::allocate(callable.arity);
        std::size_t index = callable.arity - parameters.size();
        for (const Datum& parameter : parameters) {
            const Ref<Str> key = checked_text(parameter.keyword);
            if (!key) return failure;
            if (parameter.tag != Datum::Tag::Absent && !(self->defaults->item(index) = to_object(core, parameter)))
                return failure;
            self->names->item(index++) = intern(key);
        }
        self->may_decline = role == detail::Role::Method && is_operator(name);
        if (role == detail::Role::Method) return self;
        self->row = {self->title->c_str(), call_function, nullptr, UINT8_MAX, Native::Binding::Function};
        return objects::make<NativeFunction>(&self->row, self, nullptr);
    });
}

}  // namespace longhand::detail
