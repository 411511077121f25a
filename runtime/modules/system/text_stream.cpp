// `_text_stream`: the common cases of reading a line and of writing, for TextIOWrapper and StringIO.
// Those classes, in io/_text.py, open the two fast paths when they are safe, and take every other case.
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/module/module.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

struct TextStream : Object {
    static constexpr std::size_t most_pending = 8192;

    Ref<Str> text = context().empty_string;  // What has been read ahead.
    std::size_t index = 0;
    bool plain_lines = false;  // In `text`, a line ends at "\n" and needs no translation.
    Text pending;              // Written, and not yet passed on.
    bool collects_writes = false;
};

Ref<> read_line(TextStream* self, Optional<Object*> size) {
    if (!size && self->plain_lines && self->index < self->text->length) {
        const std::string_view rest = self->text->view().substr(self->text->offset_of(self->index));
        if (const std::size_t end = rest.find('\n'); end != rest.npos) {
            Ref<Str> line = Str::make(rest.substr(0, end + 1));
            self->index += line->length;
            return line;
        }
    }
    return call_method(self, "_read_line", {size.value_or(none())});
}

Ref<> next_line(TextStream* self) {
    Ref<> line = read_line(self, {});
    return line && is<Str>(line) && as<Str>(line)->size == 0 ? nullptr : line;
}

Ref<> write(TextStream* self, Object* given) {
    Str* text = as<Str>(given);
    if (!self->collects_writes || text == nullptr || self->pending.size() + text->size > TextStream::most_pending ||
        (!text->is_ascii() && unicode::find_utf8_fault(text->view()))) {
        return call_method(self, "_write", {given});
    }
    self->pending += text->view();
    return to_object(text->length);
}

// Closes the fast path for writing too.
Ref<Bytes> take_pending(TextStream* self) {
    Ref<Bytes> bytes = Bytes::make(self->pending);
    self->pending.clear();
    self->collects_writes = false;
    return bytes;
}

void collect_writes(TextStream* self) { self->collects_writes = true; }

void read_ahead(TextStream* self, Str* text, bool plain_lines) {
    self->text = text->kind == Kind::Str ? Ref(text) : Str::make(text->view());
    self->plain_lines = plain_lines;
}

Status set_index(TextStream* self, Object* value) {
    const Maybe<std::int64_t> index = to_word(value != nullptr ? value : none());
    if (index.failed()) return failure;
    self->index = *index;
    return success;
}

constexpr Native methods[] = {method<read_line>("readline"), method<write>("write"),
                              method<take_pending>("_take_pending"), method<collect_writes>("_collect_writes"),
                              method<read_ahead>("_read_ahead")};
constexpr NativeProperty properties[] = {property<&TextStream::text>("_text"),
                                         property<&TextStream::index, set_index>("_index")};

constexpr TypeSpec stream_spec = {
    .name = "_text_stream.TextStream",
    .storage = storage_of<TextStream>,
    .flags = subclassable,
    .slots = {.create = create_blank<TextStream>, .next = slot<next_line>},
    .methods = methods,
    .properties = properties,
};

Status populate(Module* module) {
    module->add_type(stream_spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec text_stream_module = {"_text_stream", {}, populate};

}  // namespace longhand::modules
