// Part of Machine::dispatch(): branches, loops and exception handlers.
// clang-format off

HANDLER(Jump) {
    JUMP();
}

HANDLER(JumpIfTrue) {
    Object* value = registers[ip->b];
    if (value->kind <= Kind::Bool) [[likely]] {
        JUMP_IF((word_of(value) != 0) != ip->has(negated));
    }
    const Maybe<bool> truth = value->kind == Kind::None   ? false
                              : value->kind == Kind::List ? static_cast<List*>(value)->size != 0
                                                          : is_true(value);
    CHECK(!truth.failed());
    CONSUME(b);
    JUMP_IF(*truth != ip->has(negated));
}

HANDLER(JumpIfNone) {
    const bool absent = is_none(registers[ip->b]);
    CONSUME(b);
    JUMP_IF(absent != ip->has(negated));
}

HANDLER(JumpIfIs) {
    const bool same = registers[ip->b] == current->c();
    CONSUME(b);
    CONSUME(c);
    JUMP_IF(same != ip->has(negated));
}

HANDLER(JumpIfContains) {
    const Maybe<bool> found = holds_item(current->c(), registers[ip->b]);
    CHECK(!found.failed());
    CONSUME(b);
    CONSUME(c);
    JUMP_IF(*found != ip->has(negated));
}

HANDLER(JumpIfCaught) GENERAL(jump_if_caught(*current));
HANDLER(JumpIfCompare) GENERAL(jump_if_compare(*current));

// In place of a version, these cache the set of orderings on which to jump. A NaN has none of the three.
#define JUMP_IF_ORDERED(left, right) JUMP_IF(satisfies(static_cast<Compare>(ip->version), left, right))

HANDLER(JumpIfCompareInt) {
    Object* left = registers[ip->b];
    Object* right = registers[ip->c];
    EXPECT(is_word(left) && is_word(right), JumpIfCompare);
    JUMP_IF_ORDERED(word_of(left), word_of(right));
}

// This one instead caches the first int on which to jump, and how many more follow it.
HANDLER(JumpIfCompareIntConstant) {
    Object* left = registers[ip->b];
    EXPECT(is_word(left), JumpIfCompare);
    JUMP_IF(static_cast<std::uint64_t>(word_of(left)) - ip->integer <= ip->version);
}

HANDLER(JumpIfCompareFloat) {
    double left = 0, right = 0;
    EXPECT(read_real(registers[ip->b], left) && read_real(registers[ip->c], right) &&
           !__builtin_isunordered(left, right), JumpIfCompare);
    JUMP_IF_ORDERED(left, right);
}

HANDLER(JumpIfCompareFloatConstant) {
    double left = 0;
    EXPECT(read_real(registers[ip->b], left) && !__builtin_isunordered(left, ip->real), JumpIfCompare);
    JUMP_IF_ORDERED(left, ip->real);
}

HANDLER(JumpIfEqualString) {
    Object* left = registers[ip->b];
    Object* right = ip->has(constant_c) ? ip->object : registers[ip->c];
    EXPECT(left->kind == Kind::Str && right->kind == Kind::Str, JumpIfCompare);
    const bool different = !same_text(static_cast<Str*>(left), static_cast<Str*>(right));
    CONSUME(b);
    CONSUME(c);
    JUMP_IF_ORDERED(different, false);
}

HANDLER(JumpIfCompareString) {
    auto* left = static_cast<Str*>(registers[ip->b]);
    auto* right = static_cast<Str*>(ip->has(constant_c) ? ip->object : registers[ip->c]);
    EXPECT(left->kind == Kind::Str && right->kind == Kind::Str, JumpIfCompare);
    int order = static_cast<unsigned char>(left->data()[0]) - static_cast<unsigned char>(right->data()[0]);
    if (order == 0) order = left->view().compare(right->view());
    CONSUME(b);
    CONSUME(c);
    JUMP_IF_ORDERED(order, 0);
}

HANDLER(JumpIfEqualObject) {
    Object* left = registers[ip->b];
    Object* right = ip->has(constant_c) ? ip->object : registers[ip->c];
    EXPECT(compares_by_identity(left) && compares_by_identity(right), JumpIfCompare);
    const bool jumps = satisfies(static_cast<Compare>(ip->version), left != right, false);
    CONSUME(b);
    CONSUME(c);
    JUMP_IF(jumps);
}

METHOD_HANDLER(JumpIfCompare)

HANDLER(GetIterator) {
    Object* iterable = registers[ip->b];
    if (iterable->kind == Kind::List) {
        result = make<ListIterator>(static_cast<List*>(iterable)).release();
    } else if (iterable->kind == Kind::Tuple) {
        result = make<TupleIterator>(static_cast<Tuple*>(iterable)).release();
    } else {
        result = iterate(iterable).release();
        CHECK(result != nullptr);
    }
    CONSUME(b);
    store(registers[ip->a], result);
    NEXT();
}
HANDLER(ForNext) GENERAL(for_next(*current));

HANDLER(ForNextRange) {
    auto* iterator = static_cast<RangeIterator*>(registers[ip->b]);
    EXPECT(iterator->kind == Kind::RangeIterator, ForNext);
    if (iterator->remaining == 0) goto loop_ended;
    store_word(state, registers[ip->c], iterator->advance());
    JUMP();
}

#define ITERATOR_HANDLER(Sequence)                                                  \
    HANDLER(ForNext##Sequence) {                                                    \
        auto* iterator = static_cast<Sequence##Iterator*>(registers[ip->b]);        \
        EXPECT(iterator->kind == Kind::Sequence##Iterator, ForNext);                \
        Object* item = iterator->advance();                                         \
        if (item == nullptr) goto loop_ended;                                       \
        share(registers[ip->c], item);                                              \
        JUMP();                                                                     \
    }
ITERATOR_HANDLER(List)
ITERATOR_HANDLER(Tuple)

// The loop starts by unpacking the item, so that instruction is done here too.
HANDLER(ForNextPair) {
    Object* iterator = registers[ip->b];
    EXPECT(iterator->shape->version == ip->version, ForNext);
    Pairing outcome = {};
    {
        Ref<> first, second;
        outcome = iterator->type()->slots.next_pair(iterator, first, second);
        if (outcome == Pairing::Given) {
            store(registers[ip[ip->a].a], first.release());
            store(registers[ip[ip->a].c], second.release());
        }
    }
    if (outcome == Pairing::Ended) goto iterator_ended;
    if (outcome == Pairing::Given) {
        GO_TO(ip + ip->a + 1);
    }
    ip->opcode = Opcode::ForNextBySlot;
    DISPATCH();
}

HANDLER(ForNextBySlot) {
    Object* iterator = registers[ip->b];
    EXPECT(iterator->shape->version == ip->version, ForNext);
    result = iterator->type()->slots.next(iterator).release();
    if (result == nullptr) goto iterator_ended;
    store(registers[ip->c], result);
    JUMP();
}

iterator_ended:
    CHECK(!exception_pending() || catch_exception(StopIteration));
loop_ended:
    clear(registers[ip->b]);
    NEXT();

HANDLER(Raise) GENERAL(raise_statement(*current));
HANDLER(Reraise) GENERAL(reraise(*current));
HANDLER(LoadContext) GENERAL(load_context(*current));

HANDLER(EnterHandler) {
    share(registers[ip->a + 1], registers[ip->a]);
    swap_handled_exception(current->registers[ip->a + 1]);
    NEXT();
}

HANDLER(LeaveHandler) {
    swap_handled_exception(current->registers[ip->a + 1]);
    clear(registers[ip->a + 1]);
    clear(registers[ip->a]);
    NEXT();
}
