// The key that seals code objects (runtime/compiler/serial/serial_form.hpp).
//
// It is a random secret of the interpreter's own. But code in a cache must be loaded by a later run, so with the cache
// on the secret is the user's, and is kept in a file that nobody else may read. Where there is no place for that file,
// there is no cache.
#include <unistd.h>

#include <charconv>
#include <random>

#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/process.hpp"
#include "runtime/import/full/archive.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::importing {

using compiler::ChecksumKey;
namespace files = platform::files;

namespace {

ChecksumKey random_key() {
    std::random_device source;
    std::uniform_int_distribution<std::uint64_t> word;
    return {word(source), word(source)};
}

bool is_private(const files::Facts& facts) {
    return facts.is_file() && facts.user == geteuid() && (facts.mode & (S_IRWXG | S_IRWXO)) == 0;
}

// Those who find the file empty each append a secret, and all then use the first.
std::optional<ChecksumKey> secret_in(const std::string& folder) {
    const std::string path = folder + "/longhand-" + std::to_string(geteuid()) + ".key";
    const auto open = [&](int flags) { return files::open(path.c_str(), flags | O_NOFOLLOW | O_NONBLOCK, 0600); };
    const auto read = [&](int file) -> std::optional<ChecksumKey> {
        files::Facts facts = {};
        ChecksumKey key = {};
        const bool is_whole = files::examine(file, facts) == 0 && is_private(facts) &&
                              files::read(file, {reinterpret_cast<char*>(&key), sizeof key}) == sizeof key;
        if (file >= 0) files::close(file);
        return is_whole ? std::optional(key) : std::nullopt;
    };
    if (const std::optional<ChecksumKey> known = read(open(O_RDONLY))) return known;
    const ChecksumKey fresh = random_key();
    files::make_folder(folder.c_str(), 0700);
    const int file = open(O_WRONLY | O_CREAT | O_APPEND);
    if (file < 0) return std::nullopt;
    if (files::Facts facts = {};
        files::examine(file, facts) == 0 && is_private(facts) && std::cmp_less(facts.size, sizeof fresh))
        platform::write_all(file, {reinterpret_cast<const char*>(&fresh), sizeof fresh});
    files::close(file);
    return read(open(O_RDONLY));
}

std::optional<ChecksumKey> secret_of_user() {
    for (const auto& [variable, rest] : {std::pair("XDG_CACHE_HOME", ""), {"HOME", "/.cache"}}) {
        const char* start = platform::environment_value(variable);
        if (start == nullptr || start[0] != '/') continue;
        if (const std::optional<ChecksumKey> found = secret_in(std::string(start) + rest)) return found;
    }
    return secret_in("/tmp");
}

}  // namespace

ChecksumKey code_key() {
    vm::Machine& machine = vm::machine();
    if (machine.secret) return *machine.secret;
    const std::optional<ChecksumKey> lasting = machine.caches_bytecode ? secret_of_user() : std::nullopt;
    machine.caches_bytecode = lasting.has_value();
    ChecksumKey key = lasting ? *lasting : random_key();
    key[0] ^= archive_header().build;  // Another build's instructions may mean something else.
    return machine.secret.emplace(key);
}

bool has_cache() {
    if (vm::machine().caches_bytecode) code_key();
    return vm::machine().caches_bytecode;
}

std::string cache_tag() {
    char digits[16];
    // No code is empty, so this seals none.
    return "longhand-" +
           std::string(digits, std::to_chars(digits, std::end(digits), compiler::checksum(code_key(), ""), 16).ptr);
}

}  // namespace longhand::importing
