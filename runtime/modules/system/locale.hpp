// The interpreter's locale. It is "C" until a script calls locale.setlocale(), and is never the process's, so neither
// a host nor another interpreter can change it or be changed by it.
#pragma once

#include "objects/platform/locale.hpp"
#include "runtime/modules/system/calls.hpp"

namespace longhand::modules::os {

struct Locale : Object {
    static const TypeSpec spec;

    void visit(Visitor&) {}
    platform::LocaleHandle get() const;
    void replace(platform::LocaleHandle fresh);
    // Text that the C library has given in this locale's encoding.
    Ref<Str> decode(std::string_view bytes) const;

    platform::LocaleHandle chosen = nullptr;
};

using platform::UsingLocale;

}  // namespace longhand::modules::os
