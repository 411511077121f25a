// `_struct`: packing values as a format describes them. Reading a format costs too little to be worth a cache.
#include "runtime/modules/data/struct.hpp"

#include <cmath>

#include "objects/bytes/item_format.hpp"
#include "objects/core/native.hpp"
#include "objects/core/pacer.hpp"
#include "objects/module/module.hpp"

namespace longhand::modules {

using namespace objects;
using namespace packing;

namespace {

template <class... Pieces>
Failure reject(std::string_view pattern, const Pieces&... pieces) {
    const Ref<> type = import_name("struct", "error");
    const Ref<> error = type ? call(type, {format_text(pattern, pieces...).get()}) : nullptr;
    return error ? raise_object(error) : failure;
}

std::size_t size_of(char code, bool native) {
    if (code == 'x' || code == 's' || code == 'p') return 1;
    if (!native && (code == 'n' || code == 'N' || code == 'P')) return 0;
    return code == 'e' ? 2 : !native && (code == 'l' || code == 'L') ? 4 : size_of_item(code);
}

}  // namespace

Maybe<Layout> packing::read_format(Object* format) {
    if (!is<Str>(format) && !is<Bytes>(format)) {
        return raise(TypeError, "Struct() argument 1 must be a str or bytes object, not {}", type_name(format));
    }
    std::string_view text = is<Str>(format) ? as<Str>(format)->view() : as<Bytes>(format)->view();
    if (text.find('\0') != text.npos) return reject("embedded null character");
    const char mode = text.find_first_of("@=<>!") == 0 ? text[0] : '@';
    text.remove_prefix(text.starts_with(mode) ? 1 : 0);
    Layout layout;
    if (mode != '@' && mode != '=') layout.big_endian = mode != '<';
    Pacer pace;
    for (const char* cursor = text.data(); *cursor != '\0'; ++cursor) {
        pace();
        if (*cursor == ' ' || (*cursor >= '\t' && *cursor <= '\r')) continue;
        constexpr __int128 largest = INT64_MAX;
        const char* digits = cursor;
        __int128 count = 0;
        for (; *cursor >= '0' && *cursor <= '9'; ++cursor) count = std::min(count * 10 + (*cursor - '0'), largest + 1);
        if (cursor == digits) count = 1;
        if (*cursor == '\0') return reject("repeat count given without format specifier");
        const std::size_t size = size_of(*cursor, mode == '@');
        if (size == 0) return reject("bad char in struct format");
        const std::size_t offset = layout.size + (mode == '@' ? -layout.size % size : 0);
        if (offset + count * size > largest) return reject("total struct size too long");
        layout.size = offset + count * size;
        if (*cursor == 'x') continue;
        const bool is_string = *cursor == 's' || *cursor == 'p';
        const std::size_t repeats = count;
        layout.runs.push_back({*cursor, is_string ? repeats : size, is_string ? 1 : repeats, offset});
        layout.item_count += layout.runs.back().count;
    }
    return layout;
}

namespace {

// ---- Numbers, as their bits ----

// IEEE binary16: a sign, 5 bits of exponent and 10 of fraction.
Maybe<std::uint64_t> half_bits(double value) {
    const std::uint64_t sign = std::signbit(value) ? 0x8000 : 0;
    if (!std::isfinite(value)) return sign | (std::isinf(value) ? 0x7C00 : 0x7E00);
    const int exponent = value == 0 ? -14 : std::max(std::ilogb(value), -14);
    const std::uint64_t bits = ((exponent + 14) << 10) + std::lrint(std::ldexp(std::abs(value), 10 - exponent));
    if (bits >= 0x7C00) return raise(OverflowError, "float too large to pack with e format");
    return sign | bits;
}

double half_value(std::uint64_t bits) {
    const int exponent = bits >> 10 & 31;
    const int fraction = bits & 1023;
    const double value = exponent == 31 ? (fraction != 0 ? NAN : INFINITY)
                                        : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
    return (bits & 0x8000) != 0 ? -value : value;
}

Maybe<std::uint64_t> real_bits(char code, Object* given) {
    const Maybe<double> value = to_double(given);
    if (value.failed()) return catch_exception(Exception) ? reject("required argument is not a float") : failure;
    if (code != 'f') return code == 'e' ? half_bits(*value) : std::bit_cast<std::uint64_t>(*value);
    const auto single = static_cast<float>(*value);
    if (std::isinf(single) && !std::isinf(*value)) return raise(OverflowError, "float too large to pack with f format");
    return std::bit_cast<std::uint32_t>(single);
}

bool is_signed(char code) { return code >= 'a'; }

Maybe<std::uint64_t> integer_bits(const Run& run, Object* given) {
    if (!has_index(given)) return reject("required argument is not an integer");
    const Ref<LongObject> number = to_index(given);
    if (!number) return failure;
    const std::uint64_t highest = UINT64_MAX >> (64 - 8 * run.item_size + (is_signed(run.code) ? 1 : 0));
    const std::int64_t lowest = is_signed(run.code) ? -1 - static_cast<std::int64_t>(highest) : 0;
    if (number->fits_word() || number->word == 1) {
        const __int128 value = number->fits_word() ? __int128{number->word} : __int128{number->digits()[0]};
        if (value >= lowest && value <= highest) return static_cast<std::uint64_t>(value);
    }
    return reject("'{}' format requires {} <= number <= {}", std::string_view(&run.code, 1), lowest,
                  Repr{LongObject::from_unsigned(highest).get()});
}

// ---- Items ----

Status pack_string(const Run& run, Object* value, char* item) {
    const std::optional<std::string_view> bytes = try_bytes_like(value);
    if (run.code == 'c' && (!is<Bytes>(value) || bytes->size() != 1)) {
        return reject("char format requires a bytes object of length 1");
    }
    if (!bytes) return reject("argument for '{}' must be a bytes object", std::string_view(&run.code, 1));
    if (run.code != 'p' || run.item_size == 0) return bytes->copy(item, run.item_size), success;
    *item = static_cast<char>(std::min<std::size_t>(bytes->copy(item + 1, run.item_size - 1), UINT8_MAX));
    return success;
}

Status pack_item(const Run& run, bool big_endian, Object* value, char* item) {
    if (run.code == 'c' || run.code == 's' || run.code == 'p') return pack_string(run, value, item);
    if (run.code == '?') return write_item('?', value, item);
    const bool is_real = run.code == 'e' || run.code == 'f' || run.code == 'd';
    const Maybe<std::uint64_t> bits = is_real ? real_bits(run.code, value) : integer_bits(run, value);
    for (std::size_t place = 0; place < run.item_size; ++place) {
        item[big_endian ? run.item_size - 1 - place : place] = static_cast<char>(*bits >> 8 * place);
    }
    return Status(!bits.failed());
}

Ref<> unpack_item(char code, bool big_endian, std::string_view item) {
    if (code == 'p' && !item.empty()) return Bytes::make(item.substr(1, static_cast<unsigned char>(item[0])));
    if (code == 'c' || code == 's' || code == 'p') return Bytes::make(item);
    std::uint64_t bits = 0;
    for (std::size_t place = 0; place < item.size(); ++place) {
        bits = bits << 8 | static_cast<unsigned char>(item[big_endian ? place : item.size() - 1 - place]);
    }
    switch (code) {
    case '?': return boolean(bits != 0);
    case 'e': return Float::make(half_value(bits));
    case 'f': return Float::make(std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
    case 'd': return Float::make(std::bit_cast<double>(bits));
    default:
        const std::size_t spare = 64 - 8 * item.size();
        return is_signed(code) ? LongObject::make(static_cast<std::int64_t>(bits << spare) >> spare)
                               : LongObject::from_unsigned(bits);
    }
}

}  // namespace

Ref<Bytes> packing::pack(const Layout& layout, Objects values, const char* caller) {
    if (values.size() != layout.item_count) {
        return reject("{} expected {} items for packing (got {})", caller, layout.item_count, values.size());
    }
    Ref<Bytes> bytes = Bytes::allocate(layout.size);
    std::fill_n(bytes->data(), layout.size, '\0');
    auto value = values.begin();
    for (const Run& run : layout.runs) {
        for (std::size_t index = 0; index < run.count; ++index) {
            context().tick();
            char* item = bytes->data() + run.offset + index * run.item_size;
            if (!pack_item(run, layout.big_endian, *value++, item)) return failure;
        }
    }
    return bytes;
}

Ref<Tuple> packing::unpack(const Layout& layout, std::string_view bytes) {
    if (bytes.size() != layout.size) return reject("unpack requires a buffer of {} bytes", layout.size);
    Ref<Tuple> values = Tuple::allocate(layout.item_count);
    std::size_t filled = 0;
    for (const Run& run : layout.runs) {
        for (std::size_t index = 0; index < run.count; ++index) {
            context().tick();
            const std::string_view item = bytes.substr(run.offset + index * run.item_size, run.item_size);
            values->item(filled++) = unpack_item(run.code, layout.big_endian, item);
        }
    }
    return values;
}

namespace {

Maybe<std::size_t> calculate_size(Object* format) {
    const Maybe<Layout> layout = read_format(format);
    return layout.failed() ? Maybe<std::size_t>(failure) : layout->size;
}

Ref<Bytes> pack_by_format(Object* format, Objects values) {
    const Maybe<Layout> layout = read_format(format);
    return layout.failed() ? nullptr : pack(*layout, values, "pack");
}

Ref<Tuple> unpack_by_format(Object* format, Object* buffer) {
    const Maybe<Layout> layout = read_format(format);
    const Maybe<std::string_view> bytes = layout.failed() ? failure : bytes_like(buffer);
    return bytes.failed() ? nullptr : unpack(*layout, *bytes);
}

constexpr Native functions[] = {function<calculate_size>("calcsize"), function<pack_by_format>("pack"),
                                function<unpack_by_format>("unpack")};

}  // namespace

extern constinit const ModuleSpec struct_module = {"_struct", functions};

}  // namespace longhand::modules
