// usage: playground SCRIPT [STUB_FOLDER]
// Runs a level for four seconds of game time, and reloads its script half way, as an editor's save would.
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "physics.hpp"

namespace {

constexpr int frames_per_second = 60;
constexpr std::uint64_t steps_per_frame = 2000;

std::string read_file(const std::string& path) {
    const std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot read " + path);
    return (std::ostringstream() << file.rdbuf()).str();
}

void play(const std::string& path, const char* stub_folder) {
    b2World world({0, -10});  // First, so that it outlives the interpreter.
    longhand::Options options;
    options.max_memory = 32 << 20;
    options.timeout = std::chrono::seconds(5);
    longhand::Interpreter py(options);
    int frame = 0;
    std::multimap<int, longhand::Promise> alarms;

    bind_physics(py)
        .set("world", &world)
        .def("frame", [&frame] { return frame; })
        .def(
            "frames", [&](std::int16_t count) { return alarms.emplace(frame + count, py.promise())->second; },
            longhand::arg("count"), longhand::doc("Await this to let so many frames pass."));
    if (stub_folder != nullptr) py.write_stubs(stub_folder);

    // A fresh namespace, so that nothing of the old version is left. The old task is abandoned where it is.
    const auto load = [&] {
        const longhand::Module level = py.fresh_module("level");
        py.compile(read_file(path), path).run(level);
        return py.spawn(level.get("main"));
    };
    longhand::Task task = load();
    for (; frame < 4 * frames_per_second; ++frame) {
        if (frame == 2 * frames_per_second) {
            std::cout << "reloading" << std::endl;
            task = load();
        }
        while (!alarms.empty() && alarms.begin()->first <= frame) alarms.extract(alarms.begin()).mapped().resolve();
        task.run(steps_per_frame);
        world.Step(1.0F / frames_per_second, 8, 3);
        if (failure_in_step) std::rethrow_exception(std::exchange(failure_in_step, nullptr));
    }
}

}  // namespace

int main(int count, char** words) {
    if (count < 2) return std::cerr << "usage: playground SCRIPT [STUB_FOLDER]\n", 2;
    try {
        play(words[1], count > 2 ? words[2] : nullptr);
        return 0;
    } catch (const longhand::Error& error) {
        std::cerr << error.traceback();
    } catch (const std::exception& error) {
        std::cerr << error.what() << "\n";
    }
    return 1;
}
