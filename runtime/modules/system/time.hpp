// What the full library's `time` builds on.
#pragma once

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

extern const objects::ModuleSpec time_module;

// Sets timezone, altzone, daylight and tzname.
void describe_time_zone(objects::Module* module);

template <platform::Clock clock>
std::int64_t clock_nanoseconds() {
    return platform::read_clock(clock);
}

template <platform::Clock clock>
double clock_seconds() {
    return static_cast<double>(clock_nanoseconds<clock>()) / platform::nanoseconds_per_second;
}

}  // namespace longhand::modules
