// `_imp`: what importlib, and Longhand's own part of the import protocol, need of the native importer.
#include "objects/bytes/bytes.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/import/absence.hpp"
#include "runtime/import/full/archive.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;
using importing::library;

namespace {

std::int64_t is_builtin(std::string_view name) { return library().find_native_module(name) != nullptr ? 1 : 0; }

Ref<> create_builtin(Object* description) {
    const Ref<> title = get_attribute(description, "name");
    if (!title) return failure;
    if (!is<Str>(title)) return raise(TypeError, "name must be string, not {}", type_name(title));
    const ModuleSpec* spec = library().find_native_module(as<Str>(title)->view());
    if (spec == nullptr) return none();
    // The machine holds these two, so there is only ever one of each.
    for (Module* unique : {vm::machine().sys.get(), vm::machine().builtins.get()}) {
        if (as<Str>(title)->view() == (unique == vm::machine().sys ? "sys" : "builtins")) return unique;
    }
    Ref<Module> module = Module::make(as<Str>(title));
    return importing::fill_from_spec(module, *spec) ? module : nullptr;
}

std::int64_t execute_builtin(Object*) { return 0; }

Failure refuse_extension(Objects) { return raise(ImportError, "Longhand cannot load C extensions"); }
Failure refuse_frozen(Str* name, Objects) { return raise(ImportError, "No such frozen object named {}", Repr{name}); }
bool is_frozen(Str*) { return false; }
void find_frozen(Str*, Keywords) {}
void choose_frozen_or_not(std::int64_t) {}  // No module is frozen in importlib's sense, so either way is the same.
Ref<List> extension_suffixes() { return List::make(); }

Ref<Bytes> source_hash(std::int64_t key, Object* source) {
    const Maybe<std::string_view> bytes = bytes_like(source);
    if (bytes.failed()) return failure;
    const std::uint64_t sum = compiler::checksum({static_cast<std::uint64_t>(key), 0}, *bytes);
    return Bytes::make({reinterpret_cast<const char*>(&sum), sizeof sum});
}

// With replace(), a script can nest code to any depth, and share it.
Status rename_file(Code* code, Str* filename) {
    context().tick();
    if (!check_stack()) return failure;
    code->filename = filename;
    for (Object* constant : code->constants->items()) {
        if (is<Code>(constant) && !rename_file(as<Code>(constant), filename)) return failure;
    }
    return success;
}

// ---- Longhand's own ----

// A file outside the library needs the power to use files.
Ref<Code> code_of(Str* filename) {
    const Ref<Bytes> path = encode(filename, "utf-8", "surrogateescape");
    if (!path) return failure;
    if (!importing::path_in_library(path->view()) && !vm::machine().may_use_files)
        return raise_os_error(EPERM, filename);
    if (path->view().find('\0') != std::string_view::npos) return raise(ValueError, "embedded null byte");
    return library().code_of(std::string(path->view()), filename);
}

Ref<> library_file(std::string_view path) {
    const std::optional<std::string> bytes = library().read_file(path);
    return bytes ? Bytes::make(*bytes) : Ref<>(none());
}

bool library_has(std::string_view path) { return library().has_file(path); }
bool goes_first(std::string_view name) { return library().goes_first(name); }

Ref<List> library_paths() {
    Ref<List> paths = List::make();
    for (const importing::ArchiveEntry& entry : importing::archive_entries()) paths->append(Str::make(path_of(entry)));
    return paths;
}

std::string_view reason_for_absence(std::string_view name, List* directories) {
    const std::string_view stem = name.substr(name.rfind('.') + 1);
    const bool is_extension =
        stem.find('/') == std::string_view::npos && library().has_extension(directories->items(), stem);
    return importing::reason_for_absence(name, is_extension);
}

std::string_view standard_names() { return importing::standard_names; }
bool host_resolves() { return static_cast<bool>(vm::machine().resolve_import); }

// The source and whether it is a package, or None.
Ref<> ask_host(Str* name) {
    const Maybe<importing::ModuleSource> given = importing::ask_host(name);
    if (given.failed()) return failure;
    return given->text ? tuple_of(Bytes::make(*given->text), !given->directory.empty()) : Ref<>(none());
}

void adopt_protocol(Module* protocol) { vm::machine().import_protocol = protocol; }

constexpr Native functions[] = {
    function<rename_file>("_fix_co_filename"),
    function<choose_frozen_or_not>("_override_frozen_modules_for_tests"),
    function<create_builtin>("create_builtin"),
    function<refuse_extension>("create_dynamic"),
    function<execute_builtin>("exec_builtin"),
    function<refuse_extension>("exec_dynamic"),
    function<extension_suffixes>("extension_suffixes"),
    function<find_frozen>("find_frozen"),
    function<refuse_frozen>("get_frozen_object"),
    function<is_builtin>("is_builtin"),
    function<is_frozen>("is_frozen"),
    function<refuse_frozen>("is_frozen_package"),
    function<source_hash>("source_hash", "key source"),

    function<adopt_protocol>("_adopt_protocol"),
    function<ask_host>("_ask_host"),
    function<code_of>("_code_of"),
    function<goes_first>("_goes_first"),
    function<host_resolves>("_host_resolves"),
    function<library_file>("_library_file"),
    function<library_has>("_library_has"),
    function<library_paths>("_library_paths"),
    function<reason_for_absence>("_reason_for_absence"),
    function<standard_names>("_standard_names"),
    function<importing::pending_description>("_pending_description"),
};

Status populate(Module* module) {
    const Ref<> kind = import_name("_thread", "RLock");
    const Ref<> lock = kind ? call(kind, {}) : nullptr;
    if (!lock) return failure;
    for (const auto& [key, method] :
         {std::pair("acquire_lock", "acquire"), {"release_lock", "release"}, {"lock_held", "_is_owned"}}) {
        module->add(key, get_attribute(lock, method));
    }
    module->add("check_hash_based_pycs", Str::make("default"));
    return success;
}

}  // namespace

extern constinit const ModuleSpec imp_module = {"_imp", functions, populate};

}  // namespace longhand::modules
