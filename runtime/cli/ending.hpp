// The end of the program: its last exception, its threads and finalizers, and the last of its output.
#pragma once

#include "runtime/vm/machine.hpp"

namespace longhand::cli {

// Shows the pending exception, and gives the status for it.
int report_uncaught(vm::Machine& machine);
// Runs the last Python code. Gives `status`, or else the status for any output that was lost.
int wind_down(vm::Machine& machine, int status);
// Writes what is left in the buffers, and gives the final status likewise. No Python code runs.
int finish_output(vm::Machine& machine, int status);

int report_limit(vm::Machine& machine, const objects::Stopped& stopped);
// A message of the command's own, on standard error.
void complain(vm::Machine& machine, const std::string& message);

}  // namespace longhand::cli
