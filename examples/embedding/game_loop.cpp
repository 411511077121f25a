// Each character's script is an endless loop, and gets a slice of steps in every frame.
#include <iostream>
#include <longhand/longhand.hpp>

int main() {
    longhand::Interpreter py;
    py.exec(R"(
distance = {}

def walk(name, speed):
    distance[name] = 0
    while True:
        distance[name] += speed
)");
    std::vector<longhand::Task> characters = {py.start(py.get("walk"), "tortoise", 1),
                                              py.start(py.get("walk"), "hare", 5)};
    for (int frame = 1; frame <= 3; ++frame) {
        for (longhand::Task& character : characters) character.run(100);
        std::cout << "frame " << frame << ": " << py.get("distance").str() << "\n";
    }
}
