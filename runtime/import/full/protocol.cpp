// Where the native importer meets Python's import protocol, which runtime/lib/full/_import_protocol.py sets up.
//
// Until something asks for importlib, sys.meta_path or a module's __spec__, none of the protocol is loaded, and each
// module's __spec__ and __loader__ are stand-ins. Loading it replaces them. Even then the native search goes on serving
// for as long as the finders and hooks are the usual ones.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;
using vm::machine;

namespace {

struct StandIn : Object {
    static const TypeSpec spec;

    StandIn(Ref<Tuple> parts, const char* attribute) : description(std::move(parts)), key(attribute) {}
    void visit(Visitor& visitor) { visitor(description); }

    Ref<Tuple> description;  // The module, its name, its file and its directory.
    const char* key;
};

Ref<> real_object(StandIn* self) {
    const Ref<> protocol = load_protocol();
    return protocol ? call_method(protocol, "replace_stand_in", {self, Str::make(self->key).get()}) : nullptr;
}

Ref<> forward_read(StandIn* self, Str* key) {
    // isinstance() asks this of anything, and the classes that it could be do not exist yet.
    if (key->view() == "__class__" && machine().import_protocol == nullptr) return self->type();
    const Ref<> real = real_object(self);
    return real ? get_attribute(real, key) : nullptr;
}

Status forward_write(StandIn* self, Str* key, Object* value) {
    const Ref<> real = real_object(self);
    return real ? set_attribute(real, key, value) : failure;
}

Ref<Str> forward_repr(StandIn* self) {
    const Ref<> real = real_object(self);
    return real ? repr(real) : nullptr;
}

constinit const TypeSpec StandIn::spec = {
    .name = "_imp.StandIn",
    .storage = storage_of<StandIn>,
    .slots = {.repr = slot<forward_repr>, .get_attribute = slot<forward_read>, .set_attribute = slot<forward_write>},
};

// Null until the protocol is ready for use.
Module* loaded_protocol() {
    Object* protocol = machine().import_protocol;
    return protocol != nullptr ? as<Module>(protocol) : nullptr;
}

// How many items a list in `sys` has after those that it began with, or -1 if it does not start with them.
std::int64_t count_added(const char* key, Object* usual) {
    Object* current = machine().sys->globals->get_name(key);
    if (current == nullptr || !is<List>(current) || usual == nullptr || !is<Tuple>(usual)) return -1;
    const Objects now = as<List>(current)->items();
    const Objects before = as<Tuple>(usual)->items();
    if (now.size() < before.size() || !std::ranges::equal(now.first(before.size()), before)) return -1;
    return std::ssize(now) - std::ssize(before);
}

// The protocol's own frames would only hide those that matter.
void trim_traceback(ExceptionObject* exception) {
    for (Ref<Traceback>* link = &exception->traceback; *link;) {
        const std::string_view file = path_in_library((*link)->frame->code->filename->view()).value_or("");
        if (file.starts_with("importlib/_bootstrap") || file == "_import_protocol.py") {
            *link = Ref((*link)->next);
        } else {
            link = &(*link)->next;
        }
    }
}

}  // namespace

Ref<> load_protocol() { return loaded_protocol() != nullptr ? loaded_protocol() : import_module("_import_protocol"); }

Object* pending_description(Object* spec) { return is<StandIn>(spec) ? as<StandIn>(spec)->description.get() : none(); }

bool FullLibrary::is_customised(Objects directories) const {
    Module* protocol = loaded_protocol();
    if (protocol == nullptr) return false;
    // Only the protocol has a lock for each module.
    if (machine().has_other_threads()) return true;
    Dict* usual = protocol->globals;
    if (count_added("meta_path", usual->get_name("usual_meta_path")) < 0 ||
        count_added("path_hooks", usual->get_name("usual_path_hooks")) < 0) {
        return true;
    }
    Object* finders = machine().sys->globals->get_name("path_importer_cache");
    if (finders == nullptr || !is<Dict>(finders)) return true;
    return std::ranges::any_of(directories, [&](Object* directory) {
        Object* finder = is<Str>(directory) ? as<Dict>(finders)->get_name(as<Str>(directory)) : nullptr;
        return finder != nullptr && !is_none(finder) && finder->type() != usual->get_name("FileFinder") &&
               finder->type() != usual->get_name("LibraryFinder");
    });
}

bool FullLibrary::has_more_finders() const {
    Module* protocol = loaded_protocol();
    return protocol != nullptr && (count_added("meta_path", protocol->globals->get_name("usual_meta_path")) != 0 ||
                                   count_added("path_hooks", protocol->globals->get_name("usual_path_hooks")) != 0);
}

Ref<> FullLibrary::import_by_protocol(Str* name) const {
    const Ref<> protocol = load_protocol();
    const Ref<> bootstrap = protocol ? get_attribute(protocol, "bootstrap") : nullptr;
    const Ref<> importer = bootstrap ? get_attribute(bootstrap, "_gcd_import") : nullptr;
    Ref<> module = importer ? call_method(bootstrap, "_find_and_load", {name, importer}) : nullptr;
    if (!module) trim_traceback(context().pending_exception);
    return module;
}

Status FullLibrary::await_module(Object* module, Str* name) const {
    Object* spec = is<Module>(module) ? as<Module>(module)->globals->get_name("__spec__") : nullptr;
    if (spec == nullptr || is<StandIn>(spec) || loaded_protocol() == nullptr) return success;
    if (find_attribute(spec, "_initializing").get() != boolean(true)) return Status(!exception_pending());
    const Ref<> bootstrap = get_attribute(loaded_protocol(), "bootstrap");
    return Status(bootstrap && call_method(bootstrap, "_lock_unlock_module", {name}));
}

Status FullLibrary::describe(Module* module, Str* name, const ModuleSource& source) const {
    const Ref<Tuple> parts = tuple_of(module, name, system_text(source.file), system_text(source.directory));
    if (!parts) return failure;
    if (Module* protocol = loaded_protocol())
        return Status(static_cast<bool>(call_method(protocol, "describe", {parts})));
    for (const char* key : {"__spec__", "__loader__"}) module->add(key, make<StandIn>(parts, key));
    // Loading the protocol must add no key, since code may be going through the module's dict just then.
    if (!source.file.empty() && !source.text) module->add("__cached__", none());
    return success;
}

}  // namespace longhand::importing
