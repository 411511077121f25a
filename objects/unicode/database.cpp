// Neighbours mostly have the same Description, so `runs` lists only the places where it changes.
#include "objects/unicode/database.hpp"

#include <algorithm>
#include <cstdint>

namespace longhand::unicode {
namespace {

struct Run {
    char32_t first;
    std::uint16_t description;
};
struct Entry {
    char32_t code;
    std::uint16_t start;  // In `parts`.
    std::uint8_t size, tag;
};
struct Correction {
    char32_t code, old_part;
};
struct Sequence {
    std::string_view name;
    char32_t codes[5];  // Ends in a zero.
};

#include "objects/unicode/database.inc"

}  // namespace

std::string_view database_version() { return version; }

const Description& describe(char32_t code) {
    return descriptions[std::ranges::upper_bound(runs, code, {}, &Run::first)[-1].description];
}

Decomposed decomposition_of(char32_t code) {
    const Entry* entry = std::ranges::lower_bound(entries, code, {}, &Entry::code);
    if (entry == std::end(entries) || entry->code != code) return {};
    return {tags[entry->tag], {parts + entry->start, entry->size}};
}

char32_t old_decomposition(char32_t code) {
    const Correction* found = std::ranges::find(corrections, code, &Correction::code);
    return found != std::end(corrections) ? found->old_part : 0;
}

std::u32string_view find_sequence(std::string_view name) {
    const Sequence* found = std::ranges::find(sequences, name, &Sequence::name);
    return found != std::end(sequences) ? found->codes : U"";
}

}  // namespace longhand::unicode
