// `re.Pattern`.
#include "runtime/modules/text/regex/pattern.hpp"

#include <charconv>

#include "objects/bytes/bytes.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/data/iterator_spec.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::regex {

Status Pattern::prepare(bool is_text) {
    if (!programs_[is_text].instructions.empty()) return success;
    Tree tree;
    Program program;
    if (!read_code(code, group_count, tree) || !program.compile(std::move(tree), group_count, is_text)) return failure;
    programs_[is_text] = std::move(program);
    return success;
}

bool Pattern::search(const Request& request, bool is_text, std::int64_t* outcome) {
    if (request.from > request.text.size()) return false;
    // Machine code lives outside the heap and counts no steps, so an interpreter with limits has none. Nor has a
    // pattern with no source when it meets bytes, as its code may ask for Unicode's words there.
    if (!vm::machine().limits.is_watched && (is_text || !is_none(source))) {
        Accelerator& accelerator = accelerators_[static_cast<int>(request.anchoring)][request.is_wide];
        if (accelerator.becomes_worthwhile(request)) {
            Tree tree;
            if (read_code(code, group_count, tree)) accelerator.prepare(tree, group_count, request);
            catch_exception(RecursionError);
        }
        if (accelerator.is_ready()) {
            if (const std::optional<bool> found = accelerator.run(request, outcome)) return *found;
        }
    }
    return run(programs_[is_text], request, outcome);
}

namespace {

using Position = Optional<std::int64_t>;

// Successive matches. One may be empty, but not twice in the same place.
class Scan {
public:
    Status open(Pattern* searcher, Object* given, Position start = {}, Position end = {}) {
        Str* string = as<Str>(given);
        is_text_ = string != nullptr;
        if (!is_text_ && !buffer.open(given)) {
            if (!catch_exception(TypeError)) return failure;
            return raise(TypeError, "expected string or bytes-like object, got '{}'", type_name(given));
        }
        if (!is_none(searcher->source) && is<Str>(searcher->source) != is_text_) {
            return raise(TypeError, is_text_ ? "cannot use a bytes pattern on a string-like object"
                                             : "cannot use a string pattern on a bytes-like object");
        }
        buffer.copy_if_hosts();
        bytes = is_text_ ? string->view() : buffer.view();
        is_wide_ = is_text_ && !string->is_ascii();
        const auto offset = [&](std::int64_t index) -> std::size_t {
            index = std::clamp<std::int64_t>(index, 0, is_text_ ? string->length : bytes.size());
            return is_text_ ? string->offset_of(index) : index;
        };
        pattern = searcher;
        subject = {given, start ? offset(*start) : 0, end ? offset(*end) : bytes.size()};
        position_ = subject.start;
        return searcher->prepare(is_text_);
    }

    bool step(Anchoring anchoring, std::int64_t* outcome) {
        const Request request = {bytes.substr(0, subject.end), position_, anchoring, was_empty_, is_wide_};
        if (!pattern->search(request, is_text_, outcome)) return false;
        skipped = bytes.substr(position_, outcome[0] - position_);
        position_ = outcome[1];
        was_empty_ = outcome[0] == outcome[1];
        return true;
    }

    // Null if there is none.
    Ref<Match> next_match(Anchoring anchoring) {
        Ref<Match> match = Match::make(pattern, subject, nullptr);
        return step(anchoring, match->spans()) ? std::move(match) : nullptr;
    }

    // Calls `Status body(spans)` for the first `most` matches, or for all if that is zero, and counts them.
    template <class Body>
    Maybe<std::int64_t> for_matches(Position most, Body body) {
        Vector<std::int64_t> outcome(outcome_size(pattern->group_count));
        std::int64_t count = 0;
        for (; (most.value_or(0) == 0 || count < *most) && step(Anchoring::Search, outcome.data()); ++count) {
            if (!body(outcome.data())) return failure;
        }
        return count;
    }

    std::string_view rest() const { return bytes.substr(position_); }

    Ref<Pattern> pattern;
    Subject subject;
    Buffer buffer;
    std::string_view bytes;
    std::string_view skipped;  // The text between the last two matches.

private:
    std::size_t position_ = 0;
    bool is_text_ = false, is_wide_ = false, was_empty_ = false;
};

template <Anchoring anchoring>
Ref<> find(Pattern* self, Object* text, Position start, Position end) {
    Scan scan;
    return scan.open(self, text, start, end) ? or_none(scan.next_match(anchoring)) : failure;
}

// What finditer() and scanner() return.
struct Scanner : Object {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        visit_all(visitor, scan.pattern, scan.subject.given);
        scan.buffer.visit(visitor);
    }

    Ref<> step(Anchoring anchoring) {
        Ref<Match> match = has_ended || !scan.subject.given ? nullptr : scan.next_match(anchoring);
        has_ended = !match;
        return match;
    }
    Ref<> advance() {
        Ref<> match = step(Anchoring::Search);
        if (!match) scan.buffer = {};
        return match;
    }

    Scan scan;
    bool has_ended = false;
};

template <Anchoring anchoring>
Ref<> scan_once(Scanner* self) {
    return or_none(self->step(anchoring));
}
Ref<> scanner_pattern(Scanner* self) { return or_none(self->scan.pattern); }

constexpr Native scanner_methods[] = {method<scan_once<Anchoring::Search>>("search"),
                                      method<scan_once<Anchoring::Start>>("match")};
constexpr NativeProperty scanner_properties[] = {property<scanner_pattern>("pattern")};

constinit const TypeSpec Scanner::spec = {
    .name = "_sre.SRE_Scanner",
    .storage = storage_of<Scanner>,
    .slots = {.iterate = iterate_self, .next = advance_iterator<Scanner>},
    .methods = scanner_methods,
    .properties = scanner_properties,
};

Ref<> make_scanner(Pattern* self, Object* text, Position start, Position end) {
    Ref<Scanner> scanner = make<Scanner>();
    return scanner->scan.open(self, text, start, end) ? scanner : nullptr;
}

Ref<List> find_all(Pattern* self, Object* text, Position start, Position end) {
    Scan scan;
    if (!scan.open(self, text, start, end)) return failure;
    const Ref<> empty = scan.subject.make_like({});
    Ref<List> found = List::make();
    const auto add = [&](const std::int64_t* spans) -> Status {
        Ref<> item = self->group_count <= 1 ? group_text(scan.subject, spans, self->group_count, empty)
                                            : all_groups(self, scan.subject, spans, empty);
        return item ? (found->append(std::move(item)), success) : failure;
    };
    return scan.for_matches({}, add).failed() ? nullptr : found;
}

Ref<List> split(Pattern* self, Object* text, Position most) {
    Scan scan;
    if (!scan.open(self, text)) return failure;
    Ref<List> pieces = List::make();
    const auto add_pieces = [&](const std::int64_t* spans) -> Status {
        pieces->append(scan.subject.make_like(scan.skipped));
        const Ref<Tuple> groups = all_groups(self, scan.subject, spans, none());
        return groups ? (pieces->append_all(groups->items()), success) : failure;
    };
    if (scan.for_matches(most, add_pieces).failed()) return failure;
    pieces->append(scan.subject.make_like(scan.rest()));
    return pieces;
}

Ref<> replace(Pattern* self, Object* replacement, Object* text, Position most, std::int64_t& count) {
    const Ref<Tuple> parts = is_callable(replacement) ? nullptr : parse_template(self, replacement);
    Scan scan;
    if (exception_pending() || !scan.open(self, text)) return failure;
    Text output;
    const Maybe<std::int64_t> made = scan.for_matches(most, [&](const std::int64_t* spans) -> Status {
        output += scan.skipped;
        if (parts) return expand(output, parts, self, scan.subject, scan.bytes, spans);
        const Ref<> piece = call(replacement, {Match::make(self, scan.subject, spans).get()});
        return !piece ? failure : is_none(piece) ? success : append_text(output, scan.subject, piece);
    });
    if (made.failed()) return failure;
    count = *made;
    return count == 0 && text->kind == Kind::Str ? Ref<>(text) : scan.subject.make_like(output += scan.rest());
}

Ref<> substitute(Pattern* self, Object* replacement, Object* text, Position most) {
    std::int64_t count = 0;
    return replace(self, replacement, text, most, count);
}

Ref<Tuple> substitute_and_count(Pattern* self, Object* replacement, Object* text, Position most) {
    std::int64_t count = 0;
    const Ref<> result = replace(self, replacement, text, most, count);
    return tuple_of(result, count);
}

Maybe<Hash> pattern_hash(Pattern* self) {
    const Maybe<Hash> of_source = hash(self->source);
    return of_source.failed() ? of_source : (*of_source ^ self->option_flags) & INT64_MAX;
}

Ref<> pattern_compare(Pattern* self, Object* operand, Compare comparison) {
    Pattern* other = as<Pattern>(operand);
    if (other == nullptr || !is_equality(comparison)) return not_implemented();
    if (self->option_flags != other->option_flags || is<Str>(self->source) != is<Str>(other->source) ||
        self->code != other->code)
        return boolean(comparison == Compare::NotEqual);
    return compare(self->source, other->source, comparison);
}

Ref<Str> pattern_repr(Pattern* self) {
    constexpr std::size_t longest_shown = 200;
    constexpr std::int64_t unicode_flag = 32;
    constexpr std::pair<std::int64_t, const char*> names[] = {{2, "IGNORECASE"}, {4, "LOCALE"},   {8, "MULTILINE"},
                                                              {16, "DOTALL"},    {32, "UNICODE"}, {64, "VERBOSE"},
                                                              {128, "DEBUG"},    {256, "ASCII"}};
    std::int64_t flags = self->option_flags & ~(is<Str>(self->source) ? unicode_flag : 0);
    Text shown;
    for (const auto& [bit, flag_name] : names) {
        if ((flags & bit) != 0) shown.append(shown.empty() ? ", re." : "|re.").append(flag_name);
        flags &= ~bit;
    }
    if (char digits[20]; flags != 0)
        shown.append(shown.empty() ? ", 0x" : "|0x").append(digits, std::to_chars(digits, digits + 20, flags, 16).ptr);
    const Ref<Str> source = repr(self->source);
    return source ? format_text("re.compile({}{})", leading_characters(source->view(), longest_shown), shown) : nullptr;
}

Ref<> group_index(Pattern* self) { return make_mapping_proxy(self->group_numbers); }
Pattern* same_pattern(Pattern* self, Objects) { return self; }

constexpr const char* search_parameters = "string pos endpos";
constexpr Native methods[] = {
    method<find<Anchoring::Search>>("search", search_parameters),
    method<find<Anchoring::Start>>("match", search_parameters),
    method<find<Anchoring::Whole>>("fullmatch", search_parameters),
    method<find_all>("findall", search_parameters),
    method<make_scanner>("finditer", search_parameters),
    method<make_scanner>("scanner", search_parameters),
    method<split>("split", "string maxsplit"),
    method<substitute>("sub", "repl string count"),
    method<substitute_and_count>("subn", "repl string count"),
    method<same_pattern>("__copy__"),
    method<same_pattern>("__deepcopy__"),
};
constexpr NativeProperty properties[] = {
    property<&Pattern::source>("pattern"), property<&Pattern::option_flags>("flags"),
    property<&Pattern::group_count>("groups"), property<group_index>("groupindex")};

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
