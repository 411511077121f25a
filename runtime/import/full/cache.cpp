// The cache of compiled modules, in __pycache__ beside each source file.
//
//   | magic: 4 bytes | flags: 4 bytes | checksum of the source: 8 bytes | the sealed code |
//
// This is the layout of Python's "checked hash" files, so importlib's own loaders can read them too. The name tells
// which key sealed it (code_key.cpp), so the files of CPython, of other builds and of other users are never touched. An
// entry is used only if it was made from these very bytes of source and its seal is whole; anything else is compiled
// again. Failing to write one is no error.
#include "objects/core/native.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"
#include "runtime/compiler/serial/serial_form.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;
namespace files = platform::files;

namespace {

struct CacheHeader {
    static constexpr std::uint32_t python_magic = 3571 | '\r' << 16 | '\n' << 24;
    static constexpr std::uint32_t checked_by_hash = 3;

    std::uint32_t magic = python_magic, flags = checked_by_hash;
    std::uint64_t source_checksum;
};

bool may_write() {
    Object* setting = vm::machine().sys->globals->get_name("dont_write_bytecode");
    return setting == boolean(false) || setting == LongObject::cached(0);
}

// The header goes in last, so no reader takes an entry that is unfinished, and the next run replaces one that a killed
// writer has left. Each writer has a file of its own, which is no more readable than its source.
void write_entry(const std::string& path, const std::string& source_path, std::string_view bytes) {
    files::Facts source = {};
    if (files::examine(source_path.c_str(), source) != 0) return;
    files::make_folder(path.substr(0, path.rfind('/')).c_str());
    files::remove_file(path.c_str(), files::working_folder);
    const int file =
        files::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL, static_cast<int>(source.mode & 0666) | S_IWUSR);
    if (file < 0) return;
    const auto write_at = [file](std::int64_t offset, std::string_view part) {
        return files::seek(file, offset, SEEK_SET) >= 0 && platform::write_all(file, part) == 0;
    };
    const bool is_whole = write_at(sizeof(CacheHeader), bytes.substr(sizeof(CacheHeader))) &&
                          write_at(0, bytes.substr(0, sizeof(CacheHeader)));
    if (files::close(file) != 0 || !is_whole) files::remove_file(path.c_str(), files::working_folder);
}

std::string cache_path(const std::string& source) {
    const std::size_t stem = source.rfind('/') + 1;
    return source.substr(0, stem) + "__pycache__/" + source.substr(stem, source.rfind('.') - stem) + "." + cache_tag() +
           ".pyc";
}

}  // namespace

Ref<Code> compile_or_load(const std::string& path, Str* filename) {
    const std::optional<std::string> source = read_source(path);
    if (!source) return raise_os_error(errno, filename);
    if (context().optimization != 0 || !has_cache()) return compile_source(*source, filename);

    const CacheHeader header = {.source_checksum = compiler::checksum({CacheHeader::python_magic, 0}, *source)};
    Text entry(reinterpret_cast<const char*>(&header), sizeof header);
    const compiler::SerialOptions options = {.key = code_key(), .filename = filename};
    const std::string entry_path = cache_path(path);
    if (const std::optional<std::string> found = read_source(entry_path); found && found->starts_with(entry)) {
        std::string_view rest = std::string_view(*found).substr(sizeof header);
        const Ref<> loaded = compiler::read_value(rest, options);
        if (loaded && is<Code>(loaded)) return as<Code>(loaded);
        if (!loaded && !catch_exception(Exception)) return failure;
    }
    Ref<Code> code = compile_source(*source, filename);
    if (!code || !may_write()) return code;
    if (compiler::write_value(entry, code, options)) {
        write_entry(entry_path, path, entry);
    } else if (!catch_exception(Exception)) {
        return failure;
    }
    return code;
}

}  // namespace longhand::importing
