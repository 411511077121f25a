// Runs a script in a way that a test can be stricter about than the command is. It fails if any memory is left when the
// interpreter has been taken apart.
//
//   checked_run [--full] [--collect-often | --collect-always] SCRIPT
//   checked_run [--full] --fail-allocations STRIDE SCRIPT...
//   checked_run --full --fail-calls SCRIPT
//
// With --fail-calls the script has the compiled tier, the bytecode cache and call_failing(), and chooses what to fail.
#include <cstdio>
#include <filesystem>

#include "objects/core/native.hpp"
#include "objects/core/tables.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"
#include "objects/platform/threads.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/jit/tier.hpp"
#include "runtime/modules/registry.hpp"
#include "runtime/traceback/report.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::vm {
namespace {

// With --collect-often, the collector runs at every step at first, and then at steps that are ever further apart.
constexpr std::uint64_t steps_per_spacing = 100;

using importing::read_source;
using importing::system_text;
using traceback::format_exception;

const Services* services = &modules::core_services();

std::size_t native_stack() {
    const platform::StackRange stack = platform::find_thread_stack().value();
    return std::min<std::size_t>(stack.highest - stack.lowest, std::size_t{8} << 20) / 4 * 3;
}

[[noreturn]] void fail(const std::string& message) {
    std::fprintf(stderr, "checked_run: %s\n", message.c_str());
    std::exit(1);
}

void list_native_types(Type* type, std::vector<Type*>& types) {
    types.push_back(type);
    for (Type* subclass : type->subclasses) {
        if (!subclass->has(defined_in_python) && subclass->base == type) list_native_types(subclass, types);
    }
}

template <class... Fields>
void forget(Fields&... fields) {
    ((fields = {}), ...);
}

// Lets go of everything that the interpreter holds on purpose. What is left then has been leaked.
void check_nothing_is_left(Machine& machine, const std::string& occasion) {
    Context& state = machine.state;
    if (machine.threads) machine.threads->end_all();
    machine.finalize_survivors();
    machine.on_poll = nullptr;
    for (Channel& channel : machine.channels) {
        channel.flush_quietly();
        std::destroy_at(&channel);
        std::construct_at(&channel, -1);
    }
    forget(machine.modules, machine.builtins, machine.sys, machine.length_function, machine.import_function);
    forget(machine.build_class_function, machine.import_protocol, machine.first_thread.own, machine.threads);
    forget(state.pending_exception, state.handled_exception, state.spare_memory_error);
    std::vector<Type*> types;
    list_native_types(type_for(Object::spec), types);
    // A native module's state hangs from a type, and may lead to cycles.
    for (Type* type : types) forget(type->members);
    while (collect_cycles() != 0) {
    }
    machine.close_stack(*machine.frame);
    for (PlanTable* plans : {&machine.load_plans, &machine.store_plans}) const PlanTable dropped = std::move(*plans);
    types.clear();
    list_native_types(type_for(Object::spec), types);
    for (Type* type : types) forget(type->members, type->bases);
    forget(state.none, state.not_implemented, state.ellipsis, state.empty_tuple, state.empty_string);
    const auto forget_each = [](auto& table) { std::ranges::for_each(table, [](auto& entry) { forget(entry); }); };
    forget_each(state.booleans);
    forget_each(state.cached_ints);
    forget_each(state.ascii_characters);
    forget_each(state.names);
    forget_each(state.tables->lookups);
    std::string survivors;
    state.heap.for_each_container([&](void* cell) {
        auto* object = static_cast<Object*>(cell);
        if (survivors.size() < 200 && std::ranges::count(types, object) == 0) (survivors += " ") += type_name(object);
    });
    if (!survivors.empty()) fail("objects are left " + occasion + ":" + survivors);
    // All the machine code must have gone with its functions, but for what they share.
    if (machine.tier) state.heap.uncount(static_cast<jit::CompiledTier&>(*machine.tier).stubs.code.size);
    machine.tier = nullptr;
    // Types need each other to the last, so they are taken apart by hand.
    for (Type* type : types) retain_many(type, 1);
    for (Type* type : std::vector(types.rbegin(), types.rend())) {
        const std::uint8_t size_class = type->size_class;
        std::destroy_at(type);
        state.heap.release_cell(type, size_class);
    }
    if (state.tables->foreign_handles != nullptr) fail("a library's handle is left " + occasion);
    std::destroy_at(state.tables);
    state.heap.release(state.tables, sizeof(Tables));
    state.release_caches();
    if (const std::size_t left = state.heap.trim()) fail(std::to_string(left) + " bytes are left " + occasion);
    // The context's destructor looks into its tables.
    state.heap.requests_until_failure = -1;
    state.tables = new (state.heap.allocate(sizeof(Tables))) Tables;
}

Status run_text(Machine& machine, const std::string& text, const std::string& path) {
    try {
        const Ref<Module> main = Module::make(intern("__main__").get());
        machine.modules->set_name("__main__", main);
        main->add("__file__", system_text(path));
        main->add("__builtins__", machine.builtins);
        as<List>(machine.sys->globals->get_name("argv"))->append(system_text(path));
        as<List>(machine.sys->globals->get_name("path"))
            ->append(system_text(std::filesystem::path(path).parent_path().string()));
        if (!importing::library().extend_search_path("")) return failure;
        const Ref<Code> code = importing::compile_source(text, system_text(path).get());
        return Status(code && machine.run_code(code, main->globals, main->globals));
    } catch (...) {
        translate_current_exception();
        return failure;
    }
}

std::string read_script(const std::string& path) {
    const std::optional<std::string> text = read_source(path);
    if (!text) fail("cannot read " + path);
    return *text;
}

// Calls the function, with the allocation of that number failing. Gives whether it got so far, and its result or error.
Ref<Tuple> call_failing(Object* function, std::int64_t count) {
    context().heap.requests_until_failure = count;
    Ref<> outcome;
    try {
        outcome = call(function, {});
    } catch (const std::bad_alloc&) {
        translate_current_exception();
    }
    const bool was_reached = std::exchange(context().heap.requests_until_failure, -1) < 0;
    return tuple_of(was_reached, outcome ? outcome : take_exception());
}

void offer_failing_calls(Machine& machine) {
    static constexpr Native functions[] = {function<call_failing>("call_failing")};
    machine.builtins->add_functions(functions);
    machine.caches_bytecode = true;
    jit::install(machine, {.verifies = true});
}

void run_once(const std::string& path, const std::string& option) {
    Machine machine(*services);
    machine.set_native_stack(native_stack());
    std::uint64_t next_collection = 0;
    const auto collect = [&] {
        const std::uint64_t now = machine.state.steps();
        if (now >= next_collection && machine.state.collector_enabled) {
            next_collection = now + (option == "--collect-often" ? now / steps_per_spacing : 0);
            collect_cycles();
        }
        machine.limits.poll_by(next_collection);
    };
    if (option.starts_with("--collect-")) machine.on_poll = collect;
    if (option == "--fail-calls") offer_failing_calls(machine);
    if (!run_text(machine, read_script(path), path) && !catch_exception(SystemExit))
        fail(std::string(format_exception(take_exception().get())));
    if (Object* registry = machine.modules->get_name("atexit"))
        static_cast<void>(call_method(registry, "_run_exitfuncs"));
    check_nothing_is_left(machine, "by " + path);
}

// Without free lists, as in a sanitized build, every allocation is a request that can fail.
void fail_each_allocation(const std::string& path, std::int64_t stride) {
    const std::string text = read_script(path);
    for (std::int64_t count = 0;; count += stride) {
        const std::string occasion = "when allocation " + std::to_string(count) + " of " + path + " fails";
        Machine machine(*services);
        machine.set_native_stack(native_stack());
        for (Channel& channel : machine.channels) channel.connect([](std::string&) { return success; });
        machine.state.heap.requests_until_failure = count;
        const bool succeeded = static_cast<bool>(run_text(machine, text, path));
        const bool was_reached = std::exchange(machine.state.heap.requests_until_failure, -1) < 0;
        if (!succeeded && !(was_reached && catch_exception(MemoryError)))
            fail(std::string(format_exception(take_exception().get())) + occasion);
        if (!run_text(machine, "assert [str(n ** 30)[-1] for n in (2, 3)] == ['4', '9']", path))
            fail("nothing works " + occasion);
        check_nothing_is_left(machine, occasion);
        if (was_reached) continue;
        std::printf("%s: %s failures survived\n", path.c_str(), std::to_string(count / stride).c_str());
        return;
    }
}

}  // namespace
}  // namespace longhand::vm

int main(int count, char** words) {
    std::vector<std::string> arguments(words + 1, words + count);
#ifdef LONGHAND_FULL_LIBRARY
    if (std::erase(arguments, "--full") != 0) longhand::vm::services = &longhand::modules::full_services();
#endif
    if (arguments.size() > 2 && arguments[0] == "--fail-allocations") {
        for (const std::string& path : std::span(arguments).subspan(2))
            longhand::vm::fail_each_allocation(path, std::stoi(arguments[1]));
    } else if (arguments.size() == 1 ||
               (arguments.size() == 2 && (arguments[0].starts_with("--collect-") || arguments[0] == "--fail-calls"))) {
        longhand::vm::run_once(arguments.back(), arguments.size() == 2 ? arguments[0] : "");
    } else {
        longhand::vm::fail("the usage is at the top of checked_run.cpp");
    }
}
