// An interpreter, and the ways to run code in it.
#pragma once

#include "longhand/module.hpp"
#include "longhand/options.hpp"

namespace longhand {

// Source that is compiled once and run often, in the interpreter's main module.
class LONGHAND_API Script {
public:
    // Gives the value of an expression, and None for statements.
    Value run() const;

private:
    friend class Interpreter;
    explicit Script(Value code) : code_(std::move(code)) {}

    Value code_;
};

// A call that runs a slice at a time. Any number may be under way at once. Destroying one abandons it where it is.
class LONGHAND_API Task {
public:
    // Runs about this many steps more, and returns whether the task has finished. An Error finishes it too.
    bool run(std::uint64_t steps);
    bool done() const;
    // What the call returned.
    Value result() const;

private:
    friend class Interpreter;
    explicit Task(Value state) : state_(std::move(state)) {}

    Value state_;
};

// As a Module, it stands for __main__. Interpreters share nothing, so different threads may each use their own.
class LONGHAND_API Interpreter : public Module {
public:
    Interpreter() : Interpreter(Options()) {}
    explicit Interpreter(Options options);
    Interpreter(Interpreter&&) noexcept = default;
    Interpreter& operator=(Interpreter&& other) noexcept;
    ~Interpreter();

    // The source is UTF-8. The file name is for tracebacks.
    void exec(std::string_view source, std::string_view filename = "<string>");
    Value eval(std::string_view expression, std::string_view filename = "<string>");
    Script compile(std::string_view source, std::string_view filename = "<string>");
    Script compile_expression(std::string_view expression, std::string_view filename = "<string>");

    // Nothing runs until the task's run(). The callable must be a function or method that is written in Python.
    Task start(const Script& script);
    template <class... Arguments>
    Task start(const Value& callable, Arguments&&... arguments) {
        return start_call(callable, convert(std::make_tuple(std::forward<Arguments>(arguments)...)));
    }

    // The module of this name, which is made, empty, if it has not been imported. Scripts can import it.
    Module module(std::string_view name);
    Value import(std::string_view name);

    template <class T>
    Value convert(T&& native) {
        detail::Core* core = value().view().core;
        return detail::make(core, detail::to_datum(core, std::forward<T>(native)));
    }

    // Stops the call that is running, if there is one, with a LimitError. Any thread may call this.
    void interrupt() noexcept;
    // These take effect at the next call from the host.
    void set_max_steps(std::uint64_t steps);
    void set_timeout(std::chrono::nanoseconds timeout);

    // The bytes that count towards max_memory.
    std::size_t memory_used() const;
    // Frees what only cycles refer to, and gives unused memory back.
    void collect_garbage();

private:
    Task start_call(const Value& callable, const Value& arguments);
};

}  // namespace longhand
