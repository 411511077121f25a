// `unicodedata`. Each function is also a method of `ucd_3_2_0`, for which later characters are unassigned.
#include <cstdio>

#include "objects/core/native.hpp"
#include "objects/core/pacer.hpp"
#include "objects/module/module.hpp"
#include "objects/str/characters.hpp"
#include "objects/str/text.hpp"
#include "objects/unicode/database.hpp"
#include "objects/unicode/hangul.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr char32_t unassigned = 0x378;

struct Character {
    char32_t code = 0;
};

bool convert(const binding::Source& source, std::size_t position, Character& value) {
    Str* text = as<Str>(source.bound[position]);
    if (text == nullptr || text->length != 1) {
        return bool(Status(raise(TypeError, "{}() argument must be a unicode character, not {}", source.native.name,
                                 type_name(source.bound[position]))));
    }
    std::size_t offset = 0;
    value.code = unicode::next_code_point(text->view(), offset);
    return true;
}

template <bool is_old>
struct Version {
    using Fallback = Optional<Object*>;

    static bool knows(char32_t code) { return !is_old || unicode::describe(code).is_old; }
    static char32_t seen(Character given) { return knows(given.code) ? given.code : unassigned; }

    static const char* category(Character given) { return unicode::describe(seen(given)).category; }
    static const char* direction(Character given) { return unicode::describe(seen(given)).direction; }
    static const char* width(Character given) { return unicode::describe(seen(given)).width; }
    static int mirrored(Character given) { return unicode::describe(seen(given)).is_mirrored; }
    static int combining(Character given) { return unicode::combining_class(seen(given)); }

    template <Property property>
    static Ref<> value(Character given, Fallback fallback) {
        const double number = unicode::describe(seen(given)).number;
        if (unicode::has(seen(given), property) && number != unicode::no_number)
            return property == Property::numeric ? to_object(number) : to_object(static_cast<int>(number));
        if (fallback) return *fallback;
        return raise(ValueError, "not a {}",
                     property == Property::numeric ? "numeric character"
                     : property == Property::digit ? "digit"
                                                   : "decimal");
    }

    static Ref<> name(Character given, Fallback fallback) {
        const std::string found = unicode::name_of(seen(given));
        return !found.empty() ? Str::make(found) : fallback ? Ref<>(*fallback) : raise(ValueError, "no such name");
    }

    static Ref<Str> lookup(std::string_view name) {
        constexpr std::size_t longest = 256;
        if (name.size() > longest) return raise(KeyError, "name too long");
        if (const std::optional<char32_t> code = unicode::find_by_name(name); code && knows(*code))
            return Str::from_character(*code);
        Text upper(name), text;
        std::ranges::transform(upper, upper.begin(), ascii_upper);
        for (const char32_t code : is_old ? U"" : unicode::find_sequence(upper)) unicode::append_utf8(text, code);
        return text.empty() ? raise(KeyError, "undefined character name '{}'", name) : Str::make(text);
    }

    static Ref<Str> decomposition(Character given) {
        const unicode::Decomposed found = unicode::decomposition_of(seen(given));
        Text text(found.tag);
        for (const char32_t part : found.parts) {
            char digits[12];
            std::snprintf(digits, sizeof digits, text.empty() ? "%04X" : " %04X", unsigned{part});
            text += digits;
        }
        return Str::make(text);
    }

    static void decompose(char32_t code, bool is_compatible, Vector<char32_t>& codes) {
        using namespace unicode::hangul;
        if (is_syllable(code)) {
            const char32_t number = code - first_syllable;
            codes.push_back(first_lead + number / tails / vowels);
            codes.push_back(first_vowel + number / tails % vowels);
            if (number % tails != 0) codes.push_back(no_tail + number % tails);
            return;
        }
        if (const char32_t old = is_old ? unicode::old_decomposition(code) : 0) return codes.push_back(old);
        const unicode::Decomposed found =
            code >= 0x80 && knows(code) ? unicode::decomposition_of(code) : unicode::Decomposed();
        if (found.parts.empty() || !(is_compatible || found.tag.empty())) return codes.push_back(code);
        for (const char32_t part : found.parts) decompose(part, is_compatible, codes);
    }

    static Ref<Str> normalize(std::string_view form, Str* text) {
        if (form != "NFC" && form != "NFD" && form != "NFKC" && form != "NFKD")
            return raise(ValueError, "invalid normalization form");
        if (text->is_ascii()) return exact_string(text);
        Text output;
        Vector<char32_t> codes;
        Pacer pace;
        const auto flush = [&] {
            constexpr auto poll = [] { context().poll(); };
            unicode::order_marks(codes, poll);
            if (form.ends_with('C')) codes.resize(unicode::compose_all(codes, poll));
            for (const char32_t code : codes) pace(), unicode::append_utf8(output, code);
            codes.clear();
        };
        for (std::size_t offset = 0; offset < text->size; context().tick()) {
            const char32_t code = unicode::next_code_point(text->view(), offset);
            // Nothing moves past, or joins what comes before, such a character.
            if (code < 0x80 || !knows(code)) flush();
            knows(code) ? decompose(code, form[2] == 'K', codes) : unicode::append_utf8(output, code);
        }
        flush();
        return Str::make(output);
    }

    static Maybe<bool> is_normalized(std::string_view form, Str* text) {
        const Ref<Str> normal = normalize(form, text);
        return normal ? Maybe<bool>(normal->view() == text->view()) : failure;
    }

    static constexpr Native functions[] = {
        function<category>("category"),
        function<direction>("bidirectional"),
        function<width>("east_asian_width"),
        function<mirrored>("mirrored"),
        function<combining>("combining"),
        function<value<Property::decimal>>("decimal"),
        function<value<Property::digit>>("digit"),
        function<value<Property::numeric>>("numeric"),
        function<name>("name"),
        function<lookup>("lookup"),
        function<decomposition>("decomposition"),
        function<normalize>("normalize"),
        function<is_normalized>("is_normalized"),
    };
};

struct OldDatabase : Object {
    static const TypeSpec spec;
};

const char* old_version(OldDatabase*) { return "3.2.0"; }
constexpr NativeProperty old_properties[] = {property<old_version>("unidata_version")};

constinit const TypeSpec OldDatabase::spec = {
    .name = "unicodedata.UCD",
    .storage = storage_of<OldDatabase>,
    .methods = Version<true>::functions,
    .properties = old_properties,
};

Status populate(Module* module) {
    module->add_type(OldDatabase::spec);
    module->add("ucd_3_2_0", make<OldDatabase>());
    module->add("unidata_version", Str::make(unicode::database_version()));
    return success;
}

}  // namespace

extern constinit const ModuleSpec unicodedata_module = {"unicodedata", Version<false>::functions, populate};

}  // namespace longhand::modules
