// What a debugger in a host does with the full library.
#include "../runtime/support.hpp"

TEST(Debugger, SeesThreadsThatWereRunningBeforeIt) {
    longhand::Options options;
    options.library = longhand::full_library();
    options.allow_threads = true;
    std::string waiting, sent;  // They outlive the interpreter, which says goodbye to the editor as it goes.
    longhand::Interpreter py(options);
    py.exec(
        "import threading; gate = threading.Event()\ndef work():\n    gate.wait()\n    own = 7\n    return own\n"
        "worker = threading.Thread(target=work); worker.start()",
        "work.py");
    const auto request = [&](const std::string& command, const std::string& arguments = "{}") {
        const std::string body =
            R"({"type": "request", "command": ")" + command + R"(", "arguments": )" + arguments + "}";
        waiting += "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
    };
    request("attach");
    request("setBreakpoints", R"({"source": {"path": "work.py"}, "lines": [5]})");
    request("configurationDone");
    py.attach_debugger({[&](bool wait) { return wait ? std::exchange(waiting, {}) : std::string(); },
                        [&](std::string_view bytes) { sent += bytes; }});
    request("evaluate", R"({"expression": "own * 6"})");
    request("continue");
    py.exec("gate.set(); worker.join()");
    EXPECT_NE(sent.find(R"("result": "42")"), sent.npos) << sent;
}
