#include "objects/platform/math.hpp"

#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

namespace {

// Windows has had this library since version 10. MinGW's function stands in where it is missing.
template <class... Parameters>
auto from_system(const char* name, double (*fallback)(Parameters...)) {
    static const HMODULE library = LoadLibraryExW(L"ucrtbase.dll", nullptr, LOAD_LIBRARY_SEARCH_SYSTEM32);
    const FARPROC found = library != nullptr ? GetProcAddress(library, name) : nullptr;
    return found != nullptr ? reinterpret_cast<decltype(fallback)>(reinterpret_cast<void (*)()>(found)) : fallback;
}

}  // namespace

double sin(double angle) {
    static const auto function = from_system("sin", ::sin);
    return function(angle);
}

double cos(double angle) {
    static const auto function = from_system("cos", ::cos);
    return function(angle);
}

double tan(double angle) {
    static const auto function = from_system("tan", ::tan);
    return function(angle);
}

double tgamma(double value) {
    static const auto function = from_system("tgamma", ::tgamma);
    return function(value);
}

double pow(double base, double exponent) {
    static const auto function = from_system("pow", ::pow);
    return function(base, exponent);
}

double fma(double left, double right, double addend) {
    static const auto function = from_system("fma", ::fma);
    return function(left, right, addend);
}

}  // namespace longhand::platform
