// Native modules, in folders by subject. Each defines one ModuleSpec: a name, a table of functions, and a function
// that adds constants and types. A row in its folder's modules.def makes it importable. Nothing of a module runs, and
// none of its types is built, until a script imports it, so start-up does not grow with their number.
#pragma once

#include "runtime/vm/services.hpp"

namespace longhand::modules {

// For a Machine with the core library, and with the full one. Only the target longhand_full defines the second.
const vm::Services& core_services();
const vm::Services& full_services();

}  // namespace longhand::modules
