#include "examples/playground/runtime/native_module.hpp"

#include "examples/playground/runtime/sandbox.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"

namespace longhand::playground {

using namespace objects;

namespace {

// Runs a program in an interpreter of its own. Gives its status, or None if it ran out of time or printed too much,
// and then its output and its errors.
Ref<Tuple> run(std::string_view source, std::string_view input, std::int64_t seconds, std::int64_t most_output) {
    std::string output, errors;
    Ending ending;
    {
        std::optional<Sandbox> sandbox;
        const auto writer_to = [&](std::string& target) {
            return [&](std::string_view text) {
                target += text.substr(0, most_output + 1);
                if (std::ssize(output) + std::ssize(errors) > most_output) sandbox->stop();
            };
        };
        sandbox.emplace([&] { return std::string(std::exchange(input, {})); }, writer_to(output), writer_to(errors));
        sandbox->machine().limits.timeout = std::chrono::seconds(seconds);
        ending = sandbox->run(source);
    }
    return tuple_of(ending.stopped ? Ref<>(none()) : to_object(ending.status), Bytes::make(output),
                    Bytes::make(errors));
}

constexpr Native functions[] = {function<run>("run")};

}  // namespace

void add_native_module(vm::Machine& machine) {
    const Ref<Str> title = intern("_playground");
    const Ref<Module> module = Module::make(title);
    module->add_functions(functions);
    module->add_functions(integer_functions());
    machine.modules->set_name(title, module);
}

}  // namespace longhand::playground
