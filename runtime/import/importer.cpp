#include "runtime/import/importer.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/import/library.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;
using vm::machine;

namespace {

// The embedded library is searched as if it were a directory with this name.
constexpr std::string_view library_directory = "<library>";

const LibraryFile* library_file(std::string_view path) {
    return library().find_file(path.substr(std::min(library_directory.size() + 1, path.size())));
}

bool exists(const std::string& path, mode_t type) {
    if (path.starts_with(library_directory)) return type == S_IFREG && library_file(path);
    if (!machine().may_use_files) return false;
    struct stat status = {};
    return path.find('\0') == std::string::npos && stat(path.c_str(), &status) == 0 &&
           (status.st_mode & S_IFMT) == type;
}

Failure raise_not_found(Str* full_name) {
    const char* pattern = is_standard_module(full_name->view())
                              ? "No module named {}: it is a standard module that Longhand does not have"
                              : "No module named {}";
    return raise_import_error(ModuleNotFoundError, format_text(pattern, Repr{full_name}), full_name);
}

std::string_view package_of(std::string_view name) {
    const std::size_t dot = name.rfind('.');
    return dot == std::string_view::npos ? "" : name.substr(0, dot);
}

std::string_view last_part(std::string_view name) { return name.substr(name.rfind('.') + 1); }

Ref<List> directories_for(Str* full_name) {
    const std::string_view package = package_of(full_name->view());
    const Ref<> holder = package.empty() ? Ref<>(machine().sys) : import_absolute(intern(package).get());
    const Ref<> path = holder ? find_attribute(holder, package.empty() ? "path" : "__path__") : nullptr;
    if (exception_pending()) return failure;
    if (!path && !package.empty()) {
        const Ref<Str> message = format_text("No module named {}; '{}' is not a package", Repr{full_name}, package);
        return raise_import_error(ModuleNotFoundError, message, full_name);
    }
    Ref<List> directories = path ? to_list(path) : List::make();
    if (directories && package.empty()) directories->append(Str::make(library_directory));
    return directories;
}

Status fill_from_source(Module* module, Str* full_name, const ModuleSource& source) {
    if (!source.directory.empty()) {
        module->add("__path__", List::make(Tuple::of({system_text(source.directory).get()})->items()));
    }
    module->add("__package__", Str::make(source.directory.empty() ? package_of(full_name->view()) : full_name->view()));
    if (source.file.empty()) return success;
    const Ref<Str> filename = system_text(source.file);
    module->add("__file__", filename);
    const std::optional<std::string> bytes = source.text ? source.text : read_source(source.file);
    return bytes ? run_source(module, *bytes, filename) : raise_os_error(errno, filename);
}

Status fill_from_spec(Module* module, const ModuleSpec& spec) {
    module->built_in = true;
    module->add("__package__", context().empty_string);
    module->add_functions(spec.functions);
    return spec.populate != nullptr ? spec.populate(module) : success;
}

// The module is in sys.modules while its code runs, so that a circular import finds it, and leaves again on failure.
Ref<> load(Str* full_name) {
    const ModuleSpec* spec = library().find_native_module(full_name->view());
    const Maybe<ModuleSource> source = spec != nullptr ? ModuleSource() : find_source(full_name);
    if (source.failed()) return failure;
    Dict* known = machine().modules;
    const Ref<Module> module = Module::make(full_name);
    known->set_name(full_name, module);
    module->initializing = true;
    const auto withdraw = [&] {
        module->initializing = false;
        static_cast<void>(known->take_name(full_name));
        return failure;
    };
    try {
        if (!(spec != nullptr ? fill_from_spec(module, *spec) : fill_from_source(module, full_name, *source)))
            return withdraw();
    } catch (...) {
        static_cast<void>(withdraw());
        throw;
    }
    module->initializing = false;
    return known->get_name(full_name) != nullptr ? known->get_name(full_name) : module.get();
}

Ref<Str> resolve_relative(Str* relative, Dict* globals, std::int64_t level) {
    Object* given = globals != nullptr ? globals->get_name("__package__") : nullptr;
    Object* own_name = globals != nullptr ? globals->get_name(name(Name::name_)) : nullptr;
    std::string_view package;
    if (given != nullptr && is<Str>(given)) {
        package = as<Str>(given)->view();
    } else if (own_name != nullptr && is<Str>(own_name)) {
        package = as<Str>(own_name)->view();
        if (globals->get_name("__path__") == nullptr) package = package_of(package);
    }
    if (package.empty()) return raise(ImportError, "attempted relative import with no known parent package");
    while (--level > 0) {
        package = package_of(package);
        if (package.empty()) return raise(ImportError, "attempted relative import beyond top-level package");
    }
    return format_text(relative->size != 0 ? "{}.{}" : "{}", package, relative);
}

// `from package import name` may name a module that is not imported yet.
Status import_submodules(Object* package, Str* package_name, Object* names, bool expands_star) {
    return for_each(names, [&](Object* item) -> Status {
        if (!is<Str>(item)) return raise(TypeError, "Item in ``from list'' must be str, not {}", type_name(item));
        const bool is_star = as<Str>(item)->view() == "*";
        const Ref<> found = find_attribute(package, is_star ? "__all__" : as<Str>(item)->view());
        if (exception_pending()) return failure;
        if (is_star && found && expands_star) return import_submodules(package, package_name, found, false);
        if (is_star || found) return success;
        const Ref<Str> full_name = intern(format_text("{}.{}", package_name, as<Str>(item)).get());
        if (import_absolute(full_name)) return success;
        return Status(context().pending_exception->detail(Detail::name) == full_name &&
                      catch_exception(ModuleNotFoundError));
    });
}

}  // namespace

Ref<Str> system_text(std::string_view bytes) { return decode(bytes, "utf-8", "surrogateescape"); }

std::optional<std::string> read_source(const std::string& path) {
    if (path.starts_with(library_directory) && library_file(path)) return library_file(path)->text();
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return std::nullopt;
    std::string bytes;
    char piece[8192];
    ssize_t count = 0;
    while ((count = read(descriptor, piece, sizeof piece)) > 0) bytes.append(piece, count);
    const int error = errno;
    close(descriptor);
    errno = error;
    return count == 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

Status run_source(Module* module, std::string_view bytes, Str* filename) {
    const Ref<Str> text = compiler::source_text(bytes, filename);
    const Ref<Code> code = text ? compiler::compile(text, filename, compiler::Mode::file) : nullptr;
    return Status(code && machine().run_code(code, module->globals, module->globals));
}

Maybe<ModuleSource> find_source(Str* full_name) {
    if (machine().resolve_import) {
        ModuleSource given = {"<" + std::string(full_name->view()) + ">"};
        bool is_package = false;
        if (!machine().resolve_import(full_name->view(), given.text, is_package)) return failure;
        if (is_package) given.directory = given.file;
        if (given.text) return given;
    }
    const Ref<List> directories = directories_for(full_name);
    if (!directories) return failure;
    const std::string_view stem = last_part(full_name->view());
    ModuleSource bare_directory;
    for (Object* directory : directories->items()) {
        if (!is<Str>(directory) || stem.empty() || stem.find('/') != std::string_view::npos) continue;
        const Ref<Bytes> encoded = encode(as<Str>(directory), "utf-8", "surrogateescape");
        if (!encoded) return failure;
        const std::string base = std::string(encoded->size != 0 ? encoded->view() : ".") + "/" + std::string(stem);
        if (exists(base + "/__init__.py", S_IFREG)) return ModuleSource{base + "/__init__.py", base};
        if (exists(base + ".py", S_IFREG)) return ModuleSource{base + ".py", ""};
        if (bare_directory.directory.empty() && exists(base, S_IFDIR)) bare_directory.directory = base;
    }
    if (bare_directory.directory.empty()) return raise_not_found(full_name);
    return bare_directory;
}

Ref<> import_absolute(Str* full_name) {
    if (!check_stack()) return failure;
    Dict* known = machine().modules;
    const std::string_view package_name = package_of(full_name->view());
    Ref<> package;
    if (known->get_name(full_name) == nullptr && !package_name.empty()) {
        if (!(package = import_absolute(intern(package_name).get()))) return failure;
    }
    if (Object* module = known->get_name(full_name)) {
        if (!is_none(module)) return module;
        return raise_import_error(ModuleNotFoundError,
                                  format_text("import of {} halted; None in sys.modules", full_name), full_name);
    }
    Ref<> module = load(full_name);
    if (module && package && !set_attribute(package, last_part(full_name->view()), module)) return failure;
    return module;
}

Ref<> import_as_statement(Str* given, Dict* globals, Object* names, std::int64_t level) {
    if (level < 0) return raise(ValueError, "level must be >= 0");
    if (level == 0 && given->size == 0) return raise(ValueError, "Empty module name");
    const Ref<Str> full_name = level > 0 ? resolve_relative(given, globals, level) : Ref(given);
    Ref<> module = full_name ? import_absolute(intern(full_name).get()) : nullptr;
    if (!module) return failure;
    const Maybe<bool> has_names = names != nullptr ? is_true(names) : false;
    if (has_names.failed()) return failure;
    if (!*has_names) {
        const std::size_t tail = given->size - std::min<std::size_t>(given->view().find('.'), given->size);
        return tail == 0 ? module : import_absolute(intern(full_name->view().substr(0, full_name->size - tail)).get());
    }
    const bool is_package = is<Module>(module) && as<Module>(module)->globals->get_name("__path__") != nullptr;
    return !is_package || import_submodules(module, full_name, names, true) ? module : nullptr;
}

}  // namespace longhand::importing
