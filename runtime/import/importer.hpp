// Finding and loading modules. An import looks in these places, and takes the first that has the name:
//
//   sys.modules  ->  native modules  ->  the host's resolver  ->  sys.path, in order  ->  the library's files
//
// A module enters sys.modules before its body runs, so that a circular import finds it, and leaves if the body fails.
//
// Python also lets a script change every step of this, through sys.meta_path and sys.path_hooks. That protocol is
// itself written in Python, and is slow to load, so the full library turns to it only when the search here might give
// another answer: see full/protocol.cpp.
#pragma once

#include "runtime/import/library.hpp"

namespace longhand::importing {

// The module with this full name, whose packages are imported on the way.
objects::Ref<> import_absolute(objects::Str* name);
// The built-in __import__. The globals and the list of names may be null.
objects::Ref<> import_as_statement(objects::Str* name, objects::Dict* globals, objects::Object* names,
                                   std::int64_t level);

// Where the module's source is. Its package, if it has one, is imported.
objects::Maybe<ModuleSource> find_source(objects::Str* name);
// What the host's resolver has under that name. It has no file if there is none.
objects::Maybe<ModuleSource> ask_host(objects::Str* name);
objects::Status fill_from_spec(objects::Module* module, const objects::ModuleSpec& spec);

// The path inside the library, if the file is there.
std::optional<std::string_view> path_in_library(std::string_view path);
// The bytes of a file on disk or in the library; nothing, with errno set, if it cannot be read.
std::optional<std::string> read_source(const std::string& path);
objects::Ref<objects::Code> compile_source(std::string_view bytes, objects::Str* filename);
// The text that the code was compiled from. If the code did not keep it, it is read again. It may be empty.
objects::Ref<objects::Str> source_of(const objects::Code* code);
// A path or an argument from the system as a str. Bytes that are not UTF-8 become surrogates.
objects::Ref<objects::Str> system_text(std::string_view bytes);

}  // namespace longhand::importing
