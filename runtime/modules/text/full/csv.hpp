// `_csv`: what its reader and its writer share.
#pragma once

#include "objects/module/state.hpp"
#include "objects/str/text.hpp"

namespace longhand::modules::csv {

using namespace objects;

inline constexpr ErrorClass error = {"_csv.Error"};
inline constexpr char32_t no_character = unicode::max_code_point + 1;

enum class Quoting : std::uint8_t { Minimal, All, NonNumeric, None, Strings, NotNull };

struct Dialect : Object {
    static const TypeSpec spec;

    char32_t delimiter = ',', quote = '"', escape = no_character;
    Ref<Str> line_end = Str::make("\r\n");
    Quoting quoting = Quoting::Minimal;
    bool doubles_quotes = true, skips_spaces = false, is_strict = false;
};

// From the arguments of reader() or writer() that follow the file.
Ref<Dialect> make_dialect(const Arguments& arguments);
std::int64_t field_limit();

Ref<> make_reader(const Arguments& arguments);
Ref<> make_writer(const Arguments& arguments);
extern const TypeSpec reader_spec, writer_spec;

}  // namespace longhand::modules::csv
