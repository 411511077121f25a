// Calls of Python code. One that is not inlined pushes a frame just as the interpreter would, and jumps.
//
// For a function that is known, the arguments are matched to its parameters here. For any other that is done as it
// runs.
#include "objects/type/attributes.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using compiler::bytecode_of;
using helpers::run;
using vm::Frame;
using vm::OnReturn;

namespace {

Objects keywords_in(const Instruction& instruction, const Code* code) {
    return instruction.opcode == Opcode::CallKeywords ? as<Tuple>(code->constants->at(instruction.c))->items()
                                                      : Objects();
}

}  // namespace

// Nothing if the call would fail, or if the function collects the arguments that are left over.
std::optional<std::vector<Builder::Source>> Builder::match_arguments(Function* function, int positional,
                                                                     Objects keywords) {
    const Code* code = function->code;
    const int arity = static_cast<int>(code->positional_count);
    const int default_count = function->defaults ? static_cast<int>(function->defaults->size) : 0;
    if (code->has(collects_positional) || code->has(collects_keywords) || !code->has(has_fast_locals) ||
        positional > arity)
        return std::nullopt;
    std::vector<Source> sources;
    std::size_t named_count = 0;
    for (int parameter = 0; parameter < static_cast<int>(code->parameter_count()); ++parameter) {
        Str* key = as<Str>(code->local_names->at(parameter));
        const auto named = std::ranges::find(keywords, key);
        if (parameter < positional) {
            sources.push_back({Source::argument, parameter});
        } else if (named != keywords.end() && parameter >= static_cast<int>(code->positional_only_count)) {
            sources.push_back({Source::argument, positional + static_cast<int>(named - keywords.begin())});
            ++named_count;
        } else if (parameter < arity && arity - parameter <= default_count) {
            sources.push_back({Source::positional_default, default_count - (arity - parameter)});
        } else if (parameter >= arity && function->keyword_defaults &&
                   function->keyword_defaults->get_name(key) != nullptr) {
            sources.push_back({Source::keyword_default, parameter});
        } else {
            return std::nullopt;
        }
    }
    return named_count == keywords.size() ? std::optional(sources) : std::nullopt;
}

// One for each parameter, which is absent if an argument gives its value.
std::vector<Value> Builder::find_defaults(Value callee, Function* function, const std::vector<Source>& sources) {
    std::vector<Value> values(sources.size(), no_value);
    Value defaults = no_value;
    for (std::size_t parameter = 0; parameter < sources.size(); ++parameter) {
        const auto [from, position] = sources[parameter];
        if (from == Source::keyword_default) {
            const Value dict = guard_present(load(callee, &Function::keyword_defaults));
            const Value key = address(function->code->local_names->at(position));
            values[parameter] = guard_present(guard_answer(call_quietly(helpers::find_key, {dict, key})));
        } else if (from == Source::positional_default && facts_[callee].is_certain) {
            values[parameter] = object_constant(function->defaults->at(position));
        } else if (from == Source::positional_default) {
            if (defaults == no_value) {
                defaults = guard_present(load(callee, &Function::defaults));
                guard(Condition::equal, load(defaults, &Tuple::size),
                      constant(static_cast<std::int64_t>(function->defaults->size)));
            }
            values[parameter] = load(defaults, sizeof(Tuple) + position * sizeof(Ref<>));
            facts_[values[parameter]].hint = function->defaults->at(position);
        }
    }
    return values;
}

// Every argument that must move is lifted out before any is put down.
void Builder::arrange_arguments(int window, const std::vector<Source>& sources, const std::vector<Value>& defaults) {
    const auto moves = [&](int parameter) {
        return sources[parameter].from == Source::argument && sources[parameter].position != parameter;
    };
    std::vector<Slot> lifted(sources.size());
    for (int parameter = 0; parameter < std::ssize(sources); ++parameter) {
        const int number = window + 1 + sources[parameter].position;
        if (!moves(parameter)) continue;
        // Its lender or its twin may be moving too.
        if ((is_number(slot(number).form) && has_twin(number)) || slot(number).lender > window) write_back(number);
        lifted[parameter] = slot(number);
        slot(number).form == Form::owned ? static_cast<void>(lifted[parameter].value = take(number, true))
                                         : vacate(number);
    }
    for (int parameter = 0; parameter < std::ssize(sources); ++parameter) {
        const int number = window + 1 + parameter;
        Slot& value = lifted[parameter];
        if (defaults[parameter] != no_value) {
            put_borrowed(number, defaults[parameter]);
        } else if (value.form == Form::owned) {
            put_owned(number, value.value);
        } else if (moves(parameter)) {
            value.is_empty = slot(number).is_empty;
            slot(number) = value;
        }
    }
}

bool Builder::is_in_generator() const {
    return bytecode_of(graph_.levels[0].code).instructions[0].opcode == Opcode::MakeGenerator;
}

void Builder::guard_code(Value callee, Function* function) {
    function->code->unpacked_body();
    assume(function->code);
    if (facts_[callee].is_certain) return assume(function);
    guard(Condition::equal, load(guard_kind(callee, Kind::Function), &Function::code), address(function->code));
}

void Builder::guard_room(int slots, Exit::Reason reason) {
    if (slots <= state_.checked_slots) return;
    guard(Condition::above, load(frame_, &Frame::limit), address_at(registers_, offset_of_slot(slots)), reason);
    state_.checked_slots = slots;
}

// The chain of spare frames is never longer than the recursion limit allows.
void Builder::guard_depth(int depth) {
    if (depth <= state_.checked_depth) return;
    Value spare = frame_;
    for (int count = 0; count < depth; ++count) spare = load(spare, &Frame::deeper);
    guard(Condition::unequal, spare, constant(0), Exit::Reason::routine);
    state_.checked_depth = depth;
}

// Gives where the code's registers will be. An inlined call keeps one more slot, for a constant operand.
Value Builder::guard_room_for(Value code, int window) {
    const auto* known = std::bit_cast<const Code*>(constant_in(code).value_or(0));
    guard_depth(level().depth + 1);
    if (known != nullptr && !is_in_generator()) {
        guard_room(window + static_cast<int>(known->register_count) + 1);
        return no_value;
    }
    Value below = frame_, start = address_at(registers_, offset_of_slot(window));
    if (is_in_generator()) {
        below = load(frame_, &Frame::stack_frame);
        const Value own = load(below, &Frame::code);
        guard(Condition::unequal, own, constant(0), Exit::Reason::routine);
        start = address_at(load(below, &Frame::registers), 0, load(own, &Code::register_count));
    }
    const Value end = address_at(start, 0, load(code, &Code::register_count));
    guard(Condition::above, load(below, &Frame::limit), end, Exit::Reason::routine);
    return is_in_generator() ? start : no_value;
}

// A generator moves the function and its `count` arguments to the stack at `start`.
void Builder::enter_call(Value code, Value start, int window, int count, OnReturn on_return) {
    const Value caller = open_frames();
    if (on_return == OnReturn::Construct)
        store(load(caller, &Frame::deeper), offset_of(&Frame::instance), take(window + 1, false));
    if (start != no_value) {
        emit({Op::Sweep, {start, constant(count + 1), no_value, no_value}});
        for (int index = 0; index <= count; ++index) store(start, offset_of_slot(index), take(window + index, true));
    }
    const Value registers =
        start != no_value ? address_at(start, offset_of_slot(1)) : address_at(registers_, offset_of_slot(window + 1));
    const Value limit = load(start != no_value ? load(frame_, &Frame::stack_frame) : frame_, &Frame::limit);
    forget_heap();
    for (int number = window + 1; start == no_value && number < std::ssize(state_.slots); ++number)
        slot(number) = {.is_empty = number <= window + count};
    State after = exported(index_);
    after.slots.resize(std::max<std::size_t>(after.slots.size(), window + 1));
    if (start == no_value) after.slots[window] = {.form = Form::owned, .facts = {Kind::Function, true}};
    const std::int32_t back = block_at({level_, index_, round_, Place::Door::from_return, window, on_return}, after);
    if (merge(starts_[back].state, after, false) != Change::none) outdate(back);
    emit({.op = Op::Call,
          .inputs = {code, registers, limit, caller},
          .number = back,
          .width = static_cast<std::uint8_t>(static_cast<int>(on_return) | vm::to_compiled)});
}

bool Builder::call_special(Function* function, std::initializer_list<int> arguments, std::uint32_t used_up,
                           OnReturn on_return) {
    const int count = static_cast<int>(arguments.size());
    const int window = slot_of(static_cast<int>(code()->register_count));
    if (function->code->simple_arity != arguments.size() || is_in_generator() || !options_.may_assume) return false;
    complete_tuple();
    const Value callee = object_constant(function);
    guard_code(callee, function);
    guard_room_for(address(function->code), window);
    count_call();
    // A constant operand is in the window's first slot, so the arguments go first.
    for (int position = count - 1; position >= 0; --position)
        move(window + 1 + position, arguments.begin()[position], (used_up >> position & 1) != 0);
    if (spare_slot_ >= 0) vacate(std::exchange(spare_slot_, -1));
    put_borrowed(window, callee, always_alive);
    can_inline(function, window) ? enter_inline(function, window, on_return)
                                 : enter_call(address(function->code), no_value, window, count, on_return);
    return true;
}

Value Builder::make_instance(Type* type) {
    const std::uint32_t room = type->expected_attributes;
    const Value instance =
        allocate(Kind::Instance, &type->root_shape, sizeof(Instance) + room * sizeof(Ref<>), Heap::containers);
    const std::int32_t record = offset_of(&Instance::attributes);
    static_assert(sizeof(Attributes) == 16 && std::endian::native == std::endian::little);
    store(instance, record + offset_of(&Attributes::values), address_at(instance, sizeof(Instance)));
    store(instance, record + offset_of(&Attributes::capacity), constant(room));  // With zeros for all that follows it.
    for (std::uint32_t index = 0; index < room; ++index)
        store(instance, sizeof(Instance) + index * sizeof(Ref<>), constant(0));
    emit(Op::Retain, address(type));
    facts_[instance].shape = type->root_shape.version;
    facts_[instance].room = std::min<std::uint32_t>(room, UINT8_MAX);
    return instance;
}

bool Builder::call_unknown_function(const Instruction& instruction, Value callee, int window, int count) {
    const Objects keywords = keywords_in(instruction, code());
    if (is_in_generator() && !keywords.empty()) return false;
    if (keywords.empty() && window == slot_of(instruction.b) && facts_[callee].hint == nullptr)
        inline_likely_methods(instruction, callee, window, count);
    const Value body = load(guard_kind(callee, Kind::Function), &Function::code);
    if (is_in_generator()) guard(Condition::equal, load(body, &Code::simple_arity), constant(count));
    const Value start = guard_room_for(body, window);
    count_call();
    flush();
    const auto bind_and_enter = [&] {
        const Value names = address(keywords.empty() ? nullptr : code()->constants->at(instruction.c));
        const Value is_bound =
            call_quietly(helpers::bind, {address_at(registers_, offset_of_slot(window)), constant(count), names});
        emit({.op = Op::Guard,
              .inputs = {is_bound, constant(0), no_value, no_value},
              .condition = Condition::unequal,
              .exit = exit(Exit::Reason::wrong_guess, -1)});
        // The function may have fewer parameters than arguments, and it clears only its parameters.
        enter_call(body, start, window, 0, OnReturn::Store);
    };
    if (!keywords.empty()) return bind_and_enter(), true;
    if (!is_in_generator())
        side_path({Condition::unequal, load(body, &Code::simple_arity), constant(count)}, bind_and_enter);
    return enter_call(body, start, window, count, OnReturn::Store), true;
}

// With a class, the function is its __init__. The new instance takes the class's place as the first argument.
bool Builder::call_function(const Instruction& instruction, Value callee, int window, int count, Type* type) {
    const Objects keywords = keywords_in(instruction, code());
    const Facts known = facts_[callee];
    Function* function = known.hint != nullptr && options_.may_assume && (known.is_certain || failures() == 0)
                             ? as<Function>(known.hint)
                             : nullptr;
    std::optional<std::vector<Source>> sources =
        function != nullptr ? match_arguments(function, count, keywords) : std::nullopt;
    // A generator has no room for parameters beyond its arguments.
    if (sources && is_in_generator() && sources->size() != count + keywords.size()) return false;
    const bool is_inlined =
        sources && can_inline(function, window) && (type == nullptr || !writes_first_register(function->code));
    if (!sources || (!known.is_certain && !is_inlined))
        return type == nullptr && call_unknown_function(instruction, callee, window, count);
    guard_code(callee, function);
    const std::vector<Value> defaults = find_defaults(callee, function, *sources);
    const Value start = guard_room_for(address(function->code), window);
    count_call();
    if (type != nullptr) {
        const Value instance = make_instance(type);
        block().nodes[instance].exit = exit(Exit::Reason::routine, -1);  // The interpreter would count the call again.
        put_borrowed(window, callee, always_alive);
        put_owned(window + 1, instance);
        // The instance keeps its class alive.
        for (const Value object : std::exchange(doomed_, {}))
            emit({.op = Op::Release, .inputs = {object, no_value, no_value, no_value}, .width = 0});
    }
    arrange_arguments(window, *sources, defaults);
    const OnReturn on_return = type != nullptr ? OnReturn::Construct : OnReturn::Store;
    is_inlined ? enter_inline(function, window, on_return)
               : enter_call(address(function->code), start, window, static_cast<int>(sources->size()), on_return);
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
    if (!facts_[type].is_certain) guard(Condition::equal, load(type, &Object::layout), constant(Kind::Type));
    guard_class(type, shape->version);
    if (shape->type->kind != Kind::Type) {
        const Value call =
            load(load(load(type, &Object::shape), &Shape::type), offset_of(&Type::slots) + offset_of(&Slots::call));
        guard(Condition::equal, call, address(reinterpret_cast<const void*>(vm::machine().call_of_plain_class)));
    }
    return call_function(instruction, object_constant(initializer), window, count + 1, shape->type);
}

// What lasts as long as the interpreter needs no reference in the frame.
bool Builder::call_known_native(int callee, bool has_self) {
    const Facts known = facts_of(callee);
    if (!known.is_certain) return false;
    const auto* method = has_self ? as<NativeMethod>(known.hint) : nullptr;
    const auto* function = has_self ? nullptr : as<NativeFunction>(known.hint);
    const bool is_class = !has_self && vm::is_native_class(known.hint);
    if (method == nullptr && !is_class && (function == nullptr || !function->self)) return false;
    const Native* native = method != nullptr ? method->native : is_class ? nullptr : function->native;
    Object* self = method != nullptr ? nullptr : is_class ? known.hint : function->self.get();
    if (slot(callee).form == Form::borrowed && (function == nullptr || self == vm::machine().builtins.get()))
        vacate(callee);
    call_runtime(std::bit_cast<std::int64_t>(&helpers::call_native), {address(native), address(self)}, Course::stays,
                 no_operand);
    return true;
}

void Builder::call(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const int window = slot_of(instruction.b);
    const bool has_keywords = opcode == Opcode::CallKeywords;
    const int positional = has_keywords ? instruction.operation : instruction.c;
    if (opcode != Opcode::CallDictGet || facts_of(window).hint != instruction.object) complete_tuple();
    // Above the window there is nothing, whatever the flow could not rule out.
    for (int number = window + 2 + positional + static_cast<int>(keywords_in(instruction, code()).size());
         number < slot_of(static_cast<int>(code()->register_count)); ++number) {
        if (slot(number).form != Form::dead) slot(number) = {};
    }
    // Only a method is ever in the first slot, but for a stale number.
    bool has_self =
        slot(window).form == Form::borrowed || (slot(window).form == Form::owned && facts_of(window).is_present);
    const bool is_unsure = !has_self && slot(window).form == Form::owned;
    const bool expects_native = opcode == Opcode::CallAppend || opcode == Opcode::CallDictGet;
    if (is_unsure)
        has_self = opcode == Opcode::CallMethod || expects_native || opcode == Opcode::CallNativeMethod ||
                   (has_keywords && instruction.seen[1].bits != 0);
    const int callee = has_self ? window : window + 1;
    Object* hint = facts_of(callee).hint;
    const KindSet seen = has_keywords ? instruction.seen[has_self ? 1 : 0] : KindSet();
    const bool calls_python = hint != nullptr ? hint->kind == Kind::Function
                                              : opcode == Opcode::CallFunction || opcode == Opcode::CallMethod ||
                                                    seen.is_within(Kind::Function);
    const bool calls_class =
        !has_self && (hint != nullptr ? is<Type>(hint) && vm::plain_initializer(as<Type>(hint)) != nullptr
                                      : opcode == Opcode::CallClass);
    const bool calls_native =
        hint != nullptr ? is<NativeFunction>(hint) || is<NativeMethod>(hint) || (is<Type>(hint) && !calls_class)
        : has_keywords  ? seen.is_within(Kind::NativeFunction, Kind::NativeMethod)
                        : !calls_python && !calls_class && opcode != Opcode::Call && opcode != Opcode::CallBoundMethod;
    const auto leave_to_runtime = [&] {
        use_runtime(run<helpers::call>, calls_native && failures() < 2 ? Course::stays : Course::may_call);
    };
    if (!has_self && !is_unsure && (raise_new_exception(instruction) || call_super(instruction))) return;
    if (failures() >= 2 ||
        (is_unsure && !calls_python && !calls_class && !expects_native && opcode != Opcode::CallBoundMethod))
        return leave_to_runtime();
    if (is_unsure && has_self) guard_present(object_in(window));
    if (is_unsure && !has_self) {
        guard(Condition::equal, call_quietly(helpers::holds_method, {object_in(window)}), constant(0));
        slot(window) = {};
    }
    bool is_done = false;
    if (calls_python) {
        is_done = call_function(instruction, object_in(callee), callee, positional + (has_self ? 1 : 0));
    } else if (calls_class) {
        is_done = call_class(instruction, positional);
    } else if (opcode == Opcode::CallBoundMethod && !has_self) {
        // The window becomes that of a method call, which is as good for an exit.
        const Value bound = guard_kind(object_in(window + 1), Kind::Method);
        const Value function = guard_kind(load(bound, &Method::function), Kind::Function);
        if (hint != nullptr && is<Method>(hint)) facts_[function].hint = as<Method>(hint)->function;
        put_borrowed(window, function);
        put_borrowed(window + 1, load(bound, &Method::self));
        finish(index_);
        is_done = call_function(instruction, function, window, positional + 1);
    } else if (Object* native = hint != nullptr              ? hint
                                : expects_native && has_self ? instruction.object
                                                             : nullptr;
               native != nullptr && !has_keywords) {
        is_done = has_self ? call_builtin_method(instruction, native) : call_builtin(instruction, native);
    }
    if (!is_done && (has_keywords || !call_known_native(callee, has_self))) leave_to_runtime();
}

}  // namespace longhand::jit
