// Quadratic products with IFMA, which adds the low or the high half of eight 52-bit products in one instruction.
// Operands are cut into limbs of 52 bits. The 12 spare bits of a lane let a whole column add up with no carries.

#if defined(__x86_64__)

#include <immintrin.h>

#include <array>
#include <cstring>
#include <utility>

#include "objects/bignum/kernels/sets.hpp"

namespace longhand::bignum::avx512 {
namespace {

using Vector = __m512i;
using Index = std::ptrdiff_t;

constexpr Index lanes = 8;
constexpr Index limb_bits = VectorMontgomery::limb_bits;
constexpr Index vector_bytes = lanes * limb_bits / 8;
constexpr Digit limb_mask = (Digit{1} << limb_bits) - 1;

// Shorter operands do not repay the two changes of radix.
constexpr std::size_t shortest_factor = 4;
constexpr std::size_t fewest_digit_products = 110;
constexpr std::size_t shortest_square = 16;

// Four vectors of columns, each with a low and a high sum, are enough to keep both multipliers busy.
constexpr Index block_vectors = 4;
constexpr Index block_limbs = block_vectors * lanes;

inline Vector broadcast(Digit value) { return _mm512_set1_epi64(static_cast<long long>(value)); }
inline Vector load(const Digit* source) { return _mm512_loadu_si512(source); }
inline __mmask64 first_bytes(Index count) { return _bzhi_u64(digit_max, count < vector_bytes ? count : vector_bytes); }

template <class Rule>
constexpr std::array<unsigned char, 64> byte_table(Rule rule) {
    std::array<unsigned char, 64> table{};
    for (unsigned byte = 0; byte < 64; ++byte) table[byte] = static_cast<unsigned char>(rule(byte));
    return table;
}

// Two limbs fill 13 bytes and share the seventh. Byte 7 of a lane is always zero, so it fills the gaps.
constexpr auto spread_bytes = byte_table([](unsigned byte) { return byte / 8 * 13 / 2 + byte % 8; });
constexpr auto even_bytes = byte_table([](unsigned byte) { return byte % 13 <= 6 ? byte / 13 * 16 + byte % 13 : 7; });
constexpr auto odd_bytes =
    byte_table([](unsigned byte) { return byte % 13 >= 6 ? byte / 13 * 16 + byte % 13 + 2 : 7; });

inline Vector permute_bytes(const std::array<unsigned char, 64>& table, Vector value) {
    return _mm512_permutexvar_epi8(_mm512_loadu_si512(&table), value);
}

inline Vector odd_lane_shifts() { return _mm512_set_epi64(4, 0, 4, 0, 4, 0, 4, 0); }

// An operand as limbs, with zeros on both sides so that the loops need no edge cases.
class Limbs {
public:
    [[gnu::always_inline]] Limbs(const Digit* digits, std::size_t size)
        : size_(static_cast<Index>((size * digit_bits + limb_bits - 1) / limb_bits)) {
        const auto* source = reinterpret_cast<const unsigned char*>(digits);
        Digit* target = storage_;
        for (Index i = 0; i < block_vectors; ++i, target += lanes) _mm512_store_si512(target, Vector{});
        for (auto left = static_cast<Index>(size * sizeof(Digit)); left > 0; left -= vector_bytes) {
            const Vector spread = permute_bytes(spread_bytes, _mm512_maskz_loadu_epi8(first_bytes(left), source));
            _mm512_store_si512(target, _mm512_srlv_epi64(spread, odd_lane_shifts()));  // IFMA ignores the top bits.
            source += vector_bytes;
            target += lanes;
        }
        for (Index i = 0; i < block_vectors; ++i, target += lanes) _mm512_store_si512(target, Vector{});
    }

    [[nodiscard]] const Digit* data() const { return storage_ + block_limbs; }
    [[nodiscard]] Index size() const { return size_; }

private:
    alignas(64) Digit storage_[longest_operand * digit_bits / limb_bits + lanes + 2 * block_limbs];
    Index size_;
};

// Turns column sums into limbs, a vector at a time from the bottom.
class Carrier {
public:
    [[gnu::always_inline]] Vector operator()(Vector columns) {
        const Vector mask = broadcast(limb_mask);
        const Vector excess = _mm512_srli_epi64(columns, limb_bits);
        const Vector sum = (columns & mask) + _mm512_alignr_epi64(excess, excess_, lanes - 1);
        excess_ = excess;
        // What is left to carry is at most one, and one scalar addition ripples it through the lanes.
        const unsigned passes = _mm512_cmpeq_epu64_mask(sum, mask);
        const unsigned rippled = 2 * static_cast<unsigned>(_mm512_cmpgt_epu64_mask(sum, mask)) + passes + carry_;
        carry_ = rippled >> lanes;
        return _mm512_mask_add_epi64(sum, static_cast<__mmask8>(rippled ^ passes), sum, broadcast(1)) & mask;
    }

private:
    Vector excess_{};
    unsigned carry_ = 0;
};

struct Block {
    Vector low[block_vectors]{};
    Vector high[block_vectors]{};

    // For each i in [begin, end), adds a[i..i+8) * b[8 v - i] to the vectors v in [first, last].
    template <Index first, Index last>
    [[gnu::always_inline]] void add_products(const Digit* a, const Digit* b, Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
            const Vector window = load(a + i);
            for (Index v = first; v <= last; ++v) {
                const Vector factor = broadcast(b[lanes * v - i]);
                low[v] = _mm512_madd52lo_epu64(low[v], window, factor);
                high[v] = _mm512_madd52hi_epu64(high[v], window, factor);
            }
        }
    }
};

// Packs finished columns back into digits.
class Output {
public:
    Output(Digit* result, std::size_t size)
        : target_(reinterpret_cast<unsigned char*>(result)), left_(static_cast<Index>(size * sizeof(Digit))) {}

    [[nodiscard]] bool full() const { return left_ <= 0; }

    [[gnu::always_inline]] void write(const Block& block) {
#pragma GCC unroll 4
        for (Index v = 0; v < block_vectors; ++v) {
            if (full()) break;
            const Vector limbs = carrier_(block.low[v] + _mm512_alignr_epi64(block.high[v], high_, lanes - 1));
            high_ = block.high[v];
            const Vector shifted = _mm512_sllv_epi64(limbs, odd_lane_shifts());
            const Vector packed = permute_bytes(even_bytes, shifted) | permute_bytes(odd_bytes, shifted);
            _mm512_mask_storeu_epi8(target_, first_bytes(left_), packed);
            target_ += vector_bytes;
            left_ -= vector_bytes;
        }
    }

private:
    Carrier carrier_;
    Vector high_{};
    unsigned char* target_;
    Index left_;
};

constexpr Index larger(Index a, Index b) { return a > b ? a : b; }
constexpr Index smaller(Index a, Index b) { return a < b ? a : b; }

[[gnu::noinline]] void multiply_limbs(Digit* result, const Digit* a_digits, std::size_t a_size, const Digit* b_digits,
                                      std::size_t b_size) {
    const Limbs a(a_digits, a_size);
    const Limbs b(b_digits, b_size);
    Output output(result, a_size + b_size);
    for (Index column = 0; !output.full(); column += block_limbs) {
        // The lower two vectors meet b earlier and leave it earlier than the upper two.
        const Index begin = larger(1 - lanes, column - b.size() + 1);
        const Index end = smaller(a.size(), column + 3 * lanes + 1);
        const Index upper_begin = smaller(end, larger(begin, column + 2 * lanes - b.size() + 1));
        const Index lower_end = larger(upper_begin, smaller(end, column + lanes + 1));
        Block block;
        block.add_products<0, 1>(a.data(), b.data() + column, begin, upper_begin);
        block.add_products<0, 3>(a.data(), b.data() + column, upper_begin, lower_end);
        block.add_products<2, 3>(a.data(), b.data() + column, lower_end, end);
        output.write(block);
    }
}

[[gnu::noinline]] void multiply_in_strips(Digit* result, const Digit* a, std::size_t a_size, const Digit* b,
                                          std::size_t b_size) {
    multiply_limbs(result, a, longest_operand, b, b_size);
    for (std::size_t done = longest_operand; done < a_size; done += longest_operand) {
        const std::size_t size = a_size - done < longest_operand ? a_size - done : longest_operand;
        Digit overlap[longest_operand];
        std::memcpy(overlap, result + done, b_size * sizeof(Digit));
        multiply_limbs(result + done, a + done, size, b, b_size);
        Digit* next = result + done + b_size;
        if (add(result + done, result + done, overlap, b_size) != 0) {
            while (++*next == 0) ++next;
        }
    }
}

// The products near the diagonal, where only some lanes pair a lower limb with a higher one.
// `middle` is the limb whose square starts the block.
[[gnu::always_inline]] inline void add_near_diagonal(Block& block, const Digit* middle) {
#pragma GCC unroll 16
    for (Index i = -4; i < 12; ++i) {
        const Vector window = load(middle + i);
#pragma GCC unroll 4
        for (Index v = 0; v < block_vectors; ++v) {
            const Index count = smaller(lanes, lanes * v - 2 * i);
            if (count <= 0) continue;
            const auto mask = static_cast<__mmask8>((1U << count) - 1);
            const Vector factor = broadcast(middle[lanes * v - i]);
            block.low[v] = _mm512_mask_madd52lo_epu64(block.low[v], mask, window, factor);
            block.high[v] = _mm512_mask_madd52hi_epu64(block.high[v], mask, window, factor);
        }
    }
}

[[gnu::noinline]] void square_limbs(Digit* result, const Digit* digits, std::size_t size) {
    const Limbs a(digits, size);
    Output output(result, 2 * size);
    for (Index column = 0; !output.full(); column += block_limbs) {
        const Digit* const middle = a.data() + column / 2;
        Block block;
        block.add_products<0, 3>(a.data(), a.data() + column, larger(1 - lanes, column - a.size() + 1), column / 2 - 4);
        add_near_diagonal(block, middle);
        for (Index v = 0; v < block_vectors; ++v) {
            const Vector diagonal = _mm512_maskz_expand_epi64(0x55, load(middle + 4 * v));
            block.low[v] = _mm512_madd52lo_epu64(block.low[v] + block.low[v], diagonal, diagonal);
            block.high[v] = _mm512_madd52hi_epu64(block.high[v] + block.high[v], diagonal, diagonal);
        }
        output.write(block);
    }
}

// Each round adds a * b[i] and the multiple of the modulus that clears the lowest limb, then drops that limb.
// The next multiple depends on the lowest limb, so that one is kept in a scalar, which has it sooner.
template <Index vectors>
void montgomery_fixed(Digit* result, const Digit* a, const Digit* b, const Digit* modulus, Digit inverse,
                      std::size_t limbs) {
    Vector sum[vectors + 1];
    for (Index v = 0; v < vectors; ++v) sum[v] = _mm512_madd52lo_epu64(Vector{}, load(a + lanes * v), broadcast(b[0]));
    sum[vectors] = Vector{};
    const Digit a_top_aligned = a[0] << (digit_bits - limb_bits);
    const Digit modulus_top_aligned = modulus[0] << (digit_bits - limb_bits);
    Digit lowest = a[0] * b[0] & limb_mask;
    for (std::size_t i = 0; i < limbs; ++i) {
        const Digit next_limb = i + 1 < limbs ? b[i + 1] : 0;
        const Digit multiple = lowest * inverse & limb_mask;
        const auto second = static_cast<Digit>(sum[0][1]);
        const Digit known = high_half(DoubleDigit{a_top_aligned} * b[i]) + (a[0] * next_limb & limb_mask);
        lowest = ((lowest + limb_mask) >> limb_bits) + known + (modulus[1] * multiple & limb_mask) +
                 high_half(DoubleDigit{modulus_top_aligned} * multiple) + second;

        const Vector multiples = broadcast(multiple);
        for (Index v = 0; v < vectors; ++v)
            sum[v] = _mm512_madd52lo_epu64(sum[v], load(modulus + lanes * v), multiples);
        for (Index v = 0; v < vectors; ++v) {
            Vector fresh = _mm512_madd52hi_epu64(Vector{}, load(a + lanes * v), broadcast(b[i]));
            fresh = _mm512_madd52lo_epu64(fresh, load(a + lanes * v), broadcast(next_limb));
            fresh = _mm512_madd52hi_epu64(fresh, load(modulus + lanes * v), multiples);
            sum[v] = _mm512_alignr_epi64(sum[v + 1], sum[v], 1) + fresh;
        }
    }
    sum[0] = _mm512_mask_set1_epi64(sum[0], 1, static_cast<long long>(lowest));
    Carrier carrier;
    for (Index v = 0; v < vectors; ++v) _mm512_storeu_si512(result + lanes * v, carrier(sum[v]));
}

template <Index... index>
constexpr auto list_montgomery(std::integer_sequence<Index, index...>) {
    return std::array{montgomery_fixed<index + 1>...};
}

constexpr auto fixed_montgomery =
    list_montgomery(std::make_integer_sequence<Index, VectorMontgomery::max_limbs / lanes>());

}  // namespace

void multiply(Digit* result, const Digit* a, std::size_t a_size, const Digit* b, std::size_t b_size) {
    if (b_size < shortest_factor || a_size * b_size < fewest_digit_products) {
        return adx::multiply(result, a, a_size, b, b_size);
    }
    if (a_size > longest_operand) return multiply_in_strips(result, a, a_size, b, b_size);
    multiply_limbs(result, a, a_size, b, b_size);
}

void square(Digit* result, const Digit* a, std::size_t size) {
    if (size < shortest_square) return adx::square(result, a, size);
    square_limbs(result, a, size);
}

void montgomery(Digit* result, const Digit* a, const Digit* b, const Digit* modulus, Digit inverse, std::size_t limbs) {
    fixed_montgomery[(limbs - 1) / lanes](result, a, b, modulus, inverse, limbs);
}

}  // namespace longhand::bignum::avx512

#endif
