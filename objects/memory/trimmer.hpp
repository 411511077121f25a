// Heap::trim() in slices, between which the program goes on allocating.
//
// It takes one size class at a time, and takes its whole free list away, so that those cells stay free. It notes each
// of them in a side table. Then it looks at each block: one whose cells are all noted goes back to the system, and the
// noted cells of any other return to the free list.
#pragma once

#include "objects/memory/side_table.hpp"

namespace longhand::objects {

class Trimmer {
public:
    // No other user of the table may store this.
    static constexpr std::uint8_t free_note = 0x7f;

    Trimmer(Heap& heap, SideTable& notes) : heap_(heap), notes_(notes) {}
    Trimmer(const Trimmer&) = delete;
    // Gives back the cells that it has taken.
    ~Trimmer();

    // Takes what it does from the budget, and returns whether it has finished. Throws std::bad_alloc.
    bool advance(std::ptrdiff_t& budget);

    std::size_t free_bytes = 0, free_containers = 0;  // In the blocks that stay.

private:
    std::size_t settle_block();

    Heap& heap_;
    SideTable& notes_;
    std::size_t index_ = 0;
    Heap::FreeCell* unnoted_ = nullptr;
    Heap::Block** link_ = nullptr;  // Leads to the next block of the class.
};

}  // namespace longhand::objects
