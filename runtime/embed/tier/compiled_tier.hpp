// What Options::tier points to.
#pragma once

#include "runtime/jit/settings.hpp"

namespace longhand {

struct CompiledTier {
    void (*install)(vm::Machine& machine, const jit::Settings& settings);
};

}  // namespace longhand
