// `re.Match`, and the text that it refers to.
#include "objects/bytes/bytes.hpp"
#include "runtime/modules/text/regex/pattern.hpp"

namespace longhand::modules::regex {

std::int64_t Subject::index_of(std::int64_t offset) const {
    Str* string = as<Str>(given);
    if (string == nullptr || string->is_ascii() || offset <= 0) return offset;
    constexpr std::int64_t longest_counted = 512;
    if (offset <= longest_counted) return count_code_points(string->view().substr(0, offset));
    // No more characters than the surplus of bytes can be missing before the offset.
    std::size_t low = std::max<std::int64_t>(offset - (string->size - string->length), 0);
    for (std::size_t high = std::min<std::size_t>(offset, string->length); low < high;) {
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
    return is<Str>(given) ? Ref<>(Str::make(part)) : Bytes::make(part);
}

Ref<> Subject::slice(std::size_t from, std::size_t to) const {
    if (Str* string = as<Str>(given)) {
        const std::string_view part = string->view().substr(from, to - from);
        return string->is_ascii() ? Str::make(part, part.size()) : Str::make(part);
    }
    Buffer buffer;
    return buffer.open(given) ? Bytes::make(buffer.view().substr(std::min(from, buffer.size()), to - from)) : failure;
}

Ref<Match> Match::make(Pattern* pattern, const Subject& subject, const std::int64_t* outcome) {
    const std::size_t count = outcome_size(pattern->group_count);
    Ref<Match> match = make_sized<Match>(count * sizeof *outcome, pattern, subject);
    if (outcome != nullptr) {
        std::copy_n(outcome, count, match->spans());
    } else {
        std::fill_n(match->spans(), count, -1);
    }
    return match;
}

Ref<> group_text(const Subject& subject, const std::int64_t* spans, std::size_t group, Object* fallback) {
    return spans[2 * group] < 0 ? Ref<>(fallback) : subject.slice(spans[2 * group], spans[2 * group + 1]);
}

Ref<Tuple> all_groups(Pattern* pattern, const Subject& subject, const std::int64_t* spans, Object* fallback) {
    Ref<Tuple> texts = Tuple::allocate(pattern->group_count);
    for (std::size_t index = 0; index < texts->size; ++index) {
        if (!(texts->item(index) = group_text(subject, spans, index + 1, fallback))) return failure;
    }
    return texts;
}

Ref<Tuple> parse_template(Pattern* pattern, Object* replacement) {
    Buffer buffer;
    if (!is<Str>(replacement) && !buffer.open(replacement)) return failure;
    const std::string_view text = is<Str>(replacement) ? as<Str>(replacement)->view() : buffer.view();
    if (text.find('\\') == Text::npos) return Tuple::of({replacement});
    // Templates are cached, so the key must be hashable.
    const Ref<> key = replacement->kind == Kind::Str ? Ref<>(replacement)
                      : is<Str>(replacement)         ? Ref<>(Str::make(text))
                                                     : Bytes::make(text);
    const Ref<> parse = import_name("re", "_compile_template");
    const Ref<> parts = parse ? call(parse, {pattern, key}) : nullptr;
    return parts ? to_tuple(parts) : nullptr;
}

Status append_text(Text& output, const Subject& subject, Object* text) {
    if (is<Str>(subject.given)) {
        if (!is<Str>(text)) return raise(TypeError, "expected str instance, {} found", type_name(text));
        return output += as<Str>(text)->view(), success;
    }
    const std::optional<std::string_view> bytes = try_bytes_like(text);
    if (!bytes) return raise(TypeError, "expected a bytes-like object, {} found", type_name(text));
    return output += *bytes, success;
}

Status expand(Text& output, Tuple* parts, Pattern* pattern, const Subject& subject, std::string_view bytes,
              const std::int64_t* spans) {
    for (Object* part : parts->items()) {
        const LongObject* group = as<LongObject>(part);
        if (group == nullptr) {
            if (!append_text(output, subject, part)) return failure;
        } else if (static_cast<std::size_t>(group->word) > pattern->group_count) {
            return raise(IndexError, "no such group");
        } else if (const std::int64_t* span = spans + 2 * group->word; span[0] >= 0) {
            output += bytes.substr(std::min<std::size_t>(span[0], bytes.size()), span[1] - span[0]);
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
    if (static_cast<std::size_t>(*number) > self->pattern->group_count) return raise(IndexError, "no such group");
    return *number;
}

Ref<> text_or(Match* self, Object* key, Object* fallback) {
    const Maybe<std::size_t> group = group_number(self, key);
    return group.failed() ? nullptr : group_text(self->subject, self->spans(), *group, fallback);
}

Ref<> one_group(Match* self, Object* key) { return text_or(self, key, none()); }

Ref<> group(Match* self, Objects keys) {
    if (keys.empty()) return group_text(self->subject, self->spans(), 0, none());
    if (keys.size() == 1) return one_group(self, keys[0]);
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
    Str* string = as<Str>(self->subject.given);
    Buffer buffer;
    if (!parts || (string == nullptr && !buffer.open(self->subject.given))) return failure;
    const std::string_view bytes = string != nullptr ? string->view() : buffer.view();
    if (!expand(output, parts, self->pattern, self->subject, bytes, self->spans())) return failure;
    return self->subject.make_like(output);
}

std::int64_t last_closed(Match* self) { return self->spans()[outcome_size(self->pattern->group_count) - 1]; }

Ref<> last_index(Match* self) { return last_closed(self) >= 0 ? to_object(last_closed(self)) : Ref<>(none()); }

Object* last_group(Match* self) {
    const Tuple* names = self->pattern->group_names;
    return static_cast<std::size_t>(last_closed(self)) < names->size ? names->at(last_closed(self)) : none();
}

Ref<Tuple> all_spans(Match* self) {
    Ref<Tuple> spans = Tuple::allocate(self->pattern->group_count + 1);
    for (std::size_t group = 0; group < spans->size; ++group) spans->item(group) = span(self, to_object(group).get());
    return spans;
}

Ref<Str> match_repr(Match* self) {
    constexpr std::size_t longest_shown = 50;
    const Ref<> whole = group(self, {});
    const Ref<Str> text = whole ? repr(whole) : nullptr;
    if (!text) return failure;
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
