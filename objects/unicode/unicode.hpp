// Character properties, case mappings, names and normalisation, from tables that make_tables.py generates.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace longhand::unicode {

enum class Property : std::uint16_t {
    alpha = 1 << 0,
    decimal = 1 << 1,
    digit = 1 << 2,
    numeric = 1 << 3,
    lower = 1 << 4,
    upper = 1 << 5,
    title = 1 << 6,
    cased = 1 << 7,
    case_ignorable = 1 << 8,
    space = 1 << 9,
    printable = 1 << 10,
    identifier_start = 1 << 11,
    identifier_continue = 1 << 12,
    alphanumeric = alpha | numeric,
};

// `code` must not exceed U+10FFFF, here and below.
bool has(char32_t code, Property property);

// 0 to 9 for a decimal digit of any script, otherwise -1.
int decimal_value(char32_t code);

enum class Case : std::uint8_t { lower, upper, title, folded };

// One character may become up to three: the upper case of "ß" is "SS".
struct CaseMapping {
    char32_t codes[3];
    int size;

    const char32_t* begin() const { return codes; }
    const char32_t* end() const { return codes + size; }
};
CaseMapping to_case(char32_t code, Case target);

// Finds a character by its name or an alias, in either case.
std::optional<char32_t> find_by_name(std::string_view name);

// Empty for a character that has none.
std::string name_of(char32_t code);

// The NFKC form of UTF-8 text made of identifier characters.
std::string normalize_identifier(std::string_view text);

}  // namespace longhand::unicode
