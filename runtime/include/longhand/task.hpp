// Calls that run a slice at a time, and the answers that they wait for.
#pragma once

#include "longhand/convert.hpp"

namespace longhand {

// A call from Interpreter::spawn() or start(). Any number may be under way at once, and copies stand for the same one.
// Destroying the last abandons it where it is: no `finally` runs, and a bound function that is in the middle gets a
// LimitError.
class LONGHAND_API Task {
public:
    // Runs about this many steps more, and returns whether the task has finished. An Error finishes it too.
    bool run(std::uint64_t steps);
    // Whether it has returned or failed.
    bool done() const;
    // Whether it waits for a Promise that is not settled yet. Until then, run() does nothing.
    bool waiting() const;
    // What the call returned.
    Value result() const;

private:
    friend class Interpreter;
    explicit Task(Value state) : state_(std::move(state)) {}

    Value state_;
};

// An answer that the host will give later, from Interpreter::promise(). Copies stand for the same one. A bound function
// may wait() for it, or return it for the script to `await`. The script's object also has wait() and done().
class LONGHAND_API Promise {
public:
    // Gives the answer. Whoever waits goes on at its task's next run(). Settling one twice throws UsageError.
    template <class T = std::nullptr_t>
    void resolve(T&& value = nullptr) const {
        settle(detail::to_datum(state_.view().core, std::forward<T>(value)));
    }
    // Makes it fail instead, as if a bound function had thrown this: an Error, any other exception, or an
    // exception_ptr.
    template <class Thrown>
    void reject(const Thrown& thrown) const {
        if constexpr (std::is_same_v<Thrown, std::exception_ptr>) {
            fail(thrown);
        } else {
            fail(std::make_exception_ptr(thrown));
        }
    }
    // Whether either has been called.
    bool settled() const;

    // Suspends the calling task until it is settled, and gives the answer or throws the failure. The task must be from
    // spawn(): outside one, waiting throws UsageError.
    Value wait() const;

private:
    friend class Interpreter;
    friend struct detail::Converter<Promise>;
    explicit Promise(Value state) : state_(std::move(state)) {}
    void settle(const detail::Datum& value) const;
    void fail(const std::exception_ptr& thrown) const;

    Value state_;
};

template <>
struct detail::Converter<Promise> {
    static constexpr Form form = {Kind::Awaitable};

    static Datum to(Core*, const Promise& promise) { return holding(promise.state_); }
};

}  // namespace longhand
