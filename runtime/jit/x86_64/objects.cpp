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
        cmp(field_of(object, &Object::kind), number_of(Kind::Int));
        jne(exit_of(node));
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
    const Label done = newLabel();
    const Gp object = in_register(input(node, 0), rdx);
    cmp(field_of(object, &Object::kind), number_of(Kind::Bool));
    ja(later([=, this, &node] {
        xor_(eax, eax);
        cmp(field_of(object, &Object::kind), number_of(Kind::None));
        je(done);
        const Label is_other = newLabel();
        cmp(field_of(object, &Object::kind), number_of(Kind::List));
        jne(is_other);
        mov(rax, field_of(object, &objects::List::size));
        jmp(done);
        bind(is_other);
        ask(node, helpers::truth_plainly);
        test(rax, rax);
        js(exit_of(node));
        jmp(done);
    }));
    mov(rax, field_of(object, &LongObject::word));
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
        node.op == Op::FindPlace ? call_helper(helpers::place_of_attribute)
                                 : call_helper(node.op == Op::FindValue ? helpers::find_value : helpers::find_method);
        restore(node.registers_kept);
        jmp(done);
    }));
    mov(rax, field_of(rcx, &ShapeTable::Entry::finding));
    if (node.op != Op::FindMethod) {
        mov(rcx, ptr(in_register(input(node, 0), rdx),
                     offset_of(&objects::Instance::attributes) + offset_of(&objects::Attributes::values)));
        node.op == Op::FindValue ? mov(rax, ptr(rcx, rax, 3)) : lea(rax, ptr(rcx, rax, 3));
    }
    bind(done);
    deliver(node, rax);
}

void Generator::write_link_check(const Node& node) {
    Link* link = &unit_.links[node.number];
    const Label done = newLabel();
    const Label renew = later([=, this, &node] {
        save(node.registers_kept);
        copy_to(rdi, input(node, 0));
        mov(rsi, Imm(link));
        call_helper(helpers::check_link);
        restore(node.registers_kept);
        test(eax, eax);
        jz(exit_of(node));
        jmp(done);
    });
    const Gp function = in_register(input(node, 0), rdx);
    mov(rcx, Imm(link));
    for (const bool is_builtin : {false, true}) {
        if (is_builtin && std::ranges::none_of(link->names, &Link::Name::is_builtin)) break;
        mov(rax, field_of(function, is_builtin ? &objects::Function::builtins : &objects::Function::globals));
        mov(rax, field_of(rax, &objects::Dict::version));
        cmp(rax, field_of(rcx, is_builtin ? &Link::builtins_version : &Link::globals_version));
        jne(renew);
    }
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
    jz(later([=, this, &node] {
        if (object != rcx) mov(rcx, object);
        call(Imm(node.registers_kept >> first_real_register != 0 ? stubs_.destroy : stubs_.destroy_sooner));
        if (node.exit < 0) return static_cast<void>(jmp(done));
        test(eax, eax);
        jz(done);
        jmp(exit_of(node));
    }));
    bind(done);
}

void Generator::write_box(const Node& value) {
    value.is_real ? copy_to(xmm0, value) : copy_to(rcx, value);
    call(Imm(value.is_real ? stubs_.box_real : stubs_.box_word));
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
        copy_to(xmm1, input(node, 1));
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
    mov(rdi, frame_register);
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

void Generator::write_call(const Node& node) {
    const Gp code = in_register(input(node, 0), rdx);
    copy_to(slots_register, input(node, 1));
    mov(rax, field_of(frame_register, &Frame::limit));
    mov(frame_register, field_of(frame_register, &Frame::deeper));
    mov(in_machine(&vm::machine().frame), frame_register);
    mov(field_of(frame_register, &Frame::limit), rax);
    mov(field_of(frame_register, &Frame::registers), slots_register);
    mov(field_of(frame_register, &Frame::code), code);
    mov(field_of(frame_register, &Frame::on_return), input(node, 2).number);
    lea(rax, ptr(block_labels_[node.number]));
    mov(field_of(frame_register, &Frame::return_address), rax);
    mov(rax, ptr(code, offset_of(&objects::Code::body)));
    mov(rax, ptr(rax, offset_of(&compiler::Bytecode::tier) + offset_of(&compiler::TierData::call_entry)));
    test(rax, rax);
    jz(later([this] { jmp(Imm(stubs_.interpret_call)); }));
    jmp(rax);
}

void Generator::write_return(const Node& node) {
    copy_to(rax, input(node, 0));
    mov(rcx, field_of(frame_register, &Frame::return_address));
    mov(frame_register, field_of(frame_register, &Frame::caller));
    mov(in_machine(&vm::machine().frame), frame_register);
    mov(slots_register, field_of(frame_register, &Frame::registers));
    jmp(rcx);
}

}  // namespace longhand::jit::x86_64
