// Lets a limit stop one long pass over a large object, where each round is too little work to count as a step.
#pragma once

#include "objects/core/context.hpp"

namespace longhand::objects {

template <auto poll>
class BasicPacer {
public:
    static constexpr std::size_t rounds_between_polls = 1 << 16;

    void operator()() {
        if (++rounds_ % rounds_between_polls == 0) [[unlikely]]
            (context().*poll)();
    }

private:
    std::size_t rounds_ = 0;
};

using Pacer = BasicPacer<&Context::poll>;
// For a pass that could bear any Python code between its rounds.
using OpenPacer = BasicPacer<&Context::poll_openly>;

}  // namespace longhand::objects
