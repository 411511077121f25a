#include "objects/bignum/natural.hpp"

#include <algorithm>

#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"

namespace longhand::bignum {
namespace {

constexpr std::size_t room_for_carries = 2;

}  // namespace

Natural::Natural(Workspace& workspace, ConstDigits digits) : workspace_(&workspace) {
    digits = trimmed(digits);
    grow(digits.size());
    size_ = digits.size();
    copy(data_, digits);
}

Natural::Natural(Workspace& workspace, Digit value)
    : workspace_(&workspace),
      data_(static_cast<Digit*>(workspace.allocate((1 + room_for_carries) * sizeof(Digit)))),
      size_(value != 0),
      capacity_(1 + room_for_carries) {
    data_[0] = value;
}

Natural Natural::with_size(Workspace& workspace, std::size_t size) {
    Natural result(workspace);
    result.grow(size);
    result.size_ = size;
    return result;
}

void Natural::grow(std::size_t capacity) {
    capacity = std::max(capacity + room_for_carries, capacity_ + capacity_ / 2);
    auto* const larger = static_cast<Digit*>(workspace_->allocate(capacity * sizeof(Digit)));
    if (capacity > longest_unpolled) prefer_huge_pages(larger, capacity * sizeof(Digit));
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
