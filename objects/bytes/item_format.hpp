// The machine types that a memoryview's items can have, named by the letters of the struct module.
#pragma once

#include "objects/core/object.hpp"

namespace longhand::objects {

inline constexpr std::size_t largest_item_size = 8;

// Zero if the letter names no format.
std::size_t size_of_item(char format);

Ref<> read_item(char format, const char* item);
// This may run Python code.
Status write_item(char format, Object* value, char* item);

}  // namespace longhand::objects
