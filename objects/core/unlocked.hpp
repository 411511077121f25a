// Lets an interpreter's other threads run while this one waits for the system.
#pragma once

#include "objects/core/context.hpp"
#include "objects/core/executor.hpp"

namespace longhand::objects {

// While one of these lives, its thread must touch no object, allocate nothing from the heap and not poll. Other threads
// may resize a bytearray meanwhile, so a buffer that the system call uses must be immutable, private or exported.
// It keeps errno. With one thread it does nothing.
class Unlocked {
public:
    Unlocked() : executor_(*context().executor), thread_(executor_.release_lock()) {}
    Unlocked(const Unlocked&) = delete;
    ~Unlocked() {
        if (thread_ != nullptr) executor_.acquire_lock(thread_);
    }

private:
    Executor& executor_;
    void* thread_;
};

}  // namespace longhand::objects
