// A handle on a Python object.
#pragma once

#include <cstdint>
#include <iterator>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include "longhand/error.hpp"

namespace longhand {

class Value;

// Whatever is in `detail` serves the templates of these headers, and is not for hosts to use.
namespace detail {

struct Core;
struct Object;
struct Datum;

// A borrowed object, and the interpreter that it belongs to.
struct View {
    Core* core = nullptr;
    Object* object = nullptr;
};

LONGHAND_API Value share(View view);
LONGHAND_API void drop(View view) noexcept;

}  // namespace detail

// An interpreter and its values may be used by one thread at a time. Any operation may throw Error. Once the
// interpreter is gone a value can still be copied and destroyed, and everything else throws UsageError.
class LONGHAND_API Value {
public:
    class Iterator;

    Value() = default;  // Holds nothing, not even None.
    Value(const Value& other) : Value(detail::share(other.view_)) {}
    Value(Value&& other) noexcept : view_(std::exchange(other.view_, {})) {}
    Value& operator=(Value other) noexcept {
        std::swap(view_, other.view_);
        return *this;
    }
    ~Value() {
        if (view_.core != nullptr) detail::drop({view_.core, view_.object});
    }

    // Whether it holds nothing.
    bool empty() const noexcept { return view_.core == nullptr; }
    bool is_none() const;           // x is None
    bool truth() const;             // bool(x)
    std::string str() const;        // str(x), as UTF-8
    std::string repr() const;       // repr(x), as UTF-8
    std::string type_name() const;  // type(x).__name__
    std::size_t size() const;       // len(x)

    // A wrong type is a TypeError, and a number that does not fit is an OverflowError. A reference or a pointer to a
    // bound class, a string_view and a span are good only for as long as the object is.
    template <class T>
    T as() const;

    // A keyword argument is written `arg("name") = value`. VarArgs and KeywordArgs are spread, as by * and **.
    template <class... Arguments>
    Value operator()(Arguments&&... arguments) const;

    // getattr(), hasattr() and setattr().
    Value attr(std::string_view name) const;
    bool has_attr(std::string_view name) const;
    template <class T>
    void set_attr(std::string_view name, T&& value) const;

    // x[key], and x[key] = value.
    template <class Key>
    Value operator[](Key&& key) const;
    template <class Key, class T>
    void set_item(Key&& key, T&& value) const;

    // For a range `for` over any iterable.
    Iterator begin() const;
    Iterator end() const;

    // These two serve the templates of these headers.
    detail::View view() const noexcept { return view_; }
    static Value adopt(detail::View owned) noexcept {
        Value result;
        result.view_ = owned;
        return result;
    }

private:
    detail::View view_;
};

// One pass over an iterable. Each step runs Python code, and may throw.
class LONGHAND_API Value::Iterator {
public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Value;
    using difference_type = std::ptrdiff_t;
    using pointer = const Value*;
    using reference = const Value&;

    const Value& operator*() const { return item_; }
    const Value* operator->() const { return &item_; }
    Iterator& operator++();
    void operator++(int) { ++*this; }
    bool operator==(const Iterator& other) const { return item_.empty() == other.item_.empty(); }

private:
    friend class Value;
    Value source_, item_;
};

// As a parameter, it is *args: a tuple of the positional arguments that are left. Any parameter after it needs a
// keyword.
struct VarArgs : Value {};
// As the last parameter, it is **kwargs: a dict of the keyword arguments that are left.
struct KeywordArgs : Value {};

namespace detail {

// A C++ value on its way into an interpreter. Numbers and text become objects only once they are inside.
struct Datum {
    // The last two are options of a binding.
    enum class Tag : std::uint8_t { Absent, None, Bool, Signed, Unsigned, Real, Text, Bytes, Object, Doc, Keeps };

    Tag tag = Tag::None;
    union {
        std::uint64_t integer = 0;
        double real;
    };
    std::string_view text = {};
    Value object = {};
    std::string_view keyword = {};  // "*" and "**" spread the object.
    bool is_lent = false;           // The object is a reference that may end when the call does.
};

enum class Collection : std::uint8_t { List, Tuple, Dict, Set };

LONGHAND_API Value make(Core* core, const Datum& datum);
// A dict's keys and values take turns.
LONGHAND_API Value make(Core* core, Collection kind, std::span<const Datum> items);
// The caller owns the result. Unlike a Value, it comes back in a register.
LONGHAND_API Object* call_for_object(View callable, std::span<const Datum> arguments);
inline Value call(View callable, std::span<const Datum> arguments) {
    return Value::adopt({callable.core, call_for_object(callable, arguments)});
}
LONGHAND_API void set_attribute(View object, std::string_view name, const Datum& value);
LONGHAND_API Value get_item(View container, const Datum& key);
LONGHAND_API void set_item(View container, const Datum& key, const Datum& value);

LONGHAND_API bool is_none(View view);
LONGHAND_API bool to_bool(View view);
LONGHAND_API std::int64_t to_signed(View view, std::int64_t lowest, std::int64_t highest);
LONGHAND_API std::uint64_t to_unsigned(View view, std::uint64_t highest);
LONGHAND_API double to_real(View view, double largest);
// Of a str or a bytes. It lasts as long as the object.
LONGHAND_API std::string_view to_text(View view);
// The items of an iterable that is not text, of which there must be `count` unless that is negative.
LONGHAND_API std::vector<Value> to_items(View view, std::ptrdiff_t count = -1);
// A mapping's keys and values in turn.
LONGHAND_API std::vector<Value> to_entries(View view);
LONGHAND_API Value to_callable(View view);
// Both leave the number as it is unless the enum has been bound.
LONGHAND_API Datum to_member(Core* core, const void* key, Datum number);
LONGHAND_API Value from_member(View view, const void* key);

}  // namespace detail

}  // namespace longhand
