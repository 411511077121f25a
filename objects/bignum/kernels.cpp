#include "objects/bignum/kernels.hpp"

#include <cstdlib>

#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/workspace.hpp"
#include "objects/platform/process.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace longhand::bignum {
namespace {

#if defined(__x86_64__)

constexpr Kernels avx2_kernels = {
    .name = "avx2",
    .add = adx::add_any,
    .subtract = adx::subtract_any,
    .multiply_digit = adx::multiply_digit_any,
    .add_product = adx::add_product,
    .subtract_product = adx::subtract_product,
    .shift_left = avx2::shift_left,
    .shift_right = avx2::shift_right,
    .multiply = adx::multiply,
    .square = adx::square,
    .reduce_pair = adx::reduce_pair,
    .combine_pair = adx::combine_pair,
    .reduce = adx::reduce,
    .montgomery = nullptr,
    .float_montgomery = avx2::montgomery,
    .short_moduli = &adx::short_moduli,
    .transform = &avx2::transform,
    .thresholds = avx2_thresholds,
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
    .reduce = adx::reduce,
    .montgomery = avx512::montgomery,
    .float_montgomery = nullptr,
    .short_moduli = &adx::short_moduli,
    .transform = &avx512::transform,
    .thresholds = avx512_thresholds,
};

// Where a vector takes two turns, rows are better left scalar, and the transform pays only from longer operands.
constexpr Kernels half_width_kernels = [] {
    Kernels kernels = avx2_kernels;
    kernels.add = adx::add;
    kernels.subtract = adx::subtract;
    kernels.multiply_digit = adx::multiply_digit;
    kernels.float_montgomery = nullptr;
    kernels.thresholds = half_width_thresholds;
    return kernels;
}();

constexpr const Kernels* all_kernels[] = {&portable::kernels, &avx2_kernels, &avx512_kernels};
constexpr const Kernels* all_half_width_kernels[] = {&portable::kernels, &half_width_kernels};

std::span<const Kernels* const> find_supported() {
    const std::span<const Kernels* const> all = all_kernels;
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
        return all.first(1);
    __cpuid_count(7, 0, eax, ebx, ecx, edx);  // Clang 14 cannot ask for ADX by name.
    if ((ebx & bit_ADX) == 0) return all.first(1);
    if (__builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512vbmi") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        return all;
    __cpuid(1, eax, ebx, ecx, edx);
    return has_half_width_vectors(eax) ? all_half_width_kernels : all.first(2);
}

#else

constexpr const Kernels* all_kernels[] = {&portable::kernels};

std::span<const Kernels* const> find_supported() { return all_kernels; }

#endif

const Kernels& choose_kernels() {
    const char* const wanted = platform::environment_value("LONGHAND_KERNELS");
    for (const Kernels* kernels : supported_kernels()) {
        if (wanted != nullptr && kernels->name == wanted) return *kernels;
    }
    return *supported_kernels().back();
}

}  // namespace

std::span<const Kernels* const> supported_kernels() {
    static const std::span<const Kernels* const> supported = find_supported();
    return supported;
}

const Kernels& default_kernels() {
    static const Kernels& chosen = choose_kernels();
    return chosen;
}

}  // namespace longhand::bignum
