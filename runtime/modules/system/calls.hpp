// The modules that reach the operating system, and the way in which they all call it.
//
// A native function here has three parts. Its table row names the power that it needs (powers.hpp). Its parameters'
// types turn Python's values into C's, with the checks (parameters.hpp). And its body makes the call through
// system_call(), which keeps these rules:
//
// - Other threads run while a call may block, so the call itself touches no object. Its memory is pinned by a Buffer.
// - A call that a signal ends is made again, after Python's handlers and the limits have had their turn.
// - No signal wakes a call for a host's time limit. So while the interpreter is watched, a wait is cut into slices.
#pragma once

#include <cerrno>

#include "objects/module/module.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"
#include "runtime/modules/system/parameters.hpp"
#include "runtime/modules/system/powers.hpp"

namespace longhand::modules::os {

using platform::Direction;
namespace files = platform::files;

// A borrowed function, which spares each call a copy of the loop round it.
template <class... Parameters>
class Attempt {
public:
    template <class Function>
    Attempt(const Function& function)
        : function_(&function), call_([](const void* target, Parameters... values) -> std::int64_t {
              return (*static_cast<const Function*>(target))(values...);
          }) {}
    std::int64_t operator()(Parameters... values) const { return call_(function_, values...); }

private:
    const void* function_;
    std::int64_t (*call_)(const void*, Parameters...);
};

// Sees to the limits, Ctrl-C and Python's signal handlers.
Status check_signals();

// The attempt gives -1 and sets errno on failure. The filenames are for the OSError.
Maybe<std::int64_t> system_call(Attempt<> attempt, Object* filename = nullptr, Object* second = nullptr);
// The same, but a failure of the call is the negated errno value. It fails only if check_signals() does.
Maybe<std::int64_t> quiet_call(Attempt<> attempt);
// One attempt that is never made again: the result, or the negated errno value.
std::int64_t single_call(Attempt<> attempt);
Failure raise_system_error(int number, Object* filename = nullptr, Object* second = nullptr);

inline Status status_of(Maybe<std::int64_t> result) { return Status(!result.failed()); }
// For the few functions that give their errno value as the result.
inline int as_errno(int error) { return error == 0 ? 0 : (errno = error, -1); }

// When a wait is to end.
class Deadline {
public:
    Deadline() = default;                         // Never.
    explicit Deadline(std::int64_t nanoseconds);  // Never, if it is negative.
    bool has_passed() const { return end_ && platform::monotonic_nanoseconds() >= *end_; }
    // How long the next call may block, or -1 for ever.
    std::int64_t next_slice() const;

private:
    std::optional<std::int64_t> end_;
};

// Makes `attempt(nanoseconds)` until it gives a positive result, or zero when the time is up.
Maybe<std::int64_t> timed_call(const Deadline& deadline, Attempt<std::int64_t> attempt);
Maybe<bool> wait_for(int descriptor, Direction direction, const Deadline& deadline = {});
// Makes `attempt(may_block)` until it gives something other than zero. It is for calls that cannot be given a time.
Maybe<std::int64_t> patient_call(Attempt<bool> attempt);
// While the interpreter is watched, waits here for what the transfer itself would have waited for.
Status before_transfer(int descriptor, Direction direction);

// While it is watched, a write is kept to this size, since no limit could end the wait for more room.
std::int64_t most_to_write(int descriptor);

// These give what quiet_call() does. A regular file never blocks for long, and needs no watching.
Maybe<std::int64_t> read_some(int descriptor, std::span<char> target, bool is_regular = false);
Maybe<std::int64_t> write_some(int descriptor, std::string_view bytes, bool is_regular = false);
// A write that a signal cuts short succeeds. This runs the handler before the count goes back to Python.
Maybe<std::int64_t> after_writing(Maybe<std::int64_t> count, std::size_t size);
// From that form to the one of system_call().
Maybe<std::int64_t> or_raise(Maybe<std::int64_t> result, Object* filename = nullptr, Object* second = nullptr);

// What `fill(target)` puts at the start of a new bytes of that size. It gives the count.
template <class Fill>
Ref<Bytes> filled_bytes(std::int64_t size, Fill fill) {
    Ref<Bytes> bytes = Bytes::allocate(size);
    const Maybe<std::int64_t> count = fill(std::span(bytes->data(), size));
    if (count.failed()) return failure;
    return *count >= size ? bytes : Bytes::make(bytes->view().substr(0, *count));
}

// A C function of integers as a Python one, which gives its result (`returning`) or None (`doing`).
template <auto target, class = decltype(target)>
struct IntegerCall;
template <auto target, class Result, class... Parameters, bool never_throws>
struct IntegerCall<target, Result (*)(Parameters...) noexcept(never_throws)> {
    static Maybe<std::int64_t> value(Number<Parameters>... values) {
        return system_call([&] { return target(values...); });
    }
    static Status nothing(Number<Parameters>... values) { return status_of(value(values...)); }
};
template <auto target>
inline constexpr auto returning = IntegerCall<target>::value;
template <auto target>
inline constexpr auto doing = IntegerCall<target>::nothing;

struct Constant {
    const char* name;
    std::int64_t value;
};
#define NAMED(constant) \
    { #constant, static_cast < std::int64_t>(constant) }
void add_constants(Module* module, std::span<const Constant> constants);

// This interpreter's one T, made on first use. It hangs from its own type, which no script can change.
template <class T>
T& state_of() {
    Dict* members = type_for(T::spec)->dictionary();
    if (members->get_name("state") == nullptr) members->set_name("state", make<T>());
    return *static_cast<T*>(members->get_name("state"));
}

// A new exception class in the module, and raising it later with these arguments.
Status add_exception_class(Module* module, const char* home, const char* title, ErrorKind base);
Failure raise_from(std::string_view module, std::string_view title, std::initializer_list<Object*> arguments);
// A ResourceWarning about something that has died while open. It never fails.
void warn_unclosed(Object* source, const char* pattern);

}  // namespace longhand::modules::os
