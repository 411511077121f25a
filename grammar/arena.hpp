#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <type_traits>

namespace longhand::grammar {

// Owns all the nodes, lists and text of one tree and frees them together, so no destructor ever walks the tree.
class Arena {
public:
    explicit Arena(std::pmr::memory_resource* upstream) : memory_(first_block_size, upstream) {}

    template <class T>
    std::span<T> array(std::size_t count) {
        static_assert(std::is_trivially_destructible_v<T>, "an arena runs no destructors");
        T* items = std::pmr::polymorphic_allocator<T>(&memory_).allocate(count);
        std::uninitialized_value_construct_n(items, count);
        return {items, count};
    }

    template <class T>
    T* make() {
        return array<T>(1).data();
    }

    // The copy is followed by a NUL.
    std::string_view copy(std::string_view text) {
        const std::span<char> characters = array<char>(text.size() + 1);
        std::copy(text.begin(), text.end(), characters.begin());
        return {characters.data(), text.size()};
    }

private:
    static constexpr std::size_t first_block_size = 2048;
    std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace longhand::grammar
