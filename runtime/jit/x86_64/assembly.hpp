// The x86-64 back end, for the System V calling convention. asmjit encodes the instructions.
//
//     rbx  the frame's registers      rax, rcx, rdx, xmm0, xmm1   scratch, within one node
//     r12  the frame                  all the others              values
//     r13  the machine
//
// All compiled functions share one native frame, which Stubs::enter makes, so a call from Python to Python is a jump.
// That frame has a word for each Location: rsp + 8 * location. A register's own word is where it is saved.
#pragma once

#include <asmjit/x86.h>

#include "runtime/jit/helpers.hpp"
#include "runtime/jit/tier.hpp"

namespace longhand::jit::x86_64 {

using namespace asmjit::x86;
using asmjit::Imm;
using asmjit::Label;

inline constexpr Gpq slots_register = rbx, frame_register = r12, machine_register = r13;

// rsi, rdi, r8 to r11, and xmm2 to xmm15.
inline constexpr std::uint32_t changed_by_calls = 0xfffc'0fc0;
inline constexpr int next_free_cell = 8;  // The offset of the link in a cell that is on a free list.

inline Mem home_of(Location location, int above = 0) { return qword_ptr(rsp, above + location * 8); }
inline Mem in_machine(const void* field, std::uint32_t size = 8) {
    return ptr(machine_register, static_cast<std::int32_t>(helpers::offset_in_machine(field)), size);
}
template <class Class, class Field>
Mem field_of(const Gp& base, Field Class::*field) {
    return ptr(base, offset_of(field), sizeof(Field));  // NOLINT(bugprone-sizeof-expression): it may be a pointer.
}

// A piece of machine code that is being written.
class Assembly : public Assembler {
public:
    Assembly();
    // Copies it into executable memory.
    ExecutableMemory::Piece install(ExecutableMemory& memory);
    const void* address_of(const Label& label, ExecutableMemory::Piece piece) const {
        return piece.start + holder_.labelOffsetFromBase(label);
    }
    // Saves or restores those of the registers that a call may change. `above` is what has been pushed meanwhile.
    void save(std::uint32_t registers, int above = 0);
    void restore(std::uint32_t registers, int above = 0);
    void call_helper(const void* function);
    template <class Result, class... Parameters>
    void call_helper(Result (*function)(Parameters...) noexcept) {
        call_helper(reinterpret_cast<const void*>(function));
    }

protected:
    asmjit::CodeHolder holder_;

private:
    struct Refuser final : asmjit::ErrorHandler {
        void handleError(asmjit::Error, const char*, asmjit::BaseEmitter*) override { has_failed = true; }
        bool has_failed = false;
    } refuser_;
};

}  // namespace longhand::jit::x86_64
