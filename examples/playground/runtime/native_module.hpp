// `_playground`: what the package in python/ needs, and a script cannot do. The visitor's program never has it.
#pragma once

#include "runtime/vm/machine.hpp"

namespace longhand::playground {

void add_native_module(vm::Machine& machine);

// integer_steps.cpp
std::span<const objects::Native> integer_functions();

}  // namespace longhand::playground
