// Several buffers for one system call, as readv() and sendmsg() take them.
#pragma once

#include <sys/uio.h>

#include "runtime/modules/system/parameters.hpp"

namespace longhand::modules::os {

struct Pieces {
    Status assign(Object* iterable, bool must_be_writable) {
        return for_each(iterable, [&](Object* item) {
            if (!buffers.emplace_back().assign(item, must_be_writable)) return Status(failure);
            vectors.push_back({buffers.back().memory.data(), buffers.back().memory.size()});
            return success;
        });
    }

    Vector<Buffer> buffers;
    Vector<iovec> vectors;
};

}  // namespace longhand::modules::os
