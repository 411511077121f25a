// What Python code sees of code objects and frames.
#include "objects/callables/function.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

namespace {

Ref<Str> code_repr(Code* self) {
    return format_text("<code object {} at {}, file \"{}\", line {}>", self->simple_name,
                       static_cast<const void*>(self), self->filename, self->first_line);
}

// The copy shares the instructions, so only what they do not depend on can be replaced.
Ref<Code> replace(Code* self, Optional<Str*> simple_name, Optional<Str*> qualified_name, Optional<Str*> filename,
                  Optional<std::int64_t> flags) {
    if (flags && ((*flags ^ self->code_flags) & ~std::int64_t{makes_iterable_coroutine}) != 0) {
        return raise(ValueError, "only the CO_ITERABLE_COROUTINE flag of a code object can be replaced");
    }
    Ref<Code> copy = make<Code>(*self);
    if (simple_name) copy->simple_name = *simple_name;
    if (qualified_name) copy->qualified_name = *qualified_name;
    if (filename) copy->filename = *filename;
    if (flags) copy->code_flags = *flags;
    return copy;
}

constexpr Native code_methods[] = {method<replace>("replace", "* co_name co_qualname co_filename co_flags")};
constexpr NativeProperty code_properties[] = {
    property<&Code::simple_name>("co_name"),
    property<&Code::qualified_name>("co_qualname"),
    property<&Code::filename>("co_filename"),
    property<&Code::first_line>("co_firstlineno"),
    property<&Code::positional_count>("co_argcount"),
    property<&Code::positional_only_count>("co_posonlyargcount"),
    property<&Code::keyword_only_count>("co_kwonlyargcount"),
    property<&Code::local_count>("co_nlocals"),
    property<&Code::code_flags>("co_flags"),
    property<&Code::constants>("co_consts"),
    property<&Code::local_names>("co_varnames"),
    property<&Code::free_names>("co_freevars"),
    property<&Code::source>("_source"),
};

Dict* frame_globals(FrameSnapshot* self) { return self->function->globals; }
Dict* frame_builtins(FrameSnapshot* self) { return self->function->builtins; }

Ref<> frame_locals(FrameSnapshot* self) {
    if (!self->locals) self->locals = self->code->has(has_fast_locals) ? Dict::make() : self->function->globals;
    return self->locals;
}

void frame_clear(FrameSnapshot* self) { self->locals = nullptr; }

Ref<Str> frame_repr(FrameSnapshot* self) {
    return format_text("<frame at {}, file {}, line {}, code {}>", static_cast<const void*>(self),
                       Repr{self->code->filename}, self->line, self->code->simple_name);
}

constexpr Native frame_methods[] = {method<frame_clear>("clear")};
constexpr NativeProperty frame_properties[] = {
    property<&FrameSnapshot::code>("f_code"),   property<&FrameSnapshot::line>("f_lineno"),
    property<&FrameSnapshot::caller>("f_back"), property<frame_globals>("f_globals"),
    property<frame_builtins>("f_builtins"),     property<frame_locals>("f_locals"),
};

}  // namespace

constinit const TypeSpec Code::spec = {
    .name = "code",
    .storage = storage_of<Code>,
    .flags = weakly_referable,
    .slots = {.repr = slot<code_repr>},
    .methods = code_methods,
    .properties = code_properties,
};

constinit const TypeSpec FrameSnapshot::spec = {
    .name = "frame",
    .storage = storage_of<FrameSnapshot>,
    .slots = {.repr = slot<frame_repr>},
    .methods = frame_methods,
    .properties = frame_properties,
};

}  // namespace longhand::objects
