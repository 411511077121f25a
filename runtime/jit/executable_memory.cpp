#include "runtime/jit/executable_memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include "runtime/jit/ir.hpp"

namespace longhand::jit {

namespace {

constexpr std::size_t range_size = std::size_t{128} << 20;
constexpr std::size_t alignment = 64;

bool protect(const ExecutableMemory::Piece& piece, int access) {
    const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
    const std::size_t before = reinterpret_cast<std::uintptr_t>(piece.start) % page;
    return mprotect(piece.start - before, before + piece.size, access) == 0;
}

}  // namespace

ExecutableMemory::~ExecutableMemory() {
    if (range_ != nullptr) munmap(range_, range_size);
}

ExecutableMemory::Piece ExecutableMemory::add(std::size_t size, const std::function<void(char*)>& write) {
    if (range_ == nullptr) {
        void* range = mmap(nullptr, range_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (range == MAP_FAILED) throw Refusal{"the system gives no memory for code"};
        gaps_[range_ = static_cast<char*>(range)] = range_size;
    }
    size = (size + alignment - 1) / alignment * alignment;
    const auto gap = std::ranges::find_if(gaps_, [&](const auto& each) { return each.second >= size; });
    if (gap == gaps_.end()) throw Refusal{"the memory for code is full"};
    const Piece piece = {gap->first, size};
    if (gap->second != size) gaps_[piece.start + size] = gap->second - size;
    objects::context().heap.count(size);
    gaps_.erase(gap);
    // No compiled code runs meanwhile: any other thread of this interpreter is waiting for the lock.
    const bool is_writable = protect(piece, PROT_READ | PROT_WRITE);
    if (is_writable) write(piece.start);
    if (is_writable && protect(piece, PROT_READ | PROT_EXEC)) return piece;
    remove(piece);
    throw Refusal{"the system refuses to run generated code"};
}

void ExecutableMemory::remove(Piece piece) {
    objects::context().heap.uncount(piece.size);
    if (const auto after = gaps_.find(piece.start + piece.size); after != gaps_.end()) {
        piece.size += after->second;
        gaps_.erase(after);
    }
    const auto next = gaps_.lower_bound(piece.start);
    if (next != gaps_.begin() && std::prev(next)->first + std::prev(next)->second == piece.start) {
        std::prev(next)->second += piece.size;
    } else {
        gaps_[piece.start] = piece.size;
    }
}

}  // namespace longhand::jit
