// What json reads, it must write and read again as the same.
#include "support.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static longhand::Interpreter py = make_interpreter(R"(
import json
def check(data):
    value = json.loads(data)
    text = json.dumps(value)
    assert json.dumps(json.loads(text)) == text
    assert json.dumps(json.loads(json.dumps(value, indent=1, ensure_ascii=False))) == text
)");
    return run_check(py, data, size);
}
