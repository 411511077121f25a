// Characters that behave alike share a Record. A two-level table finds it: the high bits of a code point choose a
// block, the low bits an entry in it, and equal blocks are stored once.
#include "objects/unicode/cases.hpp"
#include "objects/unicode/unicode.hpp"

namespace longhand::unicode {
namespace {

struct Record {
    std::uint16_t properties;
    std::int8_t decimal_value;
    // For each Case, the distance to the mapped character, or expansion_base plus the number of a triple in
    // `expansions`, which ends in 0 if it is a pair.
    std::int32_t cases[4];
};

#include "objects/unicode/properties.inc"

const Record& record_of(char32_t code) {
    const std::size_t block = block_numbers[code >> block_bits];
    return records[blocks[block << block_bits | (code & ((1U << block_bits) - 1))]];
}

}  // namespace

bool has(char32_t code, Property property) {
    return (record_of(code).properties & static_cast<std::uint16_t>(property)) != 0;
}

int decimal_value(char32_t code) { return record_of(code).decimal_value; }

CaseMapping to_case(char32_t code, Case target) {
    const std::int32_t entry = record_of(code).cases[static_cast<int>(target)];
    if (entry < expansion_base) return {{static_cast<char32_t>(code + entry)}, 1};
    const char16_t* triple = expansions + 3 * (entry - expansion_base);
    return {{triple[0], triple[1], triple[2]}, triple[2] == 0 ? 2 : 3};
}

std::span<const char32_t> cased_characters() { return cased; }
std::span<const CaseVariant> lower_case_variants() { return variants; }

}  // namespace longhand::unicode
