// Must-check results. A failed one carries nothing: the Python exception is pending in the Context.
#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>

namespace longhand::objects {

// Converts to a failed Ref, Status or Maybe, so `return failure;` passes an exception on from any function.
struct [[nodiscard]] Failure {};
inline constexpr Failure failure;

class [[nodiscard]] Status {
public:
    constexpr explicit Status(bool succeeded) : succeeded_(succeeded) {}
    constexpr Status(Failure) : succeeded_(false) {}
    constexpr explicit operator bool() const { return succeeded_; }

private:
    bool succeeded_;
};
inline constexpr Status success{true};

// A plain value or a failure. Test it with failed(): a conversion to bool would make Maybe<bool> a trap.
template <class T>
class [[nodiscard]] Maybe {
public:
    constexpr Maybe(T value) : value_(std::move(value)), failed_(0) {}
    constexpr Maybe(Failure) : value_(), failed_(1) {}
    constexpr bool failed() const { return failed_ != 0; }
    constexpr T& operator*() { return value_; }
    constexpr const T& operator*() const { return value_; }
    constexpr const T* operator->() const { return &value_; }

private:
    T value_;
    // With padding beside it, GCC would return it by way of memory: see optional.hpp.
    std::conditional_t<alignof(T) == 8, std::uint64_t, std::uint8_t> failed_;
};

}  // namespace longhand::objects
