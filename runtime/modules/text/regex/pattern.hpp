// The objects of `re`. Patterns arrive in PCRE2's syntax, which re/_syntax.py makes from Python's.
#pragma once

#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"

struct pcre2_real_code_8;
struct pcre2_real_general_context_8;
struct pcre2_real_match_data_8;
struct pcre2_real_match_context_8;

namespace longhand::modules::regex {

using namespace objects;

enum class Anchoring : std::uint8_t { Search, Start, Whole };

// A str or a bytes-like object, and the part of it that is searched. Positions inside C++ count bytes.
struct Subject {
    std::string_view bytes() const;
    // From bytes to characters. Offsets that are negative stay as they are.
    std::int64_t index_of(std::int64_t offset) const;
    Ref<> slice(std::size_t from, std::size_t to) const;
    // A str or a bytes, as the subject is.
    Ref<> make_like(std::string_view text) const;

    Ref<> given;
    Ref<> text;  // A Str or a Bytes: what may change is copied.
    std::size_t start = 0, end = 0;
};

struct Pattern : Object {
    static const TypeSpec spec;

    ~Pattern();
    void visit(Visitor& visitor) {
        visitor(source);
        visitor(group_numbers);
    }

    Status prepare();
    // The start and end of each group, good until the next search. Null if there is no match.
    Maybe<const std::int64_t*> search(const Subject& subject, std::size_t from, Anchoring anchoring, bool must_advance);

    Ref<> source;
    Ref<Str> translation;
    Ref<Dict> group_numbers;
    Vector<std::size_t> closing_order;  // The groups, by the place of their ")".
    std::int64_t option_flags = 0;

private:
    Status compile(Anchoring anchoring, bool watchful);
    // PCRE2's result: a count of groups, or a negative code.
    Maybe<int> run(const Subject& subject, std::size_t from, Anchoring anchoring, bool must_advance, bool watchful);

    Vector<std::int64_t> spans;
    std::size_t work = 0;  // A guess at the time spent, which says when machine code is worth making.

    struct Program {
        pcre2_real_code_8* code = nullptr;
        bool is_tuned = false;
    } programs[3][2];  // By anchoring, then quick and watchful.
    pcre2_real_general_context_8* memory = nullptr;
    pcre2_real_match_data_8* results = nullptr;
    pcre2_real_match_context_8* limits = nullptr;
};

// The spans follow the object.
struct Match : Object {
    static const TypeSpec spec;

    Match(Pattern* matched, const Subject& searched) : pattern(matched), subject(searched) {}
    void visit(Visitor& visitor) {
        visitor(pattern);
        visitor(subject.given);
        visitor(subject.text);
    }

    static Ref<Match> make(Pattern* pattern, const Subject& subject, const std::int64_t* spans);
    std::int64_t* spans() { return reinterpret_cast<std::int64_t*>(this + 1); }

    Ref<Pattern> pattern;
    Subject subject;
};

// A group's text, or `fallback` if it took no part in the match.
Ref<> group_text(const Subject& subject, const std::int64_t* spans, std::size_t group, Object* fallback);
Ref<Tuple> all_groups(Pattern* pattern, const Subject& subject, const std::int64_t* spans, Object* fallback);

// A replacement template as a tuple of texts and group numbers.
Ref<Tuple> parse_template(Pattern* pattern, Object* replacement);
Status append_text(Text& output, const Subject& subject, Object* text);
Status expand(Text& output, Tuple* parts, Pattern* pattern, const Subject& subject, const std::int64_t* spans);

}  // namespace longhand::modules::regex
