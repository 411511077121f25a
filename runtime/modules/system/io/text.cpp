// A TextIOWrapper's settings, its output and its methods.
#include "runtime/modules/system/io/text.hpp"

#include <cstdio>

namespace longhand::modules::io {

namespace {

// Whatever the locale says, files are in UTF-8.
Ref<Str> chosen_encoding(Str* given) {
    return given != nullptr && given->view() != "locale" ? Ref(given) : intern("UTF-8");
}

Maybe<bool> is_closed(TextStream* self) {
    if (!self->check_attached()) return failure;
    const Buffered* plain = as_plain_buffered(self->buffer.get());
    return plain != nullptr && plain->is_ready() ? false : ask_closed(Ref(self->buffer.get()).get());
}

}  // namespace

Status TextStream::check_usable() {
    const Maybe<bool> closed = io::is_closed(this);
    return closed.failed() ? failure : *closed ? raise_closed() : check_attached();
}

Ref<> TextStream::call_buffer(std::string_view method, std::initializer_list<Object*> arguments) {
    return check_attached() ? call_patiently(Ref(buffer.get()).get(), method, arguments) : nullptr;
}

// Only the very start of a file gets a byte-order mark.
Status TextStream::place_encoder() {
    if (coder.is_simple() || !writes) return success;
    const Ref<> can_seek = call_buffer("seekable");
    if (can_seek != boolean(true)) return Status(static_cast<bool>(can_seek));
    const Ref<> position = call_buffer("tell");
    const Maybe<bool> has_moved = position ? is_true(position) : failure;
    return has_moved.failed() ? failure : *has_moved ? coder.restart_encoding(false) : success;
}

Status TextStream::open(Object* stream, Str* given_encoding, Str* given_errors, Object* newline) {
    const Ref<> before = buffer.take();
    const Maybe<LineRule> chosen = LineRule::from(newline);
    if (chosen.failed()) return failure;
    if (const Buffered* plain = as_plain_buffered(stream); plain != nullptr && plain->is_ready()) {
        reads = plain->reads, writes = plain->writes, has_read1 = true;
    } else {
        const Maybe<bool> can_read = ask(stream, "readable");
        const Maybe<bool> can_write = can_read.failed() ? failure : ask(stream, "writable");
        has_read1 = !can_write.failed() && find_attribute(stream, "read1");
        if (exception_pending()) return failure;
        reads = *can_read, writes = *can_write;
    }
    encoding = chosen_encoding(given_encoding);
    errors = given_errors != nullptr ? Ref(given_errors) : intern("strict");
    Maybe<Coder> made = Coder::make(Ref(encoding).get(), Ref(errors).get(), reads, writes);
    if (made.failed()) return failure;
    coder = std::move(*made);
    rule = *chosen;
    line_ends = {};
    has_read = is_iterating = false;
    unwritten.clear();
    forget_input();
    buffer.hold(stream);
    return place_encoder();
}

Status TextStream::pass_on() {
    if (unwritten.empty()) return success;
    const Ref<Bytes> bytes = Bytes::make(unwritten);
    unwritten.clear();
    return Status(static_cast<bool>(call_buffer("write", {bytes})));
}

Status TextStream::write(Str* given) {
    Buffered* plain = buffer.get() != nullptr ? as_plain_buffered(buffer.get()) : nullptr;
    if ((plain == nullptr || !plain->is_ready()) && !check_usable()) return failure;
    if (!writes) return raise_unsupported("not writable");
    const Ref<Str> text = rule.changes_output() ? rule.for_output(given) : Ref(given);
    Text encoded;
    const bool is_verbatim = coder.is_simple() && text->is_ascii();
    if (!is_verbatim && !coder.encode(encoded, text)) return failure;
    const std::string_view bytes = is_verbatim ? text->view() : encoded;
    // Where the two directions are separate, as on a socket, what has been read ahead is still to come.
    const Maybe<bool> moves_input = decoded && check_attached() ? ask(Ref(buffer.get()).get(), "seekable") : false;
    if (exception_pending()) return failure;
    if (*moves_input) {
        forget_input();
        line_ends.holds_return = false;
        if (!coder.restart_decoding({})) return failure;
    }
    const bool flushes = buffers_lines && (given->view().find('\n') != nowhere || given->view().find('\r') != nowhere);
    // Python code may have run since the first look.
    if (const Ref<Buffered> target = plain != nullptr && plain == buffer.get() ? plain : nullptr;
        target && unwritten.empty()) {
        if (!target->write(bytes)) return failure;
        return flushes && !target->writes_through() ? target->flush() : success;
    }
    const auto most = static_cast<std::size_t>(chunk_size);
    // The buffer's own write() may add to it.
    while (bytes.size() >= most && !unwritten.empty()) {
        if (!pass_on()) return failure;
    }
    unwritten += bytes;
    if ((unwritten.size() >= most || flushes || writes_through) && !pass_on()) return failure;
    return Status(!flushes || call_buffer("flush"));
}

namespace {

Status initialize(TextStream* self, Object* buffer, NoneOr<Str*> encoding, NoneOr<Str*> errors, NoneOr<Str*> newline,
                  Optional<bool> buffers_lines, Optional<bool> writes_through) {
    self->buffers_lines = buffers_lines.value_or(false);
    self->writes_through = writes_through.value_or(false);
    return self->open(buffer, encoding.value_or(nullptr), errors.value_or(nullptr), newline.value_or(nullptr));
}

Status reconfigure(TextStream* self, NoneOr<Str*> given_encoding, NoneOr<Str*> given_errors, Optional<Object*> newline,
                   NoneOr<std::int64_t> buffers_lines, NoneOr<std::int64_t> writes_through) {
    // A standard stream holds nothing between whole lines, so it may change there.
    if ((given_encoding || given_errors || newline) &&
        (self->is_standard ? self->decoded && self->used < self->decoded->size : self->has_read))
        return raise_unsupported("It is not possible to set the encoding or newline of stream after the first read");
    const Maybe<LineRule> rule = newline ? LineRule::from(*newline) : self->rule;
    if (rule.failed() || !self->check_attached() || !call_method(self, "flush")) return failure;
    if (given_encoding || given_errors) {
        const Ref<Str> encoding = given_encoding ? chosen_encoding(*given_encoding) : self->encoding;
        const Ref<Str> errors = given_errors ? Ref(*given_errors) : intern("strict");
        Maybe<Coder> coder = Coder::make(encoding, errors, self->reads, self->writes);
        if (coder.failed()) return failure;
        self->encoding = encoding;
        self->errors = errors;
        self->coder = std::move(*coder);
        if (!self->place_encoder()) return failure;
    }
    self->rule = *rule;
    if (buffers_lines) self->buffers_lines = *buffers_lines != 0;
    if (writes_through) self->writes_through = *writes_through != 0;
    // Whoever asks this of a standard stream wants to see the output.
    const Buffered* plain = self->buffer.get() != nullptr ? as_plain_buffered(self->buffer.get()) : nullptr;
    if (writes_through && plain != nullptr && plain->channel != nullptr && !plain->channel->is_connected())
        plain->channel->writes_through = self->writes_through;
    return success;
}

Maybe<std::int64_t> write(TextStream* self, Object* given) {
    if (!is<Str>(given)) return raise(TypeError, "write() argument must be str, not {}", type_name(given));
    return self->write(as<Str>(given)) ? Maybe<std::int64_t>(as<Str>(given)->length) : failure;
}

Ref<Str> read(TextStream* self, Limit limit) { return self->read(limit); }
Ref<Str> read_line(TextStream* self, Limit limit) { return self->read_line(limit); }
Ref<> tell(TextStream* self) { return self->tell(); }
Ref<> seek(TextStream* self, Object* cookie, Optional<Int> origin) {
    return self->seek(cookie, origin.value_or(SEEK_SET));
}

Ref<> next_line(TextStream* self) {
    self->is_iterating = true;
    Ref<> line = is_pristine(self) ? self->read_line({}) : call_method(self, "readline");
    if (line && !is<Str>(line))
        return raise(OSError, "readline() should have returned a str object, not '{}'", type_name(line));
    if (!line || as<Str>(line)->size != 0) return line;
    self->is_iterating = false;
    return nullptr;
}

Status flush(TextStream* self) {
    self->is_iterating = false;
    if (!self->check_usable() || !self->pass_on() || !self->check_attached()) return failure;
    const Ref<Buffered> plain = as_plain_buffered(self->buffer.get());
    return plain && plain->writes ? plain->flush() : Status(static_cast<bool>(self->call_buffer("flush")));
}

Ref<> truncate(TextStream* self, Optional<Object*> size) {
    return self->check_attached() && call_method(self, "flush") ? self->call_buffer("truncate", {size.value_or(none())})
                                                                : nullptr;
}

Status close(TextStream* self) {
    const Maybe<bool> closed = is_closed(self);
    if (closed.failed() || *closed) return Status(!closed.failed());
    if (self->is_finalizing && self->check_attached()) pass_on_warning(Ref(self->buffer.get()).get(), self);
    const Ref<> buffer = self->buffer.get();
    return self->check_attached() ? close_after(flush_for_closing(self), buffer) : failure;
}

Ref<> detach(TextStream* self) {
    return self->check_attached() && call_method(self, "flush") && self->check_attached() ? self->buffer.take()
                                                                                          : nullptr;
}

template <binding::Literal key>
Ref<> forward(TextStream* self) {
    return self->call_buffer(key.text);
}

Ref<> title(TextStream* self) {
    return self->check_attached() ? get_attribute(Ref(self->buffer.get()).get(), "name") : nullptr;
}
Object* buffer_of(TextStream* self) { return self->buffer.get() != nullptr ? self->buffer.get() : none(); }
Ref<> kinds_seen(TextStream* self) { return self->line_ends.kinds(); }

Status set_chunk_size(TextStream* self, Object* value) {
    const Maybe<std::int64_t> size =
        value != nullptr ? to_word(value, ValueError) : raise(AttributeError, "cannot delete attribute");
    if (size.failed()) return failure;
    if (*size <= 0) return raise(ValueError, "a strictly positive integer is required");
    self->chunk_size = *size;
    return success;
}

Ref<Str> describe(TextStream* self) {
    if (!self->encoding) return raise(ValueError, "I/O operation on uninitialized object");
    const Maybe<Text> known_as = describe_attribute(self, "name");
    const Maybe<Text> mode = known_as.failed() ? failure : describe_attribute(self, "mode");
    if (mode.failed()) return failure;
    return format_text("<{}{}{} encoding={}>",
                       self->type()->has(defined_in_python) ? type_name(self) : TextStream::spec.name, *known_as, *mode,
                       Repr{self->encoding});
}

constexpr Native methods[] = {
    method<write>("write"),
    method<read>("read"),
    method<read_line>("readline"),
    method<flush>("flush"),
    method<close>("close"),
    method<detach>("detach"),
    method<tell>("tell"),
    method<seek>("seek"),
    method<truncate>("truncate"),
    method<reconfigure>("reconfigure", "* encoding errors newline line_buffering write_through"),
    method<forward<"fileno">>("fileno"),
    method<forward<"seekable">>("seekable"),
    method<forward<"readable">>("readable"),
    method<forward<"writable">>("writable"),
    method<forward<"isatty">>("isatty"),
    method<refuse_pickling>("__getstate__"),
};
constexpr NativeProperty properties[] = {
    property<title>("name"),
    property<is_closed>("closed"),
    property<buffer_of>("buffer"),
    property<kinds_seen>("newlines"),
    property<&TextStream::encoding>("encoding"),
    property<&TextStream::errors>("errors"),
    property<&TextStream::buffers_lines>("line_buffering"),
    property<&TextStream::writes_through>("write_through"),
    property<&TextStream::chunk_size, set_chunk_size>("_CHUNK_SIZE"),
};

}  // namespace

constinit const TypeSpec TextStream::spec = {
    .name = "_io.TextIOWrapper",
    .base = &text_base_spec,
    .storage = storage_of<TextStream>,
    .flags = subclassable,
    .slots =
        {.create = create_blank<TextStream>,
         .initialize =
             initializer<initialize, "TextIOWrapper", "buffer encoding errors newline line_buffering write_through">,
         .repr = slot<describe>,
         .next = slot<next_line>},
    .methods = methods,
    .properties = properties,
    .doc = "Text over a buffered stream of bytes.",
};

}  // namespace longhand::modules::io
