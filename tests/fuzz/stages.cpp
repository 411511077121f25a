// The readers behind --from: JSON to tokens or a tree, and on to running it.
#include "runtime/vm/machine.hpp"
#include "support.hpp"

constexpr const char* setup = R"(
import _course

def check(data):
    text = data.decode()
    try:
        code = _course.run(text, "<fuzz>", "tokens" if '"tokens"' in text else "ast", "", "", False)
    except SystemExit:
        return
    try:
        exec(code, {})
    except AssertionError:
        pass
)";

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    // Importing the readers takes a hundred times as long as a run, so one interpreter serves all.
    static longhand::Interpreter py = [] {
        // They may be imported only where there is no limit on memory, so that is set afterwards.
        longhand::Interpreter made = make_interpreter(setup, 0);
        made.def("confine", [] { return longhand::vm::machine().limits.set_max_memory(usual_memory); });
        made.exec("confine()");
        return made;
    }();
    return run_check(py, data, size);
}
