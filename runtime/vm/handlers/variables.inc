// Part of Machine::dispatch(): registers, cells, globals and names.
// clang-format off

HANDLER(Move) {
    transfer(registers[ip->a], registers[ip->b], ip->has(consumes_b));
    NEXT();
}

HANDLER(CopyPair) {
    share(registers[ip->a], registers[ip->b]);
    share(registers[ip->a + 1], registers[ip->c]);
    NEXT();
}

HANDLER(LoadConstant) {
    share(registers[ip->a], ip->object);
    NEXT();
}

HANDLER(Clear) {
    for (int index = 0; index < ip->b; ++index) clear(registers[ip->a + index]);
    NEXT();
}

HANDLER(CheckBound) {
    if (registers[ip->a] == nullptr) goto unbound;
    NEXT();
}

unbound:
    static_cast<void>(raise_unbound(*current));
    goto raising;

HANDLER(MakeCell) {
    result = make<Cell>(registers[ip->a]).release();
    store(registers[ip->a], result);
    NEXT();
}

#define FUNCTION static_cast<Function*>(registers[-1])
#define CONTENTS(cell) reinterpret_cast<Object*&>(static_cast<Cell*>(cell)->value)
#define CELL_HANDLERS(Load, Store, cell_to_load, cell_to_store)                       \
    HANDLER(Load) {                                                                   \
        Object* value = CONTENTS(cell_to_load);                                       \
        if (value == nullptr) goto unbound;                                           \
        share(registers[ip->a], value);                                               \
        NEXT();                                                                       \
    }                                                                                 \
    HANDLER(Store) {                                                                  \
        Object*& contents = CONTENTS(cell_to_store);                                  \
        if (ip->b != no_operand) [[likely]] {                                         \
            transfer(contents, registers[ip->b], ip->has(consumes_b));                \
        } else {                                                                      \
            if (contents == nullptr) goto unbound;                                    \
            clear(contents);                                                          \
        }                                                                             \
        NEXT();                                                                       \
    }
CELL_HANDLERS(LoadCell, StoreCell, registers[ip->b], registers[ip->a])
CELL_HANDLERS(LoadFree, StoreFree, FUNCTION->closure->at(ip->b), FUNCTION->closure->at(ip->a))

HANDLER(LoadClosure) {
    share(registers[ip->a], FUNCTION->closure->at(ip->b));
    NEXT();
}

// A dict's version is unique to it, and lasts until a key comes or goes. So while it holds, a name that was found is
// still in the same place, and a name that was missing still is.
HANDLER(LoadGlobal) GENERAL(load_global(*current));
HANDLER(LoadName) GENERAL(load_name(*current));
HANDLER(StoreGlobal) GENERAL(store_global(*current));
HANDLER(StoreName) GENERAL(store_name(*current));

#define GLOBALS_ARE_UNCHANGED (FUNCTION->globals->version == ip->version)
#define NAMESPACE_IS_UNCHANGED \
    (registers[0]->kind == Kind::Dict && static_cast<Dict*>(registers[0])->version == ip->version)
// The index of a built-in's entry is cached in b.
#define BUILTIN (FUNCTION->builtins->entries[ip->b])
#define BUILTIN_IS_IN_PLACE \
    (GLOBALS_ARE_UNCHANGED && static_cast<std::uint32_t>(ip->b) < FUNCTION->builtins->used && BUILTIN.key == ip->object)
#define NAME_HANDLERS(Load, LoadCached, LoadBuiltin, Store, StoreCached, is_unchanged, builtins_come_next)          \
    HANDLER(LoadCached) {                                                                                           \
        EXPECT(is_unchanged, Load);                                                                                 \
        share(registers[ip->a], *ip->place);                                                                        \
        NEXT();                                                                                                     \
    }                                                                                                               \
    HANDLER(LoadBuiltin) {                                                                                          \
        EXPECT(builtins_come_next && BUILTIN_IS_IN_PLACE, Load);                                                    \
        share(registers[ip->a], BUILTIN.value);                                                                     \
        NEXT();                                                                                                     \
    }                                                                                                               \
    HANDLER(StoreCached) {                                                                                          \
        EXPECT(is_unchanged, Store);                                                                                \
        transfer(reinterpret_cast<Object*&>(*ip->place), registers[ip->b], ip->has(consumes_b));                    \
        NEXT();                                                                                                     \
    }
NAME_HANDLERS(LoadGlobal, LoadGlobalCached, LoadBuiltinCached, StoreGlobal, StoreGlobalCached, GLOBALS_ARE_UNCHANGED,
              true)
NAME_HANDLERS(LoadName, LoadNameCached, LoadNameBuiltin, StoreName, StoreNameCached, NAMESPACE_IS_UNCHANGED,
              registers[0] == FUNCTION->globals)

// The next two instructions complete `len(variable)`, so they are done here and no call is prepared.
HANDLER(LoadLength) {
    const std::int64_t size = known_length(registers[ip[1].b]);
    if (size < 0 || !BUILTIN_IS_IN_PLACE || BUILTIN.value != length_function) goto LoadBuiltinCached_handler;
    current->ip = ip += 2;
    store_word(state, registers[ip->a], size);
    NEXT();
}
