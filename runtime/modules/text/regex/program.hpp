// A pattern as instructions for a backtracking machine, and that machine.
//
// The machine has a position, registers and two stacks. A *choice* is a way on that has not been tried. The *trail*
// holds the old value of each register that has been written, so that going back to a choice undoes all since.
//
//   registers:  | last closed group | 2 marks for each group | 2 for each counted loop and each atomic part |
#pragma once

#include "runtime/modules/text/regex/tree.hpp"

namespace longhand::modules::regex {

struct Instruction {
    enum class Operation : std::uint8_t {
        Literal,       // The `most` bytes at `operand` in Program::literals.
        Set,           // One character of set `operand`.
        Run,           // From `least` to `most` of them.
        Fork,          // Goes on to the next instruction, with `target` as a choice.
        ForkFarFirst,  // The other way round.
        Jump,          // To `target`.
        Mark,          // Puts the position in register `operand`.
        At,            // `operand` is an Anchor.
        Reference,     // The text between the marks at `operand`.
        Condition,     // Jumps to `target` unless those marks are set.
        StartLoop,     // Clears a loop's registers: its count, and where its last optional round began.
        Loop,          // Decides between a Round, which is next, and leaving by `target`.
        Round,         // Counts one.
        Enter,         // Notes the number of choices, and the position.
        Cut,           // Drops the choices since the Enter of the same registers.
        CutAndRewind,  // And returns to its position.
        Back,          // By `operand` characters.
        Fail,
        Succeed,
    };

    Operation operation;
    Greed greed = Greed::Greedy;
    Folding folding = Folding::None;
    Word operand = 0, target = 0, least = 0, most = 0;
};

// Which bytes may come next. The last member stands for the end of the subject.
using ByteSet = std::bitset<257>;
inline constexpr std::size_t no_byte = 256;

struct Program {
    static constexpr std::size_t first_mark = 1;

    // `is_text` says whether subjects are UTF-8.
    Status compile(Tree tree, std::size_t groups, bool is_text);

    Vector<Instruction> instructions;
    // For each instruction, the bytes at which a match can go on from it. Choices that cannot are never made.
    Vector<ByteSet> viable;
    Vector<CharacterSet> sets;
    Text literals;
    std::size_t group_count = 0, register_count = 0;
};

enum class Anchoring : std::uint8_t { Search, Start, Whole };

struct Request {
    std::string_view text;  // From the true start of the subject to the end of the part that is searched.
    std::size_t from;
    Anchoring anchoring;
    bool must_advance;  // An empty match at `from` does not count.
    bool is_wide;       // Some characters take several bytes.
};

// An outcome is the start and the end of the match and of each group, or -1, and then the last closed group.
constexpr std::size_t outcome_size(std::size_t group_count) { return 2 * group_count + 3; }

// Says whether there is a match, and if so fills in its outcome.
bool run(const Program& program, const Request& request, std::int64_t* outcome);

}  // namespace longhand::modules::regex
