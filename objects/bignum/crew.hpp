#pragma once

// The helper threads of one workspace. They start when work first needs them, and sleep when there is none.
//
// The caller opens a job with a number of seats. A helper takes a seat, and everyone then takes indices from one
// counter. The caller waits only for those who sat down, so a helper that is late, or never started, delays nothing.

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "objects/bignum/parallel.hpp"
#include "objects/platform/process.hpp"
#include "objects/platform/threads.hpp"

namespace longhand::bignum {

class Crew {
public:
    static constexpr std::size_t most_threads = 256;

    Crew() = default;
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;
    ~Crew();

    // A fork copies no threads, and may copy a lock that one of them holds. The child must not touch such a crew.
    [[nodiscard]] bool is_inherited() const { return process_ != platform::process_number(); }

    void run(Workspace& host, std::size_t helpers, std::size_t count, Task task);

private:
    struct Job;
    class Share;

    // The low half of `attendance_` counts the helpers at work, and the high half the free seats.
    static constexpr std::uint64_t seat = std::uint64_t{1} << 32;

    void hire(std::size_t helpers);
    void serve();
    bool take_seat();

    std::int64_t process_ = platform::process_number();
    std::vector<platform::ThreadHandle> threads_;
    Job* job_ = nullptr;
    std::atomic<std::uint64_t> attendance_ = 0;
    std::atomic<std::size_t> sleepers_ = 0;
    std::mutex mutex_;
    std::condition_variable wake_;
    bool is_dismissed_ = false;
};

}  // namespace longhand::bignum
