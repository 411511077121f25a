#include "runtime/cli/tools.hpp"

#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/standard_streams.hpp"
#include "runtime/cli/ending.hpp"
#include "runtime/cli/program.hpp"
#include "runtime/cli/settings.hpp"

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

}  // namespace

Tools::Tools(vm::Machine& machine, const Options& options) : machine_(machine), options_(options) {
    if (!options.serves_debugger) return;
    if (const auto streams = platform::take_standard_streams())
        adapter_ = debug::make_adapter(machine, connection_over(*streams));
}

const Options* Tools::start() {
    if (options_.serves_debugger) return launch();
    if (!options_.profiles) return &options_;
    // It is better to hear of this before the run than after it.
    if (const int error = options_.profile_file.empty() ? 0 : platform::check_writable(options_.profile_file))
        throw Refusal{"can't write '" + options_.profile_file + "': " + platform::error_text(error), exit_misuse};
    if (!options_.profile_file.empty()) options_.profile_file = absolute_path(options_.profile_file);
    if (!(profiler_ = debug::make_profiler(machine_))) throw Refusal{"this build has no profiler", exit_misuse};
    return &options_;
}

const Options* Tools::launch() {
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

void Tools::report_uncaught() {
    if (adapter_ && exception_pending()) adapter_->report_uncaught(Ref(context().pending_exception).get());
}

int Tools::finish(int status) {
    if (adapter_) {
        machine_.limits.restart();
        try {
            adapter_->finish(status == ended_by_interrupt ? exit_interrupted : status);
        } catch (...) {
            return exit_uncaught;  // Ctrl-C, or no memory, while it waited for the editor to leave.
        }
        return exit_success;
    }
    if (!profiler_) return status;
    profiler_->stop();
    std::string report = profiler_->report();
    const std::string& path = options_.profile_file;
    const int error = path.empty() ? 0 : platform::write_file(path, profiler_->folded_stacks());
    if (error != 0) report += "longhand: can't write '" + path + "': " + platform::error_text(error) + "\n";
    platform::write_all(2, report);
    return error != 0 && status == exit_success ? exit_output_lost : status;
}

}  // namespace longhand::cli
