// What a script may reach outside its interpreter. The command has every power, and an embedded script none until its
// host grants it. A function that needs one says so on its table row, and the check comes before anything else:
//
//   guarded<Power::files, remove_file>("unlink", "path")
//
// Hiding a module would be no guard, since a script can reach a function in many ways. tests/sandbox/sandbox_test.cpp
// goes through every native function, and fails for one that reaches outside without a guard.
#pragma once

#include "objects/core/native.hpp"

namespace longhand::modules {

enum class Power : std::uint8_t {
    files,
    environment,  // And other facts about the machine and its users.
    threads,
    processes,  // Others, and changes to this one as a whole.
    sockets,
    signals,
    descriptors,  // Waiting for them. It comes with either files or sockets.
};

bool is_granted(Power power);
// PermissionError unless it is granted.
objects::Status require(Power power);

template <Power power, auto call>
constexpr objects::Native with_guard(objects::Native row) {
    row.function = [](const objects::Native& native, objects::Object* self, const objects::Arguments& arguments) {
        return require(power) ? call(native, self, arguments) : objects::Ref<>();
    };
    return row;
}

template <Power power, auto target>
constexpr objects::Native guarded(const char* name, const char* parameters = nullptr) {
    return with_guard<power, objects::binding::FunctionAdapter<target>::call>(
        objects::function<target>(name, parameters));
}

}  // namespace longhand::modules
