// A byte for each cell of the heap, found from the cell's address, so that an object's header needs no room for it.
#pragma once

#include <memory>
#include <vector>

#include "objects/memory/heap.hpp"

namespace longhand::objects {

// Every byte starts as zero. The table is made a page at a time, and counts towards the heap's limit.
class SideTable {
public:
    static constexpr std::size_t page_bytes = 4096;

    explicit SideTable(Heap& heap) : heap_(heap) {}
    SideTable(const SideTable&) = delete;
    ~SideTable() { heap_.uncount(pages.size() * page_bytes); }

    static std::uintptr_t number_of(const void* cell) {
        return reinterpret_cast<std::uintptr_t>(cell) / Heap::smallest_cell;
    }
    // How many bytes of the heap, from this address on, have their notes in one page.
    static std::size_t reach_of_page(const void* cell) {
        constexpr std::size_t whole = page_bytes * Heap::smallest_cell;
        return whole - reinterpret_cast<std::uintptr_t>(cell) % whole;
    }

    // Null stands for zero.
    std::uint8_t* find(const void* cell) const {
        const std::uintptr_t number = number_of(cell);
        std::uint8_t* page = directory_[position_of(number / page_bytes)].page;
        return page != nullptr ? page + number % page_bytes : nullptr;
    }

    // Throws std::bad_alloc.
    std::uint8_t& operator[](const void* cell) {
        if (std::uint8_t* known = find(cell)) [[likely]]
            return *known;
        add_page(number_of(cell) / page_bytes);
        return *find(cell);
    }

    // After this, only drop_page() may be used.
    void drop_page() {
        pages.pop_back();
        heap_.uncount(page_bytes);
    }

    std::vector<std::unique_ptr<std::uint8_t[]>> pages;

private:
    struct Place {
        std::uintptr_t key = 0;
        std::uint8_t* page = nullptr;
    };

    // An odd stride keeps neighbouring pages apart, so that two long runs of them do not pile up.
    std::size_t position_of(std::uintptr_t key) const {
        std::size_t position = key * 40503 & mask_;
        while (directory_[position].key != key && directory_[position].page != nullptr)
            position = (position + 1) & mask_;
        return position;
    }

    [[gnu::cold, gnu::noinline]] void add_page(std::uintptr_t key) {
        // Heap::count() would try to make room, by giving up the collection that is calling it.
        if (heap_.footprint() + page_bytes > heap_.limit()) throw std::bad_alloc();
        if (2 * pages.size() > mask_) {
            const std::vector<Place> old = std::exchange(directory_, std::vector<Place>(4 * directory_.size()));
            mask_ = directory_.size() - 1;
            for (const Place& place : old) {
                if (place.page != nullptr) directory_[position_of(place.key)] = place;
            }
        }
        pages.push_back(std::make_unique<std::uint8_t[]>(page_bytes));
        try {
            heap_.count(page_bytes);
        } catch (const std::bad_alloc&) {
            pages.pop_back();
            throw;
        }
        directory_[position_of(key)] = {key, pages.back().get()};
    }

    Heap& heap_;
    std::vector<Place> directory_ = std::vector<Place>(256);
    std::size_t mask_ = directory_.size() - 1;
};

}  // namespace longhand::objects
