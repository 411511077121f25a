// Finding and loading modules: native ones first, then what the host offers, then files along sys.path, then the
// embedded library.
#pragma once

#include <optional>
#include <string>

#include "objects/module/module.hpp"

namespace longhand::importing {

// The module with this full name, whose packages are imported on the way.
objects::Ref<> import_absolute(objects::Str* name);
// The built-in __import__. The globals and the list of names may be null.
objects::Ref<> import_as_statement(objects::Str* name, objects::Dict* globals, objects::Object* names,
                                   std::int64_t level);

struct ModuleSource {
    std::string file;                      // Empty for a package that is only a directory.
    std::string directory = {};            // Empty unless it is a package.
    std::optional<std::string> text = {};  // If the host supplied it.
};

// Where the module's source is. Its package, if it has one, is imported.
objects::Maybe<ModuleSource> find_source(objects::Str* name);
// The bytes of a file on disk or in the library; nothing, with errno set, if it cannot be read.
std::optional<std::string> read_source(const std::string& path);
// Compiles the bytes of a source file and runs them as the module's body.
objects::Status run_source(objects::Module* module, std::string_view bytes, objects::Str* filename);
// A path or an argument from the system as a str. Bytes that are not UTF-8 become surrogates.
objects::Ref<objects::Str> system_text(std::string_view bytes);

}  // namespace longhand::importing
