// What the full library adds to `builtins`. The work is done in runtime/lib/full/_interactive.py.
#include "objects/core/native.hpp"
#include "runtime/modules/builtins/parts.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

template <binding::Literal module, binding::Literal function>
Ref<> forward(const Arguments& arguments) {
    const Ref<> target = import_name(module.text, function.text);
    return target ? call(target, arguments) : nullptr;
}

// `help`, `license` and the like: at the prompt each shows a hint, and it can be called.
struct Guide : Object {
    static const TypeSpec spec;

    explicit Guide(const char* its_name) : title(its_name) {}

    const char* title;
};

Ref<Str> guide_repr(Guide* self) {
    const Ref<> real = import_name("_interactive", self->title);
    return real ? repr(real) : nullptr;
}

Ref<> guide_call(Guide* self, const Arguments& arguments) {
    const Ref<> real = import_name("_interactive", self->title);
    return real ? call(real, arguments) : nullptr;
}

constinit const TypeSpec Guide::spec = {
    .name = "_interactive.Guide",
    .storage = storage_of<Guide>,
    .slots = {.repr = slot<guide_repr>, .call = slot<guide_call>},
};

constexpr Native functions[] = {function<forward<"sys", "breakpointhook">>("breakpoint")};

Status populate(Module* module) {
    if (!builtins_module.populate(module)) return failure;
    module->add_functions(functions);
    for (const char* title : {"copyright", "credits", "help", "license"}) module->add(title, make<Guide>(title));
    // As a class, it would have the dictionaries of all its bases made, which is a third of start-up.
    static const TypeSpec incomplete_input = {.name = "_IncompleteInputError",
                                              .base = exception_type(SyntaxError)->native,
                                              .storage = storage_of<ExceptionObject>,
                                              .flags = subclassable};
    module->add_type(incomplete_input);
    return success;
}

}  // namespace

extern constinit const ModuleSpec full_builtins_module = {"builtins", {}, populate};

}  // namespace longhand::modules
