// The Mersenne Twister of Matsumoto and Nishimura. <random> has the same generator, but can neither seed it from an
// array as CPython does nor show its state cheaply.
#pragma once

#include <array>

#include "objects/core/native.hpp"

namespace longhand::modules {

struct Twister : objects::Object {
    static const objects::TypeSpec spec;
    static constexpr std::size_t size = 624;

    Twister() {
        state[0] = 19650218;
        for (std::uint32_t index = 1; index < size; ++index) state[index] = 1812433253 * folded(index - 1) + index;
    }

    std::uint32_t folded(std::size_t index) const { return state[index] ^ (state[index] >> 30); }

    [[gnu::noinline]] void twist() {
        for (std::size_t index = 0; index < size; ++index) {
            const std::uint32_t joined = (state[index] & 0x80000000) | (state[(index + 1) % size] & 0x7fffffff);
            state[index] = state[(index + 397) % size] ^ (joined >> 1) ^ (-(joined & 1) & 0x9908b0df);
        }
        position = 0;
    }

    // The top `count` bits, 1 to 32, of the next word.
    std::uint32_t draw(int count) {
        if (position == size) twist();
        std::uint32_t word = state[position++];
        word ^= word >> 11;
        word ^= (word << 7) & 0x9d2c5680;
        word ^= (word << 15) & 0xefc60000;
        return (word ^ (word >> 18)) >> (32 - count);
    }

    std::uint64_t draw_word(int count) {
        if (count <= 32) return draw(count);
        const std::uint64_t low = draw(32);
        return low | std::uint64_t{draw(count - 32)} << 32;
    }

    std::array<std::uint32_t, size> state;
    std::size_t position = size;
};

void seed_twister(Twister* self, objects::LongObject* number);
objects::Ref<objects::Tuple> twister_state(Twister* self);
objects::Status set_twister_state(Twister* self, objects::Tuple* words);

}  // namespace longhand::modules
