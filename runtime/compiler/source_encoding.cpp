// From a source file's bytes to text.
#include "grammar/source.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/core/executor.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/unicode/encodings.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/compiler/front_end.hpp"

namespace longhand::compiler {
namespace {

using unicode::Encoding;
constexpr std::size_t nowhere = std::string_view::npos;

// The name in a comment such as "# -*- coding: latin-1 -*-" on one of the first two lines, or nothing.
std::string_view declared_encoding(std::string_view text) {
    constexpr std::string_view name_characters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
    for (const int number : {1, 2}) {
        const std::string_view line = grammar::source_line(text, number);
        const std::size_t first = line.find_first_not_of(" \t\f\n");
        if (first != nowhere && line[first] != '#') break;
        for (std::size_t word = line.find("coding"); word != nowhere; word = line.find("coding", word + 1)) {
            std::string_view rest = line.substr(word + 6);
            if (!rest.starts_with(':') && !rest.starts_with('=')) continue;
            rest.remove_prefix(std::min(rest.find_first_not_of(" \t", 1), rest.size()));
            rest = rest.substr(0, rest.find_first_not_of(name_characters));
            if (!rest.empty()) return rest;
        }
    }
    return {};
}

DecodedSource decode_utf16(std::string_view bytes, bool big_endian) {
    const auto unit = [&](std::size_t offset) -> char32_t {
        const auto first = static_cast<unsigned char>(bytes[offset]);
        const auto second = static_cast<unsigned char>(bytes[offset + 1]);
        return big_endian ? first << 8 | second : second << 8 | first;
    };
    DecodedSource result;
    std::size_t offset = 0;
    for (; offset + 2 <= bytes.size(); offset += 2) {
        char32_t code = unit(offset);
        if (unicode::is_high_surrogate(code) && offset + 4 <= bytes.size() &&
            unicode::is_low_surrogate(unit(offset + 2))) {
            code = unicode::join_surrogates(code, unit(offset += 2));
        }
        if (unicode::is_surrogate(code)) break;
        unicode::append_utf8(result.text, code);
    }
    grammar::unify_line_ends(result.text);
    result.error = offset == bytes.size() ? check_text(unicode_tables(), result.text)
                                          : error_at(unicode_tables(), result.text, result.text.size(),
                                                     "the file is marked as UTF-16 but is not valid UTF-16");
    return result;
}

DecodedSource decode_code_page(std::string_view bytes, Encoding encoding, const std::string& name) {
    DecodedSource result;
    for (const char byte : bytes) {
        std::optional<char32_t> code = static_cast<unsigned char>(byte);
        if (encoding == Encoding::cp1252) code = unicode::from_cp1252(byte);
        if (!code || (encoding == Encoding::ascii && *code >= 0x80)) {
            const std::size_t offset = result.text.size();
            result.text += "\uFFFD";
            result.error =
                error_at(unicode_tables(), result.text, offset,
                         "byte 0x" + grammar::hexadecimal(byte) + " is not in the declared encoding " + name);
            return result;
        }
        unicode::append_utf8(result.text, *code);
    }
    result.error = check_text(unicode_tables(), result.text);
    return result;
}

// The full library has codecs for the rest. Gives nothing if it does not know the name either.
std::optional<DecodedSource> decode_by_codec(std::string_view bytes, const std::string& name) {
    if (objects::running_context == nullptr || !objects::context().executor->has_full_library()) return std::nullopt;
    if (const objects::Ref<objects::Str> text = objects::decode(bytes, name, "strict")) {
        DecodedSource result{std::string(text->view())};
        result.error = check_text(unicode_tables(), result.text);
        return result;
    }
    const bool is_known = objects::exception_matches(objects::UnicodeError);
    static_cast<void>(objects::take_exception());
    if (!is_known) return std::nullopt;
    return DecodedSource{"", error_at(unicode_tables(), "", 0, "the file is not in the declared encoding " + name)};
}

// Editors add a note on line ends to the name, as in "utf-8-unix".
std::optional<Encoding> find_source_encoding(std::string_view name) {
    for (const std::string_view suffix : {"-unix", "-dos", "-mac"}) {
        if (name.ends_with(suffix)) name.remove_suffix(suffix.size());
    }
    return unicode::find_encoding(name);
}

}  // namespace

DecodedSource decode_source(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return decode_utf16(bytes.substr(2), bytes[0] == '\xFE');
    }
    const bool marked = bytes.starts_with("\xEF\xBB\xBF");
    DecodedSource result{std::string(bytes.substr(marked ? 3 : 0))};
    grammar::unify_line_ends(result.text);
    const std::string_view declared = declared_encoding(result.text);
    const std::string name(declared);
    const std::optional<Encoding> encoding = name.empty() ? Encoding::utf8 : find_source_encoding(name);
    const auto reject = [&](std::string message) {
        result.error =
            error_at(unicode_tables(), result.text, declared.data() - result.text.data(), std::move(message));
    };
    if (!encoding) {
        if (std::optional<DecodedSource> decoded = marked ? std::nullopt : decode_by_codec(result.text, name))
            return *decoded;
        reject("unknown encoding: " + name);
    } else if (encoding == Encoding::utf8 || encoding == Encoding::utf8_with_mark) {
        result.error = check_text(unicode_tables(), result.text);
    } else if (marked) {
        reject("encoding problem: " + name + " with BOM");
    } else if (encoding == Encoding::latin1 || encoding == Encoding::cp1252 || encoding == Encoding::ascii) {
        return decode_code_page(result.text, *encoding, name);
    } else {
        reject("encoding problem: the file declares " + name + " but is not saved in it");
    }
    return result;
}

}  // namespace longhand::compiler
