// `_md5`, `_sha1` and `_sha2`, as RFC 1321 and FIPS 180-4 define them. All pad their input to blocks of 16 words.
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

using std::rotl, std::rotr;

// A `Rule` has a Word, a State, a byte order, and `compress(state, words)`.
template <class Rule>
class Padded final : public Hasher {
public:
    using Word = typename Rule::Word;

    Padded(std::string_view title, std::size_t size) : Hasher(title, size, sizeof words_), state_(Rule::start(size)) {}

    std::unique_ptr<Hasher> copy() const override { return std::make_unique<Padded>(*this); }
    void absorb(std::string_view bytes) override {
        for (const unsigned char byte : bytes) {
            Word& word = words_[count_ / sizeof(Word) % 16];
            word = Rule::is_big_endian ? word << 8 | byte : rotr(static_cast<Word>((word & ~Word{255}) | byte), 8);
            if (++count_ % sizeof words_ == 0) Rule::compress(state_, words_);
        }
    }
    void finish(std::span<char> digest) override {
        Text length(2 * sizeof(Word), '\0');
        for (std::size_t index = 0; index < 8; ++index) length[index] = static_cast<char>(8 * count_ >> 8 * index);
        if (Rule::is_big_endian) std::ranges::reverse(length);
        absorb("\x80" + Text((block_size - 1 - length.size() - count_) % block_size, '\0') + length);
        for (std::size_t index = 0; index < digest.size(); ++index) {
            const std::size_t place = (Rule::is_big_endian ? ~index : index) % sizeof(Word);
            digest[index] = static_cast<char>(state_[index / sizeof(Word)] >> 8 * place);
        }
    }

private:
    std::array<Word, 16> words_ = {};
    decltype(Rule::start(0)) state_;
    std::uint64_t count_ = 0;
};

template <class Word, class... Parts>
void add_to(Word* state, Parts... parts) {
    ((*state++ += parts), ...);
}

struct Md5 {
    using Word = std::uint32_t;
    static constexpr bool is_big_endian = false;

    static std::array<Word, 4> start(std::size_t) { return {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476}; }
    static void compress(std::array<Word, 4>& state, const std::array<Word, 16>& words) {
        static const auto sines = [] {
            std::array<Word, 64> values;
            for (int round = 0; round < 64; ++round)
                values[round] = static_cast<Word>(std::abs(std::sin(round + 1)) * 0x1p32);
            return values;
        }();
        constexpr int turns[4][4] = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
        auto [a, b, c, d] = state;
        for (int round = 0; round < 64; ++round) {
            const Word mixes[] = {(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)};
            const int places[] = {round, 5 * round + 1, 3 * round + 5, 7 * round}, pass = round / 16;
            const Word sum = a + mixes[pass] + sines[round] + words[places[pass] % 16];
            a = d, d = c, c = b, b += rotl(sum, turns[pass][round % 4]);
        }
        add_to(state.data(), a, b, c, d);
    }
};

struct Sha1 {
    using Word = std::uint32_t;
    static constexpr bool is_big_endian = true;

    static std::array<Word, 5> start(std::size_t) {
        return {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0};
    }
    static void compress(std::array<Word, 5>& state, std::array<Word, 16>& words) {
        constexpr Word constants[] = {0x5A827999, 0x6ED9EBA1, 0x8F1BBCDC, 0xCA62C1D6};
        auto [a, b, c, d, e] = state;
        for (std::size_t round = 0; round < 80; ++round) {
            Word& word = words[round % 16];
            if (round >= 16)
                word = rotl(word ^ words[(round - 3) % 16] ^ words[(round - 8) % 16] ^ words[(round - 14) % 16], 1);
            const Word mixes[] = {(b & c) | (~b & d), b ^ c ^ d, (b & c) | (b & d) | (c & d), b ^ c ^ d};
            const Word sum = rotl(a, 5) + mixes[round / 20] + e + constants[round / 20] + word;
            e = d, d = c, c = rotl(b, 30), b = a, a = sum;
        }
        add_to(state.data(), a, b, c, d, e);
    }
};

template <class Unsigned>
struct Sha2 {
    using Word = Unsigned;
    static constexpr bool is_big_endian = true, is_wide = sizeof(Word) == 8;
    static constexpr int unused_bits = is_wide ? 0 : 32;

    // The two hashes that are cut short start from the next eight primes.
    static std::array<Word, 8> start(std::size_t size) {
        std::array<Word, 8> state;
        const auto& roots = root_fractions().square;
        for (std::size_t index = 0; index < 8; ++index)
            state[index] = static_cast<Word>(size == sizeof state ? roots[index] >> unused_bits : roots[index + 8]);
        return state;
    }
    static void compress(std::array<Word, 8>& state, std::array<Word, 16>& words) {
        using Turns = std::array<int, 3>;
        const auto spread = [](Word word, Turns by) {
            return rotr(word, by[0]) ^ rotr(word, by[1]) ^ rotr(word, by[2]);
        };
        const auto stir = [](Word word, Turns by) { return rotr(word, by[0]) ^ rotr(word, by[1]) ^ word >> by[2]; };
        const auto& constants = root_fractions().cube;
        auto [a, b, c, d, e, f, g, h] = state;
        for (std::size_t round = 0; round < (is_wide ? 80 : 64); ++round) {
            Word& word = words[round % 16];
            if (round >= 16) {
                word += words[(round - 7) % 16] +
                        stir(words[(round - 15) % 16], is_wide ? Turns{1, 8, 7} : Turns{7, 18, 3}) +
                        stir(words[(round - 2) % 16], is_wide ? Turns{19, 61, 6} : Turns{17, 19, 10});
            }
            const Word first = h + spread(e, is_wide ? Turns{14, 18, 41} : Turns{6, 11, 25}) + ((e & f) ^ (~e & g)) +
                               static_cast<Word>(constants[round] >> unused_bits) + word;
            const Word second =
                spread(a, is_wide ? Turns{28, 34, 39} : Turns{2, 13, 22}) + ((a & b) ^ (a & c) ^ (b & c));
            h = g, g = f, f = e, e = d + first, d = c, c = b, b = a, a = first + second;
        }
        add_to(state.data(), a, b, c, d, e, f, g, h);
    }
};

template <class Rule, binding::Literal title, std::size_t size>
constexpr Native row = builtin_hash<Padded<Rule>, title, size>;

constexpr Native md5_functions[] = {row<Md5, "md5", 16>};
constexpr Native sha1_functions[] = {row<Sha1, "sha1", 20>};
constexpr Native sha2_functions[] = {row<Sha2<std::uint32_t>, "sha224", 28>, row<Sha2<std::uint32_t>, "sha256", 32>,
                                     row<Sha2<std::uint64_t>, "sha384", 48>, row<Sha2<std::uint64_t>, "sha512", 64>};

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
extern constinit const objects::ModuleSpec md5_module = {"_md5", hashes::md5_functions};
extern constinit const objects::ModuleSpec sha1_module = {"_sha1", hashes::sha1_functions};
extern constinit const objects::ModuleSpec sha2_module = {"_sha2", hashes::sha2_functions};
}  // namespace longhand::modules
