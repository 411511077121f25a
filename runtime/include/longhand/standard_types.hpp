// Conversions beyond the basic ones: sets, variants, times, paths, wide integers, and memory that is not copied.
#pragma once

#include <chrono>
#include <set>
#include <unordered_set>
#include <variant>

#include "longhand/convert.hpp"

namespace longhand {

// An int of any size, passed as its digits and never as text.
struct IntDigits {
    bool is_negative = false;
    // The magnitude in base 2^64, least significant first. Zero has none, and leading zeros from the host are dropped.
    std::vector<std::uint64_t> digits;
};

namespace detail {

// Numbers that lie side by side. The format is a letter of Python's `struct` module.
struct Memory {
    void* data;
    std::size_t count;
    char format;
    bool is_const;
};

template <class T>
concept Numeric = std::same_as<std::remove_cv_t<T>, std::byte> ||
    (std::is_arithmetic_v<T> && sizeof(T) <= 8 && !std::same_as<std::remove_cv_t<T>, long double>);

template <Numeric T>
inline constexpr char format_of = std::same_as<std::remove_cv_t<T>, bool> ? '?'
                                  : std::is_floating_point_v<T>           ? (sizeof(T) == 4 ? 'f' : 'd')
                                  : std::is_signed_v<T>                   ? " bh i   q"[sizeof(T)]
                                                                          : " BH I   Q"[sizeof(T)];

template <Numeric T, std::size_t extent>
Memory memory_of(std::span<T, extent> items) {
    return {const_cast<std::remove_cv_t<T>*>(items.data()), items.size(), format_of<T>, std::is_const_v<T>};
}

}  // namespace detail

// The host's numbers as a `memoryview`, without a copy. It is read-only if they are const.
class SharedBuffer {
public:
    // The views keep `owner` alive. With none, call Interpreter::revoke(items.data()) before the memory goes or moves.
    template <detail::Numeric T, std::size_t extent>
    explicit SharedBuffer(std::span<T, extent> items, std::shared_ptr<const void> owner = nullptr)
        : memory_(detail::memory_of(items)), owner_(std::move(owner)) {}

private:
    friend struct detail::Converter<SharedBuffer>;
    detail::Memory memory_;
    std::shared_ptr<const void> owner_;
};

namespace detail {

LONGHAND_API Value make_view(Core* core, Memory memory, std::shared_ptr<const void> shared, Object* owner = nullptr);
// A memoryview that holds the object's memory still, or nothing if it has no buffer.
LONGHAND_API Value open_buffer(View view);
// It throws unless the items are of this format, side by side, and as many as `count` if that is not dynamic.
LONGHAND_API void* buffer_items(View buffer, char format, bool will_change, std::size_t& count);

LONGHAND_API Value from_digits(Core* core, bool is_negative, std::span<const std::uint64_t> digits);
LONGHAND_API IntDigits to_digits(View view);

// The nanoseconds are from 0 up to a second. For a moment, it is the time since 1970.
struct Time {
    std::int64_t seconds, nanoseconds;
};
LONGHAND_API Value from_time(Core* core, Time time, Kind kind);
LONGHAND_API Time to_time(View view, Kind kind);
LONGHAND_API Value from_path(Core* core, std::string_view bytes);
LONGHAND_API std::string to_path(View view);

template <>
struct Converter<SharedBuffer> {
    static constexpr Form form = {Kind::Buffer};

    static Datum to(Core* core, const SharedBuffer& buffer) {
        return holding(make_view(core, buffer.memory_, buffer.owner_));
    }
};

template <>
struct Converter<IntDigits> {
    static constexpr Form form = {Kind::Int};

    static Datum to(Core* core, const IntDigits& value) {
        return holding(from_digits(core, value.is_negative, value.digits));
    }
    static IntDigits from(View view) { return to_digits(view); }
};

#ifdef __SIZEOF_INT128__
template <class T, bool is_signed>
struct WideConverter {
    static constexpr Form form = {Kind::Int};

    static Datum to(Core* core, T value) {
        const bool is_negative = is_signed && (static_cast<__uint128_t>(value) >> 127) != 0;
        const __uint128_t size = is_negative ? -static_cast<__uint128_t>(value) : static_cast<__uint128_t>(value);
        const std::uint64_t digits[] = {static_cast<std::uint64_t>(size), static_cast<std::uint64_t>(size >> 64)};
        return holding(from_digits(core, is_negative, digits));
    }
    static T from(View view) {
        const IntDigits number = to_digits(view);
        __uint128_t size = 0;
        for (std::size_t index = number.digits.size(); index-- > 0;) size = size << 64 | number.digits[index];
        const __uint128_t bits = number.is_negative ? -size : size;
        if (number.digits.size() > 2 || number.is_negative != (is_signed && (bits >> 127) != 0))
            throw Error("OverflowError", "int does not fit a C++ type of 128 bits");
        return static_cast<T>(bits);
    }
};
template <>
struct Converter<__int128_t> : WideConverter<__int128_t, true> {};
template <>
struct Converter<__uint128_t> : WideConverter<__uint128_t, false> {};
#endif

template <class Set>
struct SetConverter {
    static constexpr Form form = {Kind::Set, &class_key<Set>, forms_of<typename Set::key_type>};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, const Set& values) {
        std::vector<Datum> items;
        for (const auto& value : values) items.push_back(to_datum(core, value));
        return holding(make(core, Collection::Set, items));
    }
    static Set from(View view) {
        Set values;
        for (const Value& item : to_items(view)) values.insert(item_as<typename Set::key_type>(item));
        return values;
    }
};
template <class... Parts>
struct Converter<std::set<Parts...>> : SetConverter<std::set<Parts...>> {};
template <class... Parts>
struct Converter<std::unordered_set<Parts...>> : SetConverter<std::unordered_set<Parts...>> {};

template <>
struct Converter<std::monostate> {
    static constexpr Form form = {Kind::None};

    static Datum to(Core*, std::monostate) { return {}; }
    static std::monostate from(View view) {
        if (!is_none(view)) throw_unsuitable(view, form);
        return {};
    }
};

// Whether an error in converting only means that the value is not of that type.
LONGHAND_API bool is_mismatch(const Error& error);

template <class... Choices>
struct Converter<std::variant<Choices...>> {
    using Variant = std::variant<Choices...>;
    static constexpr Form form = {Kind::Union, &class_key<Variant>, forms_of<Choices...>};
    static constexpr bool may_be_bound = std::is_copy_constructible_v<Variant>;

    static Datum to(Core* core, const Variant& value) {
        return std::visit([core](const auto& choice) { return to_datum(core, choice); }, value);
    }
    // The first that suits exactly, or else the first that converts.
    template <std::size_t attempt = 0>
    static Variant from(View view) {
        constexpr std::size_t count = sizeof...(Choices);
        if constexpr (attempt == 2 * count) {
            throw_unsuitable(view, form);
        } else {
            try {
                if (suits(view, *form.parts[attempt % count], attempt < count)) {
                    return Variant(std::in_place_index<attempt % count>,
                                   from_view<std::variant_alternative_t<attempt % count, Variant>>(view));
                }
            } catch (const Error& error) {
                if (!is_mismatch(error)) throw;
            }
            return from<attempt + 1>(view);
        }
    }
};

template <class T, std::size_t extent>
struct Converter<std::span<T, extent>> {
    using Span = std::span<T, extent>;
    using Item = std::conditional_t<std::same_as<std::remove_cv_t<T>, std::byte>, unsigned char, std::remove_cv_t<T>>;
    static constexpr Form form = {Numeric<T> ? Kind::Buffer : Kind::List, &class_key<Span>,
                                  std::is_const_v<T> || !Numeric<T> ? forms_of<Item> : nullptr};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, Span values) {
        std::vector<Datum> items;
        for (const T& value : values) items.push_back(to_datum(core, value));
        return holding(make(core, Collection::List, items));
    }
    static Span from(View view) {
        const Value buffer = open_buffer(view);
        if constexpr (Numeric<T>) {
            if (!buffer.empty()) return inside(buffer);
        }
        throw_unsuitable(view, {Kind::Buffer});
    }
    static Span inside(const Value& buffer) {
        std::size_t count = extent;
        T* first = static_cast<T*>(buffer_items(buffer.view(), format_of<T>, !std::is_const_v<T>, count));
        return Span(first, count);
    }
};

template <class Duration>
Time split_time(Duration duration) {
    constexpr double most_seconds = 9e18;
    const double length = std::chrono::duration<double>(duration).count();
    if (!(length > -most_seconds && length < most_seconds)) throw Error("OverflowError", "the time is out of range");
    auto seconds = std::chrono::duration_cast<std::chrono::seconds>(duration);
    const auto rest = std::chrono::round<std::chrono::nanoseconds>(duration - seconds).count();
    constexpr std::int64_t second = 1'000'000'000;
    return {seconds.count() + (rest + second) / second - 1, (rest + second) % second};
}

// What is finer than the type is cut off, towards zero.
template <class Duration>
Duration join_time(Time time) {
    using Seconds = std::chrono::duration<double>;
    const Seconds length(static_cast<double>(time.seconds) + static_cast<double>(time.nanoseconds) / 1e9);
    if (length > Seconds(Duration::max()) || length < Seconds(Duration::min()))
        throw Error("OverflowError", "the time does not fit the C++ type");
    if (time.seconds < 0 && time.nanoseconds != 0) time = {time.seconds + 1, time.nanoseconds - 1'000'000'000};
    return std::chrono::duration_cast<Duration>(std::chrono::seconds(time.seconds)) +
           std::chrono::duration_cast<Duration>(std::chrono::nanoseconds(time.nanoseconds));
}

template <class Count, class Period>
struct Converter<std::chrono::duration<Count, Period>> {
    using Duration = std::chrono::duration<Count, Period>;
    static constexpr Form form = {Kind::Duration, &class_key<Duration>};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, Duration value) { return holding(from_time(core, split_time(value), form.kind)); }
    static Duration from(View view) { return join_time<Duration>(to_time(view, form.kind)); }
};

// Only the system's clock tells the date. Another's time is a duration.
template <class Clock, class Duration>
struct Converter<std::chrono::time_point<Clock, Duration>> {
    using Point = std::chrono::time_point<Clock, Duration>;
    static constexpr Form form = {std::same_as<Clock, std::chrono::system_clock> ? Kind::Moment : Kind::Duration,
                                  &class_key<Point>};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, Point value) {
        return holding(from_time(core, split_time(value.time_since_epoch()), form.kind));
    }
    static Point from(View view) { return Point(join_time<Duration>(to_time(view, form.kind))); }
};

// std::filesystem::path, known by its members so that a host which has no use for it need not compile <filesystem>.
template <class Path>
requires requires(Path path) {
    Path::preferred_separator;
    path.generic_u8string();
}
struct Converter<Path> {
    static constexpr Form form = {Kind::Path, &class_key<Path>};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, const Path& path) {
        const std::u8string text = path.u8string();
        return holding(from_path(core, {reinterpret_cast<const char*>(text.data()), text.size()}));
    }
    static Path from(View view) {
        const std::string bytes = to_path(view);
        return Path(std::u8string(bytes.begin(), bytes.end()));
    }
};

}  // namespace detail

}  // namespace longhand
