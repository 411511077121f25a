// An interpreter for each thread. They share nothing, so there is no lock for them to wait on.
#include <atomic>
#include <iostream>
#include <longhand/longhand.hpp>
#include <thread>

int main() {
    std::vector<std::size_t> answers(8);
    std::atomic<std::size_t> next_job = 0;
    const auto work = [&] {
        longhand::Interpreter py;
        py.exec("from math import factorial\ndef digits(n): return len(str(factorial(n)))");
        const longhand::Value digits = py.get("digits");
        for (std::size_t job = next_job++; job < answers.size(); job = next_job++) {
            answers[job] = digits(1000 * (job + 1)).as<std::size_t>();
        }
    };
    std::thread pool[] = {std::thread(work), std::thread(work), std::thread(work)};
    for (std::thread& thread : pool) thread.join();
    for (std::size_t job = 0; job < answers.size(); ++job)
        std::cout << 1000 * (job + 1) << "! has " << answers[job] << " digits\n";
}
