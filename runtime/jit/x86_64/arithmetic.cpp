// The nodes that know nothing of objects: memory, arithmetic and comparisons.
#include "runtime/jit/x86_64/generator.hpp"

namespace longhand::jit::x86_64 {

void Generator::write_load(const Node& node) {
    const Mem source = address_in(node);
    if (node.is_real) return movsd(real_result_register(node), source), deliver(node, real_result_register(node));
    const Gp result = result_register(node);
    node.width == 8 ? mov(result, source) : node.width == 4 ? mov(result.r32(), source) : movzx(result.r32(), source);
    deliver(node, result);
}

void Generator::write_store(const Node& node) {
    const Mem target = address_in(node);
    const Node& value = input(node, 2);
    if (value.is_real) {
        movsd(target, in_register(value, xmm0));
    } else if (const asmjit::Operand source = operand(value, rax); source.isImm()) {
        mov(target, source.as<Imm>());
    } else {
        const Gp whole = source.isReg() ? source.as<Gp>() : in_register(value, rax);
        node.width == 8 ? mov(target, whole) : mov(target, whole.r8());
    }
}

// The result's own register serves from the start, unless an exit or the second operand needs what it holds.
void Generator::write_word_operation(const Node& node, asmjit::InstId instruction) {
    const Gp result = node.exit < 0 && node.location != input(node, 1).location ? result_register(node) : Gp(rax);
    copy_to(result, input(node, 0));
    emit(instruction, result, operand(input(node, 1), rcx));
    if (node.exit >= 0) jo(exit_of(node));
    deliver(node, result);
}

void Generator::write_wide_operation(const Node& node) {
    copy_to(rax, input(node, 0));
    const Gp second = in_register(input(node, 1), rcx);
    if (node.op == Op::MultiplyHigh) return mul(rdx, rax, second), deliver(node, rdx);
    xor_(edx, edx);
    div(rdx, rax, second);
    deliver(node, rax);
}

void Generator::write_shift(const Node& node, asmjit::InstId instruction) {
    const Node& count = input(node, 1);
    if (count.op != Op::Constant) copy_to(rcx, count);
    const Gp result = result_register(node);
    copy_to(result, input(node, 0));
    count.op == Op::Constant ? emit(instruction, result, Imm(count.number & 63)) : emit(instruction, result, cl);
    deliver(node, result);
}

void Generator::write_real_operation(const Node& node, asmjit::InstId instruction) {
    const Xmm result = node.location != input(node, 1).location ? real_result_register(node) : xmm0;
    copy_to(result, input(node, 0));
    emit(instruction, result, in_register(input(node, 1), xmm1));
    deliver(node, result);
}

void Generator::write_sign_operation(const Node& node) {
    copy_to(xmm0, input(node, 0));
    mov(rax, node.op == Op::RealNegate ? INT64_MIN : INT64_MAX);
    movq(xmm1, rax);
    node.op == Op::RealNegate ? xorps(xmm0, xmm1) : andps(xmm0, xmm1);
    deliver(node, xmm0);
}

CondCode Generator::write_comparison(const Node& node) {
    using enum CondCode;
    static constexpr CondCode for_words[] = {kE, kNE, kL, kGE, kG, kLE, kNP, kP, kB, kAE, kA, kBE};
    static constexpr CondCode for_reals[] = {kE, kNE, kB, kAE, kA, kBE, kNP, kP};
    const Node& left = input(node, 0);
    const Node& right = input(node, 1);
    if (left.is_real) {
        const Xmm first = in_register(left, xmm0);
        ucomisd(first, in_register(right, xmm1));
        return for_reals[static_cast<int>(node.condition)];
    }
    if (left.is_folded) {
        const Mem first = address_in(left);
        const asmjit::Operand second = operand(right, rax);
        emit(Inst::kIdCmp, first, second.isMem() ? in_register(right, rax) : second);
    } else if (const Gp first = in_register(left, rax); right.op == Op::Constant && right.number == 0) {
        test(first, first);
    } else {
        emit(Inst::kIdCmp, first, operand(right, rcx));
    }
    return for_words[static_cast<int>(node.condition)];
}

// Doubles pass through the general registers, which alone can move on a condition.
void Generator::write_choice(const Node& node) {
    const CondCode condition = write_comparison(node);
    const auto fetch = [&](const Gp& target, const Node& value) {
        value.op == Op::Constant ? static_cast<void>(movabs(target, value.number)) : copy_to(target, value);
    };
    fetch(rax, input(node, 3));
    fetch(rcx, input(node, 2));
    cmov(condition, rax, rcx);
    node.is_real ? (movq(xmm0, rax), deliver(node, xmm0)) : deliver(node, rax);
}

}  // namespace longhand::jit::x86_64
