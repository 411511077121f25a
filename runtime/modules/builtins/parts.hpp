// The parts of the `builtins` module.
#pragma once

#include "objects/module/module.hpp"

namespace longhand::modules {

extern const objects::ModuleSpec builtins_module;

std::span<const objects::Native> general_builtins();
std::span<const objects::Native> iteration_builtins();
std::span<const objects::Native> number_builtins();
std::span<const objects::Native> execution_builtins();
std::span<const objects::Native> console_builtins();
std::span<const objects::TypeSpec* const> general_types();
// enumerate, filter, map and zip.
std::span<const objects::TypeSpec* const> iterator_types();

}  // namespace longhand::modules
