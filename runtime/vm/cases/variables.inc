// Part of Machine::dispatch(): registers, cells, globals and names.

Move: {
    at.move_b_to(at.a());
    goto* at.next();
}

CopyPair: {
    share(at.a(), at.b());
    share(registers[ip->a + 1], at.c());
    goto* at.next();
}

LoadConstant: {
    share(at.a(), ip->object);
    goto* at.next();
}

Clear: {
    for (int index = 0; index < ip->b; ++index) clear(registers[ip->a + index]);
    goto* at.next();
}

CheckBound: {
    if (at.a() == nullptr) goto unbound;
    goto* at.next();
}

unbound:
    static_cast<void>(raise_unbound(*at.frame));
    goto raising;

MakeCell: {
    result = make<Cell>(at.a()).release();
    store(at.a(), result);
    goto* at.next();
}

LoadCell:
    if (!at.load_cell(at.b())) goto unbound;
    goto* at.next();

StoreCell:
    if (!at.store_cell(at.a())) goto unbound;
    goto* at.next();

LoadFree:
    if (!at.load_cell(at.function()->closure->at(ip->b))) goto unbound;
    goto* at.next();

StoreFree:
    if (!at.store_cell(at.function()->closure->at(ip->a))) goto unbound;
    goto* at.next();

LoadClosure: {
    share(at.a(), at.function()->closure->at(ip->b));
    goto* at.next();
}

LoadGlobal:
    if (!load_global(at.general())) goto raising;
    goto* at.reload();
LoadName:
    if (!load_name(at.general())) goto raising;
    goto* at.reload();
StoreGlobal:
    if (!store_global(at.general())) goto raising;
    goto* at.reload();
StoreName:
    if (!store_name(at.general())) goto raising;
    goto* at.reload();

LoadGlobalCached: {
    if (!at.globals_are_unchanged()) [[unlikely]] goto LoadGlobal;
    share(at.a(), *ip->place);
    goto* at.next();
}

LoadBuiltinCached: {
    if (!at.builtin_is_in_place()) [[unlikely]] goto LoadGlobal;
    share(at.a(), at.builtin().value);
    goto* at.next();
}

StoreGlobalCached: {
    if (!at.globals_are_unchanged()) [[unlikely]] goto StoreGlobal;
    at.move_b_to(reinterpret_cast<Object*&>(*ip->place));
    goto* at.next();
}

LoadNameCached: {
    if (!at.namespace_is_unchanged()) [[unlikely]] goto LoadName;
    share(at.a(), *ip->place);
    goto* at.next();
}

LoadNameBuiltin: {
    if (registers[0] != at.function()->globals || !at.builtin_is_in_place()) [[unlikely]] goto LoadName;
    share(at.a(), at.builtin().value);
    goto* at.next();
}

StoreNameCached: {
    if (!at.namespace_is_unchanged()) [[unlikely]] goto StoreName;
    at.move_b_to(reinterpret_cast<Object*&>(*ip->place));
    goto* at.next();
}

// The next two instructions complete `len(variable)`, so they are done here and no call is prepared.
LoadLength: {
    const std::int64_t size = known_length(registers[ip[1].b]);
    if (size < 0 || ip[2].opcode != Opcode::CallLength || !at.builtin_is_in_place() || at.builtin().value != length_function) goto LoadBuiltinCached;
    ip[2].seen[0].add(registers[ip[1].b]->kind);
    at.frame->ip = ip += 2;
    store_word(state, at.a(), size);
    goto* at.next();
}
