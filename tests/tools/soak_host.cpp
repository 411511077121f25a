// The hosts behind `./dev soak threads` and `./dev soak host`.
//
//   soak_host threads|host SECONDS
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <fstream>
#include <longhand/longhand.hpp>
#include <thread>

namespace {

using namespace longhand;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

[[noreturn]] void fail(const std::string& message) {
    std::fprintf(stderr, "soak: %s\n", message.c_str());
    std::_Exit(1);
}

Interpreter make_interpreter() {
    Options options;
    options.library = full_library();
    options.tier = compiled_tier();
    options.jit_threshold = 100;
    options.allow_threads = true;
    options.max_memory = 64 << 20;
    return Interpreter(options);
}

template <class Action>
void expect_error(std::string_view wanted, Action action) {
    try {
        action();
    } catch (const Error& error) {
        if (error.type_name() == wanted) return;
        throw;
    }
    fail("there was no " + std::string(wanted));
}

// ---- Many interpreters ----

constexpr const char* threaded_script = R"(
import _thread, _datetime, _hashlib, _pickle, zlib
totals, done = [], [_thread.allocate_lock() for _ in range(2)]
def add_up(lock):
    total = 0
    for n in range(3000): total += n * seed % 7 + len(str(n))
    totals.append(total)
    lock.release()
for lock in done:
    lock.acquire()
    _thread.start_new_thread(add_up, (lock,))
value = [seed ** 900, str(_datetime.date.fromordinal(seed)), _hashlib.openssl_sha256(b"a").digest()]
assert _pickle.loads(zlib.decompress(zlib.compress(_pickle.dumps(value)))) == value
for lock in done: lock.acquire()
assert totals == [sum(n * seed % 7 for n in range(3000)) + 10890] * 2
def spin():
    while True: pass
)";

// All of a round's interpreters are alive at once. Each is made by one thread, and stopped and destroyed by another.
void run_many_interpreters(Clock::time_point end) {
    constexpr int interpreter_count = 1000, thread_count = 8;
    const SharedScript script = make_interpreter().compile(threaded_script).share();
    std::vector<std::optional<Interpreter>> all(interpreter_count);
    const auto on_threads = [&](int shift, const auto& action) {
        std::vector<std::jthread> threads;
        threads.reserve(thread_count);
        for (int first = 0; first < thread_count; ++first) {
            threads.emplace_back([&, first] {
                for (int index = (first + shift) % thread_count; index < interpreter_count; index += thread_count)
                    action(all[index], index);
            });
        }
    };
    int rounds = 0;
    do {
        on_threads(0, [&](std::optional<Interpreter>& py, int index) {
            py.emplace(make_interpreter()).set("seed", index + 1);
            py->load(script).run();
        });
        on_threads(1, [](std::optional<Interpreter>& py, int) {
            std::jthread stopper([&](const std::stop_token& token) {
                for (; !token.stop_requested(); std::this_thread::sleep_for(1ms)) py->interrupt();
            });
            expect_error("LimitError", [&] { py->exec("_thread.start_new_thread(spin, ()); spin()"); });
            stopper = {};
            py.reset();
        });
        std::printf("%d interpreters have run on %d threads\n", ++rounds * interpreter_count, thread_count);
    } while (Clock::now() < end);
}

// ---- One host for a long time ----

// Each round has names, classes, patterns and machine code of its own.
constexpr std::string_view plugin = R"(
import decimal, json, re, threading
class Item#:
    def __init__(self, size): self.size# = size; self.cycle = self
def total#(count):
    total = 0
    for n in range(count): total += Item#(n).size# + #
    return total
assert total#(2000) == 1999000 + 2000 * #
assert re.fullmatch("a+#", "aa#") and json.loads('{"key#": 1}') and decimal.Decimal(#).sqrt() >= 0
def spin():
    while True: total#(50)
def spin_on_two(): threading.Thread(target=spin).start(); spin()
def recurse(): return [recurse()]
def fill(): return [bytes(2**20) for _ in range(100)]
def fail(): raise KeyError(total#(300))
)";

void run_round(Interpreter& py, int round) {
    std::string source;
    for (const char symbol : plugin) source += symbol == '#' ? std::to_string(round) : std::string(1, symbol);
    const Module module = py.fresh_module();
    py.compile(source, "plugin" + std::to_string(round)).run(module);
    expect_error("SyntaxError", [&] { py.compile(source + "def"); });
    expect_error("KeyError", module.get("fail"));
    expect_error("RecursionError", module.get("recurse"));
    if (round % 16 == 0) py.exec("__import__('re').purge()");  // Or its cache would take 512 rounds to fill.
    if (round % 16 == 0) expect_error("MemoryError", module.get("fill"));
    py.spawn(module.get("spin")).run(5000);
    py.set_max_steps(5000);
    expect_error("LimitError", module.get("spin"));
    py.set_max_steps(0);
    py.set_timeout(2ms);
    expect_error("LimitError", module.get("spin_on_two"));
    py.set_timeout(0ms);
}

double resident_megabytes() {
    double pages = 0;
    if (!(std::ifstream("/proc/self/statm") >> pages >> pages)) fail("cannot read /proc/self/statm");
    return pages * getpagesize() / (1 << 20);
}

// The first two parts warm the caches up. The lowest reading of a part leaves out garbage that is merely waiting.
void run_one_host(Clock::time_point end) {
    constexpr int part_count = 10;
    constexpr double allowed_growth = 1.1;  // Level runs wander by about half of this.
    Interpreter py = make_interpreter();
    // The first thread loads more of the library than a round's time allows.
    py.exec("import threading; first = threading.Thread(); first.start(); first.join()");
    const Clock::time_point start = Clock::now();
    double lowest[part_count];
    for (int part = 0, round = 0; part < part_count; ++part) {
        lowest[part] = 1e9;
        do {
            run_round(py, ++round);
            lowest[part] = std::min(lowest[part], resident_megabytes());
        } while (Clock::now() < start + (end - start) * (part + 1) / part_count);
        std::printf("%d rounds: %.1f MB resident, %zu KB counted\n", round, lowest[part], py.memory_used() >> 10);
    }
    const auto least_of_three = [&](int first) { return *std::min_element(lowest + first, lowest + first + 3); };
    if (least_of_three(part_count - 3) > allowed_growth * least_of_three(2)) fail("resident memory has grown");
}

}  // namespace

int main(int count, char** words) try {
    const std::string_view which = count == 3 ? words[1] : "";
    if (which != "threads" && which != "host") fail("the usage is at the top of soak_host.cpp");
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    (which == "threads" ? run_many_interpreters
                        : run_one_host)(Clock::now() + std::chrono::seconds(std::stoi(words[2])));
} catch (const Error& error) {
    fail(error.traceback());
}
