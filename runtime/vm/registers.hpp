// Reading and writing registers inside the dispatch loop, which counts references by hand.
#pragma once

#include <cmath>

#include "objects/bytes/bytearray.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/keys.hpp"
#include "objects/dict/dict.hpp"
#include "objects/float/power.hpp"
#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"

namespace longhand::vm {

using namespace objects;

// For whatever the dispatch loop calls on its common paths. The loop is too large for a compiler to choose well.
#define ALWAYS_INLINE [[gnu::always_inline]] inline

ALWAYS_INLINE Object* retain(Object* object) {
    ++object->references;
    return object;
}

ALWAYS_INLINE void release(Object* object) {
    if (--object->references == 0) [[unlikely]]
        destroy(object);
}

// The register takes over an owned reference.
ALWAYS_INLINE void store(Object*& place, Object* owned) {
    Object* old = std::exchange(place, owned);
    if (old != nullptr) release(old);
}

// The register takes a reference of its own. Reading it before any count is written lets the processor start sooner.
ALWAYS_INLINE void share(Object*& place, Object* borrowed) {
    Object* old = std::exchange(place, borrowed);
    retain(borrowed);
    if (old != nullptr) release(old);
}

ALWAYS_INLINE void clear(Object*& place) { store(place, nullptr); }

// As clear(), but a number that would die is left for the next result to overwrite.
ALWAYS_INLINE void retire(Object*& place) {
    Object* old = place;
    if (old == nullptr || (old->references == 1 && (old->kind == Kind::Int || old->kind == Kind::Float))) return;
    place = nullptr;
    release(old);
}

// The operand goes only once the result has a reference of its own, as it may be all that keeps that alive.
ALWAYS_INLINE void produce(Object*& place, Object* borrowed, Object*& source, bool consumes) {
    if (!consumes) [[likely]]
        return share(place, borrowed);
    Object* operand = std::exchange(source, nullptr);
    Object* old = std::exchange(place, borrowed);
    retain(borrowed);
    release(operand);
    if (old != nullptr) release(old);
}

// An owned reference to an operand: the register's own, if nothing will read it again.
ALWAYS_INLINE Object* acquire(Object*& place, bool consumes) {
    return consumes ? std::exchange(place, nullptr) : retain(place);
}

// Stores an operand. A number that it displaces goes to the emptied temporary, where the next result can overwrite it.
ALWAYS_INLINE void transfer(Object*& place, Object*& source, bool consumes) {
    if (!consumes) return share(place, source);
    Object* old = std::exchange(place, source);
    const bool is_kept = old == nullptr || old->kind == Kind::Int || old->kind == Kind::Float;
    source = is_kept ? old : nullptr;
    if (!is_kept) release(old);
}

ALWAYS_INLINE bool is_word(const Object* object) { return object->kind == Kind::Int; }
// A bool counts as 0 or 1, except that `&`, `|` and `^` of two bools give a bool.
ALWAYS_INLINE bool is_word_for(Operator operation, const Object* object) {
    const bool is_bitwise = operation == Operator::And || operation == Operator::Or || operation == Operator::Xor;
    return is_word(object) || (!is_bitwise && object->kind == Kind::Bool);
}
ALWAYS_INLINE bool is_real(const Object* object) { return object->kind == Kind::Float; }
ALWAYS_INLINE std::int64_t& word_of(Object* object) { return static_cast<LongObject*>(object)->word; }
ALWAYS_INLINE double& real_of(Object* object) { return static_cast<Float*>(object)->value; }

// Where the first of the best is, if they are all ints or all floats, and otherwise null.
template <class Beats>
ALWAYS_INLINE Object** extreme_number(Object** numbers, int count, Beats beats) {
    const Kind kind = (*numbers)->kind;
    if (kind != Kind::Int && kind != Kind::Float) return nullptr;
    Object** best = numbers;
    for (Object** rival = numbers + 1; rival != numbers + count; ++rival) {
        if ((*rival)->kind != kind) return nullptr;
        if (kind == Kind::Int ? beats(word_of(*rival), word_of(*best)) : beats(real_of(*rival), real_of(*best)))
            best = rival;
    }
    return best;
}

// Whether the register holds a number that nothing else can see.
ALWAYS_INLINE bool is_reusable(const Object* object, Kind kind) {
    return object != nullptr && object->references == 1 && object->kind == kind;
}

template <class Number, class Value>
ALWAYS_INLINE Object* make_number(Context& state, Value value) {
    auto* number = new (state.heap.allocate(sizeof(Number))) Number(value);
    *static_cast<Object*>(number) = {1,
                                     Number::own_kind,
                                     Number::own_kind,
                                     Heap::size_class(sizeof(Number)),
                                     0,
                                     state.shapes[static_cast<int>(Number::own_kind)]};
    return number;
}

// A transient result passes zero as the size of the cache: see Frame::settle_operands().
ALWAYS_INLINE void store_word(Context& state, Object*& place, std::int64_t value,
                              std::uint64_t cache_size = Context::cached_int_count) {
    if (static_cast<std::uint64_t>(value) - Context::smallest_cached_int < cache_size) {
        share(place, state.cached_ints[value - Context::smallest_cached_int]);
    } else if (is_reusable(place, Kind::Int)) [[likely]] {
        word_of(place) = value;
    } else {
        store(place, make_number<LongObject>(state, value));
    }
}

ALWAYS_INLINE void store_real(Context& state, Object*& place, double value) {
    if (is_reusable(place, Kind::Float)) [[likely]] {
        real_of(place) = value;
    } else {
        store(place, make_number<Float>(state, value));
    }
}

// The items of a plain tuple or list, and none for anything else.
ALWAYS_INLINE Objects sequence_items(const Object* object) {
    if (object->kind == Kind::Tuple) return static_cast<const Tuple*>(object)->items();
    return object->kind == Kind::List ? static_cast<const List*>(object)->items() : Objects();
}

// The size of one of the commonest containers, and -1 for anything else.
ALWAYS_INLINE std::int64_t known_length(const Object* object) {
    if (object->kind == Kind::List) return static_cast<std::int64_t>(static_cast<const List*>(object)->size);
    if (object->kind == Kind::Str) return static_cast<std::int64_t>(static_cast<const Str*>(object)->length);
    if (object->kind == Kind::Tuple) return static_cast<std::int64_t>(static_cast<const Tuple*>(object)->size);
    if (object->kind == Kind::Set) return static_cast<std::int64_t>(static_cast<const Set*>(object)->size);
    return object->kind == Kind::Dict ? std::int64_t{static_cast<const Dict*>(object)->size} : -1;
}

// Whether GetItem has a better form for these than the one that calls the container's slot.
ALWAYS_INLINE bool has_form_for_index(const Object* container, const Object* key) {
    return kinds::indexed_in_line.has(container->kind) && is_word(key);
}

// Where an array of doubles keeps an item, or null if it is no such array or has no such item.
ALWAYS_INLINE char* place_in_float_array(Object* container, Object* key) {
    auto* array = static_cast<PackedItems*>(container);
    if (array->code != 'd' || !is_word(key)) return nullptr;
    std::int64_t index = word_of(key);
    if (!resolve_index(index, array->bytes->view().size() / sizeof(double))) return nullptr;
    return array->bytes->data() + index * sizeof(double);
}

// Whether `container` holds `item`.
ALWAYS_INLINE Maybe<bool> holds_item(Object* container, Object* item) {
    if (container->kind == Kind::Dict) {
        const Maybe<Object*> found = static_cast<Dict*>(container)->find(item);
        return found.failed() ? Maybe<bool>(failure) : *found != nullptr;
    }
    if (container->kind == Kind::Set && kinds::usual_keys.has(item->kind))
        return static_cast<Set*>(container)->holds(item);
    const auto test = container->type()->slots.contains;
    return test != nullptr ? test(container, item) : contains(container, item);
}

// Python's arithmetic on machine words. It returns false if the result needs more than a word, or is an error.
template <Operator operation>
ALWAYS_INLINE bool calculate(std::int64_t left, std::int64_t right, std::int64_t& result) {
    using enum Operator;
    if constexpr (operation == Add) {
        return !__builtin_add_overflow(left, right, &result);
    } else if constexpr (operation == Subtract) {
        return !__builtin_sub_overflow(left, right, &result);
    } else if constexpr (operation == Multiply) {
        return !__builtin_mul_overflow(left, right, &result);
    } else if constexpr (operation == FloorDivide || operation == Modulo) {
        if (right <= 0) return false;
        // Many processors divide 32-bit numbers much faster.
        if ((left | right) >> 32 == 0) {
            const auto dividend = static_cast<std::uint32_t>(left);
            const auto divisor = static_cast<std::uint32_t>(right);
            result = operation == Modulo ? dividend % divisor : dividend / divisor;
            return true;
        }
        // C++ rounds towards zero and Python towards minus infinity. `sign` is -1 where they differ.
        const std::int64_t remainder = left % right;
        const std::int64_t sign = remainder >> 63;
        result = operation == Modulo ? remainder + (right & sign) : left / right + sign;
        return true;
    } else if constexpr (operation == Power) {
        if (static_cast<std::uint64_t>(right) >= 64) return false;
        for (result = 1; right != 0; --right) {
            if (__builtin_mul_overflow(result, left, &result)) return false;
        }
        return true;
    } else if constexpr (operation == ShiftLeft || operation == ShiftRight) {
        if (static_cast<std::uint64_t>(right) >= 64) return false;
        result = operation == ShiftLeft ? left << right : left >> right;
        return operation == ShiftRight || result >> right == left;
    } else {
        result = operation == And ? left & right : operation == Or ? left | right : left ^ right;
        return true;
    }
}

// The same for floats.
template <Operator operation>
ALWAYS_INLINE bool calculate(double left, double right, double& result) {
    using enum Operator;
    if constexpr (operation == Power) {
        result = real_power(left, right);
        return std::isfinite(result);
    }
    if (operation == TrueDivide && right == 0) return false;
    result = operation == Add        ? left + right
             : operation == Subtract ? left - right
             : operation == Multiply ? left * right
                                     : left / right;
    return true;
}

ALWAYS_INLINE bool read_complex(Object* object, ComplexValue& value) {
    double real = 0;
    if (object->kind != Kind::Complex && !read_real(object, real)) return false;
    value = object->kind == Kind::Complex ? static_cast<Complex*>(object)->value : real;
    return true;
}

}  // namespace longhand::vm
