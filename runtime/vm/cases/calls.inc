// Part of Machine::dispatch(): calls, returns and generators. None of them uses the C++ stack for Python code.

Call:
CallKeywords:
    if (!vm::call(at.general())) goto raising;
    goto* at.reload();
CallUnpacked:
    if (!call_unpacked(*at.frame)) goto raising;
    goto* at.reload();
Intrinsic:
    if (!intrinsic(*at.frame)) goto raising;
    goto* at.reload();
MakeFunction:
    if (!make_function(*at.frame)) goto raising;
    goto* at.reload();

CallFunction: {
    tick_before(ip);
    Object** callee = at.call_registers() + 1;
    if ((*callee)->kind != Kind::Function || holds_method(callee[-1]) || !at.fits(callee, *callee, ip->c)) [[unlikely]]
        goto miscounted;
    goto* at.enter(callee, OnReturn::Store);
}

CallMethod: {
    tick_before(ip);
    Object** callee = at.call_registers();
    if (*callee == nullptr || (*callee)->kind != Kind::Function || !at.fits(callee, *callee, ip->c + 1)) [[unlikely]]
        goto miscounted;
    goto* at.enter(callee, OnReturn::Store);
}

CallBoundMethod: {
    tick_before(ip);
    Object** callee = at.call_registers();
    auto* bound = static_cast<Method*>(callee[1]);
    if (bound->kind != Kind::Method || !holds_function(bound->function) || holds_method(*callee) ||
        !at.fits(callee, bound->function.get(), ip->c + 1)) [[unlikely]]
        goto miscounted;
    share(callee[0], bound->function);
    share(callee[1], bound->self);
    goto* at.enter(callee, OnReturn::Store);
}

// The window becomes that of a method call: the cached __init__, and a new instance in place of the class.
CallClass: {
    tick_before(ip);
    Object** callee = at.call_registers();
    auto* type = static_cast<Type*>(callee[1]);
    if (type->layout != Kind::Type || !at.is_known_class(type) || holds_method(*callee) ||
        type->type()->slots.call != call_of_plain_class || !at.fits(callee, ip->object, ip->c + 1)) [[unlikely]]
        goto miscounted;
    Object* instance = Instance::make(type).release();
    share(callee[0], ip->object);
    store(callee[1], instance);
    at.frame->deeper->instance = retain(instance);
    goto* at.enter(callee, OnReturn::Construct);
}

CallNative: {
    Object** callee = at.call_registers();
    auto* function = static_cast<NativeFunction*>(callee[1]);
    if (function->kind != Kind::NativeFunction || holds_method(*callee)) [[unlikely]] goto Call;
    result = function->native->function(*function->native, function->self, at.arguments(callee)).release();
    if (result == nullptr) [[unlikely]] goto raising;
    at.finish_native_call(callee, result);
    goto* at.next();
}

CallNativeClass: {
    Object** callee = at.call_registers();
    if (!is_native_class(callee[1]) || holds_method(*callee)) [[unlikely]] goto Call;
    result = call_of_plain_class(callee[1], at.arguments(callee)).release();
    if (result == nullptr) [[unlikely]] goto raising;
    at.finish_native_call(callee, result);
    goto* at.next();
}

// Whatever put a native method beside `self` has checked that it accepts that.
CallNativeMethod: {
    Object** callee = at.call_registers();
    if (*callee == nullptr || (*callee)->kind != Kind::NativeMethod) [[unlikely]] goto Call;
    const Native& native = *static_cast<NativeMethod*>(*callee)->native;
    result = native.function(native, callee[1], at.arguments(callee)).release();
    if (result == nullptr) [[unlikely]] goto raising;
    at.finish_native_call(callee, result);
    goto* at.next();
}

CallLength: {
    Object** callee = at.call_registers();
    if (callee[1] != length_function || holds_method(*callee)) [[unlikely]] goto Call;
    const std::int64_t known = known_length(callee[2]);
    known >= 0 ? ip->seen[0].add(callee[2]->kind) : note_operand(ip->seen[0], callee[2]);
    const Maybe<std::int64_t> size = known >= 0 ? known : length(callee[2]);
    if (size.failed()) [[unlikely]] goto raising;
    clear(callee[1]);
    clear(callee[2]);
    store_word(state, at.a(), *size);
    goto* at.next();
}

// These four deal with ints and floats, and make the plain call for anything else.
CallMin: {
    Object** callee = at.call_registers();
    if (!calls_shortcut(callee, Shortcut::Min)) [[unlikely]] goto Call;
    if (!at.choose_number(callee, std::less<>())) goto CallNative;
    goto* at.next();
}

CallMax: {
    Object** callee = at.call_registers();
    if (!calls_shortcut(callee, Shortcut::Max)) [[unlikely]] goto Call;
    if (!at.choose_number(callee, std::greater<>())) goto CallNative;
    goto* at.next();
}

CallAbsolute: {
    Object** callee = at.call_registers();
    if (!calls_shortcut(callee, Shortcut::Absolute)) [[unlikely]] goto Call;
    Object* number = callee[2];
    if (!is_real(number) && (!is_word(number) || word_of(number) == INT64_MIN)) goto CallNative;
    clear(callee[1]);
    if (is_real(number)) {
        store_real(state, at.a(), std::fabs(real_of(number)));
    } else if (word_of(number) < 0) {
        store_word(state, at.a(), -word_of(number));
    } else {
        share(at.a(), number);
    }
    goto* at.next();
}

CallSquareRoot: {
    Object** callee = at.call_registers();
    if (!calls_shortcut(callee, Shortcut::SquareRoot)) [[unlikely]] goto Call;
    double value = 0;
    if (!read_real(callee[2], value) || !(value >= 0)) goto CallNative;
    clear(callee[1]);
    store_real(state, at.a(), std::sqrt(value));
    goto* at.next();
}

CallAppend: {
    Object** callee = at.call_registers();
    if (*callee != ip->object) [[unlikely]] goto Call;
    static_cast<List*>(callee[1])->append(Ref<>::adopt(std::exchange(callee[2], nullptr)));
    clear(callee[0]);
    clear(callee[1]);
    goto* at.next();
}

CallDictGet: {
    Object** callee = at.call_registers();
    if (*callee != ip->object) [[unlikely]] goto Call;
    const Maybe<Object*> found = static_cast<Dict*>(callee[1])->find(callee[2]);
    if (found.failed()) [[unlikely]] goto raising;
    result = retain(*found != nullptr ? *found : ip->c == 2 ? callee[3] : state.none.get());
    for (int index = 0; index < 3; ++index) clear(callee[index]);
    if (ip->c == 2) clear(callee[3]);
    at.deliver(result);
    goto* at.next();
}

// The next instruction would only make an iterator of the range, so that is made at once and the range never is.
CallRange: {
    Object** callee = at.call_registers();
    if (callee[1] != ip->object || holds_method(*callee)) [[unlikely]] goto Call;
    std::int64_t parts[] = {0, 0, 1};
    for (int index = 0; index < ip->c; ++index) {
        if (!is_word(callee[2 + index])) [[unlikely]] goto Call;
        parts[ip->c == 1 ? 1 : index] = word_of(callee[2 + index]);
    }
    if (parts[2] == 0) [[unlikely]] goto Call;
    result = make<RangeIterator>(parts[0], parts[1], parts[2]).release();
    clear(callee[1]);
    store(registers[(++ip)->a], result);
    goto* at.next();
}

Return: {
    if (at.frame->made_object != nullptr) [[unlikely]] at.frame->part_from_object();
    result = ip->b != no_operand ? std::exchange(at.b(), nullptr) : retain(ip->object);
    for (Object **end = registers + ip->a, **place = registers; place != end; ++place) retire(*place);
}
// The function goes last, since it keeps the code alive.
returning: {
    if (at.frame->is_marked(to_compiled)) [[unlikely]] goto returning_to_compiled;
    Object** own_function = registers - 1;
    Object* instance = at.frame->instance;
    const OnReturn on_return = at.leave();
    release(std::exchange(*own_function, nullptr));
    if (on_return == OnReturn::Store) [[likely]] {
        at.deliver(result);
        goto* at.arrive_at_next();
    }
    if (on_return == OnReturn::ToNative) return result;
    if (on_return == OnReturn::Operation) {
        if (result != state.not_implemented && ip->opcode == Opcode::BinaryMethod) {
            at.consume_b_and_c();
            at.deliver(result);
            goto* at.arrive_at_next();
        }
        if (result->kind == Kind::Bool && ip->opcode == Opcode::JumpIfCompareMethod) {
            const bool truth = word_of(result) != 0;
            release(result);
            at.consume_b_and_c();
            goto* at.jump_if(truth != ip->has(negated));
        }
        if (!finish_operation(*at.frame, Ref<>::adopt(result))) goto raising;
        goto* at.reload();
    }
    if (on_return == OnReturn::Discard) {
        release(result);
        goto* at.arrive_at_next();
    }
    if (!is_none(result)) {
        if (!finish_construction(*at.frame, Ref<>::adopt(instance), Ref<>::adopt(result))) goto raising;
        goto* at.reload();
    }
    release(std::exchange(result, instance));
    at.deliver(result);
    goto* at.arrive_at_next();
}

// Compiled code drops the function itself, and expects no number to be left in a parameter.
returning_to_compiled: {
    if (is_traced() || observer != nullptr) {
        at.frame->on_return = plain(at.frame->on_return);
        goto returning;
    }
    at.frame->clear(0, at.frame->code->parameter_count());
    frame = at.frame->caller;
    ending = tier->resume(at.frame->return_address, result);
    goto left_compiled;
}

MakeGenerator: {
    result = make_generator(*at.frame).release();
    goto returning;
}

ForNextGenerator: {
    auto* generator = static_cast<Generator*>(at.b());
    if (generator->kind != Kind::Generator || generator->state > Generator::State::Suspended ||
        at.frame->deeper == nullptr) [[unlikely]]
        goto ForNext;
    push_generator(*at.frame->deeper, generator, OnReturn::ForNext, Resumption::Send, state.none);
    goto* at.reload();
}

Send:
    if (!send(*at.frame)) goto raising;
    goto* at.reload();

YieldDelegated: {
    result = std::exchange(at.a(), nullptr);
    at.frame->generator->delegate = at.b();
    goto yielding;
}

Yield: {
    if (const Absorber* absorber = at.frame->generator->absorber;
        absorber != nullptr && ip->has(discards) && absorber->takes(at.b())) {
        if (ip->has(consumes_b)) retire(at.b());
        goto* at.next();
    }
    result = at.take_b();
}
yielding: {
    const OnReturn on_return = at.suspend();
    if (on_return == OnReturn::ToNative) return result;
    if (on_return == OnReturn::Delegation) {
        at.deliver(result);
        goto* at.next();
    }
    store(at.c(), result);
    goto* at.jump();
}

FinishGenerator: {
    result = retain(ip->b != no_operand ? at.b() : ip->object);
    Generator* generator = at.frame->generator;
    generator->suspended_at = ip;
    const OnReturn on_return = at.leave();
    generator->finish();
    if (on_return == OnReturn::ToNative) return result;
    if (!finish_iteration(*at.frame, on_return, Ref<>::adopt(result))) goto raising;
    goto* at.reload();
}
