// A stop runs no clean-up. The next call makes up for that, and so does the interpreter's end.
#include <malloc.h>

#include "../runtime/support.hpp"

namespace {

longhand::Interpreter with_threads() {
    longhand::Options options;
    options.library = longhand::full_library();
    options.allow_threads = true;
    longhand::Interpreter py(options);
    py.exec("import threading, weakref\nclass Member: pass\ndef spin(*_):\n    while True: pass");
    return py;
}

void stop(longhand::Interpreter& py, const char* source, std::uint64_t steps) {
    py.set_max_steps(steps);
    EXPECT_THROW(py.exec(source), longhand::LimitError) << source << " after " << steps;
    py.set_max_steps(0);
}

}  // namespace

TEST(Aftermath, ThreadingSurvivesAStopAtAnyStep) {
    longhand::Interpreter py = with_threads();
    py.exec("def run_one(): thread = threading.Thread(); thread.start(); thread.join()\nrun_one()");
    for (std::uint64_t steps = 1; steps < 60; ++steps) {
        stop(py, "threading.Thread(target=spin).start(); spin()", steps);
        EXPECT_EQ(py.eval("threading.active_count()").as<int>(), 1) << steps;
        py.exec("run_one()");
    }
    py.collect_garbage();
    EXPECT_EQ(py.eval("len(threading._dangling), len(threading._dangling.data)").repr(), "(1, 1)");
}

TEST(Aftermath, WeakReferencesCallBackInLaterCallsAndAtNoCostToThem) {
    longhand::Interpreter py = with_threads();
    py.exec(
        "members = weakref.WeakSet()\ndef fill(count): kept = [Member() for _ in range(count)]; members.update(kept); "
        "spin()");
    const longhand::Value count = py.eval("lambda: (lambda: len(members.data))()");
    stop(py, "fill(100)", 10'000);
    py.set_max_steps(5);
    EXPECT_EQ(count().as<int>(), 0);
    stop(py, "fill(30_000)", 1'000'000);
    int calls = 1;
    while (calls < 100 && count().as<int>() != 0) ++calls;
    EXPECT_GT(calls, 1);
    EXPECT_LT(calls, 100);
}

TEST(Aftermath, ItIsNoWayRoundALimit) {
    longhand::Interpreter py = with_threads();
    int begun = 0;
    py.def("begin", [&] { ++begun; });
    py.exec(R"(
def hostile(*_): begin(); spin()
def leave_callbacks():
    global references
    kept = [Member() for _ in range(100)]
    references = [weakref.ref(each, hostile) for each in kept]
    spin()
)");
    for (const char* source : {"leave_callbacks()", "threading._after_fork = hostile; spin()"}) {
        begun = 0;
        stop(py, source, 10'000);
        EXPECT_EQ(begun, 0);
        for (int call = 0; call < 3; ++call) EXPECT_EQ(py.eval("(lambda: 42)()").as<int>(), 42);
        EXPECT_EQ(begun, 1) << source;
    }
}

TEST(Aftermath, WhatLibrariesHoldGoesWithTheInterpreter) {
    const auto bytes_after_one = [] {
        with_threads().exec(
            "import _iconv, hashlib; kept = [(hashlib.sha256(), _iconv.Table('GBK')) for _ in range(1000)]");
        return mallinfo2().uordblks;
    };
    const std::size_t before = bytes_after_one();
    EXPECT_LT(bytes_after_one(), before + 50'000);
}
