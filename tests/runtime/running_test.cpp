// Tasks with their own stacks, shared scripts, the compiled tier, the collector in slices, the debugger and the C API.
#include <longhand/longhand.h>

#include <cfenv>
#include <deque>
#include <thread>

#include "objects/platform/fiber.hpp"
#include "support.hpp"

using namespace longhand;
using namespace std::chrono_literals;

namespace {

int count_slices(Task& task, std::uint64_t steps) {
    int slices = 1;
    while (!task.run(steps)) ++slices;
    return slices;
}

Options with_tier() {
    Options options;
    options.tier = compiled_tier();
    options.jit_threshold = 0;
    return options;
}

std::string request(const std::string& command, const std::string& arguments = "{}") {
    const std::string body =
        R"({"seq": 1, "type": "request", "command": ")" + command + R"(", "arguments": )" + arguments + "}";
    return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

}  // namespace

TEST(Spawn, PausesInsideNativeCode) {
    Options options;
    options.import_resolver = [](std::string_view name) -> std::optional<ModuleSource> {
        if (name != "slow") return std::nullopt;
        return "total = 0\nfor n in range(20000): total += n";
    };
    Interpreter py(options);
    py.def("relay", [](const Value& function) { return function(); });
    py.exec("class Box:\n  @property\n  def size(self): return sum(n for n in range(20000))");
    py.exec("items = [n * 7919 % 20011 for n in range(20011)]");
    const std::pair<const char*, const char*> cases[] = {
        {"sum(range(20000))", "199990000"},
        {"sorted(items)[-1]", "20010"},
        {"sorted(items, key=lambda n: -n)[-1]", "0"},
        {"getattr(Box(), 'size')", "199990000"},
        {"relay(lambda: relay(lambda: sum(range(20000))))", "199990000"},
        {"__import__('slow').total", "199990000"}};
    for (const auto& [source, expected] : cases) {
        Task task = py.spawn(py.compile_expression(source));
        int slices = 1;
        for (; !task.run(1000); ++slices) EXPECT_EQ(py.eval("len(sorted([2, 1]))").as<int>(), 2);
        EXPECT_GE(slices, 15) << source;
        EXPECT_EQ(task.result().str(), expected);
    }
    // The second to import a module sees all of it.
    py.exec("import sys; del sys.modules['slow']");
    Task importer = py.spawn(py.compile("import slow\n1 / 0"));
    EXPECT_FALSE(importer.run(100));
    EXPECT_EQ(py.import("slow").attr("total").str(), "199990000");
    EXPECT_RAISES(count_slices(importer, 100), "ZeroDivisionError");
    EXPECT_TRUE(importer.done());
}

TEST(Spawn, HostFunctionsSuspendAndScriptsAwait) {
    Interpreter py;
    std::deque<Promise> asked;
    py.def("ask", [&] { return asked.emplace_back(py.promise()).wait(); });
    py.def("fetch", [&] { return asked.emplace_back(py.promise()); });
    py.def("next_frame", [&] { py.pause(); });
    py.exec(R"(
async def inner(): return await fetch()
async def work(first):
    next_frame()
    try: sorted([1], key=lambda _: ask())
    except IndexError as error: first += str(error)
    return first + await inner() + fetch().wait())");
    Task task = py.spawn(py.get("work"), arg("first") = "a");
    EXPECT_FALSE(task.run(1000) || task.waiting());
    EXPECT_TRUE(!task.run(1000) && task.waiting() && !task.run(1000));
    asked.back().reject(std::out_of_range("b"));
    EXPECT_RAISES(asked.back().resolve(), "UsageError: this promise is settled already");
    for (const char* answer : {"c", "d"}) {
        const auto advance = [&] { EXPECT_TRUE(!task.run(1000) && task.waiting()); };
        if (longhand::platform::Fiber::may_change_threads) {
            std::thread(advance).join();
        } else {
            std::thread([&] { EXPECT_RAISES(task.run(1000), "UsageError: on this system"); }).join();
            advance();
        }
        asked.back().resolve(answer);
    }
    EXPECT_TRUE(task.run(1000));
    EXPECT_EQ(task.result().str(), "abcd");

    const char* refusal = "RuntimeError: UsageError: only a task from Interpreter::spawn() can wait";
    EXPECT_RAISES(py.exec("ask()"), refusal);
    EXPECT_RAISES(py.start(py.compile("next_frame()")).run(100), refusal);
    EXPECT_RAISES(py.pause(), "UsageError");
    EXPECT_RAISES(py.spawn(py.eval("1")), "TypeError");
    EXPECT_RAISES(py.promise().reject(std::exception_ptr()), "UsageError");
    py.def("again", [&] { task.run(1); });
    task = py.spawn(py.get("again"));
    EXPECT_RAISES(task.run(100), "RuntimeError: UsageError: this task is running already");
    Interpreter other;
    other.def("back", [&] { py.pause(); });
    py.def("across", [&] { other.exec("back()"); });
    EXPECT_NE(error_of([&] { py.spawn(py.get("across")).run(100); }).find("another interpreter"), std::string::npos);
}

TEST(Spawn, AbandonedOnesUnwindAndRunNoMoreCode) {
    const auto witness = std::make_shared<int>();
    std::string output;
    Options options;
    options.output = [&](std::string_view text) { output += text; };
    auto py = std::make_unique<Interpreter>(options);
    py->def("hold", [&witness, &self = *py](bool swallows) {
        const std::shared_ptr<int> copy = witness;
        try {
            self.pause();
        } catch (const LimitError&) {
            if (!swallows) throw;
        }
    });
    py->exec(R"(
class Noisy:
    def __del__(self): print(len([n for n in range(9)]))
def work(swallows):
    noisy = Noisy()
    try:
        while True: hold(swallows)
    except BaseException: print("caught"))");
    for (const bool swallows : {false, true}) EXPECT_FALSE(py->spawn(py->get("work"), swallows).run(100));
    Task survivor = py->spawn(py->get("work"), false);
    survivor.run(100);
    EXPECT_EQ(witness.use_count(), 2);
    py.reset();
    EXPECT_EQ(witness.use_count(), 1);
    EXPECT_EQ(output, "9\n9\n9\n");
    EXPECT_RAISES(survivor.run(1), "UsageError");
}

TEST(Spawn, KeepsTheLimitsAndTheHostsState) {
    Interpreter py;
    py.def("next_frame", [&] { py.pause(); });
    py.exec("def deep(n): return sorted([n], key=deep)\nimport sys; sys.setrecursionlimit(10**6)");
    EXPECT_RAISES(py.spawn(py.get("deep"), 1).run(UINT64_MAX), "RecursionError");
    std::fesetround(FE_UPWARD);
    Task task = py.spawn(py.compile("three = 3\nwhile True:\n  next_frame()\n  third = 1 / three"));
    for (int frame = 0; frame < 3; ++frame) {
        task.run(100);
        EXPECT_EQ(std::fegetround(), FE_UPWARD);
    }
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(py.get("third").str(), "0.3333333333333333");
    py.set_max_steps(1000);
    Task endless = py.spawn(py.compile("sum(range(10**12))"));
    EXPECT_FALSE(endless.run(500));
    EXPECT_RAISES(endless.run(5000), "LimitError");
    EXPECT_TRUE(endless.done());
}

TEST(Scripts, AreSharedAndRunInFreshModules) {
    const SharedScript shared =
        Interpreter().compile("count = globals().get('count', 10**30) + 1\ndef fail():\n    1 / 0", "rules.py").share();
    Interpreter py;
    const Script script = py.load(shared);
    const Module first = py.fresh_module();
    const Module second = py.fresh_module("second");
    script.run(first);
    script.run(first);
    EXPECT_TRUE(py.spawn(script, second).run(100));
    EXPECT_EQ(first.get("count").str().back(), '2');
    EXPECT_EQ(second.get("count").str().back(), '1');
    EXPECT_RAISES(py.get("count"), "NameError");
    try {
        first.get("fail")();
        FAIL();
    } catch (const Error& error) {
        EXPECT_NE(error.traceback().find("\"rules.py\", line 3, in fail\n    1 / 0"), std::string::npos);
    }
    EXPECT_RAISES(script.run(Interpreter().fresh_module()), "UsageError");
    EXPECT_RAISES(script.run(Module(py.eval("1"))), "UsageError");
}

TEST(Idle, BuiltInsAreMadeWhenUsedAndNeverSeenUnfinished) {
    for (const char* source : {"'zip' in __builtins__", "type(__builtins__) is dict", "len({**__builtins__}) > 150",
                               "'OSError' in dir(len.__self__)", "len(Exception.__subclasses__()) == 19",
                               "__builtins__.pop('zip') and 'zip' not in __builtins__"})
        EXPECT_TRUE(Interpreter().eval(source).as<bool>()) << source;
    EXPECT_RAISES(Interpreter().exec("import builtins; del builtins.zip; zip"), "NameError");
    Interpreter py;
    const std::size_t before = py.memory_used();
    py.exec("len(__builtins__)");
    EXPECT_GT(py.memory_used(), before + 30'000);
}

TEST(Tier, CompiledLoopsKeepTheLimitsAndPause) {
    if (compiled_tier() == nullptr) GTEST_SKIP() << "this build has no compiled tier";
    const char* source =
        "def step(n): return n * 3 % 7\ndef work(count):\n  total = 0\n  for n in range(count): total += "
        "host(step(n))\n"
        "  return total\ndef spin():\n  while True: pass\ndef fill():\n  kept = None\n  while True: kept = (kept, 1.5)";
    std::vector<std::pair<int, int>> slices;
    std::vector<std::size_t> growth;
    for (Options options : {Options(), with_tier()}) {
        options.max_memory = 4 << 20;
        Interpreter py(options);
        py.def("host", [](int n) { return n + 1; });
        py.exec(source);
        const std::size_t before = py.memory_used();
        Task light = py.start(py.get("work"), 7000);
        Task deep = py.spawn(py.eval("lambda: max(map(work, [7000]))"));
        slices.emplace_back(count_slices(light, 100), count_slices(deep, 100));
        growth.push_back(py.memory_used() - before);
        EXPECT_EQ(light.result().as<int>() + deep.result().as<int>(), 56000);
        EXPECT_RAISES(py.get("fill")(), "MemoryError");
        py.set_max_steps(10'000);
        EXPECT_RAISES(py.get("spin")(), "LimitError: the limit on steps");
        py.set_max_steps(0);
        py.set_timeout(5ms);
        EXPECT_RAISES(py.get("spin")(), "LimitError: the limit on time");
    }
    EXPECT_EQ(slices[0], slices[1]);
    EXPECT_GT(growth[1], growth[0]) << "the machine code should count";
}

TEST(Collector, WorksInSlicesWhileTheHeapChanges) {
    Interpreter py;
    py.exec(R"(
import gc, weakref
class Node:
    def __init__(self, value): self.value, self.me, self.next = value, self, None
class Mortal(Node):
    def __del__(self): died.append(self.value); revived.append(self) if self.value % 1000 == 0 else None
def ring(size):
    nodes = [Node(value) for value in range(size)]
    for before, after in zip(nodes, nodes[1:] + nodes[:1]): before.next = after
    return nodes[0]
died, revived, batches = [], [], set()
kept = [[Node(value)] for value in range(20000)]
Node(0); gc.collect()
large = weakref.ref(ring(3000))
def churn(first):
    for value in range(first, first + 50):
        Mortal(value)
        a, b = value * 7919 % len(kept), value * 31 % len(kept)
        kept[a], kept[b] = [kept[b][0]], kept[a]
    batches.add(len(died)))");
    const Value held = py.eval("ring(2000)");
    for (int first = 0; first < 150'000; first += 50) py.get("churn")(first);
    py.exec("gc.disable()");
    EXPECT_EQ(py.eval("sorted(item[0].me.value for item in kept) == list(range(20000)), large(), len(died) > 20000, "
                      "len(set(died)) == len(died), all(node.me is node for node in revived)")
                  .str(),
              "(True, None, True, True, True)");
    EXPECT_GT(py.eval("len(batches)").as<int>(), 10) << "whole collections would be far fewer";
    EXPECT_EQ(held.attr("next").attr("me").attr("value").as<int>(), 1);
}

// Chains that keep moving stay suspects, so parts of them die, and their cells are used again, while they are listed.
TEST(Collector, ListsALargeStructureWhileItChanges) {
    Interpreter py;
    py.exec(R"(
def chain(size):
    head = None
    for value in range(size): head = [value, head]
    return head
def length(head):
    count = 0
    while head: count, head = count + 1, head[1]
    return count
chains, ballast = [[chain(8000)] for _ in range(4)], [[[]] for _ in range(20_000)]
def churn(round):
    for index in range(400):
        chains.append([chains.pop(0)[0]])
        chains[0][0] = [index, chains[0][0][1]]
    chains[round % 4] = [chain(8000)]
    last = ring = [None]
    for _ in range(8000): ring = [ring]
    last[0] = ring
)");
    const std::size_t live = py.memory_used();
    for (int round = 0; round < 300; ++round) py.get("churn")(round);
    EXPECT_EQ(py.eval("[length(each[0]) for each in chains]").str(), "[8000, 8000, 8000, 8000]");
    EXPECT_LT(py.memory_used(), 12 * live);
}

TEST(Collector, KeepsTheHeapLevelWhenSurvivorsAreScattered) {
    Interpreter py;
    py.exec(R"(
kept = [[[]] for _ in range(20_000)]
def churn(count):
    for index in range(count):
        cycle = [[]]
        cycle[0].append(cycle)
        if index % 50 == 0: kept[index // 50 * 7919 % len(kept)] = cycle
)");
    const std::size_t live = py.memory_used();
    for (int round = 0; round < 20; ++round) {
        py.exec("churn(100_000)");
        ASSERT_LT(py.memory_used(), 8 * live) << round;
    }
}

TEST(Debugger, AttachesThroughTheHostsStream) {
    Options options;
    options.max_steps = 5000;
    Interpreter py(options);
    std::deque<std::string> requests = {
        request("initialize"), request("attach"),
        request("setBreakpoints",
                R"({"source": {"path": "/work/rules.py"}, "breakpoints": [{"line": 3, "condition": "n == 2"}]})"),
        request("configurationDone"),
        // At the breakpoint, and then at the exception.
        request("stackTrace"), request("evaluate", R"json({"expression": "total + sum(range(10000))"})json"),
        request("continue"), request("exceptionInfo"), request("continue")};
    std::string sent;
    const DebugStream stream = {[&](bool wait) {
                                    if (!wait || requests.empty()) return std::string();
                                    EXPECT_RAISES(py.detach_debugger(), "UsageError");
                                    const std::string next = requests.front();
                                    return requests.pop_front(), next;
                                },
                                [&](std::string_view bytes) { sent += bytes; }};
    EXPECT_RAISES(py.attach_debugger({}), "UsageError");
    py.attach_debugger(stream);
    EXPECT_RAISES(py.exec("total = 0\nfor n in range(4):\n    total += n\n{}[total]", "rules.py"), "KeyError: 6");
    EXPECT_TRUE(requests.empty());
    for (const char* part :
         {R"("path": "/work/rules.py"}, "line": 3)", R"("result": "49995001")", R"("exceptionId": "KeyError")"})
        EXPECT_NE(sent.find(part), sent.npos) << part << sent;
    // A script can neither use the connection nor shelter from the limits in the debugger.
    requests.push_back(request("continue"));
    EXPECT_RAISES(py.exec("import sys; sys._getframe().f_trace.send('}')"), "RuntimeError");
    EXPECT_RAISES(py.exec("while True: pass"), "LimitError");
    py.detach_debugger();
    EXPECT_TRUE(sent.ends_with(R"("event": "terminated"})"));
    EXPECT_TRUE(py.eval("sys._getframe().f_trace").is_none());
    // A stream that fails has closed.
    py.attach_debugger({[](bool) -> std::string { throw std::runtime_error("gone"); }, stream.write});
    EXPECT_EQ(py.eval("6 * 7").as<int>(), 42);
}

TEST(CApi, ValuesConvertAndMisuseIsAStatus) {
    longhand_options options = {};
    EXPECT_EQ(longhand_create(&options), nullptr);
    EXPECT_EQ(longhand_error_status(), LONGHAND_MISUSE);
    std::string output;
    options = {.size = sizeof options,
               .write = [](void* data, int, const char* text,
                           size_t size) { static_cast<std::string*>(data)->append(text, size); },
               .data = &output};
    longhand_interpreter* py = longhand_create(&options);
    std::vector<std::unique_ptr<longhand_value, void (*)(longhand_value*)>> owned;
    const auto own = [&](longhand_value* value) { return owned.emplace_back(value, longhand_release).get(); };

    const std::uint64_t digits[] = {0, 1};
    longhand_value* const items[] = {own(longhand_none(py)),
                                     own(longhand_from_bool(py, 7)),
                                     own(longhand_from_digits(py, 1, digits, 2)),
                                     own(longhand_from_double(py, 0.5)),
                                     own(longhand_from_text(py, "é", 2)),
                                     own(longhand_from_bytes(py, nullptr, 0)),
                                     own(longhand_dict(py))};
    EXPECT_EQ(longhand_set_item(items[6], items[4], items[3]), LONGHAND_OK);
    EXPECT_EQ(longhand_set(py, "items", own(longhand_list(py, items, 7))), LONGHAND_OK);
    int releases = 0;
    const longhand_function first = [](longhand_interpreter*, longhand_value* const* arguments, size_t count, void*) {
        return count != 0 ? arguments[0] : nullptr;
    };
    const auto release = [](void* count) { ++*static_cast<int*>(count); };
    EXPECT_EQ(longhand_register(py, "game.first", first, &releases, release), LONGHAND_OK);
    EXPECT_EQ(longhand_register(py, nullptr, first, &releases, release), LONGHAND_MISUSE);
    EXPECT_EQ(longhand_exec(py, "import game; print(game.first(items))\ngame.first()", nullptr), LONGHAND_ERROR);
    EXPECT_EQ(output, "[None, True, -18446744073709551616, 0.5, 'é', b'', {'é': 0.5}]\n");
    EXPECT_STREQ(longhand_error_type(), "SystemError");
    EXPECT_EQ(longhand_error_line(), 2);

    int is_negative = 0;
    std::size_t count = 0;
    std::int64_t number = 0;
    EXPECT_EQ(longhand_to_digits(items[2], &is_negative, nullptr, 0, &count), LONGHAND_OK);
    EXPECT_EQ(std::pair(is_negative, count), std::pair(1, std::size_t{2}));
    EXPECT_EQ(longhand_to_int(items[2], &number), LONGHAND_ERROR);
    EXPECT_STREQ(longhand_error_type(), "OverflowError");
    EXPECT_STREQ(longhand_to_text(own(longhand_type_name(own(longhand_get_attribute(items[3], "real")))), nullptr),
                 "float");
    EXPECT_EQ(longhand_to_text(items[0], nullptr), nullptr);
    EXPECT_EQ(longhand_from_text(py, "\xff", 1), nullptr);
    EXPECT_EQ(longhand_call(items[0], nullptr, 1), nullptr);
    EXPECT_EQ(longhand_to_int(items[1], nullptr), LONGHAND_MISUSE);
    EXPECT_EQ(longhand_exec(nullptr, "", nullptr), LONGHAND_MISUSE);
    EXPECT_EQ(longhand_limit(py, 0, -1), LONGHAND_MISUSE);
    EXPECT_EQ(longhand_limit(py, 10, 0), LONGHAND_OK);
    EXPECT_EQ(longhand_exec(py, "while True: pass", nullptr), LONGHAND_LIMIT);
    longhand_destroy(py);
    EXPECT_EQ(releases, 2);
    EXPECT_EQ(longhand_length(items[6], &count), LONGHAND_MISUSE);
}
