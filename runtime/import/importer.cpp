#include "runtime/import/importer.hpp"

#include <cerrno>

#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/paths.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/compiler/front_end.hpp"
#include "runtime/import/absence.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;
using vm::machine;

namespace {

// What a search found. Only the import protocol can deal with a zip file, or a package in several directories.
struct Finding {
    ModuleSource source = {};
    bool needs_protocol = false;
    bool is_extension = false;

    bool is_empty() const { return source.file.empty() && source.directory.empty(); }
};

// The type of the file as in st_mode, or zero with errno set.
std::uint32_t type_of_file(const std::string& path) {
    errno = ENOENT;
    if (const auto inside = path_in_library(path)) return library().has_file(*inside) ? S_IFREG : 0;
    platform::files::Facts facts = {};
    const bool exists = machine().may_use_files && path.find('\0') == std::string::npos &&
                        platform::files::examine(path.c_str(), facts) == 0;
    return exists ? facts.mode & S_IFMT : 0;
}

Failure raise_not_found(Str* full_name, const Finding& finding) {
    const std::string_view reason = reason_for_absence(full_name->view(), finding.is_extension);
    const Ref<Str> message = format_text("No module named {}{}", Repr{full_name}, reason);
    return raise_import_error(ModuleNotFoundError, message, full_name);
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
    return path ? to_list(path) : List::make();
}

// Returns whether the search is over.
bool search_directory(const std::string& directory, std::string_view stem, Finding& finding) {
    const bool is_on_disk = !path_in_library(directory + "/");
    const auto join = [&](const std::string& folder, std::string_view entry) {
        return is_on_disk ? platform::join_paths(folder, entry) : folder + "/" + std::string(entry);
    };
    const std::string base = join(directory, stem);
    const std::uint32_t type = is_on_disk ? type_of_file(base) : 0;
    // The path leads into a file, which may be a zip file.
    if (is_on_disk && type == 0 && errno == ENOTDIR && library().is_full()) return finding.needs_protocol = true;
    if ((type == S_IFDIR || !is_on_disk) && type_of_file(join(base, "__init__.py")) == S_IFREG) {
        finding.source = {join(base, "__init__.py"), base};
    } else if (type_of_file(base + ".py") == S_IFREG) {
        finding.source = {base + ".py"};
    } else if (type == S_IFDIR && finding.is_empty()) {
        finding.source.directory = base;
    }
    return !finding.source.file.empty();
}

// An empty entry of sys.path is the working directory. A module's __file__ must stay right if that changes.
std::string absolute_directory(std::string_view entry) {
    if (platform::root_size(entry) != 0) return std::string(entry);
    const std::string start = machine().may_use_files ? platform::files::current_folder().value_or(".") : ".";
    return entry.empty() || entry == "." ? start : platform::join_paths(start, entry);
}

Maybe<Finding> search(Str* full_name, bool may_use_protocol) {
    const Maybe<ModuleSource> given = ask_host(full_name);
    if (given.failed()) return failure;
    if (given->text) return Finding{*given};
    const std::string_view stem = last_part(full_name->view());
    const bool is_top_level = stem.size() == full_name->size;
    Finding finding;
    if (library().goes_first(full_name->view()) && search_directory(std::string(library_directory), stem, finding))
        return finding;
    const Ref<List> directories = directories_for(full_name);
    if (!directories) return failure;
    if (may_use_protocol && library().is_customised(directories->items())) return Finding{.needs_protocol = true};
    if (stem.empty() || stem.find_first_of(platform::separators) != std::string_view::npos) return finding;
    if (is_top_level) directories->append(Str::make(library_directory));
    for (Object* directory : directories->items()) {
        if (!is<Str>(directory)) continue;
        const Ref<Bytes> encoded = encode(as<Str>(directory), "utf-8", "surrogateescape");
        if (!encoded) return failure;
        if (search_directory(absolute_directory(encoded->view()), stem, finding) &&
            (may_use_protocol || !finding.needs_protocol)) {
            return finding;
        }
    }
    finding.is_extension = finding.is_empty() && library().has_extension(directories->items(), stem);
    finding.needs_protocol = library().is_full() && (!finding.is_empty() || library().has_more_finders());
    return finding;
}

Status fill_from_source(Module* module, Str* full_name, const ModuleSource& source) {
    if (!source.directory.empty()) {
        module->add("__path__", List::make(Tuple::of({system_text(source.directory).get()})->items()));
    }
    module->add("__package__", Str::make(source.directory.empty() ? package_of(full_name->view()) : full_name->view()));
    if (source.file.empty()) return success;
    const Ref<Str> filename = system_text(source.file);
    module->add("__file__", filename);
    const Ref<Code> code =
        source.text ? compile_source(*source.text, filename) : library().code_of(source.file, filename);
    return Status(code && machine().run_code(code, module->globals, module->globals));
}

Ref<> load(Str* full_name) {
    const ModuleSpec* spec = library().find_native_module(full_name->view());
    const Maybe<Finding> found = spec != nullptr ? Finding() : search(full_name, true);
    if (found.failed()) return failure;
    if (found->needs_protocol) return library().import_by_protocol(full_name);
    if (spec == nullptr && found->is_empty()) return raise_not_found(full_name, *found);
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
        if (!library().describe(module, full_name, found->source) ||
            !(spec != nullptr ? fill_from_spec(module, *spec) : fill_from_source(module, full_name, found->source))) {
            return withdraw();
        }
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

Status fill_from_spec(Module* module, const ModuleSpec& spec) {
    module->built_in = true;
    module->add("__package__", context().empty_string);
    module->add_functions(spec.functions);
    return spec.populate != nullptr ? spec.populate(module) : success;
}

std::optional<std::string_view> path_in_library(std::string_view path) {
    const std::size_t size = library_directory.size();
    if (!path.starts_with(library_directory) || !path.substr(size).starts_with('/')) return std::nullopt;
    return path.substr(size + 1);
}

std::optional<std::string> read_source(const std::string& path) {
    errno = ENOENT;
    if (const auto inside = path_in_library(path)) return library().read_file(*inside);
    return platform::files::read_whole(path.c_str());
}

Ref<Code> compile_source(std::string_view bytes, Str* filename) {
    const Ref<Str> text = compiler::source_text(bytes, filename);
    return text ? compiler::compile(text, filename, compiler::Mode::file) : nullptr;
}

Ref<Str> source_of(const Code* code) {
    if (code->source->size != 0) return code->source;
    const std::string path(code->filename->view());
    const std::optional<std::string> bytes = type_of_file(path) == S_IFREG ? read_source(path) : std::nullopt;
    return bytes ? Str::make(compiler::decode_source(*bytes).text) : code->source;
}

Maybe<ModuleSource> ask_host(Str* full_name) {
    ModuleSource given;
    bool is_package = false;
    if (machine().resolve_import && !machine().resolve_import(full_name->view(), given.text, is_package))
        return failure;
    if (given.text) given.file = "<" + std::string(full_name->view()) + ">";
    if (is_package) given.directory = given.file;
    return given;
}

Maybe<ModuleSource> find_source(Str* full_name) {
    const Maybe<Finding> found = search(full_name, false);
    if (found.failed()) return failure;
    if (found->is_empty()) return raise_not_found(full_name, *found);
    return found->source;
}

Ref<> import_absolute(Str* full_name) {
    if (!check_stack()) return failure;
    Dict* known = machine().modules;
    const std::string_view package_name = package_of(full_name->view());
    Ref<> package;
    if (known->get_name(full_name) == nullptr && !package_name.empty()) {
        if (!(package = import_absolute(intern(package_name).get()))) return failure;
    }
    // This one and `os` import each other, which works only in the order that CPython's start-up takes.
    if (full_name->view() == "genericpath" && known->get_name("os") == nullptr && !import_module("os")) return failure;
    if (const Ref<> module = machine().finish_import ? known->get_name(full_name) : nullptr;
        module && is<Module>(module) && as<Module>(module)->initializing)
        machine().finish_import(as<Module>(module));
    if (Ref<> module = known->get_name(full_name)) {
        if (machine().threads && !library().await_module(module, full_name)) return failure;
        if (!is_none(module)) return module;
        return raise_import_error(ModuleNotFoundError,
                                  format_text("import of {} halted; None in sys.modules", full_name), full_name);
    }
    Ref<> module = load(full_name);
    if (!module || !package || set_attribute(package, last_part(full_name->view()), module)) return module;
    return catch_exception(AttributeError) ? module : nullptr;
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
    const bool is_package = is_exactly<Module>(module) ? as<Module>(module)->globals->get_name("__path__") != nullptr
                                                       : static_cast<bool>(find_attribute(module, "__path__"));
    if (exception_pending()) return failure;
    return !is_package || import_submodules(module, full_name, names, true) ? module : nullptr;
}

}  // namespace longhand::importing
