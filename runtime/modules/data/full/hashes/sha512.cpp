// `_sha2`, with SHA-512 as FIPS 180-4 defines it.
#include <bit>
#include <cmath>

#include "objects/long/operations.hpp"
#include "runtime/modules/data/full/hashes/hasher.hpp"

namespace longhand::modules::hashes {

namespace {

// Newton's iteration, from above, on the prime scaled by 2^(64 * degree).
std::uint64_t root_fraction(std::int64_t prime, int degree) {
    const Ref<LongObject> scaled = long_shift_left(LongObject::make(prime).get(), 64 * degree);
    Ref<LongObject> root = long_shift_left(LongObject::make(std::pow(prime, 1.0 / degree) * 0x1p40 + 2).get(), 24);
    for (;;) {
        const Ref<LongObject> quotient = long_floor_divide(scaled, long_power(root, degree - 1).get());
        const Ref<LongObject> sum = long_add(long_multiply(root, LongObject::cached(degree - 1)).get(), quotient);
        Ref<LongObject> better = long_floor_divide(sum, LongObject::cached(degree));
        if (long_compare(better, root) >= 0) return root->digits()[0];
        root = std::move(better);
    }
}

class Sha512 final : public Hasher {
public:
    Sha512() : Hasher("sha512", 64, 128) { std::copy_n(root_fractions().square.begin(), 8, state_.begin()); }

    std::unique_ptr<Hasher> copy() const override { return std::make_unique<Sha512>(*this); }

    void absorb(std::string_view bytes) override {
        for (const unsigned char byte : bytes) {
            std::uint64_t& word = words_[count_ / 8 % 16];
            word = word << 8 | byte;
            if (++count_ % block_size == 0) compress();
        }
    }

    void finish(std::span<char> digest) override {
        const std::uint64_t bits = 8 * count_;
        absorb("\x80" + Text((111 - count_) % block_size, '\0'));
        words_[14] = 0;
        words_[15] = bits;
        compress();
        for (std::size_t index = 0; index < digest.size(); ++index)
            digest[index] = static_cast<char>(state_[index / 8] >> (56 - index % 8 * 8));
    }

private:
    void compress() {
        using std::rotr;
        const auto& constants = root_fractions().cube;
        auto [a, b, c, d, e, f, g, h] = state_;
        for (std::size_t round = 0; round < constants.size(); ++round) {
            std::uint64_t& word = words_[round % 16];
            if (round >= 16) {
                const std::uint64_t early = words_[(round - 15) % 16], late = words_[(round - 2) % 16];
                word += words_[(round - 7) % 16] + (rotr(early, 1) ^ rotr(early, 8) ^ early >> 7) +
                        (rotr(late, 19) ^ rotr(late, 61) ^ late >> 6);
            }
            const std::uint64_t first =
                h + (rotr(e, 14) ^ rotr(e, 18) ^ rotr(e, 41)) + ((e & f) ^ (~e & g)) + constants[round] + word;
            const std::uint64_t second = (rotr(a, 28) ^ rotr(a, 34) ^ rotr(a, 39)) + ((a & b) ^ (a & c) ^ (b & c));
            h = g, g = f, f = e, e = d + first, d = c, c = b, b = a, a = first + second;
        }
        auto total = state_.begin();
        for (const std::uint64_t part : {a, b, c, d, e, f, g, h}) *total++ += part;
    }

    std::array<std::uint64_t, 8> state_;
    std::array<std::uint64_t, 16> words_ = {};
    std::uint64_t count_ = 0;
};

Ref<> new_sha512(Optional<Object*> bytes, Optional<bool>) {
    return make_hash(type_for(HashObject::spec), std::make_unique<Sha512>(), bytes);
}

constexpr Native functions[] = {function<new_sha512>("sha512", "string * usedforsecurity")};

}  // namespace

const RootFractions& root_fractions() {
    static const RootFractions fractions = [] {
        RootFractions found;
        for (std::size_t count = 0, number = 2; count < found.cube.size(); ++number) {
            std::size_t divisor = 2;
            while (number % divisor != 0) ++divisor;
            if (divisor != number) continue;
            found.square[count] = root_fraction(number, 2);
            found.cube[count++] = root_fraction(number, 3);
        }
        return found;
    }();
    return fractions;
}

}  // namespace longhand::modules::hashes

namespace longhand::modules {
extern constinit const objects::ModuleSpec sha2_module = {"_sha2", hashes::functions};
}
