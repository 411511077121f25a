// What the front end must know about Unicode. The tables belong to `str`, so whoever calls the front end supplies them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace longhand::grammar {

class Unicode {
public:
    struct Character {
        char32_t code;
        std::size_t size;  // in bytes
        bool starts_identifier, continues_identifier, printable;
    };

    // Both ends are the size of the text if there is no fault.
    struct Fault {
        std::size_t start, end;
    };

    // The first sequence of bytes that is not UTF-8.
    virtual Fault find_fault(std::string_view bytes) const = 0;
    virtual Character first_character(std::string_view text) const = 0;
    virtual void append(std::string& text, char32_t code) const = 0;
    virtual std::optional<char32_t> find_by_name(std::string_view name) const = 0;
    // The NFKC form.
    virtual std::string normalize_identifier(std::string_view text) const = 0;
    // The repr() of a str, or of a bytes less its prefix.
    virtual std::string quoted(std::string_view value, bool is_bytes) const = 0;

protected:
    ~Unicode() = default;
};

inline bool is_ascii(std::string_view text) {
    unsigned bits = 0;
    for (const char byte : text) bits |= static_cast<unsigned char>(byte);
    return bits < 0x80;
}

}  // namespace longhand::grammar
