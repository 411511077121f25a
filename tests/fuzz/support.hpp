// What the fuzz targets share. Any result or Python exception is fine; a crash, a hang or a failed check is a finding.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <longhand/longhand.hpp>

inline constexpr std::size_t usual_memory = 32 << 20;

inline longhand::Interpreter make_interpreter(const char* setup = "", std::size_t max_memory = usual_memory) {
    longhand::Options options;
    options.max_memory = max_memory;
    options.output = options.error_output = [](std::string_view) {};
    longhand::Interpreter py(options);
    py.exec(setup);
    py.set_max_steps(20'000);
    return py;
}

// Calls the function `check` that the set-up defines, with the input as bytes. It asserts what must hold.
inline int run_check(longhand::Interpreter& py, const std::uint8_t* data, std::size_t size) {
    try {
        py.get("check")(longhand::Bytes{{reinterpret_cast<const char*>(data), size}});
    } catch (const longhand::Error& error) {
        if (error.type_name() != "AssertionError" && error.type_name() != "SystemError") return 0;
        std::fputs(error.traceback().c_str(), stderr);
        std::abort();
    }
    return 0;
}
