#include "objects/memory/heap.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "objects/memory/collector.hpp"
#include "objects/platform/memory.hpp"

namespace longhand::objects {

namespace {

// A class's blocks double from the first size to the last, but none is more than a small share of the heap, so that an
// idle interpreter stays small.
constexpr std::size_t blocks_per_heap = 64;
constexpr std::size_t first_block_bytes = 128;
constexpr std::size_t largest_block_bytes = std::size_t{32} << 10;
constexpr std::size_t least_bytes_for_huge_pages = std::size_t{4} << 20;

// Growth asks for a collection, which the VM runs at its next check.
void note_growth(std::size_t footprint) {
    if (footprint > context().collection_threshold) context().poll_soon();
}

}  // namespace

Heap::~Heap() {
    for (Block* block : blocks_) {
        while (block != nullptr) std::free(std::exchange(block, block->next));
    }
    for (LargeBlock* block : large_blocks_) {
        while (block != nullptr) std::free(std::exchange(block, block->next));
    }
}

void Heap::require(std::size_t bytes) {
    if (bytes > limit_ || (requests_until_failure >= 0 && requests_until_failure-- == 0)) throw std::bad_alloc();
    if (footprint_ + bytes <= limit_) return;
    trim();
    if (footprint_ + bytes > limit_) throw std::bad_alloc();
}

Heap::FreeCell* Heap::add_block(std::uint8_t index) {
    const std::size_t bytes = cell_bytes(index);
    const std::size_t previous = blocks_[index] != nullptr ? blocks_[index]->cell_count * bytes : 0;
    const std::size_t wanted = std::min(2 * previous, footprint_ / blocks_per_heap);
    const std::size_t count = std::max(std::clamp(wanted, first_block_bytes, largest_block_bytes), bytes) / bytes;
    const std::size_t total = sizeof(Block) + count * bytes;
    require(total);
    auto* block = static_cast<Block*>(std::malloc(total));
    if (block == nullptr) throw std::bad_alloc();
    *block = {blocks_[index], static_cast<std::uint32_t>(count), 0};
    blocks_[index] = block;
    note_growth(footprint_ += total);
    FreeCell* first = nullptr;
    for (std::size_t cell = count; cell-- > 0;) first = new (block->cells() + cell * bytes) FreeCell{0, first};
    return first;
}

void* Heap::allocate_large(std::size_t bytes, Pool pool) {
    require(std::max(bytes, sizeof(LargeBlock) + bytes));
    // A small cell may be read to the end of its last word.
    auto* block = static_cast<LargeBlock*>(std::malloc(sizeof(LargeBlock) + (bytes + granule - 1) / granule * granule));
    if (block == nullptr) throw std::bad_alloc();
    if (bytes >= least_bytes_for_huge_pages) platform::prefer_huge_pages(block, bytes);
    *block = {large_blocks_[pool], &large_blocks_[pool], bytes, pool == containers ? era_ : 0};
    if (block->next != nullptr) block->next->link = &block->next;
    large_blocks_[pool] = block;
    note_growth(footprint_ += sizeof(LargeBlock) + bytes);
    return block + 1;
}

void Heap::release_large(void* memory) noexcept {
    LargeBlock* block = static_cast<LargeBlock*>(memory) - 1;
    if (first_kept_ == nullptr || block->era == 0 || block->era == era_) return free_large(block);
    dead_containers_ = new (memory) FreeCell{0, dead_containers_};
}

void Heap::keep_dead_containers() {
    first_kept_ = large_blocks_[containers];
    era_ = std::max<std::uint32_t>(era_ + 1, 1);
}

bool Heap::release_dead_container() noexcept {
    first_kept_ = nullptr;
    if (dead_containers_ == nullptr) return false;
    free_large(reinterpret_cast<LargeBlock*>(std::exchange(dead_containers_, dead_containers_->next)) - 1);
    return true;
}

void* Heap::enter_next_block(Walk& walk) const {
    while (walk.block == nullptr && walk.index + 1 < class_count) walk.block = blocks_[++walk.index];
    if (walk.block == nullptr) return walk.large != nullptr ? std::exchange(walk.large, walk.large->next) + 1 : nullptr;
    Block* block = std::exchange(walk.block, walk.block->next);
    walk.stride = cell_bytes(walk.index);
    walk.cell = block->cells() + walk.stride;
    walk.end = block->cells() + block->cell_count * walk.stride;
    return block->cells();
}

void Heap::free_large(LargeBlock* block) noexcept {
    *block->link = block->next;
    if (block->next != nullptr) block->next->link = block->link;
    footprint_ -= sizeof(LargeBlock) + block->bytes;
    std::free(block);
}

void* Heap::reallocate(void* memory, std::size_t old_bytes, std::size_t new_bytes) {
    if (memory == nullptr) return allocate(new_bytes);
    if (size_class(old_bytes) != large_class || size_class(new_bytes) != large_class) {
        void* moved = std::memcpy(allocate(new_bytes), memory, std::min(old_bytes, new_bytes));
        release(memory, old_bytes);
        return moved;
    }
    if (new_bytes > old_bytes) require(new_bytes - old_bytes);
    LargeBlock* old_block = static_cast<LargeBlock*>(memory) - 1;
    auto* block = static_cast<LargeBlock*>(std::realloc(old_block, sizeof(LargeBlock) + new_bytes));
    if (block == nullptr) throw std::bad_alloc();
    *block->link = block;
    if (block->next != nullptr) block->next->link = &block->next;
    note_growth(footprint_ += new_bytes - std::exchange(block->bytes, new_bytes));
    return block + 1;
}

std::size_t Heap::trim() noexcept {
    give_up_survey();
    std::size_t free_bytes = 0;
    for (std::size_t index = 1; index < class_count; ++index) free_bytes += trim_class(index);
    return footprint_ - free_bytes;
}

// Returns the free bytes that remain in the class.
std::size_t Heap::trim_class(std::size_t index) noexcept {
    if (free_lists_[index] == nullptr) return 0;
    std::size_t block_count = 0;
    for (Block* block = blocks_[index]; block != nullptr; block = block->next) ++block_count;
    auto** sorted = new (std::nothrow) Block*[block_count];
    if (sorted == nullptr) return 0;
    Block** end = sorted;
    for (Block* block = blocks_[index]; block != nullptr; block = block->next) (*end++ = block)->free_count = 0;
    std::sort(sorted, end, std::less<>());
    const auto block_of = [&](void* cell) { return std::upper_bound(sorted, end, cell, std::less<void*>())[-1]; };
    const auto is_empty = [](const Block* block) { return block->free_count == block->cell_count; };

    for (FreeCell* cell = free_lists_[index]; cell != nullptr; cell = cell->next) ++block_of(cell)->free_count;
    if (std::any_of(sorted, end, is_empty)) {
        for (FreeCell** link = &free_lists_[index]; *link != nullptr;) {
            if (is_empty(block_of(*link))) {
                *link = (*link)->next;
            } else {
                link = &(*link)->next;
            }
        }
    }
    delete[] sorted;

    std::size_t free_bytes = 0;
    for (Block** link = &blocks_[index]; *link != nullptr;) {
        Block* block = *link;
        if (is_empty(block)) {
            *link = block->next;
            footprint_ -= sizeof(Block) + block->cell_count * cell_bytes(index);
            std::free(block);
        } else {
            free_bytes += block->free_count * cell_bytes(index);
            link = &block->next;
        }
    }
    return free_bytes;
}

}  // namespace longhand::objects
