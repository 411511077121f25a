#include "runtime/import/full/full_library.hpp"

#include "runtime/compiler/serial/serial_form.hpp"
#include "runtime/import/full/archive.hpp"
#include "runtime/import/importer.hpp"

namespace longhand::importing {

using namespace objects;

bool FullLibrary::has_file(std::string_view path) const { return find_in_archive(path) != nullptr; }

std::optional<std::string> FullLibrary::read_file(std::string_view path) const {
    const ArchiveEntry* entry = find_in_archive(path);
    return entry != nullptr ? std::optional(unpack(entry->contents)) : std::nullopt;
}

Ref<Code> FullLibrary::code_of(const std::string& path, Str* filename) const {
    const std::optional<std::string_view> inside = path_in_library(path);
    if (!inside) return compile_or_load(path, filename);
    const ArchiveEntry* entry = find_in_archive(*inside);
    if (entry == nullptr || entry->code.size == 0) return Library::code_of(path, filename);
    return compiler::read_trusted_code(unpack(entry->code), filename);
}

// CPython has these built in, or has imported them before a script starts, so a script's own io.py is harmless there.
bool FullLibrary::goes_first(std::string_view name) const {
    return is_listed(name,
                     " __future__ _ast _builtins _collections_abc _documentation _gc_settings _frozen_importlib "
                     "_frozen_importlib_external _full_sys _import_protocol _interactive "
                     "_reduction _sitebuiltins _typing abc atexit codecs encodings genericpath io os "
                     "posixpath runpy site stat zipimport ");
}

}  // namespace longhand::importing
