#include "runtime/modules/system/io/file.hpp"

#include "objects/exceptions/exception.hpp"
#include "objects/str/text.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::io {

namespace {

bool leads_to_host(const File* self) { return self->channel != nullptr && self->channel->is_connected(); }
Status check_usable(const File* self) {
    return self->descriptor >= 0 ? success : raise_closed("I/O operation on closed file");
}

Status check_direction(const File* self, Direction direction) {
    if (!check_usable(self)) return failure;
    if (direction == Direction::read) return self->reads ? success : raise_unsupported("File not open for reading");
    return self->writes ? success : raise_unsupported("File not open for writing");
}

// Gives the flags for open(2).
Maybe<int> read_mode(File* self, std::string_view mode) {
    if (mode.find_first_not_of("rwxab+") != nowhere) return raise(ValueError, "invalid mode: {}", mode);
    const auto count = [&](char letter) { return std::ranges::count(mode, letter); };
    if (count('r') + count('w') + count('x') + count('a') != 1 || count('+') > 1)
        return raise(ValueError, "Must have exactly one of create/read/write/append mode and at most one plus");
    self->reads = count('r') + count('+') != 0;
    self->writes = count('r') == 0 || count('+') != 0;
    self->appends = count('a') != 0;
    self->was_created = count('x') != 0;
    const int access = !self->writes ? O_RDONLY : self->reads ? O_RDWR : O_WRONLY;
    const int creation = count('r') != 0 ? 0
                                         : O_CREAT | (self->appends       ? O_APPEND
                                                      : self->was_created ? O_EXCL
                                                                          : O_TRUNC);
    return access | creation | files::private_open_flags();
}

Maybe<std::int64_t> open_by_name(Object* file, int flags, Object* opener) {
    Path path;
    if (!path.assign(file)) return failure;
    if (opener == nullptr) return system_call([&] { return files::open(path.c_str(), flags); }, file);
    const Ref<> result = call(opener, {file, to_object(flags).get()});
    if (result && !is<LongObject>(result)) return raise(TypeError, "expected integer from opener");
    const Maybe<int> descriptor = result ? to_number<int>(result) : failure;
    if (descriptor.failed()) return failure;
    if (*descriptor < 0) return raise(ValueError, "opener returned {}", *descriptor);
    return files::keep_from_children(*descriptor) == 0 ? Maybe<std::int64_t>(*descriptor) : raise_os_error(errno);
}

Status examine(File* self, Object* file) {
    files::Facts facts = {};
    if (files::examine(self->descriptor, facts) != 0 && errno == EBADF) return raise_os_error(EBADF);
    if (facts.is_folder()) return raise_os_error(EISDIR, file);
    self->is_regular = facts.is_file();
    self->block_size = std::max<std::int64_t>(facts.block_size, default_buffer_size);
    if (self->appends) files::seek(self->descriptor, 0, SEEK_END);
    return set_attribute(self, "name", file);
}

// Whatever is waiting on standard output goes first, so that a prompt shows and an error follows what led to it.
void keep_order(const File* self) {
    if (self->channel != nullptr && self->descriptor != files::standard_output)
        vm::machine().channels[1].flush_quietly();
}

// Another program may have made a standard stream non-blocking, and a script that only prints is not ready for that.
template <class Transfer>
Maybe<std::int64_t> complete(File* self, Direction direction, Transfer transfer) {
    for (keep_order(self);;) {
        const Maybe<std::int64_t> count = transfer();
        if (!count.failed() && *count == -EPIPE && self->channel != nullptr) self->channel->is_broken = true;
        if (count.failed() || *count != -EAGAIN) return or_raise(count);
        if (self->channel == nullptr) return would_block;
        if (wait_for(self->descriptor, direction).failed()) return failure;
    }
}

}  // namespace

// A limit may have stopped the finalizer.
File::~File() {
    if (descriptor >= 0 && owns_descriptor && wrappers == 0 && !is_finalizing) files::close(descriptor);
}

Status File::open(Object* file, std::string_view mode, bool closes, Object* opener) {
    if (!require(Power::files)) return failure;
    if (descriptor >= 0 && owns_descriptor) files::close(descriptor);
    descriptor = -1;
    channel = nullptr;
    can_seek.reset();
    is_closed = false;
    if (mode.find('\0') != nowhere) return raise(ValueError, "embedded null character");
    const Maybe<int> flags = read_mode(this, mode);
    if (flags.failed()) return failure;
    const bool is_named = !has_index(file);
    if (is_named && !closes) return raise(ValueError, "Cannot use closefd=False with file name");
    if (file->kind == Kind::Bool && !warn(RuntimeWarning, "bool is used as a file descriptor")) return failure;
    const Maybe<std::int64_t> number = is_named ? open_by_name(file, *flags, opener) : to_clamped_word(file);
    if (number.failed()) return failure;
    if (!std::in_range<int>(*number)) return raise(TypeError, "expected str, bytes or os.PathLike object, not int");
    if (*number < 0) return raise(ValueError, "negative file descriptor");
    descriptor = static_cast<int>(*number);
    owns_descriptor = closes;
    if (examine(this, file)) return success;
    if (is_named) files::close(descriptor);
    descriptor = -1;
    return failure;
}

Maybe<std::int64_t> File::read_into(std::span<char> target) {
    if (!check_direction(this, Direction::read)) return failure;
    if (!leads_to_host(this))
        return complete(this, Direction::read, [&] { return read_some(descriptor, target, is_regular); });
    const Maybe<std::size_t> count = channel->read(target);
    return count.failed() ? failure : Maybe<std::int64_t>(*count);
}

// A regular file says how much is left, which then goes straight into the result.
Ref<> File::read_all() {
    if (!check_direction(this, Direction::read)) return failure;
    files::Facts facts = {};
    const std::int64_t left =
        is_regular && files::examine(descriptor, facts) == 0 ? facts.size - files::seek(descriptor, 0, SEEK_CUR) : 0;
    Ref<Bytes> start = filled_bytes(std::max<std::int64_t>(left, 0), [&](std::span<char> target) {
        const Maybe<std::int64_t> count = target.empty() ? 0 : read_into(target);
        return count.failed() ? count : std::max<std::int64_t>(*count, 0);
    });
    if (!start) return failure;
    constexpr std::size_t largest_piece = 1 << 20;
    for (Text rest;; context().poll()) {
        const std::size_t known = rest.size();
        rest.resize(checked_size(known + std::clamp<std::size_t>(known, default_buffer_size, largest_piece)));
        const Maybe<std::int64_t> count = read_into(std::span(rest).subspan(known));
        if (count.failed()) return failure;
        rest.resize(known + std::max<std::int64_t>(*count, 0));
        if (*count > 0) continue;
        if (!rest.empty()) return Bytes::make(rest.insert(0, start->view()));
        return *count == would_block && start->size == 0 ? Ref<>(none()) : start;
    }
}

Maybe<std::int64_t> File::write(std::string_view bytes) {
    if (!check_direction(this, Direction::write)) return failure;
    if (leads_to_host(this)) return channel->write(bytes) ? Maybe<std::int64_t>(bytes.size()) : failure;
    return complete(this, Direction::write, [&] { return write_some(descriptor, bytes, is_regular); });
}

Maybe<std::int64_t> File::seek(std::int64_t offset, int origin) {
    if (!check_usable(this)) return failure;
    if (leads_to_host(this)) return raise_os_error(ESPIPE);
    const std::int64_t position = files::seek(descriptor, offset, origin);
    return position >= 0 ? Maybe<std::int64_t>(position) : raise_os_error(errno);
}

bool File::is_terminal() { return !is_regular && !leads_to_host(this) && platform::is_terminal(descriptor); }

namespace {

Status initialize(File* self, Object* file, Optional<std::string_view> mode, Optional<bool> closes,
                  NoneOr<Object*> opener) {
    return self->open(file, mode.value_or("r"), closes.value_or(true), opener.value_or(nullptr));
}

Ref<> count_or_none(Maybe<std::int64_t> count) {
    return !count.failed() && *count == would_block ? Ref<>(none()) : to_object(count);
}

Ref<> read_all(File* self) { return self->read_all(); }
Ref<> read_into(File* self, WritableBuffer target) { return count_or_none(self->read_into(target.memory)); }
Ref<> write(File* self, Buffer data) {
    return count_or_none(after_writing(self->write(data.view()), data.memory.size()));
}

Ref<> read(File* self, Limit limit) {
    if (!limit.has_value()) return self->read_all();
    bool is_blocked = false;
    const Ref<Bytes> bytes = filled_bytes(limit.value, [&](std::span<char> target) {
        const Maybe<std::int64_t> count = self->read_into(target);
        return (is_blocked = !count.failed() && *count == would_block) ? 0 : count;
    });
    return is_blocked ? Ref<>(none()) : bytes;
}

Maybe<std::int64_t> seek(File* self, std::int64_t offset, Optional<Int> origin) {
    return self->seek(offset, origin.value_or(SEEK_SET));
}
Maybe<std::int64_t> tell(File* self) { return self->seek(0, SEEK_CUR); }

Maybe<std::int64_t> truncate(File* self, NoneOr<std::int64_t> given) {
    if (!check_direction(self, Direction::write)) return failure;
    if (leads_to_host(self)) return raise_os_error(EINVAL);
    const Maybe<std::int64_t> size = given ? *given : tell(self);
    return size.failed() || system_call([&] { return files::truncate(self->descriptor, *size); }).failed() ? failure
                                                                                                           : size;
}

void warn_of(File* self, Object* source) {
    if (self->descriptor >= 0 && self->owns_descriptor) warn_unclosed(source, "unclosed file {}");
}

Status close(File* self) {
    if (self->descriptor < 0) return success;
    if (!is_pristine(self)) static_cast<void>(call_method(self, "flush"));
    Ref<ExceptionObject> earlier = take_exception();
    if (self->is_finalizing) warn_of(self, self);
    self->is_closed = true;
    const int descriptor = std::exchange(self->descriptor, -1);
    const std::int64_t result = self->owns_descriptor ? single_call([&] { return files::close(descriptor); }) : 0;
    if (result >= 0 || result == -EINTR) return earlier ? restore_exception(std::move(earlier)) : success;
    static_cast<void>(raise_os_error(-result));
    if (earlier) context().pending_exception->earlier = std::move(earlier);
    return failure;
}

template <auto question>
Ref<> if_open(File* self) {
    return check_usable(self) ? to_object(std::invoke(question, self)) : failure;
}

bool can_seek(File* self) {
    if (!self->can_seek)
        self->can_seek = self->is_regular || (!leads_to_host(self) && files::seek(self->descriptor, 0, SEEK_CUR) >= 0);
    return *self->can_seek;
}

bool is_closed(File* self) { return self->descriptor < 0; }

const char* mode(File* self) {
    if (self->was_created) return self->reads ? "xb+" : "xb";
    if (self->appends) return self->reads ? "ab+" : "ab";
    return !self->reads ? "wb" : self->writes ? "rb+" : "rb";
}

Ref<Str> describe(File* self) {
    const std::string_view title = self->type()->has(defined_in_python) ? type_name(self) : File::spec.name;
    if (is_closed(self)) return format_text("<{} [closed]>", title);
    Maybe<Text> known_as = describe_attribute(self, "name");
    if (known_as.failed()) return failure;
    if (known_as->empty()) *known_as = format_text(" fd={}", self->descriptor)->view();
    return format_text("<{}{} mode='{}' closefd={}>", title, *known_as, mode(self),
                       self->owns_descriptor ? "True" : "False");
}

constexpr Native methods[] = {
    method<read>("read"),
    method<read_all>("readall"),
    method<read_into>("readinto"),
    method<write>("write"),
    method<seek>("seek"),
    method<tell>("tell"),
    method<truncate>("truncate"),
    method<close>("close"),
    method<if_open<&File::descriptor>>("fileno"),
    method<if_open<&File::reads>>("readable"),
    method<if_open<&File::writes>>("writable"),
    method<if_open<can_seek>>("seekable"),
    method<if_open<&File::is_terminal>>("isatty"),
    method<warn_of>("_dealloc_warn"),
    method<refuse_pickling>("__getstate__"),
};
constexpr NativeProperty properties[] = {property<is_closed>("closed"), property<&File::owns_descriptor>("closefd"),
                                         property<mode>("mode"), property<&File::block_size>("_blksize")};

}  // namespace

constinit const TypeSpec File::spec = {
    .name = "_io.FileIO",
    .base = &raw_base_spec,
    .storage = storage_of<File>,
    .flags = subclassable,
    .slots = {.create = create_blank<File>,
              .initialize = initializer<initialize, "FileIO", "file mode closefd opener">,
              .repr = slot<describe>},
    .methods = methods,
    .properties = properties,
    .doc = "A file that is open in the operating system, with no buffer.",
};

}  // namespace longhand::modules::io
