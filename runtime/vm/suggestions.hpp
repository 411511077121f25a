// "Did you mean ...?"
#pragma once

#include "objects/exceptions/exception.hpp"

namespace longhand::vm {

// The candidate that the name is most likely a slip for, or null. Candidates that are not strings are passed over.
objects::Str* closest_name(objects::Str* wrong, objects::Objects candidates);

// What to add to the message of a NameError, AttributeError or ImportError. It may be empty.
std::string suggestion_for(objects::ExceptionObject* exception);

}  // namespace longhand::vm
