// Standard containers on the counted heap, since a script can make the compiler's tables as large as it likes.
#pragma once

#include <deque>
#include <unordered_map>

#include "objects/core/context.hpp"

namespace longhand::compiler {

// Its items never move.
template <class T>
using Pool = std::deque<T, objects::HeapAllocator<T>>;

template <class Key, class T>
using Map =
    std::unordered_map<Key, T, std::hash<Key>, std::equal_to<>, objects::HeapAllocator<std::pair<const Key, T>>>;

}  // namespace longhand::compiler
