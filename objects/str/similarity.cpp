#include "objects/str/similarity.hpp"

#include <algorithm>

#include "objects/type/type.hpp"

namespace longhand::objects {

namespace {

int folded(int byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; }

// These are CPython's, so that the same names are suggested.
constexpr std::size_t edit_cost = 2;
constexpr std::size_t case_cost = 1;
constexpr std::size_t longest_name = 40;
constexpr std::size_t most_candidates = 750;

std::size_t edit_distance(std::string_view first, std::string_view second) {
    std::size_t row[longest_name + 1];
    for (std::size_t column = 0; column <= second.size(); ++column) row[column] = column * edit_cost;
    for (const unsigned char ours : first) {
        std::size_t diagonal = std::exchange(row[0], row[0] + edit_cost);
        for (std::size_t column = 1; column <= second.size(); ++column) {
            const unsigned char theirs = second[column - 1];
            const std::size_t change = ours == theirs ? 0 : folded(ours) == folded(theirs) ? case_cost : edit_cost;
            const std::size_t best = std::min(diagonal + change, std::min(row[column], row[column - 1]) + edit_cost);
            diagonal = std::exchange(row[column], best);
        }
    }
    return row[second.size()];
}

}  // namespace

Str* closest_name(Str* wrong, Objects candidates) {
    if (candidates.size() > most_candidates || wrong->size > longest_name) return nullptr;
    Str* best = nullptr;
    std::size_t best_distance = SIZE_MAX;
    for (Object* item : candidates) {
        auto* candidate = as<Str>(item);
        if (candidate == nullptr || candidate->size > longest_name || candidate->view() == wrong->view()) continue;
        // No more than a third of the characters may differ.
        const std::size_t allowed = (candidate->size + wrong->size + 3) * edit_cost / 6;
        const std::size_t distance = edit_distance(wrong->view(), candidate->view());
        if (distance <= allowed && distance < best_distance) {
            best = candidate;
            best_distance = distance;
        }
    }
    return best;
}

}  // namespace longhand::objects
