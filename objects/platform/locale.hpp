// Locales that are not the process's. On Windows there is only the plain one.
#pragma once

#include <clocale>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace longhand::platform {

#ifdef _WIN32
using LocaleHandle = void*;
#else
using LocaleHandle = locale_t;
#endif

LocaleHandle plain_locale();  // "C"
void free_locale(LocaleHandle locale);
// Has the C library use a locale on this thread, and gives the one before.
LocaleHandle use_locale(LocaleHandle locale);

class UsingLocale {
public:
    explicit UsingLocale(LocaleHandle locale) : outer_(use_locale(locale)) {}
    UsingLocale(const UsingLocale&) = delete;
    ~UsingLocale() { use_locale(outer_); }

private:
    LocaleHandle outer_;
};

}  // namespace longhand::platform
