#include "objects/bytes/item_format.hpp"

#include <utility>

#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {
namespace {

// Calls `action` with a zero of the format's C++ type, if there is one.
template <class Action>
void with_type(char format, Action action) {
    switch (format) {
    case 'b': return action(std::int8_t{});
    case 'B':
    case 'c':
    case '?': return action(std::uint8_t{});
    case 'h': return action(std::int16_t{});
    case 'H': return action(std::uint16_t{});
    case 'i': return action(std::int32_t{});
    case 'I': return action(std::uint32_t{});
    case 'l':
    case 'q':
    case 'n': return action(std::int64_t{});
    case 'L':
    case 'Q':
    case 'N':
    case 'P': return action(std::uint64_t{});
    case 'f': return action(float{});
    case 'd': return action(double{});
    default: return;
    }
}

template <class Number>
Maybe<Number> to_number(Object* value) {
    if constexpr (std::is_floating_point_v<Number>) {
        const Maybe<double> real = to_double(value);
        if (real.failed()) return failure;
        return static_cast<Number>(*real);
    } else {
        const Ref<LongObject> integer = to_index(value);
        if (!integer) return failure;
        if (integer->fits_word() && std::in_range<Number>(integer->word)) return static_cast<Number>(integer->word);
        const bool is_one_digit = !integer->fits_word() && integer->word == 1;
        if (is_one_digit && std::in_range<Number>(integer->digits()[0]))
            return static_cast<Number>(integer->digits()[0]);
        return raise(OverflowError, "int out of range");
    }
}

}  // namespace

std::size_t size_of_item(char format) {
    std::size_t size = 0;
    with_type(format, [&](auto zero) { size = sizeof zero; });
    return size;
}

Ref<> read_item(char format, const char* item) {
    if (format == 'c') return Bytes::make({item, 1});
    if (format == '?') return boolean(*item != 0);
    Ref<> result;
    with_type(format, [&]<class Number>(Number number) {
        std::memcpy(&number, item, sizeof number);
        if constexpr (std::is_same_v<Number, std::uint64_t>) {
            result = LongObject::from_unsigned(number);
        } else {
            result = to_object(number);
        }
    });
    return result;
}

Status write_item(char format, Object* value, char* item) {
    const auto reject = [&](ErrorKind kind) {
        return raise(kind, "memoryview: invalid {} for format '{}'", kind == TypeError ? "type" : "value",
                     std::string_view(&format, 1));
    };
    if (format == 'c') {
        Bytes* bytes = as<Bytes>(value);
        if (bytes == nullptr || bytes->size != 1) return reject(bytes == nullptr ? TypeError : ValueError);
        *item = *bytes->data();
    } else if (format == '?') {
        *item = *is_true(value) ? 1 : 0;
    } else {
        with_type(format, [&]<class Number>(Number) {
            const Maybe<Number> number = to_number<Number>(value);
            std::memcpy(item, &*number, sizeof(Number));
        });
        if (catch_exception(TypeError)) return reject(TypeError);
        if (catch_exception(OverflowError)) return reject(ValueError);
    }
    return Status(!exception_pending());
}

}  // namespace longhand::objects
