// `mmap`. As with any mapping, touching a part that another program has cut off the file ends the process by SIGBUS.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "objects/bytes/common.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/search.hpp"
#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

enum Access : std::uint8_t { ACCESS_DEFAULT, ACCESS_READ, ACCESS_WRITE, ACCESS_COPY };

// The pages have an object of their own, which each memoryview of them holds. They count as the heap's.
struct Pages : Object {
    static const TypeSpec spec;

    ~Pages() { release(); }
    void visit(Visitor&) {}
    void release() {
        if (start != nullptr) ::munmap(std::exchange(start, nullptr), size);
        if (descriptor >= 0) ::close(std::exchange(descriptor, -1));
        context().heap.uncount(std::exchange(counted, 0));
        size = 0;
    }
    void count(std::size_t bytes) {
        if (bytes > counted) context().heap.count(bytes - counted);
        if (bytes < counted) context().heap.uncount(counted - bytes);
        counted = bytes;
    }

    char* start = nullptr;
    std::size_t size = 0, counted = 0;
    int descriptor = -1;
};

// The heap goes as a whole when the interpreter does, so this is the last chance. A view may still be looking.
void release_if_unseen(Pages* self) {
    if (self->references <= 2) self->release();
}
constinit const TypeSpec Pages::spec = {
    .name = "mmap.pages", .storage = storage_of<Pages>, .slots = {.finalize = slot<release_if_unseen>}};

struct Map : Object {
    static const TypeSpec spec;

    std::string_view all() const { return {pages->start, pages->size}; }
    std::string_view rest() const { return all().substr(std::min(position, pages->size)); }
    // Converting an argument may run Python code, so these come after that.
    Status check_open() const {
        return pages->start != nullptr ? success : raise(ValueError, "mmap closed or invalid");
    }
    Status check_writable() const {
        return !check_open() ? failure
               : is_writable ? success
                             : raise(TypeError, "mmap can't modify a readonly memory map.");
    }

    Ref<Pages> pages = make<Pages>();
    std::size_t position = 0;
    std::int64_t offset = 0;
    bool is_writable = false, is_private = false, is_anonymous = false, keeps_descriptor = true;
    int access = ACCESS_DEFAULT;
};

Status fit_to_file(int descriptor, std::int64_t offset, std::int64_t& size) {
    struct stat status = {};
    if (::fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return success;
    if (size == 0 && status.st_size == 0) return raise(ValueError, "cannot mmap an empty file");
    if (size == 0 && offset >= status.st_size) return raise(ValueError, "mmap offset is greater than file size");
    if (size == 0) size = status.st_size - offset;
    return size <= status.st_size - offset ? success : raise(ValueError, "mmap length is greater than file size");
}

Ref<Map> make_map(Type* type, Int descriptor, std::int64_t size, Optional<Int> given_flags,
                  Optional<Int> given_protection, Optional<Int> given_access, Optional<std::int64_t> offset,
                  Optional<bool> keeps_descriptor) {
    if (!require(Power::files)) return failure;
    int flags = given_flags.value_or(MAP_SHARED), protection = given_protection.value_or(PROT_READ | PROT_WRITE);
    const int access = given_access.value_or(ACCESS_DEFAULT);
    if (size < 0 || offset.value_or(0) < 0)
        return raise(OverflowError, "memory mapped length and offset must be positive");
    if (access < ACCESS_DEFAULT || access > ACCESS_COPY) return raise(ValueError, "mmap invalid access parameter.");
    if (access != ACCESS_DEFAULT && (flags != MAP_SHARED || protection != (PROT_READ | PROT_WRITE)))
        return raise(ValueError, "mmap can't specify both access and flags, prot.");
    if (access == ACCESS_READ) protection = PROT_READ;
    if (access == ACCESS_COPY) flags = MAP_PRIVATE;
    if (descriptor != -1 && !fit_to_file(descriptor, offset.value_or(0), size)) return failure;
    Ref<Map> self = make_instance<Map>(type, 0);
    self->offset = offset.value_or(0);
    self->keeps_descriptor = keeps_descriptor.value_or(true);
    self->access = access == ACCESS_DEFAULT && (protection & PROT_WRITE) == 0 ? ACCESS_READ : access;
    self->is_writable = (protection & PROT_WRITE) != 0;
    self->is_private = (flags & MAP_TYPE) == MAP_PRIVATE;
    self->is_anonymous = descriptor == -1 || (flags & MAP_ANONYMOUS) != 0;
    Pages& pages = *self->pages;
    if (self->is_anonymous || self->is_private) pages.count(size);  // The rest can always go back to their file.
    if (descriptor != -1 && keeps_descriptor.value_or(true) &&
        (pages.descriptor = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) < 0)
        return raise_os_error(errno);
    void* start = ::mmap(nullptr, size, protection | PROT_READ,
                         (flags & ~MAP_FIXED) | (self->is_anonymous ? MAP_ANONYMOUS : 0), descriptor, self->offset);
    if (start == MAP_FAILED) return raise_os_error(errno);
    pages.start = static_cast<char*>(start);
    pages.size = size;
    return self;
}

Ref<MemoryView> view_of(Map* self, Optional<Object*> = {}) {
    if (!self->check_open()) return failure;
    return make<MemoryView>(self->pages.get(), MemoryView::Window{.first = self->pages->start,
                                                                  .count = std::ssize(self->all()),
                                                                  .read_only = !self->is_writable});
}

Status close_map(Map* self, Objects) {
    if (self->pages->references > 1) return raise(BufferError, "cannot close exported pointers exist");
    self->pages->release();
    return success;
}

Ref<Bytes> take(Map* self, std::size_t most) {
    Ref<Bytes> bytes = self->check_open() ? Bytes::make(self->rest().substr(0, most)) : nullptr;
    if (bytes) self->position += bytes->size;
    return bytes;
}

Ref<Bytes> read(Map* self, NoneOr<std::int64_t> most) { return take(self, most.value_or(-1) < 0 ? SIZE_MAX : *most); }
Ref<Bytes> read_line(Map* self) { return take(self, std::min(self->rest().find('\n'), self->rest().size()) + 1); }

Maybe<int> read_byte(Map* self) {
    if (!self->check_open()) return failure;
    return self->rest().empty() ? raise(ValueError, "read byte out of range")
                                : Maybe<int>(self->all()[self->position++] & 0xff);
}

Maybe<std::size_t> write(Map* self, Buffer data) {
    if (!self->check_writable()) return failure;
    if (data.memory.size() > self->rest().size() || self->position > self->pages->size)
        return raise(ValueError, "data out of range");
    if (!data.memory.empty()) std::memmove(self->pages->start + self->position, data.memory.data(), data.memory.size());
    self->position += data.memory.size();
    return data.memory.size();
}

Status write_byte(Map* self, Number<unsigned char> byte) {
    return Status(!write(self, {{reinterpret_cast<char*>(&byte.value), 1}}).failed());
}

template <bool goes_back>
Maybe<std::int64_t> find(Map* self, Buffer wanted, NoneOr<std::int64_t> given_start, NoneOr<std::int64_t> given_end) {
    if (!self->check_open()) return failure;
    const auto fit = [size = std::ssize(self->all())](std::int64_t index) {
        return std::clamp<std::int64_t>(index < 0 ? index + size : index, 0, size);
    };
    const std::int64_t start = fit(given_start.value_or(self->position)), end = fit(given_end.value_or(INT64_MAX));
    if (start > end) return -1;
    const Ref<Pages> pages = self->pages;  // A debugger may run at a poll, and must not close them.
    const std::string_view part = about_to_scan(self->all().substr(start, end - start));
    const std::size_t found = goes_back ? find_last_bytes(part, wanted.view()) : find_bytes(part, wanted.view());
    return found != std::string_view::npos ? start + static_cast<std::int64_t>(found) : -1;
}

bool is_inside(const Map* self, std::int64_t start, std::int64_t count) {
    return start >= 0 && count >= 0 && count <= std::ssize(self->all()) - start;
}

Maybe<std::size_t> seek(Map* self, std::int64_t offset, Optional<Int> given_origin) {
    const int origin = given_origin.value_or(SEEK_SET);
    if (!self->check_open()) return failure;
    if (origin < SEEK_SET || origin > SEEK_END) return raise(ValueError, "unknown seek type");
    const std::size_t bases[] = {0, self->position, self->pages->size};
    if (__builtin_add_overflow(offset, bases[origin], &offset) || !is_inside(self, offset, 0))
        return raise(ValueError, "seek out of range");
    return self->position = offset;
}

Status move(Map* self, std::int64_t target, std::int64_t source, std::int64_t count) {
    if (!self->check_writable()) return failure;
    if (!is_inside(self, target, count) || !is_inside(self, source, count))
        return raise(ValueError, "source, destination, or count out of range");
    std::memmove(self->pages->start + target, self->pages->start + source, count);
    return success;
}

Status flush(Map* self, Optional<std::int64_t> given_start, Optional<std::int64_t> given_count) {
    if (!self->check_open()) return failure;
    const std::int64_t start = given_start.value_or(0), count = given_count.value_or(self->pages->size);
    if (!is_inside(self, start, count)) return raise(ValueError, "flush values out of range");
    const Ref<Pages> pages = self->pages;
    return !self->is_writable || self->is_private
               ? success
               : status_of(system_call([&] { return ::msync(pages->start + start, count, MS_SYNC); }));
}

Status advise(Map* self, Int advice, Optional<std::int64_t> given_start, Optional<std::int64_t> given_count) {
    if (!self->check_open()) return failure;
    const std::int64_t start = given_start.value_or(0), count = given_count.value_or(self->pages->size);
    if (!is_inside(self, start, 1)) return raise(ValueError, "madvise start out of bounds");
    if (count < 0) return raise(ValueError, "madvise length invalid");
    if (count > INT64_MAX - start) return raise(OverflowError, "madvise length too large");
    return ::madvise(self->pages->start + start, std::min(count, std::ssize(self->all()) - start), advice) == 0
               ? success
               : raise_os_error(errno);
}

Status resize(Map* self, std::int64_t size) {
    Pages& pages = *self->pages;
    if (!self->check_open()) return failure;
    if (pages.references > 1) return raise(BufferError, "mmap can't resize with extant buffers exported.");
    if (!self->keeps_descriptor) return raise(ValueError, "mmap can't resize with trackfd=False.");
    if (!self->is_writable || (self->is_private && !self->is_anonymous))
        return raise(TypeError, "mmap can't resize a readonly or copy-on-write memory map.");
    if (size < 0 || size > INT64_MAX - self->offset) return raise(ValueError, "new size out of range");
    if (self->is_anonymous && !self->is_private && size > std::ssize(self->all()))
        return raise(ValueError, "mmap: can't expand a shared anonymous mapping");
    if (size == 0) return raise_os_error(EINVAL);  // mremap() would say so only after the file had been emptied.
    if (self->is_anonymous) pages.count(std::max<std::size_t>(size, pages.size));
    if (!self->is_anonymous && ::ftruncate(pages.descriptor, self->offset + size) != 0) return raise_os_error(errno);
    void* start = ::mremap(pages.start, pages.size, size, MREMAP_MAYMOVE);
    const int error = errno;
    if (start != MAP_FAILED) {
        pages.start = static_cast<char*>(start);
        pages.size = size;
    }
    if (self->is_anonymous) pages.count(pages.size);
    return start != MAP_FAILED ? success : raise_os_error(error);
}

Maybe<std::int64_t> file_size(Map* self) {
    struct stat status = {};
    if (!self->check_open()) return failure;
    return ::fstat(self->pages->descriptor, &status) == 0 ? Maybe<std::int64_t>(status.st_size) : raise_os_error(errno);
}

// Indexing is a memoryview's, once the key has been turned into plain numbers.
Ref<> plain_key(Map* self, Object* key) {
    if (!is<Slice>(key)) return to_index(key);
    const Ref<> indices =
        self->check_open() ? call_method(key, "indices", {to_object(self->pages->size).get()}) : nullptr;
    if (!indices) return failure;
    const Objects parts = as<Tuple>(indices)->items();
    const auto is_negative = [&](int index) { return as<LongObject>(parts[index])->is_negative(); };
    if (is_negative(0)) return call(type_for(Slice::spec), {LongObject::cached(0)});
    return call(type_for(Slice::spec), {parts[0], is_negative(1) ? none() : parts[1], parts[2]});
}

Ref<> get_part(Map* self, Object* given) {
    const Ref<> key = plain_key(self, given);
    const Ref<MemoryView> view = key ? view_of(self) : nullptr;
    Ref<> part = view ? get_item(view, key) : nullptr;
    return part && is<MemoryView>(part) ? Bytes::make(as<MemoryView>(part)->copy_bytes()) : part;
}

Status set_part(Map* self, Object* given, Object* value) {
    if (value == nullptr) return raise(TypeError, "mmap doesn't support item deletion");
    const Ref<> key = plain_key(self, given);
    if (!key) return failure;
    if (!is<Slice>(key) && !get_part(self, key)) return failure;  // A wrong index comes before a wrong value.
    const Maybe<std::string_view> bytes = is<Slice>(key) ? bytes_like(value) : std::string_view();
    const Ref<> plain = bytes.failed() ? nullptr : is<Slice>(key) ? Ref<>(Bytes::make(*bytes)) : to_index(value);
    if (!plain || !self->check_writable()) return failure;
    if (set_item(view_of(self).get(), key, plain)) return success;
    return is<Slice>(key) && exception_matches(ValueError) ? raise(IndexError, "mmap slice assignment is wrong size")
                                                           : failure;
}

Maybe<std::int64_t> map_length(Map* self) {
    return self->check_open() ? Maybe<std::int64_t>(self->pages->size) : failure;
}
Ref<> tell(Map* self) { return self->check_open() ? to_object(self->position) : nullptr; }
Ref<> enter(Map* self) { return self->check_open() ? self : nullptr; }
bool is_seekable(Map*) { return true; }
bool is_closed(Map* self) { return self->pages->start == nullptr; }

Ref<Str> describe(Map* self) {
    constexpr const char* accesses[] = {"DEFAULT", "READ", "WRITE", "COPY"};
    const std::string_view title = self->type()->has(defined_in_python) ? type_name(self) : Map::spec.name;
    if (is_closed(self)) return format_text("<{} closed=True>", title);
    return format_text("<{} closed=False, access=ACCESS_{}, length={}, pos={}, offset={}>", title,
                       accesses[self->access], self->pages->size, self->position, self->offset);
}

constexpr Native methods[] = {
    method<read>("read"),
    method<read_line>("readline"),
    method<read_byte>("read_byte"),
    method<write>("write"),
    method<write_byte>("write_byte"),
    method<find<false>>("find"),
    method<find<true>>("rfind"),
    method<seek>("seek"),
    method<tell>("tell"),
    method<is_seekable>("seekable"),
    method<move>("move"),
    method<flush>("flush"),
    method<advise>("madvise"),
    method<resize>("resize"),
    method<file_size>("size"),
    method<close_map>("close"),
    method<enter>("__enter__"),
    method<close_map>("__exit__"),
    method<view_of>("__buffer__"),
};
constexpr NativeProperty properties[] = {property<is_closed>("closed")};

constinit const TypeSpec Map::spec = {
    .name = "mmap.mmap",
    .storage = storage_of<Map>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = constructor<make_map, "mmap", "fileno length flags prot access offset * trackfd">,
              .repr = slot<describe>,
              .length = slot<map_length>,
              .get_item = slot<get_part>,
              .set_item = slot<set_part>},
    .methods = methods,
    .properties = properties,
    .doc = "A file, or fresh memory, mapped into the process.",
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(ACCESS_DEFAULT), NAMED(ACCESS_READ), NAMED(ACCESS_WRITE), NAMED(ACCESS_COPY), NAMED(PROT_READ),
    NAMED(PROT_WRITE), NAMED(PROT_EXEC), NAMED(MAP_SHARED), NAMED(MAP_PRIVATE), NAMED(MAP_ANON), NAMED(MAP_ANONYMOUS),
    NAMED(MAP_POPULATE), NAMED(MAP_NORESERVE), NAMED(MAP_STACK), NAMED(MADV_NORMAL), NAMED(MADV_RANDOM),
    NAMED(MADV_SEQUENTIAL), NAMED(MADV_WILLNEED), NAMED(MADV_DONTNEED), NAMED(MADV_FREE), NAMED(MADV_HUGEPAGE),
    NAMED(MADV_NOHUGEPAGE),
};
// clang-format on

Status populate(Module* module) {
    add_constants(module, constants);
    module->add_type(Map::spec);
    module->add("error", exception_type(OSError));
    for (const char* key : {"PAGESIZE", "ALLOCATIONGRANULARITY"}) module->add(key, to_object(::getpagesize()));
    return success;
}

}  // namespace

extern constinit const ModuleSpec mmap_module = {"mmap", {}, populate};

}  // namespace longhand::modules
