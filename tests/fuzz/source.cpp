// Source text, from its bytes to running it and printing its traceback.
#include "support.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    longhand::Interpreter py = make_interpreter();
    try {
        py.exec({reinterpret_cast<const char*>(data), size});
    } catch (const longhand::Error&) {
    }
    return 0;
}
