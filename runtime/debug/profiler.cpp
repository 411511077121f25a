// A sampling profiler.
//
// The timer's signal may come in the middle of anything, so its handler only notes where the machine is, and asks for a
// sample. In the interpreter that comes before the next instruction, through the observer. Compiled code keeps its
// frames up to date only when it leaves, so it is made to leave at its next step, and its time goes to that line.
#include <algorithm>
#include <cstdio>
#include <map>
#include <set>

#include "objects/platform/platform.hpp"
#include "objects/platform/sampling.hpp"
#include "runtime/debug/tools.hpp"
#include "runtime/vm/observer.hpp"

namespace longhand::debug {

using namespace objects;

namespace {

constexpr std::int64_t nanoseconds_between_samples = 1'000'000;
constexpr std::size_t deepest_stack = 500;
constexpr std::size_t rows_shown = 15;
constexpr std::size_t longest_excerpt = 70;

// A script chooses these names, and they go to a terminal, and into a format that splits at semicolons.
std::string printable(std::string_view text, bool keeps_semicolons = false) {
    std::string result(text);
    for (char& byte : result) {
        if (static_cast<unsigned char>(byte) < ' ' || byte == '\x7f' || (byte == ';' && !keeps_semicolons)) byte = ' ';
    }
    return result;
}

std::string excerpt(const Code* code, int line) {
    std::string_view rest = code->source ? code->source->view() : "";
    while (--line > 0 && !rest.empty()) rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    rest = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
    std::size_t end = std::min(rest.size(), longest_excerpt);
    while (end < rest.size() && (rest[end] & 0xC0) == 0x80) --end;
    return printable(rest.substr(0, end), true);
}

class SamplingProfiler;
// A signal's handler can reach nothing else.
std::atomic<SamplingProfiler*> active = nullptr;

class SamplingProfiler final : public Profiler, public vm::Observer {
public:
    explicit SamplingProfiler(vm::Machine& machine) : machine_(machine) {
        outer_poll_ = std::exchange(machine.on_poll, [this] {
            if (outer_poll_) outer_poll_();
            if (is_due_) sample(false);
        });
        active = this;
        platform::sample_every(nanoseconds_between_samples, [] { active.load()->ask_for_sample(); });
    }
    ~SamplingProfiler() override { stop(); }

    void stop() override {
        if (active != this || std::exchange(has_stopped_, true)) return;
        platform::sample_every(0, nullptr);
        stop_observing();
        machine_.on_poll = std::move(outer_poll_);
    }

    void step(const vm::Frame&) override { sample(true); }

    std::string report() const override {
        std::map<std::size_t, std::int64_t> own, total;
        for (const auto& [stack, time] : stacks_) {
            own[stack.front()] += time;
            for (const std::size_t function : std::set(stack.begin(), stack.end())) total[function] += time;
        }
        char head[100];
        std::snprintf(head, sizeof head, "Profile: %zu samples in %.2f s of processor time\n", sample_count_,
                      static_cast<double>(sampled_time_) / 1e9);
        if (sample_count_ == 0) return head;
        std::string text = head + std::string("\n    own   total  function\n");
        for (const auto& [function, time] : hottest(own))
            text += share(time) + " " + share(total[function]) + "  " + title(function) + "\n";
        text += "\n    own  line\n";
        for (const auto& [place, time] : hottest(lines_)) {
            const Code* code = functions_[place.first];
            text += share(time) + "  " + printable(code->filename->view()) + ":" + std::to_string(place.second) + "  " +
                    excerpt(code, place.second) + "\n";
        }
        return text;
    }

    std::string folded_stacks() const override {
        std::string text;
        for (const auto& [stack, time] : stacks_) {
            for (auto function = stack.rbegin(); function != stack.rend(); ++function)
                text += (function != stack.rbegin() ? ";" : "") + title(*function);
            text += " " + std::to_string(std::max<std::int64_t>(time / 1000, 1)) + "\n";
        }
        return text;
    }

private:
    // This runs in the signal's handler.
    void ask_for_sample() {
        if (is_due_.exchange(true)) return;
        interrupted_frame_ = machine_.frame;
        interrupted_at_ = nullptr;
        // Another thread's frames may be going.
        if (machine_.threads || running_context != &machine_.state) return;
        interrupted_at_ = machine_.frame->ip;
        if (vm::observer == nullptr) vm::observer = this;
        machine_.choose_dispatch_table();
        // This can be lost in the middle of a step's own count, which would upset a limit on steps.
        if (machine_.tier && machine_.limits.max_steps == 0) machine_.state.poll_soon();
    }

    void stop_observing() {
        if (vm::observer == this) vm::observer = nullptr;
        machine_.choose_dispatch_table();
    }

    void sample(bool is_between_instructions) {
        stop_observing();
        const std::int64_t now = platform::read_clock(platform::Clock::process);
        const std::int64_t time = now - std::exchange(last_time_, now);
        const vm::Frame* innermost = machine_.frame;
        std::vector<std::size_t> stack;
        for (const vm::Frame* frame = innermost; frame->code != nullptr && stack.size() < deepest_stack;
             frame = frame->caller)
            stack.push_back(number_of(frame->code));
        if (!stack.empty()) {
            // The instruction that took the time is the one that was interrupted, and not the one after it.
            const compiler::Bytecode& bytecode = compiler::bytecode_of(innermost->code);
            const vm::Instruction* at = interrupted_at_;
            const bool is_exact = (is_between_instructions || bytecode.tier.entries == nullptr) &&
                                  interrupted_frame_ == innermost && !std::less()(at, bytecode.instructions.data()) &&
                                  !std::less()(&bytecode.instructions.back(), at);
            lines_[{stack.front(), bytecode.range_of(is_exact ? at : innermost->ip).line}] += time;
            stacks_[stack] += time;
            sampled_time_ += time;
            ++sample_count_;
        }
        is_due_ = false;
    }

    std::size_t number_of(Code* code) {
        const auto [place, is_new] = numbers_.try_emplace(
            {std::string(code->filename->view()), std::string(code->qualified_name->view()), code->first_line},
            functions_.size());
        if (is_new) functions_.emplace_back(code);
        return place->second;
    }

    std::string title(std::size_t function) const {
        const Code* code = functions_[function];
        return printable(code->qualified_name->view()) + " (" + printable(code->filename->view()) + ":" +
               std::to_string(code->first_line) + ")";
    }

    std::string share(std::int64_t time) const {
        char text[16];
        std::snprintf(text, sizeof text, "%6.1f%%",
                      100.0 * static_cast<double>(time) / static_cast<double>(sampled_time_));
        return text;
    }

    template <class Key>
    static std::vector<std::pair<Key, std::int64_t>> hottest(const std::map<Key, std::int64_t>& times) {
        std::vector<std::pair<Key, std::int64_t>> rows(times.begin(), times.end());
        std::ranges::stable_sort(rows, std::greater(), &std::pair<Key, std::int64_t>::second);
        rows.resize(std::min(rows.size(), rows_shown));
        return rows;
    }

    vm::Machine& machine_;
    std::function<void()> outer_poll_;
    std::atomic<bool> is_due_ = false;
    std::atomic<const vm::Frame*> interrupted_frame_ = nullptr;
    std::atomic<const vm::Instruction*> interrupted_at_ = nullptr;
    bool has_stopped_ = false;
    std::int64_t last_time_ = platform::read_clock(platform::Clock::process), sampled_time_ = 0;
    std::size_t sample_count_ = 0;
    std::vector<Ref<Code>> functions_;
    std::map<std::tuple<std::string, std::string, int>, std::size_t> numbers_;
    std::map<std::vector<std::size_t>, std::int64_t> stacks_;  // Innermost first.
    std::map<std::pair<std::size_t, int>, std::int64_t> lines_;
};

}  // namespace

std::unique_ptr<Profiler> make_profiler(vm::Machine& machine) { return std::make_unique<SamplingProfiler>(machine); }

}  // namespace longhand::debug
