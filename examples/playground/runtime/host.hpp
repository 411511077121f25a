// The bridge between the runtime and the page. This file is all that the bridge can ask of the page.
//
//     page --message--> worker --playground_run()----> main.cpp --> sandbox.cpp    the visitor's program
//                         ^      playground_record()              stepping/        ... watched at each instruction
//                         |      playground_serve()               python/          stages, integers and grading
//                         '------ host.js <------------ host.hpp
//
// Only text crosses, and every call returns at once. host.js also gives the C library its clocks and its random bytes,
// so a run depends on nothing but what the worker answers. The same answers make the same run, down to each address,
// which is how the worker can give up a run that needs input and take it up later: see worker/session.ts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace longhand::playground::host {

// worker/runtime.ts numbers these alike.
enum class Outlet : std::uint8_t { Output, Errors, Step, Result };
enum class Inlet : std::uint8_t { Request, Input, Module };

void send(Outlet outlet, std::string_view text);

// Nothing if there is no module of that name, or no input yet. Input is empty at its end.
std::optional<std::string> receive(Inlet inlet, std::string_view name = {});

}  // namespace longhand::playground::host
