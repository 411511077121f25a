#include "objects/sequences/cursors.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/str/methods.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {
namespace {

Ref<> next_character(StrIterator* self) {
    if (!self->text || self->offset == self->text->size) return self->text = nullptr;
    const auto byte = static_cast<unsigned char>(self->text->c_str()[self->offset]);
    if (byte >= 0x80) return Str::from_character(unicode::next_code_point(self->text->view(), self->offset));
    ++self->offset;
    return context().ascii_characters[byte].get();
}

std::size_t characters_left(StrIterator* self) {
    if (!self->text) return 0;
    const std::string_view rest = self->text->view().substr(self->offset);
    return self->text->is_ascii() ? rest.size() : count_code_points(rest);
}

Ref<Tuple> reduce(StrIterator* self) {
    return reduce_to_items(Str::make(self->text ? self->text->view().substr(self->offset) : ""));
}

void set_place(StrIterator* self, std::int64_t index) {
    if (self->text) self->offset = self->text->offset_of(std::clamp<std::int64_t>(index, 0, self->text->length));
}

constexpr Native methods[] = {method<set_place>("__setstate__"), method<reduce>("__reduce__"),
                              method<characters_left>("__length_hint__")};

constexpr TypeSpec iterator_spec(const char* name) {
    return {.name = name,
            .storage = storage_of<StrIterator>,
            .slots = {.iterate = iterate_self, .next = slot<next_character>},
            .methods = methods};
}

}  // namespace

constinit const TypeSpec StrIterator::spec = iterator_spec("str_iterator");

constinit const TypeSpec AsciiIterator::spec = iterator_spec("str_ascii_iterator");

Ref<> str_methods::iterate_characters(Str* self) {
    if (self->is_ascii()) return make<AsciiIterator>(self);
    return make<StrIterator>(self);
}

}  // namespace longhand::objects
