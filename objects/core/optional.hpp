// The parameters of native functions that may be left out.
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>

namespace longhand::objects {

// A std::optional with no flag of one byte. Passing that writes the byte and reads it back as a word, which stalls the
// processor for as long as a short call takes. A pointer needs no flag at all.
template <class T>
class OptionalWord {
public:
    OptionalWord() = default;
    OptionalWord(std::nullopt_t) {}
    OptionalWord(T value) { emplace() = value; }
    OptionalWord(const std::optional<T>& other) {
        if (other) emplace() = *other;
    }
    operator std::optional<T>() const { return has_value() ? std::optional(value_) : std::nullopt; }

    bool has_value() const {
        if constexpr (std::is_pointer_v<T>) {
            return value_ != nullptr;
        } else {
            return is_given_ != 0;
        }
    }
    explicit operator bool() const { return has_value(); }
    T& operator*() { return value_; }
    const T& operator*() const { return value_; }
    T value_or(T otherwise) const { return has_value() ? value_ : otherwise; }
    T& emplace() {
        if constexpr (!std::is_pointer_v<T>) is_given_ = 1;
        return value_;
    }

private:
    struct NoFlag {};

    T value_ = {};
    [[no_unique_address]] std::conditional_t<std::is_pointer_v<T>, NoFlag, std::uint64_t> is_given_ = {};
};

template <class T>
using Optional =
    std::conditional_t<std::is_pointer_v<T> || std::is_same_v<T, std::int64_t>, OptionalWord<T>, std::optional<T>>;

// The same, where None means that it was left out.
template <class T>
struct NoneOr : Optional<T> {};

}  // namespace longhand::objects
