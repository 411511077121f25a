// The parts of the `builtins` module.
#pragma once

#include "objects/module/module.hpp"

namespace longhand::modules {

extern const objects::ModuleSpec builtins_module;

std::span<const objects::Native> iteration_builtins();
std::span<const objects::Native> number_builtins();
std::span<const objects::Native> execution_builtins();
std::span<const objects::Native> console_builtins();
// enumerate, filter, map and zip.
void add_iterator_types(objects::Module* module);

}  // namespace longhand::modules
