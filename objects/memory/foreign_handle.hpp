// Something that a C library has allocated outside the heap, such as the state of a hash.
//
// An interpreter's heap goes as a whole, and no destructor runs. So all such handles are on one list, and the Context
// releases those that are left.
#pragma once

#include "objects/core/tables.hpp"

namespace longhand::objects {

class ForeignHandle {
public:
    // A null handle needs no release.
    ForeignHandle(void* handle, void (*release)(void*))
        : handle_(handle),
          release_(release),
          link_(&context().tables->foreign_handles),
          next_(std::exchange(*link_, this)) {
        if (next_ != nullptr) next_->link_ = &next_;
    }
    ForeignHandle(const ForeignHandle&) = delete;
    ~ForeignHandle() {
        if (next_ != nullptr) next_->link_ = link_;
        *link_ = next_;
        if (handle_ != nullptr) release_(handle_);
    }

    void* get() const { return handle_; }

private:
    void* handle_;
    void (*release_)(void*);
    ForeignHandle** link_;
    ForeignHandle* next_;
};

}  // namespace longhand::objects
