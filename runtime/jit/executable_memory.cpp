#include "runtime/jit/executable_memory.hpp"

#include "objects/platform/memory.hpp"
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

namespace {

constexpr std::size_t range_size = std::size_t{128} << 20;
constexpr std::size_t alignment = 64;

}  // namespace

ExecutableMemory::~ExecutableMemory() {
    if (range_ != nullptr) platform::release_pages(range_, range_size);
}

ExecutableMemory::Piece ExecutableMemory::add(std::size_t size, const std::function<void(char*)>& write) {
    if (range_ == nullptr) {
        range_ = platform::reserve_pages(range_size, platform::Access::none);
        if (range_ == nullptr) throw Refusal{"the system gives no memory for code"};
        gaps_[range_] = range_size;
    }
    size = (size + alignment - 1) / alignment * alignment;
    const auto gap = std::ranges::find_if(gaps_, [&](const auto& each) { return each.second >= size; });
    if (gap == gaps_.end()) throw Refusal{"the memory for code is full"};
    const Piece piece = {gap->first, size};
    // Counting is all that can fail, and it comes before any change.
    objects::context().heap.count(size);
    auto rest = gaps_.extract(gap);
    rest.key() += size;
    if ((rest.mapped() -= size) != 0) gaps_.insert(std::move(rest));
    // No compiled code runs meanwhile: any other thread of this interpreter is waiting for the lock.
    const bool is_writable = platform::protect_pages(piece.start, size, platform::Access::write);
    if (is_writable) write(piece.start);
    if (is_writable && platform::protect_pages(piece.start, size, platform::Access::run)) return piece;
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
