#pragma once

// Operations that pass over their operands once. The result may be an operand.

#include <cstring>

#include "objects/bignum/kernels.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

inline void copy(Digit* result, ConstDigits a) {
    if (!a.empty() && result != a.data()) std::memmove(result, a.data(), a.size_bytes());
}

inline void clear(Digits digits) {
    if (!digits.empty()) std::memset(digits.data(), 0, digits.size_bytes());
}

// Copies `a` into the bottom of `result`, and clears the rest.
inline void copy_padded(Digits result, ConstDigits a) {
    copy(result.data(), a);
    clear(result.subspan(a.size()));
}

// These four write a.size() digits and return the carry or borrow. `b` is no longer than `a`.
inline Digit add_digit(Digit* result, ConstDigits a, Digit carry) {
    std::size_t i = 0;
    for (; i < a.size() && carry != 0; ++i) {
        result[i] = a[i] + carry;
        carry = result[i] < carry;
    }
    copy(result + i, a.subspan(i));
    return carry;
}

inline Digit subtract_digit(Digit* result, ConstDigits a, Digit borrow) {
    std::size_t i = 0;
    for (; i < a.size() && borrow != 0; ++i) {
        const Digit digit = a[i];
        result[i] = digit - borrow;
        borrow = digit < borrow;
    }
    copy(result + i, a.subspan(i));
    return borrow;
}

inline Digit add(const Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    const Digit carry = workspace.kernels().add(result, a.data(), b.data(), b.size());
    if (a.size() == b.size()) return carry;  // A branch on the carry could not be predicted.
    return add_digit(result + b.size(), a.subspan(b.size()), carry);
}

inline Digit subtract(const Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    const Digit borrow = workspace.kernels().subtract(result, a.data(), b.data(), b.size());
    if (a.size() == b.size()) return borrow;
    return subtract_digit(result + b.size(), a.subspan(b.size()), borrow);
}

// Replaces `digits` by their two's complement.
inline void negate(Digits digits) {
    for (Digit& digit : digits) digit = ~digit;
    add_digit(digits.data(), digits, 1);
}

// These two shift by less than a digit. They write a.size() digits and return the bits that fell out.
inline Digit shift_left(const Workspace& workspace, Digit* result, ConstDigits a, unsigned bits) {
    if (bits != 0 && !a.empty()) return workspace.kernels().shift_left(result, a.data(), a.size(), bits);
    copy(result, a);
    return 0;
}

inline Digit shift_right(const Workspace& workspace, Digit* result, ConstDigits a, unsigned bits) {
    if (bits != 0 && !a.empty()) return workspace.kernels().shift_right(result, a.data(), a.size(), bits);
    copy(result, a);
    return 0;
}

}  // namespace longhand::bignum
