// The readers behind --from: JSON to tokens or a tree, and on to running it.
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
    longhand::Interpreter py = make_interpreter(setup);
    return run_check(py, data, size);
}
