// C++ classes and enums, as Python sees them.
#pragma once

#include "longhand/override.hpp"

namespace longhand {

// Which class of Python's `enum` module a bound enum derives from.
enum class EnumStyle : std::uint8_t {
    Natural,  // Enum for an `enum class`, and IntEnum for a plain one.
    Enum,
    IntEnum,
    IntFlag,  // Members combine with | and &.
};

// The names and values of an enum's members.
template <class Enum>
using EnumMembers = std::initializer_list<std::pair<std::string_view, Enum>>;

// What Class::traverse() gives its function, to be called on each member that keeps a Python object alive.
class LONGHAND_API ValueVisitor {
public:
    // If the value is part of a dead cycle, it becomes None.
    void operator()(Value& value);
    // For a function that was converted from a script's. Any other is passed over.
    template <class Result, class... Parameters>
    void operator()(std::function<Result(Parameters...)>& function) {
        if (auto* callback = function.template target<detail::Callback<Result, Parameters...>>())
            (*this)(callback->callable);
    }
    // For a pointer to an instance of a script's class.
    template <class T>
    void operator()(const std::shared_ptr<T>& pointer) {
        if (pointer.use_count() == 1) visit_shared(pointer);
    }

protected:
    ValueVisitor() = default;
    ~ValueVisitor() = default;

private:
    void visit_shared(const std::shared_ptr<const void>& pointer);
};

namespace detail {

using Cast = void* (*)(void*);

struct BaseClass {
    const void* key;
    Cast up, down;  // The second gives null for an object of another class, and is null if nothing can tell.
};

struct ClassTraits {
    const void* key;
    std::size_t bytes;
    const Tracked* (*as_tracked)(void*);
    bool is_overridable;
};

LONGHAND_API Value make_class(View scope, std::string_view name, const ClassTraits& traits,
                              std::span<const BaseClass> bases, std::string_view doc);
LONGHAND_API void add_property(View type, std::string_view name, const Value& getter, const Value& setter);
LONGHAND_API void set_traversal(View type, std::function<void(void*, ValueVisitor&)> traverse);
LONGHAND_API void set_buffer(View type, std::function<Memory(void*)> find);
// Sets an attribute of a module or a class, and notes it for the stub.
LONGHAND_API void declare(View scope, std::string_view name, const Datum& value);
// Each member's name is the keyword of its number.
LONGHAND_API Value make_enum(View scope, std::string_view name, const void* key, EnumStyle style,
                             std::span<const Datum> members, std::string_view doc);
// Whether the instance, whose __init__ is running, is of a script's class. It throws if it cannot take such an object.
LONGHAND_API bool needs_override(View self, const void* key);
// Gives that instance its C++ object.
LONGHAND_API void attach(View self, const void* key, std::shared_ptr<void> instance, Overridable* overrider = nullptr);

template <class Enum>
Value bind_enum(View scope, std::string_view name, EnumMembers<Enum> members, EnumStyle style, Docstring doc) {
    static_assert(std::is_enum_v<Enum>);
    std::vector<Datum> data;
    for (const auto& [key, member] : members)
        data.emplace_back(to_datum(scope.core, static_cast<std::underlying_type_t<Enum>>(member))).keyword = key;
    if (style == EnumStyle::Natural) style = std::is_convertible_v<Enum, int> ? EnumStyle::IntEnum : EnumStyle::Enum;
    return make_enum(scope, name, &class_key<Enum>, style, data, doc.text);
}

template <class T, class Other>
void add_base(std::vector<BaseClass>& bases) {
    static_assert(std::is_base_of_v<Other, T> || (std::is_base_of_v<T, Other> && std::is_base_of_v<Overridable, Other>),
                  "after the class, name only its bases, and one class that derives from it and from Overridable");
    if constexpr (std::is_base_of_v<Other, T>) {
        Cast down = nullptr;
#if defined(__cpp_rtti) || defined(_CPPRTTI)
        if constexpr (std::is_polymorphic_v<Other>)
            down = [](void* base) -> void* { return dynamic_cast<T*>(static_cast<Other*>(base)); };
#endif
        const Cast up = [](void* derived) -> void* { return static_cast<Other*>(static_cast<T*>(derived)); };
        bases.push_back({&class_key<Other>, up, down});
    }
}

template <class T, class... Others>
struct OverriderAmong : std::type_identity<void> {};
template <class T, class First, class... Others>
struct OverriderAmong<T, First, Others...>
    : std::conditional_t<std::is_base_of_v<T, First>, std::type_identity<First>, OverriderAmong<T, Others...>> {};

// A member that T inherits still needs a T as `self`, since its own class may not be bound.
template <class T, class Result, class Self, class... Parameters>
Signature<Result, std::conditional_t<std::is_const_v<Self>, const T&, T&>, Parameters...>* with_self(
    Signature<Result, Self&, Parameters...>*);

template <class T, class Function>
struct MethodSignature : std::type_identity<SignatureOf<Function>> {};
template <class T, class Function>
requires std::is_member_function_pointer_v<Function>
struct MethodSignature<T, Function>
    : std::remove_pointer<decltype(with_self<T>(std::declval<SignatureOf<Function>*>()))> {
};

template <class T>
concept PropertyOption = std::same_as<T, Docstring> || std::same_as<T, ByReference>;

// Stands for a value that has been made already, so that stubs know its type.
template <class T>
struct Made {
    Value value;
};
template <class T>
struct Converter<Made<T>> {
    static constexpr Form form = form_of<T>;
    static Datum to(Core*, Made<T> made) { return holding(std::move(made.value)); }
};

// The script's object, which must hold a T. Its address is good only until Python code next runs.
template <class T>
struct Handle {
    T& operator*() const { return *unwrap<T>(view); }
    T* operator->() const { return unwrap<T>(view); }

    View view;
};
template <class T>
struct Converter<Handle<T>> {
    static constexpr Form form = {Kind::Self};
    static Handle<T> from(View view) { return unwrap<T>(view), Handle<T>{view}; }
};

// A container's item: a reference if it is of a bound class, and otherwise a copy. `Item* find(Container&, Position&)`.
template <class Item, auto find, class Container, class Position>
Made<Item> item_of(Handle<const Container> container, Position position) {
    Core* core = container.view.core;
    if constexpr (BoundClass<Item> || MayBeBound<Item>) {
        const auto find_anew = [](void* whole, void* place) -> void* {
            return const_cast<Item*>(find(*static_cast<Container*>(whole), *static_cast<Position*>(place)));
        };
        if (BoundClass<Item> || is_bound(core, &class_key<Item>)) {
            return {refer_to_item(container.view, &class_key<Container>, &class_key<Item>,
                                  std::make_shared<Position>(std::move(position)), find_anew)};
        }
    }
    if constexpr (BoundClass<Item>) {
        return {};
    } else {
        return {make(core, to_datum(core, *find(const_cast<Container&>(*container), position)))};
    }
}

template <class Container>
auto* find_by_index(Container& container, std::size_t& index) {
    const auto count = static_cast<std::size_t>(std::end(container) - std::begin(container));
    return index < count ? std::addressof(std::begin(container)[static_cast<std::ptrdiff_t>(index)]) : nullptr;
}

}  // namespace detail

// What Module::bind() gives. Python classes may derive from the class, and operators are methods with Python's names.
// Wherever there are `options`, they are those of Module::def().
template <class T, class Overrider = void>
class Class {
public:
    // For a class that has been bound.
    explicit Class(Value type) : type_(std::move(type)) {}

    // Makes `T(arguments...)`, or `T{arguments...}`, the only constructor. With none, scripts cannot make instances.
    template <class... Arguments, class... Options>
    Class& constructor(const Options&... options) {
        return def("__init__", construct<Arguments...>, options...);
    }
    // Adds one to those that there are.
    template <class... Arguments, class... Options>
    Class& overload_constructor(const Options&... options) {
        return overload("__init__", construct<Arguments...>, options...);
    }
    // Adds a constructor that calls a function, which gives a T, or a unique_ptr or shared_ptr to one.
    template <class Function, class... Options>
    Class& factory(Function function, const Options&... options) {
        return overload("__init__", adopt(std::move(function), static_cast<detail::SignatureOf<Function>*>(nullptr)),
                        options...);
    }

    // A member function, or any callable whose first parameter is the instance. It replaces any of that name.
    template <class Function, class... Options>
    Class& def(std::string_view name, Function function, const Options&... options) {
        detail::define_with(type_.view(), name, detail::Role::Method, false, method<Options...>(function), options...);
        return *this;
    }
    // The same, but it adds to those of that name.
    template <class Function, class... Options>
    Class& overload(std::string_view name, Function function, const Options&... options) {
        detail::define_with(type_.view(), name, detail::Role::Method, true, method<Options...>(function), options...);
        return *this;
    }

    // A function that is called on the class, with no instance.
    template <class Function, class... Options>
    Class& def_static(std::string_view name, Function function, const Options&... options) {
        detail::define_with(type_.view(), name, detail::Role::Function, false, method<Options...>(function),
                            options...);
        return *this;
    }
    // The same, but it adds to those of that name.
    template <class Function, class... Options>
    Class& overload_static(std::string_view name, Function function, const Options&... options) {
        detail::define_with(type_.view(), name, detail::Role::Function, true, method<Options...>(function), options...);
        return *this;
    }

    // A data member, writable if it can be assigned. One of a bound class is given by reference, so that
    // `player.position.x = 1` changes the player.
    template <class Member, class Owner>
    Class& field(std::string_view name, Member Owner::*member, Docstring doc = {}) {
        // The reference is read-only if the instance is.
        const auto get = [member](const T& self) -> Member& { return const_cast<Member&>(self.*member); };
        if constexpr (std::is_copy_assignable_v<Member>) {
            return property(
                name, get, [member](T& self, Member value) { self.*member = std::move(value); }, by_reference, doc);
        } else {
            return property(name, get, by_reference, doc);
        }
    }
    // The same, but scripts can change neither it nor its parts.
    template <class Member, class Owner>
    Class& readonly_field(std::string_view name, Member Owner::*member, Docstring doc = {}) {
        return property(
            name, [member](const T& self) -> const Member& { return self.*member; }, by_reference, doc);
    }

    // A getter, which makes a read-only property; or a data member, which is writable unless it is const. Reading gives
    // a copy, unlike field(). The options are doc() and, for a getter, by_reference.
    template <class Getter, detail::PropertyOption... Options>
    Class& property(std::string_view name, Getter getter, const Options&... options) {
        if constexpr (std::is_member_object_pointer_v<Getter>) {
            static_assert(!detail::asks_for_reference<Options...>, "use field() for a reference to a data member");
            using Field = std::remove_reference_t<std::invoke_result_t<Getter, T&>>;
            const auto get = [getter](const T& self) -> const Field& { return self.*getter; };
            if constexpr (std::is_const_v<Field>) {
                return property(name, get, options...);
            } else {
                return property(
                    name, get, [getter](T& self, Field value) { self.*getter = std::move(value); }, options...);
            }
        } else {
            detail::add_property(type_.view(), name, accessor(name, getter, options...), Value());
            return *this;
        }
    }
    // A getter and a setter.
    template <class Getter, class Setter, detail::PropertyOption... Options>
    requires(!detail::PropertyOption<Setter>) Class& property(std::string_view name, Getter getter, Setter setter,
                                                              const Options&... options) {
        detail::add_property(type_.view(), name, accessor(name, getter, options...), accessor(name, setter));
        return *this;
    }

    // An attribute of the class, such as a constant.
    template <class Given>
    Class& set(std::string_view name, Given&& value) {
        detail::declare(type_.view(), name, detail::to_datum(type_.view().core, std::forward<Given>(value)));
        return *this;
    }
    // As Module::bind_enum(), inside the class.
    template <class Enum>
    Class& bind_enum(std::string_view name, EnumMembers<Enum> members, EnumStyle style = {}, Docstring doc = {}) {
        detail::bind_enum<Enum>(type_.view(), name, members, style, doc);
        return *this;
    }

    // Lets `for` go from T's begin() to its end(). With random access it follows the index, and gives items of a bound
    // class by reference. Otherwise it goes over a copy. Either way, changing the object meanwhile is safe.
    Class& iterable() {
        using Place = decltype(std::begin(std::declval<T&>()));
        using Item = std::iter_value_t<Place>;
        return def("__iter__", [](detail::Handle<const T> self) {
            if constexpr (std::random_access_iterator<Place> && std::is_reference_v<std::iter_reference_t<Place>>) {
                using Result = std::optional<detail::Made<Item>>;
                return make_iterator([whole = detail::share(self.view), index = std::size_t{0}]() mutable -> Result {
                    const detail::Handle<const T> container = {whole.view()};
                    if (detail::find_by_index(const_cast<T&>(*container), index) == nullptr) return std::nullopt;
                    return detail::item_of<Item, detail::find_by_index<T>>(container, index++);
                });
            } else {
                std::vector<Item> items;
                for (auto&& item : const_cast<T&>(*self)) items.push_back(item);
                return make_iterator([items = std::move(items), index = std::size_t{0}]() mutable {
                    return index < items.size() ? std::optional<Item>(std::move(items[index++])) : std::nullopt;
                });
            }
        });
    }

    // Lets `memoryview(object)` share the numbers that `std::span<Number> find(T&)` gives. That is asked again at each
    // use of a view, which raises ReferenceError if they have moved.
    template <class Function>
    Class& buffer(Function find) {
        detail::set_buffer(type_.view(), [find = std::move(find)](void* self) {
            return detail::memory_of(std::span(std::invoke(find, *static_cast<T*>(self))));
        });
        return *this;
    }

    // Shows the collector the Python objects inside a T, so that cycles through it are freed. The function is
    // `void (T&, ValueVisitor&)`. It must show only what that T alone owns, and cannot use the interpreter.
    template <class Function>
    Class& traverse(Function function) {
        detail::set_traversal(type_.view(), [function = std::move(function)](void* self, ValueVisitor& visit) {
            std::invoke(function, *static_cast<T*>(self), visit);
        });
        return *this;
    }

    // The Python class.
    const Value& value() const { return type_; }

private:
    template <class Made, class... Arguments>
    static std::shared_ptr<Made> make(Arguments&&... arguments) {
        if constexpr (std::is_constructible_v<Made, Arguments...>) {
            return std::shared_ptr<Made>(new Made(std::forward<Arguments>(arguments)...));
        } else {
            return std::shared_ptr<Made>(new Made{std::forward<Arguments>(arguments)...});
        }
    }

    template <class... Arguments>
    static void construct(detail::Self self, Arguments... arguments) {
        [[maybe_unused]] const bool is_scripted = detail::needs_override(self.view, &detail::class_key<T>);
        if constexpr (!std::is_void_v<Overrider>) {
            if (is_scripted || std::is_abstract_v<T>) {
                const std::shared_ptr<Overrider> made = make<Overrider>(std::forward<Arguments>(arguments)...);
                return detail::attach(self.view, &detail::class_key<T>, std::shared_ptr<T>(made), made.get());
            }
        }
        if constexpr (std::is_void_v<Overrider> || !std::is_abstract_v<T>)
            detail::attach(self.view, &detail::class_key<T>, make<T>(std::forward<Arguments>(arguments)...));
    }

    template <class Function, class Result, class... Parameters>
    static auto adopt(Function function, detail::Signature<Result, Parameters...>*) {
        return [function = std::move(function)](detail::Self self, Parameters... arguments) mutable {
            [[maybe_unused]] const bool is_scripted = detail::needs_override(self.view, &detail::class_key<T>);
            std::shared_ptr<T> made;
            Overridable* overrider = nullptr;
            const auto take = [&]<class Made>(std::shared_ptr<Made> given) {
                if constexpr (std::is_base_of_v<Overridable, Made>) overrider = given.get();
                made = std::move(given);
            };
            if constexpr (std::is_base_of_v<T, Result>) {
                take(std::shared_ptr<Result>(new Result(function(std::forward<Parameters>(arguments)...))));
            } else {
                take(std::shared_ptr<typename Result::element_type>(function(std::forward<Parameters>(arguments)...)));
            }
            if (!std::is_void_v<Overrider> && is_scripted && overrider == nullptr)
                throw Error("TypeError", "this constructor makes no object that a Python class can override");
            detail::attach(self.view, &detail::class_key<T>, std::move(made), overrider);
        };
    }

    template <class... Options, class Function>
    static detail::Callable method(Function& function) {
        using Signature = typename detail::MethodSignature<T, Function>::type;
        return Signature::template make<detail::asks_for_reference<Options...>>(function);
    }

    template <class Function, class... Options>
    Value accessor(std::string_view name, Function& function, const Options&... options) {
        detail::Core* core = type_.view().core;
        const std::array<detail::Datum, sizeof...(Options)> data = {detail::to_option(core, options)...};
        return detail::make_function(core, name, detail::Role::Method, method<Options...>(function), data);
    }

    Value type_;
};

}  // namespace longhand
