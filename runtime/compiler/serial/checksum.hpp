// SipHash-1-3, which nobody can forge without the key.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace longhand::compiler {

using ChecksumKey = std::array<std::uint64_t, 2>;

inline std::uint64_t checksum(ChecksumKey key, std::string_view bytes) {
    std::uint64_t state[] = {key[0] ^ 0x736f6d6570736575, key[1] ^ 0x646f72616e646f6d, key[0] ^ 0x6c7967656e657261,
                             key[1] ^ 0x7465646279746573};
    const auto half_round = [](std::uint64_t& a, std::uint64_t& b, std::uint64_t& c, std::uint64_t& d, int first,
                               int second) {
        a += b;
        c += d;
        b = std::rotl(b, first) ^ a;
        d = std::rotl(d, second) ^ c;
        a = std::rotl(a, 32);
    };
    const auto round = [&] {
        half_round(state[0], state[1], state[2], state[3], 13, 16);
        half_round(state[2], state[1], state[0], state[3], 17, 21);
    };
    const auto absorb = [&](std::uint64_t word) {
        state[3] ^= word;
        round();
        state[0] ^= word;
    };
    const std::uint64_t size = bytes.size();
    std::uint64_t word = 0;
    for (; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
        std::memcpy(&word, bytes.data(), sizeof word);
        absorb(word);
    }
    word = 0;
    bytes.copy(reinterpret_cast<char*>(&word), bytes.size());
    absorb(word | size << 56);
    state[2] ^= 0xff;
    for (int count = 0; count < 3; ++count) round();
    return state[0] ^ state[1] ^ state[2] ^ state[3];
}

}  // namespace longhand::compiler
