// Only a host that links longhand::jit has this, and only one that calls it grows by the compiled tier.
#include "runtime/embed/tier/compiled_tier.hpp"
#include "longhand/longhand.h"
#include "longhand/options.hpp"

namespace longhand {

const CompiledTier* compiled_tier() {
#ifdef LONGHAND_HAS_TIER
    static constexpr CompiledTier tier = {jit::install};
    return &tier;
#else
    return nullptr;
#endif
}

}  // namespace longhand

const void* longhand_compiled_tier(void) { return longhand::compiled_tier(); }
