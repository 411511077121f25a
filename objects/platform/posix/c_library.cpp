// macOS declares lgamma_r() only on request.
#if defined(__APPLE__) && !defined(_REENTRANT)
#define _REENTRANT
#endif

#include "objects/platform/c_library.hpp"

#include <cmath>
#include <cstdlib>
#include <string>

#include "objects/platform/locale.hpp"

namespace longhand::platform {

double log_gamma(double value) {
    int sign = 0;
    return lgamma_r(value, &sign);
}

#ifndef __cpp_lib_to_chars
std::optional<double> read_double(std::string_view text, std::chars_format form) {
    const std::string whole = (form == std::chars_format::hex ? "0x" : "") + std::string(text);
    const double value = strtod_l(whole.c_str(), nullptr, plain_locale());
    return std::isinf(value) ? std::nullopt : std::optional(value);
}
#endif

}  // namespace longhand::platform
