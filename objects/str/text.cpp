#include "objects/str/text.hpp"

#include "objects/core/pacer.hpp"
#include "objects/core/protocol.hpp"
#include "objects/str/search.hpp"
#include "objects/unicode/quoting.hpp"

namespace longhand::objects {

Ref<Str> ascii(Object* object) {
    Ref<Str> text = repr(object);
    if (!text || text->is_ascii()) return text;
    Text result;
    for (std::size_t offset = 0; offset < text->size;) {
        context().tick();
        const char32_t code = unicode::next_code_point(text->view(), offset);
        if (code < 0x80) {
            result += static_cast<char>(code);
        } else {
            append_escape(result, code);
        }
    }
    return Str::make(result, result.size());
}

void append_repr(Text& output, std::string_view text) {
    unicode::append_quoted(output, text, unicode::Content::text, Pacer());
}

void append_escape(Text& output, char32_t code) { unicode::append_hexadecimal_escape(output, code); }

Ref<Str> substring(Str* text, std::size_t start, std::size_t end) {
    if (end - start == text->length) return exact_string(text);
    const std::size_t first = text->offset_of(start);
    return Str::make({text->data() + first, text->offset_of(end) - first}, end - start);
}

Ref<Str> join(Str* separator, Objects items) {
    if (items.empty()) return context().empty_string;
    if (items.size() == 1 && items[0]->kind == Kind::Str) return static_cast<Str*>(items[0]);
    std::size_t size = (items.size() - 1) * separator->size;
    std::size_t length = (items.size() - 1) * separator->length;
    for (Object* const& item : items) {
        context().tick();
        if (!is<Str>(item)) {
            return raise(TypeError, "sequence item {}: expected str instance, {} found", &item - items.data(),
                         type_name(item));
        }
        size += static_cast<Str*>(item)->size;
        length += static_cast<Str*>(item)->length;
    }
    return build_string(size, length, [items, between = separator->view()](char* output) {
        output = write_piece(static_cast<Str*>(items[0])->view(), output);
        for (Object* item : items.subspan(1)) {
            output = write_piece(static_cast<Str*>(item)->view(), write_piece(between, output));
        }
    });
}

bool is_identifier(std::string_view text) {
    using unicode::Property;
    Pacer pace;
    for (std::size_t offset = 0; offset < text.size();) {
        pace();
        const Property needed = offset == 0 ? Property::identifier_start : Property::identifier_continue;
        const char32_t code = unicode::next_code_point(text, offset);
        if (code != '_' && !unicode::has(code, needed)) return false;
    }
    return !text.empty();
}

}  // namespace longhand::objects
