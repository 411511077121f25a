// The `builtins` module, which makes each of its members when it is first used. Making them all would nearly double the
// memory of an idle interpreter, and the time that it takes to start.
//
// Until then its dict has a type of its own, whose subscript makes the one member that is asked for. Any other
// operation makes them all and turns the dict into an ordinary one, so a script never sees it unfinished.
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/builtins/parts.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr const char* exception_names[] = {
#define LONGHAND_EXCEPTION(name, base) #name,
    LONGHAND_EXCEPTIONS(LONGHAND_EXCEPTION)
#undef LONGHAND_EXCEPTION
};

// With room for them all, the table is built once.
constexpr std::size_t expected_names = 175;

// Makes the member of this name, or all of them if there is no name, and leaves alone any that is there.
void add_members(Dict* members, const Str* wanted) {
    const auto lacks = [&](std::string_view key) {
        return (wanted == nullptr || wanted->view() == key) && members->get_name(key) == nullptr;
    };
    for (const auto part :
         {general_builtins, iteration_builtins, number_builtins, execution_builtins, console_builtins}) {
        for (const Native& row : part()) {
            if (lacks(row.name))
                members->set_name(row.name, make<NativeFunction>(&row, vm::machine().builtins, nullptr));
        }
    }
    for (const auto part : {general_types, iterator_types}) {
        for (const TypeSpec* type : part()) {
            if (lacks(type->name)) members->set_name(type->name, type_for(*type));
        }
    }
    for (int kind = 0; kind < error_kind_count; ++kind) {
        if (lacks(exception_names[kind]))
            members->set_name(exception_names[kind], exception_type(static_cast<ErrorKind>(kind)));
    }
    if (lacks("ExceptionGroup")) members->set_name("ExceptionGroup", exception_group_type());
    for (const char* alias : {"EnvironmentError", "IOError"}) {
        if (lacks(alias)) members->set_name(alias, exception_type(OSError));
    }
    const std::pair<const char*, Object*> constants[] = {{"None", none()},
                                                         {"True", boolean(true)},
                                                         {"False", boolean(false)},
                                                         {"Ellipsis", ellipsis()},
                                                         {"NotImplemented", not_implemented()},
                                                         {"__debug__", boolean(true)}};
    for (const auto& [key, value] : constants) {
        if (lacks(key)) members->set_name(key, value);
    }
}

// Gives the object, which is now an ordinary dict if it was the unfinished one.
Object* finished(Object* object);

Ref<> get_member(Dict* self, Object* key) {
    // These two can look past an object's slots.
    if (key->kind != Kind::Str || as<Str>(key)->view() == "type" || as<Str>(key)->view() == "dict")
        return get_item(finished(self), key);
    add_members(self, as<Str>(key));
    Object* member = self->get_name(as<Str>(key)->view());
    return member != nullptr ? Ref(member) : raise_key_error(key);
}

constinit const TypeSpec unfinished_spec = {
    .name = "dict",
    .base = &Dict::spec,
    .storage = storage_of<Dict>,
    .slots = {.repr = [](Object* self) { return repr(finished(self)); },
              .hash = unhashable,
              .compare = [](Object* self, Object* other, Compare how) { return compare(finished(self), other, how); },
              .binary = [](Operator operation, Object* left,
                           Object* right) { return binary_operation(operation, finished(left), finished(right)); },
              .in_place = [](Object* self, Object* other,
                             Operator operation) { return in_place_operation(operation, finished(self), other); },
              .binary_operators = operator_set(Operator::Or),
              .in_place_operators = operator_set(Operator::Or),
              .length = [](Object* self) { return length(finished(self)); },
              .get_item = slot<get_member>,
              .set_item = [](Object* self, Object* key, Object* value) { return set_item(finished(self), key, value); },
              .contains = [](Object* self, Object* key) { return contains(finished(self), key); },
              .iterate = [](Object* self) { return iterate(finished(self)); },
              .get_attribute = [](Object* self, Str* key) { return get_attribute(finished(self), key); }},
};

Object* finished(Object* object) {
    if (object->type()->native != &unfinished_spec) return object;
    auto* members = static_cast<Dict*>(object);
    members->reserve(expected_names);
    add_members(members, nullptr);
    members->kind = Kind::Dict;
    members->shape = context().shapes[static_cast<int>(Kind::Dict)];
    return members;
}

Status populate(Module* module) {
    // Only the machine's own has its members looked up with care. A script may import another.
    if (vm::machine().builtins) return add_members(module->globals, nullptr), success;
    module->globals->shape = &type_for(unfinished_spec)->root_shape;
    module->globals->kind = Kind::Other;
    return success;
}

}  // namespace

extern constinit const ModuleSpec builtins_module = {"builtins", {}, populate};

}  // namespace longhand::modules
