// The machine code that all of an interpreter's compiled functions share.
#include "objects/float/float.hpp"
#include "objects/long/long.hpp"
#include "runtime/jit/x86_64/assembly.hpp"

namespace longhand::jit {

using namespace objects;
using namespace x86_64;

namespace {

constexpr Gpq kept_for_caller[] = {rbx, rbp, r12, r13, r14, r15};
// With the return address and those six, this leaves the stack aligned to 16 bytes.
constexpr int frame_bytes = location_count * 8 + 8;
constexpr std::uint32_t all_registers = UINT32_MAX, general_only = 0xffff;
constexpr std::uint8_t number_class = Heap::size_class(sizeof(Float));
static_assert(sizeof(Float) == sizeof(LongObject), "one free list serves both");

class StubWriter : public Assembly {
public:
    Stubs write(ExecutableMemory& memory) {
        const Label enter = here();
        for (const Gpq& kept : kept_for_caller) push(kept);
        sub(rsp, frame_bytes);
        mov(machine_register, Imm(&vm::machine()));
        mov(rax, rdi);
        mov(rdx, rsi);
        const Label transfer = here(false);
        mov(frame_register, in_machine(&vm::machine().frame));
        mov(slots_register, field_of(frame_register, &vm::Frame::registers));
        jmp(rax);

        // This is not in the function's own code, which may be freed as it returns.
        const Label return_slowly = here();
        mov(rdi, frame_register);
        call_helper(helpers::return_to_caller);
        jmp(transfer);

        const Label interpret_call = here();
        mov(rdi, frame_register);
        call_helper(helpers::begin_interpreting);
        const Label leave = here(false);
        end_run(Stubs::Outcome::interpret);
        const Label give_up = here();
        end_run(Stubs::Outcome::raising);
        const Label hand_over = here();  // The result is in rdx.
        end_run(Stubs::Outcome::returned);
        const Label leave_raising = here();
        call_helper(helpers::catch_or_leave);
        jmp(transfer);

        // The exit is in rax.
        const Label exit = here();
        save(all_registers);
        for (const Location location : general_registers().first(3)) mov(home_of(location), gpq(location));
        mov(rdi, rax);
        mov(rsi, rsp);
        call_helper(take_exit);
        end_run(Stubs::Outcome::exited);

        const Label box_word = write_box(Kind::Int), box_real = write_box(Kind::Float);
        const Label sweep = here();
        call_and_return(helpers::drop_numbers, all_registers);
        const Label allocate = here();
        call_and_return(helpers::allocate_cell, all_registers);
        const Label destroy = write_destroy(all_registers), destroy_sooner = write_destroy(general_only),
                    destroy_soonest = write_destroy(0);
        const ExecutableMemory::Piece piece = install(memory);
        const auto at = [&](const Label& label) { return address_of(label, piece); };
        return {reinterpret_cast<decltype(Stubs::enter)>(const_cast<void*>(at(enter))),
                at(leave),
                at(give_up),
                at(hand_over),
                at(leave_raising),
                at(exit),
                at(return_slowly),
                at(interpret_call),
                at(box_word),
                at(box_real),
                at(sweep),
                at(allocate),
                at(destroy),
                at(destroy_sooner),
                at(destroy_soonest),
                piece};
    }

private:
    Label here(bool aligns = true) {
        if (aligns) align(asmjit::AlignMode::kCode, 16);
        const Label label = newLabel();
        bind(label);
        return label;
    }

    void end_run(Stubs::Outcome outcome) {
        mov(eax, static_cast<int>(outcome));
        add(rsp, frame_bytes);
        for (std::size_t index = std::size(kept_for_caller); index-- > 0;) pop(kept_for_caller[index]);
        ret();
    }

    // The arguments are in rcx and rax, or in xmm0. It keeps rdx too.
    template <class Helper>
    void call_and_return(Helper helper, std::uint32_t registers) {
        constexpr int pushed = 16;
        push(rdx);
        save(registers, pushed);
        mov(rdi, rcx);
        mov(rsi, rax);
        call_helper(helper);
        restore(registers, pushed);
        pop(rdx);
        ret();
    }

    // From a word in rcx that is not a cached one, or a double in xmm0 to an object in rax. It keeps rdx.
    Label write_box(Kind kind) {
        const Label start = here(), slow = newLabel();
        Context& state = context();
        if (!Heap::bypass_free_lists) {
            const Mem free_list = in_machine(state.heap.free_list(number_class));
            mov(rax, free_list);
            test(rax, rax);
            jz(slow);
            kind == Kind::Int ? mov(field_of(rax, &LongObject::word), rcx) : movsd(field_of(rax, &Float::value), xmm0);
            mov(rcx, ptr(rax, next_free_cell));
            mov(free_list, rcx);
            const Object header = {1, kind, kind, number_class, 0, state.shapes[static_cast<int>(kind)]};
            const auto words = std::bit_cast<std::array<std::int64_t, 2>>(header);
            for (const int index : {0, 1}) {
                mov(rcx, words[index]);
                mov(ptr(rax, 8 * index), rcx);
            }
            ret();
        }
        bind(slow);
        kind == Kind::Int ? call_and_return(helpers::box_word, all_registers)
                          : call_and_return(helpers::box_real, all_registers);
        return start;
    }

    // Frees the object in rcx, and says in eax whether a finalizer is due.
    Label write_destroy(std::uint32_t registers) {
        const Label start = here(), is_number = newLabel();
        if (!Heap::bypass_free_lists) {
            movzx(eax, field_of(rcx, &Object::kind));
            for (const Kind kind : {Kind::Int, Kind::Float}) {
                cmp(eax, static_cast<int>(kind));
                je(is_number);
            }
        }
        call_and_return(destroy_quietly, registers);
        bind(is_number);
        // An int that was once longer may be in a larger cell.
        const Label is_large = newLabel();
        cmp(field_of(rcx, &Object::size_class), number_class);
        jne(is_large);
        const Mem free_list = in_machine(context().heap.free_list(number_class));
        mov(rax, free_list);
        mov(ptr(rcx, next_free_cell), rax);
        mov(free_list, rcx);
        xor_(eax, eax);
        ret();
        bind(is_large);
        call_and_return(destroy_quietly, registers);
        return start;
    }
};

}  // namespace

Stubs make_stubs(ExecutableMemory& memory) { return StubWriter().write(memory); }

}  // namespace longhand::jit
