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
    if (ip->has(consumes_c)) current->settle(ip->c);
    const Maybe<Object*> found = static_cast<Dict*>(registers[ip->b])->find(current->c());
    CHECK(!found.failed() && (*found != nullptr || Status(raise_key_error(current->c()))));
    result = retain(*found);
    CONSUME(b);
    CONSUME(c);
    store(registers[ip->a], result);
    NEXT();
}

HANDLER(GetItemFloatArray) {
    EXPECT(registers[ip->b]->shape->version == ip->version, GetItem);
    const char* item = place_in_float_array(registers[ip->b], current->c());
    EXPECT(item != nullptr, GetItem);
    double value = 0;
    std::memcpy(&value, item, sizeof value);
    CONSUME(b);
    store_real(state, registers[ip->a], value);
    NEXT();
}

#define PASS_KEY(position)                                                                                   \
    if (ip->has(consumes_c)) current->settle(ip->c);                                                         \
    store(callee[position], ip->has(consumes_c) ? std::exchange(registers[ip->c], nullptr) : retain(current->c()))

HANDLER(GetItemMethod) {
    tick_before(ip);
    EXPECT(registers[ip->b]->shape->version == ip->version, GetItem);
    OPEN_CALL(static_cast<Function*>(ip->object), 2, GetItem);
    PASS(1, b);
    PASS_KEY(2);
    ENTER(OnReturn::Store);
}

// Any other type that is written in C++, or inherits the operation from one that is.
HANDLER(GetItemBySlot) {
    Object* container = registers[ip->b];
    EXPECT(container->shape->version == ip->version && (container->kind > Kind::List || !is_word(current->c())), GetItem);
    if (ip->has(consumes_c)) current->settle(ip->c);
    result = container->type()->slots.get_item(container, current->c()).release();
    CHECK(result != nullptr);
    CONSUME(b);
    CONSUME(c);
    store(registers[ip->a], result);
    NEXT();
}

HANDLER(GetSlice) GENERAL(get_slice(*current));
HANDLER(SetSlice) GENERAL(set_slice(*current));
HANDLER(SetItem) GENERAL(set_item(*current));

#define SET_LIST_ITEM(position)                                                                         \
    auto* list = static_cast<List*>(registers[ip->a]);                                                  \
    std::int64_t index = position;                                                                      \
    EXPECT(list->kind == Kind::List && resolve_index(index, list->size), SetItem);                      \
    transfer(reinterpret_cast<Object*&>(list->item(index)), registers[ip->b], ip->has(consumes_b));     \
    CONSUME(a);                                                                                         \
    NEXT()

HANDLER(SetItemList) {
    EXPECT(is_word(registers[ip->c]), SetItem);
    SET_LIST_ITEM(word_of(registers[ip->c]));
}

HANDLER(SetItemListConstant) {
    SET_LIST_ITEM(ip->integer);
}

HANDLER(SetItemDict) {
    auto* dict = static_cast<Dict*>(registers[ip->a]);
    EXPECT(dict->kind == Kind::Dict, SetItem);
    if (ip->has(consumes_c)) current->settle(ip->c);
    CHECK(dict->set(current->c(), Ref<>::adopt(acquire(registers[ip->b], ip->has(consumes_b)))));
    CONSUME(a);
    CONSUME(c);
    NEXT();
}

HANDLER(SetItemFloatArray) {
    EXPECT(registers[ip->a]->shape->version == ip->version && is_real(registers[ip->b]), SetItem);
    char* item = place_in_float_array(registers[ip->a], current->c());
    EXPECT(item != nullptr, SetItem);
    std::memcpy(item, &real_of(registers[ip->b]), sizeof(double));
    CONSUME(a);
    NEXT();
}

HANDLER(SetItemMethod) {
    tick_before(ip);
    EXPECT(registers[ip->a]->shape->version == ip->version, SetItem);
    OPEN_CALL(static_cast<Function*>(ip->object), 3, SetItem);
    PASS(1, a);
    PASS_KEY(2);
    PASS(3, b);
    ENTER(OnReturn::Discard);
}

HANDLER(SetItemBySlot) {
    Object* container = registers[ip->a];
    EXPECT(container->shape->version == ip->version && (container->kind > Kind::List || !is_word(current->c())), SetItem);
    if (ip->has(consumes_c)) current->settle(ip->c);
    CHECK(container->type()->slots.set_item(container, current->c(), registers[ip->b]));
    CONSUME(a);
    CONSUME(b);
    CONSUME(c);
    NEXT();
}

HANDLER(BuildTuple) {
    Tuple* tuple = Tuple::allocate(ip->c).release();
    auto** items = reinterpret_cast<Object**>(tuple + 1);
    for (int index = 0; index < ip->c; ++index) items[index] = std::exchange(registers[ip->b + index], nullptr);
    store(registers[ip->a], tuple);
    NEXT();
}

HANDLER(BuildList) {
    List* list = List::with_room(ip->c).release();
    auto** items = reinterpret_cast<Object**>(list->storage);
    for (int index = 0; index < ip->c; ++index) items[index] = std::exchange(registers[ip->b + index], nullptr);
    list->size = ip->c;
    store(registers[ip->a], list);
    NEXT();
}

HANDLER(BuildSet) GENERAL(build_set(*current));
HANDLER(BuildDict) GENERAL(build_dict(*current));
HANDLER(BuildSlice) GENERAL(build_slice(*current));
HANDLER(BuildString) GENERAL(build_string(*current));

HANDLER(Format) {
    Object* value = registers[ip->b];
    if (ip->c != no_operand || ip->operation != 0 || (value->kind != Kind::Str && !is_word(value))) {
        GENERAL(format_value(*current));
    }
    result = is_word(value) ? long_to_text(static_cast<LongObject*>(value), 10).release() : retain(value);
    CONSUME(b);
    store(registers[ip->a], result);
    NEXT();
}

HANDLER(ListAppend) {
    static_cast<List*>(registers[ip->a])->append(Ref<>::adopt(acquire(registers[ip->b], ip->has(consumes_b))));
    NEXT();
}

HANDLER(SetAdd) {
    CHECK(static_cast<Set*>(registers[ip->a])->add(registers[ip->b]));
    CONSUME(b);
    NEXT();
}

// All the items are taken before any is stored, as storing one may free the source, or run code that changes it.
HANDLER(Unpack) {
    constexpr std::size_t most_items = 8;
    const Objects items = sequence_items(registers[ip->b]);
    if (items.size() != static_cast<std::size_t>(ip->c) || items.size() - 1 >= most_items) {
        GENERAL(unpack(*current));
    }
    Object* taken[most_items];
    for (std::size_t index = 0; index < items.size(); ++index) taken[index] = retain(items[index]);
    CONSUME(b);
    for (std::size_t index = 0; index < items.size(); ++index) store(registers[ip->a + index], taken[index]);
    NEXT();
}

HANDLER(UnpackPair) {
    const Objects items = sequence_items(registers[ip->b]);
    if (items.size() != 2) {
        GENERAL(unpack(*current));
    }
    Object* first = retain(items[0]);
    Object* second = retain(items[1]);
    CONSUME(b);
    store(registers[ip->a], first);
    store(registers[ip->c], second);
    NEXT();
}
