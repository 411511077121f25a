// Arithmetic, comparisons and truth. Whatever a word or a double cannot give exactly, an exit leaves to the
// interpreter.
#include "runtime/compiler/disassembly.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

namespace {

constexpr std::int64_t word_bits = 64;
constexpr std::int64_t exact_limit = std::int64_t{1} << 53;

enum class Guess : std::uint8_t { none, words, reals };

Guess guess_from(Opcode opcode) {
    const std::string_view name = compiler::name_of(opcode);
    return name.find("Float") != name.npos ? Guess::reals : name.find("Int") != name.npos ? Guess::words : Guess::none;
}

bool is_built_in(KindSet seen) { return (seen.bits & (KindSet::bit(Kind::Instance) | KindSet::bit(Kind::Other))) == 0; }

Condition condition_for(Compare comparison) {
    switch (comparison) {
    case Compare::Less: return Condition::less;
    case Compare::LessEqual: return Condition::at_most;
    case Compare::Greater: return Condition::greater;
    case Compare::GreaterEqual: return Condition::at_least;
    case Compare::Equal: return Condition::equal;
    default: return Condition::unequal;
    }
}

}  // namespace

// A bool counts too, once the plainer guess has failed.
Value Builder::word_or_bool_in(int number) {
    const Kind kind = kind_in(number);
    if (kind != Kind::Bool && (kind != unknown || failures() == 0)) return word_in(number);
    const Value object = object_in(number);
    static_assert(static_cast<int>(Kind::Int) == 0 && static_cast<int>(Kind::Bool) == 2, "they differ in one bit");
    if (kind == unknown)
        guard(Condition::equal, emit(Op::Or, load(object, &Object::kind), constant(Kind::Bool)), constant(Kind::Bool));
    return load(object, &LongObject::word);
}

Value Builder::as_real(int number) {
    if (kind_in(number) == Kind::Float) return real_in(number);
    if (kind_in(number) != Kind::Int)
        return emit({.op = Op::ObjectToReal,
                     .inputs = {object_in(number), no_value, no_value, no_value},
                     .is_real = true,
                     .exit = exit()});
    const Value word = word_in(number);
    if (const auto known = constant_in(word); known && *known >= -exact_limit && *known <= exact_limit)
        return real_constant(static_cast<double>(*known));
    guard(Condition::not_above, emit(Op::Add, word, constant(exact_limit)), constant(2 * exact_limit));
    return emit_real(Op::WordToReal, word);
}

// Inverting a negative dividend, and then the quotient, rounds towards minus infinity. What is divided is then below
// 2^63, so for a constant divisor a reciprocal of 64 bits is exact.
Value Builder::floor_divide(Value left, Value right) {
    const std::int64_t divisor = constant_in(right).value_or(0);
    if (divisor <= 0) guard(Condition::greater, right, constant(0));
    const auto unsigned_divisor = static_cast<std::uint64_t>(divisor);
    if (divisor > 0 && std::has_single_bit(unsigned_divisor))
        return emit(Op::ShiftRight, left, constant(std::countr_zero(unsigned_divisor)));
    const Value sign = emit(Op::ShiftRight, left, constant(word_bits - 1));
    const Value dividend = emit(Op::Xor, left, sign);
    if (divisor <= 0) return emit(Op::Xor, emit(Op::DivideUnsigned, dividend, right), sign);
    const int bits = static_cast<int>(std::bit_width(unsigned_divisor));
    const auto reciprocal =
        static_cast<std::int64_t>((static_cast<unsigned __int128>(1) << (word_bits - 1 + bits)) / unsigned_divisor + 1);
    const Value high = emit(Op::MultiplyHigh, dividend, constant(reciprocal));
    return emit(Op::Xor, emit(Op::ShiftRightUnsigned, high, constant(bits - 1)), sign);
}

Value Builder::combine_words(Operator operation, Value left, Value right) {
    const std::int64_t known = constant_in(right).value_or(-1);
    switch (operation) {
    case Operator::Add: return emit_checked(Op::Add, left, right);
    case Operator::Subtract: return emit_checked(Op::Subtract, left, right);
    case Operator::Multiply: return emit_checked(Op::Multiply, left, right);
    case Operator::And: return emit(Op::And, left, right);
    case Operator::Or: return emit(Op::Or, left, right);
    case Operator::Xor: return emit(Op::Xor, left, right);
    case Operator::FloorDivide: return floor_divide(left, right);
    case Operator::Modulo:
        if (known > 0 && std::has_single_bit(static_cast<std::uint64_t>(known)))
            return emit(Op::And, left, constant(known - 1));
        return emit(Op::Subtract, left, emit(Op::Multiply, floor_divide(left, right), right));
    case Operator::Power: {
        if (known == 2) return emit_checked(Op::Multiply, left, left);
        const Value power = call_quietly(helpers::power_of_words, {left, right});
        guard(Condition::unequal, power, constant(INT64_MIN));
        return power;
    }
    default:
        if (known < 0 || known >= word_bits) guard(Condition::below, right, constant(word_bits));
        if (operation == Operator::ShiftRight) return emit(Op::ShiftRight, left, right);
        const Value shifted = emit(Op::ShiftLeft, left, right);
        guard(Condition::equal, emit(Op::ShiftRight, shifted, right), left);
        return shifted;
    }
}

Value Builder::combine_reals(Operator operation, Value left, Value right) {
    switch (operation) {
    case Operator::Add: return emit_real(Op::RealAdd, left, right);
    case Operator::Subtract: return emit_real(Op::RealSubtract, left, right);
    case Operator::Multiply: return emit_real(Op::RealMultiply, left, right);
    case Operator::TrueDivide:
    case Operator::FloorDivide:
    case Operator::Modulo:
        // A NaN counts as equal here, and so exits too.
        if (std::bit_cast<double>(constant_in(right).value_or(0)) == 0)
            guard(Condition::unequal, right, real_constant(0));
        if (operation == Operator::TrueDivide) return emit_real(Op::RealDivide, left, right);
        return call_quietly(operation == Operator::Modulo ? helpers::floor_modulo_reals : helpers::floor_divide_reals,
                            {left, right});
    default:
        const Value power = call_quietly(helpers::power_of_reals, {left, right});
        guard(Condition::ordered, power, power);
        return power;
    }
}

// The operands are sometimes both ints, and sometimes not.
void Builder::combine_mixed(const Instruction& instruction, int left, int right) {
    const auto operation = static_cast<Operator>(instruction.operation);
    const auto kind_of = [&](int number) {
        return kind_in(number) != unknown ? constant(kind_in(number)) : load(object_in(number), &Object::kind);
    };
    const auto give = [&](Value result) {
        consume(instruction);
        put_number(slot_of(instruction.a), result);
        finish(index_ + 1);
        go_to(index_);
    };
    const Value first_kind = kind_of(left);
    side_path({Condition::not_above, emit(Op::Or, first_kind, kind_of(right)), constant(Kind::Bool)}, [&] {
        const Value first = word_or_bool_in(left);
        give(combine_words(operation, first, word_or_bool_in(right)));
    });
    const Value first = as_real(left);
    give(combine_reals(operation, first, as_real(right)));
}

// The other operand's method has no claim to go first if it is a plain number, or of no class derived from this one.
bool Builder::call_operator(const Instruction& instruction, int self, int other) {
    const Shape* shape = failures() == 0 ? shapes_.find(instruction.version) : nullptr;
    if (shape == nullptr) return false;
    complete_tuple();
    guard_shape(object_in(self), instruction.version);
    const bool is_number = kinds::real_numbers.has(kind_in(other));
    if (!is_number && instruction.opcode == Opcode::BinaryReflected) {
        static_assert(static_cast<int>(Kind::Int) == 0 && !kinds::real_numbers.has(Kind::Str));
        guard(Condition::below, load(object_in(other), &Object::kind), constant(Kind::Str));
    } else if (!is_number && facts_of(other).shape != instruction.version) {
        guard(Condition::equal, ask(helpers::derives_from, object_in(other), address(shape->type)), constant(0));
    }
    return call_special(as<Function>(instruction.object), {self, other}, 0, vm::OnReturn::Operation);
}

void Builder::binary(const Instruction& instruction) {
    const auto operation = static_cast<Operator>(instruction.operation);
    const int left = slot_of(instruction.b);
    const int right = right_operand(instruction);
    if (instruction.opcode == Opcode::BinaryMethod || instruction.opcode == Opcode::BinaryReflected) {
        const bool exchanges = instruction.opcode == Opcode::BinaryReflected && !instruction.has(swapped);
        if (exchanges ? call_operator(instruction, right, left) : call_operator(instruction, left, right)) return;
        return use_runtime(run<vm::binary>, Course::may_call);
    }
    const auto combine_quietly = [&](auto helper) {
        const Value first = object_in(left);
        const Value result =
            guard_present(call_quietly(helper, {first, object_in(right), constant(instruction.operation)}));
        consume(instruction);
        put_owned(slot_of(instruction.a), result);
    };
    if (instruction.opcode == Opcode::BinaryComplex && failures() < 3) return combine_quietly(helpers::combine_complex);
    const bool has_real = kind_in(left) == Kind::Float || kind_in(right) == Kind::Float;
    const bool has_real_form = is_arithmetic(operation) && operation != Operator::MatrixMultiply;
    Guess guess = guess_from(instruction.opcode);
    if (instruction.opcode == Opcode::Binary && has_real_form &&
        instruction.seen[0].is_within(Kind::Int, Kind::Float) && instruction.seen[1].is_within(Kind::Int, Kind::Float))
        guess = Guess::reals;
    if (guess == Guess::words && has_real) guess = has_real_form ? Guess::reals : Guess::none;
    if (guess == Guess::reals && kind_in(left) == Kind::Int && kind_in(right) == Kind::Int &&
        operation != Operator::TrueDivide)
        guess = Guess::words;
    if (guess == Guess::none || failures() >= 2) {
        const bool is_long = instruction.opcode == Opcode::BinaryLong || guess == Guess::words;
        const bool is_short = instruction.opcode != Opcode::BinaryLong || instruction.integer == 0;
        if (is_long && is_short && failures() < 3 && operation != Operator::Power && operation != Operator::TrueDivide)
            return combine_quietly(helpers::combine_short_ints);
        const bool is_native = instruction.opcode != Opcode::Binary || is_built_in(instruction.seen[0]);
        return use_runtime(is_long ? run<helpers::binary> : run<vm::binary>,
                           is_native ? Course::stays : Course::may_call);
    }
    const bool are_words = kind_in(left) == Kind::Int && kind_in(right) == Kind::Int;
    if (failures() == 1 && has_real_form && !has_real && !are_words && operation != Operator::TrueDivide)
        return combine_mixed(instruction, left, right);
    Value result = no_value;
    if (guess == Guess::words) {
        // `&`, `|` and `^` of two bools give a bool.
        const Value first = is_arithmetic(operation) ? word_or_bool_in(left) : word_in(left);
        result = combine_words(operation, first, is_arithmetic(operation) ? word_or_bool_in(right) : word_in(right));
    } else {
        // One of the two must be a float, or the result would be an int.
        if (const bool needs_check = !has_real && operation != Operator::TrueDivide;
            needs_check && (kind_in(left) == Kind::Int || kind_in(right) == Kind::Int)) {
            real_in(kind_in(left) == Kind::Int ? right : left);
        } else if (needs_check) {
            const Value first = load(object_in(left), &Object::kind);
            guard(Condition::above, emit(Op::Or, first, load(object_in(right), &Object::kind)), constant(Kind::Bool));
        }
        const Value first = as_real(left);
        result = combine_reals(operation, first, as_real(right));
    }
    consume(instruction);
    put_number(slot_of(instruction.a), result);
}

void Builder::unary(const Instruction& instruction) {
    const auto operation = static_cast<Unary>(instruction.operation);
    const int operand = slot_of(instruction.b);
    const Kind kind = kind_seen(operand, instruction.seen[0]);
    Value result = no_value;
    if (failures() < 2 && kind == Kind::Int && operation == Unary::Negative) {
        result = emit_checked(Op::Subtract, constant(0), word_in(operand));
    } else if (failures() < 2 && kind == Kind::Int && operation == Unary::Invert) {
        result = emit(Op::Xor, word_in(operand), constant(-1));
    } else if (failures() < 2 && kind == Kind::Float && operation == Unary::Negative) {
        result = emit_real(Op::RealNegate, real_in(operand));
    } else {
        return use_runtime(run<vm::unary>);
    }
    consume(instruction);
    put_number(slot_of(instruction.a), result);
}

// For `==` and `!=` between strs, and between objects that compare by identity.
std::optional<Builder::Comparison> Builder::equality_of(const Instruction& instruction) {
    const bool asks_same = static_cast<Compare>(instruction.operation) == Compare::Equal;
    const bool are_texts = instruction.opcode == Opcode::JumpIfEqualString ||
                           (instruction.opcode == Opcode::Compare && instruction.seen[0].is_within(Kind::Str) &&
                            instruction.seen[1].is_within(Kind::Str));
    if (failures() != 0 || (!are_texts && instruction.opcode != Opcode::JumpIfEqualObject)) return std::nullopt;
    const Value left = object_in(slot_of(instruction.b));
    const Value right = object_in(right_operand(instruction));
    for (const Value object : {left, right}) {
        if (are_texts) {
            guard_kind(object, Kind::Str);
        } else if (facts_[object].kind != Kind::None) {
            const Value type = load(load(object, &Object::shape), &Shape::type);
            guard(Condition::equal, load(type, offset_of(&Type::slots) + offset_of(&Slots::compare)),
                  address(reinterpret_cast<const void*>(Object::spec.slots.compare)));
        }
    }
    if (!are_texts) return Comparison{asks_same ? Condition::equal : Condition::unequal, left, right};
    return Comparison{asks_same ? Condition::unequal : Condition::equal, emit(Op::SameText, left, right), constant(0)};
}

std::optional<Builder::Comparison> Builder::comparison_of(const Instruction& instruction) {
    const auto asked = static_cast<Compare>(instruction.operation);
    const int left = slot_of(instruction.b);
    const int right = right_operand(instruction);
    const auto is_plain_number = [&](int number) {
        return kind_in(number) == Kind::Int || kind_in(number) == Kind::Float;
    };
    Guess guess = guess_from(instruction.opcode);
    const bool is_general = instruction.opcode == Opcode::Compare || instruction.opcode == Opcode::JumpIfCompare;
    const KindSet seen = {is_general ? instruction.seen[0].bits | instruction.seen[1].bits : 0};
    if (seen.is_within(Kind::Int, Kind::Float) || (seen.bits == 0 && is_general && is_plain_number(left)))
        guess = (seen.bits & KindSet::bit(Kind::Float)) != 0 ? Guess::reals : Guess::words;
    if (const std::optional<Comparison> equality = is_equality(asked) ? equality_of(instruction) : std::nullopt)
        return equality;
    if (guess == Guess::words && (kind_in(left) == Kind::Float || kind_in(right) == Kind::Float || failures() == 1))
        guess = Guess::reals;
    if (kind_in(left) == Kind::Int && kind_in(right) == Kind::Int) guess = Guess::words;
    if (guess == Guess::words && (failures() == 0 || (kind_in(left) == Kind::Int && kind_in(right) == Kind::Int))) {
        const Value first = word_or_bool_in(left);
        return Comparison{condition_for(asked), first, word_or_bool_in(right)};
    }
    if (guess == Guess::reals && failures() < 2) {
        const Value first = as_real(left);
        const Value second = as_real(right);
        guard(Condition::ordered, first, second);
        return Comparison{condition_for(asked), first, second};
    }
    using enum Kind;
    const bool is_plain =
        !is_general || seen.is_within(Int, BigInt, Float, Bool, Str, None, Tuple, Instance, Type, Function);
    if (failures() >= (guess != Guess::none ? 3 : 1) || !is_plain ||
        (is_general && !is_equality(asked) && !seen.is_within(Int, BigInt, Float, Str)))
        return std::nullopt;
    const Value first = object_in(left);
    const Value answer =
        call_quietly(helpers::compare_plainly, {first, object_in(right), constant(instruction.operation)});
    return Comparison{Condition::unequal, guard_answer(answer), constant(0)};
}

void Builder::compare(const Instruction& instruction) {
    const bool jumps = instruction.opcode != Opcode::Compare;
    if (instruction.opcode == Opcode::JumpIfCompareMethod) {
        if (call_operator(instruction, slot_of(instruction.b), right_operand(instruction))) return;
        return use_runtime(run<vm::jump_if_compare>, Course::may_call, index_ + instruction.a);
    }
    if (const std::optional<Comparison> comparison = comparison_of(instruction))
        return conclude(*comparison, instruction);
    const bool is_general = !jumps || instruction.opcode == Opcode::JumpIfCompare;
    use_runtime(jumps ? run<vm::jump_if_compare> : run<vm::compare>,
                is_general && is_built_in(instruction.seen[0]) ? Course::stays : Course::may_call,
                jumps ? index_ + instruction.a : no_operand);
}

Builder::Comparison Builder::truth_of(int number, KindSet seen) {
    const Kind kind = kind_in(number);
    if (kind == Kind::Int) return {Condition::unequal, word_in(number), constant(0)};
    if (kind == Kind::None) return {Condition::unequal, constant(0), constant(0)};
    if (kind == Kind::Float) {
        const Value real = real_in(number);
        guard(Condition::ordered, real, real);
        return {Condition::unequal, real, real_constant(0)};
    }
    const Value object = object_in(number);
    // A bool that was just chosen is as good as the comparison behind it.
    if (const Node made = block().nodes[object]; made.op == Op::Choose && kind == Kind::Bool)
        return {made.condition, made.inputs[0], made.inputs[1]};
    if (kind == Kind::Bool) return {Condition::equal, object, address(boolean(true))};
    if (const Value size = size_of(object, kind_seen(number, seen)); size != no_value)
        return {Condition::unequal, size, constant(0)};
    // The interpreter notes only what is not an int or a bool.
    const Value truth = emit({.op = Op::Truth,
                              .inputs = {object, no_value, no_value, no_value},
                              .number = failures() == 0 && seen.is_within(Kind::None, Kind::Instance) ? 1 : 0,
                              .exit = exit()});
    return {Condition::unequal, truth, constant(0)};
}

Builder::Comparison Builder::identity_of(int left, int right) {
    const Kind first = kind_in(left);
    const Kind second = kind_in(right);
    if (first != unknown && second != unknown && first != second) return {Condition::unequal, constant(0), constant(0)};
    const Value object = object_in(left);
    facts_[object].is_present = true;
    return {Condition::equal, object, object_in(right)};
}

void Builder::conclude(Comparison comparison, const Instruction& instruction) {
    if (instruction.has(negated) != (instruction.opcode == Opcode::Not))
        comparison.condition = opposite(comparison.condition);
    if (compiler::jump_target(code(), compiler::bytecode_of(code()).instructions[index_]) != no_operand)
        return branch(comparison, instruction);
    consume(instruction);
    put_truth(slot_of(instruction.a), comparison);
}

}  // namespace longhand::jit
