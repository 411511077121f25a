// What a search that ignores case needs to know, beyond the mappings of single characters.
#pragma once

#include <span>

namespace longhand::unicode {

// Those that have another case, in order.
std::span<const char32_t> cased_characters();

// Two lower-case letters with one upper case, such as σ and ς. Each pair is listed both ways.
struct CaseVariant {
    char32_t code, other;
};
std::span<const CaseVariant> lower_case_variants();

}  // namespace longhand::unicode
