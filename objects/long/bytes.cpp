// int.to_bytes() and int.from_bytes(). Digits are little-endian in memory, so both start from a plain copy.
#include "objects/bytes/bytes.hpp"

#include "objects/bignum/linear.hpp"
#include "objects/long/operations.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

Ref<> long_to_bytes(LongObject* value, std::size_t length, bool little_endian, bool is_signed) {
    const bool negative = value->is_negative();
    if (negative && !is_signed) return raise(OverflowError, "can't convert negative int to unsigned");
    // A negative number's bytes are the complement of those of its magnitude less one.
    bignum::Natural digits(context(), Magnitude(value));
    if (negative) digits -= bignum::one;
    const std::size_t bits = bignum::bit_length(digits);
    if (bignum::divide_rounding_up(bits + (is_signed && !value->is_zero()), 8) > length) {
        return raise(OverflowError, "int too big to convert");
    }
    Ref<Bytes> result = Bytes::allocate(checked_size(length));
    const std::span<char> bytes(result->data(), length);
    const std::size_t used = bignum::divide_rounding_up(bits, 8);
    std::fill(std::copy_n(reinterpret_cast<const char*>(digits.data()), used, bytes.begin()), bytes.end(), 0);
    if (negative) std::transform(bytes.begin(), bytes.end(), bytes.begin(), [](char byte) { return ~byte; });
    if (!little_endian) std::reverse(bytes.begin(), bytes.end());
    return result;
}

Ref<LongObject> long_from_bytes(std::string_view bytes, bool little_endian, bool is_signed) {
    const std::size_t size = bytes.size() / sizeof(Digit) + 1;
    const bool negative = is_signed && !bytes.empty() && ((little_endian ? bytes.back() : bytes.front()) & 0x80) != 0;
    Ref<LongObject> result = allocate_long(size);
    result->digits()[size - 1] = negative ? bignum::digit_max : 0;
    char* const target = reinterpret_cast<char*>(result->digits());
    std::copy(bytes.begin(), bytes.end(), target);
    if (!little_endian) std::reverse(target, target + bytes.size());
    if (negative) bignum::negate({result->digits(), size});
    return finish_long(std::move(result), size, negative);
}

}  // namespace longhand::objects
