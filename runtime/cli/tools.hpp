// --debug-adapter and --profile: what each does before the program, and after it.
#pragma once

#include "runtime/cli/options.hpp"
#include "runtime/debug/tools.hpp"

namespace longhand::cli {

class Tools {
public:
    // The adapter takes the standard streams over, so this comes before anything looks at them.
    Tools(vm::Machine& machine, const Options& options);

    // Gives the options to run with, or null if there is nothing to run. Throws Refusal.
    const Options* start();
    // If an exception is pending.
    void report_uncaught();
    // Gives the command's own status.
    int finish(int status);

private:
    const Options* launch();

    vm::Machine& machine_;
    Options options_;
    std::unique_ptr<debug::Adapter> adapter_;
    std::unique_ptr<debug::Profiler> profiler_;
    std::vector<std::string> words_;
    std::vector<char*> arguments_;
};

}  // namespace longhand::cli
