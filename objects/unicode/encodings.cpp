#include "objects/unicode/encodings.hpp"

#include <string>

namespace longhand::unicode {
namespace {

struct Aliases {
    Encoding encoding;
    std::string_view names;
};

constexpr Aliases aliases[] = {
    {Encoding::utf8, " utf8 u8 utf cp65001 "},
    {Encoding::ascii, " ascii usascii us 646 iso646us ansix341968 cp367 "},
    {Encoding::latin1, " latin1 latin l1 iso88591 iso8859 8859 cp819 iso885911987 isolatin1 "},
    {Encoding::cp1252, " cp1252 windows1252 1252 "},
    {Encoding::utf8_with_mark, " utf8sig "},
    {Encoding::utf16, " utf16 u16 "},
    {Encoding::utf16_little, " utf16le unicodelittleunmarked "},
    {Encoding::utf16_big, " utf16be unicodebigunmarked "},
    {Encoding::utf32, " utf32 u32 "},
    {Encoding::utf32_little, " utf32le "},
    {Encoding::utf32_big, " utf32be "},
};

// Code page 1252 is Latin-1 except for the bytes 0x80 to 0x9F.
constexpr char16_t cp1252_block[32] = {
    0x20AC, 0,      0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017D, 0,      0,      0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0,      0x017E, 0x0178,
};

}  // namespace

std::optional<Encoding> find_encoding(std::string_view name) {
    std::string key = " ";
    for (const char letter : name) {
        if (letter == '-' || letter == '_' || letter == ' ' || letter == '.') continue;
        key += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    key += ' ';
    for (const Aliases& entry : aliases) {
        if (entry.names.find(key) != std::string_view::npos) return entry.encoding;
    }
    return std::nullopt;
}

std::optional<char32_t> from_cp1252(unsigned char byte) {
    if (byte < 0x80 || byte >= 0xA0) return byte;
    if (const char32_t code = cp1252_block[byte - 0x80]) return code;
    return std::nullopt;
}

std::optional<unsigned char> to_cp1252(char32_t code) {
    if (code < 0x80 || (code >= 0xA0 && code <= 0xFF)) return code;
    for (unsigned index = 0; index < 32; ++index) {
        if (cp1252_block[index] == code) return 0x80 + index;
    }
    return std::nullopt;
}

}  // namespace longhand::unicode
