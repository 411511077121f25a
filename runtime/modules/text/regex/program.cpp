// From a tree to a program.
#include "runtime/modules/text/regex/program.hpp"

#include "objects/exceptions/errors.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::modules::regex {

namespace {

using Form = Node::Form;
using enum Instruction::Operation;

class Compiler {
public:
    Compiler(Program& program, bool is_text) : program_(program), code_(program.instructions), is_text_(is_text) {}

    Status run(const Node& root) {
        compile(root);
        if (exception_pending()) return failure;
        emit({Succeed});
        find_viable_bytes();
        return success;
    }

private:
    Word emit(Instruction instruction) {
        context().tick();
        code_.push_back(instruction);
        extends_literal_ = false;
        return code_.size() - 1;
    }

    // The place of the next instruction, as a jump's target.
    Word label() {
        extends_literal_ = false;
        return code_.size();
    }

    Word take_two_registers() { return std::exchange(program_.register_count, program_.register_count + 2); }

    void compile(const Node& node) {
        if (exception_pending() || !check_stack(" while compiling a regular expression")) return;
        const Word mark = Program::first_mark + node.value;
        switch (node.form) {
        case Form::Character: character(node.value); break;
        case Form::Set: emit({.operation = Set, .operand = node.value}); break;
        case Form::Sequence:
            for (const Node& child : node.children) compile(child);
            break;
        case Form::Choice: alternatives(node, {Fork}); break;
        case Form::Condition: alternatives(node, {.operation = Condition, .operand = mark}); break;
        case Form::Repeat: repeat(node); break;
        case Form::Mark: emit({.operation = Mark, .operand = mark}); break;
        case Form::At: emit({.operation = At, .operand = node.value}); break;
        case Form::Reference: emit({.operation = Reference, .folding = node.folding, .operand = mark}); break;
        case Form::Atomic: atomically([&] { compile(node.children[0]); }); break;
        case Form::Look: look(node); break;
        case Form::Fail: emit({Fail}); break;
        }
    }

    void character(char32_t code) {
        if (!is_text_ && code > 0xFF) return static_cast<void>(emit({Fail}));
        Text& literals = program_.literals;
        if (!extends_literal_) emit({.operation = Literal, .operand = static_cast<Word>(literals.size())});
        is_text_ ? unicode::append_utf8(literals, code) : literals.push_back(static_cast<char>(code));
        code_.back().most = literals.size() - code_.back().operand;
        extends_literal_ = true;
    }

    // `test` leads from each alternative to the next.
    void alternatives(const Node& node, Instruction test) {
        Vector<Word> exits;
        for (const Node& child : std::span(node.children).first(node.children.size() - 1)) {
            const Word start = emit(test);
            compile(child);
            exits.push_back(emit({Jump}));
            code_[start].target = label();
        }
        compile(node.children.back());
        for (const Word exit : exits) code_[exit].target = label();
    }

    template <class Body>
    void atomically(Body body, Instruction::Operation ending = Cut) {
        const Word registers = take_two_registers();
        emit({.operation = Enter, .operand = registers});
        body();
        emit({.operation = ending, .operand = registers});
    }

    void look(const Node& node) {
        Word fork = 0;
        const auto body = [&] {
            if (node.negated) fork = emit({Fork});
            if (node.value != 0) emit({.operation = Back, .operand = node.value});
            compile(node.children[0]);
        };
        atomically(body, CutAndRewind);
        if (!node.negated) return;
        emit({Fail});
        code_[fork].target = label();
    }

    Word set_of(const Node& single) {
        if (single.form == Form::Set) return single.value;
        CharacterSet& set = program_.sets.emplace_back();
        set.ranges.push_back({single.value, single.value});
        set.finish();
        return program_.sets.size() - 1;
    }

    void repeat(const Node& node) {
        const Vector<Node>& parts = node.children[0].children;
        if (parts.size() == 1 && (parts[0].form == Form::Character || parts[0].form == Form::Set)) {
            emit({Run, node.greed, Folding::None, set_of(parts[0]), 0, node.value, node.most});
        } else if (node.greed == Greed::Possessive) {
            atomically([&] { loop(node); });
        } else {
            loop(node);
        }
    }

    void loop(const Node& node) {
        const Node& body = node.children[0];
        const bool is_lazy = node.greed == Greed::Lazy;
        // Python never goes back into a round of a possessive repeat, not even to complete its least count.
        const auto round = [&] {
            node.greed == Greed::Possessive ? atomically([&] { compile(body); }) : compile(body);
        };
        // `?`, and `*` and `+` of what cannot be empty, need no registers.
        if (node.value <= 1 && (node.most == 1 || (node.most == unbounded && !body.may_be_empty()))) {
            const Word skip = node.value == 0 ? emit({is_lazy ? ForkFarFirst : Fork}) : 0;
            const Word start = label();
            round();
            if (node.most != 1) emit({.operation = is_lazy ? Fork : ForkFarFirst, .target = start});
            if (node.value == 0) code_[skip].target = label();
            return;
        }
        const Word registers = take_two_registers();
        emit({.operation = StartLoop, .operand = registers});
        const Word test = emit({Loop, node.greed, Folding::None, registers, 0, node.value, node.most});
        emit({.operation = Round, .operand = registers, .least = node.value});
        round();
        emit({.operation = Jump, .target = test});
        code_[test].target = label();
    }

    ByteSet first_bytes(const CharacterSet& set) const {
        const bool may_be_wide = set.negated || !set.classes.empty() || set.folding == Folding::Unicode ||
                                 (!set.ranges.empty() && set.ranges.back().last >= 0x80);
        ByteSet bytes;
        for (std::size_t byte = 0; byte < no_byte; ++byte) {
            bytes[byte] = is_text_ && byte >= 0x80 ? may_be_wide : set.table[byte];
        }
        return bytes;
    }

    // Data flows backwards, and round each loop, until nothing changes.
    void find_viable_bytes() {
        Vector<ByteSet> of_set;
        for (const CharacterSet& set : program_.sets) of_set.push_back(first_bytes(set));
        Vector<ByteSet>& viable = program_.viable;
        viable.resize(code_.size());
        for (bool changed = true; std::exchange(changed, false);) {
            for (std::size_t index = code_.size(); index-- > 0;) {
                context().tick();
                const Instruction& step = code_[index];
                ByteSet bytes;
                switch (step.operation) {
                case Literal: bytes.set(static_cast<unsigned char>(program_.literals[step.operand])); break;
                case Set: bytes = of_set[step.operand]; break;
                case Run: bytes = of_set[step.operand] | (step.least == 0 ? viable[index + 1] : ByteSet()); break;
                case Fork:
                case ForkFarFirst:
                case Condition:
                case Loop: bytes = viable[index + 1] | viable[step.target]; break;
                case Jump: bytes = viable[step.target]; break;
                case Mark:
                case At:
                case StartLoop:
                case Round:
                case Enter: bytes = viable[index + 1]; break;
                case Fail: break;
                // What comes after a cut must not sway the choices before it.
                default: bytes.set();
                }
                changed |= std::exchange(viable[index], bytes) != bytes;
            }
        }
        // Giving characters back is useless if what follows can start with none of them.
        for (std::size_t index = 0; index < code_.size(); ++index) {
            Instruction& step = code_[index];
            if (step.operation == Run && (of_set[step.operand] & viable[index + 1]).none())
                step.greed = Greed::Possessive;
        }
    }

    Program& program_;
    Vector<Instruction>& code_;
    bool is_text_;
    bool extends_literal_ = false;
};

}  // namespace

Status Program::compile(Tree tree, std::size_t groups, bool is_text) {
    sets = std::move(tree.sets);
    group_count = groups;
    register_count = first_mark + 2 * groups;
    return Compiler(*this, is_text).run(tree.root);
}

}  // namespace longhand::modules::regex
