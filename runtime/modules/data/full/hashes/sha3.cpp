// `_sha3`: the sponge of FIPS 202.
#include <bit>

#include "objects/module/module.hpp"
#include "runtime/modules/data/full/hashes/hasher.hpp"

namespace longhand::modules::hashes {

namespace {

// Five rows of five lanes.
using Lanes = std::array<std::uint64_t, 25>;

void permute(Lanes& lanes) {
    std::uint8_t feedback = 1;  // A shift register makes each round's constant.
    for (int round = 0; round < 24; ++round) {
        std::uint64_t columns[5] = {};
        for (std::size_t index = 0; index < 25; ++index) columns[index % 5] ^= lanes[index];
        for (std::size_t index = 0; index < 25; ++index)
            lanes[index] ^= columns[(index + 4) % 5] ^ std::rotl(columns[(index + 1) % 5], 1);
        std::uint64_t carried = lanes[1];
        for (int step = 1, x = 1, y = 0; step < 25; ++step) {
            x = std::exchange(y, (2 * x + 3 * y) % 5);
            carried = std::exchange(lanes[5 * y + x], std::rotl(carried, step * (step + 1) / 2));
        }
        for (std::size_t row = 0; row < 25; row += 5) {
            std::copy_n(&lanes[row], 5, columns);
            for (std::size_t x = 0; x < 5; ++x) lanes[row + x] ^= ~columns[(x + 1) % 5] & columns[(x + 2) % 5];
        }
        for (int bit = 0; bit < 7; ++bit) {
            lanes[0] ^= std::uint64_t{feedback & 1U} << ((1 << bit) - 1);
            feedback = static_cast<std::uint8_t>(feedback << 1 ^ (feedback >> 7) * 0x71);
        }
    }
}

class Sponge final : public Hasher {
public:
    Sponge(std::string_view title, std::size_t strength)
        : Hasher(title, title.starts_with("shake") ? 0 : strength, sizeof lanes_ - 2 * strength) {}

    std::unique_ptr<Hasher> copy() const override { return std::make_unique<Sponge>(*this); }
    void absorb(std::string_view bytes) override {
        for (const unsigned char byte : bytes) {
            mix(position_, byte);
            if (++position_ == block_size) permute(lanes_), position_ = 0;
        }
    }
    void finish(std::span<char> digest) override {
        mix(position_, digest_size == 0 ? 0x1F : 0x06);
        mix(block_size - 1, 0x80);
        for (std::size_t index = 0; index < digest.size(); ++index) {
            const std::size_t place = index % block_size;
            if (place == 0) permute(lanes_), context().tick();
            digest[index] = static_cast<char>(lanes_[place / 8] >> place % 8 * 8);
        }
    }

private:
    void mix(std::size_t place, std::uint64_t byte) { lanes_[place / 8] ^= byte << place % 8 * 8; }

    Lanes lanes_ = {};
    std::size_t position_ = 0;
};

constexpr Native functions[] = {builtin_hash<Sponge, "sha3_224", 28>,  builtin_hash<Sponge, "sha3_256", 32>,
                                builtin_hash<Sponge, "sha3_384", 48>,  builtin_hash<Sponge, "sha3_512", 64>,
                                builtin_hash<Sponge, "shake_128", 16>, builtin_hash<Sponge, "shake_256", 32>};

}  // namespace

}  // namespace longhand::modules::hashes

namespace longhand::modules {
extern constinit const objects::ModuleSpec sha3_module = {"_sha3", hashes::functions};
}
