#include "objects/bignum/kernels.hpp"

#include <cstdlib>
#include <iterator>

#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/workspace.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace longhand::bignum {
namespace {

#if defined(__x86_64__)

constexpr Kernels avx2_kernels = {
    .name = "avx2",
    .add = adx::add,
    .subtract = adx::subtract,
    .multiply_digit = adx::multiply_digit,
    .add_product = adx::add_product,
    .subtract_product = adx::subtract_product,
    .shift_left = avx2::shift_left,
    .shift_right = avx2::shift_right,
    .multiply = adx::multiply,
    .square = adx::square,
    .reduce_pair = adx::reduce_pair,
    .combine_pair = adx::combine_pair,
    .montgomery = nullptr,
    .short_moduli = &adx::short_moduli,
    .transform = &avx2::transform,
    .thresholds = {.karatsuba = 27,
                   .karatsuba_square = 33,
                   .toom = 120,
                   .transform = 150,
                   .transform_square = 170,
                   .recursive_division = 40,
                   .newton_division = 340,
                   .reused_reciprocal = 165,
                   .half_gcd = 200,
                   .recursive_gcd = 400},
};

constexpr Kernels avx512_kernels = {
    .name = "avx512",
    .add = avx512::add,
    .subtract = avx512::subtract,
    .multiply_digit = avx512::multiply_digit,
    .add_product = avx512::add_product,
    .subtract_product = avx512::subtract_product,
    .shift_left = avx512::shift_left,
    .shift_right = avx512::shift_right,
    .multiply = avx512::multiply,
    .square = avx512::square,
    .reduce_pair = adx::reduce_pair,
    .combine_pair = adx::combine_pair,
    .montgomery = avx512::montgomery,
    .short_moduli = &adx::short_moduli,
    .transform = &avx512::transform,
    .thresholds = {.karatsuba = 150,
                   .karatsuba_square = 240,
                   .toom = 1000,
                   .transform = 360,
                   .transform_square = 480,
                   .recursive_division = 20,
                   .newton_division = 80,
                   .reused_reciprocal = 20,
                   .half_gcd = 120,
                   .recursive_gcd = 180},
};

constexpr const Kernels* all_kernels[] = {&portable::kernels, &avx2_kernels, &avx512_kernels};

std::size_t count_supported() {
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) return 1;
    __cpuid_count(7, 0, eax, ebx, ecx, edx);  // Clang 14 cannot ask for ADX by name.
    if ((ebx & bit_ADX) == 0) return 1;
    const bool wide = __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512vbmi") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl");
    return wide ? 3 : 2;
}

#else

constexpr const Kernels* all_kernels[] = {&portable::kernels};

std::size_t count_supported() { return std::size(all_kernels); }

#endif

const Kernels& choose_kernels() {
    const char* const wanted = std::getenv("LONGHAND_KERNELS");
    for (const Kernels* kernels : supported_kernels()) {
        if (wanted != nullptr && kernels->name == wanted) return *kernels;
    }
    return *supported_kernels().back();
}

}  // namespace

std::span<const Kernels* const> supported_kernels() {
    static const std::size_t count = count_supported();
    return {all_kernels, count};
}

const Kernels& default_kernels() {
    static const Kernels& chosen = choose_kernels();
    return chosen;
}

}  // namespace longhand::bignum
