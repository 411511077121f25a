#include "objects/bignum/workspace.hpp"

#include <utility>

namespace longhand::bignum {
namespace {

// Enough for a product of two numbers of five million decimal digits. Larger blocks go back at once.
constexpr std::size_t largest_kept_block = std::size_t{24} << 20;

}  // namespace

Workspace::Block Workspace::borrow_block(std::size_t bytes) {
    if (spare_.bytes >= bytes) return std::exchange(spare_, {});
    release_caches();
    return {allocate(bytes), bytes};
}

void Workspace::return_block(Block block) noexcept {
    if (block.bytes > spare_.bytes && block.bytes <= largest_kept_block) std::swap(block, spare_);
    if (block.memory != nullptr) release(block.memory, block.bytes);
}

void Workspace::release_caches() noexcept {
    if (spare_.memory != nullptr) release(spare_.memory, spare_.bytes);
    spare_ = {};
}

}  // namespace longhand::bignum
