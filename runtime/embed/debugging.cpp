// The debug adapter, over a stream of the host's.
#include "runtime/debug/tools.hpp"
#include "runtime/embed/core.hpp"

namespace longhand {

using namespace detail;

namespace {

// A stream that throws has closed. The script is not to blame, and goes on without the debugger.
debug::Connection connection_over(Core& core, DebugStream stream) {
    const auto is_broken = std::make_shared<bool>(false);
    const auto guarded = [&core, is_broken](const auto& action) {
        core.is_in_debug_stream = true;
        try {
            const Excursion outside(core);
            if (!*is_broken) action();
        } catch (...) {
            *is_broken = true;
        }
        core.is_in_debug_stream = false;
    };
    return {[guarded, read = std::move(stream.read)](bool wait) {
                std::string bytes;
                guarded([&] { bytes = read(wait); });
                return bytes;
            },
            [guarded, write = std::move(stream.write)](std::string_view bytes) { guarded([&] { write(bytes); }); }};
}

class AttachedDebugger final : public Debugger {
public:
    explicit AttachedDebugger(std::unique_ptr<debug::Adapter> given) : adapter(std::move(given)) {}

    void report_uncaught(objects::ExceptionObject* exception) override { adapter->report_uncaught(exception); }
    void serve() override { adapter->serve(); }
    void detach() override { adapter->finish(std::nullopt); }

    const std::unique_ptr<debug::Adapter> adapter;
};

void refuse_from_inside(const Core* core) {
    if (core->limits->is_exempt() || core->is_in_debug_stream)
        throw UsageError("the debugger cannot be attached or detached while it is running");
}

}  // namespace

void Interpreter::attach_debugger(DebugStream stream) {
    Core* core = core_of(*this);
    if (!stream.read || !stream.write) throw UsageError("a debug stream needs both of its functions");
    detach_debugger();
    enter(core, [&]() -> Ref<> {
        const auto debugger = std::make_shared<AttachedDebugger>(
            debug::make_adapter(*core->machine, connection_over(*core, std::move(stream))));
        if (!debugger->adapter) throw UsageError("this build has no debugger");
        if (debugger->adapter->start(false).failed()) return objects::failure;
        core->debugger = debugger;
        return objects::none();
    });
}

void Interpreter::serve_debugger() {
    Core* core = core_of(*this);
    if (!core->debugger || core->is_in_debug_stream) return;
    enter(core, [core] {
        core->debugger->serve();
        return Ref(objects::none());
    });
}

void Interpreter::detach_debugger() {
    Core* core = core_of(*this);
    refuse_from_inside(core);
    if (!core->debugger) return;
    const Entry entry(core);
    std::exchange(core->debugger, nullptr)->detach();
}

}  // namespace longhand
