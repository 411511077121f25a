// `_blake2`: the hashes of RFC 7693, on words of 64 bits (b) and of 32 (s).
#include <bit>

#include "objects/bytes/bytes.hpp"
#include "objects/long/operations.hpp"
#include "runtime/modules/data/full/hashes/hasher.hpp"

namespace longhand::modules::hashes {

namespace {

static_assert(std::endian::native == std::endian::little, "blocks are read as words, and digests written from them");

// The order in which each round takes the words of a block, a hexadecimal digit for each.
constexpr std::uint64_t schedule[] = {0x0123456789ABCDEF, 0xEA489FD61C02B753, 0xB8C052FDAE367194, 0x7931DCBE265A40F8,
                                      0x905724AFE1BC683D, 0x2C6A0B834D75FE19, 0xC51FED4A0763928B, 0xDB7EC13950F4862A,
                                      0x6FE9B308C2D714A5, 0xA2847615FB9E3CD0};

template <class Word>
class Blake2 final : public Hasher {
public:
    static constexpr std::int64_t unit = sizeof(Word);
    static constexpr bool is_wide = unit == 8;

    // The parameters are a block of eight words, whose first byte is the size of the digest.
    Blake2(std::string_view parameters, bool is_last_node)
        : Hasher(is_wide ? "blake2b" : "blake2s", parameters[0], 16 * unit), is_last_node_(is_last_node) {
        std::memcpy(state_, parameters.data(), sizeof state_);
        for (int index = 0; index < 8; ++index) state_[index] ^= initial(index);
    }

    std::unique_ptr<Hasher> copy() const override { return std::make_unique<Blake2>(*this); }

    // A full block waits, since the last one is treated specially.
    void absorb(std::string_view bytes) override {
        while (!bytes.empty()) {
            if (filled_ == block_size) compress(false);
            const std::size_t count = bytes.copy(reinterpret_cast<char*>(block_) + filled_, block_size - filled_);
            filled_ += count;
            bytes.remove_prefix(count);
        }
    }

    void finish(std::span<char> digest) override {
        std::memset(reinterpret_cast<char*>(block_) + filled_, 0, block_size - filled_);
        compress(true);
        std::memcpy(digest.data(), state_, digest.size());
    }

private:
    static Word initial(int index) { return root_fractions().square[index] >> (64 - 8 * unit); }

    void compress(bool is_last) {
        Word work[16];
        for (int index = 0; index < 8; ++index) work[index] = state_[index], work[index + 8] = initial(index);
        count_ += std::exchange(filled_, 0);
        work[12] ^= count_;
        if (!is_wide) work[13] ^= count_ >> 32;
        if (is_last) work[14] = ~work[14];
        if (is_last && is_last_node_) work[15] = ~work[15];
        for (int round = 0; round < (is_wide ? 12 : 10); ++round) {
            std::uint64_t order = schedule[round % 10];
            // Four columns, and then four diagonals.
#pragma GCC unroll 8
            for (int step = 0; step < 8; ++step) {
                const auto row = [&](int number) -> Word& { return work[4 * number + (step + step / 4 * number) % 4]; };
                const auto mix = [&](int first_turn, int second_turn) {
                    row(0) += row(1) + block_[(order = std::rotl(order, 4)) % 16];
                    row(2) += row(3) = std::rotr<Word>(row(3) ^ row(0), first_turn);
                    row(1) = std::rotr<Word>(row(1) ^ row(2), second_turn);
                };
                mix(4 * unit, 3 * unit);
                mix(2 * unit, is_wide ? 63 : 7);
            }
        }
        for (int index = 0; index < 8; ++index) state_[index] ^= work[index] ^ work[index + 8];
    }

    Word state_[8], block_[16] = {};
    std::size_t filled_ = 0;
    std::uint64_t count_ = 0;
    bool is_last_node_;
};

using Number = Optional<std::int64_t>;

template <class Word>
Ref<> create(Type* type, Optional<Object*> bytes, Number digest_size, Optional<Buffer> key, Optional<Buffer> salt,
             Optional<Buffer> person, Number fanout, Number depth, Number leaf_size, Optional<LongObject*> node_offset,
             Number node_depth, Number inner_size, Optional<bool> is_last_node, Optional<bool>) {
    constexpr std::int64_t unit = sizeof(Word);
    Text parameters;
    const auto put = [&](const char* what, std::int64_t value, int size, std::int64_t least,
                         std::int64_t most) -> Status {
        parameters.append(reinterpret_cast<const char*>(&value), size);
        if (value >= least && value <= most) return success;
        return raise(size > 1 && value > 0 ? OverflowError : ValueError, "{} must be between {} and {}", what, least,
                     most);
    };
    const auto put_padded = [&](const char* what, std::string_view text) -> Status {
        if (text.size() > 2 * unit) return raise(ValueError, "maximum {} length is {} bytes", what, 2 * unit);
        return parameters.append(text).append(2 * unit - text.size(), '\0'), success;
    };
    const auto put_offset = [&](LongObject* offset) -> Status {
        if (offset->is_negative()) return raise(ValueError, "node_offset must not be negative");
        const Ref<> field = long_to_bytes(offset, unit == 8 ? 8 : 6, true, false);
        return field ? (parameters.append(as<Bytes>(field)->view()), success) : failure;
    };
    const std::string_view secret = key.value_or(Buffer()).view();
    if (!put("digest_size", digest_size.value_or(8 * unit), 1, 1, 8 * unit) ||
        !put("the key's length", secret.size(), 1, 0, 8 * unit) || !put("fanout", fanout.value_or(1), 1, 0, 255) ||
        !put("depth", depth.value_or(1), 1, 1, 255) || !put("leaf_size", leaf_size.value_or(0), 4, 0, UINT32_MAX) ||
        !put_offset(node_offset.value_or(LongObject::cached(0))) ||
        !put("node_depth", node_depth.value_or(0), 1, 0, 255) ||
        !put("inner_size", inner_size.value_or(0), 1, 0, 8 * unit))
        return failure;
    parameters.resize(4 * unit);
    if (!put_padded("salt", salt.value_or(Buffer()).view()) || !put_padded("person", person.value_or(Buffer()).view()))
        return failure;
    auto hasher = std::make_unique<Blake2<Word>>(parameters, is_last_node == true);
    if (!secret.empty()) hasher->absorb(Text(secret).append(16 * unit - secret.size(), '\0'));
    return make_hash(type, std::move(hasher), bytes);
}

template <class Word>
Status add_sizes(Dict* members) {
    for (const char* key : {"SALT_SIZE", "PERSON_SIZE"}) members->set_name(key, to_object(2 * sizeof(Word)));
    for (const char* key : {"MAX_KEY_SIZE", "MAX_DIGEST_SIZE"}) members->set_name(key, to_object(8 * sizeof(Word)));
    return success;
}

template <class Word>
constexpr TypeSpec blake_spec = {
    .name = sizeof(Word) == 8 ? "_blake2.blake2b" : "_blake2.blake2s",
    .base = &HashObject::spec,
    .storage = storage_of<HashObject>,
    .slots = {.create = constructor<create<Word>, "blake2",
                                    "data / * digest_size key salt person fanout depth leaf_size node_offset "
                                    "node_depth inner_size last_node usedforsecurity">},
    .populate = add_sizes<Word>,
};

Status populate(Module* module) {
    module->add_type(blake_spec<std::uint64_t>);
    module->add_type(blake_spec<std::uint32_t>);
    return success;
}

}  // namespace

}  // namespace longhand::modules::hashes

namespace longhand::modules {
extern constinit const objects::ModuleSpec blake2_module = {"_blake2", {}, hashes::populate};
}
