// What the tests and the benchmarks share: a workspace over malloc, and GMP's view of our digits.
#pragma once

#include <gmp.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "objects/bignum/kernels.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

class CountingWorkspace : public Workspace {
public:
    struct Interruption {};

    virtual ~CountingWorkspace() { release_caches(); }

    void* allocate(std::size_t bytes) override {
        count(bytes);
        return std::malloc(bytes);
    }
    void release(void* memory, std::size_t bytes) noexcept override {
        uncount(bytes);
        std::free(memory);
    }
    void count(std::size_t bytes) override {
        if (allocations_left-- == 0 || in_use + bytes > limit) throw std::bad_alloc();
        peak = std::max(peak, in_use += bytes);
    }
    void uncount(std::size_t bytes) noexcept override { in_use -= bytes; }
    void poll() override {
        if (polls_left-- == 0) throw Interruption{};
    }

    std::size_t in_use = 0;
    std::size_t peak = 0;
    std::size_t limit = SIZE_MAX;
    std::size_t allocations_left = SIZE_MAX;
    std::size_t polls_left = SIZE_MAX;
};

inline ConstDigits digits_of(mpz_srcptr number) { return {mpz_limbs_read(number), mpz_size(number)}; }

}  // namespace longhand::bignum
