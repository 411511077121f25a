// An interpreter that reaches nothing outside itself, and runs one program as the command would.
#pragma once

#include "runtime/vm/machine.hpp"

namespace longhand::playground {

// What tracebacks call the text in the editor.
inline constexpr std::string_view program_name = "program.py";
inline constexpr std::size_t most_memory = std::size_t{256} << 20;

inline bool is_from_program(const objects::Code* code) { return code->filename->view() == program_name; }

struct Ending {
    int status = 0;                                   // As the command's.
    std::optional<objects::Stopped::Reason> stopped;  // By a limit, or by stop().
    std::string error;                                // The last lines of the report of an uncaught exception,
    objects::SourceRange place;                       // and the innermost part of the program that it came through.
};

// It is the running interpreter for as long as it lives. One may be made inside another.
class Sandbox {
public:
    using Writer = std::function<void(std::string_view)>;
    using Reader = std::function<std::string()>;  // Gives an empty string at the end.

    Sandbox(Reader input, Writer output, Writer errors);

    // Calls `at_end`, if given, after the last instruction and before any finalizer.
    Ending run(std::string_view source, const std::function<void()>& at_end = nullptr);
    // Ends the run from inside. No `except`, `finally` or __del__ sees it.
    [[noreturn]] void stop();

    vm::Machine& machine() { return machine_; }
    objects::Dict* globals() const { return main_->globals; }

private:
    void execute(std::string_view source);

    vm::Machine machine_;
    objects::Module* main_;  // It goes with the heap.
};

}  // namespace longhand::playground
