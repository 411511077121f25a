// Part of Machine::dispatch(): subscripts, displays and unpacking.
// clang-format off

HANDLER(GetItem) GENERAL(get_item(*current));

#define SEQUENCE_HANDLERS(Sequence)                                                                    \
    HANDLER(GetItem##Sequence) {                                                                       \
        auto* sequence = static_cast<Sequence*>(registers[ip->b]);                                     \
        EXPECT(sequence->kind == Kind::Sequence && is_word(registers[ip->c]), GetItem);                \
        std::int64_t index = word_of(registers[ip->c]);                                                \
        EXPECT(resolve_index(index, sequence->size), GetItem);                                         \
        PRODUCE(sequence->at(index));                                                                  \
    }                                                                                                  \
    HANDLER(GetItem##Sequence##Constant) {                                                             \
        auto* sequence = static_cast<Sequence*>(registers[ip->b]);                                     \
        std::int64_t index = ip->integer;                                                              \
        EXPECT(sequence->kind == Kind::Sequence && resolve_index(index, sequence->size), GetItem);     \
        PRODUCE(sequence->at(index));                                                                  \
    }
SEQUENCE_HANDLERS(List)
SEQUENCE_HANDLERS(Tuple)

HANDLER(GetItemString) {
    auto* text = static_cast<Str*>(registers[ip->b]);
    Object* key = current->c();
    EXPECT(text->kind == Kind::Str && text->is_ascii() && is_word(key), GetItem);
    std::int64_t index = word_of(key);
    EXPECT(resolve_index(index, text->size), GetItem);
    PRODUCE(state.ascii_characters[static_cast<unsigned char>(text->data()[index])].get());
}

HANDLER(GetItemDict) {
    EXPECT(registers[ip->b]->kind == Kind::Dict, GetItem);
    const Maybe<Object*> found = static_cast<Dict*>(registers[ip->b])->find(current->c());
    CHECK(!found.failed() && (*found != nullptr || Status(raise_key_error(current->c()))));
    result = retain(*found);
    CONSUME(b);
    CONSUME(c);
    store(registers[ip->a], result);
    NEXT();
}

HANDLER(GetSlice) GENERAL(get_slice(*current));
HANDLER(SetItem) GENERAL(set_item(*current));

HANDLER(SetItemList) {
    auto* list = static_cast<List*>(registers[ip->a]);
    EXPECT(list->kind == Kind::List && is_word(registers[ip->b]), SetItem);
    std::int64_t index = word_of(registers[ip->b]);
    EXPECT(resolve_index(index, list->size), SetItem);
    store(reinterpret_cast<Object*&>(list->item(index)), acquire(registers[ip->c], ip->has(consumes_c)));
    CONSUME(a);
    NEXT();
}

HANDLER(SetItemDict) {
    auto* dict = static_cast<Dict*>(registers[ip->a]);
    EXPECT(dict->kind == Kind::Dict, SetItem);
    CHECK(dict->set(registers[ip->b], Ref<>::adopt(acquire(registers[ip->c], ip->has(consumes_c)))));
    CONSUME(a);
    CONSUME(b);
    NEXT();
}

HANDLER(BuildTuple) {
    Tuple* tuple = Tuple::allocate(ip->c).release();
    auto** items = reinterpret_cast<Object**>(tuple + 1);
    for (int index = 0; index < ip->c; ++index) items[index] = std::exchange(registers[ip->b + index], nullptr);
    store(registers[ip->a], tuple);
    NEXT();
}

HANDLER(BuildList) GENERAL(build_list(*current));
HANDLER(BuildSet) GENERAL(build_set(*current));
HANDLER(BuildDict) GENERAL(build_dict(*current));
HANDLER(BuildSlice) GENERAL(build_slice(*current));
HANDLER(BuildString) GENERAL(build_string(*current));
HANDLER(Format) GENERAL(format_value(*current));

HANDLER(ListAppend) {
    static_cast<List*>(registers[ip->a])->append(Ref<>::adopt(acquire(registers[ip->b], ip->has(consumes_b))));
    NEXT();
}

HANDLER(SetAdd) {
    CHECK(static_cast<Set*>(registers[ip->a])->add(registers[ip->b]));
    CONSUME(b);
    NEXT();
}

// The source is held meanwhile, as its own register may be among the targets.
HANDLER(Unpack) {
    auto* tuple = static_cast<Tuple*>(registers[ip->b]);
    if (tuple->kind != Kind::Tuple || tuple->size != static_cast<std::size_t>(ip->c)) {
        GENERAL(unpack(*current));
    }
    acquire(registers[ip->b], ip->has(consumes_b));
    for (int index = 0; index < ip->c; ++index) store(registers[ip->a + index], retain(tuple->at(index)));
    release(tuple);
    NEXT();
}

HANDLER(UnpackPair) {
    auto* tuple = static_cast<Tuple*>(registers[ip->b]);
    if (tuple->kind != Kind::Tuple || tuple->size != 2) {
        GENERAL(unpack(*current));
    }
    Object* first = retain(tuple->at(0));
    Object* second = retain(tuple->at(1));
    CONSUME(b);
    store(registers[ip->a], first);
    store(registers[ip->c], second);
    NEXT();
}
