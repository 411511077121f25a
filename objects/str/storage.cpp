// Making, indexing, hashing and interning strings.
#include "objects/core/tables.hpp"
#include "objects/str/str.hpp"

namespace longhand::objects {

namespace {

constexpr std::size_t characters_per_offset = 32;

bool is_continuation(char byte) { return (byte & 0xc0) == 0x80; }

std::size_t skip_characters(const char* text, std::size_t offset, std::size_t count) {
    for (; count != 0; --count) {
        do {
            ++offset;
        } while (is_continuation(text[offset]));
    }
    return offset;
}

std::size_t offset_table_bytes(const Str* text) {
    return (text->length / characters_per_offset + 1) * sizeof(std::uint32_t);
}

void release_offsets(Str* text) {
    if (text->offsets != nullptr)
        context().heap.release(std::exchange(text->offsets, nullptr), offset_table_bytes(text));
}

[[gnu::always_inline]] inline Ref<Str> allocate_with_room(std::size_t size, std::size_t length, std::size_t room) {
    if (size > Str::largest_size) throw std::bad_alloc();
    Ref<Str> text = make_sized<Str>(size + room + 1, size, length);
    text->data()[size] = '\0';
    return text;
}

// Most strings are so short that calling memcpy() would take longer than copying them.
[[gnu::always_inline]] inline void copy_text(char* target, std::string_view text) {
    const std::size_t size = text.size();
    const auto copy_both_ends = [&](std::size_t part) {
        std::memcpy(target, text.data(), part);
        std::memcpy(target + size - part, text.data() + size - part, part);
    };
    if (size > 16) {
        std::memcpy(target, text.data(), size);
    } else if (size >= 8) {
        copy_both_ends(8);
    } else if (size >= 4) {
        copy_both_ends(4);
    } else if (size != 0) {
        copy_both_ends(1);
        target[size / 2] = text[size / 2];
    }
}

Ref<Str> join_two(Str* left, Str* right, std::size_t room) {
    Ref<Str> result = allocate_with_room(std::size_t{left->size} + right->size, left->length + right->length, room);
    copy_text(result->data(), left->view());
    copy_text(result->data() + left->size, right->view());
    return result;
}

template <class Word>
std::uint64_t read(const char* bytes) {
    Word word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

std::uint64_t fold_product(std::uint64_t left, std::uint64_t right) {
    const auto product = static_cast<unsigned __int128>(left) * right;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

Str* find_interned(std::string_view text, Hash hash) {
    return context().tables->interned.find(
        hash, [&](Str* name) { return name->cached_hash == hash && name->view() == text; });
}

Ref<Str> add_interned(Ref<Str> text, Hash hash) {
    text->cached_hash = hash;
    context().tables->interned.insert(text);
    text->flags |= interned;
    return text;
}

}  // namespace

Str::~Str() {
    release_offsets(this);
    if ((flags & interned) != 0) context().tables->interned.erase(this);
}

void destroy_string(Str* exact) noexcept {
    const std::uint8_t size_class = exact->size_class;
    if (exact->offsets != nullptr || (exact->flags & interned) != 0) [[unlikely]]
        exact->~Str();
    context().heap.release_cell(exact, size_class);
}

std::size_t count_code_points(std::string_view text) {
    constexpr std::uint64_t high_bits = 0x8080808080808080;
    std::size_t continuations = 0;
    std::size_t offset = 0;
    for (; offset + 8 <= text.size(); offset += 8) {
        const std::uint64_t word = read<std::uint64_t>(text.data() + offset);
        // One bit for each byte of the form 10xxxxxx, then their sum in the top byte.
        continuations += ((word & ~(word << 1) & high_bits) >> 7) * 0x0101010101010101 >> 56;
    }
    for (; offset < text.size(); ++offset) continuations += is_continuation(text[offset]) ? 1 : 0;
    return text.size() - continuations;
}

Ref<Str> Str::allocate(std::size_t size, std::size_t length) { return allocate_with_room(size, length, 0); }

Ref<Str> Str::make(std::string_view text) { return make(text, count_code_points(text)); }

Ref<Str> Str::make(std::string_view text, std::size_t length) {
    if (text.size() <= 1) return text.empty() ? context().empty_string : context().ascii_characters[text[0] & 0x7f];
    Ref<Str> result = allocate_with_room(text.size(), length, 0);
    copy_text(result->data(), text);
    return result;
}

Ref<Str> Str::from_character(char32_t code_point) {
    if (code_point < 0x80) return context().ascii_characters[code_point];
    const std::size_t size = code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    Ref<Str> result = allocate(size, 1);
    for (std::size_t offset = size - 1; offset > 0; --offset, code_point >>= 6) {
        result->data()[offset] = static_cast<char>(0x80 | (code_point & 0x3f));
    }
    result->data()[0] = static_cast<char>(0xff00 >> size | code_point);
    return result;
}

Ref<Str> Str::concatenate(Str* left, Str* right) {
    if (left->size == 0 && right->kind == Kind::Str) return right;
    if (right->size == 0 && left->kind == Kind::Str) return left;
    return join_two(left, right, 0);
}

void Str::append(Ref<Str>& target, Str* suffix) {
    if (target->references != 1 || target->kind != Kind::Str || (target->flags & interned) != 0) {
        target = concatenate(target, suffix);
        return;
    }
    const std::size_t size = std::size_t{target->size} + suffix->size;
    if (sizeof(Str) + size >= cell_size(target) || size > largest_size) {
        target = join_two(target, suffix, size / 2);
        return;
    }
    release_offsets(target);
    std::memcpy(target->data() + target->size, suffix->data(), suffix->size);
    target->data()[size] = '\0';
    target->length += suffix->length;
    target->size = size;
    target->cached_hash = 0;
}

std::size_t Str::find_offset(std::size_t index) {
    if (index == length) return size;
    if (index < characters_per_offset) return skip_characters(data(), 0, index);
    if (offsets == nullptr) {
        // A string that grows in a loop is mostly read at its end, which needs no table.
        if (length - index < characters_per_offset) {
            std::size_t offset = size;
            for (std::size_t left = length - index; left != 0;) left -= is_continuation(data()[--offset]) ? 0 : 1;
            return offset;
        }
        offsets = static_cast<std::uint32_t*>(context().heap.allocate(offset_table_bytes(this)));
        offsets[0] = 0;
        for (std::size_t entry = 1; entry <= length / characters_per_offset; ++entry) {
            offsets[entry] = skip_characters(data(), offsets[entry - 1], characters_per_offset);
        }
    }
    return skip_characters(data(), offsets[index / characters_per_offset], index % characters_per_offset);
}

Ref<Str> Str::character_at(std::size_t index) {
    if (is_ascii()) return context().ascii_characters[static_cast<unsigned char>(data()[index])];
    const std::size_t offset = find_offset(index);
    return make(view().substr(offset, skip_characters(data(), offset, 1) - offset), 1);
}

// Sixteen bytes at a time are masked with secret words and multiplied, so colliding keys cannot be prepared.
Hash hash_bytes(std::string_view bytes) {
    const std::uint64_t* key = context().hash_key;
    const char* cursor = bytes.data();
    const std::size_t size = bytes.size();
    std::uint64_t state = key[1];
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    if (size >= 8) {
        const char* end = cursor + size;
        for (; end - cursor > 16; cursor += 16) {
            state =
                fold_product(read<std::uint64_t>(cursor) ^ key[0], read<std::uint64_t>(cursor + 8) ^ state) + key[1];
        }
        first = read<std::uint64_t>(size >= 16 ? end - 16 : cursor);
        second = read<std::uint64_t>(end - 8);
    } else if (size >= 4) {
        first = read<std::uint32_t>(cursor);
        second = read<std::uint32_t>(cursor + size - 4);
    } else if (size != 0) {
        first = read<std::uint8_t>(cursor) << 8 | read<std::uint8_t>(cursor + size / 2);
        second = read<std::uint8_t>(cursor + size - 1);
    }
    const auto hash =
        static_cast<Hash>(fold_product(fold_product(first ^ key[0], second ^ state) + size, 0x9e3779b97f4a7c15));
    return hash == 0 || hash == -1 ? 1 : hash;
}

Hash Str::compute_hash() { return cached_hash = hash_bytes(view()); }

Ref<Str> intern(std::string_view text) {
    const Hash hash = hash_bytes(text);
    Str* known = find_interned(text, hash);
    return known != nullptr ? Ref(known) : add_interned(Str::make(text), hash);
}

Ref<Str> intern(Str* text) {
    if ((text->flags & interned) != 0) return text;
    if (Str* known = find_interned(text->view(), text->hash())) return known;
    return add_interned(text->kind == Kind::Str ? Ref(text) : Str::make(text->view()), text->hash());
}

Str* make_name(Name which) { return context().names[static_cast<int>(which)] = intern(spelling(which)); }

}  // namespace longhand::objects
