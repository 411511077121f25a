#pragma once

#include "objects/bignum/digit.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

// Uninitialised digits for the length of a scope: on the stack if few, otherwise from the workspace.
class Scratch {
public:
    Scratch(Workspace& workspace, std::size_t size)
        : workspace_(workspace),
          size_(size),
          data_(size <= local_size ? local_ : static_cast<Digit*>(workspace.allocate(size * sizeof(Digit)))) {
        if (size > longest_unpolled) prefer_huge_pages(data_, size * sizeof(Digit));
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        if (size_ > local_size) workspace_.release(data_, size_ * sizeof(Digit));
    }

    [[nodiscard]] Digit* data() const { return data_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] Digits digits() const { return {data_, size_}; }
    Digit& operator[](std::size_t index) const { return data_[index]; }

private:
    static constexpr std::size_t local_size = 136;

    Workspace& workspace_;
    std::size_t size_;
    Digit* data_;
    Digit local_[local_size];
};

}  // namespace longhand::bignum
