// The three functions that the worker can call. Each reads a request from the host, and ends by sending a result.
#include "examples/playground/runtime/host.hpp"
#include "examples/playground/runtime/json.hpp"
#include "examples/playground/runtime/native_module.hpp"
#include "examples/playground/runtime/sandbox.hpp"
#include "examples/playground/runtime/stepping/recorder.hpp"

namespace longhand::playground {

namespace {

using host::Inlet;
using host::Outlet;

Sandbox::Writer writer_to(Outlet outlet) {
    return [outlet](std::string_view text) { host::send(outlet, text); };
}

void run_program(bool records) {
    Sandbox sandbox(
        [&] {
            std::optional<std::string> line = host::receive(Inlet::Input);
            if (!line) sandbox.stop();
            return std::move(*line);
        },
        writer_to(Outlet::Output), writer_to(Outlet::Errors));
    std::optional<Recorder> recorder;
    if (records) recorder.emplace(sandbox);
    const Ending ending = sandbox.run(*host::receive(Inlet::Request), [&] {
        if (recorder) recorder->finish();
    });
    host::send(Outlet::Result, Json::object({{"status", ending.status},
                                             {"stopped", ending.stopped.has_value()},
                                             {"error", ending.error},
                                             {"place", ending.place}})
                                   .text);
}

// python/ reads the request from its standard input, and prints the result.
void serve_request() {
    Sandbox sandbox([request = *host::receive(Inlet::Request)]() mutable { return std::exchange(request, {}); },
                    writer_to(Outlet::Result), writer_to(Outlet::Errors));
    sandbox.machine().resolve_import = [](std::string_view name, std::optional<std::string>& text, bool& is_package) {
        text = host::receive(Inlet::Module, std::string(name) + ".__init__");
        is_package = text.has_value();
        if (!is_package) text = host::receive(Inlet::Module, name);
        return objects::success;
    };
    add_native_module(sandbox.machine());
    // It refuses to load once there is a limit on memory.
    static_cast<void>(sandbox.machine().import_module("_stages"));
    sandbox.run("import playground; playground.serve()");
}

}  // namespace

}  // namespace longhand::playground

extern "C" {
void playground_run() { longhand::playground::run_program(false); }
void playground_record() { longhand::playground::run_program(true); }
void playground_serve() { longhand::playground::serve_request(); }
}
