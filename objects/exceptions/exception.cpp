// BaseException and tracebacks.
#include "objects/exceptions/exception.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::objects {

void ExceptionObject::visit(Visitor& visitor) {
    visitor(arguments);
    visitor(traceback);
    visitor(cause);
    visitor(earlier);
    visitor(details);
}

void ExceptionObject::set_detail(Detail which, Object* value) {
    if (!details) details = Tuple::allocate(static_cast<int>(Detail::count));
    details->item(static_cast<int>(which)) = value;
}

Ref<> new_exception(Type* type, const Arguments& arguments) {
    return make_instance<ExceptionObject>(type, 0, Tuple::make(arguments.positional()));
}

Status initialize_exception(ExceptionObject* self, const Arguments& arguments) {
    if (arguments.keyword_names != nullptr) return raise(TypeError, "{}() takes no keyword arguments", type_name(self));
    if (!std::ranges::equal(self->arguments->items(), arguments.positional())) {
        self->arguments = Tuple::make(arguments.positional());
    }
    return success;
}

Ref<Str> exception_text(ExceptionObject* self) {
    const Ref<Tuple> arguments = self->arguments;
    if (arguments->size == 0) return context().empty_string;
    return str(arguments->size == 1 ? arguments->at(0) : arguments.get());
}

namespace {

Ref<Str> exception_repr(ExceptionObject* self) {
    const Ref<Tuple> arguments = self->arguments;
    if (arguments->size == 1) return format_text("{}({})", type_name(self), Repr{arguments->at(0)});
    return format_text("{}{}", type_name(self), Repr{arguments});
}

Status set_arguments(ExceptionObject* self, Object* value) {
    Ref<Tuple> arguments = value != nullptr ? to_tuple(value) : raise(TypeError, "args may not be deleted");
    if (!arguments) return failure;
    self->arguments = std::move(arguments);
    return success;
}

Status set_traceback(ExceptionObject* self, Object* value) {
    if (value == nullptr) return raise(TypeError, "__traceback__ may not be deleted");
    if (!is_none(value) && !is<Traceback>(value)) return raise(TypeError, "__traceback__ must be a traceback or None");
    self->traceback = as<Traceback>(value);
    return success;
}

template <bool is_cause>
Status set_link(ExceptionObject* self, Object* value) {
    const char* which = is_cause ? "cause" : "context";
    if (value == nullptr) return raise(TypeError, "__{}__ may not be deleted", which);
    if (!is_none(value) && !is<ExceptionObject>(value)) {
        return raise(TypeError, "exception {} must be None or derive from BaseException", which);
    }
    (is_cause ? self->cause : self->earlier) = as<ExceptionObject>(value);
    self->suppresses_context |= is_cause;
    return success;
}

Status set_suppression(ExceptionObject* self, Object* value) {
    if (value == nullptr || value->kind != Kind::Bool) return raise(TypeError, "attribute value type must be bool");
    self->suppresses_context = value == boolean(true);
    return success;
}

Ref<> with_traceback(ExceptionObject* self, Object* traceback) {
    return set_traceback(self, traceback) ? self : nullptr;
}

Status add_note(ExceptionObject* self, Object* note) {
    if (!is<Str>(note)) return raise(TypeError, "note must be a str, not '{}'", type_name(note));
    Ref<> notes = find_attribute(self, "__notes__");
    if (!notes && (exception_pending() || !set_attribute(self, "__notes__", (notes = List::make()).get())))
        return failure;
    if (!is<List>(notes)) return raise(TypeError, "Cannot add note: __notes__ is not a list");
    as<List>(notes)->append(note);
    return success;
}

Ref<Tuple> reduce(ExceptionObject* self) {
    Dict* state = own_dictionary(self);
    return state->size != 0 ? tuple_of(self->type(), self->arguments, state) : tuple_of(self->type(), self->arguments);
}

Status set_state(ExceptionObject* self, Object* state) {
    if (is_none(state)) return success;
    if (!is<Dict>(state)) return raise(TypeError, "state is not a dictionary");
    std::size_t position = 0;
    while (Dict::Entry* entry = static_cast<Dict*>(state)->next_entry(position)) {
        const Ref<> key = entry->key;
        const Ref<> value = entry->value;
        if (!call_method(self, "__setattr__", {key, value})) return failure;
    }
    return success;
}

constexpr Native methods[] = {method<with_traceback>("with_traceback"), method<add_note>("add_note"),
                              method<reduce>("__reduce__"), method<set_state>("__setstate__")};
constexpr NativeProperty properties[] = {
    property<&ExceptionObject::arguments, set_arguments>("args"),
    property<&ExceptionObject::traceback, set_traceback>("__traceback__"),
    property<&ExceptionObject::cause, set_link<true>>("__cause__"),
    property<&ExceptionObject::earlier, set_link<false>>("__context__"),
    property<&ExceptionObject::suppresses_context, set_suppression>("__suppress_context__"),
};

int traceback_line(Traceback* self) { return self->range().line; }
int traceback_offset(Traceback* self) { return self->frame->code->offset_of(self->instruction); }

Ref<Traceback> new_traceback(Type*, NoneOr<Traceback*> inner, Optional<FrameObject*> frame,
                             Optional<std::int64_t> offset, Optional<std::int64_t> line) {
    if (!frame || !offset || !line)
        return raise(TypeError, "traceback() takes tb_next, tb_frame, tb_lasti and tb_lineno");
    CodeBody& body = *(*frame)->code->body;
    const auto index =
        static_cast<std::int32_t>(std::clamp<std::int64_t>(*offset / Code::offset_step, 0, body.size() - 1));
    Ref<Traceback> self = make<Traceback>(inner.value_or(nullptr), *frame, body.instruction_at(index));
    self->given_line = static_cast<int>(std::clamp<std::int64_t>(*line, -1, INT32_MAX));
    return self;
}

Ref<Tuple> traceback_position(Traceback* self) {
    const SourceRange range = self->range();
    return tuple_of(range.line, range.end_line, range.column, range.end_column);
}

Status set_next(Traceback* self, Object* value) {
    if (value == nullptr) return raise(TypeError, "can't delete tb_next attribute");
    if (!is_none(value) && !is<Traceback>(value)) {
        return raise(TypeError, "expected traceback object, got '{}'", type_name(value));
    }
    for (Traceback* inner = as<Traceback>(value); inner != nullptr; inner = inner->next) {
        if (inner == self) return raise(ValueError, "traceback loop detected");
    }
    self->next = as<Traceback>(value);
    return success;
}

constexpr NativeProperty traceback_properties[] = {
    property<&Traceback::next, set_next>("tb_next"), property<traceback_line>("tb_lineno"),
    property<&Traceback::frame>("tb_frame"), property<traceback_offset>("tb_lasti"),
    property<traceback_position>("_position")};

}  // namespace

constinit const TypeSpec ExceptionObject::spec = {
    .name = "BaseException",
    .storage = storage_of<ExceptionObject>,
    .flags = subclassable | has_dictionary,
    .slots = {.create = new_exception,
              .initialize = slot<initialize_exception>,
              .repr = slot<exception_repr>,
              .str = slot<exception_text>},
    .methods = methods,
    .properties = properties,
};

constinit const TypeSpec Traceback::spec = {
    .name = "traceback",
    .storage = storage_of<Traceback>,
    .slots = {.create = constructor<new_traceback, "traceback", "tb_next tb_frame tb_lasti tb_lineno">},
    .properties = traceback_properties,
};

}  // namespace longhand::objects
