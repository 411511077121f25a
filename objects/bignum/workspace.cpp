#include "objects/bignum/workspace.hpp"

#include <cstdint>
#include <utility>

#include "objects/bignum/crew.hpp"
#include "objects/platform/threads.hpp"

namespace longhand::bignum {
namespace {

// Enough for a product of two numbers of five million decimal digits. Larger blocks go back at once.
constexpr std::size_t largest_kept_block = std::size_t{24} << 20;

}  // namespace

Workspace::Block Workspace::borrow_block(std::size_t bytes) {
    if (spare_.bytes >= bytes) return std::exchange(spare_, {});
    release_spare();
    const Block block{allocate(bytes), bytes};
    prefer_huge_pages(block.memory, bytes);
    return block;
}

void Workspace::return_block(Block block) noexcept {
    if (block.bytes > spare_.bytes && block.bytes <= largest_kept_block) std::swap(block, spare_);
    if (block.memory != nullptr) release(block.memory, block.bytes);
}

void Workspace::allow_threads(std::size_t count) { threads_ = std::min(count, Crew::most_threads); }

std::size_t Workspace::threads() {
    if (threads_ == every_core) allow_threads(platform::available_cores());
    return threads_;
}

Crew& Workspace::crew() {
    if (crew_ == nullptr || crew_->is_inherited()) crew_ = new Crew;
    return *crew_;
}

void Workspace::release_caches() noexcept {
    release_spare();
    if (crew_ != nullptr && !crew_->is_inherited()) delete crew_;
    crew_ = nullptr;
}

void Workspace::release_spare() noexcept {
    if (spare_.memory != nullptr) release(spare_.memory, spare_.bytes);
    spare_ = {};
}

}  // namespace longhand::bignum
