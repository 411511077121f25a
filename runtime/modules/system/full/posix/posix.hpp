// `posix`, in parts by subject. The everyday calls on files are in ../../files.cpp, which the core library shares.
#pragma once

#include <sys/resource.h>

#include "runtime/modules/system/files.hpp"

namespace longhand::modules::os {

void add_descriptor_functions(Module* module);
void add_path_functions(Module* module);
void add_scanning_functions(Module* module);
void add_process_functions(Module* module);
void add_spawning_functions(Module* module);
void add_identity_functions(Module* module);
void add_scheduling_functions(Module* module);
void add_timer_functions(Module* module);

// The priority in an os.sched_param.
Maybe<int> to_priority(Object* given);

// These two are shared with `resource`.
extern const TypeSpec& usage_record;
Ref<Tuple> make_usage_record(const rusage& usage);

// fork(), or one of its kin, with what os.register_at_fork() has asked for round it.
Maybe<std::int64_t> fork_with_hooks(Attempt<> fork);

// A name that a table gives a number, or the number itself.
Maybe<int> configuration_name(Object* given, std::span<const Constant> names);
Ref<Dict> configuration_names(std::span<const Constant> names);

}  // namespace longhand::modules::os
