// --debug-adapter and --profile: what each does before the program, and after it.
#pragma once

#include "runtime/cli/options.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::cli {

class Tool {
public:
    virtual ~Tool() = default;

    // Gives the options to run with, or null if there is nothing to run. Throws Refusal.
    virtual const Options* start() = 0;
    // An exception is pending, and is about to end the program.
    virtual void report_uncaught() {}
    // Gives the command's own status.
    virtual int finish(int status) = 0;
};

// The one that the options ask for; or null if they ask for none, or the command has none. The adapter takes the
// standard streams over, so this comes before anything looks at them.
std::unique_ptr<Tool> make_tool(vm::Machine& machine, const Options& options);

}  // namespace longhand::cli
