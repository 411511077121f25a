#include "examples/playground/runtime/sandbox.hpp"

#include "examples/playground/runtime/native_stack.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/cli/ending.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/modules/registry.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand::playground {

using namespace objects;

namespace {

void connect(vm::Channel& channel, Sandbox::Writer writer) {
    channel.connect([writer = std::move(writer)](std::string& bytes) { return writer(bytes), success; });
}

void note_error(Ending& ending, ExceptionObject* exception) {
    if (exception->matches(SystemExit)) return;
    for (const Traceback* entry = exception->traceback; entry != nullptr; entry = entry->next) {
        if (is_from_program(entry->frame->code)) ending.place = entry->range();
    }
    ending.error = traceback::format_conclusion(exception);
}

}  // namespace

Sandbox::Sandbox(Reader input, Writer output, Writer errors)
    : machine_(modules::core_services()), main_(Module::make(intern("__main__").get()).release()) {
    machine_.channels[0].connect([input = std::move(input)](std::string& bytes) { return bytes = input(), success; });
    connect(machine_.channels[1], std::move(output));
    connect(machine_.channels[2], std::move(errors));
    machine_.may_use_files = machine_.may_read_environment = machine_.may_start_threads = false;
    machine_.may_control_processes = machine_.may_use_sockets = machine_.may_use_signals = false;
    machine_.modules->set_name("__main__", main_);
    main_->add("__builtins__", machine_.builtins);
    as<List>(machine_.sys->globals->get_name("argv"))->append(intern(program_name));
    limit_native_stack(machine_);
    machine_.limits.is_watched = true;
}

void Sandbox::execute(std::string_view source) {
    try {
        const Ref<Str> filename = intern(program_name);
        const Ref<Str> text = compiler::source_text(source, filename);
        const Ref<Code> code = text ? compiler::compile(text, filename, compiler::Mode::file) : nullptr;
        if (code) static_cast<void>(machine_.run_code(code, globals(), globals()));
    } catch (const Stopped&) {
        throw;
    } catch (...) {
        translate_current_exception();
    }
}

Ending Sandbox::run(std::string_view source, const std::function<void()>& at_end) {
    Ending ending;
    machine_.limits.set_max_memory(most_memory);
    machine_.limits.restart();
    try {
        execute(source);
        const vm::Limits::Headroom headroom(machine_.limits);
        Ref<ExceptionObject> exception = take_exception();
        if (at_end) at_end();
        if (exception) {
            note_error(ending, exception);
            static_cast<void>(restore_exception(std::move(exception)));
            ending.status = cli::report_uncaught(machine_);
            static_cast<void>(take_exception());
        }
        ending.status = cli::wind_down(machine_, ending.status);
        machine_.limits.check();  // A finalizer may have been cut short.
    } catch (const Stopped& stopped) {
        ending.stopped = stopped.reason;
    } catch (const std::bad_alloc&) {
        ending.status = 1;
        static_cast<void>(machine_.channels[2].write("MemoryError\n"));
    }
    return ending;
}

void Sandbox::stop() {
    machine_.limits.request_stop();
    machine_.state.poll_soon();
    throw Stopped{Stopped::Reason::Request};
}

}  // namespace longhand::playground
