// The everyday calls on files and folders, which the core library's `_os` and the full one's `posix` both offer.
#pragma once

#include <fcntl.h>
#include <sys/stat.h>

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules::os {

// The folder from which a relative path starts: a `dir_fd` argument.
struct Folder {
    bool has_value() const { return value != AT_FDCWD; }
    operator int() const { return value; }
    int value = AT_FDCWD;
};
bool convert(const binding::Source& source, std::size_t position, Folder& folder);

// The flag of the *at() calls for a `follow_symlinks` argument.
inline int link_flag(Optional<bool> follows) { return follows.value_or(true) ? 0 : AT_SYMLINK_NOFOLLOW; }
// ValueError if a descriptor comes with arguments that only make sense for a path.
Status check_place(const char* function, const Place& place, Folder folder, Optional<bool> follows);

Ref<Tuple> make_stat_result(const struct stat& status);
Ref<Tuple> file_status(Place place, Folder folder, Optional<bool> follows);

// The entries of a folder, but for "." and "..".
class Listing {
public:
    struct Entry {
        std::string_view name;  // Empty at the end.
        unsigned char kind;     // DT_DIR and so on.
        std::uint64_t inode;
    };

    Listing() = default;
    Listing(const Listing&) = delete;
    ~Listing() { close(); }
    Status open(const NoneOr<Place>& given);
    Maybe<Entry> next();
    void close();
    bool is_open() const { return folder_ != nullptr; }

    Place place;

private:
    void* folder_ = nullptr;
};

// Adds the functions, their constants and stat_result.
void add_file_functions(Module* module);

}  // namespace longhand::modules::os
