// Each of these would run for minutes or hours if its native loop did not check the limits.
#include <gtest/gtest.h>

#include <longhand/longhand.hpp>

namespace longhand {
namespace {

TEST(TextLimits, ADeadlineStopsNativeLoops) {
    Options options;
    options.timeout = std::chrono::milliseconds(300);
    Interpreter python(options);
    for (const char* source : {
             "('é' * 10**6).strip('ü' * 10**6 + 'é')",
             "('a' * 10**6).startswith(('a' * 999999 + 'b',) * 10**6)",
             "from itertools import *; next(islice(count(), 10**15, None))",
         }) {
        EXPECT_THROW(python.exec(source), LimitError) << source;
        EXPECT_EQ(python.eval("' a '.strip()").str(), "a");
    }
}

TEST(TextLimits, StepsStopARegularExpression) {
    Options options;
    options.max_steps = 1'000'000;
    Interpreter python(options);
    python.exec("import re; pattern = re.compile('(a+)+$')");
    EXPECT_THROW(python.exec("pattern.match('a' * 50 + 'b')"), LimitError);
    EXPECT_THROW(python.exec("re.search(r'(?=.*x\\d)', 'a' * 10**7 + 'x')"), LimitError);
    EXPECT_EQ(python.eval("pattern.match('aa')[1]").str(), "aa");
}

TEST(TextLimits, BacktrackingCountsAsMemory) {
    Options options;
    options.max_memory = 16 << 20;
    Interpreter python(options);
    python.exec("import re\ntry: re.match('(a|b)*', 'ab' * 10**6)\nexcept MemoryError: refused = True");
    EXPECT_TRUE(python.eval("refused").as<bool>());
    EXPECT_EQ(python.eval("re.match('(a|b)*', 'ab' * 100).end()").as<int>(), 200);
}

}  // namespace
}  // namespace longhand
