// From a tree to PCRE2's syntax. These stay with the matcher:
//
// - a repeat of what may be empty, which the two engines leave at different moments;
// - a group inside a look-around, or one that may be empty inside a repeat, since the last closed group could then not
//   be told from the groups' ends;
// - atomic groups, possessive repeats and conditions, which some of PCRE2's optimisations get wrong;
// - a reference that ignores case.
#include <charconv>

#include "objects/unicode/cases.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/modules/text/regex/accelerator.hpp"

namespace longhand::modules::regex {

namespace {

using Form = Node::Form;

constexpr std::size_t deepest = 100;
constexpr std::size_t longest = 1 << 18;
constexpr Word largest_count = 65535;
// No digit or space lies beyond the first two planes.
constexpr char32_t end_of_listed_classes = 0x20000;

class Translator {
public:
    Translator(const Tree& tree, bool is_wide, std::string_view (*word_members)())
        : tree_(tree), is_wide_(is_wide), word_members_(word_members), spellings_(tree.sets.size()) {}

    std::optional<Translation> run() {
        if (!write(tree_.root, {})) return std::nullopt;
        return std::move(result_);
    }

private:
    struct Place {
        std::size_t depth = 0;
        bool in_repeat = false, in_look = false;
    };

    static void put_number(Text& text, Word number, int base = 10) {
        char digits[12];
        text.append(digits, std::to_chars(digits, std::end(digits), number, base).ptr);
    }
    static void put_character(Text& text, char32_t code) {
        put_number(text += "\\x{", code, 16);
        text += '}';
    }
    static void put_range(Text& text, char32_t first, char32_t last) {
        put_character(text, first);
        if (last != first) put_character(text += '-', last);
    }
    template <class Predicate>
    static void put_members(Text& text, char32_t end, Predicate is_member) {
        for (char32_t code = 0; code < end; ++code) {
            if (!is_member(code)) continue;
            const char32_t first = code;
            while (code + 1 < end && is_member(code + 1)) ++code;
            put_range(text, first, code);
        }
    }

    bool put_wide_members(Text& text, const CharacterSet& set) const {
        if (!set.upper_ranges.empty()) return false;
        for (const CharacterSet::Range range : set.ranges) put_range(text, range.first, range.last);
        for (const auto [category, negated] : set.classes) {
            if (negated) return false;
            if (category != Category::WideWord) {
                const char32_t end = category < Category::WideDigit ? 0x80 : end_of_listed_classes;
                put_members(text, end, [kind = category](char32_t code) { return is_in(kind, code); });
            } else if (word_members_().empty()) {
                return false;
            } else {
                text += word_members_();
            }
        }
        if (set.folding == Folding::None) return true;
        for (const char32_t code : unicode::cased_characters()) {
            const bool is_member = set.lists(fold(code, set.folding));
            if (is_member == set.lists(code)) continue;
            if (!is_member) return false;
            put_character(text, code);
        }
        return true;
    }

    // Empty if it cannot be spelled.
    Text spell(CharacterSet set) const {
        Text members;
        if (!is_wide_) {
            put_members(members, set.table.size(), [&](char32_t code) { return set.table[code]; });
            return members.empty() ? members : '[' + members + ']';
        }
        if (set.ranges.empty() && set.classes.size() == 1 && set.classes[0].negated) {
            set.classes[0].negated = false;
            set.negated = !set.negated;
        }
        if (!put_wide_members(members, set)) return {};
        if (members.empty()) return set.negated ? "(?s:.)" : "";
        return (set.negated ? "[^" : "[") + members + ']';
    }

    bool write_anchor(Anchor anchor) {
        constexpr const char* plain[] = {"\\A", "(?m:^)", "$", "(?m:$)", "\\z", "\\b", "\\B", "\\b", "\\B"};
        if (!is_wide_ || anchor < Anchor::WideEdge) return result_.text += plain[static_cast<int>(anchor)], true;
        const Text word = '[' + Text(word_members_()) + "])";
        const bool is_edge = anchor == Anchor::WideEdge;
        result_.text += "(?(?<=" + word + (is_edge ? "(?!" : "(?=") + word + (is_edge ? "|(?=" : "|(?!") + word + ')';
        result_.looks_around = true;
        return !word_members_().empty();
    }

    // Next to a literal letter, as in \bword\b, an edge needs only one look. That is made after the letter, where it
    // cannot mislead the optimisations that find a word quickly. Gives how many nodes it has written.
    std::size_t write_edge_by_letter(std::span<const Node> nodes, std::size_t index) {
        const auto is_letter = [&](std::size_t at) {
            return at < nodes.size() && nodes[at].form == Form::Character && is_in(Category::WideWord, nodes[at].value);
        };
        const Node& node = nodes[index];
        if (!is_wide_ || node.form != Form::At || static_cast<Anchor>(node.value) != Anchor::WideEdge ||
            word_members_().empty())
            return 0;
        if (index > 0 && is_letter(index - 1))
            return result_.text.append("(?![").append(word_members_()).append("])"), 1;
        if (!is_letter(index + 1)) return 0;
        put_character(result_.text, nodes[index + 1].value);
        put_character(result_.text.append("(?<![").append(word_members_()).append("]"), nodes[index + 1].value);
        return result_.text += ')', 2;
    }

    // Groups must open in order, and close in the sequence where they opened.
    bool write_sequence(const Node& node, Place place) {
        struct Open {
            Word mark;
            bool may_be_empty;
        };
        Vector<Open> open;
        for (std::size_t index = 0; index < node.children.size(); ++index) {
            const Node& child = node.children[index];
            if (child.form != Form::Mark) {
                const std::size_t written = write_edge_by_letter(node.children, index);
                if (written == 0 && !write(child, place)) return false;
                index += written == 2;
                if (!open.empty() && !node.children[index].may_be_empty()) {
                    for (Open& group : open) group.may_be_empty = false;
                }
            } else if (child.value == 2 * opened_ && !place.in_look) {
                open.push_back({child.value, true});
                ++opened_;
                result_.text += '(';
            } else if (!open.empty() && child.value == open.back().mark + 1 &&
                       !(place.in_repeat && open.back().may_be_empty)) {
                open.pop_back();
                result_.closing_order.push_back(child.value / 2 + 1);
                result_.text += ')';
            } else {
                return false;
            }
        }
        return open.empty();
    }

    bool write_enclosed(const char* opening, const Node& node, Place place) {
        for (const Node& child : node.children) {
            result_.text += &child == node.children.data() ? opening : "|";
            if (!write(child, place)) return false;
        }
        result_.text += ')';
        return true;
    }

    bool write_repeat(const Node& node, Place place) {
        const Node& body = node.children[0];
        if (node.greed == Greed::Possessive || node.most == 0 || (node.most > 1 && body.may_be_empty()) ||
            (node.most == unbounded ? node.value : node.most) > largest_count)
            return false;
        place.in_repeat |= node.most > 1;
        const bool is_single = body.children.size() == 1 &&
                               (body.children[0].form == Form::Character || body.children[0].form == Form::Set);
        if (!(is_single ? write(body, place) : write_enclosed("(?:", node, place))) return false;
        put_number(result_.text += '{', node.value);
        result_.text += ',';
        if (node.most != unbounded) put_number(result_.text, node.most);
        result_.text += node.greed == Greed::Lazy ? "}?" : "}";
        return true;
    }

    bool write(const Node& node, Place place) {
        if (++place.depth > deepest || result_.text.size() > longest) return false;
        switch (node.form) {
        case Form::Character:
            if (!is_wide_ && node.value > 0xFF) return result_.text += "[^\\x00-\\xff]", true;
            return put_character(result_.text, node.value), true;
        case Form::Set: {
            Text& spelling = spellings_[node.value];
            if (spelling.empty()) spelling = spell(tree_.sets[node.value]);
            return result_.text += spelling, !spelling.empty();
        }
        case Form::Sequence: return write_sequence(node, place);
        case Form::Choice: return write_enclosed("(?:", node, place);
        case Form::Repeat: return write_repeat(node, place);
        case Form::At: return write_anchor(static_cast<Anchor>(node.value));
        case Form::Reference:
            put_number(result_.text += "\\g{", node.value / 2 + 1);
            return result_.text += '}', node.folding == Folding::None;
        case Form::Look:
            result_.looks_around = place.in_look = true;
            return write_enclosed(node.value == 0 ? (node.negated ? "(?!" : "(?=") : (node.negated ? "(?<!" : "(?<="),
                                  node, place);
        default: return false;
        }
    }

    const Tree& tree_;
    bool is_wide_;
    std::string_view (*word_members_)();
    Vector<Text> spellings_;
    Translation result_;
    Word opened_ = 0;
};

}  // namespace

std::optional<Translation> translate(const Tree& tree, bool is_wide, std::string_view (*word_members)()) {
    return Translator(tree, is_wide, word_members).run();
}

}  // namespace longhand::modules::regex
