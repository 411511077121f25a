// Work that threads share. `./dev races` runs these under ThreadSanitizer.
#ifdef __linux__
#include <sys/wait.h>
#include <unistd.h>
#endif

#include <filesystem>
#include <functional>
#include <thread>

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/divide.hpp"
#include "objects/bignum/numerals.hpp"
#include "objects/bignum/parallel.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/product_tree.hpp"
#include "tests/bignum/support.hpp"

namespace longhand::bignum {
namespace {

LONGHAND_ARITHMETIC_SUITE(Threads);

TEST_P(Threads, AgreeWithGmpOnBothSidesOfTheThreshold) {
    const std::size_t edge = kernels.thresholds.parallel;
    std::vector<std::size_t> all = {edge / 2 - 1, edge / 2, edge - 1, edge + 1};
    if (GetParam().eager) all.insert(all.end(), {3 * edge, 7 * edge, 18 * edge});
    for (const std::size_t threads : {2, 3, 5, 19}) {
        workspace.allow_threads(threads);
        for (const std::size_t size : all) {
            SCOPED_TRACE(std::to_string(size) + " digits on " + std::to_string(threads) + " threads");
            const Number a = operands.make(size), b = operands.make(size), wide = a * b + operands.make(size - 1);
            ASSERT_TRUE(equals(product(workspace, digits_of(a), digits_of(b)), a * b));
            ASSERT_TRUE(equals(product(workspace, digits_of(a), digits_of(a)), a * a));
            const Division both = divide(workspace, digits_of(wide), digits_of(b));
            ASSERT_TRUE(equals(both.quotient, wide / b) && equals(both.remainder, wide % b));
            ASSERT_TRUE(equals(square_root(workspace, digits_of(wide)), sqrt(wide)));

            const unsigned base = size % 2 != 0 ? 10 : 7;
            const std::string expected = a.get_str(static_cast<int>(base));
            std::string figures(numeral_size_bound(digits_of(a), base), '?');
            write_numeral(workspace, figures, digits_of(a), base);
            ASSERT_TRUE(figures == std::string(figures.size() - expected.size(), '0') + expected);
            ASSERT_TRUE(equals(read_numeral(workspace, figures, base), a));
        }
        if (!GetParam().eager) break;
    }
}

// Runs of ones and of zeros send a carry or a borrow through every part of the result.
TEST_P(Threads, CarriesCrossTheParts) {
    workspace.allow_threads(4);
    const std::size_t bits = digit_bits * kernels.thresholds.parallel;
    for (const int low : {-1, 0, 1}) {
        const Number a = (Number(1) << bits) + low, b = (Number(1) << (bits - 77)) - 1;
        ASSERT_TRUE(equals(product(workspace, digits_of(a), digits_of(b)), a * b)) << low;
    }
}

TEST_P(Threads, ProductTreesOfUnevenFactors) {
    for (const std::size_t threads : {1, 3}) {
        workspace.allow_threads(threads);
        for (const std::size_t count : {0, 1, 2, 3, 4, 13, 60}) {
            std::vector<Number> numbers;
            Number expected = 1;
            while (numbers.size() < count) {
                const std::size_t longest = operands.below(8) == 0 ? kernels.thresholds.parallel / 2 : 100;
                expected *= numbers.emplace_back(operands.make(1 + operands.below(longest)));
            }
            std::vector<ConstDigits> factors(count);
            std::ranges::transform(numbers, factors.begin(), [](const Number& number) { return digits_of(number); });
            ASSERT_TRUE(equals(product_of_numbers(workspace, factors), expected)) << count;
        }
        const std::uint64_t limit = 60 * kernels.thresholds.parallel;
        ASSERT_TRUE(equals(primorial(workspace, limit), ::primorial(number_of(limit))));
    }
}

class SharedWork : public testing::Test {
protected:
    SharedWork() { workspace.allow_threads(3); }
    ~SharedWork() override {
        workspace.release_caches();
        EXPECT_EQ(workspace.in_use, 0);
    }

    bool squares() { return equals(product(workspace, digits_of(a), digits_of(a)), a * a); }

    CountingWorkspace workspace;
    Number a = Operands().make_random(2 * default_kernels().thresholds.parallel);
};

TEST_F(SharedWork, StopsCleanlyWhenInterruptedOrOutOfMemory) {
    std::string text = a.get_str();
    const std::function<void()> operations[] = {
        [&] { product(workspace, digits_of(a), digits_of(a)); },
        [&] { product_of_digits(workspace, digits_of(a)); },
        [&] { read_numeral(workspace, text, 10); },
        [&] { write_numeral(workspace, text, digits_of(a), 10); },
    };
    for (const auto& operation : operations) {
        workspace.release_caches();
        workspace.polls_left = SIZE_MAX;
        workspace.peak = 0;
        operation();
        const std::size_t polls = SIZE_MAX - workspace.polls_left;
        const std::size_t peak = workspace.peak;
        for (std::size_t eighths = 0; eighths < 8; ++eighths) {
            workspace.polls_left = polls * eighths / 8;
            EXPECT_THROW(operation(), CountingWorkspace::Interruption);
        }
        workspace.polls_left = SIZE_MAX;
        for (std::size_t eighths = 0; eighths < 5; ++eighths) {
            workspace.release_caches();
            workspace.limit = peak * eighths / 8;
            EXPECT_THROW(operation(), std::bad_alloc);
        }
        workspace.limit = SIZE_MAX;
    }
    EXPECT_TRUE(squares());
}

// The caller's task waits until a helper has one, so these take the helpers' path whatever the scheduler does.
TEST_F(SharedWork, HelpersAnswerToTheHostsLimits) {
    const auto on_a_helper = [&](auto work) {
        const std::thread::id caller = std::this_thread::get_id();
        std::atomic<bool> has_begun = false;
        run_tasks(workspace, 2, 2, [&](Workspace& own, std::size_t) {
            if (std::this_thread::get_id() != caller && !has_begun.exchange(true)) work(own);
            while (!has_begun) std::this_thread::yield();
        });
    };
    workspace.limit = 1 << 20;
    EXPECT_THROW(on_a_helper([](Workspace& own) { Natural::with_size(own, 1 << 20); }), std::bad_alloc);
    workspace.polls_left = 1000;
    on_a_helper([](Workspace& own) {
        for (int i = 0; i < 600; ++i) own.poll();
    });
    EXPECT_EQ(workspace.polls_left, 400);
    EXPECT_THROW(on_a_helper([](Workspace& own) {
                     for (;;) own.poll();
                 }),
                 CountingWorkspace::Interruption);
}

#ifdef __linux__
std::ptrdiff_t count_threads() { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); }

TEST_F(SharedWork, ThreadsStartOnlyForHugeWorkThatIsAllowedThem) {
    std::thread([] {}).join();  // A sanitizer starts one of its own with the first.
    const auto before = count_threads();
    const ConstDigits part = digits_of(a).first(default_kernels().thresholds.parallel / 4);
    product(workspace, part, part);
    CountingWorkspace alone;
    product(alone, digits_of(a), digits_of(a));
    EXPECT_LE(count_threads(), before);  // One that was joined may still have been listed.
    EXPECT_TRUE(squares());
    EXPECT_GT(count_threads(), before);
}

TEST_F(SharedWork, GoesOnAfterAFork) {
    if (std::getenv("LONGHAND_UNDER_QEMU") != nullptr) GTEST_SKIP() << "qemu cannot start a thread in such a child";
    ASSERT_TRUE(squares());
    for (const bool computes : {true, false}) {
        const pid_t child = fork();
        if (child == 0) {
            alarm(60);
            const bool is_right = !computes || (squares() && count_threads() > 1);
            workspace.release_caches();
            _exit(is_right ? 0 : 1);
        }
        EXPECT_TRUE(squares());
        int status = -1;
        waitpid(child, &status, 0);
        EXPECT_EQ(status, 0);
    }
}
#endif

}  // namespace
}  // namespace longhand::bignum
