// What int(), float() and complex() do alike with their text.
#pragma once

#include "objects/str/str.hpp"

namespace longhand::objects {

constexpr bool is_ascii_space(char character) { return character == ' ' || (character >= '\t' && character <= '\r'); }
constexpr bool is_ascii_digit(char character) { return character >= '0' && character <= '9'; }

// The text of a str or a bytes-like object, with the digits and spaces of every script turned into ASCII ones.
class NumericText {
public:
    explicit NumericText(Object* source);
    NumericText(const NumericText&) = delete;

    static bool accepts(Object* source);

    std::string_view view() const { return view_; }
    // Without surrounding spaces, or underscores that stand between two digits.
    Text compacted() const;

private:
    Text translation_;
    std::string_view view_;
};

std::string_view without_spaces(std::string_view text);

}  // namespace longhand::objects
