// os.scandir(). The listing tells each entry's kind, so walking a tree needs few calls of stat().
#include <dirent.h>

#include "runtime/modules/system/full/posix/posix.hpp"

namespace longhand::modules::os {

namespace {

// Only scandir() makes one, so its methods need no guard of their own.
struct FolderEntry : Object {
    static const TypeSpec spec;

    Ref<> title, path;
    Folder folder;
    unsigned char kind = DT_UNKNOWN;
    std::uint64_t inode = 0;
    Ref<Tuple> statuses[2];  // Of the entry itself, and of what it links to.
};

Maybe<bool> is_link(FolderEntry* self);

Ref<Tuple> entry_status(FolderEntry* self, Optional<bool> given_follows) {
    const Maybe<bool> follows = given_follows.value_or(true) ? is_link(self) : false;
    if (follows.failed()) return failure;
    if (Place place; !self->statuses[*follows] && place.assign(self->path))
        self->statuses[*follows] = file_status(place, self->folder, *follows);
    return self->statuses[*follows];
}

template <unsigned char kind>
Maybe<bool> has_kind(FolderEntry* self, Optional<bool> follows) {
    if (self->kind != DT_UNKNOWN && (self->kind != DT_LNK || !follows.value_or(true))) return self->kind == kind;
    const Ref<Tuple> status = entry_status(self, follows);
    if (!status) return catch_exception(FileNotFoundError) ? Maybe<bool>(false) : failure;
    return IFTODT(as<LongObject>(status->at(0))->word) == kind;
}

Maybe<bool> is_link(FolderEntry* self) { return has_kind<DT_LNK>(self, false); }
bool is_junction(FolderEntry*) { return false; }
Ref<LongObject> inode(FolderEntry* self) { return LongObject::from_unsigned(self->inode); }
Object* entry_path(FolderEntry* self) { return self->path; }
Ref<Str> describe(FolderEntry* self) { return format_text("<DirEntry {}>", Repr{self->title}); }
Ref<> refuse_pickling(Object* self) {
    return raise(TypeError, "cannot pickle '{}' object", self->type()->native->name);
}

constexpr Native entry_methods[] = {
    method<has_kind<DT_DIR>>("is_dir", "* follow_symlinks"),
    method<has_kind<DT_REG>>("is_file", "* follow_symlinks"),
    method<entry_status>("stat", "* follow_symlinks"),
    method<is_link>("is_symlink"),
    method<is_junction>("is_junction"),
    method<inode>("inode"),
    method<entry_path>("__fspath__"),
    method<refuse_pickling>("__reduce__"),
};
constexpr NativeProperty entry_properties[] = {property<&FolderEntry::title>("name"),
                                               property<&FolderEntry::path>("path")};

constinit const TypeSpec FolderEntry::spec = {
    .name = "posix.DirEntry",
    .storage = storage_of<FolderEntry>,
    .flags = subscriptable_class,
    .slots = {.repr = slot<describe>},
    .methods = entry_methods,
    .properties = entry_properties,
};

struct Scanner : Object {
    static const TypeSpec spec;
    void visit(Visitor& visitor) { visitor(listing.place.given); }
    Listing listing;
};

Ref<> next_entry(Scanner* self) {
    const Maybe<Listing::Entry> found = self->listing.next();
    if (found.failed() || found->name.empty()) return self->listing.close(), nullptr;
    const Place& place = self->listing.place;
    Ref<FolderEntry> entry = make<FolderEntry>();
    entry->kind = found->kind;
    entry->inode = found->inode;
    entry->path = entry->title = place.like(found->name);
    if (place.is_descriptor()) {
        entry->folder = {place.descriptor};
    } else {
        const std::string_view start = place.bytes->view();
        entry->path = place.like(Text(start).append(start.ends_with('/') ? "" : "/").append(found->name));
    }
    return entry;
}

void close_scanner(Scanner* self, Objects) { self->listing.close(); }
Object* enter(Scanner* self) { return self; }

void finalize_scanner(Scanner* self) {
    if (self->listing.is_open()) warn_unclosed(self, "unclosed scandir iterator {}");
    self->listing.close();
}

constexpr Native scanner_methods[] = {method<close_scanner>("close"), method<enter>("__enter__"),
                                      method<close_scanner>("__exit__"), method<refuse_pickling>("__reduce__")};

constinit const TypeSpec Scanner::spec = {
    .name = "posix.ScandirIterator",
    .storage = storage_of<Scanner>,
    .slots = {.finalize = slot<finalize_scanner>, .iterate = iterate_self, .next = slot<next_entry>},
    .methods = scanner_methods,
};

Ref<Scanner> scan(NoneOr<Place> place) {
    Ref<Scanner> scanner = make<Scanner>();
    return scanner->listing.open(place) ? scanner : nullptr;
}

constexpr Native functions[] = {guarded<Power::files, scan>("scandir", "path")};

}  // namespace

void add_scanning_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(FolderEntry::spec);
}

}  // namespace longhand::modules::os
