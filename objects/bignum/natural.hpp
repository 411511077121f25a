#pragma once

// A natural number that owns its digits, for the algorithms that read best as formulas.

#include <utility>

#include "objects/bignum/digit.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

class Natural {
public:
    explicit Natural(Workspace& workspace) : workspace_(&workspace) {}
    Natural(Workspace& workspace, ConstDigits digits);
    Natural(Workspace& workspace, Digit value);
    Natural(Natural&& other) noexcept : workspace_(other.workspace_) { swap(other); }
    Natural& operator=(Natural&& other) noexcept {
        swap(other);
        return *this;
    }
    ~Natural() {
        if (data_ != nullptr) workspace_->release(data_, capacity_ * sizeof(Digit));
    }

    // Uninitialised digits. The caller fills them in and calls trim().
    static Natural with_size(Workspace& workspace, std::size_t size);

    operator ConstDigits() const { return {data_, size_}; }
    [[nodiscard]] Digits digits() const { return {data_, size_}; }
    [[nodiscard]] Digit* data() const { return data_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool is_zero() const { return size_ == 0; }
    [[nodiscard]] Workspace& workspace() const { return *workspace_; }

    void trim() { size_ = trimmed(*this).size(); }
    // New digits are zero.
    void resize(std::size_t size) {
        if (size > capacity_) grow(size);
        while (size_ < size) data_[size_++] = 0;
        size_ = size;
    }

    Natural& operator+=(ConstDigits other);
    Natural& operator-=(ConstDigits no_larger);
    Natural& operator*=(Digit factor);

private:
    struct Uninitialised {};
    Natural(Workspace& workspace, std::size_t size, Uninitialised);

    void grow(std::size_t capacity);
    void swap(Natural& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
    }

    Workspace* workspace_;
    Digit* data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

inline constexpr Digit one[] = {1};

// Operands need not be trimmed. Results are.
Natural product(Workspace& workspace, ConstDigits a, ConstDigits b);
Natural shifted_left(Workspace& workspace, ConstDigits a, std::size_t bits);
Natural shifted_right(Workspace& workspace, ConstDigits a, std::size_t bits);
// high * B^low.size() + low
Natural joined(Workspace& workspace, ConstDigits high, ConstDigits low);

}  // namespace longhand::bignum
