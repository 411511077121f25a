// Running the program that the command line names, and ending it.
#pragma once

#include "runtime/cli/options.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::cli {

enum ExitStatus : int {
    exit_success = 0,
    exit_uncaught = 1,
    exit_misuse = 2,
    exit_limit = 3,
    exit_output_lost = 120,
    exit_interrupted = 130,  // These two are 128 plus the signal's number, as a shell reports them.
    exit_broken_pipe = 141,
    ended_by_interrupt = -1,  // Not a status: the process must die by SIGINT, so that a shell's loop stops too.
};

// All output has been written by the time it returns.
int run_program(vm::Machine& machine, const Options& options);

}  // namespace longhand::cli
