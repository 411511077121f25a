#include <filesystem>
#include <set>

#include "support.hpp"

using namespace longhand;

namespace {

std::set<std::filesystem::path> list_threads() { return {std::filesystem::directory_iterator("/proc/self/task"), {}}; }

std::size_t count_started(const Options& options) {
    std::set<std::filesystem::path> threads = list_threads();
    const std::size_t before = threads.size();
    Interpreter py(options);
    EXPECT_TRUE(py.eval("3**3_000_000 % 1009 == pow(3, 3_000_000, 1009)").as<bool>());
    threads.merge(list_threads());
    return threads.size() - before;
}

TEST(ArithmeticThreads, StartOnlyIfTheHostAllowsThem) {
    EXPECT_EQ(count_started({}), 0);
    EXPECT_EQ(count_started({.arithmetic_threads = 3}), 2);
}

}  // namespace
