#include <algorithm>
#include <filesystem>
#include <list>
#include <map>

#include "objects/core/context.hpp"
#include "objects/platform/platform.hpp"
#include "support.hpp"

using namespace longhand;
using namespace std::chrono_literals;

namespace {

struct Vec {
    bool operator==(const Vec&) const = default;
    double x = 0, y = 0;
};

struct Player {
    Vec position;
    std::vector<Vec> path;
    std::vector<float> samples = {1, 2};
    std::function<int(Player*)> on_hit;
    Value data;
    std::shared_ptr<void> witness;
};

struct Watched : Tracked {
    Vec place;
};

struct Tagged {
    virtual ~Tagged() = default;
    int tag = 7;
};

struct Shape {
    virtual ~Shape() = default;
    virtual double area() const = 0;
    virtual std::string move(Vec& place, int steps) { return steps == 0 ? "" : "c" + move(place, steps - 1); }
};

struct Square : Tagged, Shape {
    double area() const override { return 4; }
};
struct SecretSquare : Square {};

struct ScriptedShape : Shape, Overridable {
    double area() const override { return call_override<double>("area"); }
    std::string move(Vec& place, int steps) override {
        return overridden("move") ? call_override<std::string>("move", place, steps) : Shape::move(place, steps);
    }
};

struct Scene {
    ~Scene() {
        if (listener != nullptr) *last_tag = listener->tag;
    }
    std::vector<std::shared_ptr<Shape>> shapes;
    Tagged* listener = nullptr;
    int* last_tag = nullptr;
};

enum class Side { Left = 1, Right };
enum Mask { Red = 1, Blue = 2 };

struct Broken : std::runtime_error {
    using runtime_error::runtime_error;
};
struct Shattered : Broken {
    using Broken::Broken;
};

struct Opaque;

struct Celsius {
    int degrees;
};

}  // namespace

template <>
struct longhand::Convert<Celsius> {
    static std::string to_python(Celsius value) { return std::to_string(value.degrees) + " degrees centigrade"; }
    static Celsius from_python(int degrees) { return {degrees}; }
};

namespace {

class Binding : public testing::Test {
protected:
    Binding() {
        py.bind<Vec>("Vec", doc("A \"vector\"\\"))
            .overload_constructor<>()
            .overload_constructor<double, double>(arg("x"), arg("y") = 0.0)
            .field("x", &Vec::x)
            .overload("__mul__",
                      [](const Vec& self, double by) {
                          return Vec{self.x * by, self.y * by};
                      })
            .overload("__mul__", [](const Vec& self, const Vec& other) { return self.x * other.x; })
            .def("after", [](Vec& self, const std::function<void()>& action) { return action(), self.x; });
        bind_vector<std::vector<Vec>>(py, "Path");
        py.bind<Player>("Player")
            .constructor<>()
            .field("position", &Player::position)
            .readonly_field("seen", &Player::position)
            .property("copied", &Player::position)
            .field("path", &Player::path)
            .field("on_hit", &Player::on_hit)
            .field("data", &Player::data)
            .def("grow", [](Player& self) { self.samples.resize(1000); })
            .buffer(&Player::samples)
            .traverse(
                [](Player& self, ValueVisitor& visit) { visit(self.on_hit), visit(self.data), visit(self.data); });
        py.bind<Tagged>("Tagged").constructor<>().field("tag", &Tagged::tag);
        py.bind<Shape, ScriptedShape>("Shape").constructor<>().def("area", &Shape::area).def("move", &Shape::move);
        py.bind<Square, Tagged, Shape>("Square");
        py.bind<Scene>("Scene")
            .factory([this] { return std::unique_ptr<Scene>(new Scene{.last_tag = &last_tag}); })
            .def("add", [](Scene& self, std::shared_ptr<Shape> shape) { self.shapes.push_back(std::move(shape)); })
            .def("first", [](Scene& self) { return self.shapes.at(0).get(); })
            .def(
                "listen", [](Scene& self, Tagged* listener) { self.listener = listener; }, keeps_alive(1))
            .traverse([](Scene& self, ValueVisitor& visit) { std::ranges::for_each(self.shapes, std::ref(visit)); });
    }

    std::string shown(const char* expression) { return py.eval(expression).repr(); }

    int last_tag = 0;
    Interpreter py;
};

}  // namespace

TEST_F(Binding, OverloadsGoByTheClosestTypes) {
    py.overload("f", [](double) { return "float"; })
        .overload("f", [](std::int8_t) { return "small"; })
        .overload("f", [](std::int64_t) { return "int"; })
        .overload("f", [](bool) { return "bool"; })
        .overload("f", [](const std::vector<std::string>&) { return "texts"; })
        .overload("f", [](const std::vector<int>&) { return "ints"; })
        .overload(
            "f", [](int, int) -> const char* { throw Error("TypeError", "its own"); }, arg("a"), arg("b"));
    EXPECT_EQ(shown("f(1.0), f(1), f(1000), f(2**70), f(True), f(['a']), f((1,))"),
              "('float', 'small', 'int', 'float', 'bool', 'texts', 'ints')");
    EXPECT_EQ(error_of(py, "f(1, b=2)"), "TypeError: its own");
    EXPECT_EQ(error_of(py, "Vec('a', z=1)"),
              "TypeError: no overload of __init__() takes (str, z=int); the candidates are:\n"
              "    __init__(self) -> None\n    __init__(self, x: float, y: float = 0.0) -> None");
    EXPECT_EQ(shown("(Vec(2) * 3).x, Vec(2) * Vec(4)"), "(6.0, 8.0)");
    EXPECT_RAISES(py.exec("Vec() * 'a'"), "TypeError: can't multiply");
    py.def(
        "f", [] { return "alone"; }, doc("Replaces them."));
    EXPECT_EQ(shown("f(), f.__doc__"), "('alone', 'Replaces them.')");
    EXPECT_RAISES(Class<Vec>(py.get("Vec")).overload_static("after", [] {}), "UsageError");
    EXPECT_RAISES(py.def(
                      "g", [](int) {}, keeps_alive(2)),
                  "UsageError");
}

TEST_F(Binding, PointersHaveTheirDynamicTypeAndConvertToBases) {
    SecretSquare square;
    py.set("shape", static_cast<Shape*>(&square)).set("tagged", static_cast<Tagged*>(&square));
    py.overload("kind", [](const Shape&) { return "shape"; }).overload("kind", [](const Square&) { return "square"; });
    EXPECT_EQ(shown("type(shape).__name__, shape is tagged, shape.tag, shape.area(), kind(shape), kind(Shape())"),
              "('Square', True, 7, 4.0, 'square', 'shape')");
    EXPECT_EQ(py.get("tagged").as<Shape*>(), &square);
    EXPECT_RAISES(py.eval("Tagged()").as<Square*>(), "TypeError: expected Square, not Tagged");
    EXPECT_RAISES(py.exec("Square()"), "TypeError: cannot create 'Square' instances");
    EXPECT_RAISES(py.exec("Scene().add(shape)"), "TypeError: this Square is only a reference");
    EXPECT_RAISES((Interpreter().bind<Square, Shape>("Square")), "UsageError: bind the bases");
    py.revoke(static_cast<Shape*>(&square));
    EXPECT_RAISES(py.exec("tagged.tag"), "ReferenceError");
}

TEST_F(Binding, PythonClassesOverrideVirtualFunctions) {
    py.exec(R"(
class Circle(Shape):
    def area(self): return self.size
    def move(self, place, steps):
        global kept
        kept = place
        place.x += 1
        return "p" + super().move(place, steps)
circle = Circle(); circle.size = 3
scene = Scene(); scene.add(circle)
del circle)");
    const std::shared_ptr<Shape> shape = py.get("scene").as<Scene&>().shapes[0];
    Vec place;
    EXPECT_EQ(shape->area(), 3);
    EXPECT_EQ(shape->move(place, 2), "pcpcp");
    EXPECT_EQ(place.x, 3);
    EXPECT_RAISES(py.exec("kept.x"), "ReferenceError");
    EXPECT_EQ(shown("scene.first().size"), "3");
    EXPECT_RAISES(py.exec("Shape().area()"), "NotImplementedError: no Python class overrides area()");
    EXPECT_EQ(py.eval("type('Plain', (Shape,), {})()").as<std::shared_ptr<Shape>>()->move(place, 1), "c");
    py.exec("scene.first().size = 'wide'");
    EXPECT_RAISES(shape->area(), "TypeError");
    py = Interpreter();
    EXPECT_EQ(shape->move(place, 1), "c");
    EXPECT_RAISES(shape->area(), "NotImplementedError");
}

TEST_F(Binding, ReferencesChangeTheirOwnerAndKeepItAlive) {
    py.exec("player = Player(); player.position.x = 1; player.copied.x = 2; place = player.position; del player");
    EXPECT_EQ(shown("place.x"), "1.0");
    EXPECT_EQ(error_of(py, "Player().seen.x = 1"), "TypeError: this Vec is read-only");
    const Player constant;
    py.set("constant", &constant);
    EXPECT_RAISES(py.exec("constant.position.x = 1"), "TypeError");
    py.def(
        "same", [](Vec& given) -> Vec& { return given; }, by_reference);
    py.def("inner", [](Player* given) { return &given->position; });
    EXPECT_EQ(shown("same(place) is place, inner(Player()).x"), "(True, 0.0)");
}

TEST_F(Binding, WhatTheHostDestroysRaisesReferenceError) {
    py.bind<Watched>("Watched").field("place", &Watched::place);
    auto player = std::make_unique<Player>();
    auto watched = std::make_unique<Watched>();
    auto shared = std::make_shared<Vec>(Vec{5});
    py.set("player", player.get()).set("watched", std::ref(*watched)).set("weak", std::weak_ptr(shared));
    py.def("drop", [&] { shared.reset(); }).def("end", [&] { py.revoke(player.get()), player.reset(); });
    py.exec("parts = player.position, watched.place, weak; view = memoryview(player)");
    py.exec("class Ending:\n  def __float__(self): end(); return 1.0");
    EXPECT_EQ(shown("weak.after(drop)"), "5.0");
    EXPECT_RAISES(py.exec("player.position.x = Ending()"), "ReferenceError");
    watched.reset();
    for (const char* use : {"parts[0].x", "parts[1].x", "parts[2].x", "view[0]", "player.grow()", "Vec() * parts[0]"})
        EXPECT_RAISES(py.exec(use), "ReferenceError") << use;
}

TEST_F(Binding, IncompleteClassesPassByPointer) {
    int storage = 0;
    auto* handle = reinterpret_cast<Opaque*>(&storage);
    py.bind<Opaque>("Opaque").def("is_mine", [handle](Opaque* self) { return self == handle; });
    py.def("open_handle", [handle] { return handle; });
    EXPECT_EQ(shown("(handle := open_handle()).is_mine()"), "True");
    py.revoke(handle);
    EXPECT_RAISES(py.exec("handle.is_mine()"), "ReferenceError");
}

TEST_F(Binding, AnArgumentOutlivesWhatPointsToIt) {
    py.exec("scene = Scene(); tagged = Tagged(); tagged.tag = 1; scene.listen(tagged); del tagged, scene");
    EXPECT_EQ(last_tag, 1);
    py.exec("scene = Scene(); tagged = Tagged(); tagged.tag = 2; scene.listen(tagged)");
    py = Interpreter();
    EXPECT_EQ(last_tag, 2);
}

TEST_F(Binding, CyclesThroughHostObjectsAreFreed) {
    py.exec(R"(
import weakref
class Circle(Shape): pass
def make():
    player, scene, circle = Player(), Scene(), Circle()
    player.data = [player]; player.on_hit = lambda given: player is given
    circle.scene = scene; scene.add(circle)
    return player, scene
held = make()
plain = Player(); plain.data = bytes(range(9))
references = [weakref.ref(item) for item in make() + held])");
    py.collect_garbage();
    EXPECT_EQ(shown("[reference() is None for reference in references]"), "[True, True, False, False]");
    EXPECT_EQ(shown("len(bytes(9)) + sum(plain.data)"), "45");
    // The host's own share keeps what is inside in working order.
    const auto shared = py.eval("held[0]").as<std::shared_ptr<Player>>();
    py.exec("del held");
    py.collect_garbage();
    EXPECT_EQ(shared->on_hit(shared.get()), 1);
}

TEST_F(Binding, EnumsAndExceptionsArePythonsOwn) {
    py.def("flip", [](Side side) { return side == Side::Left ? Side::Right : Side(9); });
    EXPECT_EQ(shown("flip(1)"), "2");
    py.bind_enum<Side>("Side", {{"LEFT", Side::Left}, {"RIGHT", Side::Right}});
    py.bind_enum<Mask>("Mask", {{"RED", Red}, {"BLUE", Blue}}, EnumStyle::IntFlag);
    py.def("same", [](Mask mask) { return mask; });
    EXPECT_EQ(shown("flip(Side.LEFT), same(Mask.RED | Mask.BLUE), same(2)"),
              "(<Side.RIGHT: 2>, <Mask.RED|BLUE: 3>, <Mask.BLUE: 2>)");
    EXPECT_EQ(error_of(py, "flip(1)"), "TypeError: expected Side, not int");
    EXPECT_EQ(error_of(py, "flip(Side.RIGHT)"), "ValueError: 9 is not a valid Side");
    EXPECT_RAISES(py.bind_enum<Side>("Again", {}), "UsageError");

    py.bind_exception<Shattered>("Shattered", py.bind_exception<Broken>("Broken", py.get("ValueError")));
    py.def("drop", [] { throw Shattered("glass"); }).def("name", [] { throw Error("Broken", "named"); });
    py.exec("try: drop()\nexcept Broken as error: caught = error");
    EXPECT_EQ(shown("caught, isinstance(caught, ValueError)"), "(Shattered('glass'), True)");
    EXPECT_EQ(error_of(py, "name()"), "Broken: named");
    EXPECT_RAISES(py.bind_exception<Vec>("Wrong", py.get("int")), "TypeError");
}

TEST_F(Binding, StandardTypesConvertBothWays) {
    using Choice = std::variant<std::monostate, double, int, std::string, std::set<int>>;
    EXPECT_EQ(py.convert(py.eval("None, 1.5, 2, 2**40, 'a', [3, 3]").as<std::vector<Choice>>()).repr(),
              "[None, 1.5, 2, 1099511627776.0, 'a', {3}]");
    EXPECT_RAISES(py.eval("len").as<Choice>(), "TypeError: expected None | float | int | str | Iterable[int], not");
    EXPECT_EQ(py.convert(-1500ms).repr(), "-1.5");
    EXPECT_EQ(py.eval("-0.1").as<std::chrono::milliseconds>(), -100ms);
    EXPECT_RAISES(py.eval("1e12").as<std::chrono::nanoseconds>(), "OverflowError");
    EXPECT_RAISES(py.eval("'1'").as<std::chrono::seconds>(), "TypeError");
    const std::filesystem::path path = "é/\xff";
    EXPECT_EQ(py.convert(path).as<std::filesystem::path>(), path);
    EXPECT_RAISES(py.eval("'a\\0'").as<std::filesystem::path>(), "ValueError");
    EXPECT_EQ(py.convert(py.eval("-2**127").as<__int128_t>()).str(), shown("-2**127"));
    EXPECT_EQ(py.convert(py.eval("2**128 - 1").as<__uint128_t>()).str(), shown("2**128 - 1"));
    EXPECT_RAISES(py.eval("2**127").as<__int128_t>(), "OverflowError");
    EXPECT_RAISES(py.eval("-1").as<__uint128_t>(), "OverflowError");
    EXPECT_EQ(py.eval("-(2**128 + 5)").as<IntDigits>().digits, (std::vector<std::uint64_t>{5, 0, 1}));
    EXPECT_TRUE(py.get("id")(IntDigits{true, {0, 0}}).str() == shown("id(0)"));
    py.def("warm", [](std::vector<Celsius> given) { return given.at(0); });
    EXPECT_EQ(shown("warm([20])"), "'20 degrees centigrade'");
    // One that the host binds as a class stays a class.
    py.bind<std::set<char>>("Letters").def("add", [](std::set<char>& self, char letter) { self.insert(letter); });
    py.set("letters", std::set<char>()).get("letters").attr("add")('a');
    EXPECT_EQ(py.get("letters").as<std::set<char>>(), std::set{'a'});
}

TEST_F(Binding, BuffersAreSharedAndNeverDangle) {
    py.def("fill", [](std::span<float> items) { std::ranges::fill(items, 9); });
    py.def("count", [](std::span<const float> items) { return items.size(); });
    py.exec("player = Player(); view = memoryview(player); fill(view[1:]); view[0] = 4");
    EXPECT_EQ(py.get("player").as<Player&>().samples, (std::vector<float>{4, 9}));
    EXPECT_EQ(shown("count(player), count([1, 2, 3]), count(memoryview(bytearray(16)).cast('f'))"), "(2, 3, 4)");
    EXPECT_EQ(error_of(py, "fill(bytearray(4))"), "TypeError: expected a buffer of format 'f', not 'B'");
    EXPECT_EQ(error_of(py, "fill(view.toreadonly())"), "TypeError: expected a writable buffer");
    EXPECT_RAISES(py.exec("fill([1.0])"), "TypeError: expected a buffer");
    EXPECT_RAISES(py.exec("fill(memoryview(bytearray(9))[1:].cast('f'))"), "ValueError");
    EXPECT_RAISES(py.exec("player.grow(); view[0]"), "ReferenceError");
    std::uint16_t pixels[] = {1, 2};
    py.set("pixels", SharedBuffer(std::span(pixels)));
    py.exec("import re; pixels[1] += 1; found = re.finditer(b'[^\\0]', pixels)");
    EXPECT_EQ(pixels[1], 3);
    py.revoke(&pixels[0]);
    pixels[1] = 0;
    EXPECT_EQ(shown("len(list(found))"), "2");
    EXPECT_RAISES(py.exec("bytes(pixels)"), "ReferenceError");
}

TEST_F(Binding, ContainersChangeInPlace) {
    py.exec("player = Player(); path = player.path; path.append(Vec(1)); first = path[0]");
    py.exec("path.extend([Vec(n) for n in range(99)]); first.x = 5\nfor point in path: point.x += 1");
    EXPECT_EQ(shown("len(player.path), player.path[0].x, path[-1].x, len(path[::2]), Vec(6) in path, path.pop().x"),
              "(100, 6.0, 99.0, 50, True, 99.0)");
    EXPECT_RAISES(py.exec("first.after(path.clear)"), "RuntimeError: the container cannot change");
    EXPECT_RAISES(py.exec("path.clear(); first.x"), "ReferenceError");
    EXPECT_RAISES(py.exec("path[0]"), "IndexError");
    bind_map<std::map<std::string, Vec>>(py, "Places");
    py.exec("places = Places({'a': Vec(1)}); places['b'] = Vec(); places['b'].x = 2; b = places['b']");
    EXPECT_EQ(shown("[(key, value.x) for key, value in places.items()], list(places), 1 in places, places.get('c')"),
              "([('a', 1.0), ('b', 2.0)], ['a', 'b'], False, None)");
    EXPECT_RAISES(py.exec("del places['b']; b.x"), "ReferenceError");
    EXPECT_EQ(error_of(py, "places['b']"), "KeyError: 'b'");
    py.bind<std::list<int>>("Chain").iterable();
    py.set("chain", std::list{1, 2});
    py.def("upto", [](int end) {
        return make_iterator([end, next = 0]() mutable { return next < end ? std::optional(next++) : std::nullopt; });
    });
    EXPECT_EQ(shown("list(chain), list(upto(3))"), "([1, 2], [0, 1, 2])");
}

TEST_F(Binding, ExtraArgumentsAreCollectedAndSpread) {
    py.def(
        "relay",
        [](const Value& target, VarArgs rest, int extra, KeywordArgs named) { return target(rest, extra, named); },
        arg("target"), arg("extra") = 0);
    EXPECT_EQ(shown("relay(lambda *a, **k: (a, k), 1, 2, extra=3, z=4)"), "((1, 2, 3), {'z': 4})");
    EXPECT_RAISES(py.exec("relay()"), "TypeError");
    EXPECT_RAISES(py.def("f", [](KeywordArgs, int) {}), "UsageError");
    EXPECT_RAISES(py.def("f", [](VarArgs, int) {}), "UsageError");
}

TEST_F(Binding, StubsQuoteTextAndLeaveOutWhatIsNoName) {
    py.def("a b\nimport os", [] {}).set("LIMIT", 3);
    py.def(
        "find", [](std::optional<int>) { return std::map<std::string, Vec>(); }, arg("class") = 1, doc("\"\"\"\r"));
    py.exec("own = 1");
    const std::string stub = py.stub();
    for (const char* part :
         {"class Vec:\n    \"\"\"A \\\"vector\\\"\\\\\"\"\"\n", "class Square(Tagged, Shape):", "LIMIT: int\n",
          "def find(arg0: int | None = 1, /) -> dict[str, Vec]:\n    \"\"\"\\\"\\\"\\\"\\x0d\"\"\"\n"})
        EXPECT_NE(stub.find(part), stub.npos) << part << stub;
    EXPECT_EQ(stub.find("import os"), stub.npos);
    EXPECT_EQ(stub.find("own"), stub.npos);
    py.compile(stub);
    EXPECT_RAISES(py.write_stubs(__FILE__ "/stubs"),
                  longhand::platform::is_windows ? "FileNotFoundError" : "NotADirectoryError");
    EXPECT_RAISES(py.write_stubs("stubs", "../host"), "UsageError");
}

// It leaves out keeps_alive(), which keeps its argument for good if there is no memory to note it.
TEST_F(Binding, SurvivesEachFailedAllocation) {
#ifndef LONGHAND_SANITIZE
    GTEST_SKIP() << "with free lists, only requests for whole blocks can fail";
#endif
    objects::Heap* heap = nullptr;
    py.def("find_heap", [&] { heap = &objects::context().heap; }).get("find_heap")();
    py.exec(R"(
class Circle(Shape):
    def area(self): return 300.5
def play():
    player, scene = Player(), Scene()
    player.path.extend([Vec(1.5), Vec(2, y=3) * 2]); player.position.x = 7; player.on_hit = lambda given: 1000
    scene.add(Circle()); memoryview(player)[0] = 4
    try: Vec("a")
    except TypeError: pass
    return [point.x for point in player.path], scene.first().area(), player.on_hit(player)
async def wait(promise): return await promise)");
    const auto expect = [](const Value& value, const char* shown) { EXPECT_EQ(value.repr(), shown); };
    const std::function<void()> actions[] = {
        [&] { expect(py.get("play")(), "([1.5, 4.0], 300.5, 1000)"); },
        [&] { EXPECT_EQ(py.get("Circle")().as<std::shared_ptr<Shape>>()->area(), 300.5); },
        [&] {
            using Choice = std::variant<double, std::string, std::set<int>>;
            expect(py.convert(py.eval("1.5, 'ab', [300]").as<std::vector<Choice>>()), "[1.5, 'ab', {300}]");
            expect(py.convert(std::tuple(-1500ms, Celsius{1}, IntDigits{true, {0, 1}})),
                   "(-1.5, '1 degrees centigrade', -18446744073709551616)");
        },
        [&] {
            Module module = py.fresh_module();
            Player player;
            std::uint16_t pixels[] = {1, 2};
            module.overload("f", [](double) { return 1; }).overload("f", [](VarArgs, KeywordArgs) { return 2; });
            module.def("once", [] { return make_iterator([]() -> std::optional<int> { return {}; }); });
            const std::shared_ptr<void> ending(nullptr, [&](void*) { py.revoke(&player), py.revoke(&pixels[0]); });
            module.set("player", &player).set("pixels", SharedBuffer(std::span(pixels)));
            const Script script = py.compile_expression("f(1.5), f(a=1), list(once()), player.position.x, pixels[1]");
            expect(py.load(script.share()).run(module), "(1, 2, [], 0.0, 2)");
            EXPECT_NE(module.stub(), "");
        },
        [&] {
            const Promise promise = py.promise();
            Task task = py.spawn(py.get("wait"), promise);
            task.run(100);
            promise.resolve("done");
            task.run(100);
            expect(task.result(), "'done'");
        },
    };
    const auto memory_after_failures = [&](const std::function<void()>& action) {
        for (std::int64_t count = 0, left = -1; left < 0; ++count) {
            heap->requests_until_failure = count;
            const std::string error = error_of(action);
            left = std::exchange(heap->requests_until_failure, -1);
            EXPECT_TRUE(error == "nothing was thrown" || (left < 0 && error.starts_with("MemoryError")))
                << error << ", at allocation " << count << " of action " << &action - actions;
        }
        py.collect_garbage();
        return py.memory_used();
    };
    for (const std::function<void()>& action : actions) {
        action();
        // Tables grow in the first round, and a leak would grow in the second too.
        const std::size_t first = memory_after_failures(action);
        EXPECT_LE(memory_after_failures(action), first) << &action - actions;
    }
}
