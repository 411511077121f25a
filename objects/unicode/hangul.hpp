#pragma once

// A Hangul syllable is numbered by its parts: a leading consonant, a vowel and perhaps a trailing consonant. So its
// name and its decomposition are computed, not stored.
namespace longhand::unicode::hangul {

inline constexpr char32_t first_syllable = 0xAC00;
inline constexpr char32_t first_lead = 0x1100;
inline constexpr char32_t first_vowel = 0x1161;
inline constexpr char32_t no_tail = 0x11A7;
inline constexpr char32_t leads = 19;
inline constexpr char32_t vowels = 21;
inline constexpr char32_t tails = 28;

constexpr bool is_syllable(char32_t code) { return code - first_syllable < leads * vowels * tails; }

}  // namespace longhand::unicode::hangul
