// What the C++ library keeps for each thread about its exceptions, as the Itanium ABI lays it out. A fiber may leave in
// the middle of a handler, so each has its own.
#pragma once

#include <cxxabi.h>

#include <utility>

#ifdef _LIBCPP_VERSION
// LLVM's library has it too, but does not declare it.
extern "C" void* __cxa_get_globals();  // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)
#else
using abi::__cxa_get_globals;
#endif

namespace longhand::platform {

struct ExceptionsInFlight {
    void exchange_with_thread() { std::swap(*reinterpret_cast<ExceptionsInFlight*>(__cxa_get_globals()), *this); }

    void* caught = nullptr;
    unsigned uncaught_count = 0;
};

}  // namespace longhand::platform
