// str.translate and str.maketrans.
#include "objects/dict/dict.hpp"
#include "objects/str/methods.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

// What the table puts in the place of a character.
Ref<Str> look_up(Object* table, char32_t code) {
    const Ref<> key = LongObject::make(code);
    Ref<> value;
    if (table->kind == Kind::Dict) {
        const Maybe<Object*> found = static_cast<Dict*>(table)->find(key);
        if (found.failed()) return failure;
        value = *found;
    } else {
        value = get_item(table, key);
        if (!value && !catch_exception(LookupError)) return failure;
    }
    if (!value) return Str::from_character(code);
    if (is_none(value)) return context().empty_string;
    if (is<Str>(value)) return static_ref_cast<Str>(value);
    const LongObject* number = as<LongObject>(value);
    if (number == nullptr) return raise(TypeError, "character mapping must return integer, None or str");
    if (!number->fits_word() || number->word < 0 || number->word > unicode::max_code_point) {
        return raise(ValueError, "character mapping must be in range(0x110000)");
    }
    return Str::from_character(number->word);
}

Ref<> next_ordinal(Str* text, std::size_t& offset) {
    return LongObject::make(unicode::next_code_point(text->view(), offset));
}

Ref<Dict> translation_from_dict(Object* source) {
    if (source->kind != Kind::Dict) {
        return raise(TypeError, "if you give only one argument to maketrans it must be a dict");
    }
    Ref<Dict> table = Dict::make();
    std::size_t position = 0;
    while (const Dict::Entry* entry = static_cast<Dict*>(source)->next_entry(position)) {
        Ref<> key = entry->key;
        if (Str* text = as<Str>(key)) {
            if (text->length != 1) return raise(ValueError, "string keys in translate table must be of length 1");
            std::size_t offset = 0;
            key = next_ordinal(text, offset);
        } else if (!is<LongObject>(key)) {
            return raise(TypeError, "keys in translate table must be strings or integers");
        }
        if (!table->set(key, entry->value)) return failure;
    }
    return table;
}

}  // namespace

Ref<Str> str_methods::translate(Str* self, Object* table) {
    Ref<Str> known[0x80];  // The table is asked about each ASCII character only once.
    Text result;
    result.reserve(self->size);
    for (std::size_t offset = 0; offset < self->size;) {
        context().tick();
        const char32_t code = unicode::next_code_point(self->view(), offset);
        Ref<Str> other;
        Ref<Str>& replacement = code < 0x80 ? known[code] : other;
        if (!replacement && !(replacement = look_up(table, code))) return failure;
        if (replacement->size == 1) {
            result += replacement->data()[0];
        } else {
            result += replacement->view();
        }
    }
    return Str::make(result);
}

Ref<Dict> str_methods::make_translation(Object* from, Optional<Str*> to, Optional<Str*> removed) {
    if (!to) return translation_from_dict(from);
    Str* originals = as<Str>(from);
    if (originals == nullptr) {
        return raise(TypeError, "first maketrans argument must be a string if there is a second argument");
    }
    if (originals->length != (*to)->length) {
        return raise(ValueError, "the first two maketrans arguments must have equal length");
    }
    Ref<Dict> table = Dict::make();
    for (std::size_t offset = 0, other_offset = 0; offset < originals->size;) {
        if (!table->set(next_ordinal(originals, offset).get(), next_ordinal(*to, other_offset))) return failure;
    }
    for (std::size_t offset = 0; removed && offset < (*removed)->size;) {
        if (!table->set(next_ordinal(*removed, offset).get(), none())) return failure;
    }
    return table;
}

}  // namespace longhand::objects
