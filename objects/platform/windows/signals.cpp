// Ctrl-C comes on a thread of its own. The nudge is a thread too, which cancels the listener's transfers and naps.
#include "objects/platform/signals.hpp"

#include <mutex>

#include "objects/platform/platform.hpp"
#include "objects/platform/process.hpp"
#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

namespace {

constexpr DWORD nudge_milliseconds = 10;

struct Listener {
    std::atomic<std::atomic<bool>*> interrupted;
    std::atomic<std::int64_t> deadline;  // Zero if there is none.
    HANDLE thread = nullptr;
    std::once_flag nudging;
};
constinit Listener listener;

bool needs_nudge() {
    const std::atomic<bool>* flag = listener.interrupted;
    return flag != nullptr && (*flag || (listener.deadline != 0 && monotonic_nanoseconds() >= listener.deadline));
}

DWORD keep_nudging(void*) {
    while (listener.interrupted != nullptr) {
        if (needs_nudge()) {
            CancelSynchronousIo(listener.thread);
            QueueUserAPC([](ULONG_PTR) {}, listener.thread, 0);
        }
        Sleep(nudge_milliseconds);
    }
    return 0;
}

void start_nudging() {
    std::call_once(listener.nudging, [] { CloseHandle(CreateThread(nullptr, 0, keep_nudging, nullptr, 0, nullptr)); });
}

BOOL on_control_key(DWORD event) {
    std::atomic<bool>* flag = listener.interrupted;
    if (event != CTRL_C_EVENT || flag == nullptr) return FALSE;
    *flag = true;
    start_nudging();
    return TRUE;
}

}  // namespace

void listen_as_command(std::atomic<bool>& interrupted, std::atomic<bool>&) {
    listener.thread = OpenThread(THREAD_TERMINATE | THREAD_SET_CONTEXT, FALSE, GetCurrentThreadId());
    listener.interrupted = &interrupted;
    SetConsoleCtrlHandler(on_control_key, TRUE);
}

void stop_listening(const std::atomic<bool>& interrupted) {
    if (listener.interrupted != &interrupted) return;
    SetConsoleCtrlHandler(on_control_key, FALSE);
    listener.interrupted = nullptr;
}

void nudge_after(std::int64_t nanoseconds) {
    listener.deadline = monotonic_nanoseconds() + nanoseconds;
    start_nudging();
}

void die_by_interrupt() { end_process(static_cast<int>(STATUS_CONTROL_C_EXIT)); }

}  // namespace longhand::platform
