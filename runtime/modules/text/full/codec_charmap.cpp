// The codecs of one byte a character, which the package `encodings` describes by tables.
#include "runtime/modules/text/full/codecs.hpp"

namespace longhand::modules::codecs {

namespace {

constexpr const char* undefined = "character maps to <undefined>";
constexpr char32_t no_character = 0xFFFE;

// None if the mapping lacks it.
Ref<> look_up(Object* mapping, char32_t code) {
    Ref<> value = get_item(mapping, LongObject::make(code).get());
    return !value && catch_exception(LookupError) ? Ref<>(none()) : std::move(value);
}

// Says whether the byte has a meaning.
Maybe<bool> decode_byte(Object* mapping, unsigned char byte, Text& output) {
    char32_t code = no_character;
    if (mapping->kind == Kind::Str) {
        Str* table = as<Str>(mapping);
        if (byte >= table->length) return false;
        std::size_t offset = table->offset_of(byte);
        code = unicode::next_code_point(table->view(), offset);
    } else if (const Ref<> value = look_up(mapping, byte); !value) {
        return failure;
    } else if (const Str* text = as<Str>(value)) {
        return text->view() != "\uFFFE" && (output += text->view(), true);
    } else if (const LongObject* number = as<LongObject>(value)) {
        if (!number->fits_word() || static_cast<std::uint64_t>(number->word) > unicode::max_code_point)
            return raise(TypeError, "character mapping must be in range(0x110000)");
        code = number->word;
    } else if (!is_none(value)) {
        return raise(TypeError, "character mapping must return integer, None or str");
    }
    return code != no_character && (unicode::append_utf8(output, code), true);
}

// A str as the mapping, laid out for the bytes that have a meaning. Finding a place in the str itself takes a search.
class FlatTable {
public:
    static constexpr std::size_t fewest_bytes = 64;  // Less input does not repay the laying out.

    explicit FlatTable(const Str* table) {
        for (std::size_t offset = 0, byte = 0; offset < table->size && byte < std::size(rows_); ++byte) {
            const std::size_t start = offset;
            if (unicode::next_code_point(table->view(), offset) != no_character)
                rows_[byte].size = table->view().copy(rows_[byte].text, offset - start, start);
        }
    }

    // Decodes the start of the bytes, and gives how many it took.
    std::size_t decode_some(std::string_view bytes, Text& output) const {
        char piece[1024];
        std::size_t taken = 0, size = 0;
        for (; taken < bytes.size() && size + sizeof(Row::text) <= sizeof piece; ++taken) {
            const Row& row = rows_[static_cast<unsigned char>(bytes[taken])];
            if (row.size == 0) break;
            std::memcpy(piece + size, row.text, sizeof row.text);
            size += row.size;
        }
        output.append(piece, size);
        return taken;
    }

private:
    struct Row {
        char text[4];
        std::uint32_t size;
    } rows_[256] = {};
};

Ref<Tuple> decode_by_table(Buffer buffer, Errors errors, NoneOr<Object*> mapping) {
    std::string_view bytes = buffer.view();
    if (!mapping) return tuple_of(decode(bytes, Encoding::latin1), bytes.size());
    DecodeRecovery recover("charmap", or_strict(errors));
    Text output;
    std::optional<FlatTable> flat;
    if ((*mapping)->kind == Kind::Str && bytes.size() >= FlatTable::fewest_bytes) flat.emplace(as<Str>(*mapping));
    for (std::size_t position = 0; position < bytes.size(); context().tick()) {
        if (flat && (position += flat->decode_some(bytes.substr(position), output)) == bytes.size()) break;
        const Maybe<bool> is_known = decode_byte(*mapping, bytes[position], output);
        if (is_known.failed()) return failure;
        if (*is_known) {
            ++position;
        } else if (!recover(bytes, position, position + 1, undefined, output)) {
            return failure;
        }
    }
    return tuple_of(Str::make(output), buffer.size());
}

Maybe<bool> encode_character(Object* mapping, char32_t code, Text& output) {
    context().tick();
    const Ref<> value = look_up(mapping, code);
    if (!value) return failure;
    if (const LongObject* number = as<LongObject>(value)) {
        if (!number->fits_word() || static_cast<std::uint64_t>(number->word) > 0xFF)
            return raise(TypeError, "character mapping must be in range(256)");
        return output += static_cast<char>(number->word), true;
    }
    if (const Bytes* bytes = as<Bytes>(value)) return output += bytes->view(), true;
    if (is_none(value)) return false;
    return raise(TypeError, "character mapping must return integer, bytes or None, not {}", type_name(value));
}

// Encodes from character `index` for as long as the characters are known, or unknown, and moves `index`.
Status encode_while(bool known, Object* mapping, Str* text, std::size_t& index, Text& output) {
    for (std::size_t offset = text->offset_of(index); index < text->length; ++index) {
        const Maybe<bool> is_known = encode_character(mapping, unicode::next_code_point(text->view(), offset), output);
        if (is_known.failed() || *is_known != known) return Status(!is_known.failed());
    }
    return success;
}

Ref<Tuple> encode_by_table(Str* text, Errors errors, NoneOr<Object*> mapping) {
    if (!mapping) return tuple_of(encode(text, "latin-1", or_strict(errors)), text->length);
    EncodeRecovery recover("charmap", or_strict(errors));
    Text output;
    for (std::size_t index = 0; encode_while(true, *mapping, text, index, output);) {
        if (index == text->length) return tuple_of(Bytes::make(output), text->length);
        std::size_t end = index + 1;
        Text unused;
        const Ref<> replacement =
            encode_while(false, *mapping, text, end, unused) ? recover(text, index, end, undefined) : nullptr;
        if (!replacement) return failure;
        if (const Bytes* bytes = as<Bytes>(replacement)) {
            output += bytes->view();
            continue;
        }
        std::size_t done = 0;
        if (!encode_while(true, *mapping, as<Str>(replacement), done, output)) return failure;
        if (done != as<Str>(replacement)->length) return recover.reject();
    }
    return failure;
}

// The table for encoding, from that for decoding.
Ref<Dict> invert_table(Str* table) {
    Ref<Dict> bytes = Dict::make();
    for (std::size_t offset = 0, byte = 0; offset < table->size && byte <= 0xFF; ++byte) {
        const char32_t code = unicode::next_code_point(table->view(), offset);
        if (code != no_character && !bytes->set(LongObject::make(code).get(), to_object(byte))) return failure;
    }
    return bytes;
}

constexpr Native rows[] = {function<decode_by_table>("charmap_decode"), function<encode_by_table>("charmap_encode"),
                           function<invert_table>("charmap_build")};

}  // namespace

constinit const std::span<const Native> charmap_functions = rows;

}  // namespace longhand::modules::codecs
