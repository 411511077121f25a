// The native half of the debugger: it loads the Python half, filters trace events for it, and moves its bytes.
#include <set>

#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/platform/platform.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/unicode/json_quoting.hpp"
#include "runtime/debug/adapter_sources.hpp"
#include "runtime/debug/tools.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/vm/threads.hpp"
#include "runtime/vm/tracing.hpp"

namespace longhand::debug {

using namespace objects;

namespace {

constexpr std::int64_t nanoseconds_between_looks = 10'000'000;
constexpr std::string_view package = "_longhand_debugger";

// While one of these lives, the script's limits, its task's slice and tracing all stand still.
class Interlude {
public:
    explicit Interlude(vm::Machine& machine)
        : machine_(machine),
          exemption_(machine.limits),
          steps_left_(machine.pause_step - std::min(machine.pause_step, machine.state.steps())),
          was_tracing_(std::exchange(machine.thread->is_tracing, true)) {
        machine.pause_step = UINT64_MAX;
    }
    Interlude(const Interlude&) = delete;
    ~Interlude() {
        const std::uint64_t now = machine_.state.steps();
        machine_.pause_step = now + std::min<std::uint64_t>(steps_left_, UINT64_MAX - now);
        machine_.limits.poll_by(machine_.pause_step);
        machine_.thread->is_tracing = was_tracing_;
    }

private:
    vm::Machine& machine_;
    vm::Limits::Exemption exemption_;
    std::uint64_t steps_left_;
    bool was_tracing_;
};

class NativeAdapter;

// What the Python half holds, and is the trace function too. A script that gets hold of it after the end gains nothing.
struct Link : Object {
    static const TypeSpec spec;

    explicit Link(NativeAdapter* owner) : adapter(owner) {}

    NativeAdapter* adapter;
};

class NativeAdapter final : public Adapter {
public:
    NativeAdapter(vm::Machine& machine, Connection connection)
        : machine_(machine), connection_(std::move(connection)) {}
    ~NativeAdapter() override {
        unhook();
        if (link_) link_->adapter = nullptr;
    }

    Maybe<std::vector<std::string>> start(bool launches) override {
        const Interlude interlude(machine_);
        link_ = make<Link>(this);
        const Ref<> type = load_session_class();
        if (!type || !(session_ = call(type, {link_, boolean(launches)}))) return failure;
        const Ref<> words = call_method(session_, "start");
        if (!words) return failure;
        std::vector<std::string> result;
        const Status read = for_each(words, [&](Object* word) {
            result.emplace_back(is<Bytes>(word) ? as<Bytes>(word)->view() : "");
            return success;
        });
        return read ? Maybe(std::move(result)) : failure;
    }

    void serve() override {
        if (machine_.limits.is_exempt()) return;
        last_look_ = platform::monotonic_nanoseconds();
        flush_output();
        if (!is_closed_ && unread.empty()) unread = connection_.read(false);
        if (!unread.empty()) tell("serve", {});
    }

    void report_uncaught(ExceptionObject* exception) override {
        if (!machine_.limits.is_exempt()) tell("report_uncaught", {exception});
    }

    // Whole lines make fewer events.
    void send_output(std::string_view bytes, bool is_error) override {
        if (is_error != output_is_error_) flush_output();
        output_is_error_ = is_error;
        output_ += bytes;
        if (bytes.ends_with('\n')) flush_output();
    }

    void finish(std::optional<int> status) override {
        unhook();
        if (status)
            send(R"("type": "event", "event": "exited", "body": {"exitCode": )" + std::to_string(*status) + "}}");
        send(R"("type": "event", "event": "terminated"})");
        if (status) tell("linger", {});
        is_closed_ = true;
    }

    // ---- For the Python half ----

    // The text is a JSON object less its opening brace.
    void send(std::string_view members) {
        flush_output();
        if (is_closed_) return;
        const std::string body = R"({"seq": )" + std::to_string(++sent_count_) + ", " + std::string(members);
        connection_.write("Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
    }

    std::string receive(bool wait) {
        return !unread.empty() || is_closed_ ? std::exchange(unread, {}) : connection_.read(wait);
    }

    void hook() {
        if (std::exchange(has_own_poll_, true)) return;
        outer_poll_ = std::exchange(machine_.on_poll, [this] {
            if (outer_poll_) outer_poll_();
            if (platform::monotonic_nanoseconds() - last_look_ > nanoseconds_between_looks) serve();
        });
    }

    void trace_everything() {
        machine_.debugger = link_;
        in_each_thread([this] {
            vm::tracing::set_functions(link_, machine_.thread->own.profile_function);
            for (vm::Frame* frame = machine_.frame; frame->code != nullptr; frame = frame->caller)
                frame->object()->extras().trace_function = link_;
        });
    }

    // The periodic check may be what is calling this, so that is left in place until the adapter goes.
    void close() {
        is_closed_ = true;
        stop_tracing();
    }

    void on_event(FrameObject* frame, Str* event, Object* argument) {
        const std::string_view kind = event->view();
        const bool is_stepping = stepping_thread == any_thread || stepping_thread == machine_.thread->number;
        const bool matters = kind == "line"        ? is_stepping || lines.contains(frame->line())
                             : kind == "exception" ? stops_on_raise
                                                   : kind != "call" && is_stepping;
        if (matters && !is_closed_) tell("on_event", {frame, event, argument, boolean(is_stepping)});
    }

    std::set<std::int64_t> lines;  // Those that have a breakpoint, in any file.
    static constexpr std::uint64_t no_thread = 0, any_thread = UINT64_MAX;
    std::uint64_t stepping_thread = no_thread;
    bool stops_on_raise = false;
    std::string unread;

private:
    // The action finds each thread's state in the machine, as if it had the lock. It must not let that go.
    template <class Action>
    void in_each_thread(Action action) {
        if (!machine_.threads) return action();
        struct Visit {
            Visit(vm::Machine& owner, vm::Thread& other) : machine(owner), own(*owner.thread) { change_to(other); }
            ~Visit() { change_to(own); }
            void change_to(vm::Thread& next) {
                machine.put_away(*machine.thread);
                machine.take_up(next);
            }
            vm::Machine& machine;
            vm::Thread& own;
        };
        const vm::Limits::Exemption exemption(machine_.limits);
        for (std::size_t index = 0; index < machine_.threads->all().size(); ++index) {
            const Visit visit(machine_, *machine_.threads->all()[index]);
            action();
        }
    }

    Ref<> load_session_class() {
        std::vector<std::string> names;
        Ref<Module> module;
        for (const auto& [name, source] : adapter_sources) {
            const Ref<Str> title = Str::make(names.emplace_back(std::string(package) + "." + name));
            module = Module::make(title);
            module->add("__package__", Str::make(package));
            machine_.modules->set_name(title, module);
            const Ref<Code> code = importing::compile_source(source, format_text("<debugger {}>", name).get());
            if (!code || !machine_.run_code(code, module->globals, module->globals)) break;
        }
        for (const std::string& name : names) static_cast<void>(machine_.modules->take_name(Str::make(name).get()));
        return exception_pending() ? nullptr : get_attribute(module, "Session");
    }

    void tell(const char* method, std::initializer_list<Object*> arguments) {
        if (is_closed_ || !session_) return;
        const Interlude interlude(machine_);
        Ref<ExceptionObject> set_aside = take_exception();
        if (!call_method(Ref(session_).get(), method, arguments)) {
            report_unraisable(session_);
            send(R"("type": "event", "event": "terminated"})");
            close();
        }
        machine_.state.pending_exception = std::move(set_aside);
    }

    void flush_output() {
        if (output_.empty()) return;
        const vm::Limits::Exemption exemption(machine_.limits);
        const std::string text = unicode::quote_for_json(importing::system_text(std::exchange(output_, {}))->view());
        send(std::string(R"("type": "event", "event": "output", "body": {"category": ")") +
             (output_is_error_ ? "stderr" : "stdout") + R"(", "output": )" + text + "}}");
    }

    void stop_tracing() {
        machine_.debugger = nullptr;
        in_each_thread([this] {
            if (link_ && machine_.thread->own.trace_function.get() == link_.get())
                vm::tracing::set_functions(nullptr, machine_.thread->own.profile_function);
        });
    }

    void unhook() {
        stop_tracing();
        if (std::exchange(has_own_poll_, false)) machine_.on_poll = std::move(outer_poll_);
    }

    vm::Machine& machine_;
    Connection connection_;
    Ref<> session_;
    Ref<Link> link_;
    std::function<void()> outer_poll_;
    std::string output_;
    std::int64_t last_look_ = 0;
    std::uint64_t sent_count_ = 0;
    bool output_is_error_ = false, has_own_poll_ = false, is_closed_ = false;
};

// Only the Python half may use the connection, and it runs only in an interlude.
template <class Action>
Ref<> with_adapter(Link* self, Action action) {
    if (self->adapter == nullptr || !vm::machine().limits.is_exempt())
        return raise(RuntimeError, "this is for the debugger's own use");
    return binding::result_of([&] { return action(*self->adapter); });
}

Ref<> send_message(Link* self, std::string_view members) {
    return with_adapter(self, [&](NativeAdapter& adapter) { adapter.send(members); });
}

Ref<> receive_bytes(Link* self, bool wait) {
    return with_adapter(self, [&](NativeAdapter& adapter) { return Bytes::make(adapter.receive(wait)); });
}

Ref<> begin_session(Link* self, bool traces) {
    return with_adapter(self, [&](NativeAdapter& adapter) {
        adapter.hook();
        if (traces) adapter.trace_everything();
    });
}

// A step ends in the thread that took it. A pause may come in any.
Ref<> expect_stop(Link* self, std::string_view reason) {
    return with_adapter(self, [&](NativeAdapter& adapter) {
        adapter.stepping_thread = reason.empty()     ? NativeAdapter::no_thread
                                  : reason == "step" ? vm::machine().thread->number
                                                     : NativeAdapter::any_thread;
    });
}

Ref<> watch(Link* self, Object* lines, bool stops_on_raise) {
    return with_adapter(self, [&](NativeAdapter& adapter) {
        adapter.stops_on_raise = stops_on_raise;
        adapter.lines.clear();
        return for_each(lines, [&](Object* line) {
            const Maybe<std::int64_t> number = to_clamped_word(line);
            adapter.lines.insert(*number);
            return Status(!number.failed());
        });
    });
}

Ref<> close_session(Link* self) {
    return with_adapter(self, [](NativeAdapter& adapter) { adapter.close(); });
}

Ref<> stop_script(Link* self) {
    return with_adapter(self, [](NativeAdapter&) {
        vm::machine().limits.is_watched = true;
        vm::machine().limits.request_stop();
        context().poll();
    });
}

Ref<> source_of(Link*, Code* code) { return or_none(code->source); }

Ref<> trace(Link* self, const Arguments& arguments) {
    if (arguments.count != 3 || !is<FrameObject>(arguments[0]) || !is<Str>(arguments[1]))
        return raise(TypeError, "a trace function takes a frame, an event and an argument");
    // A script that called this itself would have its code run outside the limits.
    if (self->adapter != nullptr && vm::machine().thread->is_tracing && vm::machine().frame->code != nullptr &&
        vm::machine().frame->object() == arguments[0] && vm::machine().thread->own.trace_function.get() == self)
        self->adapter->on_event(as<FrameObject>(arguments[0]), as<Str>(arguments[1]), arguments[2]);
    return self;
}

constexpr Native link_methods[] = {method<send_message>("send"),   method<receive_bytes>("receive"),
                                   method<begin_session>("begin"), method<watch>("watch"),
                                   method<close_session>("close"), method<stop_script>("stop_script"),
                                   method<source_of>("source_of"), method<expect_stop>("expect_stop")};

constinit const TypeSpec Link::spec = {
    .name = "debugger",
    .storage = storage_of<Link>,
    .slots = {.call = slot<trace>},
    .methods = link_methods,
};

}  // namespace

std::unique_ptr<Adapter> make_adapter(vm::Machine& machine, Connection connection) {
    return std::make_unique<NativeAdapter>(machine, std::move(connection));
}

}  // namespace longhand::debug
