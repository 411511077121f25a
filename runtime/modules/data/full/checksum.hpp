#pragma once

#include "objects/core/native.hpp"

namespace longhand::modules {

// The value that a checksum goes on from: any int, modulo 2^32.
inline objects::Maybe<std::uint32_t> low_bits(objects::Object* given) {
    using namespace objects;
    const Ref<LongObject> number = to_index(given);
    if (!number) return failure;
    return as<LongObject>(long_binary(Operator::And, number, LongObject::make(UINT32_MAX).get()).get())->word;
}

}  // namespace longhand::modules
