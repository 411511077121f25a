// WebAssembly has two stacks. The browser's own holds the calls, cannot be measured, and ends a worker when it is full.
// The runtime measures the other, in linear memory, which holds only the variables whose address is taken. For deep
// recursion to be a RecursionError, that one must run out first.
#pragma once

#include "runtime/vm/machine.hpp"

namespace longhand::playground {

// tests/browser/running.test.ts recurses in each way, and so says whether these limits hold.
void limit_native_stack(vm::Machine& machine);

}  // namespace longhand::playground
