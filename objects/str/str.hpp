// `str`: its storage.
//
// The text is UTF-8 (a surrogate takes three bytes like its neighbours) and ends in a NUL. So searching, comparing
// and joining work on bytes, and the order of the bytes is the order of the code points. An ASCII string is indexed
// directly. Any other, if long, builds a table with the offset of every 32nd character when it is first indexed.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

struct Str : Object {
    static constexpr Kind own_kind = Kind::Str;
    static const TypeSpec spec;
    static constexpr std::size_t largest_size = 0x7fffffff;

    Str(std::size_t byte_count, std::size_t character_count) : size(byte_count), length(character_count) {}
    ~Str();

    // From valid UTF-8. The empty string and single ASCII characters are shared. Too long a text is a bad_alloc.
    static Ref<Str> make(std::string_view text);
    static Ref<Str> make(std::string_view text, std::size_t length);
    static Ref<Str> from_character(char32_t code_point);
    // A new string whose bytes the caller fills in; the NUL is there already.
    static Ref<Str> allocate(std::size_t size, std::size_t length);
    static Ref<Str> concatenate(Str* left, Str* right);
    // `target += suffix`. Where nothing else refers to the target it grows in place, so a loop of these is linear.
    static void append(Ref<Str>& target, Str* suffix);

    char* data() { return reinterpret_cast<char*>(this + 1); }
    const char* c_str() const { return reinterpret_cast<const char*>(this + 1); }
    std::string_view view() const { return {c_str(), size}; }
    bool is_ascii() const { return size == length; }
    // Where character `index` (at most `length`) starts, in constant time.
    std::size_t offset_of(std::size_t index) { return is_ascii() ? index : find_offset(index); }
    Ref<Str> character_at(std::size_t index);
    Hash hash() { return cached_hash != 0 ? cached_hash : compute_hash(); }

    std::uint32_t size;    // In bytes.
    std::uint32_t length;  // In code points.
    Hash cached_hash = 0;
    std::uint32_t* offsets = nullptr;

private:
    std::size_t find_offset(std::size_t index);
    Hash compute_hash();
};

// The keyed hash of str and bytes. Never 0 or -1.
Hash hash_bytes(std::string_view bytes);
std::size_t count_code_points(std::string_view text);

// The one string with this text that serves as a name, so that names compare by address.
Ref<Str> intern(std::string_view text);
Ref<Str> intern(Str* text);

void destroy_string(Str* exact) noexcept;

Str* make_name(Name which);
inline Str* name(Name which) {
    Str* known = context().names[static_cast<int>(which)];
    return known != nullptr ? known : make_name(which);
}

}  // namespace longhand::objects
