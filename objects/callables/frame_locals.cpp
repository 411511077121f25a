// A frame's variables by name: locals(), and the mapping that f_locals gives.
#include "objects/callables/frame.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

namespace {

// Calls `action(Str* name, Ref<>& value)` on each variable that exists at this instruction, bound or not.
template <class Action>
void for_each_variable(Code* code, const void* instruction, std::span<Ref<>> registers, Function* function,
                       Action action) {
    const std::int32_t here = code->body->index_of(instruction);
    for (const Variable& variable : code->body->named_registers()) {
        if (here < variable.start || here >= variable.end || variable.index >= std::ssize(registers)) continue;
        Ref<>& held = registers[variable.index];
        if (!variable.is_cell) {
            action(variable.name.get(), held);
        } else if (held && is<Cell>(held)) {
            action(variable.name.get(), as<Cell>(held)->value);
        }
    }
    for (std::size_t index = 0; code->has(has_fast_locals) && index < code->free_names->size; ++index) {
        action(as<Str>(code->free_names->at(index)), as<Cell>(function->closure->at(index))->value);
    }
}

template <class Action>
void for_each_variable(FrameObject* frame, Action action) {
    const std::size_t count = frame->is_finished() ? frame->code->local_count : frame->code->register_count;
    for_each_variable(frame->code, frame->instruction(), {frame->registers, count}, frame->function, action);
}

auto gather_into(Dict* variables) {
    return [variables](Str* key, Ref<>& value) {
        if (value) variables->set_name(key, value);
    };
}

Dict* other_locals(FrameObject* frame) { return frame->made_extras ? frame->made_extras->other_locals.get() : nullptr; }

struct LocalsProxy : Object {
    static const TypeSpec spec;

    explicit LocalsProxy(Ref<FrameObject> viewed) : frame(std::move(viewed)) {}
    void visit(Visitor& visitor) { visitor.keep(frame); }

    Ref<FrameObject> frame;
};

Ref<Dict> copy(LocalsProxy* self) {
    Ref<Dict> variables = Dict::make();
    for_each_variable(self->frame, gather_into(variables));
    const Ref<Dict> others = other_locals(self->frame);
    return !others || variables->update(others) ? variables : nullptr;
}

// The innermost variable with that name, or null.
Ref<>* find_variable(LocalsProxy* self, Object* key) {
    Ref<>* found = nullptr;
    for_each_variable(self->frame, [&](Str* name, Ref<>& value) {
        if (is<Str>(key) && as<Str>(key)->view() == name->view()) found = &value;
    });
    return found;
}

Maybe<Object*> find(LocalsProxy* self, Object* key) {
    if (Ref<>* variable = find_variable(self, key)) return variable->get();
    const Ref<Dict> others = other_locals(self->frame) != nullptr ? Ref(other_locals(self->frame)) : Dict::make();
    return others->find(key);
}

Ref<> read(LocalsProxy* self, Object* key) {
    const Maybe<Object*> found = find(self, key);
    if (found.failed()) return failure;
    return *found != nullptr ? Ref(*found) : raise_key_error(key);
}

Status write(LocalsProxy* self, Object* key, Object* value) {
    const Ref<FrameObject::Extras> extras = &self->frame->extras();
    if (Ref<>* variable = find_variable(self, key)) {
        if (value == nullptr) return raise(ValueError, "cannot remove local variables from FrameLocalsProxy");
        if (!extras->overwritten) extras->overwritten = List::make();
        if (*variable && *variable != value) extras->overwritten->append(*variable);
        if (!self->frame->is_finished()) context().executor->disturb(self->frame);
        *variable = value;
        return success;
    }
    if (!extras->other_locals) extras->other_locals = Dict::make();
    return set_item(Ref(extras->other_locals).get(), key, value);
}

Maybe<bool> holds(LocalsProxy* self, Object* key) {
    const Maybe<Object*> found = find(self, key);
    return found.failed() ? Maybe<bool>(failure) : *found != nullptr;
}

Ref<> get(LocalsProxy* self, Object* key, Optional<Object*> fallback) {
    Ref<> value = read(self, key);
    return value || !catch_exception(KeyError) ? value : Ref(fallback.value_or(none()));
}

Ref<> set_default(LocalsProxy* self, Object* key, Optional<Object*> fallback) {
    Ref<> value = read(self, key);
    if (value || !catch_exception(KeyError)) return value;
    return write(self, key, fallback.value_or(none())) ? fallback.value_or(none()) : nullptr;
}

Ref<> pop(LocalsProxy* self, Object* key, Optional<Object*> fallback) {
    Ref<> value = read(self, key);
    if (!value && fallback && catch_exception(KeyError)) return *fallback;
    return value && write(self, key, nullptr) ? value : nullptr;
}

Status update(LocalsProxy* self, Object* other) {
    const Ref<Dict> given = Dict::make();
    if (!given->update(other)) return failure;
    std::size_t position = 0;
    while (Dict::Entry* entry = given->next_entry(position)) {
        if (!write(self, entry->key, entry->value)) return failure;
    }
    return success;
}

template <binding::Literal part>
Ref<List> list_of(LocalsProxy* self) {
    const Ref<Dict> variables = copy(self);
    const Ref<> view = variables ? call_method(variables, part.text) : nullptr;
    return view ? to_list(view) : nullptr;
}

Maybe<std::int64_t> count(LocalsProxy* self) {
    const Ref<Dict> variables = copy(self);
    return variables ? Maybe<std::int64_t>(variables->size) : failure;
}

Ref<> iterate_keys(LocalsProxy* self) {
    const Ref<List> keys = list_of<"keys">(self);
    return keys ? iterate(keys) : nullptr;
}

Ref<List> reversed_keys(LocalsProxy* self) {
    Ref<List> keys = list_of<"keys">(self);
    return keys && call_method(keys, "reverse") ? keys : nullptr;
}

Ref<> new_proxy(Type*, FrameObject* frame) { return make<LocalsProxy>(frame); }

Ref<Str> represent(LocalsProxy* self) {
    const ReprGuard guard(self->frame);
    const Ref<Dict> variables = copy(self);
    return !variables ? nullptr : guard.nested() ? Str::make("{...}") : repr(variables);
}

Ref<> as_dict(Object* object) { return is<LocalsProxy>(object) ? Ref<>(copy(as<LocalsProxy>(object))) : Ref(object); }

Ref<> compare_contents(Object* self, Object* other, Compare comparison) {
    const Ref<Tuple> pair = tuple_of(as_dict(self), as_dict(other));
    if (!pair) return failure;
    return is<Dict>(pair->at(1)) ? compare(pair->at(0), pair->at(1), comparison) : Ref(not_implemented());
}

Ref<> unite(Operator operation, Object* left, Object* right) {
    const Ref<Tuple> pair = tuple_of(as_dict(left), as_dict(right));
    if (!pair) return failure;
    return is<Dict>(pair->at(0)) && is<Dict>(pair->at(1)) ? binary_operation(operation, pair->at(0), pair->at(1))
                                                          : Ref(not_implemented());
}

Ref<> unite_in_place(LocalsProxy* self, Object* other, Operator) { return update(self, other) ? self : nullptr; }

constexpr Native methods[] = {
    method<reversed_keys>("__reversed__"),
    method<copy>("copy"),
    method<get>("get"),
    method<list_of<"items">>("items"),
    method<list_of<"keys">>("keys"),
    method<pop>("pop"),
    method<set_default>("setdefault"),
    method<update>("update"),
    method<list_of<"values">>("values"),
};

constinit const TypeSpec LocalsProxy::spec = {
    .name = "FrameLocalsProxy",
    .storage = storage_of<LocalsProxy>,
    .flags = matches_mapping,
    .slots = {.create = constructor<new_proxy, "FrameLocalsProxy">,
              .repr = slot<represent>,
              .hash = unhashable,
              .compare = compare_contents,
              .binary = unite,
              .in_place = slot<unite_in_place>,
              .binary_operators = operator_set(Operator::Or),
              .in_place_operators = operator_set(Operator::Or),
              .length = slot<count>,
              .get_item = slot<read>,
              .set_item = slot<write>,
              .contains = slot<holds>,
              .iterate = slot<iterate_keys>},
    .methods = methods,
};

}  // namespace

// Inside a comprehension, a module or class has variables besides its namespace.
Ref<> frame_locals(FrameObject* frame) {
    bool has_variables = frame->code->has(has_fast_locals) || !frame->registers[0];
    for_each_variable(frame, [&](Str*, Ref<>& value) { has_variables |= static_cast<bool>(value); });
    return has_variables ? Ref<>(make<LocalsProxy>(frame)) : frame->registers[0];
}

Ref<> snapshot_of_locals(Code* code, const void* instruction, Ref<>* registers, FrameObject* object) {
    Ref<Dict> variables = Dict::make();
    for_each_variable(code, instruction, {registers, code->register_count}, as<Function>(registers[-1]),
                      gather_into(variables));
    if (!code->has(has_fast_locals) && variables->size == 0) return registers[0];
    const Ref<Dict> others = object != nullptr ? other_locals(object) : nullptr;
    return !others || variables->update(others) ? variables : nullptr;
}

}  // namespace longhand::objects
