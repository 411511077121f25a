// What a C++ type looks like from Python. Choosing an overload, wording an error and writing a stub all read these
// constants, so none of them costs a host any code. Nothing here is for hosts to use.
#pragma once

#include "longhand/value.hpp"

namespace longhand::detail {

// Its address tells C++ types apart without RTTI.
template <class T>
inline char class_key = 0;

struct Form {
    enum class Kind : std::uint8_t {
        Any,
        None,
        Bool,
        Int,
        Float,
        Text,
        Bytes,
        Buffer,
        Duration,
        Moment,
        Path,
        Enum,
        Class,
        Self,
        Rest,
        Keywords,
        // These have parts.
        Pointer,
        Optional,
        Union,
        List,
        Set,
        Dict,
        Tuple,
        Callable,
        Iterator,
        Awaitable,
        Alias,
    };

    Kind kind = Kind::Any;
    const void* key = nullptr;           // Of a type that may have been bound.
    const Form* const* parts = nullptr;  // They end with null. A callable's result comes first.
    const char* name = nullptr;          // For an alias.
};

// Whether converting the object is worth trying. If `is_exact`, an int does not pass for a float, and so on.
LONGHAND_API bool suits(View view, const Form& form, bool is_exact);
[[noreturn]] LONGHAND_API void throw_unsuitable(View view, const Form& form);

}  // namespace longhand::detail
