// What an interpreter does when its process forks, whether a script or the host asked for that.
#pragma once

#include "objects/core/object.hpp"

namespace longhand::modules {

enum class ForkMoment : std::uint8_t { before, in_parent, in_child };

void add_fork_hook(ForkMoment moment, objects::Object* hook);
// What a hook raises is reported and dropped.
void run_fork_hooks(ForkMoment moment);
// In the child: forgets the other threads and runs the hooks, one of which gives `random` a new seed.
void recover_from_fork();

}  // namespace longhand::modules
