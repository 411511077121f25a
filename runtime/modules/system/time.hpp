// What the full library's `time` builds on.
#pragma once

#include <ctime>

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

extern const objects::ModuleSpec time_module;

// Sets timezone, altzone, daylight and tzname.
void describe_time_zone(objects::Module* module);

template <clockid_t clock>
std::int64_t clock_nanoseconds() {
    timespec now = {};
    clock_gettime(clock, &now);
    return now.tv_sec * platform::nanoseconds_per_second + now.tv_nsec;
}

template <clockid_t clock>
double clock_seconds() {
    return static_cast<double>(clock_nanoseconds<clock>()) / platform::nanoseconds_per_second;
}

}  // namespace longhand::modules
