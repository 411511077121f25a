// Threads, which unlike the standard library's have a stack of a chosen size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace longhand::platform {

enum class ThreadHandle : std::uintptr_t {};

// The signals that a new thread leaves to the others.
enum class Deafness : std::uint8_t {
    to_all,
    to_nothing_more,  // It has its starter's mask, which a program that it runs would inherit in turn.
};

// Gives nothing if the system refuses. Each thread must be joined.
std::optional<ThreadHandle> start_thread(std::size_t stack_bytes, Deafness deafness, void* (*body)(void*) noexcept,
                                         void* argument);
void join_thread(ThreadHandle thread);

struct StackRange {
    const char* lowest;
    const char* highest;
};
std::optional<StackRange> find_thread_stack();

std::size_t processor_count();
// The cores that the process may use, or fewer if its container has a quota of CPU time.
std::size_t available_cores();

}  // namespace longhand::platform
