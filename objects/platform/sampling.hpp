// A timer for a profiler. There is one for the whole process.
#pragma once

#include <cstdint>

namespace longhand::platform {

// Interrupts whichever thread is working, each time that the process has used about this much more processor time. The
// function runs as a signal's handler. Null stops the timer.
void sample_every(std::int64_t nanoseconds, void (*interruption)());

}  // namespace longhand::platform
