// Part of Machine::dispatch(): subscripts, displays and unpacking.

GetItem:
    if (!get_item(at.general())) goto raising;
    goto* at.reload();

GetItemList:
    if (!at.get_item<List, Right::InRegister>()) goto GetItem;
    goto* at.next();
GetItemListConstant:
    if (!at.get_item<List, Right::InCache>()) goto GetItem;
    goto* at.next();
GetItemTuple:
    if (!at.get_item<Tuple, Right::InRegister>()) goto GetItem;
    goto* at.next();
GetItemTupleConstant:
    if (!at.get_item<Tuple, Right::InCache>()) goto GetItem;
    goto* at.next();

GetItemString: {
    auto* text = static_cast<Str*>(at.b());
    Object* key = at.frame->c();
    if (text->kind != Kind::Str || !text->is_ascii() || !is_word(key)) [[unlikely]] goto GetItem;
    std::int64_t index = word_of(key);
    if (!resolve_index(index, text->size)) [[unlikely]] goto GetItem;
    at.produce_part_of_b(state.ascii_characters[static_cast<unsigned char>(text->data()[index])].get());
    goto* at.next();
}

GetItemDict: {
    if (at.b()->kind != Kind::Dict) [[unlikely]] goto GetItem;
    at.settle_c();
    const Maybe<Object*> found = static_cast<Dict*>(at.b())->find(at.frame->c());
    if (found.failed() || (*found == nullptr && !Status(raise_key_error(at.frame->c())))) [[unlikely]] goto raising;
    result = retain(*found);
    at.consume_b_and_c();
    store(at.a(), result);
    goto* at.next();
}

GetItemFloatArray: {
    if (!at.has_known_shape(at.b())) [[unlikely]] goto GetItem;
    const char* item = place_in_float_array(at.b(), at.frame->c());
    if (item == nullptr) [[unlikely]] goto GetItem;
    double value = 0;
    std::memcpy(&value, item, sizeof value);
    at.consume_b();
    store_real(state, at.a(), value);
    goto* at.next();
}

GetItemMethod: {
    tick_before(ip);
    if (!at.has_known_shape(at.b())) [[unlikely]] goto miscounted;
    Object** callee = at.spare_window();
    if (!at.fits(callee, ip->object, 2)) [[unlikely]] goto miscounted;
    share(callee[0], ip->object);
    store(callee[1], at.take_b());
    store(callee[2], at.take_c());
    goto* at.enter(callee, OnReturn::Store);
}

// Any other type that is written in C++, or inherits the operation from one that is.
GetItemBySlot: {
    Object* container = at.b();
    if (!at.has_known_shape(container) || has_form_for_index(container, at.frame->c())) [[unlikely]] goto GetItem;
    at.settle_c();
    result = container->type()->slots.get_item(container, at.frame->c()).release();
    if (result == nullptr) [[unlikely]] goto raising;
    at.consume_b_and_c();
    store(at.a(), result);
    goto* at.next();
}

GetSlice:
    if (!get_slice(*at.frame)) goto raising;
    goto* at.reload();
SetSlice:
    if (!set_slice(*at.frame)) goto raising;
    goto* at.reload();
SetItem:
    if (!set_item(at.general())) goto raising;
    goto* at.reload();

SetItemList:
    if (!is_word(at.c()) || !at.set_list_item(word_of(at.c()))) [[unlikely]] goto SetItem;
    goto* at.next();
SetItemListConstant:
    if (!at.set_list_item(ip->integer)) goto SetItem;
    goto* at.next();

SetItemDict: {
    auto* dict = static_cast<Dict*>(at.a());
    if (dict->kind != Kind::Dict) [[unlikely]] goto SetItem;
    at.settle_c();
    if (!dict->set(at.frame->c(), Ref<>::adopt(at.take_b()))) [[unlikely]] goto raising;
    at.consume_a();
    at.consume_c();
    goto* at.next();
}

SetItemFloatArray: {
    if (!at.has_known_shape(at.a()) || !is_real(at.b())) [[unlikely]] goto SetItem;
    char* item = place_in_float_array(at.a(), at.frame->c());
    if (item == nullptr) [[unlikely]] goto SetItem;
    std::memcpy(item, &real_of(at.b()), sizeof(double));
    at.consume_a();
    goto* at.next();
}

SetItemMethod: {
    tick_before(ip);
    if (!at.has_known_shape(at.a())) [[unlikely]] goto miscounted;
    Object** callee = at.spare_window();
    if (!at.fits(callee, ip->object, 3)) [[unlikely]] goto miscounted;
    share(callee[0], ip->object);
    store(callee[1], at.take_a());
    store(callee[2], at.take_c());
    store(callee[3], at.take_b());
    goto* at.enter(callee, OnReturn::Discard);
}

SetItemBySlot: {
    Object* container = at.a();
    if (!at.has_known_shape(container) || has_form_for_index(container, at.frame->c())) [[unlikely]] goto SetItem;
    at.settle_c();
    if (!container->type()->slots.set_item(container, at.frame->c(), at.b())) [[unlikely]] goto raising;
    at.consume_a();
    at.consume_b_and_c();
    goto* at.next();
}

BuildTuple: {
    Tuple* tuple = Tuple::allocate(ip->c).release();
    auto** items = reinterpret_cast<Object**>(tuple + 1);
    for (int index = 0; index < ip->c; ++index) items[index] = std::exchange(registers[ip->b + index], nullptr);
    store(at.a(), tuple);
    goto* at.next();
}

BuildList: {
    List* list = List::with_room(ip->c).release();
    auto** items = reinterpret_cast<Object**>(list->storage);
    for (int index = 0; index < ip->c; ++index) items[index] = std::exchange(registers[ip->b + index], nullptr);
    list->size = ip->c;
    store(at.a(), list);
    goto* at.next();
}

BuildSet:
    if (!build_set(*at.frame)) goto raising;
    goto* at.reload();
BuildDict:
    if (!build_dict(*at.frame)) goto raising;
    goto* at.reload();
BuildSlice:
    if (!build_slice(*at.frame)) goto raising;
    goto* at.reload();
BuildString:
    if (!build_string(*at.frame)) goto raising;
    goto* at.reload();

Format: {
    Object* value = at.b();
    at.note_b();
    if (ip->c != no_operand || ip->operation != 0 || (value->kind != Kind::Str && !is_word(value))) {
        if (!format_value(*at.frame)) goto raising;
        goto* at.reload();
    }
    result = is_word(value) ? long_to_text(static_cast<LongObject*>(value), 10).release() : retain(value);
    at.consume_b();
    store(at.a(), result);
    goto* at.next();
}

ListAppend: {
    static_cast<List*>(at.a())->append(Ref<>::adopt(at.take_b()));
    goto* at.next();
}

SetAdd: {
    if (!static_cast<Set*>(at.a())->add(at.b())) [[unlikely]] goto raising;
    at.consume_b();
    goto* at.next();
}

// All the items are taken before any is stored, as storing one may free the source, or run code that changes it.
Unpack: {
    constexpr std::size_t most_items = 8;
    at.note_b();
    const Objects items = sequence_items(at.b());
    if (items.size() != static_cast<std::size_t>(ip->c) || items.size() - 1 >= most_items) {
        if (!unpack(*at.frame)) goto raising;
        goto* at.reload();
    }
    Object* taken[most_items];
    for (std::size_t index = 0; index < items.size(); ++index) taken[index] = retain(items[index]);
    at.consume_b();
    for (std::size_t index = 0; index < items.size(); ++index) store(registers[ip->a + index], taken[index]);
    goto* at.next();
}

UnpackPair: {
    at.note_b();
    const Objects items = sequence_items(at.b());
    if (items.size() != 2) {
        if (!unpack(*at.frame)) goto raising;
        goto* at.reload();
    }
    Object* first = retain(items[0]);
    Object* second = retain(items[1]);
    at.consume_b();
    store(at.a(), first);
    store(at.c(), second);
    goto* at.next();
}
