// `re.Match`, and the text that it refers to.
#include "objects/bytes/bytes.hpp"
#include "runtime/modules/text/regex/pattern.hpp"

namespace longhand::modules::regex {

std::string_view Subject::bytes() const {
    return is<Str>(text) ? static_cast<Str*>(text.get())->view() : static_cast<Bytes*>(text.get())->view();
}

std::int64_t Subject::index_of(std::int64_t offset) const {
    Str* string = as<Str>(text);
    if (string == nullptr || string->is_ascii() || offset <= 0) return offset;
    std::size_t low = 0;
    for (std::size_t high = string->length; low < high;) {
        const std::size_t middle = (low + high) / 2;
        if (string->offset_of(middle) < static_cast<std::size_t>(offset)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Ref<> Subject::make_like(std::string_view part) const {
    return is<Str>(text) ? Ref<>(Str::make(part)) : Bytes::make(part);
}

Ref<> Subject::slice(std::size_t from, std::size_t to) const { return make_like(bytes().substr(from, to - from)); }

Ref<Match> Match::make(Pattern* pattern, const Subject& subject, const std::int64_t* spans) {
    const std::size_t count = 2 * (pattern->closing_order.size() + 1);
    Ref<Match> match = make_sized<Match>(count * sizeof *spans, pattern, subject);
    std::copy_n(spans, count, match->spans());
    return match;
}

Ref<> group_text(const Subject& subject, const std::int64_t* spans, std::size_t group, Object* fallback) {
    return spans[2 * group] < 0 ? Ref<>(fallback) : subject.slice(spans[2 * group], spans[2 * group + 1]);
}

Ref<Tuple> all_groups(Pattern* pattern, const Subject& subject, const std::int64_t* spans, Object* fallback) {
    Ref<Tuple> texts = Tuple::allocate(pattern->closing_order.size());
    for (std::size_t index = 0; index < texts->size; ++index) {
        texts->item(index) = group_text(subject, spans, index + 1, fallback);
    }
    return texts;
}

Ref<Tuple> parse_template(Pattern* pattern, Object* replacement) {
    if (is<Str>(replacement) && as<Str>(replacement)->view().find('\\') == Text::npos) return Tuple::of({replacement});
    const Ref<> parse = import_name("re._template", "parse");
    const Ref<> parts = parse ? call(parse, {pattern, replacement}) : nullptr;
    return parts ? to_tuple(parts) : nullptr;
}

Status append_text(Text& output, const Subject& subject, Object* text) {
    if (is<Str>(subject.text)) {
        if (!is<Str>(text)) return raise(TypeError, "expected str instance, {} found", type_name(text));
        return output += as<Str>(text)->view(), success;
    }
    const std::optional<std::string_view> bytes = try_bytes_like(text);
    if (!bytes) return raise(TypeError, "expected a bytes-like object, {} found", type_name(text));
    return output += *bytes, success;
}

Status expand(Text& output, Tuple* parts, Pattern* pattern, const Subject& subject, const std::int64_t* spans) {
    for (Object* part : parts->items()) {
        const std::size_t group = part->kind == Kind::Int ? as<LongObject>(part)->word : SIZE_MAX;
        if (group > pattern->closing_order.size()) {
            if (!append_text(output, subject, part)) return failure;
        } else if (const std::int64_t* span = spans + 2 * group; span[0] >= 0) {
            output += subject.bytes().substr(span[0], span[1] - span[0]);
        }
    }
    return success;
}

namespace {

Maybe<std::size_t> group_number(Match* self, Object* key) {
    const Maybe<Object*> named = has_index(key) ? key : self->pattern->group_numbers->find(key);
    if (named.failed()) return failure;
    const Maybe<std::int64_t> number = *named != nullptr ? to_clamped_word(*named) : -1;
    if (number.failed()) return failure;
    if (static_cast<std::size_t>(*number) > self->pattern->closing_order.size())
        return raise(IndexError, "no such group");
    return *number;
}

Ref<> text_or(Match* self, Object* key, Object* fallback) {
    const Maybe<std::size_t> group = group_number(self, key);
    return group.failed() ? nullptr : group_text(self->subject, self->spans(), *group, fallback);
}

Ref<> one_group(Match* self, Object* key) { return text_or(self, key, none()); }

Ref<> group(Match* self, Objects keys) {
    if (keys.size() <= 1) return one_group(self, keys.empty() ? LongObject::cached(0) : keys[0]);
    Ref<Tuple> texts = Tuple::allocate(keys.size());
    for (std::size_t index = 0; index < keys.size(); ++index) {
        if (!(texts->item(index) = one_group(self, keys[index]))) return failure;
    }
    return texts;
}

Ref<Tuple> groups(Match* self, Optional<Object*> fallback) {
    return all_groups(self->pattern, self->subject, self->spans(), fallback.value_or(none()));
}

Ref<Dict> named_groups(Match* self, Optional<Object*> fallback) {
    Ref<Dict> texts = self->pattern->group_numbers->copy();
    std::size_t position = 0;
    while (Dict::Entry* entry = texts->next_entry(position)) {
        if (!(entry->value = text_or(self, entry->value, fallback.value_or(none())))) return failure;
    }
    return texts;
}

template <int side>
Maybe<std::int64_t> boundary(Match* self, Optional<Object*> key) {
    const Maybe<std::size_t> group = key ? group_number(self, *key) : 0;
    if (group.failed()) return failure;
    return self->subject.index_of(self->spans()[2 * *group + side]);
}

Ref<Tuple> span(Match* self, Optional<Object*> key) {
    const Maybe<std::int64_t> start = boundary<0>(self, key);
    return start.failed() ? nullptr : tuple_of(start, boundary<1>(self, key));
}

Ref<> expand_template(Match* self, Object* replacement) {
    const Ref<Tuple> parts = parse_template(self->pattern, replacement);
    Text output;
    if (!parts || !expand(output, parts, self->pattern, self->subject, self->spans())) return failure;
    return self->subject.make_like(output);
}

// PCRE2 does not say which group closed last, so this is the one that ends latest, the outermost among equals.
Ref<> last_index(Match* self) {
    std::size_t last = 0;
    std::int64_t latest = 0;
    for (const std::size_t group : self->pattern->closing_order) {
        if (self->spans()[2 * group + 1] >= latest) last = group, latest = self->spans()[2 * group + 1];
    }
    return last != 0 ? to_object(last) : Ref<>(none());
}

Ref<> last_group(Match* self) {
    LongObject* last = nullptr;
    const Ref<> index = last_index(self);
    std::size_t position = 0;
    while (Dict::Entry* entry = self->pattern->group_numbers->next_entry(position)) {
        if ((last = as<LongObject>(index)) != nullptr && is<LongObject>(entry->value) &&
            as<LongObject>(entry->value)->word == last->word) {
            return entry->key;
        }
    }
    return none();
}

Ref<Tuple> all_spans(Match* self) {
    Ref<Tuple> spans = Tuple::allocate(self->pattern->closing_order.size() + 1);
    for (std::size_t group = 0; group < spans->size; ++group) spans->item(group) = span(self, to_object(group).get());
    return spans;
}

Ref<Str> match_repr(Match* self) {
    constexpr std::size_t longest_shown = 50;
    const Ref<Str> text = repr(group(self, {}).get());
    const std::size_t shown = text->offset_of(std::min<std::size_t>(text->length, longest_shown));
    return format_text("<re.Match object; span={}, match={}>", Repr{span(self, {}).get()},
                       text->view().substr(0, shown));
}

Object* searched(Match* self) { return self->subject.given; }
std::int64_t search_start(Match* self) { return self->subject.index_of(self->subject.start); }
std::int64_t search_end(Match* self) { return self->subject.index_of(self->subject.end); }
Match* same_match(Match* self, Objects) { return self; }

constexpr Native methods[] = {method<group>("group"),
                              method<groups>("groups", "default"),
                              method<named_groups>("groupdict", "default"),
                              method<boundary<0>>("start"),
                              method<boundary<1>>("end"),
                              method<span>("span"),
                              method<expand_template>("expand", "template"),
                              method<same_match>("__copy__"),
                              method<same_match>("__deepcopy__")};
constexpr NativeProperty properties[] = {property<&Match::pattern>("re"),   property<searched>("string"),
                                         property<search_start>("pos"),     property<search_end>("endpos"),
                                         property<last_index>("lastindex"), property<last_group>("lastgroup"),
                                         property<all_spans>("regs")};

}  // namespace

constinit const TypeSpec Match::spec = {
    .name = "re.Match",
    .storage = storage_of<Match>,
    .flags = subscriptable_class,
    .slots = {.repr = slot<match_repr>, .get_item = slot<one_group>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::modules::regex
