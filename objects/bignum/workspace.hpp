#pragma once

#include <cstddef>
#include "objects/platform/memory.hpp"

namespace longhand::bignum {

class Crew;
struct Kernels;

// The fastest kernels that this CPU runs, or the slower set that LONGHAND_KERNELS names.
const Kernels& default_kernels();

// A kernel that does not poll gets at most this many digits, unless it is a single pass at the speed of memory.
inline constexpr std::size_t longest_unpolled = std::size_t{1} << 14;

using platform::prefer_huge_pages;

// What arithmetic needs from its host: memory, a chance to be interrupted, a choice of kernels, and leave to use
// threads. Both `allocate` and `poll` may throw, so every algorithm holds its scratch by RAII.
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
    // For memory that a helper thread takes from malloc. These two are called from any thread, but never while
    // another call is under way. `count` throws if so much more is not allowed.
    virtual void count(std::size_t bytes) = 0;
    virtual void uncount(std::size_t bytes) noexcept = 0;

    [[nodiscard]] const Kernels& kernels() const { return *kernels_; }
    void use_kernels(const Kernels& kernels) { kernels_ = &kernels; }

    // How many threads may share huge work (parallel.hpp), the caller's included. It is 1 at first.
    static constexpr std::size_t every_core = 0;
    void allow_threads(std::size_t count);
    [[nodiscard]] std::size_t threads();
    Crew& crew();

    // Transforms come in runs, and fresh pages for each would cost as much as the arithmetic.
    // These two keep one block of moderate size between them.
    Block borrow_block(std::size_t bytes);
    void return_block(Block block) noexcept;

    // Gives back the kept block, and ends the helper threads. A derived class calls this before its allocator dies.
    void release_caches() noexcept;

protected:
    ~Workspace() = default;

private:
    void release_spare() noexcept;

    const Kernels* kernels_ = &default_kernels();
    Block spare_;
    std::size_t threads_ = 1;
    Crew* crew_ = nullptr;
};

}  // namespace longhand::bignum
