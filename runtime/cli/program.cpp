#include "runtime/cli/program.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <cstdio>
#include <cstdlib>

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/cli/prompt.hpp"
#include "runtime/cli/tracer.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

// The program cannot be started.
struct Refusal {
    std::string message;
    int status;
};

std::string real_path(const std::string& path) {
    char resolved[PATH_MAX];
    return realpath(path.c_str(), resolved) != nullptr ? resolved : path;
}

std::string absolute_path(const std::string& path) {
    return path.starts_with('/') ? path : real_path(".") + "/" + path;
}

class Program {
public:
    Program(vm::Machine& machine, const Options& options)
        : machine_(machine), options_(options), main_(Module::make(intern("__main__").get())) {
        machine.modules->set_name("__main__", main_);
        main_->add("__builtins__", machine.builtins);
        const std::string executable = options.executable;
        machine.sys->add("executable", importing::system_text(executable.find('/') != std::string::npos
                                                                  ? absolute_path(executable)
                                                                  : real_path("/proc/self/exe")));
    }

    Status run() {
        switch (options_.action) {
        case Options::Action::Script: return run_script(options_.subject);
        case Options::Action::Module: return run_module();
        case Options::Action::Command: prepare("-c", ""); return execute(options_.subject, intern("<string>").get());
        default: return run_standard_input();
        }
    }

private:
    List* list_in_sys(const char* key) const { return as<List>(machine_.sys->globals->get_name(key)); }

    void prepare(std::string_view title, std::string_view directory) const {
        list_in_sys("argv")->append(importing::system_text(title));
        for (const char* argument : options_.arguments) list_in_sys("argv")->append(importing::system_text(argument));
        list_in_sys("path")->append(importing::system_text(directory));
        const char* variable = std::getenv("PYTHONPATH");
        for (std::string_view rest = variable != nullptr ? variable : ""; !rest.empty();) {
            const std::string_view entry = rest.substr(0, rest.find(':'));
            list_in_sys("path")->append(importing::system_text(entry));
            rest.remove_prefix(std::min(entry.size() + 1, rest.size()));
        }
    }

    // The library's package `_course` does the work of --dump, --from and --check.
    Status execute(std::string_view bytes, Str* filename) const {
        const Ref<Str> text = compiler::source_text(bytes, filename);
        if (!text) return failure;
        Ref<> code;
        if (options_.checks || !options_.dumped_stage.empty() || !options_.given_stage.empty()) {
            // A student's own json.py must not stand in for the library's.
            const Ref<List> search_path = List::make();
            search_path->swap_contents(*list_in_sys("path"));
            const Ref<> tool = import_name("_course", "run");
            search_path->swap_contents(*list_in_sys("path"));
            const Ref<Tuple> arguments = tuple_of(text, filename, options_.given_stage, options_.dumped_stage,
                                                  options_.format.empty() ? "text" : options_.format, options_.checks);
            code = tool ? call_unpacked(tool, arguments->items(), nullptr) : nullptr;
        } else {
            code = compiler::compile(text, filename, compiler::Mode::file);
        }
        if (!code || is_none(code)) return Status(static_cast<bool>(code));
        std::optional<Tracer> tracer;
        if (options_.traces) tracer.emplace();
        return Status(static_cast<bool>(machine_.run_code(as<Code>(code), main_->globals, main_->globals)));
    }

    Status run_file(const std::string& path) const {
        const std::optional<std::string> bytes = importing::read_source(path);
        if (!bytes) {
            const int error = errno;
            throw Refusal{
                "can't open file '" + path + "': [Errno " + std::to_string(error) + "] " + std::strerror(error),
                exit_misuse};
        }
        const Ref<Str> filename = importing::system_text(path);
        main_->add("__file__", filename);
        return execute(*bytes, filename);
    }

    // A directory stands for the __main__.py in it.
    Status run_script(const std::string& given) const {
        std::string path = absolute_path(given);
        if (struct stat status = {}; stat((path + "/__main__.py").c_str(), &status) == 0) path += "/__main__.py";
        const std::string resolved = real_path(path);
        prepare(given, std::string_view(resolved).substr(0, std::max<std::size_t>(resolved.rfind('/'), 1)));
        return run_file(path);
    }

    Status run_module() const {
        prepare("-m", real_path("."));
        Ref<Str> title = importing::system_text(options_.subject);
        Maybe<importing::ModuleSource> source = importing::find_source(title);
        if (!source.failed() && !source->directory.empty()) {
            title = format_text("{}.__main__", title);
            source = importing::find_source(title);
        }
        if (source.failed()) {
            const auto* missing = as<Str>(machine_.state.pending_exception->detail_or_none(Detail::name));
            if (!exception_matches(ModuleNotFoundError) || missing == nullptr ||
                !title->view().starts_with(missing->view()))
                return failure;
            throw Refusal{std::string(exception_text(take_exception().get())->view()), exit_uncaught};
        }
        const std::size_t dot = title->view().rfind('.');
        main_->add("__package__", Str::make(title->view().substr(0, dot != std::string_view::npos ? dot : 0)));
        list_in_sys("argv")->item(0) = importing::system_text(source->file);
        return run_file(source->file);
    }

    Status run_standard_input() const {
        prepare(options_.subject, "");
        vm::Channel& input = machine_.channels[0];
        if (options_.subject.empty() && (input.is_terminal() || options_.inspects))
            return run_prompt(main_, input.is_terminal());
        for (std::size_t size = 0;;) {
            const Maybe<std::string_view> bytes = input.peek(true);
            if (bytes.failed()) return failure;
            if (std::exchange(size, bytes->size()) != bytes->size()) continue;
            input.skip(size);
            main_->add("__file__", intern("<stdin>"));
            return execute(*bytes, intern("<stdin>").get());
        }
    }

    vm::Machine& machine_;
    const Options& options_;
    Ref<Module> main_;
};

int status_of_exit(const ExceptionObject* exception) {
    Object* code = exception->detail_or_none(Detail::value);
    if (is_none(code)) return exit_success;
    if (is<LongObject>(code)) return as<LongObject>(code)->fits_word() ? as<LongObject>(code)->word & 0xff : 0xff;
    if (const Ref<Str> message = str(code)) traceback::write_error(std::string(message->view()) + "\n");
    return exit_uncaught;
}

int report_uncaught(vm::Machine& machine) {
    const Ref<ExceptionObject> exception = take_exception();
    if (exception->matches(SystemExit)) return status_of_exit(exception);
    if (exception->matches(BrokenPipeError) && machine.channels[1].is_broken) return exit_broken_pipe;
    if (!call_method(machine.sys, "excepthook", {exception->type(), exception, or_none(exception->traceback).get()})) {
        const Ref<ExceptionObject> second = take_exception();
        if (second->matches(SystemExit)) return status_of_exit(second);
        traceback::write_error("Error in sys.excepthook:\n" + traceback::format_exception(second) +
                               "\nOriginal exception was:\n" + traceback::format_exception(exception));
    }
    return exception->matches(KeyboardInterrupt) ? exit_interrupted : exit_uncaught;
}

// The program may have put a buffered stream of its own in the place of a standard one.
void wind_down(vm::Machine& machine) {
    if (Object* registry = machine.modules->get_name("atexit");
        registry != nullptr && !call_method(registry, "_run_exitfuncs")) {
        report_unraisable(nullptr);
    }
    for (const char* key : {"stdout", "stderr"}) {
        const Ref<> stream = machine.sys->globals->get_name(key);
        if (stream && stream->type()->has(defined_in_python) && !call_method(stream, "flush"))
            static_cast<void>(take_exception());
    }
    machine.finalize_survivors();
}

void apply_limits(vm::Machine& machine, const Options& options) {
    constexpr double most_seconds = 1e9;
    vm::Limits& limits = machine.limits;
    limits.max_steps = options.max_steps;
    limits.timeout = std::chrono::ceil<std::chrono::nanoseconds>(
        std::chrono::duration<double>(std::min(options.timeout_seconds, most_seconds)));
    limits.is_watched = options.max_steps != 0 || options.timeout_seconds != 0 || options.max_memory != 0;
    if (!limits.set_max_memory(options.max_memory))
        throw Refusal{"--max-memory is less than the interpreter needs to start", exit_misuse};
    limits.restart();
}

void complain(vm::Machine& machine, const std::string& message) {
    machine.channels[1].flush_quietly();
    const std::string line = "longhand: " + message + "\n";
    machine.channels[2].flush_quietly();
    std::fputs(line.c_str(), stderr);
}

int run_and_report(vm::Machine& machine, const Options& options) {
    int status = exit_success;
    try {
        apply_limits(machine, options);
        static_cast<void>(Program(machine, options).run());
    } catch (const Refusal& refusal) {
        complain(machine, refusal.message);
        return refusal.status;
    } catch (const Stopped&) {
        throw;
    } catch (...) {
        translate_current_exception();
    }
    const vm::Limits::Headroom headroom(machine.limits);
    if (exception_pending()) status = report_uncaught(machine);
    static_cast<void>(take_exception());
    Object* main = machine.modules->get_name("__main__");
    if (options.inspects && options.action != Options::Action::StandardInput && main != nullptr && is<Module>(main)) {
        status = run_prompt(as<Module>(main), false) ? exit_success : report_uncaught(machine);
    }
    wind_down(machine);
    machine.limits.check();  // A finalizer may have been cut short.
    return status;
}

}  // namespace

int run_program(vm::Machine& machine, const Options& options) {
    machine.specialises = options.specialises;
    for (vm::Channel& channel : machine.channels) channel.writes_through = options.is_unbuffered;
    int status = exit_success;
    try {
        status = run_and_report(machine, options);
    } catch (const Stopped& stopped) {
        complain(machine, stopped.reason == Stopped::Reason::Steps
                              ? "stopped: the limit on steps (--max-steps) was reached"
                              : "stopped: the limit on time (--timeout) was reached");
        status = exit_limit;
    } catch (const Interrupted&) {
        status = exit_interrupted;
    } catch (const std::exception&) {
        complain(machine, "MemoryError");
        status = exit_uncaught;
    }
    const int error = machine.channels[1].flush_quietly();
    if (error != 0 && error != EPIPE)
        complain(machine, std::string("could not write the output: ") + std::strerror(error));
    machine.channels[2].flush_quietly();
    if (error == 0 || status != exit_success) return status;
    return error == EPIPE ? exit_broken_pipe : exit_output_lost;
}

}  // namespace longhand::cli
