// The modules under `hashlib`. OpenSSL's libcrypto computes most hashes if it is installed. Plain versions of those
// that Python guarantees stand in when it is not. BLAKE2 is always ours, since OpenSSL does not take its parameters.
#pragma once

#include <array>
#include <memory>

#include "objects/bytes/buffer.hpp"
#include "objects/module/state.hpp"

namespace longhand::modules::hashes {

using namespace objects;

class Hasher {
public:
    static void* operator new(std::size_t size) { return context().heap.allocate(size); }
    static void operator delete(void* memory, std::size_t size) { context().heap.release(memory, size); }

    Hasher(std::string_view title, std::size_t digest_bytes, std::size_t block_bytes)
        : name(title), digest_size(digest_bytes), block_size(block_bytes) {}
    virtual ~Hasher() = default;

    virtual std::unique_ptr<Hasher> copy() const = 0;
    virtual void absorb(std::string_view bytes) = 0;
    // The hasher is spent afterwards.
    virtual void finish(std::span<char> digest) = 0;

    // As absorb(), but a limit can stop it.
    void update(std::string_view bytes);
    // Of all that has been absorbed so far.
    Text digest(std::size_t size) const;

    Text name;
    std::size_t digest_size;  // Zero if the caller chooses.
    std::size_t block_size;
};

struct HashObject : Object {
    static const TypeSpec spec;

    explicit HashObject(std::unique_ptr<Hasher> state) : hasher(std::move(state)) {}

    std::unique_ptr<Hasher> hasher;
};

// A null hasher passes a failure on.
Ref<> make_hash(Type* type, std::unique_ptr<Hasher> hasher, Optional<Object*> first_bytes);

template <class Algorithm, binding::Literal title, std::size_t size>
Ref<> new_builtin_hash(Optional<Object*> bytes, Optional<bool>) {
    return make_hash(type_for(HashObject::spec), std::make_unique<Algorithm>(title.text, size), bytes);
}
template <class Algorithm, binding::Literal title, std::size_t size>
inline constexpr Native builtin_hash = function<new_builtin_hash<Algorithm, title, size>>(title.text,
                                                                                          "string * usedforsecurity");

// The ROMix of scrypt, in place. The cost is a power of two.
void mix_through_memory(std::span<char> lane, std::size_t cost);

// The first 64 bits of the fraction of the square root or cube root of each of the first 80 primes.
struct RootFractions {
    std::array<std::uint64_t, 80> square, cube;
};
const RootFractions& root_fractions();

}  // namespace longhand::modules::hashes
