// The nodes that know how objects and frames are laid out.
#include "objects/float/float.hpp"
#include "objects/list/list.hpp"
#include "objects/long/long.hpp"
#include "objects/type/attributes.hpp"
#include "runtime/jit/x86_64/generator.hpp"

namespace longhand::jit::x86_64 {

using objects::Context;
using objects::Float;
using objects::Kind;
using objects::LongObject;
using objects::Object;
using vm::Frame;

namespace {

constexpr int number_of(Kind kind) { return static_cast<int>(kind); }
static_assert(number_of(Kind::Int) == 0 && objects::kinds::ints_and_bools.has(Kind::Bool) &&
                  objects::kinds::real_numbers.has(Kind::Float),
              "each of these groups is the kinds up to its last");

}  // namespace

void Generator::write_object_to_real(const Node& node) {
    const Label done = newLabel();
    const Gp object = in_register(input(node, 0), rdx);
    cmp(field_of(object, &Object::kind), number_of(Kind::Float));
    jne(later([=, this, &node] {
        test(field_of(object, &Object::kind), UINT8_MAX & ~number_of(Kind::Bool));  // An int or a bool.
        jnz(exit_of(node));
        mov(rax, field_of(object, &LongObject::word));
        mov(rcx, rax);
        sar(rcx, 53);  // Which leaves 0 or -1 of an int that a double holds exactly.
        add(rcx, 1);
        cmp(rcx, 1);
        ja(exit_of(node));
        xorps(real_result_register(node), real_result_register(node));
        cvtsi2sd(real_result_register(node), rax);
        jmp(done);
    }));
    movsd(real_result_register(node), field_of(object, &Float::value));
    bind(done);
    deliver(node, real_result_register(node));
}

// Any value but zero will do for true, since only a comparison with zero follows.
void Generator::write_truth(const Node& node) {
    using objects::Slots;
    const Label done = newLabel();
    const Gp object = in_register(input(node, 0), rdx);
    const auto ask_helper = [=, this, &node] {
        ask(node, helpers::truth_plainly);
        test(rax, rax);
        js(exit_of(node));
        jmp(done);
    };
    const auto test_object = [=, this] {
        xor_(eax, eax);
        cmp(field_of(object, &Object::kind), number_of(Kind::None));
        je(done);
        mov(rax, field_of(object, &Object::shape));
        mov(rax, field_of(rax, &objects::Shape::type));
        mov(rcx, ptr(rax, offset_of(&objects::Type::slots) + offset_of(&Slots::truth)));
        or_(rcx, ptr(rax, offset_of(&objects::Type::slots) + offset_of(&Slots::length)));
        jnz(later(ask_helper));
    };
    if (node.number != 0) {
        test_object();
    } else {
        cmp(field_of(object, &Object::kind), number_of(Kind::Bool));
        ja(later([=, this] { test_object(), jmp(done); }));
        mov(rax, field_of(object, &LongObject::word));
    }
    bind(done);
    deliver(node, rax);
}

// Most strs that differ do so in their first bytes, which even an empty one has.
void Generator::write_same_text(const Node& node) {
    const Label done = newLabel();
    const Gp left = in_register(input(node, 0), rdx);
    const Gp right = in_register(input(node, 1), rcx);
    mov(eax, 1);
    cmp(left, right);
    short_().je(done);
    movzx(eax, byte_ptr(left, sizeof(objects::Str)));
    cmp(al, byte_ptr(right, sizeof(objects::Str)));
    je(later([=, this, &node] {
        save(node.registers_kept);
        mov(rax, left);
        mov(rsi, right);
        mov(rdi, rax);
        call_helper(helpers::is_same_text);
        restore(node.registers_kept);
        jmp(done);
    }));
    xor_(eax, eax);
    bind(done);
    deliver(node, rax);
}

void Generator::write_search(const Node& node) {
    ShapeTable* table = &unit_.tables.emplace_back();
    unit_.table_bytes += sizeof *table;
    const Label done = newLabel();
    const Gp object = in_register(input(node, 0), rdx);
    mov(rax, field_of(object, &Object::shape));
    mov(rax, field_of(rax, &objects::Shape::version));
    mov(ecx, eax);
    and_(ecx, ShapeTable::size - 1);
    shl(ecx, std::countr_zero(sizeof(ShapeTable::Entry)));
    mov(rdx, Imm(table));
    add(rcx, rdx);
    cmp(rax, field_of(rcx, &ShapeTable::Entry::version));
    jne(later([=, this, &node] {
        save(node.registers_kept);
        copy_to(rdi, input(node, 0));
        copy_to(rsi, input(node, 1));
        if (node.inputs[2] != no_value) copy_to(rcx, input(node, 2));
        call_helper(node.op == Op::Ask         ? std::bit_cast<const void*>(node.number)
                    : node.op == Op::FindValue ? reinterpret_cast<const void*>(helpers::find_value)
                                               : reinterpret_cast<const void*>(helpers::place_of_attribute));
        restore(node.registers_kept);
        jmp(done);
    }));
    mov(rax, field_of(rcx, &ShapeTable::Entry::finding));
    if (node.op != Op::Ask) {
        mov(rcx, ptr(in_register(input(node, 0), rdx),
                     offset_of(&objects::Instance::attributes) + offset_of(&objects::Attributes::values)));
        node.op == Op::FindValue ? mov(rax, ptr(rcx, rax, 3)) : lea(rax, ptr(rcx, rax, 3));
    }
    bind(done);
    deliver(node, rax);
}

void Generator::write_assumptions_check(const Node& node) {
    const Label done = newLabel();
    mov(rax, Imm(&unit_.assumptions));
    cmp(field_of(rax, &Assumptions::is_suspect), 0);
    jne(later([=, this, &node] {
        save(node.registers_kept);
        mov(rdi, rax);
        call_helper(helpers::recheck);
        restore(node.registers_kept);
        test(eax, eax);
        jz(exit_of(node));
        jmp(done);
    }));
    bind(done);
}

void Generator::write_allocation(const Node& node) {
    const Label done = newLabel();
    const auto ask_heap = [=, this, &node] {
        copy_to(rcx, input(node, 1));
        copy_to(rax, input(node, 2));
        call(Imm(stubs_.allocate));
        test(rax, rax);
        jz(exit_of(node));
    };
    if (node.width == objects::Heap::large_class) {
        ask_heap();
    } else {
        const Mem free_list = in_machine(objects::context().heap.free_list(node.width));
        mov(rax, free_list);
        test(rax, rax);
        jz(later([=, this] { ask_heap(), jmp(done); }));
        mov(rcx, ptr(rax, next_free_cell));
        mov(free_list, rcx);
    }
    bind(done);
    mov(rcx, node.number);
    mov(ptr(rax), rcx);
    mov(field_of(rax, &Object::shape), in_register(input(node, 0), rcx));
    deliver(node, rax);
}

void Generator::write_sweep(const Node& node) {
    const Label done = newLabel();
    const Gp base = in_register(input(node, 0), rdx);
    const auto offset = static_cast<std::int32_t>(node.number);
    const auto count = static_cast<std::int32_t>(input(node, 1).number);
    count == 1 ? cmp(qword_ptr(base, offset), 0) : mov(rax, ptr(base, offset));
    for (std::int32_t index = 1; index < count; ++index) or_(rax, ptr(base, offset + 8 * index));
    jnz(later([=, this] {
        lea(rcx, ptr(base, offset));
        mov(eax, count);
        call(Imm(stubs_.sweep));
        jmp(done);
    }));
    bind(done);
}

void Generator::write_release(const Node& node) {
    const Label done = newLabel();
    const Gp object = in_register(input(node, 0), rcx);
    if (node.may_be_null) {
        test(object, object);
        short_().jz(done);
    }
    sub(field_of(object, &Object::references), 1);
    if (node.width != objects::Heap::large_class) {
        const Mem free_list = in_machine(objects::context().heap.free_list(node.width));
        short_().jnz(done);
        mov(rax, free_list);
        mov(ptr(object, next_free_cell), rax);
        mov(free_list, object);
        return static_cast<void>(bind(done));
    }
    jz(later([=, this, &node] {
        if (object != rcx) mov(rcx, object);
        const std::uint32_t at_risk = node.registers_kept & changed_by_calls;
        call(Imm(at_risk >> first_real_register != 0 ? stubs_.destroy
                 : at_risk != 0                      ? stubs_.destroy_sooner
                                                     : stubs_.destroy_soonest));
        if (node.exit < 0) return static_cast<void>(jmp(done));
        test(eax, eax);
        jz(done);
        jmp(exit_of(node));
    }));
    bind(done);
}

// It keeps rdx.
void Generator::write_box(const Node& value) {
    if (value.is_real) return copy_to(xmm0, value), static_cast<void>(call(Imm(stubs_.box_real)));
    const Label done = newLabel();
    if (value.op == Op::Constant && LongObject::is_cached(value.number)) {
        mov(rax, Imm(LongObject::cached(value.number)));
    } else {
        const Gp word = in_register(value, rcx);
        lea(rax, ptr(word, -Context::smallest_cached_int));
        cmp(rax, Context::cached_int_count);
        jae(later([=, this] {
            if (word != rcx) mov(rcx, word);
            call(Imm(stubs_.box_word));
            jmp(done);
        }));
        const auto cache = static_cast<std::int32_t>(helpers::offset_in_machine(objects::context().cached_ints));
        mov(rax, ptr(machine_register, rax, 3, cache));
    }
    add(field_of(rax, &Object::references), 1);
    bind(done);
}

// A number that nothing else refers to is overwritten, unless the new one must be a cached int.
void Generator::write_box_into(const Node& node) {
    const Node& value = input(node, 2);
    const Mem place = address_in(node);
    const Label done = newLabel();
    const auto replace = [=, this, &value] {
        write_box(value);
        mov(rcx, place);
        mov(place, rax);
    };
    if (value.op == Op::Constant && !value.is_real && LongObject::is_cached(value.number))
        return replace(), deliver(node, rcx);
    const Label cannot_reuse = later([=, this] {
        replace();
        jmp(done);
    });
    if (!value.is_real) {
        lea(rcx, ptr(in_register(value, rax), -Context::smallest_cached_int));
        cmp(rcx, Context::cached_int_count);
        jb(cannot_reuse);
    }
    mov(rcx, place);
    test(rcx, rcx);
    jz(cannot_reuse);
    cmp(field_of(rcx, &Object::references), 1);
    jne(cannot_reuse);
    cmp(field_of(rcx, &Object::kind), number_of(value.is_real ? Kind::Float : Kind::Int));
    jne(cannot_reuse);
    value.is_real ? movsd(field_of(rcx, &Float::value), in_register(value, xmm0))
                  : mov(field_of(rcx, &LongObject::word), in_register(value, rax));
    xor_(ecx, ecx);
    bind(done);
    deliver(node, rcx);
}

void Generator::write_evict(const Node& node) {
    const Mem place = address_in(node);
    const Label done = newLabel(), stays = newLabel();
    mov(rax, place);
    test(rax, rax);
    short_().jz(done);
    cmp(field_of(rax, &Object::kind), number_of(Kind::Float));
    short_().jbe(stays);
    mov(place, 0);
    short_().jmp(done);
    bind(stays);
    xor_(eax, eax);
    bind(done);
    deliver(node, rax);
}

void Generator::write_make_room(const Node& node) {
    const Label done = newLabel();
    const Gp list = in_register(input(node, 0), rdx);
    mov(rax, field_of(list, &objects::List::size));
    cmp(rax, field_of(list, &objects::List::capacity));
    je(later([=, this, &node] {
        ask(node, helpers::make_room);
        test(eax, eax);
        jz(exit_of(node));
        jmp(done);
    }));
    bind(done);
}

// The last two arguments are fetched first, as their registers hold no values. The first goes by way of rax.
void Generator::write_quiet_call(const Node& node) {
    save(node.registers_kept);
    const auto has = [&](int index) { return node.inputs[index] != no_value; };
    if (has(0) && input(node, 0).is_real) {
        copy_to(xmm0, input(node, 0));
        if (has(1)) copy_to(xmm1, input(node, 1));
    } else {
        if (has(3)) copy_to(rcx, input(node, 3));
        if (has(2)) copy_to(rdx, input(node, 2));
        if (has(0)) copy_to(rax, input(node, 0));
        if (has(1)) copy_to(rsi, input(node, 1));
        if (has(0)) mov(rdi, rax);
    }
    call_helper(std::bit_cast<const void*>(node.number));
    restore(node.registers_kept);
    node.is_real ? deliver(node, xmm0) : deliver(node, rax);
}

void Generator::write_runtime_call(const Node& node) {
    copy_to(rdi, input(node, 0));
    if (node.inputs[1] != no_value) copy_to(rsi, input(node, 1)), copy_to(rdx, input(node, 2));
    call_helper(std::bit_cast<const void*>(node.number));
    cmp(rax, helpers::jumped);
    // Each site has its own indirect jump, which the processor can then predict.
    ja(later([this] {
        mov(frame_register, in_machine(&vm::machine().frame));
        mov(slots_register, field_of(frame_register, &Frame::registers));
        jmp(rax);
    }));
    deliver(node, rax);
}

// A function that is not compiled has no entry, and the interpreter takes over.
void Generator::write_call(const Node& node) {
    const Node& code = input(node, 0);
    const Gp body = in_register(code, rdx);
    mov(frame_register, field_of(in_register(input(node, 3), rax), &Frame::deeper));
    copy_to(slots_register, input(node, 1));
    mov(in_machine(&vm::machine().frame), frame_register);
    mov(field_of(frame_register, &Frame::limit), in_register(input(node, 2), rax));
    mov(field_of(frame_register, &Frame::registers), slots_register);
    mov(field_of(frame_register, &Frame::code), body);
    mov(field_of(frame_register, &Frame::on_return), node.width);
    lea(rax, ptr(block_labels_[node.number]));
    mov(field_of(frame_register, &Frame::return_address), rax);
    mov(rax, ptr(body, offset_of(&objects::Code::body)));
    mov(rax, ptr(rax, offset_of(&compiler::Bytecode::tier) + offset_of(&compiler::TierData::call_entry)));
    test(rax, rax);
    jz(later([this] { jmp(Imm(stubs_.interpret_call)); }));
    jmp(rax);
}

void Generator::write_resurface(const Node& node) {
    for (std::int64_t depth = input(node, 0).number; depth != 0; --depth)
        mov(frame_register, field_of(frame_register, &Frame::caller));
    sub(slots_register, 8 * node.number);
}

void Generator::write_return(const Node& node) {
    copy_to(rdx, input(node, 0));
    mov(rcx, field_of(frame_register, &Frame::return_address));
    mov(frame_register, field_of(frame_register, &Frame::caller));
    mov(in_machine(&vm::machine().frame), frame_register);
    mov(slots_register, field_of(frame_register, &Frame::registers));
    jmp(rcx);
}

}  // namespace longhand::jit::x86_64
