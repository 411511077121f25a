// NFKC: decompose each character, put the combining marks in order, then compose what can be composed.
#include <algorithm>
#include <utility>

#include "objects/unicode/database.hpp"
#include "objects/unicode/hangul.hpp"
#include "objects/unicode/unicode.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::unicode {
namespace {

struct Decomposition {
    char32_t code;
    std::uint16_t start;  // in `decomposed`
    std::uint16_t size;
};
struct Composition {
    char32_t first;
    char32_t second;
    char32_t code;
};
struct Mark {
    char32_t code;
    int combining_class;
};

#include "objects/unicode/normalization.inc"

template <class Entry, std::size_t size>
const Entry* find_code(const Entry (&table)[size], char32_t code) {
    const Entry* found =
        std::partition_point(table, table + size, [&](const Entry& entry) { return entry.code < code; });
    return found != table + size && found->code == code ? found : nullptr;
}

// Zero if the pair does not compose.
char32_t compose(char32_t first, char32_t second) {
    using namespace hangul;
    if (first - first_lead < leads && second - first_vowel < vowels) {
        return first_syllable + ((first - first_lead) * vowels + (second - first_vowel)) * tails;
    }
    if (is_syllable(first) && (first - first_syllable) % tails == 0 && second - no_tail - 1 < tails - 1) {
        return first + (second - no_tail);
    }
    const Composition* found = std::partition_point(std::begin(compositions), std::end(compositions), [&](auto& entry) {
        return std::pair(entry.first, entry.second) < std::pair(first, second);
    });
    return found != std::end(compositions) && found->first == first && found->second == second ? found->code : 0;
}

std::u32string decompose(std::string_view text) {
    std::u32string codes;
    for (std::size_t position = 0; position < text.size();) {
        const char32_t code = next_code_point(text, position);
        if (const Decomposition* entry = find_code(decompositions, code)) {
            codes.append(decomposed + entry->start, entry->size);
        } else {
            codes += code;
        }
    }
    return codes;
}

// combining_class(), for a loop that may be long.
struct PacedClasses {
    static constexpr std::size_t rounds_between_polls = 1 << 16;

    [[gnu::noinline]] int operator()(char32_t code) {
        if (++rounds % rounds_between_polls == 0 && poll != nullptr) poll();
        return combining_class(code);
    }

    void (*poll)();
    std::size_t rounds = 0;
};

}  // namespace

int combining_class(char32_t code) {
    const Mark* mark = code >= marks[0].code ? find_code(marks, code) : nullptr;
    return mark != nullptr ? mark->combining_class : 0;
}

void order_marks(std::span<char32_t> codes, void (*poll)()) {
    PacedClasses class_of = {poll};
    for (auto run = codes.begin(); run != codes.end();) {
        const auto end = std::find_if(run + 1, codes.end(), [&](char32_t code) { return class_of(code) == 0; });
        if (end - run > 1)
            std::stable_sort(run, end, [&](char32_t a, char32_t b) { return class_of(a) < class_of(b); });
        run = end;
    }
}

std::size_t compose_all(std::span<char32_t> codes, void (*poll)()) {
    PacedClasses class_of = {poll};
    std::size_t size = 0;
    std::size_t base = std::u32string::npos;
    for (const char32_t code : codes) {
        const int own_class = class_of(code);
        const bool reaches_base =
            base != std::u32string::npos && (base + 1 == size || combining_class(codes[size - 1]) < own_class);
        if (const char32_t composed = reaches_base ? compose(codes[base], code) : 0) {
            codes[base] = composed;
            continue;
        }
        if (own_class == 0) base = size;
        codes[size++] = code;
    }
    return size;
}

std::string normalize_identifier(std::string_view text) {
    std::u32string codes = decompose(text);
    order_marks(codes);
    codes.resize(compose_all(codes));
    std::string result;
    for (const char32_t code : codes) append_utf8(result, code);
    return result;
}

}  // namespace longhand::unicode
