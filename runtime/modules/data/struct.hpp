// Packing values as a format of the module `struct` describes them.
#pragma once

#include <bit>

#include "objects/bytes/bytes.hpp"

namespace longhand::modules::packing {

// `count` items in a row. A string is one item.
struct Run {
    char code;
    std::size_t item_size, count, offset;
};

struct Layout {
    objects::Vector<Run> runs;
    std::size_t size = 0, item_count = 0;
    bool big_endian = std::endian::native == std::endian::big;
};

objects::Maybe<Layout> read_format(objects::Object* format);
// `caller` is the function that an error names.
objects::Ref<objects::Bytes> pack(const Layout& layout, objects::Objects values, const char* caller);
objects::Ref<objects::Tuple> unpack(const Layout& layout, std::string_view bytes);

}  // namespace longhand::modules::packing
