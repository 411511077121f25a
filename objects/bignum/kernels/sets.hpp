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
Kernels::Row multiply_digit, add_product, subtract_product;
Kernels::Product multiply;
Kernels::Square square;
Kernels::Reduction reduce_pair, combine_pair;
extern const ShortModulusKernels short_moduli;
}  // namespace adx

namespace avx2 {
Kernels::Shift shift_left, shift_right;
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
