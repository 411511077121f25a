// Values and code objects as bytes: the format of `marshal`, of the frozen library and of the bytecode cache.
//
// Plain values are written as CPython writes them, a tag and then the contents, so each can read the other's. A value
// that is met again is written as its number among those whose tag had the top bit set.
//
// The VM trusts its bytecode, so code must come back exactly as the compiler made it. A code object is therefore
// sealed, with all the code inside it:
//
//   | 'L' | size: 4 bytes | checksum: 8 bytes | the code, in variable-length numbers |
//
// The checksum is keyed with a secret (runtime/import/full/code_key.cpp), so it rejects forged code as well as damaged
// and outdated code.
#pragma once

#include "objects/callables/code.hpp"
#include "runtime/compiler/serial/checksum.hpp"

namespace longhand::compiler {

enum class Tag : char {
    End = '0',
    None = 'N',
    False = 'F',
    True = 'T',
    StopIteration = 'S',
    Ellipsis = '.',
    Int = 'i',
    Long = 'l',
    Float = 'g',
    FloatText = 'f',
    Complex = 'y',
    ComplexText = 'x',
    Bytes = 's',
    Text = 'u',
    Name = 't',
    Ascii = 'a',
    AsciiName = 'A',
    ShortAscii = 'z',
    ShortAsciiName = 'Z',
    Tuple = '(',
    ShortTuple = ')',
    List = '[',
    Dict = '{',
    Set = '<',
    FrozenSet = '>',
    Slice = ':',
    Repeat = 'r',
    SealedCode = 'L',
    StopAsyncIteration = 'Y',
    Code = 'C',  // Only inside a seal.
};
inline constexpr int remembered_tag_bit = 0x80;
inline constexpr int long_digit_bits = 15;
inline constexpr int deepest_serial_nesting = 2000;

// Where more bytes come from, when a value is read from a stream. None is asked for that is not part of the value.
class ByteSource {
public:
    // Makes the unread bytes this long. False at the stream's end, or with an exception.
    virtual bool extend(std::string_view& unread, std::size_t size) = 0;

protected:
    ~ByteSource() = default;
};

struct SerialOptions {
    ChecksumKey key = {};
    bool allows_code = true;
    int version = 4;                   // For writing. Before 3, nothing is written as a repeat.
    objects::Str* filename = nullptr;  // For reading: if given, it replaces that of the code.
    ByteSource* source = nullptr;      // For reading.
};

objects::Status write_value(objects::Text& output, objects::Object* value, const SerialOptions& options);
// Takes one value from the front of the bytes.
objects::Ref<> read_value(std::string_view& bytes, const SerialOptions& options);

// Without the seal, for code that is part of the binary.
objects::Status write_trusted_code(objects::Text& output, objects::Code* code);
objects::Ref<objects::Code> read_trusted_code(std::string_view bytes, objects::Str* filename);

}  // namespace longhand::compiler
