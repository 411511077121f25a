// Part of Machine::dispatch(): calls, returns and generators. None of them uses the C++ stack for Python code.
// clang-format off

HANDLER(Call)
HANDLER(CallKeywords) GENERAL(vm::call(*current));
HANDLER(CallUnpacked) GENERAL(call_unpacked(*current));
HANDLER(Intrinsic) GENERAL(intrinsic(*current));
HANDLER(MakeFunction) GENERAL(make_function(*current));

HANDLER(CallFunction) {
    tick_before(ip);
    callee = registers + ip->b + 1;
    EXPECT((*callee)->kind == Kind::Function && !holds_method(callee[-1]) &&
           FITS(static_cast<Function*>(*callee), callee, ip->c), Call);
    ENTER(OnReturn::Store);
}

HANDLER(CallMethod) {
    tick_before(ip);
    callee = registers + ip->b;
    EXPECT(*callee != nullptr && (*callee)->kind == Kind::Function &&
           FITS(static_cast<Function*>(*callee), callee, ip->c + 1), Call);
    ENTER(OnReturn::Store);
}

HANDLER(CallBoundMethod) {
    tick_before(ip);
    callee = registers + ip->b;
    auto* bound = static_cast<Method*>(callee[1]);
    EXPECT(bound->kind == Kind::Method && holds_function(bound->function) && !holds_method(*callee) &&
           FITS(static_cast<Function*>(bound->function.get()), callee, ip->c + 1), Call);
    share(callee[0], bound->function);
    share(callee[1], bound->self);
    ENTER(OnReturn::Store);
}

// The window becomes that of a method call: the cached __init__, and a new instance in place of the class.
HANDLER(CallClass) {
    tick_before(ip);
    callee = registers + ip->b;
    auto* type = static_cast<Type*>(callee[1]);
    EXPECT(type->layout == Kind::Type && type->root_shape.version == ip->version && !holds_method(*callee) &&
           type->type()->slots.call == call_of_plain_class &&
           FITS(static_cast<Function*>(ip->object), callee, ip->c + 1), Call);
    Object* instance = Instance::make(type).release();
    share(callee[0], ip->object);
    store(callee[1], instance);
    current->deeper->instance = retain(instance);
    ENTER(OnReturn::Construct);
}

#define DELIVER()                          \
    if (ip->has(discards)) {               \
        release(result);                   \
    } else {                               \
        store(registers[ip->a], result);   \
    }                                      \
    NEXT()
#define CALL_NATIVE(function, ...)                                                                  \
    result = (function)(__VA_ARGS__, {callee + 2, static_cast<std::size_t>(ip->c)}).release();      \
    CHECK(result != nullptr);                                                                       \
    clear(callee[0]);                                                                               \
    for (Object **end = callee + ip->c + 2, **place = callee + 1; place != end; ++place) retire(*place); \
    DELIVER()

HANDLER(CallNative) {
    callee = registers + ip->b;
    auto* function = static_cast<NativeFunction*>(callee[1]);
    EXPECT(function->kind == Kind::NativeFunction && !holds_method(*callee), Call);
    CALL_NATIVE(function->native->function, *function->native, function->self);
}

HANDLER(CallNativeClass) {
    callee = registers + ip->b;
    EXPECT(is_native_class(callee[1]) && !holds_method(*callee), Call);
    CALL_NATIVE(call_of_plain_class, callee[1]);
}

// Whatever put a native method beside `self` has checked that it accepts that.
HANDLER(CallNativeMethod) {
    callee = registers + ip->b;
    EXPECT(*callee != nullptr && (*callee)->kind == Kind::NativeMethod, Call);
    const Native& native = *static_cast<NativeMethod*>(*callee)->native;
    CALL_NATIVE(native.function, native, callee[1]);
}

HANDLER(CallLength) {
    callee = registers + ip->b;
    EXPECT(callee[1] == length_function && !holds_method(*callee), Call);
    const std::int64_t known = known_length(callee[2]);
    const Maybe<std::int64_t> size = known >= 0 ? known : length(callee[2]);
    CHECK(!size.failed());
    clear(callee[1]);
    clear(callee[2]);
    store_word(state, registers[ip->a], *size);
    NEXT();
}

// These four deal with ints and floats, and make the plain call for anything else.
#define EXPECT_SHORTCUT(which)                                                                              \
    callee = registers + ip->b;                                                                             \
    EXPECT(callee[1]->kind == Kind::NativeFunction && !holds_method(*callee) &&                             \
           static_cast<NativeFunction*>(callee[1])->native->shortcut == Shortcut::which, Call)
#define EXTREME_HANDLER(which, Beats)                                                                       \
    HANDLER(Call##which) {                                                                                  \
        EXPECT_SHORTCUT(which);                                                                             \
        Object** best = extreme_number(callee + 2, ip->c, Beats());                                         \
        if (best == nullptr) goto CallNative_handler;                                                       \
        result = std::exchange(*best, nullptr);                                                             \
        clear(callee[1]);                                                                                   \
        store(registers[ip->a], result);                                                                    \
        NEXT();                                                                                             \
    }
EXTREME_HANDLER(Least, std::less<>)
EXTREME_HANDLER(Greatest, std::greater<>)

HANDLER(CallAbsolute) {
    EXPECT_SHORTCUT(Absolute);
    Object* number = callee[2];
    if (!is_real(number) && (!is_word(number) || word_of(number) == INT64_MIN)) goto CallNative_handler;
    clear(callee[1]);
    if (is_real(number)) {
        store_real(state, registers[ip->a], std::fabs(real_of(number)));
    } else if (word_of(number) < 0) {
        store_word(state, registers[ip->a], -word_of(number));
    } else {
        share(registers[ip->a], number);
    }
    NEXT();
}

HANDLER(CallSquareRoot) {
    EXPECT_SHORTCUT(SquareRoot);
    double value = 0;
    if (!read_real(callee[2], value) || !(value >= 0)) goto CallNative_handler;
    clear(callee[1]);
    store_real(state, registers[ip->a], std::sqrt(value));
    NEXT();
}

HANDLER(CallAppend) {
    callee = registers + ip->b;
    EXPECT(*callee == ip->object, Call);
    static_cast<List*>(callee[1])->append(Ref<>::adopt(std::exchange(callee[2], nullptr)));
    clear(callee[0]);
    clear(callee[1]);
    NEXT();
}

HANDLER(CallDictGet) {
    callee = registers + ip->b;
    EXPECT(*callee == ip->object, Call);
    const Maybe<Object*> found = static_cast<Dict*>(callee[1])->find(callee[2]);
    CHECK(!found.failed());
    result = retain(*found != nullptr ? *found : ip->c == 2 ? callee[3] : state.none.get());
    for (int index = 0; index < 3; ++index) clear(callee[index]);
    if (ip->c == 2) clear(callee[3]);
    DELIVER();
}

// The next instruction would only make an iterator of the range, so that is made at once and the range never is.
HANDLER(CallRange) {
    callee = registers + ip->b;
    EXPECT(callee[1] == ip->object && !holds_method(*callee), Call);
    std::int64_t parts[] = {0, 0, 1};
    for (int index = 0; index < ip->c; ++index) {
        EXPECT(is_word(callee[2 + index]), Call);
        parts[ip->c == 1 ? 1 : index] = word_of(callee[2 + index]);
    }
    EXPECT(parts[2] != 0, Call);
    result = make<RangeIterator>(parts[0], parts[1], parts[2]).release();
    clear(callee[1]);
    store(registers[(++ip)->a], result);
    NEXT();
}

#define POP()                                                   \
    on_return = current->on_return;                             \
    frame = current = current->caller;                          \
    ip = current->ip;                                           \
    registers = reinterpret_cast<Object**>(current->registers)

HANDLER(Return) {
    if (current->made_object != nullptr) [[unlikely]] current->part_from_object();
    result = ip->b != no_operand ? std::exchange(registers[ip->b], nullptr) : retain(ip->object);
    for (Object **end = registers + ip->a, **place = registers; place != end; ++place) retire(*place);
}
// The function goes last, since it keeps the code alive.
returning: {
    callee = registers - 1;
    Object* instance = current->instance;
    POP();
    release(std::exchange(*callee, nullptr));
    if (on_return == OnReturn::Store) [[likely]] {
        DELIVER();
    }
    if (on_return == OnReturn::ToNative) return result;
    if (on_return == OnReturn::Operation) {
        if (result != state.not_implemented && ip->opcode == Opcode::BinaryMethod) {
            CONSUME(b);
            CONSUME(c);
            DELIVER();
        }
        if (result->kind == Kind::Bool && ip->opcode == Opcode::JumpIfCompareMethod) {
            const bool truth = word_of(result) != 0;
            release(result);
            CONSUME(b);
            CONSUME(c);
            JUMP_IF(truth != ip->has(negated));
        }
        GENERAL(finish_operation(*current, Ref<>::adopt(result)));
    }
    if (on_return == OnReturn::Discard) {
        release(result);
        NEXT();
    }
    if (!is_none(result)) {
        GENERAL(finish_construction(*current, Ref<>::adopt(instance), Ref<>::adopt(result)));
    }
    release(std::exchange(result, instance));
    DELIVER();
}

HANDLER(MakeGenerator) {
    result = make_generator(*current).release();
    goto returning;
}

HANDLER(ForNextGenerator) {
    auto* generator = static_cast<Generator*>(registers[ip->b]);
    EXPECT(generator->kind == Kind::Generator && generator->state <= Generator::State::Suspended &&
           current->deeper != nullptr, ForNext);
    push_generator(*current->deeper, generator, OnReturn::ForNext, Resumption::Send, state.none);
    RELOAD();
}

HANDLER(Send) GENERAL(send(*current));

HANDLER(YieldDelegated) {
    result = std::exchange(registers[ip->a], nullptr);
    current->generator->delegate = registers[ip->b];
    goto yielding;
}

HANDLER(Yield) {
    if (const Absorber* absorber = current->generator->absorber;
        absorber != nullptr && ip->has(discards) && absorber->takes(registers[ip->b])) {
        if (ip->has(consumes_b)) retire(registers[ip->b]);
        NEXT();
    }
    result = acquire(registers[ip->b], ip->has(consumes_b));
}
yielding: {
    current->generator->suspended_at = ip;
    current->generator->state = Generator::State::Suspended;
    if (ip->c != no_operand) [[unlikely]] swap_handled_exception(current->registers[ip->c]);
    POP();
    if (on_return == OnReturn::ToNative) return result;
    if (on_return == OnReturn::Delegation) {
        DELIVER();
    }
    store(registers[ip->c], result);
    JUMP();
}

HANDLER(FinishGenerator) {
    result = retain(ip->b != no_operand ? registers[ip->b] : ip->object);
    Generator* generator = current->generator;
    generator->suspended_at = ip;
    POP();
    generator->finish();
    if (on_return == OnReturn::ToNative) return result;
    GENERAL(finish_iteration(*current, on_return, Ref<>::adopt(result)));
}
