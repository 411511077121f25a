// `range`.
#pragma once

#include "objects/long/long.hpp"

namespace longhand::objects {

struct Range : Object {
    static constexpr Kind own_kind = Kind::Range;
    static const TypeSpec spec;

    Range(Ref<LongObject> first, Ref<LongObject> last, Ref<LongObject> stride)
        : start(std::move(first)), stop(std::move(last)), step(std::move(stride)) {}

    Ref<LongObject> start, stop, step;  // Exact ints; the step is not zero.
};

// For a range whose numbers all fit a machine word.
struct RangeIterator : Object {
    static constexpr Kind own_kind = Kind::RangeIterator;
    static const TypeSpec spec;

    RangeIterator(std::int64_t start, std::int64_t stop, std::int64_t stride) : upcoming(start), step(stride) {
        const bool ascends = stride > 0;
        const std::uint64_t distance = ascends ? std::uint64_t(stop) - start : std::uint64_t(start) - stop;
        if (ascends ? start >= stop : start <= stop) return;
        remaining = stride == 1 ? distance : (distance - 1) / (ascends ? stride : -std::uint64_t(stride)) + 1;
    }

    // There must be one left. The sum is unsigned, as it may wrap after the last.
    std::int64_t advance() {
        --remaining;
        return std::exchange(upcoming, static_cast<std::int64_t>(std::uint64_t(upcoming) + step));
    }

    std::int64_t upcoming, step;
    std::uint64_t remaining = 0;
};

}  // namespace longhand::objects
