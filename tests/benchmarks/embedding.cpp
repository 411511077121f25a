// What embedding costs, beside Lua 5.4 and libpython. Each figure is the best of several rounds, taken in turn.
#include <Python.h>
#include <malloc.h>

#include <chrono>
#include <cstdio>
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

void race(const char* title, int count, const Work& longhand, const Work& lua, const Work& python, int python_count) {
    double best[] = {1e9, 1e9, 1e9};
    for (int round = 0; round < 15; ++round) {
        best[0] = std::min(best[0], seconds_for(longhand, count) / count);
        best[1] = std::min(best[1], seconds_for(lua, count) / count);
        best[2] = std::min(best[2], seconds_for(python, python_count) / python_count);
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

void race_calls() {
    constexpr int calls = 500'000;
    const char* source = "def f(x): return x + 1\ndef loop(n):\n  for i in range(n): host(i)";
    longhand::Interpreter py;
    py.def("host", [](std::int64_t x) { return x + 1; });
    py.exec(source);
    const longhand::Value function = py.get("f");

    lua_State* lua = open_lua("function loop(n) for i = 1, n do host(i) end end return function(x) return x + 1 end");
    const lua_CFunction increment = [](lua_State* state) {
        lua_pushinteger(state, luaL_checkinteger(state, 1) + 1);
        return 1;
    };
    lua_register(lua, "host", increment);

    static PyMethodDef row = {"host", [](PyObject*, PyObject* x) { return PyLong_FromLong(PyLong_AsLong(x) + 1); },
                              METH_O};
    PyObject* main = PyImport_AddModule("__main__");
    PyModule_AddObject(main, "host", PyCFunction_New(&row, nullptr));
    require(PyRun_SimpleString(source) == 0);
    PyObject* python_function = PyObject_GetAttrString(main, "f");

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
            for (int index = 0; index < count; ++index) {
                PyObject* argument = PyLong_FromLong(index);
                PyObject* result = PyObject_CallOneArg(python_function, argument);
                require(PyLong_AsLong(result) == index + 1);
                Py_DECREF(argument);
                Py_DECREF(result);
            }
        },
        calls);
    race(
        "Call to the host, in a loop", calls, [&](int count) { py.get("loop")(count); },
        [&](int count) {
            lua_getglobal(lua, "loop");
            lua_pushinteger(lua, count);
            lua_call(lua, 1, 0);
        },
        [&](int count) { Py_DECREF(PyObject_CallMethod(main, "loop", "i", count)); }, calls);
    lua_close(lua);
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
        const Work work = [&](int) {
            try {
                py.exec(source);
                require(false);
            } catch (const longhand::LimitError&) {
            }
        };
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
    std::puts("| | Longhand | Lua | libpython |\n|---|---|---|---|");
    race_creation();
    race_calls();
    report_stopping();
    report_threads();
    std::printf("| Memory of each of 10,000 idle ones |");
    const auto interpreters = report_size(10'000, [] { return longhand::Interpreter(); });
    const auto states = report_size(10'000, [] { return std::shared_ptr<lua_State>(open_lua(""), lua_close); });
    std::puts(" |");
}
