// Part of Machine::dispatch(): operators. An int or a float that is used up may stay in its register.
// clang-format off

HANDLER(Binary) GENERAL(binary(*current));

// In place of a version, these cache how many small ints the result must look for in the cache: all, or none.
#define INT_HANDLERS(operation)                                                                         \
    HANDLER(operation##Int) {                                                                           \
        Object* left = registers[ip->b];                                                                \
        Object* right = registers[ip->c];                                                               \
        std::int64_t value = 0;                                                                         \
        EXPECT(is_word_for(Operator::operation, left) && is_word_for(Operator::operation, right) &&     \
               calculate<Operator::operation>(word_of(left), word_of(right), value), Binary);           \
        store_word(state, registers[ip->a], value, ip->version);                                        \
        NEXT();                                                                                         \
    }                                                                                                   \
    HANDLER(operation##IntConstant) {                                                                   \
        Object* left = registers[ip->b];                                                                \
        std::int64_t value = 0;                                                                         \
        EXPECT(is_word_for(Operator::operation, left) &&                                                \
               calculate<Operator::operation>(word_of(left), ip->integer, value), Binary);              \
        store_word(state, registers[ip->a], value, ip->version);                                        \
        NEXT();                                                                                         \
    }
INT_HANDLERS(Add)
INT_HANDLERS(Subtract)
INT_HANDLERS(Multiply)
INT_HANDLERS(FloorDivide)
INT_HANDLERS(Modulo)
INT_HANDLERS(Power)
INT_HANDLERS(ShiftLeft)
INT_HANDLERS(ShiftRight)
INT_HANDLERS(And)
INT_HANDLERS(Or)
INT_HANDLERS(Xor)

// An int may stand for one operand. In place of a version, these cache whether the left one may be the int regardless.
#define FLOAT_HANDLERS(operation)                                                                       \
    HANDLER(operation##Float) {                                                                         \
        Object* first = registers[ip->b];                                                               \
        Object* second = registers[ip->c];                                                              \
        double left = 0, right = 0, value = 0;                                                          \
        EXPECT(read_real(first, left) && read_real(second, right) &&                                    \
               (is_real(first) || is_real(second) || ip->version != 0) &&                               \
               calculate<Operator::operation>(left, right, value), Binary);                             \
        store_real(state, registers[ip->a], value);                                                     \
        NEXT();                                                                                         \
    }                                                                                                   \
    HANDLER(operation##FloatConstant) {                                                                 \
        Object* first = registers[ip->b];                                                               \
        double left = 0, value = 0;                                                                     \
        EXPECT(read_real(first, left) && (is_real(first) || ip->version != 0) &&                        \
               calculate<Operator::operation>(left, ip->real, value), Binary);                          \
        store_real(state, registers[ip->a], value);                                                     \
        NEXT();                                                                                         \
    }
FLOAT_HANDLERS(Add)
FLOAT_HANDLERS(Subtract)
FLOAT_HANDLERS(Multiply)
FLOAT_HANDLERS(TrueDivide)
FLOAT_HANDLERS(Power)

// A sum, a difference or a product.
HANDLER(BinaryComplex) {
    Object* first = registers[ip->b];
    Object* second = current->c();
    ComplexValue left, right;
    EXPECT((first->kind == Kind::Complex || second->kind == Kind::Complex) && read_complex(first, left) &&
           read_complex(second, right), Binary);
    const auto operation = static_cast<Operator>(ip->operation);
    result = make_number<Complex>(state, operation == Operator::Add        ? left + right
                                         : operation == Operator::Subtract ? left - right
                                                                           : complex_product(left, right));
    CONSUME(b);
    CONSUME(c);
    store(registers[ip->a], result);
    NEXT();
}

HANDLER(BinaryLong) GENERAL(binary_long(*current));

// The left operand's class has the method in Python. The right one is of the same class, or is a plain number. Both
// stay in their registers, in case the method declines.
#define METHOD_HANDLER(General)                                                                         \
    HANDLER(General##Method) {                                                                          \
        tick_before(ip);                                                                                \
        if (ip->has(consumes_c)) current->settle(ip->c);                                                \
        Object* left = registers[ip->b];                                                                \
        Object* right = current->c();                                                                   \
        EXPECT(left->shape->version == ip->version &&                                                   \
               (right->type() == left->type() || right->kind <= Kind::Float), General);                 \
        OPEN_CALL(static_cast<Function*>(ip->object), 2, General);                                      \
        share(callee[1], left);                                                                         \
        share(callee[2], right);                                                                        \
        ENTER(OnReturn::Operation);                                                                     \
    }
METHOD_HANDLER(Binary)

HANDLER(Unary) {
    Object* operand = registers[ip->b];
    if (static_cast<Unary>(ip->operation) == Unary::Negative) {
        if (is_real(operand)) {
            store_real(state, registers[ip->a], -real_of(operand));
            NEXT();
        }
        if (is_word(operand) && word_of(operand) != INT64_MIN) {
            store_word(state, registers[ip->a], -word_of(operand));
            NEXT();
        }
    }
    GENERAL(unary(*current));
}

#define STORE_TRUTH(truth) share(registers[ip->a], state.booleans[truth])

HANDLER(Not) {
    const Maybe<bool> truth = is_true(registers[ip->b]);
    CHECK(!truth.failed());
    CONSUME(b);
    STORE_TRUTH(!*truth);
    NEXT();
}

HANDLER(Compare) {
    Object* left = registers[ip->b];
    Object* right = current->c();
    if (is_word(left) && is_word(right)) {
        STORE_TRUTH(satisfies(static_cast<Compare>(ip->operation), word_of(left), word_of(right)));
        NEXT();
    }
    if (left->kind == Kind::Str && right->kind == Kind::Str && is_equality(static_cast<Compare>(ip->operation))) {
        const bool different = !same_text(static_cast<Str*>(left), static_cast<Str*>(right));
        CONSUME(b);
        CONSUME(c);
        STORE_TRUTH(satisfies(static_cast<Compare>(ip->operation), different, false));
        NEXT();
    }
    GENERAL(compare(*current));
}

HANDLER(Is) {
    const bool same = registers[ip->b] == current->c();
    CONSUME(b);
    CONSUME(c);
    STORE_TRUTH(same != ip->has(negated));
    NEXT();
}

HANDLER(Contains) {
    const Maybe<bool> found = holds_item(current->c(), registers[ip->b]);
    CHECK(!found.failed());
    CONSUME(b);
    CONSUME(c);
    STORE_TRUTH(*found != ip->has(negated));
    NEXT();
}
