// The alphabet of Base64, in which a digit holds six bits.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace longhand::modules {

inline constexpr std::string_view base64_digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

// -1 for a byte that is no digit.
inline constexpr auto base64_values = [] {
    std::array<std::int8_t, 256> values{};
    values.fill(-1);
    for (std::size_t value = 0; value < base64_digits.size(); ++value) values[base64_digits[value]] = value;
    return values;
}();

}  // namespace longhand::modules
