// "Did you mean ...?"
#pragma once

#include "objects/exceptions/exception.hpp"

namespace longhand::traceback {

// What to add to the message of a NameError, AttributeError or ImportError. It may be empty.
std::string suggestion_for(objects::ExceptionObject* exception);

}  // namespace longhand::traceback
