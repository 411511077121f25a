#include <map>

#include "support.hpp"

using namespace longhand;

TEST(Embedding, NumbersNeverWrap) {
    Interpreter py;
    EXPECT_EQ(py.eval("-2**63").as<std::int64_t>(), INT64_MIN);
    EXPECT_EQ(py.eval("2**64 - 1").as<std::uint64_t>(), UINT64_MAX);
    EXPECT_EQ(py.convert(UINT64_MAX).str(), "18446744073709551615");
    EXPECT_EQ(py.eval("True").as<int>(), 1);
    EXPECT_EQ(py.eval("3").as<double>(), 3.0);
    EXPECT_RAISES(py.eval("2**63").as<std::int64_t>(), "OverflowError");
    EXPECT_RAISES(py.eval("2**64").as<std::uint64_t>(), "OverflowError");
    EXPECT_RAISES(py.eval("128").as<std::int8_t>(), "OverflowError");
    EXPECT_RAISES(py.eval("-1").as<unsigned>(), "OverflowError");
    EXPECT_RAISES(py.eval("1e300").as<float>(), "OverflowError");
    EXPECT_RAISES(py.eval("10**400").as<double>(), "OverflowError");
    EXPECT_RAISES(py.eval("1.5").as<int>(), "TypeError");
    EXPECT_RAISES(py.eval("1").as<bool>(), "TypeError");
}

TEST(Embedding, ContainersAndTextConvertBothWays) {
    Interpreter py;
    using Table = std::map<std::string, std::vector<std::optional<std::tuple<int, bool>>>>;
    const Table table = {{"é", {std::tuple(1, true), std::nullopt}}};
    EXPECT_EQ(py.convert(table).repr(), "{'é': [(1, True), None]}");
    EXPECT_EQ(py.convert(table).as<Table>(), table);
    EXPECT_EQ(py.convert(Bytes{"\xff"}).repr(), "b'\\xff'");
    EXPECT_EQ(py.eval("'a\\0b'").as<std::string>(), std::string("a\0b", 3));
    EXPECT_RAISES(py.convert("\xff"), "UnicodeDecodeError");
    EXPECT_RAISES(py.eval("'\\ud800'").as<std::string>(), "UnicodeEncodeError");
    EXPECT_RAISES(py.eval("'ab'").as<std::vector<std::string>>(), "TypeError");
    EXPECT_RAISES((py.eval("1, 2, 3").as<std::pair<int, int>>()), "ValueError");
}

TEST(Embedding, ValuesHaveCallsAttributesItemsAndIteration) {
    Interpreter py;
    py.exec("class Box: pass\nbox = Box()");
    const Value box = py.get("box");
    box.set_attr("items", std::vector{3, 1, 2});
    box.attr("items").set_item(0, 9);
    EXPECT_FALSE(box.has_attr("other"));
    EXPECT_EQ(box.attr("items")[-1].as<int>(), 2);
    std::string order;
    for (const Value& item : py.get("sorted")(box.attr("items"), arg("reverse") = true)) order += item.str();
    EXPECT_EQ(order, "921");
    EXPECT_EQ(py.get("max")(1, 2, 3, 4, 5, 6).as<int>(), 6);
    EXPECT_RAISES(py.get("absent"), "NameError: name 'absent' is not defined");
}

int subtract(int left, int right) noexcept { return left - right; }

TEST(Embedding, FunctionsTakeKeywordsDefaultsAndCallbacks) {
    Interpreter py;
    py.def("subtract", subtract, arg("left"), arg("right") = 1);
    py.def("twice", [](const std::function<int(int)>& function, int value) { return function(function(value)); });
    py.def("counter", [count = 0]() mutable { return ++count; });
    py.def("adder", [](int base) { return [base](int value) { return base + value; }; });
    EXPECT_EQ(
        py.eval("subtract(5), subtract(right=2, left=9), twice(lambda x: x * 3, 1), counter(), counter(), adder(1)(2)")
            .str(),
        "(4, 7, 9, 1, 2, 3)");
    EXPECT_EQ(error_of(py, "subtract()"), "TypeError: subtract() missing required argument 'left'");
    EXPECT_EQ(error_of(py, "subtract(1, left=1)"), "TypeError: subtract() got multiple values for argument 'left'");
    EXPECT_EQ(error_of(py, "counter(1)"), "TypeError: counter() takes 0 arguments (1 given)");
    EXPECT_RAISES(py.exec("subtract(2**31)"), "OverflowError");
    EXPECT_RAISES(py.exec("def deep(n): return twice(deep, n)\ndeep(1)"), "RecursionError");
}

TEST(Embedding, ExceptionsCrossBothWays) {
    Interpreter py;
    py.def("refuse", [] { throw std::invalid_argument("no"); });
    py.def("missing", [] { throw Error("KeyError", "key"); });
    py.def("relay", [](const Value& function) { function(); });
    py.exec("class Own(Exception): pass\nown = Own(1)\ndef fail():\n    raise own\n", "rules.py");
    py.exec("try: relay(fail)\nexcept Own as error: same = error is own");
    EXPECT_TRUE(py.get("same").as<bool>());
    EXPECT_EQ(error_of(py, "refuse()"), "ValueError: no");
    EXPECT_EQ(error_of(py, "missing()"), "KeyError: 'key'");
    EXPECT_RAISES(py.exec("1 +"), "SyntaxError");
    try {
        py.exec("own = Own(2)\nfail()", "main.py");
        FAIL();
    } catch (const Error& error) {
        ASSERT_EQ(error.frames().size(), 2);
        EXPECT_EQ(error.frames()[0].file, "main.py");
        EXPECT_EQ(error.frames()[1].function, "fail");
        EXPECT_EQ(error.frames()[1].line, 4);
        EXPECT_TRUE(error.traceback().ends_with("    raise own\nOwn: 2\n"));
    }
}

struct Named {
    std::string name() const { return "named"; }
};

struct Counted : Named {
    explicit Counted(int start) : value(start) { ++alive; }
    Counted(const Counted& other) : value(other.value) { ++alive; }
    ~Counted() { --alive; }

    static inline int alive = 0;
    int value;
};

TEST(Embedding, ClassesAreOwnedOrShared) {
    auto shared = std::make_shared<Counted>(5);
    {
        Interpreter py;
        py.bind<Counted>("Counted")
            .constructor<int>(arg("start") = 0)
            .property("value", &Counted::value)
            .property("double", [](const Counted& self) { return 2 * self.value; })
            .def("name", &Counted::name)
            .def("__add__", [](const Counted& self, const Counted& other) { return Counted(self.value + other.value); })
            .def("__eq__", [](const Counted& self,
                              const Counted* other) { return other != nullptr && self.value == other->value; })
            .def_static("zero", [] { return std::make_unique<Counted>(0); });
        py.set("shared", shared);
        py.exec("class Child(Counted):\n  def __init__(self, ready): ready and super().__init__(7)\nshared.value += 1");
        EXPECT_EQ(shared->value, 6);
        EXPECT_EQ(py.get("shared").as<std::shared_ptr<Counted>>(), shared);
        EXPECT_EQ(
            py.eval("(Child(True) + shared).double, Counted() == Counted.zero(), shared == 1, shared.name()").str(),
            "(26, True, False, 'named')");
        EXPECT_EQ(Counted::alive, 1);
        EXPECT_RAISES(py.exec("shared + 1"), "TypeError: unsupported operand");
        EXPECT_RAISES(py.exec("Child(False).value"), "TypeError: Child object is not initialised");
        EXPECT_RAISES(py.exec("Counted.name(1)"), "TypeError: expected Counted, not int");
        EXPECT_RAISES(py.exec("shared.__init__()"), "TypeError");
        EXPECT_RAISES(py.exec("shared.double = 1"), "AttributeError");
        EXPECT_RAISES(py.convert(Named()), "UsageError");
        py.exec("cycle = [Counted()]; cycle.append(cycle)");
        EXPECT_EQ(Counted::alive, 2);
    }
    EXPECT_EQ(Counted::alive, 1);
    EXPECT_EQ(shared.use_count(), 1);
}

TEST(Embedding, TheHostSuppliesStreamsAndModules) {
    std::string output;
    std::string errors;
    Options options;
    options.output = [&](std::string_view text) { output += text; };
    options.error_output = [&](std::string_view text) { errors += text; };
    options.input = [pieces = 0]() mutable { return ++pieces <= 2 ? "a\nb" : ""; };
    options.import_resolver = [](std::string_view name) -> std::optional<ModuleSource> {
        if (name == "game") return ModuleSource("from . import rules", true);
        if (name == "game.rules") return "LIVES = 3";
        if (name == "broken") throw std::runtime_error("no disk");
        return std::nullopt;
    };
    Interpreter py(options);
    py.module("host.config").set("level", 2);
    py.exec(
        "import sys, game, host.config\nprint(input(), sys.stdin.read().split(), game.rules.LIVES, host.config.level)");
    py.exec("print('oh', file=sys.stderr)");
    EXPECT_EQ(output, "a ['ba', 'b'] 3 2\n");
    EXPECT_EQ(errors, "oh\n");
    EXPECT_EQ(error_of(py, "import broken"), "RuntimeError: no disk");
    EXPECT_EQ(py.import("math").attr("isqrt")(17).as<int>(), 4);
}

TEST(Embedding, ScriptsCompileOnceAndRunOften) {
    Interpreter py;
    const Script square = py.compile_expression("x * x");
    for (const int x : {2, 3}) {
        py.set("x", x);
        EXPECT_EQ(square.run().as<int>(), x * x);
    }
    EXPECT_TRUE(py.compile("x = 1").run().is_none());
}

TEST(Embedding, MisusedValuesGiveErrors) {
    Value orphan;
    EXPECT_EQ(error_of([&] { orphan.str(); }), "UsageError: this value is empty");
    Interpreter other;
    {
        Interpreter py;
        orphan = py.eval("[1]");
        py.def("keep", [held = orphan] { return held; });
        EXPECT_EQ(error_of([&] { other.set("x", orphan); }), "UsageError: this value belongs to another interpreter");
        other.def("ask", [&] { return py.eval("6 * 7").as<int>(); });
        EXPECT_EQ(other.eval("[ask(), 'x' * 2]").str(), "[42, 'xx']");
    }
    const Value copy = orphan;
    EXPECT_EQ(error_of([&] { copy.size(); }), "UsageError: this value's interpreter has been destroyed");
    EXPECT_RAISES(other.get("print")(copy), "UsageError");

    auto doomed = std::make_unique<Interpreter>();
    doomed->def("leave", [&] { doomed.reset(); });
    EXPECT_RAISES(doomed->exec("leave()\nwhile True: pass"), "LimitError");
}
