// A small hash table of pointers, with linear probing, for the interpreter's own bookkeeping.
#pragma once

#include "objects/core/context.hpp"

namespace longhand::objects {

// Holds items that carry their own key. `hash_of(item)` must not change while an item is in the table.
template <class Item, std::size_t (*hash_of)(Item*)>
class ProbingTable {
public:
    template <class Predicate>
    Item* find(std::size_t hash, Predicate matches) const {
        if (cells_.empty()) return nullptr;
        for (std::size_t index = hash & mask(); cells_[index] != nullptr; index = (index + 1) & mask()) {
            if (matches(cells_[index])) return cells_[index];
        }
        return nullptr;
    }

    // After this, the next insert() cannot throw.
    void reserve_one() {
        if (2 * (count_ + 1) > cells_.size()) {
            Vector<Item*> old(cells_.empty() ? first_size : 2 * cells_.size());
            old.swap(cells_);
            for (Item* moved : old) {
                if (moved != nullptr) place(moved);
            }
        }
    }

    void insert(Item* item) {
        reserve_one();
        place(item);
        ++count_;
    }

    // Puts an item with the same key in the place of another.
    void replace(Item* item, Item* successor) { cells_[position(item)] = successor; }

    // The rest of the run is placed anew, so that no search stops short at the gap.
    void erase(Item* item) {
        std::size_t index = position(item);
        cells_[index] = nullptr;
        --count_;
        while (cells_[index = (index + 1) & mask()] != nullptr) place(std::exchange(cells_[index], nullptr));
    }

private:
    static constexpr std::size_t first_size = 64;

    std::size_t mask() const { return cells_.size() - 1; }
    std::size_t position(Item* item) const {
        std::size_t index = hash_of(item) & mask();
        while (cells_[index] != item) index = (index + 1) & mask();
        return index;
    }
    void place(Item* item) {
        std::size_t index = hash_of(item) & mask();
        while (cells_[index] != nullptr) index = (index + 1) & mask();
        cells_[index] = item;
    }

    Vector<Item*> cells_;
    std::size_t count_ = 0;
};

inline std::size_t scatter_address(const void* address) {
    return reinterpret_cast<std::uintptr_t>(address) * 0x9e3779b97f4a7c15 >> 32;
}

}  // namespace longhand::objects
