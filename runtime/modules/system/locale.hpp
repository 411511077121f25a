// The interpreter's locale. It is "C" until a script calls locale.setlocale(), and is never the process's, so neither
// a host nor another interpreter can change it or be changed by it.
#pragma once

#include <clocale>

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules::os {

struct Locale : Object {
    static const TypeSpec spec;

    void visit(Visitor&) {}
    locale_t get() const;
    void replace(locale_t fresh);
    // Text that the C library has given in this locale's encoding.
    Ref<Str> decode(std::string_view bytes) const;

    locale_t chosen = nullptr;
};

// The C library uses a locale on this thread for as long as one of these lives.
class UsingLocale {
public:
    explicit UsingLocale(locale_t locale) : outer_(uselocale(locale)) {}
    UsingLocale(const UsingLocale&) = delete;
    ~UsingLocale() { uselocale(outer_); }

private:
    locale_t outer_;
};

}  // namespace longhand::modules::os
