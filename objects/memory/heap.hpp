// One interpreter's memory. Small sizes come from free lists, large ones from malloc, and all of it is counted.
//
//     free_lists_[size class] ---------.        .----------------.
//                                      v        |                v
//     a block of that class:  | object | free --' | object | object | free | ...
//
// To allocate is to pop a list, and to free is to push. An object's header records its class, so freeing needs no size.
//
// Containers (objects that can be part of a cycle) have free lists and blocks of their own, and a free cell
// starts with a zero count. So the collector (collector.cpp) finds containers by walking blocks, and making or freeing
// one costs no bookkeeping. Most objects never meet the collector: they die in destruction.cpp when their count does.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

namespace longhand::objects {

class Heap {
    struct Block;
    struct LargeBlock;

public:
    enum Pool : std::uint8_t { plain, containers };

    static constexpr std::size_t granule = 8;
    static constexpr std::size_t smallest_cell = 16;
    static constexpr std::size_t largest_small = 512;
    static constexpr std::uint8_t large_class = 0;
    static constexpr std::size_t classes_per_pool = largest_small / granule;
    // No more than this may be held, so that a 32-bit reference count cannot overflow.
    static constexpr std::size_t largest_limit = std::size_t{32} << 30;

    Heap() = default;
    Heap(const Heap&) = delete;
    Heap& operator=(const Heap&) = delete;
    ~Heap();

#ifdef LONGHAND_SANITIZE
    static constexpr bool bypass_free_lists = true;  // They would hide a use after free.
#else
    static constexpr bool bypass_free_lists = false;
#endif

    static constexpr std::uint8_t size_class(std::size_t bytes, Pool pool = plain) {
        if (bytes > largest_small || bypass_free_lists) return large_class;
        const std::size_t granules = bytes < smallest_cell ? smallest_cell / granule : (bytes + granule - 1) / granule;
        return static_cast<std::uint8_t>(granules + pool * classes_per_pool);
    }

    // Throws std::bad_alloc, which the VM turns into MemoryError. A multiple of 16 bytes is aligned to 16.
    void* allocate(std::size_t bytes, Pool pool = plain) {
        const std::uint8_t index = size_class(bytes, pool);
        if (index == large_class) return allocate_large(bytes, pool);
        FreeCell* cell = free_lists_[index];
        if (cell == nullptr) [[unlikely]]
            cell = add_block(index);
        free_lists_[index] = cell->next;
        return cell;
    }

    void release(void* memory, std::size_t bytes) noexcept { release_cell(memory, size_class(bytes)); }

    void release_cell(void* memory, std::uint8_t index) noexcept {
        if (index == large_class) return release_large(memory);
        auto* cell = static_cast<FreeCell*>(memory);
        cell->next = free_lists_[index];
        free_lists_[index] = cell;
    }

    // Moves plain memory (null is allowed) to a new size, keeping the bytes that fit.
    void* reallocate(void* memory, std::size_t old_bytes, std::size_t new_bytes);

    // For compiled code, which pops and pushes cells itself. A free cell's second word leads to the next.
    const void* free_list(std::uint8_t index) const { return &free_lists_[index]; }

    // The bytes that the cell really has, which may be more than were asked for.
    static std::size_t capacity(const void* memory, std::uint8_t index) {
        return index == large_class ? (static_cast<const LargeBlock*>(memory) - 1)->bytes : cell_bytes(index);
    }

    // Throws std::bad_alloc if `bytes` more could not be had, so that huge work is refused before it starts.
    void require(std::size_t bytes);

    // For memory that comes from elsewhere, such as a mapping, and must count all the same.
    void count(std::size_t bytes) {
        require(bytes);
        footprint_ += bytes;
    }
    void uncount(std::size_t bytes) noexcept { footprint_ -= bytes; }

    std::size_t footprint() const { return footprint_; }
    std::size_t limit() const { return limit_; }
    void set_limit(std::size_t bytes) { limit_ = bytes < largest_limit ? bytes : largest_limit; }

    // Calls `function` on each live container cell. It must not free that cell, and may miss those that it makes.
    template <class Function>
    void for_each_container(Function function);

    // For a walk that the program interrupts. From now on the memory of each container that exists stays readable after
    // its death, with a count of zero, or else holds another container. Trimming ends that, as does the next function.
    void keep_dead_containers();
    // Frees one of those that were kept, and returns false if there is none.
    bool release_dead_container() noexcept;

    struct Walk {
        std::size_t index = classes_per_pool;
        Block* block = nullptr;  // The next one.
        LargeBlock* large = nullptr;
        char* cell = nullptr;
        char* end = nullptr;
        std::size_t stride = 0;
    };
    Walk start_walk() const { return {.large = first_kept_}; }
    // The next cell for a container, whether or not it is in use, or null at the end.
    void* next_cell(Walk& walk) const {
        return walk.cell != walk.end ? std::exchange(walk.cell, walk.cell + walk.stride) : enter_next_block(walk);
    }

    // Gives wholly free blocks back to the system, and returns the bytes that are in use.
    std::size_t trim() noexcept;

    // For tests: this many more requests to the system succeed, and the next one fails. Negative means never.
    std::int64_t requests_until_failure = -1;

private:
    friend class Trimmer;

    static constexpr std::size_t class_count = 2 * classes_per_pool + 1;

    struct FreeCell {
        std::uint32_t references;  // Zero, in a block of containers.
        FreeCell* next;
    };
    struct alignas(16) Block {
        Block* next;
        std::uint32_t cell_count;
        std::uint32_t free_count;  // Valid only during trim().
        char* cells() { return reinterpret_cast<char*>(this + 1); }
    };
    struct alignas(16) LargeBlock {
        LargeBlock* next;
        LargeBlock** link;  // The pointer that leads to this block.
        std::size_t bytes;
        std::uint32_t era;  // For a container, one more than the calls of keep_dead_containers() before it was made.
    };

    static constexpr std::size_t cell_bytes(std::size_t index) {
        return (index > classes_per_pool ? index - classes_per_pool : index) * granule;
    }
    FreeCell* add_block(std::uint8_t index);
    void* allocate_large(std::size_t bytes, Pool pool);
    void release_large(void* memory) noexcept;
    void* enter_next_block(Walk& walk) const;
    void free_large(LargeBlock* block) noexcept;
    std::size_t trim_class(std::size_t index) noexcept;

    FreeCell* free_lists_[class_count] = {};
    Block* blocks_[class_count] = {};
    LargeBlock* large_blocks_[2] = {};
    std::size_t footprint_ = 0;
    std::size_t limit_ = largest_limit;
    std::uint32_t era_ = 1;
    LargeBlock* first_kept_ = nullptr;  // Null while none are being kept.
    FreeCell* dead_containers_ = nullptr;
};

template <class Function>
void Heap::for_each_container(Function function) {
    const auto offer = [&](void* cell) {
        if (static_cast<FreeCell*>(cell)->references != 0) function(cell);
    };
    for (std::size_t index = classes_per_pool + 1; index < class_count; ++index) {
        const std::size_t bytes = cell_bytes(index);
        for (Block* block = blocks_[index]; block != nullptr; block = block->next) {
            for (std::size_t cell = 0; cell < block->cell_count; ++cell) offer(block->cells() + cell * bytes);
        }
    }
    for (LargeBlock* block = large_blocks_[containers]; block != nullptr; block = block->next) offer(block + 1);
}

}  // namespace longhand::objects
