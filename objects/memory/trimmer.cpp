#include "objects/memory/trimmer.hpp"

#include <cstdlib>

namespace longhand::objects {

Trimmer::~Trimmer() {
    while (unnoted_ != nullptr)
        heap_.release_cell(std::exchange(unnoted_, unnoted_->next), static_cast<std::uint8_t>(index_));
    while (link_ != nullptr && *link_ != nullptr) settle_block();
}

bool Trimmer::advance(std::ptrdiff_t& budget) {
    while (budget > 0) {
        if (unnoted_ != nullptr) {
            notes_[unnoted_] = free_note;
            unnoted_ = unnoted_->next;
            --budget;
        } else if (link_ != nullptr && *link_ != nullptr) {
            budget -= static_cast<std::ptrdiff_t>(settle_block());
        } else if (index_ + 1 == Heap::class_count) {
            link_ = nullptr;
            return true;
        } else {
            unnoted_ = std::exchange(heap_.free_lists_[++index_], nullptr);
            link_ = unnoted_ != nullptr ? &heap_.blocks_[index_] : nullptr;
        }
    }
    return false;
}

// Returns how much work that was.
std::size_t Trimmer::settle_block() {
    Heap::Block* block = *link_;
    const std::size_t bytes = Heap::cell_bytes(index_);
    const std::size_t count = block->cell_count;
    Heap::FreeCell* const first_before = heap_.free_lists_[index_];
    std::size_t free_count = 0;
    for (std::size_t position = count; position-- > 0;) {
        char* cell = block->cells() + position * bytes;
        std::uint8_t* note = notes_.find(cell);
        if (note == nullptr || *note != free_note) continue;
        *note = 0;  // The address may come back as part of another block.
        heap_.release_cell(cell, static_cast<std::uint8_t>(index_));
        ++free_count;
    }
    if (free_count == count) {
        heap_.free_lists_[index_] = first_before;
        *link_ = block->next;
        heap_.uncount(sizeof(Heap::Block) + count * bytes);
        std::free(block);
    } else {
        free_bytes += free_count * bytes;
        if (index_ > Heap::classes_per_pool) free_containers += free_count;
        link_ = &block->next;
    }
    return 1 + count / 4 + free_count;
}

}  // namespace longhand::objects
