// What the JSON reader and writer share.
#pragma once

#include "objects/core/native.hpp"

namespace longhand::modules {

inline constexpr std::string_view escape_letters = "\"\\bfnrt/";
inline constexpr std::string_view escape_meanings = "\"\\\b\f\n\r\t/";

// The text of a value, by the settings of a JSONEncoder. With no `indent` it is all on one line.
objects::Ref<objects::Str> write_json(objects::Object* value, objects::NoneOr<std::string_view> indent,
                                      std::string_view item_separator, std::string_view key_separator,
                                      objects::Object* fallback, bool ascii_only, bool sorts_keys, bool skips_keys,
                                      bool allows_nan, bool checks_cycles);

}  // namespace longhand::modules
