#include "runtime/modules/system/io/buffered.hpp"

#include <cstdio>

#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/str/text.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::io {

namespace {

const void* this_thread() { return &running_context; }

Maybe<bool> is_closed(Buffered* self) {
    if (!self->raw.check("raw stream")) return failure;
    if (self->file() != nullptr) return self->file()->descriptor < 0;
    // Each layer asks all those below it, so a tall stack of them does much work in one call. A layer over a file is
    // left alone, so that it can still flush when it dies in a stop.
    if (self->raw.get()->type()->native != &File::spec) context().tick();
    return ask_closed(Ref(self->raw.get()).get());
}

}  // namespace

class Buffered::Turn {
public:
    // It fails if the stream cannot be used, with this message if that is because it is closed.
    Turn(Buffered* stream, const char* if_closed) : stream_(stream) {
        if (!wait()) return;
        const Maybe<bool> closed = io::is_closed(stream);
        if (closed.failed()) return;
        if (*closed) {
            static_cast<void>(raise_closed(if_closed));
        } else if (wait() && stream->raw.check("raw stream")) {
            stream->user = this_thread();
            stream->user_generation = platform::fork_generation;
            is_taken_ = true;
        }
    }
    Turn(const Turn&) = delete;
    ~Turn() {
        if (is_taken_) stream_->user = nullptr;
    }
    explicit operator bool() const { return is_taken_; }

private:
    // A thread that did not come along in a fork, or that the program's end has stopped, will never finish its turn.
    Status wait() const {
        constexpr std::int64_t pause = 100'000;
        while (stream_->user != nullptr && stream_->user_generation == platform::fork_generation) {
            if (stream_->user == this_thread()) return raise(RuntimeError, "reentrant call inside {}", Repr{stream_});
            if (vm::machine().is_finalizing) return raise(PythonFinalizationError, "a daemon thread is using the file");
            if (vm::machine().limits.is_exempt()) return raise(RuntimeError, "a stopped thread is using the file");
            single_call([] { return platform::nap(pause), 0; });
            if (!check_signals()) return failure;
        }
        return success;
    }

    Buffered* stream_;
    bool is_taken_ = false;
};

namespace {

// ---- The raw stream. All of these need a Turn. ----

Maybe<std::int64_t> checked_count(const Ref<>& result, const char* method, std::size_t most) {
    if (!result) return failure;
    if (is_none(result)) return would_block;
    const Maybe<std::int64_t> count = to_word(result, ValueError);
    if (count.failed()) {
        Ref<ExceptionObject> cause = take_exception();
        static_cast<void>(raise(OSError, "raw {}() failed", method));
        context().pending_exception->cause = std::move(cause);
        return failure;
    }
    if (*count >= 0 && std::cmp_less_equal(*count, most)) return count;
    return raise(OSError, "raw {}() returned invalid length {} (should have been between 0 and {})", method, *count,
                 most);
}

Maybe<std::int64_t> advance(Buffered* self, Maybe<std::int64_t> count) {
    if (!count.failed() && *count > 0 && self->raw_position >= 0) self->raw_position += *count;
    return count;
}

// Python code may keep the view that it is given, so it gets one of memory that it cannot outlive.
Maybe<std::int64_t> read_raw(Buffered* self, std::span<char> target) {
    if (File* file = self->file()) return advance(self, file->read_into(target));
    const Ref<ByteArray> scratch = ByteArray::allocate(target.size());
    const Ref<> view = call(type_for(MemoryView::spec), {scratch});
    const Maybe<std::int64_t> count =
        view ? checked_count(call_patiently(self->raw.get(), "readinto", {view}), "readinto", target.size()) : failure;
    if (!count.failed() && *count > 0) scratch->view().copy(target.data(), *count);
    return advance(self, count);
}

Maybe<std::int64_t> write_raw(Buffered* self, std::string_view bytes) {
    self->raw_position = -1;  // In a file that appends, a write may land anywhere.
    if (File* file = self->file()) return file->write(bytes);
    const Ref<> view = call(type_for(MemoryView::spec), {Bytes::make(bytes).get()});
    return view ? checked_count(call_patiently(self->raw.get(), "write", {view}), "write", bytes.size()) : failure;
}

Maybe<std::int64_t> note_position(Buffered* self, const Ref<>& result) {
    const Maybe<std::int64_t> position = result ? to_word(result, ValueError) : failure;
    if (position.failed()) return failure;
    if (*position < 0) return raise(OSError, "Raw stream returned invalid position {}", *position);
    return self->raw_position = *position;
}

Maybe<std::int64_t> seek_raw(Buffered* self, std::int64_t offset, int origin) {
    if (File* file = self->file()) return note_position(self, to_object(file->seek(offset, origin)));
    return note_position(self,
                         call_method(self->raw.get(), "seek", {to_object(offset).get(), to_object(origin).get()}));
}

Failure raise_blocked(std::size_t accepted) {
    return raise_with(BlockingIOError,
                      {to_object(EAGAIN).get(), to_object("write could not complete without blocking").get(),
                       to_object(accepted).get()});
}

// Writes until no more than `kept` bytes are left in `bytes`. Gives false if the rest would block.
Maybe<bool> write_out(Buffered* self, std::string_view& bytes, std::size_t kept) {
    while (bytes.size() > kept) {
        const Maybe<std::int64_t> count = write_raw(self, bytes);
        if (count.failed()) return failure;
        if (*count == would_block) return false;
        bytes.remove_prefix(*count);
        // A signal may be what cut it short.
        if (!bytes.empty() && !check_signals()) return failure;
    }
    return true;
}

// However it ends, exactly what has not been written is still in the buffer.
Maybe<bool> empty_buffer(Buffered* self) {
    struct Rest {
        Text& buffer;
        std::string_view bytes = buffer;
        ~Rest() { buffer.erase(0, buffer.size() - bytes.size()); }
    } rest{self->unwritten};
    return write_out(self, rest.bytes, 0);
}

Status finish_writing(Buffered* self) {
    const Maybe<bool> is_empty = self->unwritten.empty() ? true : empty_buffer(self);
    if (is_empty.failed()) return failure;
    return *is_empty ? success : raise_blocked(0);
}

// Puts the raw stream back where the user believes it to be.
Status finish_reading(Buffered* self) {
    const auto unread = static_cast<std::int64_t>(self->ahead().size());
    if (unread != 0 && seek_raw(self, -unread, SEEK_CUR).failed()) return failure;
    self->start = self->end = 0;
    return success;
}

Maybe<std::int64_t> fill(Buffered* self) {
    if (!finish_writing(self)) return failure;
    const std::size_t kept = self->ahead().size();
    if (self->start != 0) std::memmove(self->storage.data(), self->ahead().data(), kept);
    self->start = 0;
    self->end = kept;
    if (self->storage.size() < kept + self->size) self->storage.resize(checked_size(kept + self->size));
    const Maybe<std::int64_t> count = read_raw(self, std::span(self->storage).subspan(kept, self->size));
    if (!count.failed() && *count > 0) self->end += *count;
    return count;
}

std::string_view take(Buffered* self, std::size_t most) {
    const std::string_view bytes = self->ahead().substr(0, most);
    self->start += bytes.size();
    return bytes;
}

// Gives the count, or would_block if there is nothing for now. What is larger than the buffer goes round it.
Maybe<std::int64_t> gather(Buffered* self, std::span<char> target, bool reads_once) {
    std::size_t done = take(self, target.size()).copy(target.data(), target.size());
    while (done < target.size()) {
        const std::span<char> rest = target.subspan(done);
        const bool is_large = rest.size() > self->size;
        if (reads_once && done != 0 && !is_large) break;
        if (!finish_writing(self)) return failure;
        self->start = self->end = 0;
        const Maybe<std::int64_t> count = is_large ? read_raw(self, rest) : fill(self);
        if (count.failed() || (*count == would_block && done == 0)) return count;
        if (*count <= 0) break;
        done += is_large ? *count : take(self, rest.size()).copy(rest.data(), rest.size());
        if (reads_once) break;
        context().tick();
    }
    return static_cast<std::int64_t>(done);
}

Ref<> read_rest(Buffered* self) {
    if (!finish_writing(self)) return failure;
    Object* raw = self->raw.get();
    const bool reads_all = self->file() != nullptr || find_attribute(raw, "readall");
    if (exception_pending()) return failure;
    self->raw_position = -1;
    Text all(take(self, SIZE_MAX));
    for (self->start = self->end = 0;; context().tick()) {
        Ref<> piece =
            self->file() != nullptr ? self->file()->read_all() : call_method(raw, reads_all ? "readall" : "read");
        if (!piece) return failure;
        if (!is_none(piece) && !is<Bytes>(piece)) return raise(TypeError, "readall() should return bytes");
        const std::string_view bytes = is_none(piece) ? "" : as<Bytes>(piece)->view();
        const bool is_last = reads_all || bytes.empty();
        if (is_last && all.empty()) return piece;
        all += bytes;
        if (is_last) return Bytes::make(all);
    }
}

// ---- Methods ----

Ref<> read(Buffered* self, Limit limit) {
    if (limit.value < -1) return raise(ValueError, "read length must be non-negative or -1");
    if (limit.or_all() <= self->ahead().size() && self->is_ready()) return Bytes::make(take(self, limit.value));
    const Buffered::Turn turn(self, "read of closed file");
    if (!turn) return failure;
    if (!limit.has_value()) return read_rest(self);
    bool is_blocked = false;
    const Ref<Bytes> bytes = filled_bytes(limit.value, [&](std::span<char> target) {
        const Maybe<std::int64_t> count = gather(self, target, false);
        return (is_blocked = !count.failed() && *count == would_block) ? 0 : count;
    });
    return is_blocked ? Ref<>(none()) : bytes;
}

Ref<Bytes> read_once(Buffered* self, Limit limit) {
    const Buffered::Turn turn(self, "read of closed file");
    if (!turn) return failure;
    if (!self->ahead().empty() || limit.value == 0) return Bytes::make(take(self, limit.or_all()));
    if (!finish_writing(self)) return failure;
    self->start = self->end = 0;
    return filled_bytes(limit.has_value() ? limit.value : self->size, [&](std::span<char> target) {
        const Maybe<std::int64_t> count = read_raw(self, target);
        return count.failed() ? count : std::max<std::int64_t>(*count, 0);
    });
}

template <bool reads_once>
Ref<> read_into(Buffered* self, WritableBuffer target) {
    const Buffered::Turn turn(self, "readinto of closed file");
    const Maybe<std::int64_t> count = turn ? gather(self, target.memory, reads_once) : failure;
    return !count.failed() && *count == would_block ? Ref<>(none()) : to_object(count);
}

Ref<Bytes> peek(Buffered* self, Optional<std::int64_t>) {
    const Buffered::Turn turn(self, "peek of closed file");
    if (!turn || (self->ahead().empty() && fill(self).failed())) return failure;
    return Bytes::make(self->ahead());
}

Ref<Bytes> read_line(Buffered* self, Limit limit) {
    const auto line_end = [&](std::size_t from) { return self->ahead().substr(0, limit.or_all()).find('\n', from); };
    if (const std::size_t end = line_end(0); end != nowhere && self->is_ready())
        return Bytes::make(take(self, end + 1));
    const Buffered::Turn turn(self, "readline of closed file");
    if (!turn) return failure;
    for (std::size_t searched = 0;; context().tick()) {
        if (const std::size_t end = line_end(searched); end != nowhere) return Bytes::make(take(self, end + 1));
        searched = self->ahead().size();
        const Maybe<std::int64_t> count = searched < limit.or_all() ? fill(self) : 0;
        if (count.failed()) return failure;
        if (*count <= 0) return Bytes::make(take(self, limit.or_all()));
    }
}

Ref<> next_line(Buffered* self) {
    if (!is_pristine(self)) return Stream::spec.slots.next(self);
    Ref<Bytes> line = read_line(self, {});
    return line && line->size != 0 ? line : nullptr;
}

Maybe<std::size_t> write(Buffered* self, Buffer data) {
    return self->write(data.view()) ? Maybe<std::size_t>(data.memory.size()) : failure;
}

Status flush(Buffered* self) { return self->flush(); }

Maybe<std::int64_t> tell(Buffered* self) {
    if (!self->raw.check("raw stream")) return failure;
    const Maybe<std::int64_t> position = self->file() != nullptr
                                             ? seek_raw(self, 0, SEEK_CUR)
                                             : note_position(self, call_method(Ref(self->raw.get()).get(), "tell"));
    if (position.failed()) return failure;
    return std::max<std::int64_t>(*position - self->ahead().size() + self->unwritten.size(), 0);
}

Maybe<std::int64_t> seek(Buffered* self, Object* given, Optional<Int> given_origin) {
    const int origin = given_origin.value_or(SEEK_SET);
    if (origin < 0 || origin > files::last_seek_origin())
        return raise(ValueError, "whence value {} unsupported", origin);
    const Maybe<std::int64_t> offset = to_word(given, ValueError);
    if (offset.failed()) return failure;
    const Buffered::Turn turn(self, "seek of closed file");
    if (!turn || !((self->file() != nullptr && self->file()->is_regular) || check_able(self->raw.get(), "seekable")))
        return failure;
    const auto held = static_cast<std::int64_t>(self->end), used = static_cast<std::int64_t>(self->start);
    if (const std::int64_t base = self->raw_position - held; origin <= SEEK_CUR && base >= 0 && used < held) {
        const std::int64_t first = origin == SEEK_SET ? base : -used;
        if (*offset >= first && *offset <= first + held) return base + (self->start = *offset - first);
    }
    if (!finish_writing(self)) return failure;
    const std::int64_t unread = origin == SEEK_CUR ? held - used : 0;
    const Maybe<std::int64_t> position =
        seek_raw(self, std::max<std::int64_t>(*offset, INT64_MIN + unread) - unread, origin);
    if (!position.failed()) self->start = self->end = 0;
    return position;
}

Ref<> truncate(Buffered* self, Optional<Object*> size) {
    const Buffered::Turn turn(self, "truncate of closed file");
    if (!turn) return failure;
    if (!self->writes) return raise_unsupported("truncate");
    if (!finish_writing(self) || !finish_reading(self)) return failure;
    return call_method(self->raw.get(), "truncate", {size.value_or(none())});
}

void warn_of(Buffered* self, Object* source) {
    if (self->raw.get() != nullptr) pass_on_warning(Ref(self->raw.get()).get(), source);
}

Status close(Buffered* self) {
    const Maybe<bool> closed = is_closed(self);
    if (closed.failed() || *closed) return Status(!closed.failed());
    if (self->is_finalizing) warn_of(self, self);
    if (!self->raw.check("raw stream")) return failure;
    const Ref<> raw = self->raw.get();
    Ref<ExceptionObject> problem = flush_for_closing(self);
    const Status status = [&] {
        // With the turn taken, no other thread can add what would never be written.
        const Buffered::Turn turn(self, "close of closed file");
        if (!turn && !catch_exception(ValueError)) problem = take_exception();
        return close_after(std::move(problem), raw);
    }();
    if (self->user == nullptr) {
        self->start = self->end = 0;
        Text().swap(self->storage);
        Text().swap(self->unwritten);
    }
    return status;
}

Ref<> detach(Buffered* self) {
    if (!self->raw.check("raw stream") || !call_method(self, "flush")) return failure;
    const Buffered::Turn turn(self, "detach of closed file");
    return turn ? self->raw.take() : nullptr;
}

template <binding::Literal key, bool calls>
Ref<> forward(Buffered* self) {
    if (!self->raw.check("raw stream")) return failure;
    const Ref<> raw = self->raw.get();
    return calls ? call_method(raw, key.text) : get_attribute(raw, key.text);
}

Ref<> flush_reader(Buffered* self) { return forward<"flush", true>(self); }
Object* raw_stream(Buffered* self) { return self->raw.get() != nullptr ? self->raw.get() : none(); }
std::size_t size_in_memory(Buffered* self) { return cell_size(self) + (self->is_ready() ? self->size : 0); }

Ref<Str> describe(Buffered* self) {
    const Maybe<Text> known_as = describe_attribute(self, "name");
    if (known_as.failed()) return failure;
    return format_text("<{}{}>", self->type()->has(defined_in_python) ? type_name(self) : self->type()->native->name,
                       *known_as);
}

Status initialize(Buffered* self, Object* raw, Optional<std::int64_t> size) {
    if (self->user != nullptr) return raise(RuntimeError, "reentrant call inside {}", Repr{self});
    const Ref<> before = self->raw.take();
    const TypeSpec* spec = self->type()->native;
    if (spec == &random_access_spec && !check_able(raw, "seekable")) return failure;
    if (spec != &writer_spec && !check_able(raw, "readable")) return failure;
    if (spec != &reader_spec && !check_able(raw, "writable")) return failure;
    if (size && *size <= 0) return raise(ValueError, "buffer size must be strictly positive");
    if (self->user != nullptr) return raise(RuntimeError, "reentrant call inside {}", Repr{self});
    self->attach(raw, checked_size(size.value_or(default_buffer_size)));
    return success;
}

// The three classes share one table: a reader has its start, and a writer its end.
constexpr Native methods[] = {
    method<read>("read"),
    method<read_once>("read1"),
    method<read_into<false>>("readinto"),
    method<read_into<true>>("readinto1"),
    method<peek>("peek"),
    method<read_line>("readline"),
    method<forward<"readable", true>>("readable"),
    method<flush_reader>("flush"),
    method<seek>("seek"),
    method<tell>("tell"),
    method<truncate>("truncate"),
    method<close>("close"),
    method<detach>("detach"),
    method<forward<"seekable", true>>("seekable"),
    method<forward<"fileno", true>>("fileno"),
    method<forward<"isatty", true>>("isatty"),
    method<warn_of>("_dealloc_warn"),
    method<size_in_memory>("__sizeof__"),
    method<refuse_pickling>("__getstate__"),
    method<write>("write"),
    method<flush>("flush"),
    method<forward<"writable", true>>("writable"),
};
constexpr std::size_t reading_rows = 8, writing_rows = 3;
static_assert(std::string_view(methods[reading_rows].name) == "seek" &&
              std::string_view(methods[std::size(methods) - writing_rows].name) == "write");

constexpr NativeProperty properties[] = {property<raw_stream>("raw"), property<is_closed>("closed"),
                                         property<forward<"name", false>>("name"),
                                         property<forward<"mode", false>>("mode")};

template <binding::Literal title>
constexpr TypeSpec buffered_spec(const char* full_name, const char* doc, std::span<const Native> rows, bool reads) {
    return {.name = full_name,
            .base = &buffered_base_spec,
            .storage = storage_of<Buffered>,
            .flags = subclassable,
            .slots = {.create = create_blank<Buffered>,
                      .initialize = initializer<initialize, title, "raw buffer_size">,
                      .repr = slot<describe>,
                      .next = reads ? slot<next_line> : nullptr},
            .methods = rows,
            .properties = properties,
            .doc = doc};
}

}  // namespace

Buffered::~Buffered() {
    if (channel == nullptr || channel->buffer != this) return;
    channel->lost_to = channel->flush_quietly();
    channel->buffer = nullptr;
}

void Buffered::attach(Object* stream, std::size_t buffer_size) {
    reads = type()->native != &writer_spec;
    writes = type()->native != &reader_spec;
    size = buffer_size;
    start = end = 0;
    unwritten.clear();
    raw_position = -1;
    raw.hold(stream);
}

Maybe<std::int64_t> Buffered::read_more() {
    const Turn turn(this, "read of closed file");
    return turn ? fill(this) : failure;
}

Status Buffered::write_slowly(std::string_view bytes) {
    const Turn turn(this, "write to closed file");
    if (!turn || !finish_reading(this)) return failure;
    const std::size_t total = bytes.size(), room = writes_through() ? 0 : size;
    if (unwritten.size() + total > room) {
        Maybe<bool> is_done = empty_buffer(this);
        if (!is_done.failed() && *is_done) is_done = write_out(this, bytes, room);
        if (is_done.failed()) return failure;
    }
    const std::size_t accepted = std::min(bytes.size(), room - std::min(room, unwritten.size()));
    unwritten += bytes.substr(0, accepted);
    return accepted == bytes.size() ? success : raise_blocked(total - bytes.size() + accepted);
}

Status Buffered::flush() {
    const Turn turn(this, "flush of closed file");
    if (!turn || !finish_writing(this) || !(writes ? finish_reading(this) : success)) return failure;
    return channel != nullptr ? channel->flush_host() : success;
}

Ref<Buffered> make_buffered(File* file, std::size_t size) {
    const TypeSpec& spec = !file->writes ? reader_spec : file->reads ? random_access_spec : writer_spec;
    Ref<Buffered> buffered = make_instance<Buffered>(type_for(spec), 0);
    buffered->attach(file, size);
    return buffered;
}

constinit const TypeSpec reader_spec =
    buffered_spec<"BufferedReader">("_io.BufferedReader", "Reads a raw stream through a buffer.",
                                    std::span(methods).first(std::size(methods) - writing_rows), true);
constinit const TypeSpec writer_spec = buffered_spec<"BufferedWriter">(
    "_io.BufferedWriter", "Writes to a raw stream through a buffer.", std::span(methods).subspan(reading_rows), false);
constinit const TypeSpec random_access_spec = buffered_spec<"BufferedRandom">(
    "_io.BufferedRandom", "Reads and writes a raw stream that can seek, through a buffer.", methods, true);

}  // namespace longhand::modules::io
