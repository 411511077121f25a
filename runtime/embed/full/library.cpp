// Only a host that links longhand::full has this, and only one that calls it grows by the full library.
#include "longhand/longhand.h"
#include "longhand/options.hpp"
#include "runtime/modules/registry.hpp"

namespace longhand {

const Library* full_library() { return reinterpret_cast<const Library*>(&modules::full_services()); }

}  // namespace longhand

const void* longhand_full_library(void) { return longhand::full_library(); }
