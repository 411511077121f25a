// From code to a tree. A part that has others inside gives its length, counted from the word that holds it.
#include <algorithm>

#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/modules/text/regex/tree.hpp"

namespace longhand::modules::regex {

namespace {

// CPython's numbering. FoldedRange, a member of a set, is for the core library, which has no tables of cases.
// clang-format off
enum class Code : Word {
    Failure, Success, Any, AnyAtAll, Assert, AssertNot, At, Branch, Category, Bitmap, BigBitmap, Reference, Condition,
    In, Information, Jump, Literal, Mark, UntilMost, UntilLeast, NotLiteral, Negate, Range, Repeat, RepeatOne,
    Subpattern, RepeatOneLazily, Atomic, RepeatPossessively, RepeatOnePossessively,
    AsciiReference, AsciiIn, AsciiLiteral, AsciiNotLiteral, LocaleReference, LocaleIn, LocaleLiteral, LocaleNotLiteral,
    UnicodeReference, UnicodeIn, UnicodeLiteral, UnicodeNotLiteral, UnicodeRange,
    FoldedRange = 100,
};
// clang-format on

using Form = Node::Form;
using Words = std::span<const Word>;

// A locale changes nothing here: its anchors and classes are those of ASCII.
constexpr Anchor anchors[] = {Anchor::Start,  Anchor::LineStart, Anchor::Start,    Anchor::Edge,
                              Anchor::NoEdge, Anchor::End,       Anchor::LineEnd,  Anchor::VeryEnd,
                              Anchor::Edge,   Anchor::NoEdge,    Anchor::WideEdge, Anchor::NoWideEdge};
// Each has two numbers, the second for its opposite.
constexpr Category categories[] = {Category::Digit,     Category::Space,    Category::Word,
                                   Category::LineBreak, Category::Word,     Category::WideDigit,
                                   Category::WideSpace, Category::WideWord, Category::WideLineBreak};

constexpr std::size_t block_size = 256;
constexpr std::size_t words_per_block = block_size / 32;

// After the first fault every read gives zeros and no words, so that only loops need to look.
class Reader {
public:
    Reader(std::size_t group_count, Tree& tree) : group_count_(group_count), tree_(tree) {}

    Status run(Words code) {
        tree_.root = sequence(without_last(code, Code::Success));
        if (exception_pending()) return failure;
        return is_valid_ ? success : raise(RuntimeError, "invalid SRE code");
    }

private:
    bool require(bool condition) { return is_valid_ = is_valid_ && condition; }

    Words take(Words& code, std::size_t count) {
        if (!require(count <= code.size())) return code = {};
        return std::exchange(code, code.subspan(count)).first(count);
    }
    Word take(Words& code) {
        const Words word = take(code, 1);
        return word.empty() ? 0 : word[0];
    }
    Word take_below(Words& code, std::size_t limit) {
        const Word word = take(code);
        return require(word < limit) ? word : 0;
    }
    char32_t take_character(Words& code) { return take_below(code, unicode::max_code_point + 1); }
    Words take_part(Words& code) { return take(code, take(code) - std::size_t{1}); }

    Words without_last(Words code, Code expected) {
        return require(!code.empty() && Code{code.back()} == expected) ? code.first(code.size() - 1) : Words();
    }

    Node sequence(Words code) {
        Node node = {Form::Sequence};
        if (is_valid_) require(static_cast<bool>(check_stack(" while compiling a regular expression")));
        while (is_valid_ && !code.empty()) {
            context().tick();
            node.children.push_back(item(code));
        }
        return node;
    }

    static Node around(Node node, Node child) {
        node.children.push_back(std::move(child));
        return node;
    }

    Node item(Words& code) {
        const Words start = code;
        const auto operation = Code{take(code)};
        switch (operation) {
        case Code::Failure: return {Form::Fail};
        case Code::Information: return take_part(code), Node{Form::Sequence};
        case Code::Literal: return {Form::Character, take_character(code)};
        case Code::Mark: return {Form::Mark, take_below(code, 2 * group_count_)};
        case Code::At: return {Form::At, static_cast<Word>(anchors[take_below(code, std::size(anchors))])};
        case Code::Branch: return choice(code);
        case Code::Condition: return condition(code);
        case Code::Atomic: return around({Form::Atomic}, sequence(without_last(take_part(code), Code::Success)));
        case Code::Assert:
        case Code::AssertNot: {
            Words part = without_last(take_part(code), Code::Success);
            Node node = {.form = Form::Look, .value = take(part), .negated = operation == Code::AssertNot};
            return around(std::move(node), sequence(part));
        }
        case Code::RepeatOne: return repeat(without_last(take_part(code), Code::Success), Greed::Greedy);
        case Code::RepeatOneLazily: return repeat(without_last(take_part(code), Code::Success), Greed::Lazy);
        case Code::RepeatOnePossessively:
            return repeat(without_last(take_part(code), Code::Success), Greed::Possessive);
        case Code::Repeat:
        case Code::RepeatPossessively: {
            const Words part = take_part(code);
            const auto ending = Code{take(code)};
            require(operation == Code::Repeat ? ending == Code::UntilMost || ending == Code::UntilLeast
                                              : ending == Code::Success);
            return repeat(part, ending == Code::UntilMost    ? Greed::Greedy
                                : ending == Code::UntilLeast ? Greed::Lazy
                                                             : Greed::Possessive);
        }
        case Code::Reference:
        case Code::AsciiReference:
        case Code::LocaleReference:
        case Code::UnicodeReference:
            return {
                .form = Form::Reference, .value = 2 * take_below(code, group_count_), .folding = folding_of(operation)};
        default: return one_character(operation, start, code);
        }
    }

    static Folding folding_of(Code operation) {
        if (operation < Code::AsciiReference) return Folding::None;
        return operation < Code::UnicodeReference ? Folding::Ascii : Folding::Unicode;
    }

    Node repeat(Words part, Greed greed) {
        Node node = {.form = Form::Repeat, .value = take(part), .most = take(part), .greed = greed};
        require(node.value <= node.most);
        return around(std::move(node), sequence(part));
    }

    // Each alternative ends in a jump past the last.
    Node choice(Words& code) {
        Node node = {Form::Choice};
        while (is_valid_ && !code.empty() && code[0] != 0) {
            const Words part = take_part(code);
            if (!require(!part.empty())) break;
            node.children.push_back(sequence(without_last(part.first(part.size() - 1), Code::Jump)));
        }
        take(code);
        require(!node.children.empty());
        return node;
    }

    // The first part ends in a jump if there is a second. Operands may look like a jump, so it is read item by item.
    Node condition(Words& code) {
        Node node = {Form::Condition, 2 * take_below(code, group_count_)};
        Words part = take(code, take(code) - std::size_t{2});
        Node chosen = {Form::Sequence};
        if (is_valid_) require(static_cast<bool>(check_stack()));
        while (is_valid_ && !part.empty() && Code{part[0]} != Code::Jump) chosen.children.push_back(item(part));
        node.children.push_back(std::move(chosen));
        const bool has_second = !part.empty() && require(part.size() == 2);
        node.children.push_back(sequence(has_second ? take(code, part[1] - std::size_t{1}) : Words()));
        return node;
    }

    Node one_character(Code operation, Words start, Words& code) {
        CharacterSet set;
        set.folding = folding_of(operation);
        const bool is_local = operation >= Code::LocaleReference && operation < Code::UnicodeReference;
        switch (operation) {
        case Code::Any: set.ranges.push_back({'\n', '\n'}); [[fallthrough]];
        case Code::AnyAtAll: set.negated = true; break;
        case Code::Category: add_class(set, code); break;
        case Code::NotLiteral:
        case Code::AsciiNotLiteral:
        case Code::LocaleNotLiteral:
        case Code::UnicodeNotLiteral: set.negated = true; [[fallthrough]];
        case Code::AsciiLiteral:
        case Code::LocaleLiteral:
        case Code::UnicodeLiteral: {
            const char32_t member = take_character(code);
            set.ranges.push_back({member, member});
            break;
        }
        case Code::In:
        case Code::AsciiIn:
        case Code::LocaleIn:
        case Code::UnicodeIn: add_members(set, without_last(take_part(code), Code::Failure)); break;
        default: require(false);
        }
        if (!is_valid_) return {Form::Fail};
        // Only for a locale does the code leave the members unlowered.
        for (const CharacterSet::Range range : is_local ? set.ranges : Vector<CharacterSet::Range>()) {
            set.add_folded(range);
        }
        return {Form::Set, number_of(std::move(set), start.first(start.size() - code.size()))};
    }

    // Equal sets are stored once.
    Word number_of(CharacterSet set, Words spelling) {
        const Ref<> key = Bytes::make({reinterpret_cast<const char*>(spelling.data()), spelling.size_bytes()});
        if (Object* known = *numbers_->find(key)) return as<LongObject>(known)->word;
        require(static_cast<bool>(numbers_->set(key, to_object(tree_.sets.size()))));
        set.finish();
        tree_.sets.push_back(std::move(set));
        return tree_.sets.size() - 1;
    }

    void add_class(CharacterSet& set, Words& code) {
        const Word number = take_below(code, 2 * std::size(categories));
        set.classes.push_back({categories[number / 2], number % 2 != 0});
    }

    static void add_bitmap(CharacterSet& set, Words bits, char32_t first) {
        for (char32_t index = 0; index < 32 * bits.size(); ++index) {
            if ((bits[index / 32] >> index % 32 & 1) == 0) continue;
            const char32_t code = first + index;
            if (set.ranges.empty() || set.ranges.back().last + 1 != code) set.ranges.push_back({code, code});
            set.ranges.back().last = code;
        }
    }

    // A count of bitmaps, a byte for each block of the first plane that says which is its own, and the bitmaps.
    void add_big_bitmap(CharacterSet& set, Words& code) {
        const std::size_t count = take(code);
        const Words numbers = take(code, block_size / sizeof(Word));
        const Words bitmaps = take(code, count * words_per_block);
        for (std::size_t block = 0; is_valid_ && block < block_size; ++block) {
            context().tick();
            const std::size_t number = reinterpret_cast<const unsigned char*>(numbers.data())[block];
            if (require(number < count))
                add_bitmap(set, bitmaps.subspan(number * words_per_block, words_per_block), block * block_size);
        }
    }

    void add_members(CharacterSet& set, Words code) {
        while (is_valid_ && !code.empty()) {
            context().tick();
            switch (const auto member = Code{take(code)}) {
            case Code::Negate: set.negated = !set.negated; break;
            case Code::Category: add_class(set, code); break;
            case Code::Bitmap: add_bitmap(set, take(code, words_per_block), 0); break;
            case Code::BigBitmap: add_big_bitmap(set, code); break;
            case Code::Literal:
            case Code::Range:
            case Code::UnicodeRange:
            case Code::FoldedRange: {
                const char32_t first = take_character(code);
                const CharacterSet::Range range = {first, member == Code::Literal ? first : take_character(code)};
                require(range.first <= range.last);
                member == Code::FoldedRange ? set.add_folded(range) : set.ranges.push_back(range);
                if (member == Code::UnicodeRange) set.upper_ranges.push_back(range);
                break;
            }
            default: require(false);
            }
        }
    }

    std::size_t group_count_;
    Tree& tree_;
    Ref<Dict> numbers_ = Dict::make();
    bool is_valid_ = true;
};

}  // namespace

bool Node::may_be_empty() const {
    const auto is_empty = [](const Node& child) { return child.may_be_empty(); };
    switch (form) {
    case Form::Character:
    case Form::Set:
    case Form::Fail: return false;
    case Form::Sequence:
    case Form::Atomic: return std::ranges::all_of(children, is_empty);
    case Form::Choice:
    case Form::Condition: return std::ranges::any_of(children, is_empty);
    case Form::Repeat: return value == 0 || is_empty(children[0]);
    default: return true;
    }
}

Status read_code(std::span<const Word> code, std::size_t group_count, Tree& tree) {
    return Reader(group_count, tree).run(code);
}

}  // namespace longhand::modules::regex
