#pragma once

// The methods behind divide.hpp. A divisor is "normalised" when its top bit is set.

#include <optional>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/factor.hpp"

namespace longhand::bignum {

// Both divide `rest`, whose top divisor.size() digits are below the normalised divisor. They write
// rest.size() - divisor.size() digits of quotient, and leave the remainder at the bottom of `rest`.

// Long division, on halves of the quotient when it is long. The divisor has two digits or more.
void divide_recursively(Workspace& workspace, Digit* quotient, Digits rest, ConstDigits divisor);

// The same with no remainder, and the quotient may be too large by 1 for each of the pieces in which it is found.
inline constexpr Digit most_rough_pieces = 256;
void divide_roughly(Workspace& workspace, Digit* quotient, Digits rest, ConstDigits divisor);

// From so many digits of divisor, memory counts for more than speed. `./dev bench memory` shows it.
inline constexpr std::size_t shortest_frugal = 100'000;

// Division by multiplying with an approximate reciprocal, a block of the quotient at a time.
class Reciprocal {
public:
    // The divisor is borrowed, and longer than a block. For a series of divisors, each of which adds digits below the
    // last, `known` hands one reciprocal on to the next. It is zero at first.
    Reciprocal(Workspace& workspace, ConstDigits divisor, std::size_t block, Natural* known = nullptr);

    void divide(Workspace& workspace, Digit* quotient, Digits rest, bool wants_remainder) const;

private:
    void divide_block(Workspace& workspace, Digit* quotient, Digits window, bool wants_remainder) const;

    ConstDigits divisor_;
    std::size_t block_;
    Factor reciprocal_;
    Factor divisor_factor_;
};

// A divisor that is prepared once for many divisions. Threads may share one, each with its own workspace.
class Divisor {
public:
    // It is expected to serve `uses` times, for quotients of `quotient_size` digits. Any size is allowed.
    Divisor(Workspace& workspace, ConstDigits divisor, std::size_t quotient_size, std::size_t uses);

    [[nodiscard]] std::size_t size() const { return normalised_.size(); }
    // As divide() in divide.hpp.
    void divide(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a) const;

private:
    unsigned shift_;
    Natural normalised_;
    std::optional<Reciprocal> reciprocal_;
};

}  // namespace longhand::bignum
