// What the API throws. An error is plain data: it may outlive its interpreter, or go to another thread.
#pragma once

#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "longhand/visibility.h"

namespace longhand {

// One call in a traceback.
struct Frame {
    std::string file;      // As it was given when the code was compiled.
    std::string function;  // "<module>" at the top level.
    int line = 0;          // From 1.
};

// A Python exception. Thrown by a bound function, it becomes one: `throw Error("ValueError", "too small")`.
class LONGHAND_API Error : public std::exception {
public:
    // The name is that of a built-in or a bound exception class. Any other is raised as a RuntimeError.
    Error(std::string type_name, std::string message, std::string traceback = {}, std::vector<Frame> frames = {});

    // The class's name, without its module.
    const std::string& type_name() const noexcept;
    // What str() gives for it.
    const std::string& message() const noexcept;
    // All that the command would print for it.
    const std::string& traceback() const noexcept;
    // The outermost comes first.
    const std::vector<Frame>& frames() const noexcept;
    // "TypeName: message"
    const char* what() const noexcept override;

private:
    struct Details;
    std::shared_ptr<const Details> details_;
};

// The script was stopped. No Python code saw this, and the interpreter is ready for another call.
class LONGHAND_API LimitError : public Error {
public:
    // Options::max_steps, Options::timeout and Interpreter::interrupt().
    enum class Limit { Steps, Time, Interrupt };

    explicit LimitError(Limit limit);
    // Which of them stopped it.
    Limit limit() const noexcept { return limit_; }

private:
    Limit limit_;
};

// The host has misused the API, for instance with a value whose interpreter is gone.
class LONGHAND_API UsageError : public Error {
public:
    explicit UsageError(std::string message);
};

}  // namespace longhand
