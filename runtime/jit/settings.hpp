// The way into the compiled tier, for whoever makes a Machine.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace longhand::vm {
class Machine;
}

namespace longhand::jit {

struct Settings {
    // A function of the usual length is compiled once it has run about this many steps. With less, small loops gain a
    // little, but the large programs of `./dev bench programs packages` spend more on compiling than they get back.
    std::uint64_t threshold = 30'000;
    // These go to `show`: the intermediate form after each pass, the machine code, and what was compiled or left and
    // why.
    bool shows_ir = false, shows_assembly = false, reports = false;
    bool shows_json = false;  // The intermediate form is shown as JSON, a line for each pass.
    std::function<void(std::string_view)> show = nullptr;
    bool writes_perf_map = false;  // So that `perf` can name compiled functions.
    // For tests. The verifier runs between the passes, and any instruction may exit for no reason.
    bool verifies = false, exits_at_random = false;
};

// Gives the running machine a compiled tier, if this build has one for this processor.
void install(vm::Machine& machine, const Settings& settings);

}  // namespace longhand::jit
