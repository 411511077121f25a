// The cache of compiled modules, in __pycache__ beside each source file.
//
//   | magic: 4 bytes | flags: 4 bytes | checksum of the source: 8 bytes | the sealed code |
//
// This is the layout of Python's "checked hash" files, so importlib's own loaders can read them too. The name has the
// build in it, so CPython's files are never touched. An entry is used only if it was made from these very bytes of
// source and its seal is whole; anything else is compiled again. Failing to write one is no error.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <random>

#include "objects/core/native.hpp"
#include "runtime/compiler/serial/serial_form.hpp"
#include "runtime/import/full/archive.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using namespace objects;

namespace {

struct CacheHeader {
    static constexpr std::uint32_t python_magic = 3571 | '\r' << 16 | '\n' << 24;
    static constexpr std::uint32_t checked_by_hash = 3;

    std::uint32_t magic = python_magic, flags = checked_by_hash;
    std::uint64_t source_checksum;
};

std::string hexadecimal(std::uint64_t number) {
    char digits[16];
    return {digits, std::to_chars(digits, digits + sizeof digits, number, 16).ptr};
}

bool may_write() {
    Object* setting = vm::machine().sys->globals->get_name("dont_write_bytecode");
    return setting == boolean(false) || setting == LongObject::cached(0);
}

// A reader sees the old file or the new one, never a part. The entry is no more readable than its source.
void write_atomically(const std::string& path, const std::string& source_path, std::string_view bytes) {
    struct stat source = {};
    if (stat(source_path.c_str(), &source) != 0) return;
    mkdir(path.substr(0, path.rfind('/')).c_str(), 0777);
    const std::string temporary =
        path + "." + std::to_string(getpid()) + "." + hexadecimal(reinterpret_cast<std::uintptr_t>(&context()));
    const int descriptor =
        open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, (source.st_mode & 0666) | S_IWUSR);
    if (descriptor < 0) return;
    for (ssize_t count = 0; !bytes.empty() && (count = write(descriptor, bytes.data(), bytes.size())) > 0;)
        bytes.remove_prefix(count);
    if (close(descriptor) != 0 || !bytes.empty() || rename(temporary.c_str(), path.c_str()) != 0)
        unlink(temporary.c_str());
}

std::string cache_path(const std::string& source) {
    const std::size_t stem = source.rfind('/') + 1;
    return source.substr(0, stem) + "__pycache__/" + source.substr(stem, source.rfind('.') - stem) + "." + cache_tag() +
           ".pyc";
}

}  // namespace

compiler::ChecksumKey code_key() {
    vm::Machine& machine = vm::machine();
    if (machine.caches_bytecode) return {archive_header().build, 0};
    if (!machine.secret) {
        std::random_device source;
        std::uniform_int_distribution<std::uint64_t> word;
        machine.secret = {word(source), word(source)};
    }
    return *machine.secret;
}

std::string cache_tag() { return "longhand-" + hexadecimal(archive_header().build); }

Ref<Code> compile_or_load(const std::string& path, Str* filename) {
    const std::optional<std::string> source = read_source(path);
    if (!source) return raise_os_error(errno, filename);
    if (!vm::machine().caches_bytecode || context().optimization != 0) return compile_source(*source, filename);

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
        write_atomically(entry_path, path, entry);
    } else if (!catch_exception(Exception)) {
        return failure;
    }
    return code;
}

}  // namespace longhand::importing
