#include "runtime/vm/tracing.hpp"

#include "objects/core/native.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::vm::tracing {

namespace {

using Extras = FrameObject::Extras;

Thread::Possessions& own() { return machine().thread->own; }

Ref<> notify(Ref<> function, Frame& frame, const char* event, Object* argument) {
    struct Inside {
        Thread& thread = *machine().thread;
        bool was_tracing = std::exchange(thread.is_tracing, true);
        ~Inside() { thread.is_tracing = was_tracing; }
    } const inside;
    return objects::call(function, {frame.object(), intern(event).get(), argument});
}

// A function that fails is not called again.
Status tell_profiler(Frame& frame, const char* event, Object* argument) {
    if (!own().profile_function || notify(own().profile_function, frame, event, argument)) return success;
    set_functions(own().trace_function, nullptr);
    return failure;
}

// The global function hears of calls, and what it returns hears of all that then happens in that frame.
Status tell_tracer(Frame& frame, const char* event, Object* argument) {
    const Ref<Extras> extras = &frame.object()->extras();
    const Ref<> function = std::string_view(event) == "call" ? own().trace_function : extras->trace_function;
    if (!own().trace_function || !function) return success;
    const Ref<> next = notify(function, frame, event, argument);
    if (!next) set_functions(nullptr, own().profile_function);
    if (!next || !is_none(next)) extras->trace_function = next;
    return Status(static_cast<bool>(next));
}

// For events at instructions whose own line is not the one that a reader expects.
Status tell_both_at(int line, Frame& frame, const char* event, Object* argument) {
    struct Shown {
        Ref<Extras> extras;
        ~Shown() { extras->shown_line = -1; }
    } const shown{&frame.object()->extras()};
    shown.extras->shown_line = line;
    return Status(tell_tracer(frame, event, argument) && tell_profiler(frame, event, argument));
}

// The compiler adds some instructions of its own, to join a compound statement's blocks and to end a body.
bool belongs_to_a_line(const Instruction* ip, const SourceRange& range) {
    using enum Opcode;
    const bool is_glue = ip->opcode == Jump || ip->opcode == Clear || ip->opcode == EnterHandler ||
                         ip->opcode == LeaveHandler || ip->opcode == Reraise || ip->opcode == Return;
    return !range.is_empty() &&
           !(is_glue && range.line != range.end_line && (ip->opcode != Return || ip->b == no_operand));
}

Ref<> native_callee(const Frame& frame) {
    if (!compiler::is_call(compiler::general_form(frame.ip->opcode))) return nullptr;
    const Ref<>* window = frame.registers + frame.ip->b;
    if (!holds_method(window[0])) return is<NativeFunction>(window[1]) ? window[1] : nullptr;
    return is<NativeMethod>(window[0]) ? bind_descriptor(window[0], window[1], window[1]->type()) : nullptr;
}

// What the instruction is about to give to the caller, or null.
Object* result_of(const Frame& frame) {
    switch (frame.ip->opcode) {
    case Opcode::Return:
    case Opcode::FinishGenerator: return frame.ip->b != no_operand ? frame.b() : frame.ip->object;
    case Opcode::Yield: return frame.b();
    case Opcode::YieldDelegated: return frame.a();
    default: return nullptr;
    }
}

Status announce(Frame& frame, Extras& extras) {
    extras.announced_in = machine().thread->tracing_round;
    const auto* resumed = frame.is_generator() ? static_cast<Instruction*>(frame.generator->suspended_at) : nullptr;
    // A yield whose value is absorbed goes straight on, and leaves no mark.
    if (resumed != nullptr && frame.ip != frame.code->entry && frame.ip[-1].opcode == Opcode::Yield)
        resumed = frame.ip - 1;
    if (resumed == nullptr || resumed->opcode == Opcode::MakeGenerator)
        return tell_both_at(frame.code->first_line, frame, "call", none());
    extras.traced_line = frame.code->body->range_of(resumed).line;
    extras.traced_index = -1;
    return tell_both_at(extras.traced_line, frame, "call", none());
}

// Runs `action` with the pending exception set aside.
template <class Action>
void during_exception(Action action) {
    if (machine().thread->is_tracing) return;
    Ref<ExceptionObject> exception = take_exception();
    try {
        if (action(exception.get())) static_cast<void>(restore_exception(std::move(exception)));
    } catch (const Stopped&) {
        throw;
    } catch (...) {
        translate_current_exception();
    }
}

}  // namespace

// The calls that are under way get no `call` event.
void set_functions(Ref<> trace, Ref<> profile) {
    Machine& self = machine();
    const std::uint32_t round = ++self.thread->tracing_round;
    for (Frame* frame = self.frame; (trace || profile) && frame->code != nullptr; frame = frame->caller) {
        Extras& extras = frame->object()->extras();
        extras.announced_in = round;
        extras.traced_line = frame->line();
        extras.traced_index = frame->code->body->index_of(frame->ip);
    }
    std::swap(own().trace_function, trace);
    std::swap(own().profile_function, profile);
    self.choose_dispatch_table();
}

Status before_instruction(Frame& frame) {
    const Instruction* ip = frame.ip;
    if (machine().thread->is_tracing || ip->opcode == Opcode::MakeGenerator || ip->opcode == Opcode::MakeCell)
        return success;
    const Ref<Extras> extras = &frame.object()->extras();
    if (extras->announced_in != machine().thread->tracing_round && !announce(frame, *extras)) return failure;
    if (const Ref<> callee = std::move(extras->native_callee); callee && !tell_profiler(frame, "c_return", callee))
        return failure;

    const SourceRange range = frame.code->body->range_of(ip);
    const std::int32_t index = frame.code->body->index_of(ip);
    const bool has_looped = index <= std::exchange(extras->traced_index, index) && ip->opcode != Opcode::Send;
    if (belongs_to_a_line(ip, range) && (range.line != std::exchange(extras->traced_line, range.line) || has_looped) &&
        extras->traces_lines && !tell_tracer(frame, "line", none())) {
        return failure;
    }
    if (extras->traces_opcodes && !tell_tracer(frame, "opcode", none())) return failure;

    if (const Ref<> result = result_of(frame)) {
        const Status told = tell_both_at(extras->traced_line, frame, "return", result);
        extras->announced_in = 0;
        return told;
    }
    if (own().profile_function) extras->native_callee = native_callee(frame);
    return extras->native_callee ? tell_profiler(frame, "c_call", Ref(extras->native_callee).get()) : success;
}

void on_exception(Frame& frame) {
    during_exception([&](ExceptionObject* exception) {
        const Ref<Extras> extras = &frame.object()->extras();
        if (extras->announced_in != machine().thread->tracing_round && !announce(frame, *extras))
            return Status(failure);
        if (const Ref<> callee = std::move(extras->native_callee);
            callee && !tell_profiler(frame, "c_exception", callee))
            return Status(failure);
        if (frame.ip->opcode == Opcode::Reraise && frame.ip->b != no_operand) return success;
        return tell_tracer(frame, "exception",
                           tuple_of(exception->type(), exception, or_none(exception->traceback)).get());
    });
}

void on_failed_return(Frame& frame) {
    during_exception(
        [&](ExceptionObject*) { return tell_both_at(frame.object()->extras().traced_line, frame, "return", none()); });
}

}  // namespace longhand::vm::tracing
