#pragma once

// The kernels of each instruction set. kernels.hpp says what they compute.

#include "objects/bignum/kernels.hpp"

namespace longhand::bignum {

namespace portable {
extern const Kernels kernels;
extern const TransformKernels transform;
}  // namespace portable

namespace adx {
Kernels::Sum add, subtract;
Digit add_with_carry(Digit* result, const Digit* a, const Digit* b, std::size_t size, Digit carry);
Digit subtract_with_borrow(Digit* result, const Digit* a, const Digit* b, std::size_t size, Digit borrow);
Digit multiply_with_carry(Digit* result, const Digit* a, std::size_t size, Digit factor, Digit carry);
// These three pass long operands on to the vector kernels.
Kernels::Sum add_any, subtract_any;
Kernels::Row multiply_digit_any;
Kernels::Montgomery reduce;
template <std::size_t size>
void reduce_short(Digit* result, Digit* wide, const Digit* modulus, std::size_t, Digit inverse);
Kernels::Row multiply_digit, add_product, subtract_product;
Kernels::Product multiply;
Kernels::Square square;
Kernels::Reduction reduce_pair, combine_pair;
extern const ShortModulusKernels short_moduli;
}  // namespace adx

namespace avx2 {
Kernels::Sum add, subtract;
Kernels::Row multiply_half_digit;
Kernels::Shift shift_left, shift_right;
FloatMontgomery::Product montgomery;
extern const TransformKernels transform;
}  // namespace avx2

namespace avx512 {
inline constexpr std::size_t longest_operand = 312;  // Bounds the products' buffers, which are on the stack.
Kernels::Sum add, subtract;
Kernels::Row multiply_digit, add_product, subtract_product;
Kernels::Shift shift_left, shift_right;
Kernels::Product multiply;
Kernels::Square square;
VectorMontgomery::Product montgomery;
extern const TransformKernels transform;
}  // namespace avx512

}  // namespace longhand::bignum
