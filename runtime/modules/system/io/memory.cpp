// BytesIO and StringIO: files in memory.
#include <cstdio>

#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/memoryview.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/system/io/coding.hpp"

namespace longhand::modules::io {

namespace {

// Converting an argument may run Python code, so each method looks at the stream only afterwards.
Status check_usable(const Stream* self) { return self->is_closed ? raise_closed() : success; }
Ref<> always(Stream* self) { return check_usable(self) ? boolean(true) : nullptr; }

template <class File, auto read_line>
Ref<> next_line(File* self) {
    if (!is_pristine(self)) return Stream::spec.slots.next(self);
    auto line = read_line(self, {});
    return line && line->size != 0 ? line : nullptr;
}

Maybe<std::int64_t> saved_position(Object* given) {
    if (!is<LongObject>(given))
        return raise(TypeError, "the position in the state must be an integer, not {}", type_name(given));
    const Maybe<std::int64_t> position = to_word(given);
    return position.failed() || *position >= 0 ? position : raise(ValueError, "position value cannot be negative");
}

namespace binary {

struct BytesFile : Stream {
    std::string_view rest(Limit limit) const {
        return bytes->view().substr(std::min(position, bytes->view().size()), limit.or_all());
    }
    std::string_view take(std::string_view piece) { return position += piece.size(), piece; }

    Ref<ByteArray> bytes = make<ByteArray>();
    std::size_t position = 0;  // It may be past the end.
};

Status check_changeable(BytesFile* self) { return check_usable(self) ? self->bytes->check_resizable() : failure; }

Maybe<std::size_t> write(BytesFile* self, Buffer data) {
    if (!check_changeable(self)) return failure;
    const std::size_t size = self->bytes->view().size(), count = data.memory.size();
    if (count == 0) return count;
    if (self->position > size && !self->bytes->replace(size, 0, Text(checked_size(self->position - size), '\0')))
        return failure;
    if (!self->bytes->replace(self->position, self->rest({static_cast<std::int64_t>(count)}).size(), data.view()))
        return failure;
    self->position += count;
    return count;
}

Status initialize(BytesFile* self, NoneOr<Buffer> initial) {
    if (!self->bytes->replace(0, self->bytes->view().size(), initial ? initial->view() : "")) return failure;
    self->position = 0;
    self->is_closed = false;
    return success;
}

Ref<Bytes> read(BytesFile* self, Limit limit) {
    return check_usable(self) ? Bytes::make(self->take(self->rest(limit))) : nullptr;
}

Ref<Bytes> read_line(BytesFile* self, Limit limit) {
    if (!check_usable(self)) return failure;
    const std::string_view rest = self->rest(limit);
    return Bytes::make(self->take(rest.substr(0, std::min(rest.find('\n'), rest.size()) + 1)));
}

Ref<List> read_lines(BytesFile* self, Limit hint) {
    if (!check_usable(self)) return failure;
    Ref<List> lines = List::make();
    for (const std::size_t start = self->position; !self->rest({}).empty(); context().tick()) {
        lines->append(read_line(self, {}));
        if (hint.value > 0 && self->position - start >= hint.or_all()) break;
    }
    return lines;
}

Maybe<std::size_t> read_into(BytesFile* self, WritableBuffer target) {
    if (!check_usable(self)) return failure;
    const std::string_view piece = self->take(self->rest({std::ssize(target.memory)}));
    if (!piece.empty()) std::memmove(target.memory.data(), piece.data(), piece.size());
    return piece.size();
}

Ref<> tell(BytesFile* self) { return check_usable(self) ? to_object(self->position) : nullptr; }

Maybe<std::size_t> seek(BytesFile* self, std::int64_t offset, Optional<Int> given_origin) {
    const int origin = given_origin.value_or(SEEK_SET);
    if (!check_usable(self)) return failure;
    if (origin < SEEK_SET || origin > SEEK_END)
        return raise(ValueError, "invalid whence ({}, should be 0, 1 or 2)", origin);
    if (origin == SEEK_SET && offset < 0) return raise(ValueError, "negative seek value {}", offset);
    const std::size_t bases[] = {0, self->position, self->bytes->view().size()};
    if (__builtin_add_overflow(offset, bases[origin], &offset)) return raise(OverflowError, "new position too large");
    return self->position = std::max<std::int64_t>(offset, 0);
}

Maybe<std::int64_t> truncate(BytesFile* self, NoneOr<std::int64_t> given) {
    if (!check_changeable(self)) return failure;
    const std::int64_t size = given.value_or(self->position), now = std::ssize(self->bytes->view());
    if (size < 0) return raise(ValueError, "negative size value {}", size);
    return size >= now || self->bytes->replace(size, now - size, "") ? Maybe<std::int64_t>(size) : failure;
}

Ref<Bytes> value(BytesFile* self) { return check_usable(self) ? Bytes::make(self->bytes->view()) : nullptr; }
Ref<> view(BytesFile* self) { return check_usable(self) ? call(type_for(MemoryView::spec), {self->bytes}) : nullptr; }
std::size_t size_in_memory(BytesFile* self) { return cell_size(self) + self->bytes->view().size(); }

// A view may outlive the stream, since it keeps the bytes alive by itself.
Status close(BytesFile* self) {
    if (!self->is_finalizing && !self->bytes->check_resizable()) return failure;
    self->is_closed = true;
    if (!self->is_finalizing) self->bytes = make<ByteArray>();
    return success;
}

Ref<Tuple> get_state(BytesFile* self) { return tuple_of(value(self), self->position, saved_attributes(self)); }

Status set_state(BytesFile* self, Tuple* state) {
    if (state->size < 3) return raise(TypeError, "{}.__setstate__ argument should be 3-tuple", type_name(self));
    NoneOr<Buffer> contents;
    if (!contents.emplace().assign(state->at(0)) || !check_usable(self) || !initialize(self, contents)) return failure;
    const Maybe<std::int64_t> position = saved_position(state->at(1));
    self->position = *position;
    return position.failed() ? failure : restore_attributes(self, state->at(2));
}

constexpr Native methods[] = {
    method<write>("write"),
    method<read>("read"),
    method<read>("read1"),
    method<read_line>("readline"),
    method<read_lines>("readlines"),
    method<read_into>("readinto"),
    method<tell>("tell"),
    method<seek>("seek"),
    method<truncate>("truncate"),
    method<value>("getvalue"),
    method<view>("getbuffer"),
    method<close>("close"),
    method<always>("readable"),
    method<always>("writable"),
    method<always>("seekable"),
    method<size_in_memory>("__sizeof__"),
    method<get_state>("__getstate__"),
    method<set_state>("__setstate__"),
};

}  // namespace binary

namespace textual {

// The text is UTF-8 and positions count characters, so the offset of the position is kept beside it.
struct StringFile : Stream {
    std::string_view rest() const { return std::string_view(text).substr(offset); }
    // The start of rest() that has this many characters.
    std::string_view next(std::size_t count) const {
        return text.size() == length || count >= length ? rest().substr(0, count >= length ? nowhere : count)
                                                        : leading_characters(rest(), count);
    }
    Ref<Str> take(std::string_view piece) {
        Ref<Str> result = text.size() == length ? Str::make(piece, piece.size()) : Str::make(piece);
        offset += result->size;
        position += result->length;
        return result;
    }
    void move_to(std::size_t target) {
        const std::size_t now = std::min(position, length);
        position = target;
        if (target >= length || text.size() == length) {
            offset = target >= length ? text.size() : target;
        } else if (target >= now) {
            offset += next(target - now).size();
        } else if (target < now - target) {
            offset = leading_characters(text, target).size();
        } else {
            for (std::size_t count = now - target; count != 0; --count) unicode::previous_code_point(text, offset);
        }
    }

    Text text;
    std::size_t length = 0;
    std::size_t position = 0;  // It may be past the end, and `offset` is then the end.
    std::size_t offset = 0;
    LineRule rule = {"\n", false, false};
    LineEnds line_ends;
};

void put(StringFile* self, Str* text) {
    if (text->size == 0) return;
    checked_size(std::max(self->text.size(), self->position) + text->size);
    if (self->position >= self->length) {
        if (self->position > self->length) self->text.append(self->position - self->length, '\0');
        self->length = self->position;
        self->offset = self->text.size();
        self->text += text->view();
    } else {
        self->text.replace(self->offset, self->next(text->length).size(), text->view());
    }
    self->offset += text->size;
    self->position += text->length;
    self->length = std::max(self->length, self->position);
}

Maybe<std::size_t> write(StringFile* self, Object* given) {
    Str* text = as<Str>(given);
    if (text == nullptr) return raise(TypeError, "string argument expected, got '{}'", type_name(given));
    if (self->is_closed) return raise_closed("I/O operation on closed file");
    if (self->rule.is_universal) {
        put(self, self->line_ends.filter(text, self->rule.translates, true).get());
    } else {
        put(self, self->rule.changes_output() ? self->rule.for_output(text).get() : text);
    }
    return text->length;
}

Status initialize(StringFile* self, NoneOr<Object*> initial, Optional<Object*> newline) {
    const Maybe<LineRule> rule = newline ? LineRule::from(*newline) : LineRule{"\n", false, false};
    if (rule.failed()) return failure;
    if (initial && !is<Str>(*initial))
        return raise(TypeError, "initial_value must be str or None, not {}", type_name(*initial));
    self->rule = *rule;
    self->line_ends = {};
    self->is_closed = false;
    self->text.clear();
    self->length = self->position = self->offset = 0;
    if (initial && write(self, *initial).failed()) return failure;
    self->position = self->offset = 0;
    return success;
}

Ref<Str> read(StringFile* self, Limit limit) {
    return check_usable(self) ? self->take(self->next(limit.or_all())) : nullptr;
}

Ref<Str> read_line(StringFile* self, Limit limit) {
    if (!check_usable(self)) return failure;
    const std::string_view rest = self->next(limit.or_all());
    return self->take(rest.substr(0, self->rule.find_end(rest)));
}

Ref<> tell(StringFile* self) { return check_usable(self) ? to_object(self->position) : nullptr; }

Maybe<std::size_t> seek(StringFile* self, std::int64_t offset, Optional<Int> given_origin) {
    const int origin = given_origin.value_or(SEEK_SET);
    if (!check_usable(self)) return failure;
    if (origin < SEEK_SET || origin > SEEK_END)
        return raise(ValueError, "Invalid whence ({}, should be 0, 1 or 2)", origin);
    if (origin == SEEK_SET && offset < 0) return raise(ValueError, "Negative seek position {}", offset);
    if (origin != SEEK_SET && offset != 0) return raise(OSError, "Can't do nonzero cur-relative seeks");
    if (origin != SEEK_CUR) self->move_to(origin == SEEK_SET ? offset : self->length);
    return self->position;
}

Maybe<std::int64_t> truncate(StringFile* self, NoneOr<std::int64_t> given) {
    if (!check_usable(self)) return failure;
    const std::size_t position = self->position;
    const std::int64_t size = given.value_or(position);
    if (size < 0) return raise(ValueError, "Negative size value {}", size);
    self->move_to(size);
    self->text.resize(self->offset);
    self->length = std::min<std::size_t>(self->length, size);
    self->move_to(position);
    return size;
}

Ref<Str> value(StringFile* self) { return check_usable(self) ? Str::make(self->text, self->length) : nullptr; }
Ref<> kinds_seen(StringFile* self) { return check_usable(self) ? self->line_ends.kinds() : nullptr; }
Ref<> buffers_lines(StringFile* self) { return check_usable(self) ? boolean(false) : nullptr; }
void flush(StringFile*) {}

// Another finalizer may still want the text of one that is dying.
void close(StringFile* self) {
    if (self->is_finalizing) return;
    self->is_closed = true;
    Text().swap(self->text);
    self->length = self->offset = 0;
}

Ref<Tuple> get_state(StringFile* self) {
    const Ref<> newline =
        self->rule.translates ? Ref(none()) : to_object(self->rule.is_universal ? "" : self->rule.ending);
    return tuple_of(value(self), newline, self->position, saved_attributes(self));
}

Status set_state(StringFile* self, Tuple* state) {
    if (!check_usable(self)) return failure;
    if (state->size < 4 || !(is<Str>(state->at(0)) || is_none(state->at(0))))
        return raise(TypeError, "{}.__setstate__ argument should be 4-tuple that starts with a str", type_name(self));
    const Maybe<std::int64_t> position = initialize(self, {}, state->at(1)) ? saved_position(state->at(2)) : failure;
    if (position.failed()) return failure;
    if (is<Str>(state->at(0))) put(self, as<Str>(state->at(0)));  // Its line ends have been translated once already.
    self->move_to(*position);
    return restore_attributes(self, state->at(3));
}

constexpr Native methods[] = {
    method<write>("write"),
    method<read>("read"),
    method<read_line>("readline"),
    method<tell>("tell"),
    method<seek>("seek"),
    method<truncate>("truncate"),
    method<value>("getvalue"),
    method<close>("close"),
    method<flush>("flush"),
    method<always>("readable"),
    method<always>("writable"),
    method<always>("seekable"),
    method<get_state>("__getstate__"),
    method<set_state>("__setstate__"),
};
constexpr NativeProperty properties[] = {property<kinds_seen>("newlines"), property<buffers_lines>("line_buffering")};

}  // namespace textual

}  // namespace

constinit const TypeSpec bytes_io_spec = {
    .name = "_io.BytesIO",
    .base = &buffered_base_spec,
    .storage = storage_of<binary::BytesFile>,
    .flags = subclassable,
    .slots = {.create = create_blank<binary::BytesFile>,
              .initialize = initializer<binary::initialize, "BytesIO", "initial_bytes">,
              .next = slot<next_line<binary::BytesFile, binary::read_line>>},
    .methods = binary::methods,
    .doc = "A file of bytes in memory.",
};

constinit const TypeSpec string_io_spec = {
    .name = "_io.StringIO",
    .base = &text_base_spec,
    .storage = storage_of<textual::StringFile>,
    .flags = subclassable,
    .slots = {.create = create_blank<textual::StringFile>,
              .initialize = initializer<textual::initialize, "StringIO", "initial_value newline">,
              .next = slot<next_line<textual::StringFile, textual::read_line>>},
    .methods = textual::methods,
    .properties = textual::properties,
    .doc = "A file of text in memory.",
};

}  // namespace longhand::modules::io
