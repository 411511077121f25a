// The TypeSpec of a native iterator: a class with `Ref<> advance()`.
#pragma once

#include "objects/core/native.hpp"

namespace longhand::modules {

template <class Iterator>
objects::Ref<> advance_iterator(objects::Object* self) {
    return static_cast<Iterator*>(self)->advance();
}

// Without `create`, only C++ code can make one.
template <class Iterator>
constexpr objects::TypeSpec iterator_spec(const char* name, decltype(objects::Slots::create) create = nullptr,
                                          std::span<const objects::Native> methods = {}, std::uint16_t flags = 0) {
    objects::TypeSpec spec = {
        .name = name,
        .storage = objects::storage_of<Iterator>,
        .flags = static_cast<std::uint16_t>(create != nullptr ? flags | objects::subclassable : flags),
        .slots = {.create = create, .iterate = objects::iterate_self, .next = advance_iterator<Iterator>},
        .methods = methods};
    if constexpr (requires { &Iterator::represent; }) spec.slots.repr = objects::slot<Iterator::represent>;
    if constexpr (requires { &Iterator::next_pair; }) spec.slots.next_pair = objects::slot<Iterator::next_pair>;
    return spec;
}

// A `call` slot from a function whose first parameter is `self`.
template <auto target, objects::binding::Literal name, objects::binding::Literal parameters>
objects::Ref<> caller(objects::Object* self, const objects::Arguments& arguments) {
    static constexpr objects::Native native = objects::method<target>(name.text, parameters.text);
    return native.function(native, self, arguments);
}

template <class... Fields>
void visit_all(objects::Visitor& visitor, Fields&... fields) {
    (visitor(fields), ...);
}

}  // namespace longhand::modules
