// The functions of <cmath> that MinGW's library gets wrong by more than the last digit, such as sin(pi). On Windows
// these are the system's own, which CPython uses too.
#pragma once

#include <cmath>

namespace longhand::platform {

#ifdef _WIN32
double sin(double angle);
double cos(double angle);
double tan(double angle);
double tgamma(double value);
double pow(double base, double exponent);
double fma(double left, double right, double addend);
#else
using std::sin, std::cos, std::tan, std::tgamma, std::pow, std::fma;
#endif

}  // namespace longhand::platform
