#include <pthread.h>

#include <atomic>
#include <thread>

#include "support.hpp"

using namespace longhand;

namespace {

const char* const runaways[] = {
    "while True: pass",
    "class N:\n  def __init__(s, n): s.n = n\n  p = property(lambda s: s.n.p + s.n.p)\n"
    "class L: p = 0\nn = L()\nfor _ in range(99): n = N(n)\nn.p",
    "class N:\n  def __init__(s, n): s.n = n\n  def __getitem__(s, i): return s.n[i] + s.n[i]\n"
    "n = [0]\nfor _ in range(99): n = N(n)\nn[0]",
    "class N:\n  def __init__(s, n): s.n = n\n  def __setitem__(s, i, v): s.n[i] = s.n[i] = v\n"
    "n = [0]\nfor _ in range(99): n = N(n)\nn[0] = 0",
    "class N:\n  def __init__(s, n): s.n = n\n  def __add__(s, o): return (s.n + o) * (s.n + o)\n"
    "n = 0\nfor _ in range(99): n = N(n)\nn + 0",
    "class N:\n  def __init__(s, n): s.n = n\n  def __lt__(s, o): return (s.n < o) & (s.n < o)\n"
    "n = 0\nfor _ in range(99): n = N(n)\nn < 0",
    "while True:\n  try:\n    while True: pass\n  except BaseException: pass",
    "def f():\n  try: f()\n  finally: f()\nf()",
    "class Slow:\n  def __del__(self):\n    while True: pass\nwhile True: Slow()",
    "def g():\n  try: yield\n  finally:\n    while True: pass\nwhile True: next(g())",
    "while True:\n  try: swallow(lambda: sum(range(10**12)))\n  except BaseException: pass",
    "a = b = ()\nfor _ in range(99): a, b = (a, a), (b, b)\na == b",
    "a = ()\nfor _ in range(99): a = a, a\nhash(a)",
    "a = ()\nfor _ in range(99): a = a, a\nisinstance(1, a)",
    "sum(range(10**12))",
    "all(iter(lambda: 1, 0))",
    "pow(3, 1 << 10**6, (1 << 10**6) - 1)",
    "import time; time.sleep(10**6)",
    "import re; re.match(r'(a+)+\\1b\\1', 'a' * 60 + 'cb')",
    "import itertools; max(itertools.count())",
};

void expect_each_is_stopped(Interpreter& py, const std::string& message) {
    py.def("swallow", [](const Value& function) { error_of([&] { function(); }); });
    for (const char* source : runaways) {
        EXPECT_EQ(error_of(py, source), "LimitError: " + message) << source;
    }
}

}  // namespace

TEST(Limits, NothingSwallowsTheStepBudget) {
    Options options;
    options.max_steps = 30000;
    Interpreter py(options);
    expect_each_is_stopped(py, "the limit on steps (max_steps) was reached");
    EXPECT_EQ(py.eval("__import__('sys').exception(), sum(range(1000))").str(), "(None, 499500)");
}

TEST(Limits, NothingSwallowsTheDeadline) {
    Interpreter py;
    py.exec("import re");
    py.set_timeout(std::chrono::milliseconds(30));
    expect_each_is_stopped(py, "the limit on time (timeout) was reached");
}

TEST(Limits, AnotherThreadCanInterrupt) {
    Interpreter py;
    std::atomic<bool> started = false;
    py.def("started", [&] { started = true; });
    std::thread watchdog([&] {
        while (!started) std::this_thread::yield();
        py.interrupt();
    });
    EXPECT_EQ(error_of(py, "started()\nwhile True: pass"), "LimitError: the host interrupted the script");
    watchdog.join();
    EXPECT_EQ(py.eval("sum(range(10**5))").as<std::int64_t>(), 4999950000);
}

TEST(Limits, StoppingLeaksNothing) {
    Options options;
    options.max_steps = 5000;
    Interpreter py(options);
    py.exec(
        "def f(n):\n  kept = [n] * 1000\n  try: 1 / 0\n  except Exception: return [f(n + 1) if n < 50 else "
        "sum(range(10**9)) for _ in kept]");
    const auto used_after = [&](int rounds) {
        while (rounds-- > 0) EXPECT_THROW(py.exec("f(0)"), LimitError);
        py.collect_garbage();
        return py.memory_used();
    };
    const std::size_t settled = used_after(20);
    EXPECT_LE(used_after(200), settled + 64 * 1024);
}

TEST(Limits, TheMemoryCapHolds) {
    Options options;
    options.max_memory = 8 << 20;
    Interpreter py(options);
    for (const char* source :
         {"10 ** 10 ** 9", "1 << 10**10", "'x' * 10**8", "[0] * 10**8", "bytes(10**8)", "list(range(10**8))",
          "hog = []\nwhile True: hog.append(str(len(hog)))", "hog = {}\nwhile True: hog[len(hog)] = [1]",
          "import sys; sys.setrecursionlimit(10**8)\ndef f(): f()\nf()", "exec('x = 1\\n' * 500000)",
          "import math; math.factorial(10**8)", "f'{1:99999999}'"}) {
        EXPECT_EQ(error_of(py, source).substr(0, 11), "MemoryError") << source;
        EXPECT_LE(py.memory_used(), options.max_memory);
        py.exec("hog = None");
        EXPECT_EQ(py.eval("len('x' * 10**6)").as<int>(), 1000000) << source;
    }
    py.exec("for _ in range(10**4):\n  cycle = [0] * 10**4\n  cycle[0] = cycle");
    py.exec("for _ in range(300):\n  cycle = list(range(10**4))\n  cycle.sort()\n  cycle[0] = cycle");
    EXPECT_RAISES(py.exec("import _stages"), "ImportError");
    options.max_memory = 1000;
    EXPECT_RAISES(Interpreter{options}, "MemoryError");
}

TEST(Limits, FilesAndTheEnvironmentMustBeAllowed) {
    Options options;
    Interpreter closed(options);
    for (const char* source :
         {"open('.')", "open(0).read()", "import os; os.listdir()", "import os; os.write(1, b'x')"}) {
        EXPECT_EQ(error_of(closed, source).substr(0, 15), "PermissionError") << source;
    }
    EXPECT_EQ(closed.eval("len(os.environ), __import__('io').StringIO('a').read()").str(), "(0, 'a')");
    options.allow_files = options.allow_environment = true;
    Interpreter open(options);
    open.set("folder", testing::TempDir());
    open.exec(
        "import os, sys\npath = folder + '/granted.py'\nwith open(path, 'w') as file: file.write('x = "
        "1')\nsys.path.append(folder)");
    EXPECT_EQ(open.eval("__import__('granted').x, 'PATH' in os.environ").str(), "(1, True)");
    closed.set("folder", testing::TempDir());
    EXPECT_RAISES(closed.exec("import sys; sys.path.append(folder); import granted"), "ModuleNotFoundError");
    open.exec("os.remove(path)");
}

TEST(Limits, TasksPauseAndResume) {
    Interpreter py;
    py.exec(
        "import sys\ndef numbers(n):\n  yield from range(n)\ndef work(n):\n  try: 1 / 0\n  except Exception:\n"
        "    return [k for k in numbers(n)][-1], type(sys.exception()).__name__");
    Task first = py.start(py.get("work"), 5000);
    Task second = py.start(py.get("work"), 100);
    int slices = 0;
    while (!first.run(100)) {
        ++slices;
        second.run(1);
        EXPECT_TRUE(py.eval("sys.exception()").is_none());
    }
    EXPECT_GE(slices, 40);
    EXPECT_EQ(first.result().str(), "(4999, 'ZeroDivisionError')");
    EXPECT_TRUE(first.done());
    Task failing = py.start(py.compile("x = 0\nwhile x < 100: x += 1\nx.y"));
    EXPECT_FALSE(failing.run(10));
    EXPECT_RAISES(failing.run(1000), "AttributeError");
    EXPECT_TRUE(failing.done());
    EXPECT_RAISES(failing.result(), "UsageError");
    EXPECT_FALSE(py.start(py.get("work"), 10000).run(50));
    EXPECT_RAISES(py.start(py.get("len")), "TypeError");
}

TEST(Limits, DeepDataSurvivesOnASmallStack) {
    const auto body = [](void*) -> void* {
        Interpreter py;
        py.exec(R"(
import copy, json
def nest(make):
    value = ()
    for _ in range(100_000): value = make(value)
    return value
outcomes = set()
for make in lambda x: [x], lambda x: (x,), lambda x: {1: x}, lambda x: frozenset([x]), lambda x: slice(x), ValueError:
    for action in repr, hash, json.dumps, copy.deepcopy, lambda x: x == nest(make):
        try: action(nest(make))
        except (RecursionError, TypeError) as error: outcomes.add(type(error).__name__)
for action in lambda: json.loads("[" * 100_000), lambda: eval("-" * 100_000 + "1"), lambda: eval("x" + ".y" * 990):
    try: action()
    except (RecursionError, SyntaxError, NameError): pass
)");
        EXPECT_EQ(py.eval("sorted(outcomes)").str(), "['RecursionError', 'TypeError']");
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
#ifdef LONGHAND_SANITIZE
    pthread_attr_setstacksize(&attributes, 1 << 20);  // Its frames are several times larger.
#else
    pthread_attr_setstacksize(&attributes, 256 << 10);
#endif
    pthread_t thread;
    ASSERT_EQ(pthread_create(&thread, &attributes, body, nullptr), 0);
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
}

// Each would finish well within the budget if it never polled.
TEST(Limits, OneLongPassCanBeStopped) {
    Interpreter py;
    py.exec(
        "import json, struct\ntext = 'a' * 2**23\ndata = ('é' * 2**25).encode()\ndigits = '1' * 2**23\nsame = [0] * "
        "2**23");
    py.set_max_steps(100);
    for (const char* source : {"repr(text)", "repr(data)", "text.title()", "text.rfind('b')", "text.isidentifier()",
                               "text.format()", "float(digits)", "data.decode()", "f'{1:09999999,}'", "same.sort()",
                               "struct.calcsize('x' * 2**23)", "json.dumps(text)", "bytes(memoryview(data)[::2])"}) {
        EXPECT_EQ(error_of(py, source), "LimitError: the limit on steps (max_steps) was reached") << source;
    }
}

TEST(Limits, AnErrorIsSmallBesideTheLimitOnMemory) {
    Options options;
    options.max_memory = 8 << 20;
    Interpreter py(options);
    for (const char* source : {
             "raise KeyError('é' * 2**20)",
             "error = KeyError()\nerror.__notes__ = ['x' * 2**20] * 10**4\nraise error",
             "error = KeyError()\nfor _ in range(9): error = ExceptionGroup('', [error] * 15)\nraise error",
             "exec(compile('def f(): f()\\nf()', 'x' * 10**5, 'exec'))",
         }) {
        try {
            py.exec(source);
            ADD_FAILURE() << source;
        } catch (const longhand::Error& error) {
            std::size_t bytes = error.message().size() + error.traceback().size();
            for (const longhand::Frame& frame : error.frames()) bytes += frame.file.size();
            EXPECT_LT(bytes, options.max_memory / 16) << source;
            EXPECT_NE(error.type_name(), "MemoryError") << source;
            EXPECT_NE(error.traceback().find(error.type_name()), std::string::npos) << source;
        }
    }
}

// Far more objects are waiting to be traced than the collector has room to list.
TEST(Limits, TheCollectorNeedsNoRoomForAWideHeap) {
    Interpreter py;
    py.exec("import gc\nwide = None\nfor _ in range(9): wide = [wide] + [[[n]] for n in range(20000)]\ngc.collect()");
    EXPECT_EQ(py.eval("gc.collect(), sum(item[0][0] for item in wide[0][0][1:])").str(), "(0, 199990000)");
    py.exec("wide.append(wide)\ndel wide");
    EXPECT_EQ(py.eval("gc.collect()").as<int>(), 9 * 40001);
}
