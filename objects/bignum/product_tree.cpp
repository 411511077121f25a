#include "objects/bignum/product_tree.hpp"

#include "objects/bignum/parallel.hpp"

namespace longhand::bignum {
namespace {

using Numbers = std::span<const ConstDigits>;

std::size_t total_size(ConstDigits factors) { return factors.size(); }

std::size_t total_size(Numbers factors) {
    std::size_t total = 0;
    for (const ConstDigits factor : factors) total += factor.size();
    return total;
}

// How many of two or more factors make up about half their digits.
std::size_t middle(ConstDigits factors) { return factors.size() / 2; }

std::size_t middle(Numbers factors) {
    const std::size_t total = total_size(factors);
    std::size_t count = 1;
    for (std::size_t taken = factors[0].size();
         count + 1 < factors.size() && 2 * taken + factors[count].size() <= total;)
        taken += factors[count++].size();
    return count;
}

Natural multiply_all(Workspace& workspace, ConstDigits factors) {
    constexpr std::size_t longest_run = 16;
    if (factors.size() > longest_run) {
        workspace.poll();
        const std::size_t half = middle(factors);
        return product(workspace, multiply_all(workspace, factors.first(half)),
                       multiply_all(workspace, factors.subspan(half)));
    }
    Natural result = Natural::with_size(workspace, factors.size() + 1);
    Digit* const digits = result.data();
    digits[0] = 1;
    std::size_t size = 1;
    for (const Digit factor : factors) {
        digits[size] = workspace.kernels().multiply_digit(digits, digits, size, factor);
        size += digits[size] != 0;
    }
    result.resize(size);
    return result;
}

Natural multiply_all(Workspace& workspace, Numbers factors) {
    if (factors.size() < 2) return {workspace, factors.empty() ? one : factors[0]};
    if (factors.size() == 2) return product(workspace, factors[0], factors[1]);
    workspace.poll();
    const std::size_t half = middle(factors);
    return product(workspace, multiply_all(workspace, factors.first(half)),
                   multiply_all(workspace, factors.subspan(half)));
}

template <class Factors>
void list_subtrees(std::vector<Factors>& subtrees, Factors factors, unsigned depth) {
    if (depth == 0 || factors.size() < 2) return subtrees.push_back(factors);
    const std::size_t half = middle(factors);
    list_subtrees(subtrees, factors.first(half), depth - 1);
    list_subtrees(subtrees, factors.subspan(half), depth - 1);
}

// Each subtree goes to one thread. The few products above them are long enough for all threads to share.
template <class Factors>
Natural multiply_on_threads(Workspace& workspace, Factors factors) {
    const std::size_t threads = threads_for(workspace, total_size(factors));
    if (threads == 1 || factors.size() <= threads) return multiply_all(workspace, factors);
    std::vector<Factors> subtrees;
    list_subtrees(subtrees, factors, depth_to_share(threads));
    const std::vector<Natural> products = compute_naturals(
        workspace, threads, subtrees.size(), [&](std::size_t i) { return total_size(subtrees[i]); },
        [&](Workspace& own, std::size_t i) { return multiply_all(own, subtrees[i]); });
    return multiply_all(workspace, std::vector<ConstDigits>(products.begin(), products.end()));
}

}  // namespace

Natural product_of_digits(Workspace& workspace, ConstDigits factors) { return multiply_on_threads(workspace, factors); }

Natural product_of_numbers(Workspace& workspace, Numbers factors) { return multiply_on_threads(workspace, factors); }

}  // namespace longhand::bignum
