// Functions that some systems' C and C++ libraries have and others lack.
#pragma once

#include <charconv>
#include <cstring>
#include <optional>
#include <string_view>

namespace longhand::platform {

// The first place of a needle in a text, or null. It takes linear time whatever they hold.
#ifdef _WIN32
const char* find_in_linear_time(std::string_view text, std::string_view needle);
#else
inline const char* find_in_linear_time(std::string_view text, std::string_view needle) {
    return static_cast<const char*>(memmem(text.data(), text.size(), needle.data(), needle.size()));
}
#endif

// Unlike lgamma(), this sets no global variable.
double log_gamma(double value);

// The double nearest to a well-formed number that has no "0x". It gives nothing if that is out of range.
#ifdef __cpp_lib_to_chars
inline std::optional<double> read_double(std::string_view text, std::chars_format form = std::chars_format::general) {
    double value = 0;
    const bool fits = std::from_chars(text.data(), text.data() + text.size(), value, form).ec == std::errc();
    return fits ? std::optional(value) : std::nullopt;
}
#else
std::optional<double> read_double(std::string_view text, std::chars_format form = std::chars_format::general);
#endif

}  // namespace longhand::platform
