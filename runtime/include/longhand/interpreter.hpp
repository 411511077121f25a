// An interpreter, and the ways to run code in it.
#pragma once

#include "longhand/module.hpp"
#include "longhand/options.hpp"
#include "longhand/task.hpp"

namespace longhand {

// Compiled code that belongs to no interpreter. It never changes, so any threads may load it at once.
class SharedScript {
private:
    friend class Script;
    friend class Interpreter;
    struct Image;
    explicit SharedScript(std::shared_ptr<const Image> image) : image_(std::move(image)) {}

    std::shared_ptr<const Image> image_;
};

// Source that is compiled once and run often.
class LONGHAND_API Script {
public:
    // Runs it in the interpreter's main module. Gives the value of an expression, and None for statements.
    Value run() const;
    // The same in another module, such as one from Interpreter::fresh_module().
    Value run(const Module& module) const;
    // For Interpreter::load(), which then need not parse it.
    SharedScript share() const;

private:
    friend class Interpreter;
    explicit Script(Value code) : code_(std::move(code)) {}

    Value code_;
};

// The host's connection to an editor, over which they speak the Debug Adapter Protocol.
struct DebugStream {
    // Gives the bytes that have come. If there are none and `wait` is set, it waits for some, and gives nothing only
    // when the connection has closed.
    std::function<std::string(bool wait)> read;
    // Sends all of these.
    std::function<void(std::string_view)> write;
};

// As a Module, it stands for __main__. Interpreters share nothing, so different threads may each use their own.
class LONGHAND_API Interpreter : public Module {
public:
    // Throws a MemoryError if max_memory is too little to start with.
    Interpreter() : Interpreter(Options()) {}
    explicit Interpreter(Options options);
    // One that has been moved from throws UsageError.
    Interpreter(Interpreter&&) noexcept = default;
    Interpreter& operator=(Interpreter&& other) noexcept;
    // Abandons its tasks, runs finalizers, and destroys all that the host has handed over.
    ~Interpreter();

    // The source is UTF-8. The file name is for tracebacks and breakpoints.
    void exec(std::string_view source, std::string_view filename = "<string>");
    Value eval(std::string_view expression, std::string_view filename = "<string>");
    // The same two, to be run later.
    Script compile(std::string_view source, std::string_view filename = "<string>");
    Script compile_expression(std::string_view expression, std::string_view filename = "<string>");
    // This interpreter's copy of what any interpreter has compiled.
    Script load(const SharedScript& shared);

    // A task with a C++ stack of its own. It can pause inside built-ins, imports and bound functions, and can wait for
    // a Promise. Nothing runs until its run(). If the call gives a coroutine, the task runs that to its end.
    template <class... Arguments>
    Task spawn(const Value& callable, Arguments&&... arguments) {
        const std::array<detail::Datum, sizeof...(Arguments)> data = {
            detail::to_datum(value().view().core, std::forward<Arguments>(arguments))...};
        return spawn_call(callable, data);
    }
    // The same for a script, in the main module or in another.
    Task spawn(const Script& script) { return spawn(script, *this); }
    Task spawn(const Script& script, const Module& module) { return spawn_call(to_function(script, module), {}); }

    // A lighter task, with no such stack. It cannot wait, and pauses only while no native function is in the middle.
    // The callable must be a function or method that is written in Python.
    Task start(const Script& script) { return start(to_function(script, *this)); }
    template <class... Arguments>
    Task start(const Value& callable, Arguments&&... arguments) {
        return start_call(callable, convert(std::make_tuple(std::forward<Arguments>(arguments)...)));
    }

    // A new one, not yet settled.
    Promise promise();
    // For a bound function: ends the calling task's slice, and returns at its next run(). The task must be from
    // spawn().
    void pause();

    // The module of this name, which is made, empty, if it has not been imported. Scripts can import it.
    Module module(std::string_view name);
    // A new, empty namespace, which nothing can import. Its __name__ is as given.
    Module fresh_module(std::string_view name = "__main__");
    // As `import name` does, but it gives the innermost module.
    Value import(std::string_view name);

    // The Python object for a C++ value.
    template <class T>
    Value convert(T&& native) {
        detail::Core* core = value().view().core;
        return detail::make(core, detail::to_datum(core, std::forward<T>(native)));
    }

    // Ends scripts' references to an object that the host owns, to its parts, and to what they got from it. Using one
    // then raises ReferenceError. Call this when destroying or moving an object that scripts have seen through a
    // pointer or a reference, unless it is Tracked. It does not touch the object.
    template <class T>
    void revoke(const T* object) {
        detail::revoke(value().view().core, detail::target_of(object), detail::size_of<T>());
    }

    // Writes Module::stub() for each module that the host has filled, into a folder that is made if need be. The main
    // module's is MAIN_NAME.pyi. A failure is an OSError.
    void write_stubs(std::string_view folder, std::string_view main_name = "host") const;

    // Serves an editor until it has set its breakpoints, and returns. Scripts then stop inside the host's calls, which
    // wait meanwhile. The editor can run any code that a script could.
    void attach_debugger(DebugStream stream);
    // Answers what the editor has asked since a script last ran. It does not wait, and without a debugger does nothing.
    void serve_debugger();
    // Tells the editor that the session is over. Destroying the interpreter does so too.
    void detach_debugger();

    // Stops the call that is running, if there is one, with a LimitError. Any thread may call this.
    void interrupt() noexcept;
    // These take effect at the next call from the host. Zero removes the limit.
    void set_max_steps(std::uint64_t steps);
    void set_timeout(std::chrono::nanoseconds timeout);

    // The bytes that count towards max_memory.
    std::size_t memory_used() const;
    // Frees what only cycles refer to, all at once, and gives unused memory back.
    void collect_garbage();

private:
    Value to_function(const Script& script, const Module& module);
    Task start_call(const Value& callable, const Value& arguments);
    Task spawn_call(const Value& callable, std::span<const detail::Datum> arguments);
};

}  // namespace longhand
