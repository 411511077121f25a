#include "objects/platform/locale.hpp"

namespace longhand::platform {

LocaleHandle plain_locale() {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    return plain;
}

void free_locale(LocaleHandle locale) { freelocale(locale); }
LocaleHandle use_locale(LocaleHandle locale) { return uselocale(locale); }

}  // namespace longhand::platform
