#pragma once

// Where each method takes over from the one below it. `./dev tune` measures these on the CPU that runs it.

#include <cstddef>

namespace longhand::bignum {

// In digits of the shorter operand.
struct Thresholds {
    std::size_t karatsuba;
    std::size_t karatsuba_square;
    std::size_t toom;
    std::size_t transform;
    std::size_t transform_square;
    std::size_t recursive_division;
    std::size_t newton_division;
    std::size_t reused_reciprocal;  // The same, where one reciprocal serves several blocks or divisions.
    std::size_t half_gcd;
    std::size_t recursive_gcd;
    std::size_t vector_power;    // A modular power takes Montgomery's products on vectors, where there are any.
    std::size_t dividing_power;  // Otherwise it leaves Montgomery's reduction, which is quadratic.
    std::size_t parallel;        // In digits of the result.
};

inline constexpr Thresholds portable_thresholds = {
    .karatsuba = 28,
    .karatsuba_square = 48,
    .toom = 200,
    .transform = 2500,
    .transform_square = 2500,
    .recursive_division = 50,
    .newton_division = 6000,
    .reused_reciprocal = 2000,
    .half_gcd = 300,
    .recursive_gcd = 400,
    .vector_power = 100,
    .dividing_power = 100,
    .parallel = 5000,
};

// Measured on Zen 3.
inline constexpr Thresholds avx2_thresholds = {
    .karatsuba = 28,
    .karatsuba_square = 33,
    .toom = 110,
    .transform = 165,
    .transform_square = 185,
    .recursive_division = 48,
    .newton_division = 380,
    .reused_reciprocal = 130,
    .half_gcd = 210,
    .recursive_gcd = 450,
    .vector_power = 26,
    .dividing_power = 160,
    .parallel = 3000,
};

// From `./dev tune --half-width` on Zen 3.
inline constexpr Thresholds half_width_thresholds = [] {
    Thresholds thresholds = avx2_thresholds;
    thresholds.transform = 750;
    thresholds.transform_square = 600;
    thresholds.newton_division = 1250;
    thresholds.reused_reciprocal = 520;
    thresholds.dividing_power = 200;
    return thresholds;
}();

// Measured on Zen 5, except that the last two are estimates.
inline constexpr Thresholds avx512_thresholds = {
    .karatsuba = 150,
    .karatsuba_square = 240,
    .toom = 1000,
    .transform = 360,
    .transform_square = 480,
    .recursive_division = 20,
    .newton_division = 80,
    .reused_reciprocal = 20,
    .half_gcd = 120,
    .recursive_gcd = 180,
    .vector_power = 9,
    .dividing_power = 40,
    .parallel = 8000,
};

// Whether an x86 CPU runs a vector of four lanes as two halves. `signature` is what CPUID's leaf 1 leaves in EAX.
constexpr bool has_half_width_vectors(unsigned signature) {
    const unsigned base_family = signature >> 8 & 0xf;
    const unsigned family = base_family + (base_family == 0xf ? signature >> 20 & 0xff : 0);
    const unsigned model = (signature >> 4 & 0xf) | (signature >> 12 & 0xf0);
    switch (family) {
    case 0x06: return model == 0xaf || model == 0xb6 || model == 0xbe || model == 0xdd;  // Intel's with only E-cores
    case 0x17: return model < 0x30;                                                      // Zen and Zen+
    case 0x18: return true;                                                              // Hygon's Zen
    default: return false;
    }
}

}  // namespace longhand::bignum
