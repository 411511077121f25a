#include "objects/platform/locale.hpp"

namespace longhand::platform {

LocaleHandle plain_locale() { return nullptr; }
void free_locale(LocaleHandle) {}
LocaleHandle use_locale(LocaleHandle) { return nullptr; }

}  // namespace longhand::platform
