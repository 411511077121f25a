#include "objects/platform/signals.hpp"

#include <pthread.h>
#include <sys/time.h>
#include <unistd.h>

#include <bit>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <initializer_list>

#ifdef __linux__
#include <sys/syscall.h>
#endif

#include "objects/platform/platform.hpp"

namespace longhand::platform {

namespace {

constexpr std::int64_t nudge_interval = 10'000'000;

// All that a handler touches is atomic, or is set before any handler is.
struct Listener {
    std::atomic<std::atomic<bool>*> interrupted, signalled;
    std::atomic<std::uint64_t> noted;  // Bit n - 1 stands for signal n.
    std::atomic<int> wakeup_descriptor = -1, wakeup_error;
    std::atomic<int> timer = -1;
    std::atomic<std::int64_t> deadline;  // Zero if there is none.
    int thread = 0;
    std::uint64_t replaced = 0;
    struct sigaction originals[signal_count] = {};
};
constinit Listener listener;

constexpr std::uint64_t bit_of(int number) { return std::uint64_t{1} << (number - 1); }

bool install(int number, void (*handler)(int)) {
    struct sigaction action = {}, before = {};
    action.sa_handler = handler;
    action.sa_flags = SA_ONSTACK;  // And no SA_RESTART: a blocked call must return.
    sigfillset(&action.sa_mask);
    if (sigaction(number, &action, &before) != 0) return false;
    if ((listener.replaced & bit_of(number)) == 0) listener.originals[number] = before;
    listener.replaced |= bit_of(number);
    return true;
}

bool is_raised(const std::atomic<std::atomic<bool>*>& flag) {
    const std::atomic<bool>* target = flag;
    return target != nullptr && *target;
}

void on_nudge(int);

#ifdef __linux__

// Valgrind and qemu keep the highest few for themselves.
int nudge_signal() { return SIGRTMAX - 4; }
void note_listening_thread() { listener.thread = static_cast<int>(syscall(SYS_gettid)); }

// The timer is made on first need, which may be inside a handler. Hence the bare system calls.
void set_timer(std::int64_t delay) {
    if (listener.timer < 0) {
        install(nudge_signal(), on_nudge);
        sigevent event = {};
        event.sigev_notify = SIGEV_THREAD_ID;
        event.sigev_signo = nudge_signal();
        event._sigev_un._tid = listener.thread;
        if (int made = 0; syscall(SYS_timer_create, CLOCK_MONOTONIC, &event, &made) == 0) listener.timer = made;
    }
    const itimerspec times = {{0, nudge_interval}, {delay / nanoseconds_per_second, delay % nanoseconds_per_second}};
    syscall(SYS_timer_settime, listener.timer.load(), 0, &times, nullptr);
}

void delete_timer() { syscall(SYS_timer_delete, listener.timer.exchange(-1)); }

#else

// There is only the process's own timer. With the core library no script can want it, and other threads are deaf to it.
int nudge_signal() { return SIGALRM; }
void note_listening_thread() {}

void set_timer(std::int64_t delay) {
    if (listener.timer.exchange(0) < 0) install(nudge_signal(), on_nudge);
    const std::int64_t microseconds = (delay + 999) / 1000;
    const itimerval times = {{0, nudge_interval / 1000},
                             {microseconds / 1'000'000, static_cast<suseconds_t>(microseconds % 1'000'000)}};
    setitimer(ITIMER_REAL, &times, nullptr);
}

void delete_timer() {
    set_timer(0);
    listener.timer = -1;
}

#endif

// Goes back to waiting for the deadline, or stops the timer, once the flags have been seen.
void on_nudge(int) {
    const int saved = errno;
    if (!is_raised(listener.interrupted) && !is_raised(listener.signalled)) {
        const std::int64_t left = listener.deadline - monotonic_nanoseconds();
        if (listener.deadline == 0 || left > 0) set_timer(listener.deadline == 0 ? 0 : left);
    }
    errno = saved;
}

void announce(int number, std::atomic<bool>* flag) {
    const int saved = errno;
    if (flag != nullptr) *flag = true;
    const int descriptor = listener.wakeup_descriptor;
    if (const auto byte = static_cast<unsigned char>(number); descriptor >= 0 && write(descriptor, &byte, 1) < 0)
        listener.wakeup_error = errno;
    set_timer(nudge_interval);
    errno = saved;
}

void on_interrupt(int number) { announce(number, listener.interrupted); }

void on_relayed(int number) {
    listener.noted |= bit_of(number);
    announce(number, listener.signalled);
}

// A child has no timers, one thread, and none of its parent's signals.
void after_fork() {
    listener.timer = -1;
    listener.noted = 0;
    note_listening_thread();
}

}  // namespace

bool listen_for_signals(std::atomic<bool>& interrupted, std::atomic<bool>& signalled) {
    std::atomic<bool>* holder = nullptr;
    if (!listener.interrupted.compare_exchange_strong(holder, &interrupted)) return holder == &interrupted;
    [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, after_fork);
    listener.signalled = &signalled;
    note_listening_thread();
    return true;
}

void listen_as_command(std::atomic<bool>& interrupted, std::atomic<bool>& signalled) {
    listen_for_signals(interrupted, signalled);
    // A shell ignores Ctrl-C on behalf of a background job.
    if (response_to(SIGINT) != Response::ignore) respond_to(SIGINT, Response::interrupt);
    for (const int number : {SIGPIPE, SIGXFSZ}) respond_to(number, Response::ignore);
}

bool is_listener(const std::atomic<bool>& interrupted) { return listener.interrupted == &interrupted; }

void stop_listening(const std::atomic<bool>& interrupted) {
    if (listener.interrupted != &interrupted) return;
    const auto put_back = [](int number) {
        if ((listener.replaced & bit_of(number)) != 0) sigaction(number, &listener.originals[number], nullptr);
    };
    for (int number = 1; number < signal_count; ++number) {
        if (number != nudge_signal()) put_back(number);
    }
    if (listener.timer >= 0) delete_timer();
    put_back(nudge_signal());
    listener.replaced = listener.noted = 0;
    listener.deadline = 0;
    listener.wakeup_descriptor = -1;
    listener.signalled = nullptr;
    listener.interrupted = nullptr;
}

Response response_to(int number) {
    struct sigaction action = {};
    if (sigaction(number, nullptr, &action) != 0) return Response::foreign;
    if (action.sa_handler == SIG_DFL) return Response::standard;
    if (action.sa_handler == SIG_IGN) return Response::ignore;
    if (action.sa_handler == on_interrupt) return Response::interrupt;
    return action.sa_handler == on_relayed ? Response::relay : Response::foreign;
}

bool respond_to(int number, Response response) {
    switch (response) {
    case Response::ignore: return install(number, SIG_IGN);
    case Response::interrupt: return install(number, on_interrupt);
    case Response::relay: return install(number, on_relayed);
    default: return install(number, SIG_DFL);
    }
}

void simulate_signal(int number) {
    if (response_to(number) == Response::interrupt) on_interrupt(number);
    if (response_to(number) == Response::relay) on_relayed(number);
}

bool has_noted_signal() { return listener.noted != 0; }

int take_signal() {
    const std::uint64_t noted = listener.noted;
    if (noted == 0) return 0;
    const int number = std::countr_zero(noted) + 1;
    listener.noted &= ~bit_of(number);
    return number;
}

int set_wakeup_descriptor(int descriptor) { return listener.wakeup_descriptor.exchange(descriptor); }
int take_wakeup_error() { return listener.wakeup_error.exchange(0); }

void nudge_after(std::int64_t nanoseconds) {
    listener.deadline = monotonic_nanoseconds() + nanoseconds;
    set_timer(nanoseconds + 1);
}

void die_by_interrupt() {
    std::signal(SIGINT, SIG_DFL);
    kill(getpid(), SIGINT);
}

}  // namespace longhand::platform
