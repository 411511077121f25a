#include "objects/callables/function.hpp"

#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"

namespace longhand::objects {

void Function::visit(Visitor& visitor) {
    // A finalizer that runs while a dead cycle is being broken may still call the function.
    visitor.keep(globals);
    visitor.keep(builtins);
    if (closure) visitor.keep(closure);
    visitor(defaults);
    visitor(keyword_defaults);
    for (Ref<>* field : {&annotations, &module, &doc, &type_parameters}) visitor(*field);
}

Ref<Function> Function::make(Code* code, Dict* globals, Dict* builtins) {
    Type* type = context().shapes[static_cast<int>(Kind::Function)]->type;
    Ref<Function> function = make_instance<Function>(type, 0, code, globals, builtins);
    // It is nearly always a module's first name.
    const bool is_first = globals->used != 0 && globals->entries[0].key == name(Name::name_);
    function->module = is_first ? globals->entries[0].value.get() : globals->get_name(name(Name::name_));
    function->doc = code->doc;
    code->note_home(globals, builtins);
    return function;
}

namespace {

Status check_closure(Code* code, Tuple* closure) {
    const std::size_t size = closure != nullptr ? closure->size : 0;
    if (size == code->free_names->size) return success;
    return raise(ValueError, "{} requires closure of length {}, not {}", code->simple_name, code->free_names->size,
                 size);
}

Ref<Function> new_function(Type*, Code* code, Dict* globals, NoneOr<Str*> given_name, NoneOr<Tuple*> defaults,
                           NoneOr<Tuple*> closure, NoneOr<Dict*> keyword_defaults) {
    if (!check_closure(code, closure.value_or(nullptr))) return failure;
    for (Object* cell : closure ? (*closure)->items() : Objects()) {
        if (!is<Cell>(cell)) return raise(TypeError, "arg 5 (closure) expected cell, found {}", type_name(cell));
    }
    Ref<Function> function = Function::make(code, globals, context().executor->builtins_for(globals));
    function->given_name = given_name.value_or(nullptr);
    function->defaults = defaults.value_or(nullptr);
    function->closure = closure.value_or(nullptr);
    function->keyword_defaults = keyword_defaults.value_or(nullptr);
    return function;
}

Ref<> function_call(Function* self, const Arguments& arguments) {
    return context().executor->call(self, nullptr, arguments);
}

Ref<> function_get(Function* self, Object* instance, Type*) {
    return instance != nullptr ? Ref<>(make<Method>(self, instance)) : Ref<>(self);
}

Ref<Str> function_repr(Function* self) {
    return format_text("<function {} at {}>", self->qualified_name(), static_cast<const void*>(self));
}

Str* function_name(Function* self) { return self->simple_name(); }
Str* function_qualified_name(Function* self) { return self->qualified_name(); }

// Sets a field that holds a T or, if `nullable`, nothing.
template <auto field, class T, bool nullable, binding::Literal message>
Status set_field(Function* self, Object* value) {
    const bool clears = value == nullptr || is_none(value);
    if (clears ? !nullable : !is<T>(value)) return raise(TypeError, message.text);
    note_change(self);
    self->*field = clears ? nullptr : static_cast<T*>(value);
    return success;
}

Status set_code(Function* self, Object* value) {
    Code* code = value != nullptr ? as<Code>(value) : nullptr;
    if (code == nullptr) return raise(TypeError, "__code__ must be set to a code object");
    if (!check_closure(code, self->closure)) return failure;
    self->given_name = self->simple_name();
    self->given_qualified_name = self->qualified_name();
    self->former_code = tuple_of(self->code, or_none(self->former_code));
    note_change(self);
    code->note_home(self->globals, self->builtins);
    self->code = code;
    return success;
}

Ref<> annotations(Function* self) {
    if (!self->annotations || is<Tuple>(self->annotations)) {
        Ref<Dict> result = Dict::make();
        const Objects items = self->annotations ? static_cast<Tuple*>(self->annotations.get())->items() : Objects();
        for (std::size_t index = 0; index < items.size(); index += 2) {
            result->set_name(static_cast<Str*>(items[index]), items[index + 1]);
        }
        self->annotations = std::move(result);
    }
    return self->annotations;
}

Ref<> type_parameters(Function* self) {
    return self->type_parameters ? self->type_parameters : Ref<>(context().empty_tuple);
}

constexpr NativeProperty function_properties[] = {
    property<function_name, set_field<&Function::given_name, Str, false, "__name__ must be set to a string object">>(
        "__name__"),
    property<function_qualified_name,
             set_field<&Function::given_qualified_name, Str, false, "__qualname__ must be set to a string object">>(
        "__qualname__"),
    property<&Function::defaults,
             set_field<&Function::defaults, Tuple, true, "__defaults__ must be set to a tuple object">>("__defaults__"),
    property<&Function::keyword_defaults,
             set_field<&Function::keyword_defaults, Dict, true, "__kwdefaults__ must be set to a dict object">>(
        "__kwdefaults__"),
    property<annotations,
             set_field<&Function::annotations, Dict, true, "__annotations__ must be set to a dict object">>(
        "__annotations__"),
    property<type_parameters,
             set_field<&Function::type_parameters, Tuple, false, "__type_params__ must be set to a tuple">>(
        "__type_params__"),
    property<&Function::module, set_field<&Function::module, Object, true, "">>("__module__"),
    property<&Function::doc, set_field<&Function::doc, Object, true, "">>("__doc__"),
    property<&Function::code, set_code>("__code__"),
    property<&Function::builtins>("__builtins__"),
    property<&Function::closure>("__closure__"),
};

// The module `types` takes the type of this attribute to be that of every member of __slots__.
Status add_globals_member(Dict* dictionary) {
    static constexpr NativeProperty row = property<&Function::globals>("__globals__");
    const Ref<Member> member = make<Member>(intern(row.name), type_for(Function::spec), 0);
    member->native = &row;
    dictionary->set_name(row.name, member);
    return success;
}

Ref<Method> new_method(Type*, Object* function, Object* self) {
    if (!is_callable(function)) return raise(TypeError, "first argument must be callable");
    if (is_none(self)) return raise(TypeError, "instance must not be None");
    return make<Method>(function, self);
}

Ref<> method_call(Method* self, const Arguments& arguments) {
    return call_with_self(self->function, self->self, arguments);
}

Ref<Str> method_repr(Method* self) {
    Ref<> title = find_attribute(self->function, name(Name::qualname_));
    if (!title && !exception_pending()) title = find_attribute(self->function, name(Name::name_));
    if (exception_pending()) return failure;
    return format_text("<bound method {} of {}>", title && is<Str>(title) ? as<Str>(title)->view() : "?",
                       Repr{self->self});
}

Ref<> method_compare(Method* self, Object* other, Compare comparison) {
    auto* method = as<Method>(other);
    if (method == nullptr || !is_equality(comparison)) return not_implemented();
    const Maybe<bool> same = same_or_equal(self->function, method->function);
    if (same.failed()) return failure;
    return boolean((*same && self->self == method->self) == (comparison == Compare::Equal));
}

Maybe<Hash> method_hash(Method* self) {
    const Maybe<Hash> of_function = hash(self->function);
    if (of_function.failed()) return failure;
    return (*of_function ^ hash_address(self->self)) & INT64_MAX;
}

Ref<> method_get_attribute(Method* self, Str* key) {
    if (Object* found = self->type()->lookup(key)) return bind_descriptor(found, self, self->type());
    return check_stack() ? get_attribute(self->function, key) : nullptr;
}

Ref<> method_doc(Method* self) { return get_attribute(self->function, name(Name::doc_)); }

Ref<Tuple> method_reduce(Method* self) {
    return tuple_of(import_name("builtins", "getattr"),
                    tuple_of(self->self, get_attribute(self->function, name(Name::name_))));
}

Object* method_get(Method* self, Object*, Optional<Object*>) { return self; }

constexpr Native method_methods[] = {method<method_reduce>("__reduce__"), method<method_get>("__get__")};
constexpr NativeProperty method_properties[] = {property<&Method::function>("__func__"),
                                                property<&Method::self>("__self__"), property<method_doc>("__doc__")};

Ref<Cell> new_cell(Type*, Optional<Object*> contents) { return make<Cell>(contents.value_or(nullptr)); }

Ref<> cell_contents(Cell* self) { return self->value ? self->value : raise(ValueError, "Cell is empty"); }

Status set_cell_contents(Cell* self, Object* value) {
    self->value = value;
    return success;
}

Ref<Str> cell_repr(Cell* self) {
    const void* address = self;
    if (!self->value) return format_text("<cell at {}: empty>", address);
    return format_text("<cell at {}: {} object at {}>", address, type_name(self->value),
                       static_cast<const void*>(self->value.get()));
}

Ref<> cell_compare(Cell* self, Object* other, Compare comparison) {
    if (!is<Cell>(other)) return not_implemented();
    const Ref<> left = self->value;
    const Ref<> right = static_cast<Cell*>(other)->value;
    if (left && right) return compare(left, right, comparison);
    return boolean(satisfies(comparison, static_cast<bool>(left), static_cast<bool>(right)));
}

constexpr NativeProperty cell_properties[] = {property<cell_contents, set_cell_contents>("cell_contents")};

}  // namespace

constinit const TypeSpec Function::spec = {
    .name = "function",
    .storage = storage_of<Function>,
    .flags = has_dictionary | weakly_referable,
    .slots = {.create = constructor<new_function, "function", "code globals name argdefs closure kwdefaults">,
              .repr = slot<function_repr>,
              .call = slot<function_call>,
              .descriptor_get = slot<function_get>},
    .properties = function_properties,
    .populate = add_globals_member,
};

constinit const TypeSpec Method::spec = {
    .name = "method",
    .storage = storage_of<Method>,
    .flags = weakly_referable,
    .slots = {.create = constructor<new_method, "method">,
              .repr = slot<method_repr>,
              .hash = slot<method_hash>,
              .compare = slot<method_compare>,
              .call = slot<method_call>,
              .get_attribute = slot<method_get_attribute>},
    .methods = method_methods,
    .properties = method_properties,
};

constinit const TypeSpec Cell::spec = {
    .name = "cell",
    .storage = storage_of<Cell>,
    .slots = {.create = constructor<new_cell, "cell">,
              .repr = slot<cell_repr>,
              .hash = unhashable,
              .compare = slot<cell_compare>},
    .properties = cell_properties,
};

}  // namespace longhand::objects
