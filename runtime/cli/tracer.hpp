// --trace: prints each instruction of the program, and then the registers that it changed, on standard error.
#pragma once

#include <string>
#include <vector>

#include "runtime/vm/observer.hpp"

namespace longhand::cli {

class Tracer final : public vm::Observer {
public:
    Tracer() { vm::observer = this; }
    Tracer(const Tracer&) = delete;
    ~Tracer() { vm::observer = nullptr; }

    void step(const vm::Frame& frame) override;

private:
    // What was last seen of one call. It holds text, not references, so that tracing keeps nothing alive.
    struct Sighting {
        const objects::Code* code = nullptr;
        const void* registers = nullptr;
        int line = 0;
        std::vector<std::string> values;
    };

    std::vector<Sighting> calls_;  // By depth.
};

}  // namespace longhand::cli
