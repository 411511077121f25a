#include "objects/platform/threads.hpp"

#include <process.h>

#include <algorithm>
#include <bit>
#include <climits>
#include <memory>
#include <new>

#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

std::optional<ThreadHandle> start_thread(std::size_t stack_bytes, Deafness, void* (*body)(void*) noexcept,
                                         void* argument) {
    struct Call {
        void* (*body)(void*) noexcept;
        void* argument;
    };
    const auto begin = [](void* given) -> unsigned {
        const Call call = *std::unique_ptr<Call>(static_cast<Call*>(given));
        call.body(call.argument);
        return 0;
    };
    Call* const call = stack_bytes <= UINT_MAX ? new (std::nothrow) Call{body, argument} : nullptr;
    if (call == nullptr) return std::nullopt;
    const std::uintptr_t thread =
        _beginthreadex(nullptr, stack_bytes, begin, call, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
    if (thread != 0) return ThreadHandle{thread};
    delete call;
    return std::nullopt;
}

void join_thread(ThreadHandle thread) {
    WaitForSingleObject(std::bit_cast<HANDLE>(thread), INFINITE);
    CloseHandle(std::bit_cast<HANDLE>(thread));
}

std::optional<StackRange> find_thread_stack() {
    // The lowest pages are guards, and room for reporting an overflow.
    constexpr std::size_t guard_bytes = std::size_t{16} << 10;
    ULONG_PTR lowest = 0, highest = 0;
    GetCurrentThreadStackLimits(&lowest, &highest);
    return StackRange{std::bit_cast<const char*>(lowest) + guard_bytes, std::bit_cast<const char*>(highest)};
}

std::size_t processor_count() { return std::max<std::size_t>(GetActiveProcessorCount(ALL_PROCESSOR_GROUPS), 1); }

std::size_t available_cores() {
    DWORD_PTR allowed = 0, present = 0;
    const bool is_limited = GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present) != 0 && allowed != 0;
    return is_limited ? std::popcount(allowed) : processor_count();
}

}  // namespace longhand::platform
