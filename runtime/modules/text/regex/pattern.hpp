// The objects of `re`.
#pragma once

#include "objects/bytes/buffer.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "runtime/modules/text/regex/accelerator.hpp"

namespace longhand::modules::regex {

// A str or a bytes-like object, and the part of it that is searched.
struct Subject {
    // From bytes to characters. Offsets that are negative stay as they are.
    std::int64_t index_of(std::int64_t offset) const;
    // A bytearray may have shrunk since it was searched, so this gives as much as is left.
    Ref<> slice(std::size_t from, std::size_t to) const;
    // A str or a bytes, as the subject is.
    Ref<> make_like(std::string_view text) const;

    Ref<> given;
    std::size_t start = 0, end = 0;
};

struct Pattern : Object {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        visitor(source);
        visitor(group_numbers);
        visitor(group_names);
    }

    Status prepare(bool is_text);
    // As regex::run(), by whichever engine suits. It needs prepare().
    bool search(const Request& request, bool is_text, std::int64_t* outcome);

    Ref<> source;  // A str, a bytes, or None if it serves both.
    Vector<Word> code;
    Ref<Dict> group_numbers;
    Ref<Tuple> group_names;
    std::size_t group_count = 0;
    std::int64_t option_flags = 0;

private:
    Program programs_[2];             // For bytes and for str.
    Accelerator accelerators_[3][2];  // By anchoring and width.
};

// The outcome follows the object.
struct Match : Object {
    static const TypeSpec spec;

    Match(Pattern* matched, const Subject& searched) : pattern(matched), subject(searched) {}
    void visit(Visitor& visitor) {
        visitor(pattern);
        visitor(subject.given);
    }

    // With no outcome, the caller fills one in.
    static Ref<Match> make(Pattern* pattern, const Subject& subject, const std::int64_t* outcome);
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
// `bytes` are the subject's.
Status expand(Text& output, Tuple* parts, Pattern* pattern, const Subject& subject, std::string_view bytes,
              const std::int64_t* spans);

}  // namespace longhand::modules::regex
