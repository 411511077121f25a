// Part of Machine::dispatch(): operators. An int or a float that is used up may stay in its register.

Binary:
    if (!binary(at.general())) goto raising;
    goto* at.reload();

// Each operator has cases of its own, so that the arithmetic is one machine instruction and not a switch.
AddInt:
    if (!at.combine_ints<Operator::Add, Right::InRegister>()) goto Binary;
    goto* at.next();
AddIntConstant:
    if (!at.combine_ints<Operator::Add, Right::InCache>()) goto Binary;
    goto* at.next();
SubtractInt:
    if (!at.combine_ints<Operator::Subtract, Right::InRegister>()) goto Binary;
    goto* at.next();
SubtractIntConstant:
    if (!at.combine_ints<Operator::Subtract, Right::InCache>()) goto Binary;
    goto* at.next();
MultiplyInt:
    if (!at.combine_ints<Operator::Multiply, Right::InRegister>()) goto Binary;
    goto* at.next();
MultiplyIntConstant:
    if (!at.combine_ints<Operator::Multiply, Right::InCache>()) goto Binary;
    goto* at.next();
FloorDivideInt:
    if (!at.combine_ints<Operator::FloorDivide, Right::InRegister>()) goto Binary;
    goto* at.next();
FloorDivideIntConstant:
    if (!at.combine_ints<Operator::FloorDivide, Right::InCache>()) goto Binary;
    goto* at.next();
ModuloInt:
    if (!at.combine_ints<Operator::Modulo, Right::InRegister>()) goto Binary;
    goto* at.next();
ModuloIntConstant:
    if (!at.combine_ints<Operator::Modulo, Right::InCache>()) goto Binary;
    goto* at.next();
PowerInt:
    if (!at.combine_ints<Operator::Power, Right::InRegister>()) goto Binary;
    goto* at.next();
PowerIntConstant:
    if (!at.combine_ints<Operator::Power, Right::InCache>()) goto Binary;
    goto* at.next();
ShiftLeftInt:
    if (!at.combine_ints<Operator::ShiftLeft, Right::InRegister>()) goto Binary;
    goto* at.next();
ShiftLeftIntConstant:
    if (!at.combine_ints<Operator::ShiftLeft, Right::InCache>()) goto Binary;
    goto* at.next();
ShiftRightInt:
    if (!at.combine_ints<Operator::ShiftRight, Right::InRegister>()) goto Binary;
    goto* at.next();
ShiftRightIntConstant:
    if (!at.combine_ints<Operator::ShiftRight, Right::InCache>()) goto Binary;
    goto* at.next();
AndInt:
    if (!at.combine_ints<Operator::And, Right::InRegister>()) goto Binary;
    goto* at.next();
AndIntConstant:
    if (!at.combine_ints<Operator::And, Right::InCache>()) goto Binary;
    goto* at.next();
OrInt:
    if (!at.combine_ints<Operator::Or, Right::InRegister>()) goto Binary;
    goto* at.next();
OrIntConstant:
    if (!at.combine_ints<Operator::Or, Right::InCache>()) goto Binary;
    goto* at.next();
XorInt:
    if (!at.combine_ints<Operator::Xor, Right::InRegister>()) goto Binary;
    goto* at.next();
XorIntConstant:
    if (!at.combine_ints<Operator::Xor, Right::InCache>()) goto Binary;
    goto* at.next();

AddFloat:
    if (!at.combine_floats<Operator::Add, Right::InRegister>()) goto Binary;
    goto* at.next();
AddFloatConstant:
    if (!at.combine_floats<Operator::Add, Right::InCache>()) goto Binary;
    goto* at.next();
SubtractFloat:
    if (!at.combine_floats<Operator::Subtract, Right::InRegister>()) goto Binary;
    goto* at.next();
SubtractFloatConstant:
    if (!at.combine_floats<Operator::Subtract, Right::InCache>()) goto Binary;
    goto* at.next();
MultiplyFloat:
    if (!at.combine_floats<Operator::Multiply, Right::InRegister>()) goto Binary;
    goto* at.next();
MultiplyFloatConstant:
    if (!at.combine_floats<Operator::Multiply, Right::InCache>()) goto Binary;
    goto* at.next();
TrueDivideFloat:
    if (!at.combine_floats<Operator::TrueDivide, Right::InRegister>()) goto Binary;
    goto* at.next();
TrueDivideFloatConstant:
    if (!at.combine_floats<Operator::TrueDivide, Right::InCache>()) goto Binary;
    goto* at.next();
PowerFloat:
    if (!at.combine_floats<Operator::Power, Right::InRegister>()) goto Binary;
    goto* at.next();
PowerFloatConstant:
    if (!at.combine_floats<Operator::Power, Right::InCache>()) goto Binary;
    goto* at.next();

// A sum, a difference or a product.
BinaryComplex: {
    Object* first = at.b();
    Object* second = at.frame->c();
    ComplexValue left, right;
    if ((first->kind != Kind::Complex && second->kind != Kind::Complex) || !read_complex(first, left) ||
        !read_complex(second, right)) [[unlikely]]
        goto Binary;
    const auto operation = static_cast<Operator>(ip->operation);
    result = make_number<Complex>(state, operation == Operator::Add        ? left + right
                                         : operation == Operator::Subtract ? left - right
                                                                           : complex_product(left, right));
    at.consume_b_and_c();
    store(at.a(), result);
    goto* at.next();
}

BinaryLong:
    if (!binary_long(*at.frame)) goto raising;
    goto* at.reload();

BinaryReflected: {
    Object** window = at.prepare_operator_call<true>();
    if (window == nullptr) goto Binary;
    goto* at.enter(window, OnReturn::Operation);
}

BinaryMethod: {
    Object** window = at.prepare_operator_call();
    if (window == nullptr) goto Binary;
    goto* at.enter(window, OnReturn::Operation);
}

Unary: {
    at.note_b();
    Object* operand = at.b();
    if (static_cast<Unary>(ip->operation) == Unary::Negative) {
        if (is_real(operand)) {
            store_real(state, at.a(), -real_of(operand));
            goto* at.next();
        }
        if (is_word(operand) && word_of(operand) != INT64_MIN) {
            store_word(state, at.a(), -word_of(operand));
            goto* at.next();
        }
    }
    if (!unary(*at.frame)) goto raising;
    goto* at.reload();
}

Not: {
    const Maybe<bool> truth = test_truth(*at.frame);
    if (truth.failed()) [[unlikely]] goto raising;
    at.consume_b();
    at.produce_truth(!*truth);
    goto* at.next();
}

Compare: {
    at.note_b_and_c();
    Object* left = at.b();
    Object* right = at.frame->c();
    if (is_word(left) && is_word(right)) {
        at.produce_truth(satisfies(static_cast<Compare>(ip->operation), word_of(left), word_of(right)));
        goto* at.next();
    }
    if (left->kind == Kind::Str && right->kind == Kind::Str && is_equality(static_cast<Compare>(ip->operation))) {
        const bool different = !same_text(static_cast<Str*>(left), static_cast<Str*>(right));
        at.consume_b_and_c();
        at.produce_truth(satisfies(static_cast<Compare>(ip->operation), different, false));
        goto* at.next();
    }
    if (!compare(*at.frame)) goto raising;
    goto* at.reload();
}

Is: {
    const bool same = at.b() == at.frame->c();
    at.consume_b_and_c();
    at.produce_truth(same != ip->has(negated));
    goto* at.next();
}

Contains: {
    at.note_b_and_c();
    const Maybe<bool> found = holds_item(at.frame->c(), at.b());
    if (found.failed()) [[unlikely]] goto raising;
    at.consume_b_and_c();
    at.produce_truth(*found != ip->has(negated));
    goto* at.next();
}
