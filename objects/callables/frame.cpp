#include "objects/callables/frame.hpp"

#include "objects/callables/generator.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

Ref<FrameObject> FrameObject::make(Code* code, Ref<>* registers) {
    Shape*& shape = context().frame_shape;
    if (shape == nullptr) shape = &type_for(spec)->root_shape;
    const std::size_t bytes = sizeof(FrameObject) + code->local_count * sizeof(Ref<>);
    return Ref<FrameObject>::adopt(construct<FrameObject>(shape, Heap::containers, bytes, code, registers));
}

void FrameObject::visit(Visitor& visitor) {
    visitor.keep(function);
    visitor(caller);
    visitor(made_extras);
    for (Ref<>& value : kept()) visitor(value);
}

void FrameObject::Extras::visit(Visitor& visitor) {
    visitor(trace_function);
    visitor(native_callee);
    visitor(other_locals);
    visitor(overwritten);
}

FrameObject::Extras& FrameObject::extras() {
    if (!made_extras) made_extras = objects::make<Extras>();
    return *made_extras;
}

void FrameObject::finish(const void* instruction, bool keeps_variables) noexcept {
    if (keeps_variables) std::copy_n(registers, code->local_count, kept().begin());
    registers = kept().data();
    last_instruction = instruction;
    call = generator = nullptr;
}

const void* FrameObject::instruction() {
    return is_finished() ? last_instruction : context().executor->instruction_of(this);
}

int FrameObject::line() {
    if (made_extras && made_extras->shown_line >= 0) return made_extras->shown_line;
    // An instruction that stands for no text, such as a body's last `return`, counts as part of the line before it.
    CodeBody& body = *code->body;
    std::int32_t index = body.index_of(instruction());
    while (index > 0 && body.range_of(body.instruction_at(index)).is_empty()) --index;
    return body.range_of(body.instruction_at(index)).line;
}

namespace {

Dict* globals(FrameObject* self) { return self->function->globals; }
Dict* builtins(FrameObject* self) { return self->function->builtins; }
int last_offset(FrameObject* self) { return self->code->offset_of(self->instruction()); }
int current_line(FrameObject* self) { return self->line(); }
Ref<> caller(FrameObject* self) {
    return or_none(self->is_finished() ? self->caller : context().executor->caller_of(self));
}

Status refuse_jump(FrameObject*, Object* line) {
    return line != nullptr ? raise(ValueError, "Longhand cannot jump to another line")
                           : raise(AttributeError, "cannot delete attribute");
}

Ref<> trace_function(FrameObject* self) {
    return self->made_extras ? or_none(self->extras().trace_function) : Ref(none());
}

Status set_trace_function(FrameObject* self, Object* value) {
    self->extras().trace_function = value != nullptr && !is_none(value) ? value : nullptr;
    return success;
}

template <bool FrameObject::Extras::*field>
bool get_switch(FrameObject* self) {
    return self->extras().*field;
}

template <bool FrameObject::Extras::*field>
Status set_switch(FrameObject* self, Object* value) {
    if (value == nullptr || value->kind != Kind::Bool) return raise(TypeError, "attribute value type must be bool");
    self->extras().*field = value == boolean(true);
    return success;
}

Status clear(FrameObject* self) {
    if (self->generator != nullptr && self->generator->state == Generator::State::Created) {
        Ref(self->generator)->finish();
    } else if (!self->is_finished()) {
        const bool is_suspended = self->generator != nullptr && self->generator->state == Generator::State::Suspended;
        return raise(RuntimeError, "cannot clear {} frame", is_suspended ? "a suspended" : "an executing");
    }
    for (Ref<>& value : self->kept()) value = nullptr;
    self->made_extras = nullptr;
    return success;
}

Ref<Str> represent(FrameObject* self) {
    return format_text("<frame at {}, file {}, line {}, code {}>", static_cast<const void*>(self),
                       Repr{self->code->filename}, self->line(), self->code->simple_name);
}

template <bool FrameObject::Extras::*field>
constexpr NativeProperty switch_property(const char* name) {
    return property<get_switch<field>, set_switch<field>>(name);
}

constexpr Native methods[] = {method<clear>("clear")};
constexpr NativeProperty properties[] = {
    property<caller>("f_back"),
    property<builtins>("f_builtins"),
    property<&FrameObject::code>("f_code"),
    property<globals>("f_globals"),
    property<last_offset>("f_lasti"),
    property<current_line, refuse_jump>("f_lineno"),
    property<frame_locals>("f_locals"),
    property<trace_function, set_trace_function>("f_trace"),
    switch_property<&FrameObject::Extras::traces_lines>("f_trace_lines"),
    switch_property<&FrameObject::Extras::traces_opcodes>("f_trace_opcodes"),
};

}  // namespace

constinit const TypeSpec FrameObject::Extras::spec = {.name = "frame_extras", .storage = storage_of<Extras>};

constinit const TypeSpec FrameObject::spec = {
    .name = "frame",
    .storage = storage_of<FrameObject>,
    .slots = {.repr = slot<represent>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
