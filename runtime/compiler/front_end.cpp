#include "runtime/compiler/front_end.hpp"

#include "objects/core/pacer.hpp"
#include "objects/unicode/quoting.hpp"

namespace longhand::compiler {
namespace {

class Tables final : public grammar::Unicode {
    Fault find_fault(std::string_view bytes) const override {
        const unicode::Utf8Fault fault = unicode::find_utf8_fault(bytes);
        return {fault.start, fault.end};
    }

    Character first_character(std::string_view text) const override {
        using unicode::Property;
        std::size_t size = 0;
        const char32_t code = unicode::next_code_point(text, size);
        return {code, size, code == '_' || has(code, Property::identifier_start),
                has(code, Property::identifier_continue), has(code, Property::printable)};
    }

    void append(std::string& text, char32_t code) const override { unicode::append_utf8(text, code); }

    std::optional<char32_t> find_by_name(std::string_view name) const override { return unicode::find_by_name(name); }

    std::string normalize_identifier(std::string_view text) const override {
        return unicode::normalize_identifier(text);
    }

    std::string quoted(std::string_view value, bool is_bytes) const override {
        std::string text;
        unicode::append_quoted(text, value, is_bytes ? unicode::Content::bytes : unicode::Content::text,
                               objects::Pacer());
        return text;
    }
};

constexpr Tables tables;

}  // namespace

const grammar::Unicode& unicode_tables() { return tables; }

}  // namespace longhand::compiler
