// Making an interpreter, and its modules and settings.
#include <cerrno>
#include <cstdio>

#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"
#include "runtime/embed/core.hpp"
#include "runtime/embed/tier/compiled_tier.hpp"
#include "runtime/import/library.hpp"
#include "runtime/modules/registry.hpp"

namespace longhand {

using detail::Core;
using detail::core_of;
using detail::enter;
using detail::inside;
using objects::failure;
using objects::Ref;

namespace {

// Calls the host, whose exceptions must not unwind through the runtime.
template <class Action>
objects::Status shielded(Core& core, Action action) {
    try {
        const detail::Excursion outside(core);
        action();
        return objects::success;
    } catch (...) {
        return raise_host_exception(core);
    }
}

// The streams and the resolver.
void connect_host(Core& core) {
    vm::Machine& machine = *core.machine;
    const auto connect = [&core](vm::Channel& channel, const std::function<void(std::string_view)>& target,
                                 std::FILE* fallback) {
        if (target)
            return channel.connect(
                [&core, &target](std::string& bytes) { return shielded(core, [&] { target(bytes); }); });
        const auto write = [fallback](std::string& bytes) {
            return std::fwrite(bytes.data(), 1, bytes.size(), fallback) == bytes.size()
                       ? objects::success
                       : objects::raise_os_error(errno);
        };
        channel.connect(write, [fallback] {
            return std::fflush(fallback) == 0 ? objects::success : objects::raise_os_error(errno);
        });
    };
    connect(machine.channels[1], core.options.output, stdout);
    connect(machine.channels[2], core.options.error_output, stderr);
    machine.channels[0].connect([&core](std::string& bytes) {
        return shielded(core, [&] { bytes = core.options.input ? core.options.input() : ""; });
    });
    if (!core.options.import_resolver) return;
    machine.resolve_import = [&core](std::string_view name, std::optional<std::string>& text, bool& is_package) {
        return shielded(core, [&] {
            if (std::optional<ModuleSource> found = core.options.import_resolver(name)) {
                text = std::move(found->text);
                is_package = found->is_package;
            }
        });
    };
}

Value create(Options options) {
    auto core = std::make_unique<Core>();
    core->options = std::move(options);
    struct Restore {
        objects::Context* outer = objects::running_context;
        ~Restore() { objects::running_context = outer; }
    } restore;
    const platform::StandardFloats floats;
    const auto* chosen = reinterpret_cast<const vm::Services*>(core->options.library);
    auto machine = std::make_unique<vm::Machine>(chosen != nullptr ? *chosen : modules::core_services());
    platform::watch_forks();
    machine->fork_generation = platform::fork_generation;
    core->machine = machine.get();
    core->limits = &machine->limits;
    connect_host(*core);
    machine->may_use_files = core->options.allow_files;
    machine->may_read_environment = core->options.allow_environment;
    machine->may_start_threads = core->options.allow_threads;
    machine->may_control_processes = core->options.allow_processes;
    machine->may_use_sockets = core->options.allow_sockets;
    machine->may_use_signals = core->options.allow_signals;
    if (core->options.cache_bytecode && core->options.allow_files) {
        machine->caches_bytecode = true;
        machine->flags.writes_no_bytecode = false;
        machine->sys->add("dont_write_bytecode", objects::boolean(false));
    }
    // A host's scripts get no site-packages, so this reads nothing outside.
    if (!importing::library().extend_search_path("")) throw Error("RuntimeError", "the library could not be set up");
    // CPython's library counts on there being a program's name.
    if (chosen != nullptr) machine->sys->add("argv", objects::List::make(objects::tuple_of("")->items()));
    if (const CompiledTier* tier = core->options.tier) {
        jit::Settings settings;
        settings.threshold = core->options.jit_threshold.value_or(settings.threshold);
        tier->install(*machine, settings);
    }
    machine->limits.max_steps = core->options.max_steps;
    machine->limits.timeout = core->options.timeout;
    machine->limits.is_watched = true;
    Ref<objects::Module> main = objects::Module::make(objects::intern("__main__").get());
    machine->modules->set_name("__main__", main);
    machine->state.allow_threads(core->options.arithmetic_threads);
    if (!machine->limits.set_max_memory(core->options.max_memory)) {
        throw Error("MemoryError", "max_memory is less than an interpreter needs to start");
    }
    core->main = main;
    static_cast<void>(machine.release());
    return to_value(core.release(), std::move(main));
}

}  // namespace

Value detail::get_global(View module, std::string_view name) {
    return enter(module.core, [&]() -> Ref<> {
        auto* scope = objects::as<objects::Module>(inside(module.object));
        if (scope == nullptr) throw UsageError("this is not a module");
        objects::Object* found = scope->globals->get_name(name);
        if (found != nullptr) return found;
        const Ref<objects::Str> key = checked_text(name);
        if (!key) return failure;
        found = module.core->machine->find_builtin(name);
        return found != nullptr ? Ref(found) : raise(objects::NameError, "name '{}' is not defined", key);
    });
}

Interpreter::Interpreter(Options options) : Module(create(std::move(options))) {}

Interpreter::~Interpreter() {
    if (!value().empty()) core_of(*this)->close();
}

Interpreter& Interpreter::operator=(Interpreter&& other) noexcept {
    Interpreter taken(std::move(other));
    std::swap(static_cast<Module&>(*this), static_cast<Module&>(taken));
    return *this;
}

Module Interpreter::module(std::string_view name) {
    Core* core = core_of(*this);
    Value made = enter(core, [&]() -> Ref<> {
        const Ref<objects::Str> title = detail::checked_text(name);
        if (!title) return failure;
        objects::Object* known = core->machine->modules->get_name(title);
        if (known != nullptr && objects::is<objects::Module>(known)) return known;
        Ref<objects::Module> fresh = objects::Module::make(title);
        fresh->built_in = true;
        core->machine->modules->set_name(title, fresh);
        return fresh;
    });
    if (const std::size_t dot = name.rfind('.'); dot != std::string_view::npos)
        module(name.substr(0, dot)).set(name.substr(dot + 1), made);
    return Module(std::move(made));
}

Module Interpreter::fresh_module(std::string_view name) {
    return Module(enter(core_of(*this), [&] {
        const Ref<objects::Str> title = detail::checked_text(name);
        return title ? objects::Module::make(title) : nullptr;
    }));
}

Value Interpreter::import(std::string_view name) {
    return enter(core_of(*this), [&] { return detail::checked_text(name) ? objects::import_module(name) : nullptr; });
}

void Interpreter::interrupt() noexcept {
    if (!value().empty()) core_of(*this)->limits->request_stop();
}

void Interpreter::set_max_steps(std::uint64_t steps) { living(core_of(*this)).machine->limits.max_steps = steps; }
void Interpreter::set_timeout(std::chrono::nanoseconds timeout) {
    living(core_of(*this)).machine->limits.timeout = timeout;
}
std::size_t Interpreter::memory_used() const { return living(core_of(*this)).machine->state.heap.footprint(); }

void Interpreter::collect_garbage() {
    enter(core_of(*this), [] {
        objects::collect_cycles();
        objects::context().heap.trim();
        return Ref(objects::none());
    });
}

}  // namespace longhand
