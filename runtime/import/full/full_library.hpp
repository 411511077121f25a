// The full library: CPython's files, compiled by the build, on Longhand's native modules.
#pragma once

#include "runtime/compiler/serial/checksum.hpp"
#include "runtime/import/library.hpp"

namespace longhand::importing {

class FullLibrary final : public Library {
public:
    using Library::Library;

    // full_library.cpp
    bool has_file(std::string_view path) const override;
    std::optional<std::string> read_file(std::string_view path) const override;
    objects::Ref<objects::Code> code_of(const std::string& path, objects::Str* filename) const override;
    bool goes_first(std::string_view name) const override;

    // site.cpp
    objects::Status extend_search_path(std::string_view executable) const override;
    bool has_extension(objects::Objects directories, std::string_view stem) const override;

    // protocol.cpp
    bool is_customised(objects::Objects directories) const override;
    bool has_more_finders() const override;
    objects::Ref<> import_by_protocol(objects::Str* name) const override;
    objects::Status await_module(objects::Object* module, objects::Str* name) const override;
    objects::Status describe(objects::Module* module, objects::Str* name, const ModuleSource& source) const override;
};

// The module that sets up Python's import protocol, which this loads if need be.
objects::Ref<> load_protocol();
// If this stands in for a module's __spec__, what the protocol needs to make the real one; otherwise None.
objects::Object* pending_description(objects::Object* spec);

// code_key.cpp
// What seals this interpreter's code objects.
compiler::ChecksumKey code_key();
bool has_cache();
// It tells keys apart, and so builds and users, as in __pycache__/module.TAG.pyc.
std::string cache_tag();

// cache.cpp
objects::Ref<objects::Code> compile_or_load(const std::string& path, objects::Str* filename);

}  // namespace longhand::importing
