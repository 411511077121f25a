#include "objects/bignum/crew.hpp"

#include <chrono>
#include <cstdlib>
#include <exception>
#include <new>
#include <thread>

#include "objects/platform/float_environment.hpp"

namespace longhand::bignum {
namespace {

// Waking a thread takes tens of microseconds, and the steps of a product follow each other sooner than that.
constexpr std::chrono::microseconds longest_spin{200};
constexpr std::chrono::microseconds nap{50};
constexpr std::size_t stack_bytes = std::size_t{1} << 20;

template <class Condition>
bool spin_until(Condition condition) {
    const auto end = std::chrono::steady_clock::now() + longest_spin;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > end) return false;
        std::this_thread::yield();  // On a busy machine, the thread that is waited for may need this very core.
    }
    return true;
}

}  // namespace

struct Crew::Job {
    struct Abandoned {};

    // Only the calling thread may poll the host. It does so once for each poll of any thread, so that a budget of
    // steps is spent at the same rate however the tasks fall.
    void relay_polls() {
        if (polls == 0) return;
        const std::lock_guard lock(host_mutex);
        for (std::size_t left = polls.exchange(0); left > 0 && !has_failed; --left) host.poll();
    }

    // Keeps the first exception.
    template <class Work>
    void attempt(Work work) noexcept {
        try {
            work();
        } catch (...) {
            if (!has_failed.exchange(true)) failure = std::current_exception();
        }
    }

    void take_tasks(bool is_caller) noexcept;

    Workspace& host;
    std::size_t count;
    Task task;
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> polls = 0;
    std::atomic<bool> has_failed = false;
    std::exception_ptr failure;
    std::mutex host_mutex;
};

// One thread's workspace for one job. Its memory counts as the host's, in grants large enough that the lock is rare.
class Crew::Share final : public Workspace {
public:
    Share(Job& job, bool is_caller) : job_(job), is_caller_(is_caller) { use_kernels(job.host.kernels()); }
    ~Share() {
        release_caches();
        if (granted_ != 0) give_back(granted_);
    }

    void* allocate(std::size_t bytes) override {
        count(bytes);
        if (void* const memory = std::malloc(bytes)) return memory;
        uncount(bytes);
        throw std::bad_alloc();
    }
    void release(void* memory, std::size_t bytes) noexcept override {
        std::free(memory);
        uncount(bytes);
    }
    void count(std::size_t bytes) override {
        if (used_ + bytes > granted_) {
            const std::lock_guard lock(job_.host_mutex);
            job_.host.count(used_ + bytes + grant - granted_);
            granted_ = used_ + bytes + grant;
        }
        used_ += bytes;
    }
    void uncount(std::size_t bytes) noexcept override {
        used_ -= bytes;
        if (granted_ > used_ + 2 * grant) give_back(granted_ - used_ - grant);
    }
    void poll() override {
        ++job_.polls;
        if (is_caller_) job_.relay_polls();
        if (job_.has_failed) throw Job::Abandoned{};
    }

private:
    static constexpr std::size_t grant = std::size_t{32} << 10;

    void give_back(std::size_t bytes) noexcept {
        const std::lock_guard lock(job_.host_mutex);
        job_.host.uncount(bytes);
        granted_ -= bytes;
    }

    Job& job_;
    bool is_caller_;
    std::size_t used_ = 0;
    std::size_t granted_ = 0;
};

void Crew::Job::take_tasks(bool is_caller) noexcept {
    const platform::StandardFloats rounding;
    Share share(*this, is_caller);
    attempt([&] {
        for (std::size_t index = next++; index < count && !has_failed; index = next++) task(share, index);
    });
}

Crew::~Crew() {
    {
        const std::lock_guard lock(mutex_);
        is_dismissed_ = true;
    }
    wake_.notify_all();
    for (const platform::ThreadHandle thread : threads_) platform::join_thread(thread);
}

void Crew::run(Workspace& host, std::size_t helpers, std::size_t count, Task task) {
    hire(helpers);
    Job job{host, count, task};
    job_ = &job;
    attendance_ = helpers * seat;
    if (sleepers_ != 0) {
        // A helper that has seen no seat holds the lock until it is asleep.
        mutex_.lock();
        mutex_.unlock();
        for (std::size_t i = 0; i < helpers; ++i) wake_.notify_one();
    }
    job.take_tasks(true);
    attendance_ &= seat - 1;

    const auto is_over = [&] {
        const bool is_empty = attendance_ == 0;
        job.attempt([&] { job.relay_polls(); });
        return is_empty;
    };
    if (!spin_until(is_over)) {
        while (!is_over()) std::this_thread::sleep_for(nap);
    }
    if (job.failure) std::rethrow_exception(job.failure);
}

// If the system refuses a thread, the work is done by fewer.
void Crew::hire(std::size_t helpers) {
    if (threads_.size() >= helpers) return;
    threads_.reserve(helpers);
    const auto start = [](void* crew) noexcept -> void* {
        static_cast<Crew*>(crew)->serve();
        return nullptr;
    };
    while (threads_.size() < helpers) {
        // Signals are for the host's own threads.
        const auto thread = platform::start_thread(stack_bytes, platform::Deafness::to_all, start, this);
        if (!thread) return;
        threads_.push_back(*thread);
    }
}

bool Crew::take_seat() {
    for (std::uint64_t seen = attendance_; seen >= seat;) {
        if (attendance_.compare_exchange_weak(seen, seen - seat + 1)) return true;
    }
    return false;
}

void Crew::serve() {
    for (;;) {
        if (spin_until([&] { return take_seat(); })) {
            job_->take_tasks(false);
            attendance_ &= seat - 1;  // No task is left for anyone else.
            --attendance_;
            continue;
        }
        std::unique_lock lock(mutex_);
        if (is_dismissed_) return;
        ++sleepers_;
        if (attendance_ < seat) wake_.wait(lock);
        --sleepers_;
        if (is_dismissed_) return;
    }
}

void run_tasks(Workspace& workspace, std::size_t threads, std::size_t count, Task task) {
    if (threads > 1 && count > 1) return workspace.crew().run(workspace, std::min(threads, count) - 1, count, task);
    for (std::size_t index = 0; index < count; ++index) task(workspace, index);
}

}  // namespace longhand::bignum
