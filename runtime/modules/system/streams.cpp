#include "runtime/modules/system/streams.hpp"

#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// A text stream and its `buffer` are two views of one channel, so their output stays in order.
struct Stream : Object {
    static const TypeSpec spec;

    Stream(int descriptor, bool holds_text) : number(descriptor), is_text(holds_text) {}
    void visit(Visitor& visitor) { visitor(buffer); }
    vm::Channel& channel() const { return vm::machine().channels[number]; }

    int number;
    bool is_text;
    bool closed = false;
    Ref<Str> encoding, errors;
    Ref<> buffer;
};

extern const TypeSpec binary_spec;

Status check_usable(Stream* self, bool writes) {
    if (self->closed) return raise(ValueError, "I/O operation on closed file.");
    if (writes == (self->number != 0)) return success;
    const Ref<> kind = import_name("io", "UnsupportedOperation");
    const Ref<> error = kind ? call(kind, {Str::make(writes ? "not writable" : "not readable").get()}) : nullptr;
    return error ? raise_object(error) : failure;
}

// Whatever is waiting on standard output goes first, so that a prompt shows and an error follows what led to it.
void flush_output() { vm::machine().channels[1].flush_quietly(); }

Status write_bytes(Stream* self, std::string_view bytes) {
    if (!check_usable(self, true)) return failure;
    if (self->number == 2) flush_output();
    return self->channel().write(bytes);
}

Maybe<std::int64_t> write(Stream* self, Object* data) {
    if (!self->is_text) {
        const Maybe<std::string_view> bytes = bytes_like(data);
        return !bytes.failed() && write_bytes(self, *bytes) ? Maybe<std::int64_t>(bytes->size()) : failure;
    }
    auto* text = as<Str>(data);
    if (text == nullptr) return raise(TypeError, "write() argument must be str, not {}", type_name(data));
    if (text->is_ascii()) return write_bytes(self, text->view()) ? Maybe<std::int64_t>(text->length) : failure;
    const Ref<Bytes> bytes = encode(text, self->encoding->view(), self->errors->view());
    return bytes && write_bytes(self, bytes->view()) ? Maybe<std::int64_t>(text->length) : failure;
}

Status write_lines(Stream* self, Object* lines) {
    return for_each(lines, [&](Object* line) { return Status(!write(self, line).failed()); });
}

Status flush(Stream* self) {
    return self->closed ? raise(ValueError, "I/O operation on closed file.") : self->channel().flush();
}

// Where the text ends that holds `limit` characters, or nothing if more may be needed to tell.
std::size_t end_of_characters(std::string_view bytes, std::size_t limit) {
    for (std::size_t offset = 0; offset < bytes.size(); ++offset) {
        if ((bytes[offset] & 0xc0) != 0x80 && limit-- == 0) return offset;
    }
    return std::string_view::npos;
}

// Reads up to the limit, which counts characters in a text stream, or with `by_line` to the end of a line.
Ref<> read_some(Stream* self, std::int64_t limit, bool by_line) {
    if (!check_usable(self, false)) return failure;
    std::string_view bytes = *self->channel().peek(false);
    std::size_t end = std::string_view::npos;
    for (std::size_t searched = 0;;) {
        if (const std::size_t found = by_line ? bytes.find('\n', searched) : end; found != std::string_view::npos)
            end = found + 1;
        if (limit >= 0 && bytes.size() >= static_cast<std::size_t>(limit)) {
            const bool counts_bytes =
                !self->is_text || count_code_points(bytes.substr(0, limit)) == static_cast<std::size_t>(limit);
            const bool is_whole = counts_bytes && (limit == 0 || !self->is_text || (bytes[limit - 1] & 0x80) == 0);
            end = std::min(end, is_whole ? limit : end_of_characters(bytes, limit));
        }
        if (end != std::string_view::npos) break;
        searched = bytes.size();
        flush_output();
        const Maybe<std::string_view> more = self->channel().peek(true);
        if (more.failed()) return failure;
        if ((bytes = *more).size() == searched) break;
    }
    bytes = bytes.substr(0, end);
    self->channel().skip(bytes.size());
    if (!self->is_text) return Bytes::make(bytes);
    return decode(bytes, self->encoding->view(), self->errors->view());
}

Ref<> read(Stream* self, NoneOr<std::int64_t> limit) { return read_some(self, limit.value_or(-1), false); }
Ref<> read_line(Stream* self, NoneOr<std::int64_t> limit) { return read_some(self, limit.value_or(-1), true); }

Ref<> next_line(Stream* self) {
    Ref<> line = read_some(self, -1, true);
    return line && *length(line) != 0 ? line : nullptr;
}

Ref<List> read_lines(Stream* self, NoneOr<std::int64_t> hint) {
    Ref<List> lines = List::make();
    for (std::int64_t total = 0; hint.value_or(0) <= 0 || total <= *hint;) {
        const Ref<> line = next_line(self);
        if (!line) break;
        lines->append(line);
        total += *length(line);
    }
    return exception_pending() ? nullptr : lines;
}

Status close(Stream* self) { return std::exchange(self->closed, true) ? success : self->channel().flush(); }
Status leave(Stream* self, Objects) { return close(self); }
Object* enter(Stream* self) { return self; }
int file_number(Stream* self) { return self->number; }
bool is_terminal(Stream* self) { return self->channel().is_terminal(); }
bool is_readable(Stream* self) { return self->number == 0; }
bool is_writable(Stream* self) { return self->number != 0; }
bool is_seekable(Stream*) { return false; }
bool buffers_lines(Stream* self) { return self->number == 2 || is_terminal(self); }
const char* title(Stream* self) { return self->number == 0 ? "<stdin>" : self->number == 1 ? "<stdout>" : "<stderr>"; }
const char* mode(Stream* self) { return self->number == 0 ? (self->is_text ? "r" : "rb") : self->is_text ? "w" : "wb"; }

Status reconfigure(Stream* self, NoneOr<Str*> encoding, NoneOr<Str*> errors, NoneOr<Object*>, NoneOr<bool> by_line,
                   NoneOr<bool> writes_through) {
    if (encoding) {
        if (lookup_encoding((*encoding)->view()).failed()) return failure;
        self->encoding = *encoding;
        self->errors = intern("strict");
    }
    if (errors) self->errors = *errors;
    if (by_line || writes_through)
        self->channel().writes_through = by_line.value_or(false) || writes_through.value_or(false);
    return success;
}

Object* buffer(Stream* self) {
    if (!self->buffer) self->buffer = make_instance<Stream>(type_for(binary_spec), 0, self->number, false);
    return self->buffer;
}

Ref<Str> describe(Stream* self) {
    return format_text(self->is_text ? "<{} name='{}' mode='{}' encoding={}>" : "<{} name='{}'>",
                       self->type()->native->name, title(self), mode(self), Repr{self->encoding});
}

constexpr Native methods[] = {
    method<write>("write"),
    method<write_lines>("writelines"),
    method<flush>("flush"),
    method<read>("read"),
    method<read_line>("readline"),
    method<read_lines>("readlines"),
    method<close>("close"),
    method<enter>("__enter__"),
    method<leave>("__exit__"),
    method<file_number>("fileno"),
    method<is_terminal>("isatty"),
    method<is_readable>("readable"),
    method<is_writable>("writable"),
    method<is_seekable>("seekable"),
    method<reconfigure>("reconfigure", "* encoding errors newline line_buffering write_through"),
};
constexpr NativeProperty properties[] = {
    property<title>("name"),
    property<mode>("mode"),
    property<&Stream::closed>("closed"),
    property<&Stream::encoding>("encoding"),
    property<&Stream::errors>("errors"),
    property<buffer>("buffer"),
    property<buffers_lines>("line_buffering"),
};
constexpr Slots slots = {.repr = slot<describe>, .iterate = iterate_self, .next = slot<next_line>};

constinit const TypeSpec Stream::spec = {
    .name = "_io.TextIOWrapper",
    .storage = storage_of<Stream>,
    .flags = weakly_referable,
    .slots = slots,
    .methods = methods,
    .properties = properties,
};

constinit const TypeSpec binary_spec = {
    .name = "_io.BufferedStream",
    .storage = storage_of<Stream>,
    .slots = slots,
    .methods = std::span(methods).first(std::size(methods) - 1),
    .properties = std::span(properties).first(3),
};

}  // namespace

Ref<> make_standard_stream(int descriptor) {
    Ref<Stream> stream = make<Stream>(descriptor, true);
    stream->encoding = intern("utf-8");
    stream->errors = intern(descriptor == 2 ? "backslashreplace" : "strict");
    return stream;
}

Status write_text(Object* stream, Str* text) {
    if (is_exactly<Stream>(stream)) return Status(!write(static_cast<Stream*>(stream), text).failed());
    return Status(static_cast<bool>(call_method(stream, "write", {text})));
}

}  // namespace longhand::modules
