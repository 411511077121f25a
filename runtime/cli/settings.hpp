// From the options to the interpreter: limits, flags, the standard streams, and the variables of `sys`.
#pragma once

#include "runtime/cli/options.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::cli {

// The program cannot be started.
struct Refusal {
    std::string message;
    int status;
};

// It may run Python code, as for -W.
objects::Status apply_settings(vm::Machine& machine, const Options& options);

std::string real_path(const std::string& path);
std::string absolute_path(const std::string& path);

}  // namespace longhand::cli
