// From a signal to the interpreter's next poll. A handler may do almost nothing, so ours only leaves a note:
//
//   signal -> note it, raise the listener's flag -> the listener polls -> KeyboardInterrupt, or a Python handler
//                     \-> the nudge: a timer that keeps ending the listener's blocked calls until the flag is lowered
//
// The nudge is there because a signal can come just before a call blocks, or go to another thread. It has a real-time
// signal to itself, so that scripts are free to use SIGALRM. Signals belong to the process, so there is one listener.
#pragma once

#include <atomic>
#include <cstdint>

namespace longhand::platform {

// Makes the calling thread the listener, as a command wants it: Ctrl-C raises the first flag, and a write to a broken
// pipe fails instead of ending the process.
void listen_as_command(std::atomic<bool>& interrupted, std::atomic<bool>& signalled);
// If these are the listener's flags, puts back each handler that was replaced.
void stop_listening(const std::atomic<bool>& interrupted);
// From that time on, no call of the listener's stays blocked.
void nudge_after(std::int64_t nanoseconds);
// Ends the process in the way that Ctrl-C would have, which a shell tells apart from any exit status.
void die_by_interrupt();

// The rest is for the full library, and only POSIX systems have it.

inline constexpr int signal_count = 65;

enum class Response : std::uint8_t {
    standard,   // SIG_DFL
    ignore,     // SIG_IGN
    interrupt,  // Raise the listener's flag for Ctrl-C.
    relay,      // Note the signal, and raise the listener's other flag.
    foreign,    // Somebody else's handler. It can be found, but not chosen.
};

// Makes the calling thread the listener. Returns false if other flags have that place.
bool listen_for_signals(std::atomic<bool>& interrupted, std::atomic<bool>& signalled);
bool is_listener(const std::atomic<bool>& interrupted);

Response response_to(int number);
// Returns false, with errno, if the system refuses.
bool respond_to(int number, Response response);
// Does what our handler would do if the signal came. One that has no handler of ours is dropped.
void simulate_signal(int number);
// A signal that has been relayed and not yet taken, or zero.
int take_signal();
bool has_noted_signal();
// Each signal's number is also written here, unless it is -1. Gives the one before.
int set_wakeup_descriptor(int descriptor);
// The errno value of a write there that has failed since the last call, or zero.
int take_wakeup_error();

}  // namespace longhand::platform
