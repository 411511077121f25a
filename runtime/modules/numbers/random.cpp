// `_random`: the generator, seeded and read so as to give CPython's sequences.
#include "runtime/modules/numbers/random.hpp"

#include <bit>

#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/module/module.hpp"

namespace longhand::modules {

using namespace objects;

// The key is the seed's magnitude.
void seed_twister(Twister* self, LongObject* number) {
    Vector<std::uint32_t> key;
    const std::uint64_t magnitude = number->is_negative() ? -static_cast<std::uint64_t>(number->word) : number->word;
    using Digits = std::span<const std::uint64_t>;
    for (const std::uint64_t digit :
         number->fits_word() ? Digits(&magnitude, 1) : Digits(number->digits(), magnitude)) {
        key.push_back(digit);
        key.push_back(digit >> 32);
    }
    if (key.back() == 0) key.pop_back();

    self->state = Twister().state;
    std::uint32_t index = 1;
    const auto stir = [&](std::uint32_t multiplier, std::uint32_t addend) {
        self->state[index] = (self->state[index] ^ (self->folded(index - 1) * multiplier)) + addend;
        if (++index == Twister::size) self->state[0] = self->state.back(), index = 1;
    };
    for (std::size_t round = 0; round < std::max(Twister::size, key.size()); ++round) {
        stir(1664525, key[round % key.size()] + round % key.size());
    }
    for (std::size_t round = 1; round < Twister::size; ++round) stir(1566083941, -index);
    self->state[0] = 0x80000000;
    self->position = Twister::size;
}

namespace {

double fraction(Twister* self) {
    const double high = self->draw(27);
    return (high * 0x1p26 + self->draw(26)) * 0x1p-53;
}

Ref<> random_bits(Twister* self, std::int64_t count) {
    if (count < 0) return raise(ValueError, "number of bits must be non-negative");
    if (count <= 64) return LongObject::from_unsigned(count == 0 ? 0 : self->draw_word(count));
    const Ref<Bytes> bytes = Bytes::allocate((count - 1) / 32 * 4 + 4);
    for (char* output = bytes->data(); count > 0; count -= 32) {
        context().tick();
        const std::uint32_t word = self->draw(std::min<std::int64_t>(count, 32));
        for (int shift = 0; shift < 32; shift += 8) *output++ = static_cast<char>(word >> shift);
    }
    return call_method(type_for(LongObject::spec), "from_bytes", {bytes, Str::make("little").get()});
}

// Uniform in [0, bound): draws as many bits as the bound has until the result is below it.
Ref<> below(Twister* self, LongObject* bound) {
    if (bound->word <= 0) return raise(ValueError, "the bound must be positive");
    while (bound->fits_word()) {
        const std::int64_t drawn = self->draw_word(std::bit_width<std::uint64_t>(bound->word));
        if (drawn < bound->word) return LongObject::make(drawn);
    }
    for (;;) {
        Ref<> drawn = random_bits(self, 64 * bound->word - std::countl_zero(bound->digits()[bound->word - 1]));
        if (!drawn || long_compare(as<LongObject>(drawn), bound) < 0) return drawn;
    }
}

}  // namespace

Ref<Tuple> twister_state(Twister* self) {
    Ref<Tuple> words = Tuple::allocate(Twister::size + 1);
    for (std::size_t index = 0; index < Twister::size; ++index) words->item(index) = to_object(self->state[index]);
    words->item(Twister::size) = to_object(self->position);
    return words;
}

Status set_twister_state(Twister* self, Tuple* words) {
    if (words->size != Twister::size + 1) return raise(ValueError, "state vector is the wrong size");
    std::array<std::uint32_t, Twister::size + 1> state{};
    for (std::size_t index = 0; index < words->size; ++index) {
        const Maybe<std::int64_t> word = to_word(words->at(index));
        if (word.failed()) return failure;
        if (*word < 0) return raise(OverflowError, "can't convert negative value to unsigned int");
        state[index] = *word;
    }
    if (state.back() > Twister::size) return raise(ValueError, "invalid state");
    std::copy_n(state.begin(), Twister::size, self->state.begin());
    self->position = state.back();
    return success;
}

namespace {

constexpr Native methods[] = {method<seed_twister>("_seed"),       method<fraction>("random"),
                              method<random_bits>("getrandbits"),  method<below>("_below"),
                              method<twister_state>("_get_state"), method<set_twister_state>("_set_state")};

Status populate(Module* module) {
    module->add_type(Twister::spec);
    return success;
}

}  // namespace

constinit const TypeSpec Twister::spec = {
    .name = "_random.Twister",
    .storage = storage_of<Twister>,
    .flags = subclassable,
    .slots = {.create = create_blank<Twister>},
    .methods = methods,
};

extern constinit const ModuleSpec random_module = {"_random", {}, populate};

}  // namespace longhand::modules
