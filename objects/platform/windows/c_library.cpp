#include "objects/platform/c_library.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace longhand::platform {

namespace {

struct Suffix {
    std::size_t start, period;
};

// The suffix that comes last in the alphabet, or in the alphabet reversed.
Suffix greatest_suffix(std::string_view needle, bool is_reversed) {
    Suffix best = {0, 1};
    for (std::size_t rival = 1, matched = 0; rival + matched < needle.size();) {
        const char ours = needle[best.start + matched], theirs = needle[rival + matched];
        if (ours == theirs) {
            if (++matched == best.period) rival += std::exchange(matched, 0);
        } else if ((theirs < ours) != is_reversed) {
            rival += std::exchange(matched, 0) + 1;
            best.period = rival - best.start;
        } else {
            best = {rival++, 1};
            matched = 0;
        }
    }
    return best;
}

}  // namespace

// Crochemore and Perrin's two-way search: match the needle's right part forwards, and then its left part backwards.
const char* find_in_linear_time(std::string_view text, std::string_view needle) {
    const std::size_t size = needle.size();
    if (size == 0) return text.data();
    const Suffix forwards = greatest_suffix(needle, false), backwards = greatest_suffix(needle, true);
    const auto [cut, period] = forwards.start > backwards.start ? forwards : backwards;
    const bool is_periodic = needle.substr(0, cut) == needle.substr(period, cut);
    const std::size_t leap = is_periodic ? period : std::max(cut, size - cut) + 1;
    // After a leap by the period, the first `known` bytes match already.
    for (std::size_t place = 0, known = 0; place + size <= text.size();) {
        std::size_t right = std::max(cut, known), left = cut;
        while (right < size && needle[right] == text[place + right]) ++right;
        if (right < size) {
            place += right - cut + 1;
            known = 0;
            continue;
        }
        while (left > known && needle[left - 1] == text[place + left - 1]) --left;
        if (left <= known) return text.data() + place;
        place += leap;
        known = is_periodic ? size - period : 0;
    }
    return nullptr;
}

// The sign that it leaves in a global variable is never read.
double log_gamma(double value) { return static_cast<double>(std::lgamma(static_cast<long double>(value))); }

}  // namespace longhand::platform
