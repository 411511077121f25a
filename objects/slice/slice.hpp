// `slice`, and turning a subscript into positions.
#pragma once

#include <algorithm>

#include "objects/core/make.hpp"

namespace longhand::objects {

// A slice as machine words. After fit(), it selects `count` items: start, start + step, and so on.
struct SliceBounds {
    std::int64_t start = 0, stop = 0, step = 1, count = 0;

    void fit(std::size_t length) {
        const auto size = static_cast<std::int64_t>(length);
        const std::int64_t lowest = step < 0 ? -1 : 0;
        start = std::clamp(start < 0 ? start + size : start, lowest, size + lowest);
        stop = std::clamp(stop < 0 ? stop + size : stop, lowest, size + lowest);
        const std::int64_t distance = step < 0 ? start - stop : stop - start;
        count = distance <= 0 ? 0 : step == 1 || step == -1 ? distance : (distance - 1) / (step < 0 ? -step : step) + 1;
    }
    std::size_t operator[](std::int64_t position) const { return start + position * step; }
};

struct Slice : Object {
    static constexpr Kind own_kind = Kind::Slice;
    static const TypeSpec spec;

    Slice(Ref<> first, Ref<> last, Ref<> stride)
        : start(std::move(first)), stop(std::move(last)), step(std::move(stride)) {}
    void visit(Visitor& visitor) {
        visitor(start);
        visitor(stop);
        visitor(step);
    }

    // This may run __index__, which may resize the sequence: read its length afterwards, and call fit().
    Maybe<SliceBounds> bounds();

    Ref<> start, stop, step;
};

// A start or stop argument, as slices, str.find and list.index take them: clamped, with None as the default.
Maybe<std::int64_t> slice_index(Object* value, std::int64_t if_none);

// Lets a negative index count from the end, and says whether it is in range.
inline bool resolve_index(std::int64_t& index, std::size_t length) {
    if (index < 0) index += static_cast<std::int64_t>(length);
    return static_cast<std::uint64_t>(index) < length;
}

}  // namespace longhand::objects
