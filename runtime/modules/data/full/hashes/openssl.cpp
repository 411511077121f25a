// `_hashlib`.
#include "objects/bytes/bytes.hpp"
#include "objects/memory/foreign_handle.hpp"
#include "objects/str/text.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/modules/data/full/hashes/hasher.hpp"
#include "runtime/modules/data/full/system_library.hpp"

#if __has_include(<openssl/core.h>)
#include <openssl/err.h>
#include <openssl/evp.h>

namespace longhand::modules::hashes {

namespace {

struct Library : SharedLibrary {
    Library() : SharedLibrary({"libcrypto.so.3", "libcrypto.3.dylib"}) {}
    LONGHAND_SYMBOL(ERR_set_mark);
    LONGHAND_SYMBOL(ERR_pop_to_mark);
    LONGHAND_SYMBOL(EVP_MD_fetch);
    LONGHAND_SYMBOL(EVP_MD_get_size);
    LONGHAND_SYMBOL(EVP_MD_get_block_size);
    LONGHAND_SYMBOL(EVP_MD_CTX_new);
    LONGHAND_SYMBOL(EVP_MD_CTX_free);
    LONGHAND_SYMBOL(EVP_MD_CTX_copy_ex);
    LONGHAND_SYMBOL(EVP_DigestInit_ex);
    LONGHAND_SYMBOL(EVP_DigestUpdate);
    LONGHAND_SYMBOL(EVP_DigestFinal_ex);
    LONGHAND_SYMBOL(EVP_DigestFinalXOF);
};
const Library& crypto() { return loaded<Library>(); }

constexpr ErrorClass unsupported = {"_hashlib.UnsupportedDigestmodError", ValueError};

// Python's name, and OpenSSL's.
constexpr std::pair<std::string_view, const char*> algorithms[] = {{"md5", "MD5"},
                                                                   {"sha1", "SHA1"},
                                                                   {"sha224", "SHA224"},
                                                                   {"sha256", "SHA256"},
                                                                   {"sha384", "SHA384"},
                                                                   {"sha512", "SHA512"},
                                                                   {"sha3_224", "SHA3-224"},
                                                                   {"sha3_256", "SHA3-256"},
                                                                   {"sha3_384", "SHA3-384"},
                                                                   {"sha3_512", "SHA3-512"},
                                                                   {"shake_128", "SHAKE128"},
                                                                   {"shake_256", "SHAKE256"},
                                                                   {"sha512_224", "SHA512-224"},
                                                                   {"sha512_256", "SHA512-256"},
                                                                   {"blake2b", "BLAKE2B-512"},
                                                                   {"blake2s", "BLAKE2S-256"},
                                                                   {"ripemd160", "RIPEMD160"},
                                                                   {"sm3", "SM3"}};

// Null if this OpenSSL lacks it.
const EVP_MD* method_of(std::size_t index) {
    static const auto methods = [] {
        std::array<const EVP_MD*, std::size(algorithms)> found;
        // One that is missing leaves an error in the thread's queue, where it would mislead a host that uses OpenSSL.
        crypto().ERR_set_mark();
        std::ranges::transform(algorithms, found.begin(),
                               [](auto names) { return crypto().EVP_MD_fetch(nullptr, names.second, nullptr); });
        crypto().ERR_pop_to_mark();
        return found;
    }();
    return methods[index];
}

void check(bool succeeded) {
    if (!succeeded) throw std::bad_alloc();
}

class Digest final : public Hasher {
public:
    Digest(std::string_view title, const EVP_MD* method)
        : Hasher(title, title.starts_with("shake") ? 0 : crypto().EVP_MD_get_size(method),
                 crypto().EVP_MD_get_block_size(method)) {
        check(state() != nullptr && crypto().EVP_DigestInit_ex(state(), method, nullptr) != 0);
    }
    Digest(const Digest& other) : Hasher(other) {
        check(state() != nullptr && crypto().EVP_MD_CTX_copy_ex(state(), other.state()) != 0);
    }

    std::unique_ptr<Hasher> copy() const override { return std::make_unique<Digest>(*this); }
    void absorb(std::string_view bytes) override {
        check(crypto().EVP_DigestUpdate(state(), bytes.data(), bytes.size()) != 0);
    }
    void finish(std::span<char> digest) override {
        auto* bytes = reinterpret_cast<unsigned char*>(digest.data());
        check(digest.empty() || (digest_size != 0 ? crypto().EVP_DigestFinal_ex(state(), bytes, nullptr)
                                                  : crypto().EVP_DigestFinalXOF(state(), bytes, digest.size())) != 0);
    }

private:
    EVP_MD_CTX* state() const { return static_cast<EVP_MD_CTX*>(state_.get()); }

    ForeignHandle state_ = {crypto().EVP_MD_CTX_new(),
                            [](void* state) { crypto().EVP_MD_CTX_free(static_cast<EVP_MD_CTX*>(state)); }};
    [[maybe_unused]] char counted_[400];  // OpenSSL has no allocator for each caller, so this stands for its memory.
};

// Null, with an exception, if there is none. Case and punctuation do not matter.
std::unique_ptr<Hasher> start(std::string_view wanted) {
    const auto simplified = [](std::string_view title) {
        Text letters;
        for (const char symbol : title) letters.append(symbol != '-' && symbol != '_', symbol | 0x20);
        return letters;
    };
    const Text key = simplified(wanted);
    for (std::size_t index = 0; index < std::size(algorithms); ++index) {
        const auto [title, own_title] = algorithms[index];
        if ((key == simplified(title) || key == simplified(own_title)) && method_of(index) != nullptr)
            return std::make_unique<Digest>(title, method_of(index));
    }
    return static_cast<void>(unsupported("unsupported hash type {}", wanted)), nullptr;
}

Ref<> new_by_name(std::string_view title, Optional<Object*> bytes, Optional<bool>) {
    return make_hash(type_for(HashObject::spec), start(title), bytes);
}

template <std::size_t index>
Ref<> new_known(Optional<Object*> bytes, Optional<bool>) {
    if (method_of(index) == nullptr) return unsupported("unsupported hash type {}", algorithms[index].first);
    return make_hash(type_for(HashObject::spec), std::make_unique<Digest>(algorithms[index].first, method_of(index)),
                     bytes);
}

// RFC 2104.
class Authenticator final : public Hasher {
public:
    Authenticator(const Hasher& blank, std::string_view key)
        : Hasher("hmac-" + blank.name, blank.digest_size, blank.block_size),
          inner_(blank.copy()),
          outer_(blank.copy()) {
        Text block(key);
        if (key.size() > block_size) {
            const std::unique_ptr<Hasher> shortener = blank.copy();
            shortener->update(key);
            block = shortener->digest(digest_size);
        }
        block.resize(block_size);
        for (char& byte : block) byte ^= 0x36;
        inner_->absorb(block);
        for (char& byte : block) byte ^= 0x36 ^ 0x5C;
        outer_->absorb(block);
    }
    Authenticator(const Authenticator& other)
        : Hasher(other), inner_(other.inner_->copy()), outer_(other.outer_->copy()) {}

    std::unique_ptr<Hasher> copy() const override { return std::make_unique<Authenticator>(*this); }
    void absorb(std::string_view bytes) override { inner_->absorb(bytes); }
    void finish(std::span<char> digest) override {
        inner_->finish(digest);
        outer_->absorb({digest.data(), digest.size()});
        outer_->finish(digest);
    }

private:
    std::unique_ptr<Hasher> inner_, outer_;
};

constexpr std::string_view constructor_prefix = "openssl_";

// The algorithm is a name, or one of this module's constructors.
std::unique_ptr<Hasher> authenticator(Object* algorithm, std::string_view key) {
    std::string_view title = is<Str>(algorithm)              ? as<Str>(algorithm)->view()
                             : is<NativeFunction>(algorithm) ? as<NativeFunction>(algorithm)->native->name
                                                             : "";
    if (title.starts_with(constructor_prefix)) title.remove_prefix(constructor_prefix.size());
    const std::unique_ptr<Hasher> blank = start(title);
    if (blank && blank->digest_size == 0)
        return static_cast<void>(raise(ValueError, "{} has no fixed size", title)), nullptr;
    return blank ? std::make_unique<Authenticator>(*blank, key) : nullptr;
}

Ref<> new_authenticator(Buffer key, NoneOr<Object*> message, Optional<Object*> algorithm) {
    if (!algorithm) return raise(TypeError, "Missing required parameter 'digestmod'.");
    return make_hash(type_for(HashObject::spec), authenticator(*algorithm, key.view()), message);
}

Ref<Bytes> authenticate(Buffer key, Buffer message, Object* algorithm) {
    const std::unique_ptr<Hasher> hasher = authenticator(algorithm, key.view());
    return hasher ? (hasher->update(message.view()), Bytes::make(hasher->digest(hasher->digest_size))) : nullptr;
}

// PBKDF2, of RFC 8018. OpenSSL's own could not be stopped.
Text stretch(const Hasher& keyed, std::string_view salt, std::int64_t rounds, std::size_t size) {
    Text key;
    for (std::uint32_t number = 1; key.size() < size; ++number) {
        Text link(salt);
        for (const int shift : {24, 16, 8, 0}) link += static_cast<char>(number >> shift);
        Text sum(keyed.digest_size, '\0');
        for (std::int64_t round = 0; round < rounds; ++round, context().tick()) {
            const std::unique_ptr<Hasher> hasher = keyed.copy();
            hasher->update(link);
            link.resize(sum.size());
            hasher->finish(link);
            for (std::size_t index = 0; index < sum.size(); ++index) sum[index] ^= link[index];
        }
        key += sum;
    }
    key.resize(size);
    return key;
}

Ref<Bytes> derive_key(Str* algorithm, Buffer password, Buffer salt, std::int64_t rounds, NoneOr<std::int64_t> length) {
    if (rounds < 1) return raise(ValueError, "iteration value must be greater than 0.");
    if (length && *length < 1) return raise(ValueError, "key length must be greater than 0.");
    const std::unique_ptr<Hasher> keyed = authenticator(algorithm, password.view());
    if (!keyed) return failure;
    return Bytes::make(stretch(*keyed, salt.view(), rounds, checked_size(length.value_or(keyed->digest_size))));
}

Ref<Bytes> scrypt(Buffer password, Buffer salt, std::int64_t cost, std::int64_t width, std::int64_t lanes,
                  Optional<std::int64_t> given_most, Optional<std::int64_t> length) {
    constexpr std::int64_t usual_most = 32 << 20;
    const std::int64_t most = given_most.value_or(0) != 0 ? *given_most : usual_most;
    if (cost < 2 || (cost & (cost - 1)) != 0) return raise(ValueError, "n must be a power of 2.");
    if (width < 1 || lanes < 1) return raise(ValueError, "r and p must be positive");
    if (most < 0 || most > INT32_MAX)
        return raise(ValueError, "maxmem must be positive and smaller than {}", INT32_MAX);
    if (length && *length < 1) return raise(ValueError, "dklen must be greater than 0");
    if (lanes > most || cost + lanes + 2 > most / 128 / width || (width < 4 && cost >> 16 * width != 0))
        return raise(ValueError, "memory limit exceeded");
    const std::unique_ptr<Hasher> keyed = authenticator(Str::make("sha256").get(), password.view());
    if (!keyed) return failure;
    const std::size_t lane_size = 128 * width;
    Text blocks = stretch(*keyed, salt.view(), 1, lane_size * lanes);
    for (std::size_t start = 0; start < blocks.size(); start += lane_size)
        mix_through_memory({&blocks[start], lane_size}, cost);
    return Bytes::make(stretch(*keyed, blocks, 1, checked_size(length.value_or(64))));
}

constexpr const char* parameters = "string * usedforsecurity";
constexpr Native functions[] = {
    function<new_by_name>("new", "name string * usedforsecurity"),
    function<new_known<0>>("openssl_md5", parameters),
    function<new_known<1>>("openssl_sha1", parameters),
    function<new_known<2>>("openssl_sha224", parameters),
    function<new_known<3>>("openssl_sha256", parameters),
    function<new_known<4>>("openssl_sha384", parameters),
    function<new_known<5>>("openssl_sha512", parameters),
    function<new_known<6>>("openssl_sha3_224", parameters),
    function<new_known<7>>("openssl_sha3_256", parameters),
    function<new_known<8>>("openssl_sha3_384", parameters),
    function<new_known<9>>("openssl_sha3_512", parameters),
    function<new_known<10>>("openssl_shake_128", parameters),
    function<new_known<11>>("openssl_shake_256", parameters),
    function<new_authenticator>("hmac_new", "key msg digestmod"),
    function<authenticate>("hmac_digest", "key msg digest"),
    function<scrypt>("scrypt", "password * salt n r p maxmem dklen"),
    function<derive_key>("pbkdf2_hmac", "hash_name password salt iterations dklen"),
};

Status populate(Module* module) {
    const Ref<> compare_digests =
        check_library(module, crypto().problem()) ? import_name("_operator", "_compare_digest") : nullptr;
    if (!compare_digests) return failure;
    const Ref<List> names = List::make();
    for (std::size_t index = 0; index < std::size(algorithms); ++index) {
        if (method_of(index) != nullptr) names->append(Str::make(algorithms[index].first));
    }
    module->add("openssl_md_meth_names", Tuple::make(names->items()));
    module->add("compare_digest", compare_digests);
    module->add_type(HashObject::spec);
    return unsupported.add_to(module);
}

}  // namespace

}  // namespace longhand::modules::hashes

namespace longhand::modules {
extern constinit const objects::ModuleSpec hashlib_module = {"_hashlib", hashes::functions, hashes::populate};
}

#else

namespace longhand::modules {
extern constinit const objects::ModuleSpec hashlib_module = {"_hashlib", {}, built_without_library};
}

#endif
