// Files and folders. Each function is the POSIX call of a like name. A script must reach none of them without a power,
// so tests/sandbox/check_symbols.py lists the files that use this namespace.
#pragma once

// Every system has these two, for O_RDONLY, S_IFMT and their kin.
#include <fcntl.h>
#include <sys/stat.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace longhand::platform::files {

inline constexpr int standard_input = 0, standard_output = 1, standard_error = 2;

// A relative path starts from this, or from a folder that is open. Windows has only this.
#ifdef _WIN32
inline constexpr int working_folder = -100;
#else
inline constexpr int working_folder = AT_FDCWD;
#endif

// The bytes pass unchanged, and no child process inherits the descriptor.
int open(const char* path, int flags, int mode = 0666, int folder = working_folder);
// What open() adds to the flags for that.
int private_open_flags();
int keep_from_children(int descriptor);
int close(int descriptor);

std::int64_t read(int descriptor, std::span<char> target);
std::int64_t write(int descriptor, std::string_view bytes);
std::int64_t seek(int descriptor, std::int64_t offset, int origin);
int last_seek_origin();  // SEEK_END, or SEEK_HOLE where there is one.
int truncate(int descriptor, std::int64_t size);
int synchronize(int descriptor);

struct Moment {
    std::int64_t seconds, nanoseconds;
};

struct Facts {
    bool is_file() const { return (mode & S_IFMT) == S_IFREG; }
    bool is_folder() const { return (mode & S_IFMT) == S_IFDIR; }

    std::uint32_t mode, user, group;
    std::uint64_t inode, device, special_device;
    std::int64_t link_count, size, block_size, block_count;
    Moment accessed, modified, changed;
};
int examine(const char* path, Facts& facts, int folder = working_folder, bool follows_links = true);
int examine(int descriptor, Facts& facts);

// The bits of `wanted` below. With none, it asks whether the file exists.
inline constexpr int may_read = 4, may_write = 2, may_run = 1;
int check_access(const char* path, int wanted, int folder, bool uses_effective_user, bool follows_links);
int change_mode(const char* path, int mode, int folder, bool follows_links);
int change_mode(int descriptor, int mode);

int make_folder(const char* path, int mode = 0777, int folder = working_folder);
int remove_folder(const char* path, int folder);
int remove_file(const char* path, int folder);
// It replaces the target.
int move(const char* source, int source_folder, const char* target, int target_folder);
int make_link(const char* target, const char* path, int folder, bool leads_to_folder);
int change_folder(const char* path);
int change_folder(int descriptor);

// These give nothing if they fail.
std::optional<std::string> read_link(const char* path, int folder);
std::optional<std::string> current_folder();
std::optional<std::string> resolve_links(const char* path);

// The entries of a folder, but for "." and "..".
class Listing {
public:
    struct Entry {
        std::string_view name;  // Until the next call. It is empty at the end.
        unsigned char kind;     // DT_DIR and so on, or zero if that is not known.
        std::uint64_t inode;
    };

    Listing() = default;
    Listing(const Listing&) = delete;
    ~Listing() { close(); }

    int open(const char* path);
    int open(int descriptor);
    int next(Entry& entry);
    void close();
    bool is_open() const { return folder_ != nullptr; }

private:
    void* folder_ = nullptr;
    [[maybe_unused]] bool shares_position_ = false;  // With the descriptor that it was opened from.
};

// Gives nothing, with errno, if it fails.
std::optional<std::string> read_whole(const char* path);
// Makes the folders that lead to it, and replaces what was there. Gives zero or an errno value.
int write_whole(const std::string& path, std::string_view bytes);
// The same, but it makes the file only if it is not there, and writes nothing.
int check_writable(const std::string& path);

}  // namespace longhand::platform::files
