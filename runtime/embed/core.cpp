#include "runtime/embed/core.hpp"

#include "objects/codecs/codecs.hpp"
#include "objects/memory/collector.hpp"
#include "objects/platform/threads.hpp"

namespace longhand::detail {

using namespace objects;

thread_local constinit StackBounds stack_bounds;

namespace {

constexpr std::ptrdiff_t most_stack = 8 << 20;
// On a stack that the thread does not know of, such as a fibre's. It suits one of 256 KB.
constexpr std::ptrdiff_t assumed_stack = 160 << 10;

[[gnu::cold]] void measure_stack() {
    stack_bounds.is_known = true;
    if (const std::optional<platform::StackRange> stack = platform::find_thread_stack())
        stack_bounds = {stack->highest - std::min(stack->highest - stack->lowest, most_stack) + stack_margin,
                        stack->highest, true};
}

// The heap goes as a whole, after the finalizers have run and the host has had its things back.
void destroy_machine(Core& core) noexcept {
    vm::Machine* machine = core.machine;
    if (core.debugger) std::exchange(core.debugger, nullptr)->detach();
    if (core.abandon_tasks != nullptr) core.abandon_tasks(core);
    run_unraisable(nullptr, [](objects::Object*) { vm::machine().finalize_survivors(); });
    // A finalizer may have started one.
    if (core.abandon_tasks != nullptr) core.abandon_tasks(core);
    core.machine = nullptr;
    core.bindings.reset();
    while (core.possessions != nullptr) core.possessions->give_up();
    core.options = {};
    delete machine;
}

}  // namespace

Possession::Possession(Core& core) : next_(std::exchange(core.possessions, this)), link_(&core.possessions) {
    if (next_ != nullptr) next_->link_ = &next_;
}

void Possession::unlink() {
    if (link_ == nullptr) return;
    if (next_ != nullptr) next_->link_ = link_;
    *std::exchange(link_, nullptr) = next_;
}

void Possession::give_up() {
    unlink();
    shared.reset();
}

void Core::close() noexcept {
    if (machine == nullptr) return;
    const Entry entry(this);
    is_closing = true;
    if (depth > 1) machine->limits.request_stop();
}

void Entry::tidy_up() noexcept {
    static_cast<void>(Ref<>::adopt(std::exchange(core_.latest_exception, nullptr)));
    core_.latest_error.reset();
    if (core_.is_closing) destroy_machine(core_);
}

const char* find_stack_limit_slowly(const char* here) {
    if (!stack_bounds.is_known) measure_stack();
    const bool is_own_stack =
        stack_bounds.lowest != nullptr && here > stack_bounds.lowest - stack_margin && here < stack_bounds.highest;
    return is_own_stack ? stack_bounds.lowest : here - assumed_stack;
}

void throw_orphaned(const Core* core) {
    throw UsageError(core == nullptr ? "this value is empty" : "this value's interpreter has been destroyed");
}

Ref<Str> checked_text(std::string_view text) { return decode(text, Encoding::utf8); }

Ref<> to_object_slowly(Core* core, const Datum& datum) {
    switch (datum.tag) {
    case Datum::Tag::Bool: return boolean(datum.integer != 0);
    case Datum::Tag::Unsigned: return LongObject::from_unsigned(datum.integer);
    case Datum::Tag::Real: return Float::make(datum.real);
    case Datum::Tag::Text: return checked_text(datum.text);
    case Datum::Tag::Bytes: return objects::Bytes::make(datum.text);
    case Datum::Tag::Object: {
        objects::Object* object = object_of(datum.object.view());
        if (datum.object.view().core != core) throw UsageError("this value belongs to another interpreter");
        return object;
    }
    default: return none();
    }
}

}  // namespace longhand::detail
