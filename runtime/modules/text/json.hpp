// What the JSON reader and writer share.
#pragma once

#include "objects/core/native.hpp"

namespace longhand::modules {

inline constexpr std::string_view escape_letters = "\"\\bfnrt/";
inline constexpr std::string_view escape_meanings = "\"\\\b\f\n\r\t/";

// The settings of a JSONDecoder. A hook may be None.
struct JsonHooks {
    bool strict;
    objects::Object *object_hook, *pairs_hook, *parse_float, *parse_int, *parse_constant;
    bool stops_if_no_value = false;  // With a StopIteration that holds the index, and not a JSONDecodeError.
};

// The value that starts at `start`, and the index after it.
objects::Ref<objects::Tuple> read_json(objects::Str* document, std::int64_t start, const JsonHooks& hooks);
// The same for a string, from after its opening quote.
objects::Ref<objects::Tuple> read_json_string(objects::Str* document, std::size_t start, bool strict);

// The settings of a JSONEncoder.
struct JsonStyle {
    std::optional<std::string_view> indent = {};  // Without one it is all on one line.
    std::string_view item_separator = {}, key_separator = {};
    objects::Object* fallback = nullptr;
    bool ascii_only = false, sorts_keys = false, skips_keys = false, allows_nan = false, checks_cycles = false;
    std::size_t depth = 0;
    objects::Object* quoter = nullptr;  // Writes strings, in place of the usual way.
};

objects::Ref<objects::Str> write_json(objects::Object* value, const JsonStyle& style);

}  // namespace longhand::modules
