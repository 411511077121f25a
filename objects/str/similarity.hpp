// How near one name is to another, for "Did you mean ...?"
#pragma once

#include "objects/str/str.hpp"

namespace longhand::objects {

// The candidate that the name is most likely a slip for, or null. Candidates that are not strings are passed over.
Str* closest_name(Str* wrong, Objects candidates);

}  // namespace longhand::objects
