// The least that a host needs: give the script a function, run it, and call it back.
#include <iostream>
#include <longhand/longhand.hpp>

int main() {
    longhand::Interpreter py;
    py.def("scale", [](std::int64_t x) { return 2 * x; });
    py.exec("def f(n): return scale(n) ** 30");
    std::cout << py.get("f")(21).str() << "\n" << py.eval("1 + 2").as<int>() << "\n";
    try {
        py.exec("1 // 0");
    } catch (const longhand::Error& error) {
        std::cout << error.traceback();
    }
}
