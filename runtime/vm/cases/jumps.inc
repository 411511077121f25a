// Part of Machine::dispatch(): branches, loops and exception handlers.

Jump: {
    goto* at.jump();
}

JumpIfTrue: {
    Object* value = at.b();
    if (kinds::ints_and_bools.has(value->kind)) [[likely]] {
        goto* at.jump_if((word_of(value) != 0) != ip->has(negated));
    }
    at.note_b();
    const Maybe<bool> truth = value->kind == Kind::None   ? false
                              : value->kind == Kind::List ? static_cast<List*>(value)->size != 0
                                                          : test_truth(*at.frame);
    if (truth.failed()) [[unlikely]] goto raising;
    at.consume_b();
    goto* at.jump_if(*truth != ip->has(negated));
}

JumpIfNone: {
    const bool absent = is_none(at.b());
    at.consume_b();
    goto* at.jump_if(absent != ip->has(negated));
}

JumpIfIs: {
    const bool same = at.b() == at.frame->c();
    at.consume_b_and_c();
    goto* at.jump_if(same != ip->has(negated));
}

JumpIfContains: {
    at.note_b_and_c();
    const Maybe<bool> found = holds_item(at.frame->c(), at.b());
    if (found.failed()) [[unlikely]] goto raising;
    at.consume_b_and_c();
    goto* at.jump_if(*found != ip->has(negated));
}

JumpIfCaught:
    if (!jump_if_caught(*at.frame)) goto raising;
    goto* at.reload();
JumpIfCompare:
    if (!jump_if_compare(at.general())) goto raising;
    goto* at.reload();

JumpIfCompareInt: {
    Object* left = at.b();
    Object* right = at.c();
    if (!is_word(left) || !is_word(right)) [[unlikely]] goto JumpIfCompare;
    goto* at.jump_if(satisfies(ip->jumps_on, word_of(left), word_of(right)));
}

// The ints on which to jump are one run, so a subtraction and one unsigned comparison serve for any operator.
JumpIfCompareIntConstant: {
    Object* left = at.b();
    if (!is_word(left)) [[unlikely]] goto JumpIfCompare;
    goto* at.jump_if(static_cast<std::uint64_t>(word_of(left)) - ip->integer <= ip->jump_run);
}

// A NaN is neither less, equal nor greater, so it is left to the general form.
JumpIfCompareFloat: {
    double left = 0, right = 0;
    if (!read_real(at.b(), left) || !read_real(at.c(), right) || __builtin_isunordered(left, right)) [[unlikely]]
        goto JumpIfCompare;
    goto* at.jump_if(satisfies(ip->jumps_on, left, right));
}

JumpIfCompareFloatConstant: {
    double left = 0;
    if (!read_real(at.b(), left) || __builtin_isunordered(left, ip->real)) [[unlikely]] goto JumpIfCompare;
    goto* at.jump_if(satisfies(ip->jumps_on, left, ip->real));
}

JumpIfEqualString: {
    Object* left = at.b();
    Object* right = ip->has(constant_c) ? ip->object : at.c();
    if (left->kind != Kind::Str || right->kind != Kind::Str) [[unlikely]] goto JumpIfCompare;
    const bool different = !same_text(static_cast<Str*>(left), static_cast<Str*>(right));
    at.consume_b_and_c();
    goto* at.jump_if(satisfies(ip->jumps_on, different, false));
}

JumpIfCompareString: {
    auto* left = static_cast<Str*>(at.b());
    auto* right = static_cast<Str*>(ip->has(constant_c) ? ip->object : at.c());
    if (left->kind != Kind::Str || right->kind != Kind::Str) [[unlikely]] goto JumpIfCompare;
    int order = static_cast<unsigned char>(left->data()[0]) - static_cast<unsigned char>(right->data()[0]);
    if (order == 0) order = left->view().compare(right->view());
    at.consume_b_and_c();
    goto* at.jump_if(satisfies(ip->jumps_on, order, 0));
}

JumpIfEqualObject: {
    Object* left = at.b();
    Object* right = ip->has(constant_c) ? ip->object : at.c();
    if (!compares_by_identity(left) || !compares_by_identity(right)) [[unlikely]] goto JumpIfCompare;
    const bool jumps = satisfies(ip->jumps_on, left != right, false);
    at.consume_b_and_c();
    goto* at.jump_if(jumps);
}

JumpIfCompareMethod: {
    Object** window = at.prepare_operator_call();
    if (window == nullptr) goto JumpIfCompare;
    goto* at.enter(window, OnReturn::Operation);
}

GetIterator: {
    Object* iterable = at.b();
    at.note_b();
    if (iterable->kind == Kind::List) {
        result = make<ListIterator>(static_cast<List*>(iterable)).release();
    } else if (iterable->kind == Kind::Tuple) {
        result = make<TupleIterator>(static_cast<Tuple*>(iterable)).release();
    } else {
        if (iterable->type()->has(defined_in_python)) ip->seen[0].bits |= KindSet::scripted;
        result = iterate(iterable).release();
        if (result == nullptr) [[unlikely]] goto raising;
    }
    at.consume_b();
    store(at.a(), result);
    goto* at.next();
}

ForNext:
    if (!for_next(at.general())) goto raising;
    goto* at.reload();

ForNextRange: {
    auto* iterator = static_cast<RangeIterator*>(at.b());
    if (iterator->kind != Kind::RangeIterator) [[unlikely]] goto ForNext;
    if (iterator->remaining == 0) goto loop_ended;
    store_word(state, at.c(), iterator->advance());
    goto* at.jump();
}

ForNextList: {
    if (at.b()->kind != Kind::ListIterator) [[unlikely]] goto ForNext;
    Object* item = static_cast<ListIterator*>(at.b())->advance();
    if (item == nullptr) goto loop_ended;
    share(at.c(), item);
    goto* at.jump();
}

ForNextTuple: {
    if (at.b()->kind != Kind::TupleIterator) [[unlikely]] goto ForNext;
    Object* item = static_cast<TupleIterator*>(at.b())->advance();
    if (item == nullptr) goto loop_ended;
    share(at.c(), item);
    goto* at.jump();
}

// The loop starts by unpacking the item, so that instruction is done here too.
ForNextPair: {
    Object* iterator = at.b();
    if (!at.has_known_shape(iterator)) [[unlikely]] goto ForNext;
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
        goto* at.go_to(ip + ip->a + 1);
    }
    ip->opcode = Opcode::ForNextBySlot;
    goto* at.here();
}

ForNextBySlot: {
    Object* iterator = at.b();
    if (!at.has_known_shape(iterator)) [[unlikely]] goto ForNext;
    result = iterator->type()->slots.next(iterator).release();
    if (result == nullptr) goto iterator_ended;
    store(at.c(), result);
    goto* at.jump();
}

iterator_ended:
    if (exception_pending() && !catch_exception(StopIteration)) [[unlikely]] goto raising;
loop_ended:
    clear(at.b());
    goto* at.next();

Raise:
    if (!raise_statement(*at.frame)) goto raising;
    goto* at.reload();
Reraise:
    if (!reraise(*at.frame)) goto raising;
    goto* at.reload();
LoadContext:
    if (!load_context(*at.frame)) goto raising;
    goto* at.reload();

EnterHandler: {
    share(registers[ip->a + 1], at.a());
    swap_handled_exception(at.frame->registers[ip->a + 1]);
    goto* at.next();
}

LeaveHandler: {
    swap_handled_exception(at.frame->registers[ip->a + 1]);
    clear(registers[ip->a + 1]);
    clear(at.a());
    goto* at.next();
}
