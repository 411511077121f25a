// The bridge between an int and the spans of digits on which objects/bignum computes.
#pragma once

#include <algorithm>

#include "objects/bignum/natural.hpp"
#include "objects/long/long.hpp"

namespace longhand::objects {

using bignum::ConstDigits;
using bignum::Digit;

constexpr Digit word_magnitude(std::int64_t word) {
    return word < 0 ? 0 - static_cast<Digit>(word) : static_cast<Digit>(word);
}

// A linear pass does not poll, so it brings the next check nearer. A loop of long ones then stops in good time.
inline void count_work(std::size_t digits) {
    constexpr std::size_t digits_per_tick = 64;
    if (digits < digits_per_tick) [[likely]]
        return;
    std::int32_t& ticks = context().ticks;
    if (ticks > 0) ticks -= static_cast<std::int32_t>(std::min<std::size_t>(digits / digits_per_tick, ticks));
}

// The trimmed digits of an int in either form. It borrows them from the int.
class Magnitude : public ConstDigits {
public:
    explicit Magnitude(LongObject* value) : word_(word_magnitude(value->word)) {
        ConstDigits::operator=(value->fits_word() ? ConstDigits(&word_, word_ != 0)
                                                  : ConstDigits(value->digits(), word_));
        count_work(size());
    }
    Magnitude(const Magnitude&) = delete;

private:
    Digit word_;
};

// An int with room for `size` digits. The caller writes them and passes it to finish_long().
[[gnu::always_inline]] inline Ref<LongObject> allocate_long(std::size_t size) {
    Ref<LongObject> result = make_sized<LongObject>(size * sizeof(Digit), 0);
    result->kind = result->layout = Kind::BigInt;
    constexpr std::size_t huge_size = std::size_t{1} << 19;
    if (size >= huge_size) [[unlikely]]
        bignum::prefer_huge_pages(result->digits(), size * sizeof(Digit));
    return result;
}

inline std::size_t digit_capacity(LongObject* exact) { return (cell_size(exact) - sizeof(LongObject)) / sizeof(Digit); }

inline void set_digit_count(LongObject* value, std::size_t size, bool negative) {
    value->word = negative ? -static_cast<std::int64_t>(size) : static_cast<std::int64_t>(size);
}

// The int with this magnitude, which need not be trimmed.
Ref<LongObject> make_long(ConstDigits magnitude, bool negative = false);

// Brings the first `size` digits of a new int to normal form. One that has shrunk to a word, or to a fraction of
// its room, moves.
[[gnu::always_inline]] inline Ref<LongObject> finish_long(Ref<LongObject> result, std::size_t size, bool negative) {
    constexpr std::size_t tolerated_waste = 8;
    const ConstDigits digits = bignum::trimmed({result->digits(), size});
    if (digits.size() <= 1 || 2 * digits.size() + tolerated_waste < size) return make_long(digits, negative);
    set_digit_count(result, digits.size(), negative);
    return result;
}

// Throws std::bad_alloc unless a result of `count * bits` bits could be held, before any time is spent on it.
void require_bits(std::uint64_t count, std::uint64_t bits);

inline std::size_t long_bit_length(LongObject* value) { return bignum::bit_length(Magnitude(value)); }
inline bool long_is_odd(LongObject* value) {
    return ((value->fits_word() ? value->word : value->digits()[0]) & 1) != 0;
}

}  // namespace longhand::objects
