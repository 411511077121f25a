// The abstract streams, whose methods are written in terms of each other, and what the concrete ones share.
#include "runtime/modules/system/io/stream.hpp"

#include "objects/bytes/bytearray.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::modules::io {

namespace {

struct Classes : Object {
    static const TypeSpec spec;
    void visit(Visitor& visitor) { visitor(unsupported_operation); }
    Ref<> unsupported_operation;
};
constinit const TypeSpec Classes::spec = {.name = "_io.classes", .storage = storage_of<Classes>};

}  // namespace

void Inner::hold(Object* stream) {
    const Ref<> before = take();
    stream_ = stream;
    was_held_ = true;
    if (auto* known = as<Stream>(stream)) ++known->wrappers;
}

Ref<> Inner::take() {
    if (Stream* known = stream_ ? as<Stream>(stream_) : nullptr) --known->wrappers;
    return std::move(stream_);
}

Failure Inner::refuse(const char* noun) const {
    return raise(ValueError, was_held_ ? "{} has been detached" : "I/O operation on uninitialized object", noun);
}

Type* unsupported_operation_type() {
    Ref<>& known = state_of<Classes>().unsupported_operation;
    if (!known) {
        const Ref<Dict> members = Dict::make();
        members->set_name("__module__", Str::make("io"));
        const Ref<Tuple> bases = Tuple::of({exception_type(OSError), exception_type(ValueError)});
        known = call(type_for(Type::spec), {Str::make("UnsupportedOperation").get(), bases, members});
    }
    return static_cast<Type*>(known.get());
}

Failure raise_unsupported(const char* message) {
    Type* kind = unsupported_operation_type();
    const Ref<> error = kind != nullptr ? call(kind, {Str::make(message).get()}) : nullptr;
    return error ? raise_object(error) : failure;
}

Failure raise_closed(const char* message) { return raise(ValueError, message); }

Maybe<bool> ask_closed(Object* stream) {
    const Ref<> closed = get_attribute(stream, "closed");
    return closed ? is_true(closed) : failure;
}

Maybe<bool> ask(Object* stream, std::string_view method) {
    const Ref<> answer = call_method(stream, method);
    return answer ? is_true(answer) : failure;
}

Status check_open(Object* stream) {
    const Maybe<bool> closed = ask_closed(stream);
    if (closed.failed()) return Status(catch_exception(AttributeError));
    return *closed ? raise_closed() : success;
}

Status check_able(Object* stream, std::string_view ability) {
    const Maybe<bool> is_able = ask(stream, ability);
    if (is_able.failed()) return failure;
    return *is_able ? success : raise_unsupported(format_text("File or stream is not {}.", ability)->c_str());
}

Ref<> call_patiently(Object* stream, std::string_view method, std::initializer_list<Object*> arguments) {
    for (;; context().tick()) {
        Ref<> result = call_method(stream, method, arguments);
        if (result || !catch_exception(InterruptedError)) return result;
    }
}

Ref<ExceptionObject> flush_for_closing(Object* outer) {
    static_cast<void>(call_method(outer, "flush"));
    return take_exception();
}

Status close_after(Ref<ExceptionObject> first, Object* inner) {
    if (call_method(inner, "close")) return first ? restore_exception(std::move(first)) : success;
    if (first && first != context().pending_exception) context().pending_exception->earlier = std::move(first);
    return failure;
}

void pass_on_warning(Object* inner, Object* source) {
    if (is<Stream>(inner) && !call_method(inner, "_dealloc_warn", {source})) static_cast<void>(take_exception());
}

Maybe<Text> describe_attribute(Object* stream, const char* key) {
    const Ref<> value = find_attribute(stream, key);
    if (!value) return exception_pending() && !catch_exception(ValueError) ? failure : Maybe<Text>(Text());
    const ReprGuard guard(stream);
    if (guard.nested()) return raise(RuntimeError, "reentrant call inside {}.__repr__", type_name(stream));
    const Ref<Str> text = format_text(" {}={}", key, Repr{value});
    return text ? Maybe<Text>(Text(text->view())) : failure;
}

Ref<> refuse_pickling(Object* self, Objects) {
    return raise(TypeError, "cannot pickle '{}' instances", type_name(self));
}

Ref<> saved_attributes(Object* stream) {
    return stream->shape->count != 0 ? Ref<>(own_dictionary(stream)->copy()) : Ref<>(none());
}

Status restore_attributes(Object* stream, Object* saved) {
    if (is_none(saved)) return success;
    if (is<Dict>(saved)) return own_dictionary(stream)->update(saved);
    return raise(TypeError, "the last item of the state should be a dict, got a {}", type_name(saved));
}

bool convert(const binding::Source& source, std::size_t position, Limit& limit) {
    Object* given = source.bound[position];
    if (given == nullptr || is_none(given)) return true;
    if (has_index(given)) return binding::unwrap(to_word(given), limit.value);
    return static_cast<bool>(
        Status(raise(TypeError, "argument should be integer or None, not '{}'", type_name(given))));
}

namespace {

template <binding::Literal title>
Ref<> unsupported(Stream*, Objects) {
    return raise_unsupported(title.text);
}

template <binding::Literal ability>
Ref<> confirm(Stream* self, Objects) {
    return check_able(self, ability.text) ? boolean(true) : nullptr;
}

bool never(Stream*) { return false; }
Object* nothing(Stream*) { return none(); }
Status confirm_open(Stream* self, Objects) { return check_open(self); }
Maybe<bool> is_terminal(Stream* self) { return check_open(self) ? Maybe<bool>(false) : failure; }
Ref<> tell(Stream* self) { return call_method(self, "seek", {LongObject::cached(0), LongObject::cached(1)}); }
Status flush(Stream* self) { return self->is_closed ? raise_closed() : success; }
Ref<> enter(Stream* self) { return check_open(self) ? self : nullptr; }
Ref<> leave(Stream* self, Objects) { return call_method(self, "close"); }

Status close(Stream* self) {
    if (self->is_closed) return success;
    const bool flushed = static_cast<bool>(call_method(self, "flush"));
    self->is_closed = true;
    return Status(flushed);
}

void finalize_stream(Stream* self) {
    if (self->wrappers != 0 || self->is_standard) return;
    // One that cannot say is half made or detached, and has nothing to close.
    const Maybe<bool> closed = ask_closed(self);
    if (closed.failed() || *closed) return static_cast<void>(take_exception());
    self->is_finalizing = true;
    // A file that a daemon thread was using when the program ended is left as it is.
    if (!call_method(self, "close") && !catch_exception(PythonFinalizationError)) report_unraisable(self);
}

Ref<Bytes> expect_bytes(const Ref<>& result, const char* method) {
    if (!result || is<Bytes>(result)) return static_ref_cast<Bytes>(result);
    return raise(OSError, "{}() should have returned a bytes object, not '{}'", method, type_name(result));
}

// It must not read past the line, so without peek() it goes a byte at a time.
Ref<Bytes> read_line(Stream* self, Limit limit) {
    const bool can_peek = static_cast<bool>(find_attribute(self, "peek"));
    if (exception_pending()) return failure;
    Text line;
    while (line.size() < limit.or_all() && !line.ends_with('\n')) {
        context().tick();
        std::size_t wanted = 1;
        if (can_peek) {
            const Ref<Bytes> ahead = expect_bytes(call_patiently(self, "peek", {LongObject::cached(1)}), "peek");
            if (!ahead) return failure;
            if (ahead->size != 0) wanted = std::min(ahead->view().find('\n'), ahead->size - 1) + 1;
        }
        wanted = std::min(wanted, limit.or_all() - line.size());
        const Ref<Bytes> piece = expect_bytes(call_patiently(self, "read", {to_object(wanted).get()}), "read");
        if (!piece) return failure;
        if (piece->size == 0) break;
        line += piece->view();
    }
    return Bytes::make(line);
}

Ref<> next_line(Stream* self) {
    Ref<> line = call_method(self, "readline");
    const Maybe<std::int64_t> size = line ? length(line) : failure;
    return size.failed() || *size == 0 ? nullptr : line;
}

Ref<List> read_lines(Stream* self, Limit hint) {
    if (hint.value <= 0) return to_list(self);
    const Ref<> lines = iterate(self);
    Ref<List> result = List::make();
    for (std::int64_t total = 0; lines && total <= hint.value;) {
        const Ref<> line = next(lines);
        const Maybe<std::int64_t> size = line ? length(line) : failure;
        if (size.failed()) break;
        result->append(line);
        total += *size;
    }
    return exception_pending() ? nullptr : result;
}

Status write_lines(Stream* self, Object* lines) {
    const Ref<> write = check_open(self) ? get_attribute(self, "write") : nullptr;
    if (!write) return failure;
    return for_each(lines, [&](Object* line) {
        while (!call(write, {line})) {
            if (!catch_exception(InterruptedError)) return Status(failure);
        }
        return success;
    });
}

Ref<> read_raw(Stream* self, Limit limit) {
    if (!limit.has_value()) return call_method(self, "readall");
    const Ref<ByteArray> target = ByteArray::allocate(limit.value);
    Ref<> result = call_method(self, "readinto", {target});
    if (!result || is_none(result)) return result;
    const Maybe<std::int64_t> count = to_word(result, ValueError);
    if (count.failed()) return failure;
    if (*count < 0 || std::cmp_greater(*count, target->view().size()))
        return raise(ValueError, "readinto returned {} outside buffer size {}", *count, limit.value);
    return Bytes::make(target->view().substr(0, *count));
}

Ref<> read_all_raw(Stream* self) {
    for (Text all;; context().tick()) {
        Ref<> piece = call_patiently(self, "read", {to_object(default_buffer_size).get()});
        if (!piece || (is_none(piece) && all.empty())) return piece;
        if (!is_none(piece) && !is<Bytes>(piece)) return raise(TypeError, "read() should return bytes");
        if (is_none(piece) || as<Bytes>(piece)->size == 0) return Bytes::make(all);
        all += as<Bytes>(piece)->view();
    }
}

Ref<> not_implemented_here(Stream*, Objects) { return raise_with(NotImplementedError, {}); }

template <binding::Literal method>
Maybe<std::size_t> read_into(Stream* self, WritableBuffer target) {
    const Ref<> data = call_method(self, method.text, {to_object(target.memory.size()).get()});
    if (!data) return failure;
    if (!is<Bytes>(data)) return raise(TypeError, "read() should return bytes");
    const std::string_view bytes = as<Bytes>(data)->view();
    if (bytes.size() <= target.memory.size()) return bytes.copy(target.memory.data(), bytes.size());
    return raise(ValueError, "read() returned too much data: {} bytes requested, {} returned", target.memory.size(),
                 bytes.size());
}

constexpr Native stream_methods[] = {
    method<unsupported<"seek">>("seek"),
    method<unsupported<"truncate">>("truncate"),
    method<unsupported<"fileno">>("fileno"),
    method<tell>("tell"),
    method<flush>("flush"),
    method<close>("close"),
    method<never>("seekable"),
    method<never>("readable"),
    method<never>("writable"),
    method<is_terminal>("isatty"),
    method<read_line>("readline"),
    method<read_lines>("readlines"),
    method<write_lines>("writelines"),
    method<enter>("__enter__"),
    method<leave>("__exit__"),
    method<confirm_open>("_checkClosed"),
    method<confirm<"seekable">>("_checkSeekable"),
    method<confirm<"readable">>("_checkReadable"),
    method<confirm<"writable">>("_checkWritable"),
};
constexpr NativeProperty stream_properties[] = {property<&Stream::is_closed>("closed")};

constexpr Native raw_methods[] = {method<read_raw>("read"), method<read_all_raw>("readall"),
                                  method<not_implemented_here>("readinto"), method<not_implemented_here>("write")};

constexpr Native buffered_methods[] = {
    method<unsupported<"detach">>("detach"), method<unsupported<"read">>("read"),
    method<unsupported<"read1">>("read1"),   method<unsupported<"write">>("write"),
    method<read_into<"read">>("readinto"),   method<read_into<"read1">>("readinto1"),
};

constexpr Native text_methods[] = {method<unsupported<"detach">>("detach"), method<unsupported<"read">>("read"),
                                   method<unsupported<"readline">>("readline"), method<unsupported<"write">>("write")};
constexpr NativeProperty text_properties[] = {property<nothing>("encoding"), property<nothing>("errors"),
                                              property<nothing>("newlines")};

constexpr TypeSpec abstract_stream(const char* title, const char* doc, std::span<const Native> methods,
                                   std::span<const NativeProperty> properties = {}) {
    return {.name = title,
            .base = &Stream::spec,
            .storage = storage_of<Stream>,
            .flags = subclassable,
            .methods = methods,
            .properties = properties,
            .doc = doc};
}

}  // namespace

constinit const TypeSpec Stream::spec = {
    .name = "_io._IOBase",
    .storage = storage_of<Stream>,
    .flags = subclassable | has_dictionary | weakly_referable,
    .slots = {.create = create_blank<Stream>,
              .finalize = slot<finalize_stream>,
              .iterate = slot<enter>,
              .next = slot<next_line>},
    .methods = stream_methods,
    .properties = stream_properties,
    .doc = "The base of all streams.",
};

constinit const TypeSpec raw_base_spec =
    abstract_stream("_io._RawIOBase", "The base of streams of bytes that have no buffer.", raw_methods);
constinit const TypeSpec buffered_base_spec =
    abstract_stream("_io._BufferedIOBase", "The base of streams of bytes that have a buffer.", buffered_methods);
constinit const TypeSpec text_base_spec =
    abstract_stream("_io._TextIOBase", "The base of streams of text.", text_methods, text_properties);

}  // namespace longhand::modules::io
