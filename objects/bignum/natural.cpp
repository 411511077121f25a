#include "objects/bignum/natural.hpp"

#include <algorithm>

#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"

namespace longhand::bignum {
namespace {

constexpr std::size_t room_for_carries = 2;

Digit* allocate_digits(Workspace& workspace, std::size_t count) {
    void* const memory = workspace.allocate(count * sizeof(Digit));
    if (count > longest_unpolled) prefer_huge_pages(memory, count * sizeof(Digit));
    return static_cast<Digit*>(memory);
}

}  // namespace

Natural::Natural(Workspace& workspace, std::size_t size, Uninitialised)
    : workspace_(&workspace),
      data_(allocate_digits(workspace, size + room_for_carries)),
      size_(size),
      capacity_(size + room_for_carries) {}

Natural::Natural(Workspace& workspace, ConstDigits digits) : Natural(workspace, trimmed(digits).size(), {}) {
    copy(data_, digits.first(size_));
}

Natural::Natural(Workspace& workspace, Digit value) : Natural(workspace, value != 0, {}) { data_[0] = value; }

Natural Natural::with_size(Workspace& workspace, std::size_t size) { return {workspace, size, {}}; }

void Natural::grow(std::size_t capacity) {
    capacity = std::max(capacity + room_for_carries, capacity_ + capacity_ / 2);
    Digit* const larger = allocate_digits(*workspace_, capacity);
    if (data_ != nullptr) {
        copy(larger, *this);
        workspace_->release(data_, capacity_ * sizeof(Digit));
    }
    data_ = larger;
    capacity_ = capacity;
}

Natural& Natural::operator+=(ConstDigits other) {
    resize(std::max(size_, other.size()) + 1);
    add(*workspace_, data_, *this, other);
    trim();
    return *this;
}

Natural& Natural::operator-=(ConstDigits no_larger) {
    subtract(*workspace_, data_, *this, trimmed(no_larger));
    trim();
    return *this;
}

Natural& Natural::operator*=(Digit factor) {
    resize(size_ + 1);
    data_[size_ - 1] = workspace_->kernels().multiply_digit(data_, data_, size_ - 1, factor);
    trim();
    return *this;
}

Natural product(Workspace& workspace, ConstDigits a, ConstDigits b) {
    a = trimmed(a);
    b = trimmed(b);
    if (a.empty() || b.empty()) return Natural(workspace);
    Natural result = Natural::with_size(workspace, a.size() + b.size());
    multiply(workspace, result.data(), a, b);
    result.trim();
    return result;
}

Natural shifted_left(Workspace& workspace, ConstDigits a, std::size_t bits) {
    const std::size_t zeros = bits / digit_bits;
    Natural result = Natural::with_size(workspace, zeros + a.size() + 1);
    clear(result.digits().first(zeros));
    result.digits().back() = shift_left(workspace, result.data() + zeros, a, bits % digit_bits);
    result.trim();
    return result;
}

Natural shifted_right(Workspace& workspace, ConstDigits a, std::size_t bits) {
    a = high_digits(a, bits / digit_bits);
    Natural result = Natural::with_size(workspace, a.size());
    shift_right(workspace, result.data(), a, bits % digit_bits);
    result.trim();
    return result;
}

Natural joined(Workspace& workspace, ConstDigits high, ConstDigits low) {
    Natural result = Natural::with_size(workspace, low.size() + high.size());
    copy(result.data(), low);
    copy(result.data() + low.size(), high);
    result.trim();
    return result;
}

}  // namespace longhand::bignum
