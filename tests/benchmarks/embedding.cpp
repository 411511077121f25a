// What embedding costs, beside Lua 5.4 and pybind11 on libpython. Each figure is the best of several rounds, taken in
// turn.
#include <Python.h>
#include <malloc.h>
#include <pybind11/pybind11.h>

#include <chrono>
#include <cstdio>
#include <ctime>
#include <longhand/longhand.hpp>
#include <lua.hpp>
#include <thread>

namespace {

// Does the work this many times.
using Work = std::function<void(int)>;

double seconds_for(const Work& work, int count) {
    const auto start = std::chrono::steady_clock::now();
    work(count);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Other programs on the machine disturb this less.
double processor_seconds_for(const Work& work, int count) {
    const std::clock_t start = std::clock();
    work(count);
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void race(const char* title, int count, const Work& longhand, const Work& lua, const Work& python, int python_count) {
    double best[] = {1e9, 1e9, 1e9};
    for (int round = 0; round < 15; ++round) {
        best[0] = std::min(best[0], processor_seconds_for(longhand, count) / count);
        best[1] = std::min(best[1], processor_seconds_for(lua, count) / count);
        best[2] = std::min(best[2], processor_seconds_for(python, python_count) / python_count);
    }
    std::printf("| %s | %.0f ns | %.0f ns | %.0f ns |\n", title, best[0] * 1e9, best[1] * 1e9, best[2] * 1e9);
}

void require(bool condition) {
    if (!condition) throw std::runtime_error("a benchmark gave the wrong answer");
}

lua_State* open_lua(const char* source) {
    lua_State* lua = luaL_newstate();
    luaL_openlibs(lua);
    require(luaL_dostring(lua, source) == 0);
    return lua;
}

// The bytes that malloc has handed out for each of many live interpreters.
template <class Make>
auto report_size(int count, Make make) {
    const std::size_t before = mallinfo2().uordblks;
    std::vector<decltype(make())> all;
    all.reserve(count);
    for (int index = 0; index < count; ++index) all.push_back(make());
    std::printf(" %zu KB |", (mallinfo2().uordblks - before) / count / 1000);
    return all;
}

void race_creation() {
    race(
        "Create, run `1 + 1`, destroy", 200,
        [](int count) {
            while (count-- > 0) require(longhand::Interpreter().eval("1 + 1").as<int>() == 2);
        },
        [](int count) {
            while (count-- > 0) lua_close(open_lua("return 1 + 1"));
        },
        [](int) {
            PyThreadState* main = PyThreadState_Get();
            PyThreadState* other = Py_NewInterpreter();
            require(PyRun_SimpleString("1 + 1") == 0);
            Py_EndInterpreter(other);
            PyThreadState_Swap(main);
        },
        1);
}

struct Counter {
    std::int64_t add(std::int64_t amount) { return total += amount; }
    std::int64_t total = 0;
};

void race_calls() {
    constexpr int calls = 200'000;
    const char* source =
        "def f(x): return x + 1\ndef loop(n):\n  for i in range(n): host(i)\n"
        "def method_loop(n):\n  counter = Counter()\n  for i in range(n): counter.add(i)";
    const auto increment = [](std::int64_t x) { return x + 1; };
    longhand::Interpreter py;
    py.def("host", increment);
    py.bind<Counter>("Counter").constructor<>().def("add", &Counter::add);
    py.exec(source);
    const longhand::Value function = py.get("f");

    lua_State* lua = open_lua(
        "function loop(n) for i = 1, n do host(i) end end "
        "function method_loop(n) local c = counter for i = 1, n do c:add(i) end end return function(x) return x + 1 "
        "end");
    lua_register(lua, "host", [](lua_State* state) {
        lua_pushinteger(state, luaL_checkinteger(state, 1) + 1);
        return 1;
    });
    new (lua_newuserdata(lua, sizeof(Counter))) Counter;
    luaL_newmetatable(lua, "Counter");
    lua_pushvalue(lua, -1);
    lua_setfield(lua, -2, "__index");
    lua_pushcfunction(lua, [](lua_State* state) {
        auto* counter = static_cast<Counter*>(luaL_checkudata(state, 1, "Counter"));
        lua_pushinteger(state, counter->add(luaL_checkinteger(state, 2)));
        return 1;
    });
    lua_setfield(lua, -2, "add");
    lua_setmetatable(lua, -2);
    lua_setglobal(lua, "counter");

    pybind11::module_ main = pybind11::module_::import("__main__");
    main.def("host", increment);
    pybind11::class_<Counter>(main, "Counter").def(pybind11::init<>()).def("add", &Counter::add);
    require(PyRun_SimpleString(source) == 0);
    const pybind11::object python_function = main.attr("f");

    race(
        "Call from the host", calls,
        [&](int count) {
            for (int index = 0; index < count; ++index) require(function(index).as<int>() == index + 1);
        },
        [&](int count) {
            for (int index = 0; index < count; ++index) {
                lua_pushvalue(lua, 1);
                lua_pushinteger(lua, index);
                require(lua_pcall(lua, 1, 1, 0) == 0 && lua_tointeger(lua, -1) == index + 1);
                lua_pop(lua, 1);
            }
        },
        [&](int count) {
            for (int index = 0; index < count; ++index) require(python_function(index).cast<int>() == index + 1);
        },
        calls);
    for (const auto& row :
         {std::pair("Call to the host, in a loop", "loop"), {"Call of a bound method, in a loop", "method_loop"}}) {
        race(
            row.first, calls, [&](int count) { py.get(row.second)(count); },
            [&](int count) {
                lua_getglobal(lua, row.second);
                lua_pushinteger(lua, count);
                lua_call(lua, 1, 0);
            },
            [&](int count) { main.attr(row.second)(count); }, calls);
    }
    lua_close(lua);
}

void run_until_stopped(const std::function<void()>& action) {
    try {
        action();
        require(false);
    } catch (const longhand::LimitError&) {
    }
}

// The time that passes after a deadline, while the collector has a large heap to go through.
void report_stopping_with_large_heap() {
    constexpr std::chrono::milliseconds timeout(20);
    longhand::Interpreter py;
    py.exec("kept = [[n, (n,)] for n in range(2_000_000)]");
    const longhand::Script churn = py.compile("while True:\n  cycle = [None] * 50\n  cycle[0] = cycle");
    py.set_timeout(timeout);
    double worst = 0;
    for (int round = 0; round < 400; ++round) {
        // The processor's clock runs no faster than the real one, and leaves out the waits for a core.
        worst = std::max(worst, processor_seconds_for([&](int) { run_until_stopped([&] { churn.run(); }); }, 1));
    }
    std::printf("| The same with 256 MB of small containers alive | %.1f ms | | |\n", worst * 1000 - timeout.count());
}

// The longest that any of some native work runs past a deadline.
void report_stopping() {
    constexpr std::chrono::milliseconds timeout(20);
    longhand::Interpreter py;
    py.exec("import re\nitems = [n * 7919 % 1000003 for n in range(10**6)]\nwords = list(map(str, items))");
    py.set_timeout(timeout);
    double worst = 0;
    for (const char* source :
         {"3 ** 10**8", "sum(range(10**12))", "while True: sorted(items)", "while True: sorted(words)",
          "while True: -1 in items", "re.match(r'(a+)+\\1b\\1', 'a' * 60 + 'cb')"}) {
        const Work work = [&](int) { run_until_stopped([&] { py.exec(source); }); };
        for (int round = 0; round < 3; ++round) worst = std::max(worst, seconds_for(work, 1));
    }
    std::printf("| Worst overrun of a deadline by native work | %.0f ms | | |\n", worst * 1000 - timeout.count());
}

void report_threads() {
    const Work in_threads = [](int count) {
        std::vector<std::jthread> threads;
        while (count-- > 0)
            threads.emplace_back([] { longhand::Interpreter().exec("for n in range(10**6): [str(n)] * 3"); });
    };
    double one = 1e9;
    double two = 1e9;
    for (int round = 0; round < 15; ++round) {
        one = std::min(one, seconds_for(in_threads, 1));
        two = std::min(two, seconds_for(in_threads, 2));
    }
    std::printf("| Throughput of two threads against one | %.2f | | |\n", 2 * one / two);
}

}  // namespace

int main() {
    Py_Initialize();
    std::puts("| | Longhand | Lua | pybind11 |\n|---|---|---|---|");
    race_creation();
    race_calls();
    report_stopping();
    report_stopping_with_large_heap();
    report_threads();
    std::printf("| Memory of each of 10,000 idle ones |");
    const auto interpreters = report_size(10'000, [] { return longhand::Interpreter(); });
    const auto states = report_size(10'000, [] { return std::shared_ptr<lua_State>(open_lua(""), lua_close); });
    std::printf(" |\n| The same after a small script |");
    const auto used = report_size(1000, [] {
        longhand::Interpreter py;
        py.exec("def total(n): return sum(range(n))\nanswer = total(10)");
        return py;
    });
    std::puts(" | |");
}
