// usage: longhand_freeze PYTHON_LIBRARY VERSION OWN_LIBRARY ARCHIVE LEVEL
//
// The build's tool that packs the full library. It takes CPython's files as they are, then Longhand's own for the
// modules that CPython writes in C, and compiles each one. LEVEL is that of the compression.
#include <zstd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "objects/core/protocol.hpp"
#include "runtime/compiler/serial/serial_form.hpp"
#include "runtime/import/full/archive.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/modules/registry.hpp"
#include "runtime/traceback/report.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

namespace {

namespace files = std::filesystem;
using Modules = std::map<std::string, std::vector<std::pair<std::string, files::path>>>;

// These need what Longhand does not have, or are not part of the library. The first are CPython's own tests.
constexpr std::string_view left_out =
    " test __hello__ __phello__ _opcode_metadata ctypes curses ensurepip idlelib sitecustomize sqlite3 ssl "
    "tkinter turtle turtledemo ";
constexpr std::size_t stack_bytes = std::size_t{4} << 20;

std::string contents_of(const files::path& path) {
    std::ifstream input(path, std::ios::binary);
    std::ostringstream bytes;
    if (!input) throw std::runtime_error("cannot read " + path.string());
    bytes << input.rdbuf();
    return bytes.str();
}

// The files of each top-level module, by their paths below the root.
Modules modules_in(const files::path& root) {
    Modules found;
    for (auto entry = files::recursive_directory_iterator(root); entry != end(entry); ++entry) {
        const files::path path = entry->path().lexically_relative(root);
        const std::string module = path.begin()->stem().string();
        // No name with a hyphen can be imported: site-packages, and the settings of CPython's own build.
        if (is_listed(module, left_out) || module.find('-') != std::string::npos || module == "full") {
            entry.disable_recursion_pending();
        } else if (path.extension() == ".py" || path.extension() == ".css" || path == "LICENSE.txt") {
            found[module].emplace_back(path.generic_string(), entry->path());
        }
    }
    return found;
}

std::map<std::string, files::path> choose_files(const files::path& python, const files::path& own) {
    Modules chosen = modules_in(python);
    chosen.merge(modules_in(own));  // Where both have a module, CPython's stays.
    for (auto& [module, paths] : modules_in(own / "full")) chosen[module] = paths;
    std::map<std::string, files::path> sorted;
    for (const auto& [module, paths] : chosen) sorted.insert(paths.begin(), paths.end());
    return sorted;
}

std::string compiled(const std::string& path, std::string_view source) {
    using namespace objects;
    const Ref<Code> code = compile_source(source, Str::make(std::string(library_directory) + "/" + path).get());
    Text bytes;
    if (!code || !compiler::write_trusted_code(bytes, code))
        throw std::runtime_error(std::string(traceback::format_exception(take_exception().get())));
    return std::string(bytes);
}

void freeze(char** arguments) {
    const auto chosen = choose_files(arguments[1], arguments[3]);
    ArchiveHeader header = {compiler::checksum({}, contents_of(arguments[0])), std::uint32_t(chosen.size())};
    std::string_view(arguments[2]).copy(header.version, sizeof header.version - 1);
    std::vector<ArchiveEntry> entries;
    std::string data;
    const auto append = [&](std::string_view bytes) {
        data += bytes;
        return std::uint32_t(sizeof header + chosen.size() * sizeof(ArchiveEntry) + data.size() - bytes.size());
    };
    const auto pack = [&](const std::string& bytes) {
        std::string packed(ZSTD_compressBound(bytes.size()), '\0');
        const std::size_t size =
            ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), std::stoi(arguments[5]));
        if (ZSTD_isError(size) != 0) throw std::runtime_error(ZSTD_getErrorName(size));
        return ArchivePiece{append({packed.data(), size}), std::uint32_t(size), std::uint32_t(bytes.size())};
    };
    // The paths lie together, so that a search touches few pages.
    entries.reserve(chosen.size());
    for (const auto& [path, file] : chosen) entries.push_back({append(path), std::uint32_t(path.size())});
    auto entry = entries.begin();
    for (const auto& [path, file] : chosen) {
        const std::string contents = contents_of(file);
        entry->contents = pack(contents);
        if (path.ends_with(".py")) entry->code = pack(compiled(path, contents));
        ++entry;
    }
    std::ofstream output(arguments[4], std::ios::binary);
    output.write(reinterpret_cast<const char*>(&header), sizeof header);
    output.write(reinterpret_cast<const char*>(entries.data()), std::streamsize(entries.size() * sizeof(ArchiveEntry)));
    if (!(output << data << std::flush)) throw std::runtime_error(std::string("cannot write ") + arguments[4]);
}

}  // namespace

}  // namespace longhand::importing

int main(int count, char** arguments) try {
    if (count != 6) throw std::runtime_error("usage: longhand_freeze PYTHON_LIBRARY VERSION OWN_LIBRARY ARCHIVE LEVEL");
    longhand::vm::Machine machine(longhand::modules::core_services());
    machine.set_native_stack(longhand::importing::stack_bytes);
    longhand::importing::freeze(arguments);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "longhand_freeze: %s\n", error.what());
    return 1;
}
