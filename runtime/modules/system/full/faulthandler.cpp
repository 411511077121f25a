// `faulthandler`: says which Python code was running when the process crashed.
#include <charconv>
#include <csignal>

#include "objects/exceptions/exception.hpp"
#include "runtime/modules/system/calls.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace os;

namespace {

constexpr Constant fatal_signals[] = {{"Segmentation fault", SIGSEGV},
                                      {"Floating-point exception", SIGFPE},
                                      {"Aborted", SIGABRT},
                                      {"Bus error", SIGBUS},
                                      {"Illegal instruction", SIGILL}};

// Like the handlers themselves, these belong to the process.
std::atomic<int> report_descriptor = -1;
struct sigaction earlier_actions[std::size(fatal_signals)];

// It allocates nothing, since the heap may be what is broken.
void write_stack(int descriptor, const char* heading) {
    constexpr int most_frames = 100;
    const auto put = [descriptor](std::initializer_list<std::string_view> pieces) {
        for (const std::string_view piece : pieces) platform::write_all(descriptor, piece);
    };
    put({heading, " (most recent call first):\n"});
    int count = 0;
    for (const vm::Frame* frame = vm::machine().frame; frame->code != nullptr; frame = frame->caller) {
        if (++count > most_frames) return put({"  ...\n"});
        char line[16];
        put({"  File \"",
             frame->code->filename->view(),
             "\", line ",
             {line, std::to_chars(line, std::end(line), frame->line()).ptr},
             " in ",
             frame->code->simple_name->view(),
             "\n"});
    }
}

bool disable() {
    if (report_descriptor.exchange(-1) < 0) return false;
    for (std::size_t index = 0; index < std::size(fatal_signals); ++index)
        sigaction(fatal_signals[index].value, earlier_actions + index, nullptr);
    return true;
}

// The host gets its own handlers back when the interpreter that took them ends.
struct Loan : Object {
    static const TypeSpec spec;
    void visit(Visitor&) {}
};
void end_loan(Loan*) { disable(); }
constinit const TypeSpec Loan::spec = {
    .name = "fault_handlers", .storage = storage_of<Loan>, .slots = {.finalize = slot<end_loan>}};

void on_fatal_signal(int number) {
    const int descriptor = report_descriptor;
    disable();
    for (const std::string_view piece :
         {"Fatal Python error: ", std::ranges::find(fatal_signals, number, &Constant::value)->name, "\n\n"})
        platform::write_all(descriptor, piece);
    if (running_context != nullptr && context().executor != nullptr) write_stack(descriptor, "Current thread");
    ::raise(number);
}

Maybe<int> descriptor_of(NoneOr<Object*> given) {
    const Ref<> file = given ? Ref(*given) : import_name("sys", "stderr");
    if (file && is_none(file)) return raise(RuntimeError, "sys.stderr is None");
    const Maybe<int> descriptor = file ? to_descriptor(file) : failure;
    if (!descriptor.failed() && !is<LongObject>(file) && !call_method(file, "flush"))
        static_cast<void>(take_exception());
    return descriptor;
}

Status enable(NoneOr<Object*> file, Optional<bool>) {
    const Maybe<int> descriptor = require(Power::files) ? descriptor_of(file) : failure;
    if (descriptor.failed()) return failure;
    if (report_descriptor < 0) state_of<Loan>();
    if (report_descriptor.exchange(*descriptor) >= 0) return success;
    struct sigaction action = {};
    action.sa_handler = on_fatal_signal;
    action.sa_flags = SA_NODEFER | SA_ONSTACK;
    for (std::size_t index = 0; index < std::size(fatal_signals); ++index)
        sigaction(fatal_signals[index].value, &action, earlier_actions + index);
    return success;
}

Status dump_stack(NoneOr<Object*> file, Optional<bool>) {
    const Maybe<int> descriptor = descriptor_of(file);
    if (!descriptor.failed()) write_stack(*descriptor, "Stack");
    return Status(!descriptor.failed());
}

bool is_enabled() { return is_granted(Power::signals) && report_descriptor >= 0; }
Status refuse(const Arguments&) {
    return raise(NotImplementedError, "Longhand dumps a traceback only at once, or after a crash");
}
// Since nothing can have been asked for, there is never anything to take back.
void cancel() {}
bool unregister(Int) { return false; }

constexpr Native functions[] = {
    guarded<Power::signals, enable>("enable", "file all_threads"),
    guarded<Power::signals, disable>("disable"),
    guarded<Power::files, dump_stack>("dump_traceback", "file all_threads"),
    function<is_enabled>("is_enabled"),
    function<refuse>("dump_traceback_later"),
    function<refuse>("register"),
    function<cancel>("cancel_dump_traceback_later"),
    function<unregister>("unregister"),
};

}  // namespace

extern constinit const ModuleSpec faulthandler_module = {"faulthandler", functions};

}  // namespace longhand::modules
