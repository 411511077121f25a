// A host that was written for the first release, and passes with it. It must compile and pass unchanged with every
// later one, so it shares nothing with the other tests.
#include <gtest/gtest.h>
#include <longhand/pylong.h>

#include <longhand/longhand.hpp>
#include <map>

namespace {

struct Counter {
    int add(int step) { return count += step; }
    int count;
};

}  // namespace

TEST(Released, OptionsKeepTheirOrderAndMeaning) {
    std::string printed;
    const auto print = [&](std::string_view text) { printed += text; };
    const auto resolve = [](std::string_view name) -> std::optional<longhand::ModuleSource> {
        return name == "game" ? std::optional(longhand::ModuleSource("level = 3", true)) : std::nullopt;
    };
    longhand::Interpreter py(
        {8 << 20, 100'000, std::chrono::minutes(1), false, false, print, print, [] { return "typed\n"; }, resolve});
    py.exec("import game, os; print(game.level, input(), len(os.environ))");
    EXPECT_EQ(printed, "3 typed 0\n");
    EXPECT_THROW(py.exec("open('file')"), longhand::Error);
    EXPECT_THROW(py.exec("bytes(10**8)"), longhand::Error);
    py.set_timeout(std::chrono::seconds(0));
    py.set_max_steps(100);
    try {
        py.exec("while True: pass");
        ADD_FAILURE();
    } catch (const longhand::LimitError& error) {
        EXPECT_EQ(error.limit(), longhand::LimitError::Limit::Steps);
    }
    py.interrupt();
    py.collect_garbage();
    EXPECT_LT(py.memory_used(), 8U << 20);
}

TEST(Released, FunctionsClassesAndValuesCross) {
    using longhand::arg;
    longhand::Interpreter py;
    const auto scale = [](std::int64_t value, std::optional<int> by) { return value * by.value_or(2); };
    py.def("scale", scale, arg("value"), arg("by") = nullptr);
    longhand::Class<Counter> bound = py.module("tools").bind<Counter>("Counter");
    bound.constructor<int>(arg("count") = 0).def("add", &Counter::add).property("count", &Counter::count);
    bound.def_static("ten", [] { return Counter{10}; });
    const auto shared = std::make_shared<Counter>(Counter{5});
    py.set("shared", shared);
    py.compile("from tools import Counter; shared.count += Counter(1).add(scale(2)) + Counter.ten().count").run();
    EXPECT_EQ(shared->count, 20);
    EXPECT_EQ(py.get("scale")(4, arg("by") = 3).as<int>(), 12);
    EXPECT_EQ(py.compile_expression("lambda n: -n").run().as<std::function<int(int)>>()(3), -3);

    const longhand::Value table = py.convert(std::map<std::string, std::vector<double>>{{"a", {1.5}}});
    table.set_item(1, std::make_tuple(true, longhand::Bytes{"b"}));
    EXPECT_EQ(table.repr(), "{'a': [1.5], 1: (True, b'b')}");
    std::string kinds;
    for (const longhand::Value& key : table) kinds += table[key].type_name();
    EXPECT_EQ(kinds, "listtuple");
    py.import("tools").set_attr("table", table);
    EXPECT_TRUE(table.truth() && table.size() == 2 && table.has_attr("get") && table.attr("get")(9).is_none());
}

TEST(Released, ErrorsTasksAndIntegersAreTheSame) {
    longhand::Interpreter py;
    py.def("fail", [] { throw std::out_of_range("far"); });
    try {
        py.exec("def f():\n    fail()\nf()", "plugin.py");
        ADD_FAILURE();
    } catch (const longhand::Error& error) {
        EXPECT_EQ(error.type_name() + "|" + error.message() + "|" + error.what(), "IndexError|far|IndexError: far");
        const auto& [file, function, line] = error.frames().back();
        EXPECT_EQ(file + " " + function + " " + std::to_string(line), "plugin.py f 2");
        EXPECT_TRUE(error.traceback().starts_with("Traceback"));
    }
    EXPECT_THROW(longhand::Value().str(), longhand::UsageError);

    py.exec("def count(n):\n    while n < 1000: n += 1\n    return n");
    longhand::Task task = py.start(py.get("count"), 0);
    EXPECT_FALSE(task.run(10) || task.done());
    EXPECT_TRUE(task.run(10'000));
    EXPECT_EQ(task.result().str(), "1000");

    PyObject* number = PyLong_FromString("0x1_0000_0000_0000_0000", nullptr, 0);
    EXPECT_TRUE(PyLong_AsLong(number) == -1 && PyErr_ExceptionMatches(PyExc_OverflowError));
    PyErr_Clear();
    EXPECT_EQ(to_value(number).str(), "18446744073709551616");
    Py_DECREF(number);
}
