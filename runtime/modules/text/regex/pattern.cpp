// `re.Pattern`, and the module `_re`.
#include "runtime/modules/text/regex/pattern.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules::regex {

namespace {

using Position = Optional<std::int64_t>;

Maybe<Subject> subject_of(Pattern* pattern, Object* given, Position start = {}, Position end = {}) {
    Str* string = as<Str>(given);
    const std::optional<std::string_view> bytes = string != nullptr ? string->view() : try_bytes_like(given);
    if (!bytes) return raise(TypeError, "expected string or bytes-like object, got '{}'", type_name(given));
    if (is<Str>(pattern->source) != (string != nullptr)) {
        return raise(TypeError, string != nullptr ? "cannot use a bytes pattern on a string-like object"
                                                  : "cannot use a string pattern on a bytes-like object");
    }
    const auto offset = [&](std::int64_t index) -> std::size_t {
        index = std::clamp<std::int64_t>(index, 0, string != nullptr ? string->length : bytes->size());
        return string != nullptr ? string->offset_of(index) : index;
    };
    return Subject{given, string != nullptr || is<Bytes>(given) ? Ref<>(given) : Bytes::make(*bytes),
                   start ? offset(*start) : 0, end ? offset(*end) : bytes->size()};
}

template <Anchoring anchoring>
Ref<> find(Pattern* self, Object* text, Position start, Position end) {
    const Maybe<Subject> subject = subject_of(self, text, start, end);
    const Maybe<const std::int64_t*> spans =
        subject.failed() ? failure : self->search(*subject, subject->start, anchoring, false);
    if (spans.failed()) return failure;
    return *spans != nullptr ? Match::make(self, *subject, *spans) : Ref<>(none());
}

// Successive matches. One may be empty, but not twice in the same place.
struct Scan {
    // Null at the end and on failure.
    const std::int64_t* step() {
        const Maybe<const std::int64_t*> found = pattern->search(subject, position, Anchoring::Search, was_empty);
        const std::int64_t* spans = *found;
        if (spans != nullptr) {
            skipped = subject.bytes().substr(position, spans[0] - position);
            position = spans[1];
            was_empty = spans[0] == spans[1];
        }
        return spans;
    }
    std::string_view rest() const { return subject.bytes().substr(position); }

    Ref<Pattern> pattern;
    Subject subject;
    std::size_t position = subject.start;
    bool was_empty = false;
    std::string_view skipped;  // The text between the last two matches.
};

struct MatchIterator : Object {
    static const TypeSpec spec;

    MatchIterator(Pattern* pattern, const Subject& subject) : scan{pattern, subject} {}
    void visit(Visitor& visitor) { visit_all(visitor, scan.pattern, scan.subject.given, scan.subject.text); }

    Ref<> advance() {
        const std::int64_t* spans = scan.step();
        return spans != nullptr ? Match::make(scan.pattern, scan.subject, spans) : nullptr;
    }

    Scan scan;
};

constinit const TypeSpec MatchIterator::spec = iterator_spec<MatchIterator>("re.match_iterator");

Ref<> iterate_matches(Pattern* self, Object* text, Position start, Position end) {
    const Maybe<Subject> subject = subject_of(self, text, start, end);
    return subject.failed() ? nullptr : make<MatchIterator>(self, *subject);
}

Ref<List> find_all(Pattern* self, Object* text, Position start, Position end) {
    const Maybe<Subject> subject = subject_of(self, text, start, end);
    if (subject.failed()) return failure;
    const std::size_t groups = self->closing_order.size();
    const Ref<> empty = subject->make_like({});
    Ref<List> found = List::make();
    for (Scan scan{self, *subject}; const std::int64_t* spans = scan.step();) {
        found->append(groups <= 1 ? group_text(*subject, spans, groups, empty)
                                  : all_groups(self, *subject, spans, empty));
    }
    return exception_pending() ? nullptr : found;
}

// Calls `Status body(spans)` for the first `most` matches, or for all if that is zero, and counts them.
template <class Body>
Maybe<std::int64_t> for_matches(Scan& scan, Position most, Body body) {
    std::int64_t count = 0;
    for (; most.value_or(0) == 0 || count < *most; ++count) {
        const std::int64_t* spans = scan.step();
        if (spans == nullptr || !body(spans)) break;
    }
    return exception_pending() ? Maybe<std::int64_t>(failure) : count;
}

Ref<List> split(Pattern* self, Object* text, Position most) {
    const Maybe<Subject> subject = subject_of(self, text);
    if (subject.failed()) return failure;
    Ref<List> pieces = List::make();
    Scan scan{self, *subject};
    const auto add_pieces = [&](const std::int64_t* spans) {
        pieces->append(subject->make_like(scan.skipped));
        pieces->append_all(all_groups(self, *subject, spans, none())->items());
        return success;
    };
    if (for_matches(scan, most, add_pieces).failed()) return failure;
    pieces->append(subject->make_like(scan.rest()));
    return pieces;
}

Ref<Tuple> substitute_and_count(Pattern* self, Object* replacement, Object* text, Position most) {
    const Ref<Tuple> parts = is_callable(replacement) ? nullptr : parse_template(self, replacement);
    const Maybe<Subject> subject = exception_pending() ? failure : subject_of(self, text);
    if (subject.failed()) return failure;
    Text output;
    Scan scan{self, *subject};
    const Maybe<std::int64_t> count = for_matches(scan, most, [&](const std::int64_t* spans) -> Status {
        output += scan.skipped;
        if (parts) return expand(output, parts, self, *subject, spans);
        const Ref<> made = call(replacement, {Match::make(self, *subject, spans).get()});
        return !made ? failure : is_none(made) ? success : append_text(output, *subject, made);
    });
    return count.failed() ? nullptr : tuple_of(subject->make_like(output += scan.rest()), count);
}

Ref<> substitute(Pattern* self, Object* replacement, Object* text, Position most) {
    const Ref<Tuple> outcome = substitute_and_count(self, replacement, text, most);
    return outcome ? outcome->at(0) : nullptr;
}

Ref<Tuple> identity(Pattern* self) { return tuple_of(is<Str>(self->source), self->source, self->option_flags); }
Maybe<Hash> pattern_hash(Pattern* self) { return hash(identity(self).get()); }

Ref<> pattern_compare(Pattern* self, Object* other, Compare comparison) {
    if (!is<Pattern>(other) || !is_equality(comparison)) return not_implemented();
    return compare(identity(self).get(), identity(as<Pattern>(other)).get(), comparison);
}

Ref<Str> pattern_repr(Pattern* self) {
    const Ref<> describe = import_name("re", "_describe");
    const Ref<> text = describe ? call(describe, {self}) : nullptr;
    return text ? str(text) : nullptr;
}

std::size_t group_count(Pattern* self) { return self->closing_order.size(); }
Ref<> group_index(Pattern* self) { return make_mapping_proxy(self->group_numbers); }
Pattern* same_pattern(Pattern* self, Objects) { return self; }

Ref<Pattern> make_pattern(Object* source, std::int64_t flags, Str* translation, Dict* names, Tuple* closing_order) {
    Ref<Pattern> self = make<Pattern>();
    self->source = source;
    self->option_flags = flags;
    self->translation = translation;
    self->group_numbers = names;
    for (Object* group : closing_order->items()) {
        const std::size_t number = group->kind == Kind::Int ? as<LongObject>(group)->word : SIZE_MAX;
        if (number > closing_order->size) return raise(ValueError, "invalid group number");
        self->closing_order.push_back(number);
    }
    return self->prepare() ? self : nullptr;
}

constexpr const char* search_parameters = "string pos endpos";
constexpr Native methods[] = {
    method<find<Anchoring::Search>>("search", search_parameters),
    method<find<Anchoring::Start>>("match", search_parameters),
    method<find<Anchoring::Whole>>("fullmatch", search_parameters),
    method<find_all>("findall", search_parameters),
    method<iterate_matches>("finditer", search_parameters),
    method<split>("split", "string maxsplit"),
    method<substitute>("sub", "repl string count"),
    method<substitute_and_count>("subn", "repl string count"),
    method<same_pattern>("__copy__"),
    method<same_pattern>("__deepcopy__"),
};
constexpr NativeProperty properties[] = {property<&Pattern::source>("pattern"),
                                         property<&Pattern::option_flags>("flags"), property<group_count>("groups"),
                                         property<group_index>("groupindex")};
constexpr Native functions[] = {function<make_pattern>("make_pattern")};

Status populate(Module* module) {
    module->add_type(Pattern::spec);
    module->add_type(Match::spec);
    return success;
}

}  // namespace

constinit const TypeSpec Pattern::spec = {
    .name = "re.Pattern",
    .storage = storage_of<Pattern>,
    .flags = weakly_referable | subscriptable_class,
    .slots = {.repr = slot<pattern_repr>, .hash = slot<pattern_hash>, .compare = slot<pattern_compare>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::modules::regex

namespace longhand::modules {
extern constinit const objects::ModuleSpec re_module = {"_re", regex::functions, regex::populate};
}
