// The machine's life, its stacks, and the ways into it from C++.
#include "runtime/vm/machine.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"
#include "objects/platform/platform.hpp"
#include "objects/platform/signals.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/binding.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::vm {

namespace {

constexpr std::size_t first_segment_size = 256;
constexpr std::size_t largest_usual_segment_size = std::size_t{1} << 16;
// Native recursion may use this much of the C++ stack, plus a share for each Python call that is allowed.
constexpr std::size_t basic_native_stack = std::size_t{6} << 20;
constexpr std::size_t native_stack_per_call = 2048;
constexpr std::uint64_t steps_before_overdue_collection = 12;

}  // namespace

Machine::Machine(const Services& given, std::optional<std::uint64_t> hash_seed) : state(hash_seed), services(given) {
    state.executor = this;
    open_stack(outermost_);
    modules = Dict::make();
    builtins = static_ref_cast<Module>(import_module("builtins"));
    sys = static_ref_cast<Module>(import_module("sys"));
    length_function = find_builtin("len");
    import_function = find_builtin("__import__");
    build_class_function = find_builtin("__build_class__");
    call_of_plain_class = type_for(Type::spec)->slots.call;
}

// No code runs from here on, and the heap goes as a whole.
Machine::~Machine() {
    platform::stop_listening(state.interrupt_requested);
    if (threads) threads->end_all();
    threads.reset();
    new (&first_thread) Thread;
    static_cast<void>(import_protocol.release());
    static_cast<void>(debugger.release());
    static_cast<void>(modules.release());
    static_cast<void>(builtins.release());
    static_cast<void>(sys.release());
    state.executor = nullptr;
}

void Machine::open_stack(Frame& root) {
    root.limit = make_segment(first_segment_size, nullptr)->limit();
    root.registers = root.limit - first_segment_size;
}

void Machine::close_stack(Frame& root) {
    release_frames_after(&root);
    release_segments(reinterpret_cast<Segment*>(root.limit));
}

void Machine::widen_stack(std::size_t size) {
    if (frame->depth != 0) return;
    Ref<>* limit = make_segment(size, nullptr)->limit();
    close_stack(*frame);
    frame->limit = limit;
    frame->registers = limit - size;
}

// A failure may have been runaway recursion, whose stack should not go on counting against the limit.
void Machine::release_spare_stack() {
    if (frame->depth != 0) return;
    release_frames_after(frame);
    release_segments(std::exchange(reinterpret_cast<Segment*>(frame->limit)->next, nullptr));
}

void Machine::release_segments(Segment* segment) {
    while (segment != nullptr) {
        const Segment own = *segment;
        std::destroy_n(segment->limit() - own.size, own.size);
        state.heap.release(segment->limit() - own.size, own.size * sizeof(Ref<>) + sizeof(Segment));
        segment = own.next;
    }
}

Machine::Segment* Machine::make_segment(std::size_t size, Segment* next) {
    auto* values = static_cast<Ref<>*>(state.heap.allocate(size * sizeof(Ref<>) + sizeof(Segment)));
    std::uninitialized_default_construct_n(values, size);
    return new (values + size) Segment{next, size};
}

Ref<>* Machine::enter_next_segment(Frame& callee, std::size_t needed) {
    auto* full = reinterpret_cast<Segment*>(callee.limit);
    if (full->next == nullptr || full->next->size < needed) {
        full->next = make_segment(std::max(needed, std::min(4 * full->size, largest_usual_segment_size)), full->next);
    }
    callee.limit = full->next->limit();
    return callee.limit - full->next->size;
}

// The chain of frames is never longer than the limit, so a call that finds a frame waiting needs no other check.
Frame* Machine::add_frame() {
    if (frame->depth >= recursion_limit_) {
        static_cast<void>(raise(RecursionError, "maximum recursion depth exceeded"));
        return nullptr;
    }
    return frame->deeper = new (state.heap.allocate(sizeof(Frame))) Frame{.depth = frame->depth + 1, .caller = frame};
}

void Machine::release_frames_after(Frame* last) {
    for (Frame* spare = std::exchange(last->deeper, nullptr); spare != nullptr;) {
        state.heap.release(std::exchange(spare, spare->deeper), sizeof(Frame));
    }
}

void Machine::set_recursion_limit(std::uint32_t limit) {
    recursion_limit_ = limit;
    release_frames_after(frame);
    if (native_stack_base_ == nullptr) return;
    state.stack_limit =
        native_stack_base_ - std::min(native_stack_bytes_, basic_native_stack + limit * native_stack_per_call);
}

void Machine::set_native_stack(std::size_t bytes) {
    native_stack_base_ = static_cast<const char*>(__builtin_frame_address(0));
    native_stack_bytes_ = bytes;
    set_recursion_limit(recursion_limit_);
}

void Machine::check_limits() {
    threads ? check_limits_of_threads() : limits.check();
    plan_next_poll();
}

void Machine::plan_next_poll() {
    // Native code cannot collect. If it has taken the poll that was meant for that, Python code should soon get
    // another.
    const std::uint64_t collection = collection_is_due(state)  ? state.steps() + steps_before_overdue_collection
                                     : state.collector_enabled ? state.collection_step
                                                               : UINT64_MAX;
    limits.poll_by(std::min({limits.next_check(), pause_step, collection}));
}

void Machine::offer_pause() {
    if (on_poll) on_poll();
    if (pauser != nullptr && state.steps() > pause_step) pauser->pause();
}

// A native function in the middle would lose its part of the C++ stack.
bool Machine::can_pause() const {
    const Frame* bottom = frame;
    while (bottom->on_return != OnReturn::ToNative) bottom = bottom->caller;
    return bottom->depth == 1;
}

// A browser optimises a hot function for its later calls, and not for the one that is running. So there the dispatch
// loop is left and called again every millisecond or so.
constexpr bool calls_dispatch_afresh = platform::system_name == "emscripten";
struct CallAfresh {};

static bool is_time_to_call_afresh() {
    constexpr unsigned polls_between = 64;
    thread_local constinit unsigned polls = 0;
    return ++polls % polls_between == 0;
}

void Machine::poll(Instruction* resume_at) {
    state.poll();
    if (limits.take_aftermath()) tidy_after_stop();
    if (!handle_signals()) throw Raised{};
    if (on_poll) on_poll();
    if (tier && frame->code != nullptr) tier->sample(*frame);
    // A limit may have stopped this thread while it waited for its turn.
    if (threads && !limits.is_exempt() && threads->yield_if_wanted()) check_limits();
    if (collection_is_due(state)) {
        collect_some();
        limits.plan_collection();
        plan_next_poll();
    }
    if (state.steps() <= pause_step) {
        if (!calls_dispatch_afresh || resume_at == nullptr || cases_[0] != direct_table_[0] ||
            !is_time_to_call_afresh())
            return;
        frame->ip = resume_at;
        throw CallAfresh{};
    }
    if (pauser != nullptr) return pauser->pause();
    if (resume_at == nullptr || !can_pause()) return;
    frame->ip = resume_at;
    throw Paused{};
}

Status Machine::push_call(Function* function, Object* self, const Arguments& arguments, OnReturn on_return) {
    Frame* callee = next_frame();
    if (callee == nullptr) return failure;
    Code* code = function->code;
    code->unpacked_body();
    reserve(*callee, code);
    Ref<>* parameter = callee->registers;
    if (arguments.count + (self != nullptr) == code->simple_arity && arguments.keyword_names == nullptr) [[likely]] {
        if (self != nullptr) *parameter++ = self;
        for (Object* argument : arguments.positional()) *parameter++ = argument;
        callee->clear(code->simple_arity, code->local_count - code->simple_arity);
    } else if (!bind_arguments(function, self, arguments, parameter)) {
        return failure;
    }
    callee->registers[-1] = function;
    callee->on_return = on_return;
    frame = callee;
    return success;
}

void Machine::absorb_exception() {
    try {
        throw;
    } catch (const Paused&) {
        throw;
    } catch (const CallAfresh&) {
        return;
    } catch (const Stopped&) {
        abandon_frames();
        release_spare_stack();
        throw;
    } catch (...) {
        translate_current_exception();
    }
    // Dead cycles may be holding the memory that was lacking.
    if (!exception_matches(MemoryError)) return;
    state.collection_threshold = collect_at_once;
    state.poll_soon();
}

Ref<> Machine::run_from_exception() {
    for (;;) {
        try {
            // This calls a trace function, in which a limit may be reached.
            if ((!calls_dispatch_afresh || exception_pending()) && !unwind()) break;
            if (Object* result = dispatch()) return Ref<>::adopt(result);
        } catch (...) {
            absorb_exception();
        }
    }
    release_spare_stack();
    return failure;
}

Ref<> Machine::call(Function* function, Object* self, const Arguments& arguments) {
    if (--state.ticks < 0) [[unlikely]] {
        poll(nullptr);
        if (tier) tier->sample_call(function->code);
    }
    if (const std::size_t offset = self != nullptr ? 1 : 0;
        arguments.count + offset == function->code->simple_arity && arguments.keyword_names == nullptr) [[likely]]
        return call_in_place(function, [&](std::size_t index, Ref<>& parameter) {
            parameter = index < offset ? self : arguments[index - offset];
            return true;
        });
    if (!check_stack() || !push_call(function, self, arguments, OnReturn::ToNative)) return failure;
    return run();
}

Ref<> Machine::resume(Generator* generator, Resumption how, Object* value) {
    Frame* callee = check_stack() ? next_frame() : nullptr;
    if (callee == nullptr) return failure;
    push_generator(*callee, generator, OnReturn::ToNative, how, value);
    // An exception that is thrown in happens during whatever the generator was handling.
    if (how == Resumption::Throw && callee->ip->c != no_operand) chain_to_handled(state.pending_exception);
    return run(how == Resumption::Throw);
}

Ref<> Machine::run_body(Function* function, Object* locals) {
    if (!check_stack() || !push_call(function, nullptr, {}, OnReturn::ToNative)) return failure;
    if (!function->code->has(has_fast_locals)) frame->registers[0] = locals;
    return run();
}

Ref<> Machine::run_code(Code* code, Dict* globals, Object* locals) {
    if (code->free_names->size != 0) return raise(TypeError, "code object may not contain free variables");
    if (globals->get_name(name(Name::builtins_)) == nullptr)
        globals->set_name(name(Name::builtins_), builtins->globals);
    if (tier) tier->introduce(code);
    return run_body(Function::make(code, globals, builtins_for(globals)).get(), locals);
}

Ref<> Machine::import_module(std::string_view name) { return services.import_absolute(intern(name).get()); }

Object* Machine::find_builtin(std::string_view key) {
    Dict* known = builtins->globals;
    // The dict makes most of them only when they are asked for.
    if (known->kind != Kind::Dict && known->get_name(key) == nullptr)
        static_cast<void>(find_in_namespace(known, intern(key).get()));
    return known->get_name(key);
}

Dict* Machine::running_globals() { return frame->code != nullptr ? frame->function()->globals.get() : nullptr; }

Dict* Machine::builtins_for(Dict* globals) {
    Object* given = globals->get_name(name(Name::builtins_));
    if (given == nullptr) return builtins->globals;
    if (is<Module>(given)) return as<Module>(given)->globals;
    if (is<Dict>(given)) return as<Dict>(given);
    // Any other mapping is copied, and `{"__builtins__": None}` asks for none at all.
    const Ref<Dict> copy = Dict::make();
    if (given->type()->has(matches_mapping) && !copy->update(Ref(given).get())) static_cast<void>(take_exception());
    globals->set_name(name(Name::builtins_), copy);
    return builtins_for(globals);
}

Status Machine::implicit_super(Ref<>& type, Ref<>& self) {
    if (frame->code == nullptr || frame->code->positional_count == 0)
        return raise(RuntimeError, "super(): no arguments");
    const compiler::Bytecode& bytecode = compiler::bytecode_of(frame->code);
    self = bytecode.first_is_cell ? static_cast<Cell*>(frame->registers[0].get())->value : frame->registers[0];
    if (!self) return raise(RuntimeError, "super(): arg[0] deleted");
    if (bytecode.class_cell == no_operand) return raise(RuntimeError, "super(): __class__ cell not found");
    type = static_cast<Cell*>(frame->function()->closure->at(bytecode.class_cell))->value;
    return type ? success : raise(RuntimeError, "super(): empty __class__ cell");
}

Status Machine::start_asynchronous(Generator* generator, Ref<>& finalizer) {
    finalizer = thread->own.finalizer_hook;
    const Ref<> hook = thread->own.first_iteration_hook;
    return Status(!hook || objects::call(hook, {generator}));
}

void Machine::report_unraisable(ExceptionObject* exception, Object* culprit) {
    services.report_ignored(exception, culprit);
}

// It runs inside a native call, whose arguments are the topmost registers in use.
void Machine::drop_stale_numbers() {
    if (frame->code == nullptr || compiler::general_form(frame->ip->opcode) != Opcode::Call) return;
    const Instruction* call = frame->ip;
    const auto drop = [](Ref<>& value) {
        if (value && kinds::real_numbers.has(value->kind)) value = nullptr;
    };
    for (std::int32_t index = frame->code->local_count; index < call->b; ++index) {
        if (!compiler::may_be_read(call + 1, index)) drop(frame->registers[index]);
    }
    drop(frame->registers[call->b]);
    std::for_each(frame->registers + call->b + 2 + call->c, frame->registers + frame->code->register_count, drop);
    const Frame& below = frame->is_generator() ? *frame->stack_frame : *frame;
    std::for_each(below.registers + (below.code != nullptr ? below.code->register_count : 0), below.limit, drop);
    for (Segment* spare = reinterpret_cast<Segment*>(below.limit)->next; spare != nullptr; spare = spare->next) {
        std::for_each(spare->limit() - spare->size, spare->limit(), drop);
    }
}

// The main module's own variables go first, in order, as scripts that print from __del__ expect.
void Machine::finalize_survivors() {
    is_finalizing = true;
    const Ref<List> waiting = List::make();
    const auto needs_finalizing = [](Object* object) {
        return object->type()->has(finalizable) && (object->flags & finalized) == 0;
    };
    if (Object* main = modules->get_name("__main__"); main != nullptr && is<Module>(main)) {
        std::size_t position = 0;
        while (Dict::Entry* entry = as<Module>(main)->globals->next_entry(position)) {
            if (needs_finalizing(entry->value)) waiting->append(entry->value);
        }
    }
    state.heap.for_each_container([&](void* cell) {
        if (needs_finalizing(static_cast<Object*>(cell))) waiting->append(static_cast<Object*>(cell));
    });
    // A finalizer in Python may still write to a file, so the built-in ones come last.
    for (Object* object : waiting->items()) {
        if (object->type()->has(defined_in_python) || object->kind == Kind::Generator) finalize(object);
    }
    for (Object* object : waiting->items()) finalize(object);
}

}  // namespace longhand::vm
