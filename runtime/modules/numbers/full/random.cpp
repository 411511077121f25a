// `_random` as CPython's `random` expects it.
#include "runtime/modules/numbers/random.hpp"

#include "objects/module/state.hpp"

namespace longhand::modules {

using namespace objects;

extern const ModuleSpec random_module;

namespace {

Ref<> fresh_seed() {
    constexpr std::int64_t byte_count = 32;
    const Ref<> draw = import_name("os", "urandom");
    const Ref<> bytes = draw ? call(draw, {LongObject::cached(byte_count)}) : nullptr;
    return bytes ? call_method(type_for(LongObject::spec), "from_bytes", {bytes}) : nullptr;
}

Status seed(Twister* self, NoneOr<Object*> given) {
    Ref<> number = given ? Ref<>(*given) : fresh_seed();
    if (!number) return failure;
    if (!is<LongObject>(number)) {
        const Maybe<Hash> hashed = hash(number);
        if (hashed.failed()) return failure;
        number = LongObject::from_unsigned(*hashed);
    }
    seed_twister(self, as<LongObject>(number));
    return success;
}

constexpr Native methods[] = {method<seed>("seed"), method<twister_state>("getstate"),
                              method<set_twister_state>("setstate")};

constexpr TypeSpec random_spec = {
    .name = "_random.Random",
    .base = &Twister::spec,
    .storage = storage_of<Twister>,
    .flags = subclassable,
    .slots = {.create = create_blank<Twister>, .initialize = initializer<seed, "Random">},
    .methods = methods,
};

Status populate(Module* module) {
    module->add_type(random_spec);
    return include_module(module, random_module);
}

}  // namespace

extern constinit const ModuleSpec full_random_module = {"_random", {}, populate};

}  // namespace longhand::modules
