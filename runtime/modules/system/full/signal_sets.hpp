// Signals' numbers as parameters.
#pragma once

#include <csignal>

#include "objects/platform/signals.hpp"
#include "runtime/modules/system/parameters.hpp"

namespace longhand::modules::os {

// An iterable of them.
struct SignalSet {
    sigset_t set;
};

inline bool convert(const binding::Source& source, std::size_t position, SignalSet& signals) {
    sigemptyset(&signals.set);
    return static_cast<bool>(for_each(source.bound[position], [&](Object* item) -> Status {
        const Maybe<std::int64_t> number = to_clamped_word(item);
        if (number.failed()) return failure;
        if (*number < 1 || *number >= platform::signal_count)
            return raise(ValueError, "signal number {} out of range [1; {}]", *number, platform::signal_count - 1);
        sigaddset(&signals.set, static_cast<int>(*number));  // It passes over the C library's own.
        return success;
    }));
}

}  // namespace longhand::modules::os
