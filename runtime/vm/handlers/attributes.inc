// Part of Machine::dispatch(): attributes. A shape's version stands for the instance's own names and for everything in
// its class, so one comparison proves that the cached way to the attribute is still right.
// clang-format off

HANDLER(LoadAttribute) GENERAL(load_attribute(*current));

#define PRODUCE(borrowed)                                                       \
    produce(registers[ip->a], borrowed, registers[ip->b], ip->has(consumes_b)); \
    NEXT()

// These, and the two stores that are like them, serve only classes with no built-in base, whose shapes vouch for the room.
#define ATTRIBUTE(object, index) reinterpret_cast<Object*&>(static_cast<Instance*>(object)->attributes.values[index])

HANDLER(LoadAttributeOwn) {
    Object* object = registers[ip->b];
    EXPECT(object->shape->version == ip->version && ATTRIBUTE(object, ip->integer) != nullptr, LoadAttribute);
    PRODUCE(ATTRIBUTE(object, ip->integer));
}

// The next instruction only tests the attribute, so that is done here and no reference is taken.
HANDLER(TestAttributeOwn) {
    Object* object = registers[ip->b];
    EXPECT(object->shape->version == ip->version && ATTRIBUTE(object, ip->integer) != nullptr, LoadAttribute);
    Object* value = ATTRIBUTE(object, ip->integer);
    const bool is_truth = ip[1].opcode == Opcode::JumpIfTrue;
    if (is_truth && value->kind > Kind::Bool) goto LoadAttributeOwn_handler;
    ++ip;
    JUMP_IF((is_truth ? word_of(value) != 0 : is_none(value)) != ip->has(negated));
}

HANDLER(LoadAttributeInherited) {
    EXPECT(registers[ip->b]->shape->version == ip->version && (*ip->place)->type()->slots.descriptor_get == nullptr,
           LoadAttribute);
    PRODUCE(*ip->place);
}

HANDLER(LoadAttributeProperty) {
    tick_before(ip);
    EXPECT(registers[ip->b]->shape->version == ip->version && holds_function(*ip->place), LoadAttribute);
    OPEN_CALL(static_cast<Function*>(ip->place->get()), 1, LoadAttribute);
    PASS(1, b);
    ENTER(OnReturn::Store);
}

HANDLER(LoadAttributeComputed) {
    Object* object = registers[ip->b];
    EXPECT(object->shape->version == ip->version, LoadAttribute);
    result = bind_descriptor(ip->object, object, object->type()).release();
    CHECK(result != nullptr);
    CONSUME(b);
    store(registers[ip->a], result);
    NEXT();
}

HANDLER(LoadAttributeOfModule) {
    Object* object = registers[ip->b];
    EXPECT(object->kind == Kind::Module && static_cast<Module*>(object)->globals->version == ip->version, LoadAttribute);
    PRODUCE(*ip->place);
}

HANDLER(LoadAttributeOfClass) {
    Object* object = registers[ip->b];
    EXPECT(object->kind == Kind::Type && static_cast<Type*>(object)->root_shape.version == ip->version, LoadAttribute);
    PRODUCE(*ip->place);
}

#define PREPARE_METHOD_CALL(method)                                          \
    share(registers[ip->a - 1], method);                                     \
    if (ip->a != ip->b) share(registers[ip->a], registers[ip->b]);           \
    NEXT()

HANDLER(LoadMethod) {
    EXPECT(registers[ip->b]->shape->version == ip->version, LoadAttribute);
    PREPARE_METHOD_CALL(ip->object);
}

// The instance has left shapes for a dict. The cache says where its class has that name, if it does.
HANDLER(LoadAttributeInDict) {
    EXPECT(registers[ip->b]->shape->version == ip->version, LoadAttribute);
    if (Object* own = find_own_attribute(registers[ip->b], current->name())) {
        PRODUCE(own);
    }
    EXPECT(ip->place != nullptr, LoadAttribute);
    Object* found = *ip->place;
    if (found->type()->slots.descriptor_get == nullptr) {
        PRODUCE(found);
    }
    EXPECT(ip->has(for_call) && (found->kind == Kind::Function || found->kind == Kind::NativeMethod), LoadAttribute);
    PREPARE_METHOD_CALL(found);
}

HANDLER(LoadClassMethod) {
    Object* object = registers[ip->b];
    EXPECT(object->kind == Kind::Type && static_cast<Type*>(object)->root_shape.version == ip->version &&
           holds_function(*ip->place), LoadAttribute);
    PREPARE_METHOD_CALL(*ip->place);
}

// A site that sees many shapes caches only its name, and that name's hash, and asks the machine's table each time.
HANDLER(LoadAttributeOfMany) {
    Object* object = registers[ip->b];
    const AttributePlan& plan = load_plans.find(object->shape->version, ip->object, ip->version);
    if (plan.opcode == Opcode::LoadAttributeOwn && object->layout == Kind::Instance) [[likely]] {
        EXPECT(ATTRIBUTE(object, plan.cache) != nullptr, LoadAttribute);
        PRODUCE(ATTRIBUTE(object, plan.cache));
    }
    if (plan.opcode == Opcode::LoadMethod && ip->has(for_call)) {
        PREPARE_METHOD_CALL(std::bit_cast<Object*>(plan.cache));
    }
    if (plan.opcode == Opcode::LoadAttributeOwn) {
        const Attributes& attributes = attributes_of(object);
        EXPECT(plan.cache < attributes.capacity && attributes.values[plan.cache], LoadAttribute);
        PRODUCE(attributes.values[plan.cache]);
    }
    EXPECT(plan.opcode == Opcode::LoadAttributeInherited, LoadAttribute);
    Object* value = *std::bit_cast<Ref<>*>(plan.cache);
    EXPECT(value->type()->slots.descriptor_get == nullptr, LoadAttribute);
    PRODUCE(value);
}

HANDLER(LoadSuperMethod) GENERAL(load_super_method(*current));
HANDLER(StoreAttribute) GENERAL(store_attribute(*current));

HANDLER(StoreAttributeOwn) {
    Object* object = registers[ip->a];
    EXPECT(object->shape->version == ip->version, StoreAttribute);
    transfer(ATTRIBUTE(object, ip->integer), registers[ip->b], ip->has(consumes_b));
    CONSUME(a);
    NEXT();
}

// The instance gains an attribute, and so moves on to the cached shape.
HANDLER(StoreAttributeNew) {
    Object* object = registers[ip->a];
    EXPECT(object->shape->version == ip->version, StoreAttribute);
    const std::uint32_t index = object->shape->count;
    EXPECT(index < static_cast<Instance*>(object)->attributes.capacity, StoreAttribute);
    ATTRIBUTE(object, index) = acquire(registers[ip->b], ip->has(consumes_b));
    object->shape = ip->shape;
    CONSUME(a);
    NEXT();
}

HANDLER(StoreAttributeProperty) {
    tick_before(ip);
    EXPECT(registers[ip->a]->shape->version == ip->version && holds_function(*ip->place), StoreAttribute);
    OPEN_CALL(static_cast<Function*>(ip->place->get()), 2, StoreAttribute);
    PASS(1, a);
    PASS(2, b);
    ENTER(OnReturn::Discard);
}

HANDLER(StoreAttributeInDict) {
    EXPECT(registers[ip->a]->shape->version == ip->version, StoreAttribute);
    set_own_attribute(registers[ip->a], current->name(), registers[ip->b]);
    CONSUME(a);
    CONSUME(b);
    NEXT();
}

HANDLER(StoreAttributeOfMany) {
    Object* object = registers[ip->a];
    const AttributePlan& plan = store_plans.find(object->shape->version, ip->object, ip->version);
    const bool is_new = plan.opcode == Opcode::StoreAttributeNew;
    EXPECT(is_new || plan.opcode == Opcode::StoreAttributeOwn, StoreAttribute);
    const std::int64_t index = is_new ? object->shape->count : plan.cache;
    const Attributes& attributes = attributes_of(object);
    EXPECT(index < attributes.capacity, StoreAttribute);
    if (is_new) object->shape = std::bit_cast<Shape*>(plan.cache);
    transfer(reinterpret_cast<Object*&>(attributes.values[index]), registers[ip->b], ip->has(consumes_b));
    CONSUME(a);
    NEXT();
}
