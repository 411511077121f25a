// The properties that only the module `unicodedata` asks for. A program that calls none of these links no table.
#pragma once

#include <span>
#include <string_view>

namespace longhand::unicode {

std::string_view database_version();

inline constexpr double no_number = -1e300;

struct Description {
    char category[3], direction[4], width[3];
    bool is_mirrored;
    bool is_old;  // Unicode 3.2 had it. Internationalised domain names are defined by that version.
    double number;
};
const Description& describe(char32_t code);

// One level of it. The tag, such as "<super>", is empty if it is canonical.
struct Decomposed {
    std::string_view tag;
    std::span<const char32_t> parts;
};
Decomposed decomposition_of(char32_t code);
// What a character decomposed to in Unicode 3.2, if that has been corrected since, or else zero.
char32_t old_decomposition(char32_t code);

// Empty if no sequence has this name, which is in upper case.
std::u32string_view find_sequence(std::string_view name);

// The last two steps of normalisation, which normalization.cpp has. Composing gives the new size. In a long
// run they call `poll` now and then, if it is given, which may throw.
int combining_class(char32_t code);
void order_marks(std::span<char32_t> codes, void (*poll)() = nullptr);
std::size_t compose_all(std::span<char32_t> codes, void (*poll)() = nullptr);

}  // namespace longhand::unicode
