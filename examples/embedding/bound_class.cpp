// A C++ class with a constructor, properties, methods and operators, in a module that scripts import.
#include <cmath>
#include <iostream>
#include <longhand/longhand.hpp>

struct Vector {
    double x = 0, y = 0;

    double length() const { return std::hypot(x, y); }
    Vector operator+(const Vector& other) const { return {x + other.x, y + other.y}; }
};

int main() {
    using longhand::arg;
    longhand::Interpreter py;
    py.module("geometry")
        .bind<Vector>("Vector")
        .constructor<double, double>(arg("x") = 0.0, arg("y") = 0.0)
        .property("x", &Vector::x)
        .property("y", &Vector::y)
        .def("length", &Vector::length)
        .def("__add__", &Vector::operator+);

    // A shared_ptr is shared with the script. A plain value would be copied.
    const auto player = std::make_shared<Vector>();
    py.set("player", player);
    py.exec(R"(
from geometry import Vector

print((Vector(3) + Vector(y=4)).length())
player.x += 7
)");
    std::cout << "the player is at x = " << player->x << "\n";
}
