// `_json`: writing JSON text.
#include <bit>
#include <cmath>

#include "objects/core/pacer.hpp"
#include "objects/dict/dict.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/text/json.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

struct Writer : JsonStyle {
    Status write(Object* value) {
        context().tick();
        if (is<Str>(value))
            return quoter != nullptr ? write_by_quoter(value) : (quote(as<Str>(value)->view()), success);
        if (is_scalar(value)) return write_scalar(value);
        if (!check_stack(" while encoding a JSON object")) return failure;
        if (checks_cycles && is_active(value)) return raise(ValueError, "Circular reference detected");
        active.push_back(value);
        const Status outcome = is<Dict>(value)                       ? write_object(as<Dict>(value))
                               : is<List>(value) || is<Tuple>(value) ? write_array(value)
                                                                     : write_substitute(value);
        active.pop_back();
        return outcome;
    }

    static bool is_scalar(Object* value) { return is<LongObject>(value) || is<Float>(value) || is_none(value); }

    // Deep down, only the ancestor at the last power of two is tried. A cycle comes round to it, and the cost is
    // linear.
    bool is_active(Object* value) const {
        constexpr std::size_t shallow = 64;
        if (active.size() > shallow) return active[std::bit_floor(active.size()) - 1] == value;
        return std::ranges::count(active, value) != 0;
    }

    Status write_scalar(Object* value) {
        if (is_none(value)) return output += "null", success;
        if (value->kind == Kind::Bool) return output += value == boolean(true) ? "true" : "false", success;
        const Ref<Str> text = (is<Float>(value) ? Float::spec : LongObject::spec).slots.repr(value);
        if (!text) return failure;
        const double real = is<Float>(value) ? as<Float>(value)->value : 0;
        if (std::isfinite(real)) return output += text->view(), success;
        if (!allows_nan) return raise(ValueError, "Out of range float values are not JSON compliant: {}", text);
        output += std::isnan(real) ? "NaN" : real > 0 ? "Infinity" : "-Infinity";
        return success;
    }

    Status write_by_quoter(Object* value) {
        const Ref<> text = call(quoter, {value});
        if (!text) return failure;
        if (!is<Str>(text)) return raise(TypeError, "encoder() must return a string, not {}", type_name(text));
        return output += as<Str>(text)->view(), success;
    }

    Status write_substitute(Object* value) {
        const Ref<> substitute = call(fallback, {value});
        return substitute ? write(substitute) : failure;
    }

    Status write_array(Object* items) {
        std::size_t count = open('[');
        const Status outcome = for_each(items, [&](Object* item) { return start_item(count), write(item); });
        return close(']', count), outcome;
    }

    Status write_object(Dict* mapping) {
        std::size_t count = open('{');
        if (mapping->kind == Kind::Dict && !sorts_keys) {
            std::size_t position = 0;
            while (const Dict::Entry* entry = mapping->next_entry(position)) {
                const Ref<> key = entry->key;
                const Ref<> value = entry->value;
                if (!write_entry(key, value, count)) return failure;
            }
            return close('}', count), success;
        }
        const Ref<> view = call_method(mapping, "items");
        const Ref<List> pairs = view ? to_list(view) : nullptr;
        if (!pairs || (sorts_keys && !pairs->sort(nullptr, false))) return failure;
        const Status outcome = for_each(pairs, [&](Object* item) -> Status {
            const Tuple* pair = as<Tuple>(item);
            if (pair == nullptr || pair->size != 2) return raise(ValueError, "items must return 2-tuples");
            return write_entry(pair->at(0), pair->at(1), count);
        });
        return close('}', count), outcome;
    }

    Status write_entry(Object* key, Object* value, std::size_t& count) {
        if (!is<Str>(key) && !is_scalar(key)) {
            return skips_keys ? success
                              : raise(TypeError, "keys must be str, int, float, bool or None, not {}", type_name(key));
        }
        start_item(count);
        const std::string_view mark = is<Str>(key) ? "" : "\"";
        output += mark;
        if (!write(key)) return failure;
        (output += mark) += key_separator;
        return write(value);
    }

    // Gives the count of items so far.
    std::size_t open(char bracket) {
        output += bracket;
        ++depth;
        return 0;
    }

    void start_item(std::size_t& count) {
        if (count++ != 0) output += item_separator;
        start_line();
    }

    void close(char bracket, std::size_t count) {
        --depth;
        if (count != 0) start_line();
        output += bracket;
    }

    void start_line() {
        if (!indent) return;
        output += '\n';
        for (std::size_t level = 0; level < depth; ++level) output += *indent;
    }

    void quote(std::string_view text) {
        Pacer pace;
        const auto is_plain = [&](unsigned char byte) {
            pace();
            return byte >= ' ' && byte != '"' && byte != '\\' && (byte < 0x7F || !ascii_only);
        };
        output += '"';
        for (std::size_t position = 0;;) {
            const std::size_t run = std::find_if_not(text.begin() + position, text.end(), is_plain) - text.begin();
            output += text.substr(position, run - position);
            if ((position = run) == text.size()) break;
            escape(unicode::next_code_point(text, position));
        }
        output += '"';
    }

    void escape(char32_t code) {
        context().tick();
        if (code >= 0x10000) {
            escape(0xD800 + ((code - 0x10000) >> 10));
            return escape(0xDC00 + (code & 0x3FF));
        }
        const std::size_t known = code < 0x7F ? escape_meanings.find(static_cast<char>(code)) : escape_meanings.npos;
        if (known != escape_meanings.npos) return static_cast<void>((output += '\\') += escape_letters[known]);
        output += "\\u";
        for (int shift = 12; shift >= 0; shift -= 4) output += "0123456789abcdef"[code >> shift & 0xF];
    }

    Text output = {};
    Vector<Object*> active = {};
};

}  // namespace

Ref<Str> write_json(Object* value, const JsonStyle& style) {
    Writer writer = {style};
    return writer.write(value) ? Str::make(writer.output) : nullptr;
}

}  // namespace longhand::modules
