// The methods that str, bytes and bytearray have in common, written once over a Flavor, which says how the bytes
// divide into characters and what a result is made of:
//
//   Self, is_text                       the class of `self`, and whether it is str
//   view(self), length(self)            its bytes, and the number of characters in them
//   offset_of(self, index)              from a character's index to its first byte
//   length_of(self, part)               the number of characters in a part of it
//   next(text, at), previous(text, at)  the character after or before an offset, which they move past it
//   has(code, property), breaks_line(code)
//   Operand                             the class of an argument that the binding can check
//   operand(object), try_operand(object), needle(object), fill_character(method, object), wrong_affix(...)
//                                       the bytes of an argument, with the type's own words for a wrong one
//   piece(self, part), whole(self)      a part of it, or all, as an object of the built-in type
//   build(self, size, length, write)    a new object of that type, whose bytes write(char*) fills in
//
// Converting an index may run Python code, which may resize a bytearray. So each method converts first and takes its
// views afterwards.
#pragma once

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/characters.hpp"
#include "objects/str/search.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

enum Side : std::uint8_t { left_side = 1, right_side = 2, both_sides = 3 };

template <class Flavor>
struct SharedMethods {
    using Self = typename Flavor::Self;
    using Operand = typename Flavor::Operand;
    using View = std::string_view;
    using Index = Optional<Object*>;
    using Count = Optional<std::int64_t>;

    // ---- Searching ----

    struct Bounds {
        std::int64_t start = 0;
        std::int64_t end = INT64_MAX;

        // The part of `self` between them, or nothing if they cross.
        std::optional<View> window(Self* self) {
            if (start == 0 && end == INT64_MAX) return Flavor::view(self);
            const auto length = static_cast<std::int64_t>(Flavor::length(self));
            if (start < 0) start = std::max<std::int64_t>(start + length, 0);
            end = end < 0 ? std::max<std::int64_t>(end + length, 0) : std::min(end, length);
            if (start > end) return std::nullopt;
            const std::size_t first = Flavor::offset_of(self, start);
            return Flavor::view(self).substr(first, Flavor::offset_of(self, end) - first);
        }
    };

    static Maybe<Bounds> bounds_of(Index start, Index end) {
        if (!start) return Bounds{};
        const Maybe<std::int64_t> first = slice_index(*start, 0);
        if (first.failed()) return failure;
        const Maybe<std::int64_t> last = end ? slice_index(*end, INT64_MAX) : INT64_MAX;
        if (last.failed()) return failure;
        return Bounds{*first, *last};
    }

    template <Side side>
    static Maybe<std::int64_t> find(Self* self, Operand* sought, Index start, Index end) {
        Maybe<Bounds> bounds = bounds_of(start, end);
        if (bounds.failed()) return failure;
        const Maybe<View> needle = Flavor::needle(sought);
        if (needle.failed()) return failure;
        const std::optional<View> text = (*bounds).window(self);
        if (!text) return -1;
        const std::size_t match = side == left_side ? find_bytes(*text, *needle) : find_last_bytes(*text, *needle);
        if (match == not_found) return -1;
        return bounds->start + Flavor::length_of(self, text->substr(0, match));
    }

    template <Side side>
    static Maybe<std::int64_t> index(Self* self, Operand* sought, Index start, Index end) {
        const Maybe<std::int64_t> match = find<side>(self, sought, start, end);
        if (match.failed() || *match >= 0) return match;
        return raise(ValueError, Flavor::is_text ? "substring not found" : "subsection not found");
    }

    static Maybe<std::int64_t> count(Self* self, Operand* sought, Index start, Index end) {
        Maybe<Bounds> bounds = bounds_of(start, end);
        if (bounds.failed()) return failure;
        const Maybe<View> needle = Flavor::needle(sought);
        if (needle.failed()) return failure;
        const std::optional<View> text = (*bounds).window(self);
        if (!text) return 0;
        return needle->empty() ? Flavor::length_of(self, *text) + 1 : count_matches(*text, *needle, SIZE_MAX);
    }

    template <Side side>
    static bool has_at(View text, View affix) {
        return side == left_side ? text.starts_with(affix) : text.ends_with(affix);
    }

    template <Side side>
    static Maybe<bool> has_affix(Self* self, Object* affixes, Index start, Index end) {
        Maybe<Bounds> bounds = bounds_of(start, end);
        if (bounds.failed()) return failure;
        const std::optional<View> text = (*bounds).window(self);
        const bool several = is<Tuple>(affixes);
        for (Object* candidate : several ? static_cast<Tuple*>(affixes)->items() : Objects(&affixes, 1)) {
            const std::optional<View> affix = Flavor::try_operand(candidate);
            if (!affix) return Flavor::wrong_affix(side == left_side ? "startswith" : "endswith", candidate, several);
            if (text && has_at<side>(*text, about_to_scan(*affix))) return true;
            context().tick();
        }
        return false;
    }

    // ---- Cutting ----

    static Ref<> part(Self* self, View text) {
        return text.size() == Flavor::view(self).size() ? Flavor::whole(self) : Flavor::piece(self, text);
    }

    // Takes characters off one side for as long as they pass the test, and returns what it took.
    template <Side side, class Test>
    [[gnu::always_inline]] static View take_while(View& text, Test test) {
        std::size_t edge = side == left_side ? 0 : text.size();
        std::uint16_t taken = 0;
        for (std::size_t ahead = edge; edge != (side == left_side ? text.size() : 0); edge = ahead) {
            if (++taken == 0) context().poll();
            if (!test(side == left_side ? Flavor::next(text, ahead) : Flavor::previous(text, ahead))) break;
        }
        const View before(text.data(), edge);
        const View after(text.data() + edge, text.size() - edge);
        text = side == left_side ? after : before;
        return side == left_side ? before : after;
    }

    static constexpr auto is_blank = [](char32_t code) { return Flavor::has(code, Property::space); };

    template <Side sides>
    static Ref<> strip(Self* self, NoneOr<Object*> characters) {
        View text = Flavor::view(self);
        const auto trim = [&](auto test) {
            if ((sides & left_side) != 0) take_while<left_side>(text, test);
            if ((sides & right_side) != 0) take_while<right_side>(text, test);
            return part(self, text);
        };
        if (!characters) return trim(is_blank);
        if (Flavor::is_text && !is<Str>(*characters)) {
            return raise(TypeError, "{}strip arg must be None or str",
                         sides == left_side    ? "l"
                         : sides == right_side ? "r"
                                               : "");
        }
        const Maybe<View> set = Flavor::operand(*characters);
        if (set.failed()) return failure;
        return trim([&](char32_t code) {
            for (std::size_t offset = 0; offset < set->size();) {
                context().tick();
                if (Flavor::next(*set, offset) == code) return true;
            }
            return false;
        });
    }

    template <Side side>
    static Ref<> remove_affix(Self* self, Operand* given) {
        const Maybe<View> affix = Flavor::operand(given);
        if (affix.failed()) return failure;
        const View text = Flavor::view(self);
        if (!has_at<side>(text, *affix)) return Flavor::whole(self);
        return part(self, text.substr(side == left_side ? affix->size() : 0, text.size() - affix->size()));
    }

    static Maybe<View> separator_of(Object* given) {
        const Maybe<View> separator = Flavor::operand(given);
        if (!separator.failed() && separator->empty()) return raise(ValueError, "empty separator");
        return separator;
    }

    template <Side side>
    [[gnu::always_inline]] static View take_word(View& text) {
        const std::size_t plain = side == left_side ? count_visible_ascii(text) : 0;
        text.remove_prefix(plain);
        const View rest = take_while<side>(text, [](char32_t code) { return !is_blank(code); });
        return {rest.data() - plain, plain + rest.size()};
    }

    template <Side side>
    static Ref<List> split(Self* self, NoneOr<Object*> given, Count limit) {
        std::uint64_t cuts = limit.value_or(-1);  // A negative limit becomes a huge one.
        Ref<List> pieces = List::make();
        View text = Flavor::view(self);
        if (given) {
            if (Flavor::is_text && !is<Str>(*given)) {
                return raise(TypeError, "must be str or None, not {}", type_name(*given));
            }
            const Maybe<View> separator = separator_of(*given);
            if (separator.failed()) return failure;
            for (; cuts > 0; --cuts) {
                context().tick();
                const std::size_t match =
                    side == left_side ? find_bytes(text, *separator) : find_last_bytes(text, *separator);
                if (match == not_found) break;
                const View before = text.substr(0, match);
                const View after = text.substr(match + separator->size());
                pieces->append(Flavor::piece(self, side == left_side ? before : after));
                text = side == left_side ? after : before;
            }
            pieces->append(part(self, text));
        } else {
            for (take_while<side>(text, is_blank); !text.empty() && cuts > 0; --cuts) {
                context().tick();
                pieces->append(Flavor::piece(self, take_word<side>(text)));
                take_while<side>(text, is_blank);
            }
            if (!text.empty()) pieces->append(part(self, text));
        }
        if (side == right_side) pieces->reverse();
        return pieces;
    }

    static Ref<List> split_lines(Self* self, Optional<bool> keep_ends) {
        Ref<List> lines = List::make();
        for (View text = Flavor::view(self); !text.empty();) {
            context().tick();
            const View line = take_while<left_side>(text, [](char32_t code) { return !Flavor::breaks_line(code); });
            std::size_t ending = text.starts_with("\r\n") ? 1 : 0;
            if (!text.empty()) Flavor::next(text, ending);
            text.remove_prefix(ending);
            lines->append(part(self, {line.data(), line.size() + (keep_ends.value_or(false) ? ending : 0)}));
        }
        return lines;
    }

    template <Side side>
    static Ref<Tuple> partition(Self* self, Object* given) {
        const Maybe<View> separator = separator_of(given);
        if (separator.failed()) return failure;
        const View text = Flavor::view(self);
        std::size_t start = side == left_side ? find_bytes(text, *separator) : find_last_bytes(text, *separator);
        std::size_t end = start + separator->size();
        if (start == not_found) start = end = side == left_side ? text.size() : 0;
        return tuple_of(part(self, text.substr(0, start)), part(self, text.substr(start, end - start)),
                        part(self, text.substr(end)));
    }

    // ---- Building ----

    static Ref<> replace(Self* self, Operand* old_part, Operand* new_part, Count limit) {
        const Maybe<View> needle = Flavor::operand(old_part);
        if (needle.failed()) return failure;
        const Maybe<View> replacement = Flavor::operand(new_part);
        if (replacement.failed()) return failure;
        const View text = Flavor::view(self);
        const std::size_t most = limit.value_or(-1);
        const std::size_t count =
            needle->empty() ? std::min(most, Flavor::length(self) + 1) : count_matches(text, *needle, most);
        if (count == 0) return Flavor::whole(self);
        const std::size_t size = text.size() - count * needle->size() + checked_size(count, replacement->size());
        const std::size_t length = Flavor::length(self) + count * (Flavor::length(new_part) - Flavor::length(old_part));
        return Flavor::build(self, size, length, [&](char* output) {
            if (!needle->empty()) return write_replaced(text, *needle, *replacement, count, output);
            std::size_t offset = 0;
            for (std::size_t done = 0; done < count; ++done) {
                context().tick();
                const std::size_t start = offset;
                if (done > 0) Flavor::next(text, offset);
                output = write_piece(*replacement, write_piece(text.substr(start, offset - start), output));
            }
            write_piece(text.substr(offset), output);
        });
    }

    // The first `kept` bytes stay in front of the padding.
    static Ref<> padded(Self* self, View fill, std::size_t before, std::size_t after, std::size_t kept = 0) {
        const View text = Flavor::view(self);
        const std::size_t size = text.size() + checked_size(before + after, fill.size());
        return Flavor::build(self, size, Flavor::length(self) + before + after, [&](char* output) {
            output = write_piece(text.substr(0, kept), output);
            write_repeated(fill, before * fill.size(), output);
            output = write_piece(text.substr(kept), output + before * fill.size());
            write_repeated(fill, after * fill.size(), output);
        });
    }

    static std::size_t shortfall(Self* self, std::int64_t width) {
        const auto length = static_cast<std::int64_t>(Flavor::length(self));
        return width > length ? width - length : 0;
    }

    // `side` is where the text goes.
    template <Side side>
    static Ref<> justify(Self* self, std::int64_t width, Optional<Object*> given) {
        const char* method = side == left_side ? "ljust" : side == right_side ? "rjust" : "center";
        const Maybe<View> fill = given ? Flavor::fill_character(method, *given) : View(" ");
        if (fill.failed()) return failure;
        const std::size_t room = shortfall(self, width);
        if (room == 0) return Flavor::whole(self);
        const std::size_t before = side == left_side ? 0 : side == right_side ? room : room / 2 + (room & width & 1);
        return padded(self, *fill, before, room - before);
    }

    static Ref<> fill_with_zeros(Self* self, std::int64_t width) {
        const View text = Flavor::view(self);
        const std::size_t room = shortfall(self, width);
        if (room == 0) return Flavor::whole(self);
        return padded(self, "0", room, 0, text.starts_with('+') || text.starts_with('-') ? 1 : 0);
    }

    static Ref<> expand_tabs(Self* self, Count given) {
        const std::int64_t tab_size = given.value_or(8);
        if (tab_size > INT32_MAX || tab_size < INT32_MIN) {
            return raise(OverflowError, "Python int too large to convert to C int");
        }
        if (Flavor::view(self).find('\t') == not_found) return Flavor::whole(self);
        Text result;
        std::size_t column = 0;
        for (const char byte : Flavor::view(self)) {
            context().tick();
            if (byte != '\t') {
                result += byte;
                if (!Flavor::is_text || !unicode::is_continuation(byte)) ++column;
                if (byte == '\n' || byte == '\r') column = 0;
            } else if (tab_size > 0) {
                const std::size_t blanks = tab_size - column % tab_size;
                if (result.size() + blanks > Str::largest_size) return raise(OverflowError, "new string is too long");
                result.append(blanks, ' ');
                column = 0;
            }
        }
        return Flavor::build(self, result.size(), Flavor::is_text ? count_code_points(result) : result.size(),
                             [&](char* output) { write_piece(result, output); });
    }

    // self * count, or not_implemented() if the count is no integer.
    static Ref<> repeat(Self* self, Object* given) {
        if (!has_index(given)) return not_implemented();
        const Maybe<std::int64_t> times = to_word(given);
        if (times.failed()) return failure;
        if (*times == 1) return Flavor::whole(self);
        const View text = Flavor::view(self);
        const std::size_t count = std::max<std::int64_t>(*times, 0);
        if (!text.empty() && count > INT64_MAX / text.size()) {
            return raise(OverflowError,
                         Flavor::is_text ? "repeated string is too long" : "repeated bytes are too long");
        }
        const std::size_t size = checked_size(count, text.size());
        return Flavor::build(self, size, count * Flavor::length(self),
                             [&](char* output) { write_repeated(text, size, output); });
    }

    // ---- Tests ----

    template <Property property>
    static bool all_have(Self* self) {
        View text = Flavor::view(self);
        if (text.empty()) return property == Property::printable;
        take_while<left_side>(text, [](char32_t code) { return Flavor::has(code, property); });
        return text.empty();
    }

    // Whether there are cased characters, and all are of this case.
    template <Property wanted>
    static bool is_in_case(Self* self) {
        const View text = Flavor::view(self);
        bool seen = false;
        for (std::size_t offset = 0; offset < text.size();) {
            context().tick();
            const char32_t code = Flavor::next(text, offset);
            if (Flavor::has(code, wanted)) {
                seen = true;
            } else if (Flavor::has(code, Property::cased)) {
                return false;
            }
        }
        return seen;
    }

    static bool is_title(Self* self) {
        const View text = Flavor::view(self);
        bool seen = false;
        bool in_word = false;
        for (std::size_t offset = 0; offset < text.size();) {
            context().tick();
            const char32_t code = Flavor::next(text, offset);
            const bool cased = Flavor::has(code, Property::cased);
            if (cased && Flavor::has(code, Property::lower) != in_word) return false;
            in_word = cased;
            seen |= cased;
        }
        return seen;
    }

    // ---- The rows of the method table ----

    static constexpr auto rows() {
        return std::array{
            method<find<left_side>>("find"),
            method<find<right_side>>("rfind"),
            method<index<left_side>>("index"),
            method<index<right_side>>("rindex"),
            method<count>("count"),
            method<has_affix<left_side>>("startswith"),
            method<has_affix<right_side>>("endswith"),
            method<strip<both_sides>>("strip"),
            method<strip<left_side>>("lstrip"),
            method<strip<right_side>>("rstrip"),
            method<remove_affix<left_side>>("removeprefix"),
            method<remove_affix<right_side>>("removesuffix"),
            method<split<left_side>>("split", "sep maxsplit"),
            method<split<right_side>>("rsplit", "sep maxsplit"),
            method<split_lines>("splitlines", "keepends"),
            method<partition<left_side>>("partition"),
            method<partition<right_side>>("rpartition"),
            method<replace>("replace", Flavor::is_text ? "old new / count" : nullptr),
            method<justify<left_side>>("ljust"),
            method<justify<right_side>>("rjust"),
            method<justify<both_sides>>("center"),
            method<fill_with_zeros>("zfill"),
            method<expand_tabs>("expandtabs", "tabsize"),
            method<all_have<Property::alpha>>("isalpha"),
            method<all_have<Property::alphanumeric>>("isalnum"),
            method<all_have<Property::digit>>("isdigit"),
            method<all_have<Property::space>>("isspace"),
            method<is_in_case<Property::lower>>("islower"),
            method<is_in_case<Property::upper>>("isupper"),
            method<is_title>("istitle"),
        };
    }
};

// A method table made of shared rows and a type's own.
template <std::size_t shared_count, std::size_t own_count>
constexpr auto joined_rows(const std::array<Native, shared_count>& shared, const Native (&own)[own_count]) {
    std::array<Native, shared_count + own_count> rows{};
    std::copy_n(own, own_count, std::copy(shared.begin(), shared.end(), rows.begin()));
    return rows;
}

}  // namespace longhand::objects
