// How an object is taken apart for `copy` and `pickle`, unless its class says otherwise.
#pragma once

#include "objects/core/object.hpp"

namespace longhand::objects {

// The methods __reduce__, __reduce_ex__ and __getstate__ of `object`.
Ref<> reduce_object(Object* self);
Ref<> reduce_for_protocol(Object* self, std::int64_t protocol);
Ref<> object_state(Object* self);

}  // namespace longhand::objects
