#include "runtime/cli/program.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/platform/files.hpp"
#include "objects/platform/paths.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/signals.hpp"
#include "runtime/cli/ending.hpp"
#include "runtime/cli/prompt.hpp"
#include "runtime/cli/settings.hpp"
#include "runtime/cli/tools.hpp"
#include "runtime/cli/tracer.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/traceback/report.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

class Program {
public:
    Program(vm::Machine& machine, const Options& options)
        : machine_(machine), options_(options), main_(Module::make(intern("__main__").get())) {
        machine.modules->set_name("__main__", main_);
        main_->add("__builtins__", machine.builtins);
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
        if (!options_.flags.has_safe_path) list_in_sys("path")->insert(0, importing::system_text(directory));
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
                "can't open file '" + path + "': [Errno " + std::to_string(error) + "] " + platform::error_text(error),
                exit_misuse};
        }
        const Ref<Str> filename = importing::system_text(path);
        main_->add("__file__", filename);
        return execute(*bytes, filename);
    }

    // A directory stands for the __main__.py in it.
    Status run_script(const std::string& given) const {
        std::string path = absolute_path(given);
        if (importing::library().is_full() && (given.ends_with(".pyz") || given.ends_with(".zip")))
            return run_archive(given, path);
        const std::string inner = platform::join_paths(path, "__main__.py");
        if (platform::files::Facts facts = {}; platform::files::examine(inner.c_str(), facts) == 0) path = inner;
        const std::string resolved = real_path(path);
        prepare(given, platform::folder_of(resolved));
        return run_file(path);
    }

    Status run_archive(const std::string& given, const std::string& path) const {
        prepare(given, path);
        if (options_.flags.has_safe_path) list_in_sys("path")->insert(0, importing::system_text(path));
        const Ref<> runner = import_name("runpy", "_run_module_as_main");
        return Status(runner && call(runner, {intern("__main__").get(), boolean(false)}));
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
        return importing::library().describe(main_, title, *source) ? run_file(source->file) : failure;
    }

    Status run_standard_input() const {
        prepare(options_.subject, "");
        const bool is_terminal = machine_.channels[0].is_terminal();
        if (options_.subject.empty() && (is_terminal || options_.flags.inspects)) {
            run_startup_file();
            return run_prompt(main_, is_terminal && !options_.flags.is_quiet);
        }
        const Ref<> input = machine_.channels[0].is_connected() ? nullptr : machine_.channels[0].buffer;
        const Ref<> bytes = input ? call_method(input, "read") : Bytes::make("");
        if (!bytes) return failure;
        main_->add("__file__", intern("<stdin>"));
        return execute(as<Bytes>(bytes)->view(), intern("<stdin>").get());
    }

    // What goes wrong in it is shown, and the prompt comes all the same.
    void run_startup_file() const {
        if (options_.startup_file.empty()) return;
        const std::optional<std::string> bytes = importing::read_source(options_.startup_file);
        if (!bytes) return complain(machine_, "could not open PYTHONSTARTUP: " + options_.startup_file);
        if (!execute(*bytes, importing::system_text(options_.startup_file).get())) report_uncaught(machine_);
    }

    vm::Machine& machine_;
    const Options& options_;
    Ref<Module> main_;
};

int run_and_report(vm::Machine& machine, const Options& options, Tool* tool) {
    int status = exit_success;
    try {
        if (tool == nullptr && (options.serves_debugger || options.profiles))
            throw Refusal{"this command has no debugger and no profiler", exit_misuse};
        const Options* chosen = !apply_settings(machine, options) ? nullptr
                                : tool != nullptr                 ? tool->start()
                                                                  : &options;
        if (chosen != nullptr && !Program(machine, *chosen).run() && tool != nullptr) tool->report_uncaught();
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
    if (options.flags.inspects && options.action != Options::Action::StandardInput && main != nullptr &&
        is<Module>(main))
        status = run_prompt(as<Module>(main), false) ? exit_success : report_uncaught(machine);
    status = wind_down(machine, status);
    machine.limits.check();  // A finalizer may have been cut short.
    return status;
}

}  // namespace

int run_program(vm::Machine& machine, const Options& options) {
    int status = exit_success;
    const std::unique_ptr<Tool> tool = make_tool(machine, options);
    try {
        status = run_and_report(machine, options, tool.get());
    } catch (const Stopped& stopped) {
        status = report_limit(machine, stopped);
    } catch (const Interrupted&) {
        platform::nudge_after(0);
        status = ended_by_interrupt;
    } catch (const Raised&) {
        complain(machine, "a signal's handler raised an exception as the program was ending");
        status = exit_uncaught;
    } catch (const std::exception&) {
        complain(machine, "MemoryError");
        status = exit_uncaught;
    }
    status = finish_output(machine, status);
    return tool ? tool->finish(status) : status;
}

}  // namespace longhand::cli
