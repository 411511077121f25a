// Part of Machine::dispatch(): attributes. One comparison of a shape's version proves that the cached way to
// the attribute is still right.

LoadAttribute:
    if (!load_attribute(at.general())) goto raising;
    goto* at.reload();

LoadAttributeOwn: {
    Object* object = at.b();
    if (!at.has_known_shape(object) || attribute_at(object, ip->integer) == nullptr) [[unlikely]] goto LoadAttribute;
    at.produce_part_of_b(attribute_at(object, ip->integer));
    goto* at.next();
}

// The next instruction only tests the attribute, so that is done here and no reference is taken.
TestAttributeOwn: {
    Object* object = at.b();
    if (!at.has_known_shape(object) || attribute_at(object, ip->integer) == nullptr) [[unlikely]] goto LoadAttribute;
    Object* value = attribute_at(object, ip->integer);
    const bool is_truth = ip[1].opcode == Opcode::JumpIfTrue;
    if (is_truth && !kinds::ints_and_bools.has(value->kind)) goto LoadAttributeOwn;
    ++ip;
    goto* at.jump_if((is_truth ? word_of(value) != 0 : is_none(value)) != ip->has(negated));
}

LoadAttributeInherited: {
    if (!at.has_known_shape(at.b()) || (*ip->place)->type()->slots.descriptor_get != nullptr) [[unlikely]]
        goto LoadAttribute;
    at.produce_part_of_b(*ip->place);
    goto* at.next();
}

LoadAttributeProperty: {
    tick_before(ip);
    if (!at.has_known_shape(at.b()) || !holds_function(*ip->place)) [[unlikely]] goto miscounted;
    Object** callee = at.spare_window();
    if (!at.fits(callee, ip->place->get(), 1)) [[unlikely]] goto miscounted;
    share(callee[0], ip->place->get());
    store(callee[1], at.take_b());
    goto* at.enter(callee, OnReturn::Store);
}

LoadAttributeComputed: {
    Object* object = at.b();
    if (!at.has_known_shape(object)) [[unlikely]] goto LoadAttribute;
    result = bind_descriptor(ip->object, object, object->type()).release();
    if (result == nullptr) [[unlikely]] goto raising;
    at.consume_b();
    store(at.a(), result);
    goto* at.next();
}

LoadAttributeOfModule: {
    Object* object = at.b();
    if (object->kind != Kind::Module || static_cast<Module*>(object)->globals->version != ip->version) [[unlikely]]
        goto LoadAttribute;
    at.produce_part_of_b(*ip->place);
    goto* at.next();
}

LoadAttributeOfClass: {
    Object* object = at.b();
    if (object->layout != Kind::Type || !at.is_known_class(object) || may_bind(*ip->place)) [[unlikely]]
        goto LoadAttribute;
    at.produce_part_of_b(*ip->place);
    goto* at.next();
}

LoadMethod: {
    if (!at.has_known_shape(at.b())) [[unlikely]] goto LoadAttribute;
    at.prepare_method_call(ip->object);
    goto* at.next();
}

// The instance has left shapes for a dict. The cache says where its class has that name, if it does.
LoadAttributeInDict: {
    if (!at.has_known_shape(at.b()) || note_use_of_dictionary(at.b())) [[unlikely]] goto LoadAttribute;
    if (Object* own = find_own_attribute(at.b(), at.frame->name())) {
        at.produce_part_of_b(own);
        goto* at.next();
    }
    if (ip->place == nullptr) [[unlikely]] goto LoadAttribute;
    Object* found = *ip->place;
    if (found->type()->slots.descriptor_get == nullptr) {
        at.produce_part_of_b(found);
        goto* at.next();
    }
    if (!ip->has(for_call) || (found->kind != Kind::Function && found->kind != Kind::NativeMethod)) [[unlikely]]
        goto LoadAttribute;
    at.prepare_method_call(found);
    goto* at.next();
}

LoadClassMethod: {
    Object* object = at.b();
    if (object->layout != Kind::Type || !at.is_known_class(object) || !holds_function(*ip->place)) [[unlikely]]
        goto LoadAttribute;
    at.prepare_method_call(*ip->place);
    goto* at.next();
}

// A site that sees many shapes caches only its name, and that name's hash, and asks the machine's table each time.
LoadAttributeOfMany: {
    Object* object = at.b();
    const AttributePlan& plan = load_plans.find(object->shape->version, ip->object, ip->name_hash);
    if (plan.opcode == Opcode::LoadAttributeOwn && object->layout == Kind::Instance) [[likely]] {
        if (attribute_at(object, plan.cache) == nullptr) [[unlikely]] goto LoadAttribute;
        at.produce_part_of_b(attribute_at(object, plan.cache));
        goto* at.next();
    }
    if (plan.opcode == Opcode::LoadMethod && ip->has(for_call)) {
        at.prepare_method_call(std::bit_cast<Object*>(plan.cache));
        goto* at.next();
    }
    if (plan.opcode == Opcode::LoadAttributeOwn) {
        const Attributes& attributes = attributes_of(object);
        if (plan.cache >= attributes.capacity || !attributes.values[plan.cache]) [[unlikely]] goto LoadAttribute;
        at.produce_part_of_b(attributes.values[plan.cache]);
        goto* at.next();
    }
    if (plan.opcode != Opcode::LoadAttributeInherited) [[unlikely]] goto LoadAttribute;
    Object* value = *std::bit_cast<Ref<>*>(plan.cache);
    if (value->type()->slots.descriptor_get != nullptr) [[unlikely]] goto LoadAttribute;
    at.produce_part_of_b(value);
    goto* at.next();
}

LoadSuperMethod:
    if (!load_super_method(*at.frame)) goto raising;
    goto* at.reload();
StoreAttribute:
    if (!store_attribute(at.general())) goto raising;
    goto* at.reload();

StoreAttributeOwn: {
    Object* object = at.a();
    if (!at.has_known_shape(object)) [[unlikely]] goto StoreAttribute;
    at.move_b_to(attribute_at(object, ip->integer));
    at.consume_a();
    goto* at.next();
}

// The instance gains an attribute, and so moves on to the cached shape.
StoreAttributeNew: {
    Object* object = at.a();
    if (!at.has_known_shape(object)) [[unlikely]] goto StoreAttribute;
    const std::uint32_t index = object->shape->count;
    if (index >= static_cast<Instance*>(object)->attributes.capacity) [[unlikely]] goto StoreAttribute;
    attribute_at(object, index) = at.take_b();
    object->shape = ip->shape;
    at.consume_a();
    goto* at.next();
}

StoreAttributeProperty: {
    tick_before(ip);
    if (!at.has_known_shape(at.a()) || !holds_function(*ip->place)) [[unlikely]] goto miscounted;
    Object** callee = at.spare_window();
    if (!at.fits(callee, ip->place->get(), 2)) [[unlikely]] goto miscounted;
    share(callee[0], ip->place->get());
    store(callee[1], at.take_a());
    store(callee[2], at.take_b());
    goto* at.enter(callee, OnReturn::Discard);
}

StoreAttributeInDict: {
    if (!at.has_known_shape(at.a()) || note_use_of_dictionary(at.a())) [[unlikely]] goto StoreAttribute;
    set_own_attribute(at.a(), at.frame->name(), at.b());
    at.consume_a();
    at.consume_b();
    goto* at.next();
}

StoreAttributeOfMany: {
    Object* object = at.a();
    const AttributePlan& plan = store_plans.find(object->shape->version, ip->object, ip->name_hash);
    const bool is_new = plan.opcode == Opcode::StoreAttributeNew;
    if (!is_new && plan.opcode != Opcode::StoreAttributeOwn) [[unlikely]] goto StoreAttribute;
    const std::int64_t index = is_new ? object->shape->count : plan.cache;
    const Attributes& attributes = attributes_of(object);
    if (index >= attributes.capacity) [[unlikely]] goto StoreAttribute;
    if (is_new) object->shape = std::bit_cast<Shape*>(plan.cache);
    at.move_b_to(reinterpret_cast<Object*&>(attributes.values[index]));
    at.consume_a();
    goto* at.next();
}
