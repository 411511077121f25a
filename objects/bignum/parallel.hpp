#pragma once

// Huge work is cut into tasks that do not depend on each other, and the calling thread shares them with a few helpers.
//
// A task gets a workspace of its own thread, and must allocate and poll through that one alone. It may read whatever
// the caller has, and write to memory that no other task touches. Its workspace allows one thread, so work is shared
// at one level at a time: either the parts of one transform, or several whole products.

#include <algorithm>
#include <vector>

#include "objects/bignum/kernels.hpp"
#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

// Borrows a function of a workspace and an index.
class Task {
public:
    template <class Function>
    Task(const Function& function)
        : function_(&function), call_([](const void* erased, Workspace& workspace, std::size_t index) {
              (*static_cast<const Function*>(erased))(workspace, index);
          }) {}

    void operator()(Workspace& workspace, std::size_t index) const { call_(function_, workspace, index); }

private:
    const void* function_;
    void (*call_)(const void*, Workspace&, std::size_t);
};

// How many threads are worth waking for work on so many digits: two from the threshold, and more in proportion.
inline std::size_t threads_for(Workspace& workspace, std::size_t digits) {
    const std::size_t threshold = workspace.kernels().thresholds.parallel;
    return digits < threshold ? 1 : std::min(workspace.threads(), 2 * digits / threshold);
}

// A tree is cut at this depth, which gives each thread several subtrees, so that all finish at about the same time.
constexpr unsigned depth_to_share(std::size_t threads) { return std::bit_width(4 * threads - 1); }

// Runs the task for each index below `count`. If one throws, the others stop at their next poll, and then this throws.
void run_tasks(Workspace& workspace, std::size_t threads, std::size_t count, Task task);

// Collects compute(workspace, index), which has at most size(index) digits.
template <class Size, class Compute>
std::vector<Natural> compute_naturals(Workspace& workspace, std::size_t threads, std::size_t count, Size size,
                                      Compute compute) {
    std::vector<Natural> results;
    results.reserve(count);
    while (results.size() < count) results.push_back(Natural::with_size(workspace, size(results.size())));
    run_tasks(workspace, threads, count, [&](Workspace& own, std::size_t index) {
        const Natural result = compute(own, index);  // It cannot outlive that workspace.
        std::ranges::copy(result.digits(), results[index].data());
        results[index].resize(result.size());
    });
    return results;
}

}  // namespace longhand::bignum
