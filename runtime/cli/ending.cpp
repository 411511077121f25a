#include "runtime/cli/ending.hpp"

#include <cerrno>

#include "objects/core/native.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/signals.hpp"
#include "runtime/cli/program.hpp"
#include "runtime/modules/system/streams.hpp"
#include "runtime/traceback/report.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

// After Ctrl-C, a reader that does not take the rest of the output within this time goes without.
constexpr std::int64_t patience_after_interrupt = 500'000'000;

int status_of_exit(const ExceptionObject* exception) {
    Object* code = exception->detail_or_none(Detail::value);
    if (is_none(code)) return exit_success;
    if (is<LongObject>(code)) return as<LongObject>(code)->fits_word() ? as<LongObject>(code)->word & 0xff : 0xff;
    if (const Ref<Str> message = str(code)) traceback::write_error(std::string(message->view()) + "\n");
    return exit_uncaught;
}

void call_if_loaded(vm::Machine& machine, const char* module, const char* function) {
    const Ref<> found = machine.modules->get_name(module);
    const Ref<> callable = found ? find_attribute(found, function) : nullptr;
    if (callable ? !call(callable, {}) : exception_pending()) report_unraisable(found);
}

// The program may have put a stream of its own in the place of a standard one.
int flush_replacement(vm::Machine& machine, const char* key) {
    const Ref<> stream = machine.sys->globals->get_name(key);
    if (!stream || is_none(stream) || modules::is_standard_stream(stream)) return exit_success;
    const Ref<> closed = find_attribute(stream, "closed");
    const Ref<> flush = closed != boolean(true) && !take_exception() ? find_attribute(stream, "flush") : nullptr;
    if (flush ? static_cast<bool>(call(flush, {})) : !exception_pending()) return exit_success;
    if (machine.channels[1].is_broken && catch_exception(BrokenPipeError)) return exit_broken_pipe;
    report_unraisable(stream);
    return exit_output_lost;
}

// Gives zero or an errno value, which is EINTR only if the command has been told to stop.
int drain(vm::Channel& channel, int& status) {
    for (;;) {
        const int error = channel.flush_quietly();
        if (error != EINTR || status == exit_limit || status == ended_by_interrupt) return error;
        try {
            context().poll();
        } catch (const Interrupted&) {
            status = ended_by_interrupt;
            return error;
        } catch (const Stopped& stopped) {
            status = report_limit(vm::machine(), stopped);
            return error;
        }
    }
}

}  // namespace

int report_uncaught(vm::Machine& machine) {
    const Ref<ExceptionObject> exception = take_exception();
    if (exception->matches(SystemExit)) return status_of_exit(exception);
    if (exception->matches(BrokenPipeError) && machine.channels[1].is_broken) return exit_broken_pipe;
    if (exception->matches(KeyboardInterrupt)) platform::nudge_after(patience_after_interrupt);
    const Ref<> trace = or_none(exception->traceback);
    machine.sys->add("last_exc", exception);
    if (!call_method(machine.sys, "excepthook", {exception->type(), exception, trace})) {
        const Ref<ExceptionObject> second = take_exception();
        if (second->matches(SystemExit)) return status_of_exit(second);
        traceback::write_error("Error in sys.excepthook:\n" + traceback::format_exception(second) +
                               "\nOriginal exception was:\n" + traceback::format_exception(exception));
    }
    return exception->matches(KeyboardInterrupt) ? ended_by_interrupt : exit_uncaught;
}

int wind_down(vm::Machine& machine, int status) {
    call_if_loaded(machine, "threading", "_shutdown");
    call_if_loaded(machine, "atexit", "_run_exitfuncs");
    if (machine.threads) machine.threads->freeze_others();
    for (const char* key : {"stdout", "stderr"}) {
        if (const int loss = flush_replacement(machine, key); status == exit_success) status = loss;
    }
    machine.finalize_survivors();
    return status;
}

int finish_output(vm::Machine& machine, int status) {
    int error = drain(machine.channels[1], status);
    if (error == 0) error = machine.channels[1].lost_to;
    if (error != 0 && error != EPIPE && error != EINTR)
        complain(machine, std::string("could not write the output: ") + platform::error_text(error));
    if (const int second = drain(machine.channels[2], status); error == 0) error = second;
    if (error == 0 || status != exit_success) return status;
    return error == EPIPE ? exit_broken_pipe : exit_output_lost;
}

int report_limit(vm::Machine& machine, const Stopped& stopped) {
    complain(machine, stopped.reason == Stopped::Reason::Steps ? "stopped: the limit on steps (--max-steps) was reached"
                                                               : "stopped: the limit on time (--timeout) was reached");
    return exit_limit;
}

void complain(vm::Machine& machine, const std::string& message) {
    machine.channels[1].flush_quietly();
    machine.channels[2].flush_quietly();
    if (!machine.channels[2].is_connected()) platform::write_all(2, "longhand: " + message + "\n");
}

}  // namespace longhand::cli
