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
    module->add_functions(builtins_module.functions);
    if (!builtins_module.populate(module)) return failure;
    module->add_functions(functions);
    for (const char* title : {"copyright", "credits", "help", "license"}) module->add(title, make<Guide>(title));
    const Ref<Tuple> parts = tuple_of("_IncompleteInputError", tuple_of(exception_type(SyntaxError)), Dict::make());
    as<Dict>(parts->at(2))->set_name(name(Name::module_), Str::make("builtins"));
    const Ref<> incomplete = call_unpacked(type_for(Type::spec), parts->items(), nullptr);
    if (incomplete) module->add(as<Str>(parts->at(0))->view(), incomplete);
    return Status(static_cast<bool>(incomplete));
}

}  // namespace

extern constinit const ModuleSpec full_builtins_module = {"builtins", {}, populate};

}  // namespace longhand::modules
