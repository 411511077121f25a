#include "runtime/import/library.hpp"

#include "runtime/compiler/compile.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;

namespace {

const CoreFile* find_core_file(std::string_view path) {
    for (const CoreFile& file : core_files()) {
        if (file.path == path) return &file;
    }
    return nullptr;
}

std::string unpack(std::string_view packed) {
    std::string output;
    std::size_t position = 0;
    const auto next_byte = [&]() -> std::size_t { return static_cast<unsigned char>(packed[position++]); };
    while (position < packed.size()) {
        const std::size_t code = next_byte();
        if (code < 0x80 || code == 0xFF) {
            output += static_cast<char>(code < 0x80 ? code : next_byte());
            continue;
        }
        std::size_t distance = next_byte();
        if (distance >= 0x80) distance = (distance - 0x80) << 8 | next_byte();
        for (std::size_t count = code - 0x80 + 3; count > 0; --count) output += output[output.size() - distance - 1];
    }
    return output;
}

}  // namespace

const ModuleSpec* Library::find_native_module(std::string_view name) const {
    for (const ModuleSpec* spec : native_modules) {
        if (spec->name == name) return spec;
    }
    return nullptr;
}

bool Library::has_file(std::string_view path) const { return find_core_file(path) != nullptr; }

std::optional<std::string> Library::read_file(std::string_view path) const {
    const CoreFile* file = find_core_file(path);
    return file != nullptr ? std::optional(unpack(file->packed)) : std::nullopt;
}

Ref<Code> Library::code_of(const std::string& path, Str* filename) const {
    const std::optional<std::string> bytes = read_source(path);
    return bytes ? compile_source(*bytes, filename) : raise_os_error(errno, filename);
}

bool Library::is_full() { return vm::machine().has_full_library(); }

const Library& library() { return vm::machine().services.library; }

}  // namespace longhand::importing
