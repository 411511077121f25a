// The types of parameter that system calls take. native.hpp finds each one's `convert` by its type.
#pragma once

#include <limits>

#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"

namespace longhand::modules::os {

using namespace objects;

// An integer that must fit a C type. As in C, -1 also serves for an unsigned one's highest value.
template <class T>
struct Number {
    Number(T given = {}) : value(given) {}
    operator T() const { return value; }
    T value;
};
using Int = Number<int>;

Maybe<std::int64_t> to_integer(Object* given, std::int64_t lowest, std::uint64_t highest);

template <class T>
Maybe<T> to_number(Object* given) {
    using Limits = std::numeric_limits<T>;
    const Maybe<std::int64_t> value =
        to_integer(given, Limits::is_signed ? static_cast<std::int64_t>(Limits::min()) : -1, Limits::max());
    return value.failed() ? failure : Maybe<T>(static_cast<T>(*value));
}

template <class T>
bool convert(const binding::Source& source, std::size_t position, Number<T>& number) {
    return binding::unwrap(to_number<T>(source.bound[position]), number.value);
}

// A descriptor, or an object whose fileno() gives one.
struct Descriptor {
    operator int() const { return value; }
    int value = -1;
};
Maybe<int> to_descriptor(Object* given);
bool convert(const binding::Source& source, std::size_t position, Descriptor& descriptor);

// Seconds, as an int or a float. A fraction of a nanosecond counts as a whole one, so that no wait is too short.
struct Duration {
    std::int64_t nanoseconds = 0;
};
Maybe<std::int64_t> to_nanoseconds(Object* given, std::int64_t per_unit = 1'000'000'000);
bool convert(const binding::Source& source, std::size_t position, Duration& duration);

// A str, a bytes or an os.PathLike, in the file system's encoding.
struct Path {
    Status assign(Object* object);
    const char* c_str() const { return bytes->data(); }
    // A name that the system gave for this path, as bytes if the path was.
    Ref<> like(std::string_view text) const;

    Ref<> given;  // What os.fspath() gave, or the descriptor.
    Ref<Bytes> bytes;
};
bool convert(const binding::Source& source, std::size_t position, Path& path);

// The same, or an open descriptor.
struct Place : Path {
    bool is_descriptor() const { return !bytes; }
    int descriptor = -1;
};
bool convert(const binding::Source& source, std::size_t position, Place& place);

Ref<> file_system_path(Object* path);  // os.fspath()
Ref<Str> decode_name(std::string_view bytes);

// The bytes of a bytes-like object. They cannot move while this lives, whatever other threads do.
struct Buffer {
    Status assign(Object* object, bool must_be_writable = false);
    std::string_view view() const { return {memory.data(), memory.size()}; }

    std::span<char> memory;
    Ref<> keeper;
};
struct WritableBuffer : Buffer {};
bool convert(const binding::Source& source, std::size_t position, Buffer& buffer);
bool convert(const binding::Source& source, std::size_t position, WritableBuffer& buffer);

// A list of strings in the form that execve() takes.
class Words {
public:
    Status add(Object* path);
    Status add_all(Object* paths);
    // Adds NAME=VALUE for each item of a mapping.
    Status add_settings(Object* mapping);
    std::size_t size() const { return pointers_.size() - 1; }
    char* const* data() const { return pointers_.data(); }

private:
    Vector<Ref<Bytes>> words_;
    Vector<char*> pointers_ = {nullptr};
};

}  // namespace longhand::modules::os
