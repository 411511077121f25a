#include "runtime/import/library.hpp"

#include "runtime/vm/machine.hpp"

namespace longhand::importing {

std::string LibraryFile::text() const {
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

const objects::ModuleSpec* Library::find_native_module(std::string_view name) const {
    for (const objects::ModuleSpec* spec : native_modules) {
        if (spec->name == name) return spec;
    }
    return nullptr;
}

const LibraryFile* Library::find_file(std::string_view path) const {
    for (const LibraryFile& file : files()) {
        if (file.path == path) return &file;
    }
    return nullptr;
}

const Library& library() { return vm::machine().services.library; }

}  // namespace longhand::importing
