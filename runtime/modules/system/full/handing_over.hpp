// Giving a script descriptors that have just been opened.
#pragma once

#include <unistd.h>

#include "objects/tuple/tuple.hpp"

namespace longhand::modules::os {

// Gives `make_result()`. If there is no memory for that, nobody else could ever close them.
template <class Make>
objects::Ref<objects::Tuple> hand_over(std::initializer_list<int> descriptors, Make make_result) {
    try {
        return make_result();
    } catch (...) {
        for (const int descriptor : descriptors) ::close(descriptor);
        throw;
    }
}

}  // namespace longhand::modules::os
