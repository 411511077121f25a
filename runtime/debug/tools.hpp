// The debugger and the profiler. A build may leave both out, and absent.cpp then stands in for this folder.
//
//     editor <--bytes--> Connection <--> adapter.cpp <--> adapter/*.py <--frames--> the script
//
// The debugger is a trace function (vm/tracing.hpp). Its native half passes on only the events that could matter, and
// its Python half, which runs in the same interpreter, speaks the Debug Adapter Protocol. It has no thread of its own:
// a stopped script is one whose trace function has not returned yet, and a running one is asked for messages at the
// periodic check. Its work counts against no limit.
//
// The profiler is a timer that has the machine show its frames at the next safe point.
#pragma once

#include <memory>

#include "runtime/vm/machine.hpp"

namespace longhand::debug {

struct Connection {
    // Gives what has come. With `wait` it waits for something, and nothing means that the connection has closed.
    std::function<std::string(bool wait)> read;
    std::function<void(std::string_view)> write;
};

// A failure inside it is reported, and ends the session, but never reaches the script.
class Adapter {
public:
    virtual ~Adapter() = default;

    // Serves the editor until it has set its breakpoints. With `launches`, the result is the program's path and its
    // arguments, or is empty if the editor has gone.
    virtual objects::Maybe<std::vector<std::string>> start(bool launches) = 0;
    // Answers what has come meanwhile.
    virtual void serve() = 0;
    virtual void report_uncaught(objects::ExceptionObject* exception) = 0;
    virtual void send_output(std::string_view bytes, bool is_error) = 0;
    // Ends the session. With the status of a program that it launched, it waits for the editor to leave.
    virtual void finish(std::optional<int> status) = 0;
};

// It samples from when it is made until stop(). There can be one in a process.
class Profiler {
public:
    virtual ~Profiler() = default;

    virtual void stop() = 0;
    // The hottest functions and lines.
    virtual std::string report() const = 0;
    // A line for each stack, with its microseconds, as flame-graph viewers read.
    virtual std::string folded_stacks() const = 0;
};

// Each gives null in a build that has none.
std::unique_ptr<Adapter> make_adapter(vm::Machine& machine, Connection connection);
std::unique_ptr<Profiler> make_profiler(vm::Machine& machine);

}  // namespace longhand::debug
