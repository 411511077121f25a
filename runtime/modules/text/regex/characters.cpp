// Sets of characters, and what ignoring case means.
#include <algorithm>

#include "objects/str/characters.hpp"
#include "objects/unicode/cases.hpp"
#include "runtime/modules/text/regex/tree.hpp"

namespace longhand::modules::regex {

char32_t fold(char32_t code, Folding folding) {
    if (folding == Folding::None) return code;
    if (code < 0x80) return ascii_lower(static_cast<char>(code));
    return folding == Folding::Ascii ? code : unicode::to_case(code, unicode::Case::lower).codes[0];
}

char32_t raise_case(char32_t code) { return unicode::to_case(code, unicode::Case::upper).codes[0]; }

bool is_in(Category category, char32_t code) {
    switch (category) {
    case Category::Digit: return code < 0x80 && ascii_has(code, Property::decimal);
    case Category::Space: return code < 0x80 && ascii_has(code, Property::space);
    case Category::Word: return code < 0x80 && (code == '_' || ascii_has(code, Property::alphanumeric));
    case Category::LineBreak: return code == '\n';
    case Category::WideDigit: return character_has(code, Property::decimal);
    case Category::WideSpace: return character_has(code, Property::space);
    case Category::WideWord: return code == '_' || character_has(code, Property::alphanumeric);
    case Category::WideLineBreak: break;
    }
    return std::u32string_view(U"\n\v\f\r\x1C\x1D\x1E\x85\u2028\u2029").find(code) != std::u32string_view::npos;
}

void CharacterSet::add_folded(Range range) {
    ranges.push_back(range);
    const std::span<const char32_t> cased = unicode::cased_characters();
    for (auto code = std::ranges::lower_bound(cased, range.first); code != cased.end() && *code <= range.last; ++code) {
        context().tick();
        const char32_t lower = fold(*code, folding);
        ranges.push_back({lower, lower});
        if (folding != Folding::Unicode) continue;
        for (const unicode::CaseVariant& variant : unicode::lower_case_variants()) {
            if (variant.code == lower) ranges.push_back({variant.other, variant.other});
        }
    }
}

void CharacterSet::finish() {
    std::ranges::sort(ranges, {}, &Range::first);
    std::size_t kept = 0;
    for (const Range range : ranges) {
        if (kept != 0 && range.first <= ranges[kept - 1].last + 1) {
            ranges[kept - 1].last = std::max(ranges[kept - 1].last, range.last);
        } else {
            ranges[kept++] = range;
        }
    }
    ranges.resize(kept);
    for (char32_t code = 0; code < table.size(); ++code) table[code] = compute(code);
}

bool CharacterSet::lists(char32_t code) const {
    const auto found = std::ranges::lower_bound(ranges, code, {}, &Range::last);
    if (found != ranges.end() && found->first <= code) return true;
    for (const Class& member : classes) {
        if (is_in(member.category, code) != member.negated) return true;
    }
    return std::ranges::any_of(upper_ranges, [&](Range range) {
        const char32_t upper = raise_case(code);
        return range.first <= upper && upper <= range.last;
    });
}

}  // namespace longhand::modules::regex
