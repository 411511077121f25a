// Calls of Python code, and returns.
//
// A short function that needs nothing of the runtime is inlined: its instructions are translated in the caller's
// place, and it gets a frame only if it exits. Any other call pushes a frame just as the interpreter would, and jumps.
#include "runtime/compiler/disassembly.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using compiler::bytecode_of;
using helpers::run;
using vm::OnReturn;

namespace {

constexpr std::int32_t longest_inlined = 70;
constexpr std::int32_t deepest_inlined = 3;
constexpr std::size_t most_levels = 48;
static_assert(most_levels <= 64, "State::linked_levels has a bit for each");

bool is_suspendable(const Code* code) {
    return (code->code_flags & (makes_generator | makes_coroutine | makes_async_generator)) != 0;
}

// A first look, which saves most attempts that would fail.
bool may_need_no_frame(const Code* code) {
    const compiler::Bytecode& bytecode = bytecode_of(code);
    if (bytecode.size() > longest_inlined || !bytecode.handlers.empty() || is_suspendable(code)) return false;
    return std::ranges::none_of(bytecode.instructions, [&](const Instruction& instruction) {
        const Opcode opcode = instruction.opcode;
        const std::int32_t target = compiler::jump_target(code, instruction);
        const bool is_general = opcode == Opcode::Binary || opcode == Opcode::BinaryLong ||
                                opcode == Opcode::LoadAttribute || opcode == Opcode::StoreAttribute;
        return (target != no_operand && target <= bytecode.index_of(&instruction)) || opcode == Opcode::MakeCell ||
               (is_general && instruction.has(has_run));
    });
}

bool writes_first_register(const Code* code) {
    return std::ranges::any_of(bytecode_of(code).instructions, [](const Instruction& instruction) {
        const Opcode general = compiler::general_form(instruction.opcode);
        const bool only_reads =
            general == Opcode::StoreAttribute || general == Opcode::SetItem || general == Opcode::Return;
        return (instruction.a == 0 && !only_reads) || (general == Opcode::UnpackPair && instruction.c == 0);
    });
}

constexpr int from_default = -1;

// Which argument each parameter takes. Nothing if the call would fail, or if the arguments would have to change order.
std::optional<std::vector<int>> match_arguments(const Function* function, int positional, Objects keywords) {
    const Code* code = function->code;
    const int arity = static_cast<int>(code->simple_arity);
    if (code->simple_arity == Code::no_simple_arity || positional > arity) return std::nullopt;
    const int required = arity - static_cast<int>(function->defaults ? function->defaults->size : 0);
    std::vector<int> sources;
    int next = 0;
    for (int parameter = 0; parameter < arity; ++parameter) {
        const bool is_named = next >= positional && next - positional < std::ssize(keywords) &&
                              parameter >= static_cast<int>(code->positional_only_count) &&
                              keywords[next - positional] == code->local_names->at(parameter);
        if (parameter >= positional && !is_named && parameter < required) return std::nullopt;
        sources.push_back(parameter < positional || is_named ? next++ : from_default);
    }
    return next == positional + std::ssize(keywords) ? std::optional(sources) : std::nullopt;
}

}  // namespace

// A generator's registers are not on the stack, so there is no room above them for a callee's.
bool Builder::can_inline(Function* function, int window) const {
    const Code* callee = function->code;
    if (failures() != 0 || level().depth == deepest_inlined || history_.not_inlined.contains(serial_of(callee)) ||
        !may_need_no_frame(callee))
        return false;
    for (std::int32_t outer = level_; outer >= 0; outer = graph_.levels[outer].parent) {
        if (graph_.levels[outer].serial == serial_of(callee)) return false;
    }
    const auto is_this_call = [&](const Level& known) {
        return known.parent == level_ && known.call_index == index_ && known.serial == serial_of(callee);
    };
    return window + callee->register_count < Flow::most_registers &&
           (graph_.levels.size() < most_levels || std::ranges::any_of(graph_.levels, is_this_call));
}

void Builder::guard_code(Value callee, Function* function) {
    const Value body = load(load(guard_kind(callee, Kind::Function), &Function::code), offset_of(&Code::body));
    const Value serial = load(body, offset_of(&compiler::Bytecode::tier) + offset_of(&compiler::TierData::serial));
    guard(Condition::equal, serial, constant(static_cast<std::int64_t>(serial_of(function->code))));
}

// An exit must be able to give the call its frame. One more slot is kept for a constant operand.
void Builder::guard_room(int window, const Code* code) {
    if (const int slots = window + static_cast<int>(code->register_count) + 1; slots > state_.checked_slots) {
        const Value end = emit({Op::Address,
                                {registers_, no_value, no_value, no_value},
                                slots * static_cast<std::int64_t>(sizeof(Ref<>))});
        guard(Condition::above, load(frame_, &vm::Frame::limit), end, Exit::Reason::routine);
        state_.checked_slots = slots;
    }
    if (level().depth < state_.checked_depth) return;
    // The chain of spare frames is never longer than the recursion limit allows.
    Value spare = frame_;
    for (int depth = 0; depth <= level().depth; ++depth) spare = load(spare, &vm::Frame::deeper);
    guard(Condition::unequal, spare, constant(0), Exit::Reason::routine);
    state_.checked_depth = level().depth + 1;
}

// For a call that will be made. Gives the code.
Value Builder::guard_callable(Value callee, int window, int count) {
    if (level_ != 0) throw NeedsFrame{level().serial};
    const Value code = load(guard_kind(callee, Kind::Function), &Function::code);
    guard(Condition::equal, load(code, &Code::simple_arity), constant(count));
    guard(Condition::unequal, load(frame_, &vm::Frame::deeper), constant(0), Exit::Reason::routine);
    const Value end = emit({Op::Address,
                            {registers_, load(code, &Code::register_count), no_value, no_value},
                            window * static_cast<std::int64_t>(sizeof(Ref<>))});
    guard(Condition::above, load(frame_, &vm::Frame::limit), end, Exit::Reason::routine);
    return code;
}

void Builder::enter_inline(Function* function, int window, OnReturn on_return) {
    const Code* callee = function->code;
    const Level wanted = {level_, index_, window + 1, level().depth + 1, on_return, serial_of(callee), function};
    const auto known = std::ranges::find_if(graph_.levels, [&](const Level& each) {
        return std::tie(each.parent, each.call_index, each.base, each.serial) ==
               std::tie(wanted.parent, wanted.call_index, wanted.base, wanted.serial);
    });
    const auto number = static_cast<std::int32_t>(known - graph_.levels.begin());
    if (known == graph_.levels.end()) {
        if (graph_.levels.size() == most_levels) throw NeedsFrame{wanted.serial};
        graph_.levels.push_back(wanted);
        graph_.links.emplace_back();
        flows_.try_emplace(wanted.serial, callee);
    }
    move_to(number, 0);
    for (int index = static_cast<int>(callee->simple_arity); index < static_cast<int>(callee->register_count);
         ++index) {
        const bool is_variable = index < static_cast<int>(callee->local_count);
        slot(slot_of(index)) = {is_variable ? Form::unbound : Form::dead, slot(slot_of(index)).is_empty};
    }
    state_.linked_levels &= ~(std::uint64_t{1} << number);
    finish(0);
}

void Builder::enter_call(Value code, int window, OnReturn on_return) {
    flush();
    const Value registers = emit({Op::Address,
                                  {registers_, no_value, no_value, no_value},
                                  (window + 1) * static_cast<std::int64_t>(sizeof(Ref<>))});
    const std::int32_t next = entry_at(index_ + 1);
    if (const std::int32_t target = compiler::jump_target(this->code(), bytecode_of(this->code()).instructions[index_]);
        target != no_operand)
        entry_at(target);
    if (on_return == OnReturn::Construct) {
        const Value instance = take(window + 1, false);
        store(load(frame_, &vm::Frame::deeper), offset_of(&vm::Frame::instance), instance);
    }
    if (on_return != OnReturn::Store)
        return static_cast<void>(
            emit({Op::Call, {code, registers, constant(static_cast<int>(on_return)), no_value}, next}));
    State after = {std::vector<Slot>(window + 1)};
    const Flow::Point& point = flow().points[index_];
    for (int number = 0; number < window; ++number) {
        if (number < static_cast<int>(this->code()->register_count) && point.in_use[number] &&
            slot(number).form != Form::dead)
            after.slots[number].form = Form::owned;
    }
    after.slots[window] = {.form = Form::owned, .facts = {Kind::Function, true}};
    const std::int32_t back = block_at({0, index_, 0, Place::Door::from_return, window}, after);
    if (merge(starts_[back].state, after, false)) outdated_.insert(back);
    emit({Op::Call, {code, registers, constant(static_cast<int>(OnReturn::ToCompiled)), no_value}, back});
}

// The block starts with the result. Its last slot is the function, which the callee has left for it to drop.
void Builder::resume_after_call() {
    const Instruction& instruction = bytecode_of(code()).instructions[index_];
    const Value result = 0;
    vacate(static_cast<int>(state_.slots.size()) - 1);
    if (instruction.has(discards)) {
        facts_[result].is_present = true;
        doomed_.push_back(result);
    } else {
        put_owned(slot_of(instruction.a), result);
    }
    finish(index_ + 1);
    emit({.op = Op::Goto, .number = entry_at(index_)});
}

bool Builder::call_special(Function* function, std::initializer_list<int> arguments, std::uint32_t used_up,
                           OnReturn on_return) {
    const int count = static_cast<int>(arguments.size());
    const int window = slot_of(static_cast<int>(code()->register_count));
    const bool is_inlined = can_inline(function, window);
    if (function->code->simple_arity != arguments.size() || is_suspendable(graph_.levels[0].function->code))
        return false;
    if (on_return == OnReturn::Operation) {
        // The right operand's method has no claim to go first if it is a plain number, or of the same class.
        const Value left =
            guard_shape(object_in(arguments.begin()[0]), bytecode_of(code()).instructions[index_].version);
        if (const int right = arguments.begin()[1]; !kinds::real_numbers.has(kind_in(right))) {
            const Value object = object_in(right);
            const Value own_type = load(load(left, &Object::shape), &Shape::type);
            const Value other_type = load(load(object, &Object::shape), &Shape::type);
            static_assert(static_cast<int>(Kind::Int) == 0 && kinds::real_numbers.has(Kind::Float) &&
                          !kinds::real_numbers.has(Kind::Str));
            guard(Condition::equal,
                  choose({Condition::below, load(object, &Object::kind), constant(Kind::Str)}, own_type, other_type),
                  own_type);
        }
    }
    const Value callee = object_constant(function);
    Value callee_code = no_value;
    if (is_inlined) {
        guard_code(callee, function);
        guard_room(window, function->code);
    } else {
        callee_code = guard_callable(callee, window, count);
    }
    count_call();
    // A constant operand is in the window's first slot, so the arguments go first.
    for (int position = count - 1; position >= 0; --position)
        move(window + 1 + position, arguments.begin()[position], (used_up >> position & 1) != 0);
    if (spare_slot_ >= 0 && slot(window + count).form == Form::borrowed) slot(window + count).lender = on_the_heap;
    spare_slot_ = -1;
    put_borrowed(window, callee);
    is_inlined ? enter_inline(function, window, on_return) : enter_call(callee_code, window, on_return);
    return true;
}

// With a class, the function is its __init__. The new instance takes the class's place as the first argument.
bool Builder::call_function(const Instruction& instruction, Value callee, int window, int count, Value type) {
    const bool has_keywords = instruction.opcode == Opcode::CallKeywords;
    const Objects keywords = has_keywords ? as<Tuple>(code()->constants->at(instruction.c))->items() : Objects();
    const OnReturn on_return = type != no_value ? OnReturn::Construct : OnReturn::Store;
    Object* hint = facts_[callee].hint;
    Function* function = hint != nullptr && failures() == 0 ? as<Function>(hint) : nullptr;
    const std::optional<std::vector<int>> sources =
        function != nullptr ? match_arguments(function, count, keywords) : std::nullopt;
    if (function != nullptr ? !sources : has_keywords) return false;
    const int arity = sources ? static_cast<int>(sources->size()) : count;
    const bool is_inlined =
        sources && can_inline(function, window) && (type == no_value || !writes_first_register(function->code));
    if (is_inlined || has_keywords || arity != count) guard_code(callee, function);
    Value defaults = no_value;
    if (sources && std::ranges::count(*sources, from_default) != 0) {
        defaults = guard_present(load(callee, &Function::defaults));
        guard(Condition::equal, load(defaults, &Tuple::size),
              constant(static_cast<std::int64_t>(function->defaults->size)));
    }
    if (is_inlined) guard_room(window, function->code);
    const Value callee_code = is_inlined ? no_value : guard_callable(callee, window, arity);
    count_call();
    if (type != no_value) {
        const Value instance = call_quietly(helpers::make_instance, {type});
        emit({.op = Op::Guard,
              .inputs = {instance, constant(0), no_value, no_value},
              .condition = Condition::unequal,
              .exit = exit(Exit::Reason::routine, -1)});
        facts_[instance].shape = as<Type>(facts_[type].hint)->root_shape.version;
        put_borrowed(window, callee);
        put_owned(window + 1, instance);
        // The instance keeps its class alive.
        for (const Value object : std::exchange(doomed_, {})) emit(Op::Release, object);
    }
    for (int parameter = arity - 1; sources && parameter >= 0; --parameter) {
        if ((*sources)[parameter] != from_default) {
            move(window + 1 + parameter, window + 1 + (*sources)[parameter], true);
            continue;
        }
        const std::size_t position = function->defaults->size - (arity - parameter);
        const Value value = load(defaults, sizeof(Tuple) + position * sizeof(Ref<>));
        facts_[value].hint = function->defaults->at(position);
        put_borrowed(window + 1 + parameter, value);
    }
    is_inlined ? enter_inline(function, window, on_return) : enter_call(callee_code, window, on_return);
    return true;
}

bool Builder::call_class(const Instruction& instruction, int count) {
    const int window = slot_of(instruction.b);
    Object* hint = facts_of(window + 1).hint;
    const Shape* shape = hint != nullptr && is<Type>(hint)         ? &as<Type>(hint)->root_shape
                         : instruction.opcode == Opcode::CallClass ? shapes_.find(instruction.version)
                                                                   : nullptr;
    Function* initializer = shape != nullptr && failures() == 0 ? vm::plain_initializer(shape->type) : nullptr;
    if (initializer == nullptr) return false;
    const Value type = object_in(window + 1);
    if (shape->type->kind == Kind::Type) {
        guard_kind(type, Kind::Type);
    } else {
        guard(Condition::equal, load(type, &Object::layout), constant(Kind::Type));
        const Value call =
            load(load(load(type, &Object::shape), &Shape::type), offset_of(&Type::slots) + offset_of(&Slots::call));
        guard(Condition::equal, call, address(reinterpret_cast<const void*>(vm::machine().call_of_plain_class)));
    }
    guard_class(type, shape->version);
    facts_[type].hint = shape->type;
    return call_function(instruction, object_constant(initializer), window, count + 1, type);
}

void Builder::call(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const int window = slot_of(instruction.b);
    if (failures() >= 2) return use_runtime(run<helpers::call>);
    // Only a method is ever in the first slot, but for a stale number.
    bool has_self = slot(window).form == Form::borrowed || kind_in(window) == Kind::Function ||
                    kind_in(window) == Kind::NativeMethod;
    const bool is_unsure = !has_self && slot(window).form == Form::owned;
    const bool expects_native = opcode == Opcode::CallAppend || opcode == Opcode::CallDictGet;
    if (is_unsure) has_self = opcode == Opcode::CallMethod || expects_native;
    Object* hint = facts_of(has_self ? window : window + 1).hint;
    const bool calls_python =
        hint != nullptr ? hint->kind == Kind::Function : opcode == Opcode::CallFunction || opcode == Opcode::CallMethod;
    if (is_unsure && (opcode == Opcode::CallNativeMethod || opcode == Opcode::Call || opcode == Opcode::CallKeywords))
        return use_runtime(run<helpers::call>);
    if (is_unsure && has_self) guard_present(object_in(window));
    if (is_unsure && !has_self) {
        guard(Condition::equal, call_quietly(helpers::holds_method, {object_in(window)}), constant(0));
        slot(window) = {};
    }
    // Above the window there is nothing, whatever the flow could not rule out.
    const bool has_keywords = opcode == Opcode::CallKeywords;
    const int positional = has_keywords ? instruction.operation : instruction.c;
    const int count =
        positional + (has_keywords ? static_cast<int>(as<Tuple>(code()->constants->at(instruction.c))->size) : 0);
    for (int number = window + 2 + count; number < std::ssize(state_.slots); ++number) {
        if (slot(number).form != Form::dead) slot(number) = {};
    }
    const bool has_stack = !is_suspendable(graph_.levels[0].function->code);
    bool is_done = false;
    if (calls_python) {
        is_done = has_stack && call_function(instruction, object_in(has_self ? window : window + 1),
                                             has_self ? window : window + 1, positional + (has_self ? 1 : 0));
    } else if (!has_self &&
               (opcode == Opcode::CallClass || (hint != nullptr && is<Type>(hint) && !vm::is_native_class(hint)))) {
        is_done = has_stack && call_class(instruction, positional);
    } else if (has_keywords) {
        is_done = false;
    } else if (has_self) {
        Object* method = hint != nullptr ? hint : expects_native ? instruction.object : nullptr;
        is_done = method != nullptr && is<NativeMethod>(method) && failures() == 0 &&
                  call_builtin_method(instruction, as<NativeMethod>(method));
    } else if (opcode == Opcode::CallBoundMethod && has_stack) {
        // The window becomes that of a method call, which is as good for an exit.
        const Value bound = guard_kind(object_in(window + 1), Kind::Method);
        const Value function = guard_kind(load(bound, &Method::function), Kind::Function);
        if (hint != nullptr && is<Method>(hint)) facts_[function].hint = as<Method>(hint)->function;
        put_borrowed(window, function);
        put_borrowed(window + 1, load(bound, &Method::self));
        finish(index_);
        is_done = call_function(instruction, function, window, positional + 1);
    } else {
        is_done = hint != nullptr && call_builtin(instruction, hint);
    }
    if (!is_done) use_runtime(run<helpers::call>);
}

void Builder::return_inline(int result) {
    const Level callee = level();
    const int function = callee.base - 1;
    const Instruction& call = bytecode_of(graph_.levels[callee.parent].function->code).instructions[callee.call_index];
    const bool jumps = compiler::general_form(call.opcode) == Opcode::JumpIfCompare;
    if (callee.on_return == OnReturn::Construct) {
        guard_kind(object_in(result), Kind::None);
        result = callee.base;
    } else if (jumps) {
        guard_kind(object_in(result), Kind::Bool);
    } else if (callee.on_return == OnReturn::Operation &&
               (kind_in(result) == unknown || kind_in(result) == Kind::Other)) {
        guard(Condition::unequal, object_in(result), address(not_implemented()));
    }
    const Comparison truth = jumps ? truth_of(result) : Comparison{};
    // Borrowers go first, so that none is given a reference of its own for nothing.
    const int end = callee.base + static_cast<int>(code()->register_count) + 1;
    for (const bool is_last : {false, true}) {
        for (int number = function; number < end; ++number) {
            if (number != result && (is_last || slot(number).form != Form::owned)) vacate(number, true);
        }
    }
    spare_slot_ = -1;
    move_to(callee.parent, callee.call_index);
    if (callee.on_return == OnReturn::Operation && !jumps) consume(call);
    if (jumps || call.has(discards)) {
        vacate(result);
    } else {
        move(slot_of(call.a), result, true);
    }
    if (jumps) return conclude(truth, call);
    finish(index_ + 1);
    // Several returns go on from here together.
    const auto is_return = [](const Instruction& each) { return each.opcode == Opcode::Return; };
    const compiler::Bytecode& body = bytecode_of(callee.function->code);
    const Flow& paths = flows_.at(callee.serial);
    if (std::ranges::count_if(body.instructions, [&](const Instruction& each) {
            return is_return(each) && paths.points[body.index_of(&each)].is_reached;
        }) > 1)
        go_to(index_);
}

void Builder::return_statement(const Instruction& instruction) {
    int result = slot_of(instruction.b);
    if (instruction.b == no_operand)
        put_constant(result = spare_slot_ = slot_of(static_cast<int>(code()->register_count)), instruction.object);
    if (level_ != 0) return return_inline(result);
    side_path({Condition::unequal, load(frame_, &vm::Frame::made_object), constant(0)}, [&] { use_interpreter(); });
    for (const bool is_last : {false, true}) {
        for (int number = 0; number < std::ssize(state_.slots); ++number) {
            if (number != result && (is_last || slot(number).form != Form::owned)) vacate(number, true);
        }
    }
    const Slot kept = slot(result);
    const bool is_constant = spare_slot_ >= 0;
    finish(index_);
    const Value on_return = load(frame_, &vm::Frame::on_return);
    side_path({Condition::unequal, on_return, constant(static_cast<int>(OnReturn::ToCompiled))}, [&] {
        flush();
        emit(Op::ReturnSlowly);
    });
    if (is_constant) slot(result) = kept;
    emit(Op::Return, take(result, true));
}

}  // namespace longhand::jit
