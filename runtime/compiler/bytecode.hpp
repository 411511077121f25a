// The register bytecode. opcodes.def lists the instructions.
//
// A function's registers are its parameters, its other variables, then temporaries. Each owns a reference or is empty.
// The instruction that reads a temporary for the last time is flagged to empty it, so no object outlives its use.
// An int or a float may be left behind, since nobody can tell: the next result can then overwrite it in place.
#pragma once

#include <string>
#include <vector>

#include "objects/callables/function.hpp"

namespace longhand::compiler {

enum class Opcode : std::uint8_t {
#define OPCODE(name, a, b, c) name,
#define SPECIAL(name, general) name,
#include "runtime/compiler/opcodes.def"
};

inline constexpr std::size_t opcode_count = 0
#define OPCODE(name, a, b, c) +1   // NOLINT(bugprone-macro-parentheses)
#define SPECIAL(name, general) +1  // NOLINT(bugprone-macro-parentheses)
#include "runtime/compiler/opcodes.def"
    ;

inline Opcode general_form(Opcode opcode) {
    static constexpr Opcode forms[] = {
#define OPCODE(name, a, b, c) Opcode::name,
#define SPECIAL(name, general) Opcode::general,
#include "runtime/compiler/opcodes.def"
    };
    return forms[static_cast<int>(opcode)];
}

constexpr bool is_call(Opcode general) {
    return general == Opcode::Call || general == Opcode::CallKeywords || general == Opcode::CallUnpacked;
}

// Operations too rare to deserve an opcode. X(enumerator, the VM's function)
// clang-format off
#define LONGHAND_INTRINSICS(X) \
    X(Import, import_statement) X(ImportFrom, import_from) X(ImportStar, import_star) X(BuildClass, build_class) \
    X(LoadFreeInClass, load_free_in_class) X(SetUpAnnotations, set_up_annotations) X(Display, display) \
    X(ListExtend, list_extend) X(ListToTuple, list_to_tuple) X(SetUpdate, set_update) X(DictUpdate, dict_update) \
    X(MergeKeywords, merge_keywords) X(UnpackStarred, unpack_starred) X(FailAssertion, fail_assertion) \
    X(ExitContext, exit_context) X(YieldFromIterator, yield_from_iterator) X(Awaitable, awaitable) \
    X(AsyncIterator, async_iterator) X(AsyncNext, async_next) X(SplitGroup, split_group) \
    X(CombineUnhandled, combine_group) X(MatchSequence, match_sequence) X(MatchMapping, match_mapping) \
    X(MatchClass, match_class) X(CallTyping, call_typing)
// clang-format on

enum class Intrinsic : std::uint8_t {
#define LONGHAND_INTRINSIC(enumerator, function) enumerator,
    LONGHAND_INTRINSICS(LONGHAND_INTRINSIC)
#undef LONGHAND_INTRINSIC
};

enum InstructionFlag : std::uint16_t {
    consumes_a = 1,  // The operand is a temporary that nothing will read again.
    consumes_b = 2,
    consumes_c = 4,
    constant_c = 8,
    in_place = 16,  // `+=` rather than `+`.
    swapped = 32,   // The source has c on the left.
    negated = 64,
    for_call = 128,
    discards = 256,  // Nothing reads the result.
    asynchronous = 512,
    transient = 1024,  // The result only feeds other arithmetic, a test or a subscript.
    // The last two are set as the code runs.
    has_run = 2048,      // Only for an instruction that has special forms, or starts a handler.
    enters_tier = 4096,  // There is machine code that starts here: see vm/tier.hpp.
};

enum FunctionPart : std::uint8_t {
    with_defaults = 1,
    with_keyword_defaults = 2,
    with_annotations = 4,
    with_closure = 8
};

inline constexpr std::int32_t no_operand = -1;

//  0        1           2       4   8   12  16                 32
//  | opcode | operation | flags | a | b | c | the inline cache |
struct Instruction {
    Opcode opcode;
    std::uint8_t operation;  // An Operator, a Compare, an Intrinsic or a small count.
    std::uint16_t flags;
    std::int32_t a, b, c;
    // The inline cache is two words, and the opcode says which member of each is in use. The first is the guess.
    union {
        std::uint64_t version = 0;       // Of a shape or a dict. The second word is good for as long as this holds.
        objects::Hash name_hash;         // At a site that sees many shapes.
        std::uint64_t shared_int_count;  // How many small results must be the cached ints: all of them, or none.
        bool accepts_ints;               // For float arithmetic whose result is a float even if no register holds one.
        objects::Compare jumps_on;       // The orderings on which a comparison jumps.
        std::uint64_t jump_run;          // How many ints after `integer` it jumps on too.
        objects::KindSet seen[2];        // What b and c have been, where there is no special form to say.
    };
    union {
        std::int64_t integer = 0;
        double real;
        objects::Object* object;
        objects::Ref<>* place;
        objects::Shape* shape;
    };

    bool has(InstructionFlag flag) const { return (flags & flag) != 0; }
};
static_assert(sizeof(Instruction) == 32, "two instructions fill a cache line");

// Where an exception goes. The registers from `exception` on are emptied, and that one receives it.
struct Handler {
    std::int32_t target;
    std::int32_t exception;
};

using objects::Variable;

// What the compiled tier keeps with a piece of code. A copy of the code starts with none of it.
struct TierData {
    struct Record {
        virtual ~Record() = default;
    };

    TierData() = default;
    TierData(const TierData&) {}

    const void* call_entry = nullptr;      // Where compiled code calls it, if it is compiled.
    const void* const* entries = nullptr;  // One for each instruction, if that is flagged enters_tier.
    std::uint64_t serial = 0;              // Zero, or a number that no other code has.
    std::uint64_t heat = 0;                // About how many steps it has run.
    std::uint64_t next_review = 0;         // Until it has that much heat, it is not worth asking if it is hot.
    std::unique_ptr<Record> record;
};

class Bytecode final : public objects::CodeBody {
public:
    struct Annotation {
        objects::SourceRange range;
        std::int32_t handler;
        bool operator==(const Annotation&) const = default;
    };

    void unpack(objects::Code* owner) override;
    std::int32_t size() const override { return static_cast<std::int32_t>(instructions.size()); }
    void* instruction_at(std::int32_t index) override { return &instructions[index]; }
    std::int32_t index_of(const void* instruction) const override {
        return static_cast<std::int32_t>(static_cast<const Instruction*>(instruction) - instructions.data());
    }
    const Handler* handler_of(const void* instruction) const {
        const std::int32_t index = annotations[index_of(instruction)].handler;
        return index != no_operand ? &handlers[index] : nullptr;
    }
    objects::SourceRange range_of(const void* instruction) const override {
        return annotations[index_of(instruction)].range;
    }
    bool is_guarded(const void* instruction) const override { return handler_of(instruction) != nullptr; }
    std::span<const Variable> named_registers() const override { return variables; }
    objects::Text opcodes() const override;
    objects::Ref<objects::Tuple> names_used(const objects::Tuple* constants) const override;
    bool is_same_as(const CodeBody& other) const override;
    bool is_plain_value(std::int32_t constant) const override;
    std::shared_ptr<CodeBody> copy(const objects::Tuple* constants, int line_shift) const override;

    objects::Vector<Instruction> instructions;
    objects::Vector<Annotation> annotations;  // One for each instruction, kept apart as only errors need them.
    objects::Vector<Handler> handlers;
    objects::Vector<Variable> variables;
    std::int32_t class_cell = no_operand;  // Which cell of the closure is __class__.
    bool first_is_cell = false;            // The first parameter lives in a cell.
    TierData tier;
    objects::Vector<char> packed;  // The instructions and annotations of loaded code, in their serial form.
};

inline Bytecode& bytecode_of(const objects::Code* code) { return static_cast<Bytecode&>(code->unpacked_body()); }

// The instruction as the compiler made it, whatever the VM has rewritten it into since.
Instruction as_compiled(const Instruction& instruction);
// An instruction that gives a constant holds it in its cache from the start.
void link_constant(Instruction& instruction, const objects::Tuple* constants);

// Whether a temporary that holds a number may be read, from this instruction on, before it is next written.
bool may_be_read(const Instruction* from, std::int32_t index);

// A listing of the code and of the functions inside it. It fails if the repr() of a constant does.
objects::Maybe<std::string> disassemble(objects::Code* code);

}  // namespace longhand::compiler
