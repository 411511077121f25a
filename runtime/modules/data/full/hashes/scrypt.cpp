// The part of scrypt (RFC 7914) that takes the time and the memory. OpenSSL's could be neither stopped nor counted.
#include <bit>

#include "runtime/modules/data/full/hashes/hasher.hpp"

namespace longhand::modules::hashes {

namespace {

static_assert(std::endian::native == std::endian::little, "a block is read as words without swapping");
using Block = std::array<std::uint32_t, 16>;

void combine(Block& target, const Block& other) {
    for (std::size_t index = 0; index < target.size(); ++index) target[index] ^= other[index];
}

// Salsa20 with eight rounds, on the columns and the rows of a square in turn.
void scramble(Block& block) {
    Block words = block;
    const auto quarter = [&](int a, int b, int c, int d) {
        words[b] ^= std::rotl(words[a] + words[d], 7);
        words[c] ^= std::rotl(words[b] + words[a], 9);
        words[d] ^= std::rotl(words[c] + words[b], 13);
        words[a] ^= std::rotl(words[d] + words[c], 18);
    };
    for (int round = 0; round < 8; round += 2) {
        quarter(0, 4, 8, 12), quarter(5, 9, 13, 1), quarter(10, 14, 2, 6), quarter(15, 3, 7, 11);
        quarter(0, 1, 2, 3), quarter(5, 6, 7, 4), quarter(10, 11, 8, 9), quarter(15, 12, 13, 14);
    }
    for (std::size_t index = 0; index < block.size(); ++index) block[index] += words[index];
}

// The even results fill the first half, and the odd ones the second.
void mix(const Vector<Block>& source, Vector<Block>& target) {
    Block running = source.back();
    for (std::size_t index = 0; index < source.size(); ++index) {
        context().tick();
        combine(running, source[index]);
        scramble(running);
        target[index / 2 + index % 2 * source.size() / 2] = running;
    }
}

}  // namespace

void mix_through_memory(std::span<char> lane, std::size_t cost) {
    const std::size_t width = lane.size() / sizeof(Block);
    Vector<Block> state(width), next(width), history;
    history.reserve(width * cost);
    std::memcpy(state.data(), lane.data(), lane.size());
    for (std::size_t round = 0; round < 2 * cost; ++round) {
        if (round < cost) {
            history.insert(history.end(), state.begin(), state.end());
        } else {
            const Block* earlier = &history[(state.back()[0] & (cost - 1)) * width];
            for (Block& block : state) combine(block, *earlier++);
        }
        mix(state, next);
        state.swap(next);
    }
    std::memcpy(lane.data(), state.data(), lane.size());
}

}  // namespace longhand::modules::hashes
