#include "runtime/vm/importer.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "objects/codecs/codecs.hpp"
#include "objects/list.hpp"
#include "objects/native.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/modules/registry.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/intrinsics.hpp"

namespace longhand::vm {

namespace {

// The embedded library is searched as if it were a directory with this name.
constexpr std::string_view library_directory = "<library>";

const modules::LibraryFile* library_file(std::string_view path) {
    return modules::find_library_file(path.substr(std::min(library_directory.size() + 1, path.size())));
}

bool exists(const std::string& path, mode_t type) {
    if (path.starts_with(library_directory)) return type == S_IFREG && library_file(path);
    if (!machine().may_use_files) return false;
    struct stat status = {};
    return path.find('\0') == std::string::npos && stat(path.c_str(), &status) == 0 &&
           (status.st_mode & S_IFMT) == type;
}

Failure raise_import_error(ErrorKind kind, const Ref<Str>& message, Object* module_name, Object* path = nullptr) {
    if (!message) return failure;
    static_cast<void>(raise_with(kind, {message}));
    context().pending_exception->set_detail(Detail::name, module_name);
    context().pending_exception->set_detail(Detail::path, path);
    return failure;
}

Failure raise_not_found(Str* full_name) {
    const char* pattern = modules::is_standard_module(full_name->view())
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
    const ModuleSpec* spec = modules::find_native_module(full_name->view());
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

// The name, the names after `import` in a `from` statement, and the count of leading dots.
Ref<> intrinsics::import_statement(Frame& frame, Objects arguments) {
    Dict* globals = frame.function()->globals;
    const Ref<> function = frame.function()->builtins->get_name("__import__");
    if (!function) return raise(ImportError, "__import__ not found");
    if (function != machine().import_function.get()) {
        return objects::call(function, {arguments[0], globals, none(), arguments[1], arguments[2]});
    }
    return import_as_statement(as<Str>(arguments[0]), globals, arguments[1], as<LongObject>(arguments[2])->word);
}

Ref<> intrinsics::import_from(Frame&, Objects arguments) {
    Object* module = arguments[0];
    auto* key = static_cast<Str*>(arguments[1]);
    Ref<> value = find_attribute(module, key);
    if (value || exception_pending()) return value;
    const auto text_of = [&](const char* attribute) {
        Object* found = is<Module>(module) ? as<Module>(module)->globals->get_name(attribute) : nullptr;
        return Ref(found != nullptr ? as<Str>(found) : nullptr);
    };
    const Ref<Str> title = text_of("__name__") ? text_of("__name__") : Str::make("<unknown module name>");
    // In a circular import, a submodule is not yet an attribute of its package.
    if (Object* submodule = machine().modules->get_name(format_text("{}.{}", title, key).get())) return submodule;
    const Ref<Str> file = text_of("__file__");
    const char* pattern = is<Module>(module) && as<Module>(module)->initializing
                              ? "cannot import name {} from partially initialized module {} (most likely due to a "
                                "circular import) ({})"
                              : "cannot import name {} from {} ({})";
    const Ref<Str> message = format_text(pattern, Repr{key}, Repr{title}, file ? file->view() : "unknown location");
    return raise_import_error(ImportError, message, title, file);
}

Ref<> intrinsics::import_star(Frame& frame, Objects arguments) {
    Object* module = arguments[0];
    const Ref<> listed = find_attribute(module, "__all__");
    const Ref<> source = listed || exception_pending() ? listed : get_attribute(module, name(Name::dict_));
    const Ref<List> names = source ? to_list(source) : nullptr;
    if (!names) return failure;
    for (Object* key : names->items()) {
        if (!is<Str>(key)) return raise(TypeError, "Item in __all__ must be str, not {}", type_name(key));
        if (!listed && as<Str>(key)->view().starts_with('_')) continue;
        const Ref<> value = get_attribute(module, as<Str>(key)->view());
        if (!value || !objects::set_item(frame.registers[0], key, value)) return failure;
    }
    return none();
}

}  // namespace longhand::vm
