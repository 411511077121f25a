// Changing case.
#include "objects/core/pacer.hpp"
#include "objects/str/methods.hpp"
#include "objects/str/search.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

void recase_ascii(std::string_view text, Recasing recasing, char* output) {
    const auto map = [&](auto change) { std::transform(text.begin(), text.end(), output, change); };
    switch (recasing) {
    case Recasing::lower:
    case Recasing::fold:
    case Recasing::capitalize:
        map([](char code) { return ascii_lower(code); });
        if (recasing == Recasing::capitalize && !text.empty()) output[0] = ascii_upper(text[0]);
        break;
    case Recasing::upper: map([](char code) { return ascii_upper(code); }); break;
    case Recasing::swap: map([](char code) { return code < 'a' ? ascii_lower(code) : ascii_upper(code); }); break;
    case Recasing::title: {
        Pacer pace;
        for (bool in_word = false; const char code : text) {
            pace();
            *output++ = in_word ? ascii_lower(code) : ascii_upper(code);
            in_word = ascii_has(code, Property::cased);
        }
        break;
    }
    }
}

namespace {

using unicode::Case;

// A capital sigma between these offsets ends a word if a cased letter comes before it and none after.
bool ends_word(std::string_view text, std::size_t start, std::size_t end) {
    const auto cased_nearby = [&](std::size_t offset, std::size_t limit, auto step) {
        while (offset != limit) {
            const char32_t code = step(text, offset);
            if (!unicode::has(code, Property::case_ignorable)) return unicode::has(code, Property::cased);
        }
        return false;
    };
    return cased_nearby(start, 0, unicode::previous_code_point) &&
           !cased_nearby(end, text.size(), unicode::next_code_point);
}

// Nothing if the character stays as it is.
std::optional<Case> target_case(Recasing recasing, char32_t code, bool first, bool in_word) {
    switch (recasing) {
    case Recasing::lower: return Case::lower;
    case Recasing::upper: return Case::upper;
    case Recasing::fold: return Case::folded;
    case Recasing::capitalize: return first ? Case::title : Case::lower;
    case Recasing::title: return in_word ? Case::lower : Case::title;
    case Recasing::swap: break;
    }
    if (character_has(code, Property::upper)) return Case::lower;
    if (character_has(code, Property::lower)) return Case::upper;
    return std::nullopt;
}

}  // namespace

Ref<Str> str_methods::recase(Str* self, Recasing recasing) {
    constexpr char32_t capital_sigma = 0x3A3;
    constexpr char32_t final_sigma = 0x3C2;
    const std::string_view text = about_to_scan(self->view());
    if (text.size() == 1) {
        char code = 0;
        recase_ascii(text, recasing, &code);
        return Str::from_character(code);
    }
    if (self->is_ascii()) {
        return build_string(text.size(), text.size(), [&](char* output) { recase_ascii(text, recasing, output); });
    }
    Text result;
    result.reserve(text.size());
    bool in_word = false;
    const bool is_simple = recasing == Recasing::lower || recasing == Recasing::upper;
    for (std::size_t offset = 0; offset < text.size();) {
        context().tick();
        if (is_simple && (text[offset] & 0x80) == 0) {
            const std::string_view run = text.substr(offset, unicode::ascii_prefix(text.substr(offset)));
            result += run;
            for (char& code : std::span(result).last(run.size()))
                code = recasing == Recasing::lower ? ascii_lower(code) : ascii_upper(code);
            offset += run.size();
            continue;
        }
        const std::size_t start = offset;
        const char32_t code = unicode::next_code_point(text, offset);
        const std::optional<Case> target = target_case(recasing, code, start == 0, in_word);
        if (!target) {
            unicode::append_utf8(result, code);
        } else if (code == capital_sigma && target == Case::lower && ends_word(text, start, offset)) {
            unicode::append_utf8(result, final_sigma);
        } else {
            for (const char32_t mapped : unicode::to_case(code, *target)) unicode::append_utf8(result, mapped);
        }
        in_word = recasing == Recasing::title && character_has(code, Property::cased);
    }
    return Str::make(result);
}

}  // namespace longhand::objects
