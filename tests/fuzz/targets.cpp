// Every fuzz target. The program serves the one in its own name, fuzz_TARGET.
//
// Most targets are a function `check(data)` in checks/TARGET.py, which runs in an interpreter with limits. It catches
// the exceptions that bad input should give. Any other is a finding, as is a crash or a hang.
#include <longhand/pylong.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <longhand/longhand.hpp>
#include <sstream>

#include "runtime/jit/settings.hpp"
#include "runtime/vm/machine.hpp"

namespace {

using namespace longhand;

constexpr std::size_t usual_memory = 32 << 20;
constexpr std::uint64_t usual_steps = 20'000;
// A check may import a module of the library, or use one that is written in Python.
constexpr std::uint64_t library_steps = 300'000;

std::string target;

[[noreturn]] void report(const std::string& finding) {
    std::fprintf(stderr, "%s\n", finding.c_str());
    std::abort();
}

Options quiet_options() {
    Options options;
    options.output = options.error_output = [](std::string_view) {};
    return options;
}

Options limited_options() {
    Options options = quiet_options();
    options.max_memory = usual_memory;
    options.max_steps = usual_steps;
    return options;
}

void run_quietly(Interpreter& py, std::string_view source, std::string_view filename = "<string>") {
    try {
        py.exec(source, filename);
    } catch (const Error& error) {
        if (error.type_name() == "SystemError" && source.find("SystemError") == std::string_view::npos)
            report(error.traceback());
    }
}

// ---- Targets in Python ----

Interpreter load_check() {
    Options options = quiet_options();
    const bool is_core = target == "format_specs" || target == "json" || target == "stages" || target == "ir";
#ifdef LONGHAND_FULL_LIBRARY
    if (!is_core) options.library = full_library();
#endif
    options.allow_files = options.cache_bytecode = target == "cache";
    Interpreter py(options);
    py.def("confine", [] { return vm::machine().limits.set_max_memory(2 * usual_memory); });
    py.def("allow_pcre2", [](bool is_allowed) { vm::machine().limits.is_watched = !is_allowed; });
    const auto path = std::filesystem::path(__FILE__).parent_path() / "checks" / (target + ".py");
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    py.exec(text.str(), path.string());
    // Some modules may be imported only where there is no limit on memory.
    py.exec("confine()");
    py.set_max_steps(is_core && target != "ir" ? usual_steps : library_steps);
    if (target == "calls") py.set_timeout(std::chrono::seconds(1));  // It may wait for a lock.
    return py;
}

// Importing takes a hundred times as long as a run, so one interpreter serves all.
void run_check(std::string_view input) {
    static Interpreter py = load_check();
    try {
        py.get("check")(Bytes{std::string(input)});
    } catch (const LimitError&) {
    } catch (const Error& error) {
        if (error.type_name() != "MemoryError" && error.type_name() != "RecursionError") report(error.traceback());
    }
}

// ---- Targets in C++ ----

// From its bytes to running it and printing its traceback.
void run_source(std::string_view input) {
    Interpreter py(limited_options());
    run_quietly(py, input);
}

// The compiled tier takes the source's code at once and verifies it. checks/ir.py reads the JSON that it shows.
void run_compiled(std::string_view input) {
    std::string listing;
    jit::Settings settings = {.threshold = 0, .shows_ir = true, .shows_json = true, .verifies = true};
    settings.show = [&](std::string_view lines) { listing += lines; };
    {
        Interpreter py(limited_options());
        py.def("install", [&] { jit::install(vm::machine(), settings); });
        py.exec("install(); del install");
        run_quietly(py, input);
    }
    // The last line has been through every pass.
    if (!listing.empty()) run_check(std::string_view(listing).substr(listing.rfind('\n', listing.size() - 2) + 1));
}

// PyLong_FromString. The first byte is the base.
void read_integer(std::string_view input) {
    if (input.empty()) return;
    const std::string text(input.substr(1));
    char* end = nullptr;
    PyObject* number = PyLong_FromString(text.c_str(), &end, static_cast<std::uint8_t>(input[0]) % 40 - 1);
    if ((number == nullptr) != (PyErr_Occurred() != nullptr)) report("the result and the error disagree");
    if (end != nullptr && (end < text.data() || end > text.data() + text.size())) report("the end is outside");
    PyErr_Clear();
    if (number == nullptr) return;
    PyObject* again = PyLong_FromString(to_value(number).str().c_str(), nullptr, 10);
    if (*end != '\0' || !to_value(number).attr("__eq__")(to_value(again)).truth()) report("it reads back otherwise");
    Py_DECREF(number);
    Py_DECREF(again);
}

// Each line is a message, and gets its header unless it begins with `!`. The editor then goes away.
void debug_script(std::string_view input) {
    constexpr const char* script = R"(def inner(items, depth):
    table = {"items": items, (1, 2): {3}, "text": "\udc80"}
    try:
        return inner(items, depth - 1) if depth else items[9]
    except IndexError:
        print(table)
        raise
inner([1, 2.5, object()], 2)
)";
    const auto next_message = [&input](bool) {
        const std::string line(input.substr(0, input.find('\n')));
        input.remove_prefix(std::min(input.size(), line.size() + 1));
        if (line.empty()) return line;
        return line[0] == '!' ? line.substr(1) + '\n'
                              : "Content-Length: " + std::to_string(line.size()) + "\r\n\r\n" + line;
    };
    Options options = limited_options();
    // The adapter reports its own failures there.
    options.error_output = [](std::string_view text) {
        if (text.find("Exception ignored") != std::string_view::npos) report(std::string(text));
    };
    Interpreter py(options);
    try {
        py.attach_debugger({next_message, [](std::string_view) {}});
    } catch (const Error& error) {
        report(error.traceback());
    }
    run_quietly(py, script, "script.py");
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int*, char*** arguments) {
    const std::string name = std::filesystem::path(**arguments).filename().string();
    if (!name.starts_with("fuzz_")) report("run this through one of the links fuzz_TARGET");
    target = name.substr(std::size("fuzz_") - 1);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto run = target == "source"          ? run_source
                            : target == "ir"            ? run_compiled
                            : target == "integer_text"  ? read_integer
                            : target == "debug_adapter" ? debug_script
                                                        : run_check;
    run({reinterpret_cast<const char*>(data), size});
    return 0;
}
