// The host's state must never change a script's answers. Two parts of it can change at any moment, and so are looked at
// each time that control comes in from the host: the processor's rules for floats, and whether the process has forked.
// (The third, the locale, the runtime simply never consults.)
#pragma once

#include "objects/platform/float_environment.hpp"
#include "objects/platform/platform.hpp"
#include "runtime/modules/system/forks.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::detail {

[[gnu::always_inline]] inline void notice_fork(const vm::Machine& machine) {
    if (machine.fork_generation != platform::fork_generation.load(std::memory_order_relaxed)) [[unlikely]]
        modules::recover_from_fork();
}

}  // namespace longhand::detail
