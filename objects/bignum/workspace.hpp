#pragma once

#include <cstddef>

namespace longhand::bignum {

struct Kernels;

// The fastest kernels that this CPU runs, or the slower set that LONGHAND_KERNELS names.
const Kernels& default_kernels();

// A kernel that does not poll gets at most this many digits, unless it is a single pass at the speed of memory.
inline constexpr std::size_t longest_unpolled = std::size_t{1} << 14;

// A hint for memory that is about to be filled. With small pages, the faults can outlast a product's arithmetic.
void prefer_huge_pages(void* memory, std::size_t bytes);

// What arithmetic needs from its host: memory, a chance to be interrupted, and a choice of kernels.
// Both `allocate` and `poll` may throw, so every algorithm holds its scratch by RAII.
class Workspace {
public:
    struct Block {
        void* memory = nullptr;
        std::size_t bytes = 0;
    };

    Workspace() = default;
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    // Returns memory aligned to 16 bytes.
    virtual void* allocate(std::size_t bytes) = 0;
    virtual void release(void* memory, std::size_t bytes) noexcept = 0;
    virtual void poll() = 0;

    [[nodiscard]] const Kernels& kernels() const { return *kernels_; }
    void use_kernels(const Kernels& kernels) { kernels_ = &kernels; }

    // Transforms come in runs, and fresh pages for each would cost as much as the arithmetic.
    // These two keep one block of moderate size between them.
    Block borrow_block(std::size_t bytes);
    void return_block(Block block) noexcept;

    // Gives back the kept block. A derived class calls this before its allocator dies.
    void release_caches() noexcept;

protected:
    ~Workspace() = default;

private:
    const Kernels* kernels_ = &default_kernels();
    Block spare_;
};

}  // namespace longhand::bignum
