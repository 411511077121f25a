// Names are rarely wanted, so they are stored for size and found by a scan.
//
// `words` lists every word once between spaces, the commonest first. In `entries`, a name is one byte holding how many
// words it shares with the name before (high half) and how many follow (low half), then those words' numbers in one
// or two bytes each. Code points count up by one; a zero byte and three more set a new one. Aliases come last.
#include <algorithm>
#include <charconv>
#include <cstdio>
#include <span>
#include <vector>

#include "objects/unicode/hangul.hpp"
#include "objects/unicode/unicode.hpp"

namespace longhand::unicode {
namespace {

using Jamo = char[4];

#include "objects/unicode/names.inc"

constexpr std::string_view all_words(words, sizeof words);
constexpr std::string_view ideograph_prefix = "CJK UNIFIED IDEOGRAPH-";
constexpr std::string_view syllable_prefix = "HANGUL SYLLABLE ";

class NameReader {
public:
    bool advance() {
        if (next_ == std::end(entries)) return false;
        ++code_;
        if (*next_ == 0) {
            code_ = next_[1] << 16 | next_[2] << 8 | next_[3];
            next_ += 4;
        }
        size_ = *next_ >> 4;
        for (int count = *next_++ & 15; count > 0; --count) {
            const unsigned first = *next_++;
            words_[size_++] = first < word_byte_limit ? first : (first - word_byte_limit) << 8 | *next_++;
        }
        return true;
    }
    char32_t code() const { return code_; }
    std::span<const unsigned> word_numbers() const { return {words_, size_}; }

private:
    const std::uint8_t* next_ = entries;
    char32_t code_ = 0;
    unsigned words_[32] = {};
    std::size_t size_ = 0;
};

bool is_ideograph(char32_t code) {
    for (std::size_t index = 0; index < std::size(ideograph_bounds); index += 2) {
        if (code >= ideograph_bounds[index] && code <= ideograph_bounds[index + 1]) return true;
    }
    return false;
}

std::string syllable_name(char32_t code) {
    using namespace hangul;
    const char32_t number = code - first_syllable;
    std::string name = std::string(jamo[number / tails / vowels]) + jamo[leads + number / tails % vowels];
    return number % tails == 0 ? name : name + jamo[leads + vowels + number % tails - 1];
}

// Places from which the packed tables can be read. It is made when a character's name is first asked for.
struct Index {
    static constexpr std::size_t names_between_stops = 64;

    Index() {
        for (std::size_t space = 0; space != std::string_view::npos; space = all_words.find(' ', space + 1))
            word_starts.push_back(space + 1);
        // The code points rise until the aliases begin.
        NameReader reader;
        for (char32_t previous = 0, count = 0; reader.advance() && reader.code() > previous; previous = reader.code()) {
            if (count++ % names_between_stops == 0) stops.push_back(reader);
            last_code = reader.code();
        }
    }
    std::string_view word_at(unsigned number) const {
        return all_words.substr(word_starts[number], word_starts[number + 1] - word_starts[number] - 1);
    }

    std::vector<std::uint32_t> word_starts;
    std::vector<NameReader> stops;
    char32_t last_code = 0;
};

std::optional<char32_t> find_syllable(std::string_view name) {
    using namespace hangul;
    for (char32_t row = 0; row < leads * vowels; ++row) {
        if (!name.starts_with(syllable_name(first_syllable + row * tails))) continue;
        for (char32_t code = first_syllable + row * tails; code < first_syllable + (row + 1) * tails; ++code) {
            if (syllable_name(code) == name) return code;
        }
    }
    return std::nullopt;
}

std::optional<char32_t> find_listed(std::string_view name) {
    std::vector<unsigned> wanted;
    for (std::size_t start = 0; start <= name.size();) {
        const std::size_t end = std::min(name.find(' ', start), name.size());
        const std::size_t found = all_words.find(' ' + std::string(name.substr(start, end - start)) + ' ');
        if (found == std::string_view::npos) return std::nullopt;
        wanted.push_back(std::count(words, words + found, ' '));
        start = end + 1;
    }
    for (NameReader reader; reader.advance();) {
        if (std::ranges::equal(reader.word_numbers(), wanted)) return reader.code();
    }
    return std::nullopt;
}

}  // namespace

std::optional<char32_t> find_by_name(std::string_view name) {
    std::string upper(name);
    for (char& letter : upper) {
        if (letter >= 'a' && letter <= 'z') letter -= 'a' - 'A';
    }
    if (upper.starts_with(ideograph_prefix)) {
        std::uint32_t code = 0;
        std::from_chars(upper.data() + ideograph_prefix.size(), upper.data() + upper.size(), code, 16);
        if (is_ideograph(code) && name_of(code) == upper) return code;
    } else if (upper.starts_with(syllable_prefix)) {
        return find_syllable(std::string_view(upper).substr(syllable_prefix.size()));
    }
    return find_listed(upper);
}

std::string name_of(char32_t code) {
    if (hangul::is_syllable(code)) return std::string(syllable_prefix) + syllable_name(code);
    if (is_ideograph(code)) {
        char digits[12];
        std::snprintf(digits, sizeof digits, "%X", static_cast<unsigned>(code));
        return std::string(ideograph_prefix) + digits;
    }
    static const Index index;
    std::string name;
    if (code < index.stops.front().code() || code > index.last_code) return name;
    NameReader reader = std::ranges::upper_bound(index.stops, code, {}, &NameReader::code)[-1];
    while (reader.code() < code) reader.advance();
    if (reader.code() != code) return name;
    for (const unsigned number : reader.word_numbers())
        name.append(name.empty() ? "" : " ").append(index.word_at(number));
    return name;
}

}  // namespace longhand::unicode
