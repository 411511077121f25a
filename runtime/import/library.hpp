// The modules that are part of the binary: native ones, and files of Python that the build has packed.
#pragma once

#include <optional>
#include <string>

#include "objects/callables/code.hpp"
#include "objects/module/module.hpp"

namespace longhand::importing {

// The library's files are searched as if they were in a directory with this name. It is absolute, so that code which
// tidies paths leaves it alone.
inline constexpr std::string_view library_directory = "/<library>";

struct ModuleSource {
    std::string file;                      // Empty for a native module, and for a package that is only a directory.
    std::string directory = {};            // Empty unless it is a package.
    std::optional<std::string> text = {};  // If the host supplied it.
};

// This class is the core library. The full one, in full/, overrides it.
class Library {
public:
    explicit constexpr Library(std::span<const objects::ModuleSpec* const> natives) : native_modules(natives) {}

    virtual const objects::ModuleSpec* find_native_module(std::string_view name) const;
    // Paths are relative to the library's directory.
    virtual bool has_file(std::string_view path) const;
    virtual std::optional<std::string> read_file(std::string_view path) const;
    // The code of a module's file, wherever that is.
    virtual objects::Ref<objects::Code> code_of(const std::string& path, objects::Str* filename) const;

    // Whether the running interpreter has the full one.
    static bool is_full();

    // The rest is for Python's import protocol, which the core library does not have.
    // Adds the library's place, and then the folders of installed packages, to sys.path.
    virtual objects::Status extend_search_path(std::string_view) const { return objects::success; }
    // Whether a module that was not found is there as a C extension.
    virtual bool has_extension(objects::Objects, std::string_view) const { return false; }
    // Whether the library has the module even if a directory on sys.path has one of that name.
    virtual bool goes_first(std::string_view) const { return false; }
    // Whether a script has changed how modules are found, so that a search of these directories could be wrong.
    virtual bool is_customised(objects::Objects) const { return false; }
    // Whether a script has added ways to find the modules that such a search does not.
    virtual bool has_more_finders() const { return false; }
    virtual objects::Ref<> import_by_protocol(objects::Str*) const { return nullptr; }
    // Waits if another thread is still running the module's body.
    virtual objects::Status await_module(objects::Object*, objects::Str*) const { return objects::success; }
    // Gives a new module its __spec__ and __loader__.
    virtual objects::Status describe(objects::Module*, objects::Str*, const ModuleSource&) const {
        return objects::success;
    }

    std::span<const objects::ModuleSpec* const> native_modules;

protected:
    ~Library() = default;
};

// That of the running interpreter.
const Library& library();

struct CoreFile {
    std::string_view path;  // Below runtime/lib.
    // A byte below 0x80 stands for itself, and 0xFF for the byte after it. Any other copies (byte - 0x80 + 3) bytes of
    // earlier text. The distance back, less one, follows: in one byte below 0x80, or else in the low 15 bits of two.
    std::string_view packed;
};

// The build makes this from runtime/lib.
std::span<const CoreFile> core_files();

// The public names in CPython 3.13's sys.stdlib_module_names, each with a space on both sides.
extern const std::string_view standard_names;
// Whether CPython has a module of this name, whether or not Longhand does.
bool is_standard_module(std::string_view name);
// Whether the word is in such a list.
bool is_listed(std::string_view word, std::string_view list);

}  // namespace longhand::importing
