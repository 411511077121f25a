// The everyday calls on files and folders, which the core library's `_os` and the full one's `posix` both offer.
#pragma once

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules::os {

// The folder from which a relative path starts: a `dir_fd` argument.
struct Folder {
    bool has_value() const { return value != files::working_folder; }
    operator int() const { return value; }
    int value = files::working_folder;
};
bool convert(const binding::Source& source, std::size_t position, Folder& folder);

// ValueError if a descriptor comes with arguments that only make sense for a path.
Status check_place(const char* function, const Place& place, Folder folder, Optional<bool> follows);

Ref<Tuple> file_status(Place place, Folder folder, Optional<bool> follows);

// The entries of a folder, with Python's errors.
class Listing {
public:
    using Entry = files::Listing::Entry;

    Status open(const NoneOr<Place>& given);
    Maybe<Entry> next();
    void close() { folder_.close(); }
    bool is_open() const { return folder_.is_open(); }

    Place place;

private:
    files::Listing folder_;
};

// Adds the functions, their constants and stat_result.
void add_file_functions(Module* module);

}  // namespace longhand::modules::os
