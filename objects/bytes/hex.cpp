// hex() and fromhex().
#include "objects/bytes/common.hpp"
#include "objects/core/pacer.hpp"
#include "objects/str/characters.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects::bytes_common {
namespace {

constexpr std::string_view hex_digits = "0123456789abcdef";

Maybe<char> separator_of(Object* given) {
    const Maybe<std::int64_t> count = length(given);
    if (count.failed()) return failure;
    if (*count != 1) return raise(ValueError, "sep must be length 1.");
    if (!is<Str>(given) && !is_bytes(given)) return raise(TypeError, "sep must be str or bytes.");
    const char symbol = is<Str>(given) ? *static_cast<Str*>(given)->data() : *static_cast<Bytes*>(given)->data();
    if (static_cast<unsigned char>(symbol) >= 0x80) return raise(ValueError, "sep must be ASCII.");
    return symbol;
}

}  // namespace

Ref<Str> to_hex(std::string_view bytes, Optional<Object*> separator, Optional<std::int64_t> group) {
    // The separator's __len__ could change a bytearray, so the digits are made first.
    Ref<Str> digits = build_string(2 * bytes.size(), 2 * bytes.size(), [&](char* output) {
        for (Pacer pace; const unsigned char byte : bytes) {
            pace();
            *output++ = hex_digits[byte >> 4];
            *output++ = hex_digits[byte & 0xF];
        }
    });
    if (!separator) return digits;
    const Maybe<char> symbol = separator_of(*separator);
    if (symbol.failed()) return failure;
    if (group && *group == 0) return digits;
    // Groups are counted from the right, or from the left if their size is negative.
    const bool from_left = group.value_or(1) < 0;
    const std::uint64_t size = from_left ? -static_cast<std::uint64_t>(*group) : group.value_or(1);
    Text result;
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        context().tick();
        if (index > 0 && (from_left ? index : bytes.size() - index) % size == 0) result += *symbol;
        result += digits->view().substr(2 * index, 2);
    }
    return Str::make(result, result.size());
}

Ref<> from_hex(Type* type, Str* text) {
    const auto reject = [](std::size_t position) {
        return raise(ValueError, "non-hexadecimal number found in fromhex() arg at position {}", position);
    };
    if (!text->is_ascii()) return reject(unicode::ascii_prefix(text->view()));
    Text bytes;
    for (std::size_t position = 0; position < text->size; ++position) {
        context().tick();
        if (ascii_has(text->data()[position], Property::space)) continue;
        const std::size_t high = hex_digits.find(ascii_lower(text->data()[position]));
        if (high == std::string_view::npos) return reject(position);
        const std::size_t low = hex_digits.find(ascii_lower(text->data()[++position]));
        if (low == std::string_view::npos) return reject(position);
        bytes += static_cast<char>(high << 4 | low);
    }
    Ref<> result = type->native == &Bytes::spec ? Ref<>(Bytes::make(bytes)) : ByteArray::make(bytes);
    return type->has(defined_in_python) ? call(type, {result}) : result;
}

}  // namespace longhand::objects::bytes_common
