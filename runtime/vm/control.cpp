// The general instructions for generators and exceptions, and the unwinding of the stack.
#include "objects/core/native.hpp"
#include "objects/type/attributes.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/tracing.hpp"

namespace longhand::vm {

namespace {

// A traceback is only a chain of places; lines and text are worked out if anyone asks.
void add_to_traceback(ExceptionObject* exception, Frame& frame) noexcept {
    try {
        exception->traceback = make<Traceback>(exception->traceback, frame.object(), frame.ip);
    } catch (const std::bad_alloc&) {
        // The exception matters more than this entry.
    }
}

// To its consumer, such an exception would look like the generator's ordinary end.
void replace_escaping_stop(const Generator* generator) noexcept {
    try {
        const bool is_asynchronous = generator->is_asynchronous() && exception_matches(StopAsyncIteration);
        if (!is_asynchronous && !exception_matches(StopIteration)) return;
        const Ref<ExceptionObject> cause = take_exception();
        static_cast<void>(
            raise(RuntimeError, "{} raised Stop{}Iteration", generator->noun(), is_asynchronous ? "Async" : ""));
        ExceptionObject* replacement = context().pending_exception;
        replacement->cause = replacement->earlier = cause;
        replacement->suppresses_context = true;
    } catch (...) {
        translate_current_exception();
    }
}

}  // namespace

bool Machine::unwind() {
    bool is_recorded = frame->ip->opcode == Opcode::Reraise && state.pending_exception->traceback;
    for (;; is_recorded = false) {
        Frame& failed = *frame;
        if (!is_recorded) add_to_traceback(state.pending_exception, failed);
        if (is_traced()) tracing::on_exception(failed);
        compiler::Bytecode& bytecode = compiler::bytecode_of(failed.code);
        if (const compiler::Handler* handler = bytecode.handler_of(failed.ip)) {
            failed.clear(handler->exception, failed.code->register_count - handler->exception);
            failed.registers[handler->exception] = take_exception();
            failed.ip = &bytecode.instructions[handler->target];
            failed.ip->flags |= has_run;
            return true;
        }
        // The compiler's own clean-up has raised it again, and f_lineno should not point there.
        if (const Traceback* entry = is_recorded ? state.pending_exception->traceback.get() : nullptr;
            entry != nullptr && entry->frame == failed.made_object && failed.ip->b != no_operand)
            failed.ip = &bytecode.instructions[bytecode.index_of(entry->instruction)];
        if (is_traced()) tracing::on_failed_return(failed);
        if (failed.is_generator()) replace_escaping_stop(failed.generator);
        if (pop_failed_frame()) return false;
    }
}

bool Machine::pop_failed_frame() noexcept {
    Frame& failed = *frame;
    const OnReturn on_return = plain(failed.on_return);
    if (failed.is_generator()) {
        frame = failed.caller;
        failed.generator->suspended_at = failed.ip;
        failed.generator->finish();
    } else {
        // The variables may be what has filled the memory.
        if (failed.made_object != nullptr)
            failed.part_from_object(exception_pending() && !exception_matches(MemoryError));
        failed.clear(0, failed.code->register_count);
        const Ref<> function = std::move(failed.registers[-1]);
        const Ref<> instance = Ref<>::adopt(on_return == OnReturn::Construct ? failed.instance : nullptr);
        frame = failed.caller;
    }
    return on_return == OnReturn::ToNative;
}

void Machine::abandon_frames() noexcept {
    while (!pop_failed_frame()) {
    }
    if (frame->code != nullptr) return;
    state.handled_exception = nullptr;
    state.pending_exception = nullptr;
}

Ref<Generator> make_generator(Frame& frame) {
    Code* code = frame.code;
    const std::size_t bytes = (code->register_count + 1) * sizeof(Ref<>);
    Ref<Generator> generator;
    if (code->has(makes_generator)) {
        generator = make_sized<Generator>(bytes, code);
    } else {
        Type* type = type_for(code->has(makes_coroutine) ? coroutine_spec : async_generator_spec);
        generator = make_instance<Generator>(type, bytes, code);
        generator->kind = Kind::Other;  // A `for` loop must not take it for a generator.
    }
    generator->storage()[0] = frame.function();
    // A module that awaits has its namespace in place of parameters.
    std::move(frame.registers, frame.registers + (code->has(has_fast_locals) ? code->parameter_count() : 1),
              generator->registers());
    generator->suspended_at = frame.ip;
    generator->simple_name = frame.function()->simple_name();
    generator->qualified_name = frame.function()->qualified_name();
    return generator;
}

Status send(Frame& frame) {
    auto* generator = as<Generator>(frame.b());
    if (generator != nullptr && (generator->state == Generator::State::Suspended ||
                                 (generator->state == Generator::State::Created && is_none(frame.a())))) {
        Frame* callee = machine().next_frame();
        if (callee == nullptr) return failure;
        machine().push_generator(*callee, generator, OnReturn::Delegation, Resumption::Send, frame.a());
        return success;
    }
    Step step = send_to(frame.b(), frame.a());
    if (!step.value || !step.returned) return frame.produce(std::move(step.value));
    return finish_iteration(frame, OnReturn::Delegation, std::move(step.value));
}

Status finish_iteration(Frame& frame, OnReturn on_return, Ref<> result) {
    frame.registers[frame.ip->b] = nullptr;
    if (on_return == OnReturn::Delegation) frame.registers[(frame.ip++)->a] = std::move(result);
    ++frame.ip;
    return success;
}

Status raise_statement(Frame& frame) {
    const Ref<ExceptionObject> exception = to_exception(frame.b());
    if (!exception) return failure;
    if (Object* given = frame.c()) {
        Ref<ExceptionObject> cause = is_none(given) ? nullptr : to_exception(given, "exception causes");
        if (!cause && !is_none(given)) return failure;
        exception->cause = std::move(cause);
        exception->suppresses_context = true;
    }
    return raise_object(exception);
}

Status reraise(Frame& frame) {
    if (frame.ip->b != no_operand) return restore_exception(as<ExceptionObject>(frame.b()));
    if (!context().handled_exception) return raise(RuntimeError, "No active exception to reraise");
    return restore_exception(context().handled_exception);
}

Status load_context(Frame& frame) {
    const bool is_async = frame.ip->has(asynchronous);
    const Ref<> manager = frame.a();
    const Name exit_name = is_async ? Name::aexit_ : Name::exit_;
    const Ref<> enter = find_special(manager, is_async ? Name::aenter_ : Name::enter_);
    const Ref<> exit = find_special(manager, exit_name);
    if (!enter || !exit) {
        return raise(TypeError,
                     enter ? "'{}' object does not support the {}context manager protocol (missed {} method)"
                           : "'{}' object does not support the {}context manager protocol",
                     type_name(manager), is_async ? "asynchronous " : "", spelling(exit_name));
    }
    if (!(frame.registers[frame.ip->a + 2] = bind_descriptor(enter, manager, manager->type()))) return failure;
    return frame.produce(bind_descriptor(exit, manager, manager->type()));
}

}  // namespace longhand::vm
