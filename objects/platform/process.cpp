#include "objects/platform/process.hpp"

#include <algorithm>
#include <new>

#include "objects/platform/fiber.hpp"
#include "objects/platform/memory.hpp"
#include "objects/platform/threads.hpp"

namespace longhand::platform {

void run_on_large_stack(std::size_t most_bytes, void (*body)(std::size_t)) {
#if defined(LONGHAND_SANITIZE) || defined(__EMSCRIPTEN__)
    // AddressSanitizer makes a huge stack costly, and WebAssembly has only the one.
    const StackRange stack = find_thread_stack().value();
    return body(std::min<std::size_t>(static_cast<const char*>(__builtin_frame_address(0)) - stack.lowest, most_bytes));
#endif
    constexpr std::size_t least_bytes = std::size_t{1} << 20;
    struct Call {
        void (*body)(std::size_t);
        std::size_t bytes;
    };
    const auto begin = [](void* call) noexcept { static_cast<Call*>(call)->body(static_cast<Call*>(call)->bytes); };
    // Under a limit on address space, the stack must leave most of it to the heap.
    for (Call call = {body, std::min(most_bytes, address_space_limit() / 8)}; call.bytes >= least_bytes;) {
        try {
            return Fiber(call.bytes, begin, &call).enter();
        } catch (const std::bad_alloc&) {
            call.bytes /= 4;
        }
    }
}

}  // namespace longhand::platform
