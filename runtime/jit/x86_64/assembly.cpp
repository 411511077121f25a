#include "runtime/jit/x86_64/assembly.hpp"

namespace longhand::jit {

// A call keeps the first three.
std::span<const Location> general_registers() {
    static constexpr Location all[] = {5, 14, 15, 6, 7, 8, 9, 10, 11};
    return all;
}

std::span<const Location> real_registers() {
    static constexpr Location all[] = {18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return all;
}

namespace x86_64 {

Assembly::Assembly() {
    if (holder_.init(asmjit::Environment::host()) != 0) throw Refusal{"the assembler failed"};
    holder_.setErrorHandler(&refuser_);
    if (holder_.attach(this) != 0) throw Refusal{"the assembler failed"};
    addEncodingOptions(asmjit::EncodingOptions::kOptimizeForSize);
}

ExecutableMemory::Piece Assembly::install(ExecutableMemory& memory) {
    if (holder_.flatten() != 0 || holder_.resolveUnresolvedLinks() != 0 || refuser_.has_failed)
        throw Refusal{"the assembler failed"};
    const std::size_t size = holder_.codeSize();
    bool is_written = false;
    const ExecutableMemory::Piece piece = memory.add(size, [&](char* start) {
        is_written = holder_.relocateToBase(reinterpret_cast<std::uint64_t>(start)) == 0 &&
                     holder_.copyFlattenedData(start, size) == 0;
    });
    if (is_written) return piece;
    memory.remove(piece);
    throw Refusal{"the assembler failed"};
}

void Assembly::save(std::uint32_t registers, int above) {
    for (Location location = 0; location < first_spill; ++location) {
        if (((registers & changed_by_calls) >> location & 1) == 0) continue;
        location < first_real_register ? mov(home_of(location, above), gpq(location))
                                       : movsd(home_of(location, above), xmm(location - first_real_register));
    }
}

void Assembly::restore(std::uint32_t registers, int above) {
    for (Location location = 0; location < first_spill; ++location) {
        if (((registers & changed_by_calls) >> location & 1) == 0) continue;
        location < first_real_register ? mov(gpq(location), home_of(location, above))
                                       : movsd(xmm(location - first_real_register), home_of(location, above));
    }
}

void Assembly::call_helper(const void* function) {
    mov(rax, Imm(function));
    call(rax);
}

}  // namespace x86_64

}  // namespace longhand::jit
