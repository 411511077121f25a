#include "runtime/cli/tools.hpp"

#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/standard_streams.hpp"
#include "runtime/cli/program.hpp"
#include "runtime/cli/settings.hpp"
#include "runtime/debug/tools.hpp"

namespace longhand::cli {

using namespace objects;

namespace {

debug::Connection connection_over(platform::PrivateStreams streams) {
    const auto read = [streams](bool wait) {
        char bytes[4096];
        if (!wait && platform::wait_until_ready(streams.input, platform::Direction::read, 0) <= 0) return std::string();
        const std::size_t count = platform::read_some(streams.input, bytes);
        // An editor that has gone cannot say so, and its program should not run on for ever.
        if (count == 0 && !wait) {
            vm::machine().limits.is_watched = true;
            vm::machine().limits.request_stop();
        }
        return std::string(bytes, count);
    };
    const auto write = [streams](std::string_view bytes) {
        for (std::size_t done = 0; platform::write_all(streams.output, bytes.substr(done), &done) == EINTR;) {
        }
    };
    return {read, write};
}

class Debugging final : public Tool {
public:
    Debugging(vm::Machine& machine, Options options) : machine_(machine), options_(std::move(options)) {
        if (const auto streams = platform::take_standard_streams())
            adapter_ = debug::make_adapter(machine, connection_over(*streams));
    }

    const Options* start() override {
        if (!adapter_) throw Refusal{"this build has no debugger, or the standard streams are closed", exit_misuse};
        Maybe<std::vector<std::string>> words = adapter_->start(true);
        if (words.failed() || words->empty()) return nullptr;
        words_ = std::move(*words);
        for (std::string& word : std::span(words_).subspan(1)) arguments_.push_back(word.data());
        options_.action = Options::Action::Script;
        options_.subject = words_[0];
        options_.arguments = arguments_;
        for (const int descriptor : {1, 2}) {
            machine_.channels[descriptor].connect([this, descriptor](std::string& bytes) {
                adapter_->send_output(bytes, descriptor == 2);
                return success;
            });
        }
        return &options_;
    }

    void report_uncaught() override { adapter_->report_uncaught(Ref(context().pending_exception).get()); }

    // The program's own status goes to the editor.
    int finish(int status) override {
        if (!adapter_) return status;
        machine_.limits.restart();
        try {
            adapter_->finish(status == ended_by_interrupt ? exit_interrupted : status);
            return exit_success;
        } catch (...) {
            return exit_uncaught;  // Ctrl-C, or no memory, while it waited for the editor to leave.
        }
    }

private:
    vm::Machine& machine_;
    Options options_;
    std::unique_ptr<debug::Adapter> adapter_;
    std::vector<std::string> words_;
    std::vector<char*> arguments_;
};

class Profiling final : public Tool {
public:
    Profiling(vm::Machine& machine, const Options& options) : machine_(machine), options_(options) {}

    const Options* start() override {
        // The program may change its folder.
        if (!options_.profile_file.empty()) path_ = absolute_path(options_.profile_file);
        // It is better to hear of this before the run than after it.
        if (const int error = path_.empty() ? 0 : platform::files::check_writable(path_))
            throw Refusal{complaint(error), exit_misuse};
        if (!(profiler_ = debug::make_profiler(machine_))) throw Refusal{"this build has no profiler", exit_misuse};
        return &options_;
    }

    int finish(int status) override {
        if (!profiler_) return status;
        profiler_->stop();
        const int error = path_.empty() ? 0 : platform::files::write_whole(path_, profiler_->folded_stacks());
        platform::write_all(2, profiler_->report() + (error != 0 ? "longhand: " + complaint(error) + "\n" : ""));
        return error != 0 && status == exit_success ? exit_output_lost : status;
    }

private:
    std::string complaint(int error) const { return "can't write '" + path_ + "': " + platform::error_text(error); }

    vm::Machine& machine_;
    const Options& options_;
    std::string path_;
    std::unique_ptr<debug::Profiler> profiler_;
};

}  // namespace

std::unique_ptr<Tool> make_tool(vm::Machine& machine, const Options& options) {
    if (options.serves_debugger) return std::make_unique<Debugging>(machine, options);
    return options.profiles ? std::make_unique<Profiling>(machine, options) : nullptr;
}

}  // namespace longhand::cli
