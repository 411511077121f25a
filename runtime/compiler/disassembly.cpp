// Reading bytecode by the roles of its operands: as text, and to see what it uses.
#include "runtime/compiler/disassembly.hpp"

#include "grammar/syntax_error.hpp"
#include "objects/core/protocol.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

enum class Role : std::uint8_t { Unused, Register, Constant, Value, Number, Target };

struct Description {
    const char* name;
    Role roles[3];
};

constexpr Description descriptions[] = {
#define OPCODE(name, a, b, c) {#name, {Role::a, Role::b, Role::c}},
#define SPECIAL(name, general) {#name, {}},
#include "runtime/compiler/opcodes.def"
};

constexpr const char* intrinsic_names[] = {
#define LONGHAND_INTRINSIC(enumerator, function) #enumerator,
    LONGHAND_INTRINSICS(LONGHAND_INTRINSIC)
#undef LONGHAND_INTRINSIC
};

// A set's items are sorted, since its own order changes with the key of the string hash.
Ref<Str> describe_constant(Object* constant) {
    if (is<Code>(constant)) return format_text("<{}>", as<Code>(constant)->qualified_name);
    if (constant->kind != Kind::FrozenSet) return repr(constant);
    const Ref<List> items = to_list(constant);
    if (!items) return failure;
    for (std::size_t index = 0; index < items->size; ++index) {
        Ref<Str> text = repr(items->at(index));
        if (!text) return failure;
        items->item(index) = std::move(text);
    }
    if (!items->sort(nullptr, false)) return failure;
    return format_text("frozenset({{}})", join(Str::make(", ").get(), items->items()));
}

std::string describe_operation(const Instruction& instruction, Opcode general) {
    switch (general) {
    case Opcode::Binary:
        return std::string(spelling(static_cast<Operator>(instruction.operation))) +
               (instruction.has(in_place) ? "=" : "");
    case Opcode::Unary: return spelling(method_name(static_cast<Unary>(instruction.operation)));
    case Opcode::Compare:
    case Opcode::JumpIfCompare: return spelling(static_cast<Compare>(instruction.operation));
    case Opcode::Intrinsic: return intrinsic_names[instruction.operation];
    default: return "";
    }
}

}  // namespace

const char* name_of(Opcode opcode) { return descriptions[static_cast<int>(opcode)].name; }

bool uses_constant(const Instruction& instruction) {
    const Role role = descriptions[static_cast<int>(general_form(instruction.opcode))].roles[2];
    return instruction.c != no_operand && (role == Role::Constant || instruction.has(constant_c));
}

std::int32_t jump_target(const Code* code, const Instruction& instruction) {
    const bool jumps = descriptions[static_cast<int>(general_form(instruction.opcode))].roles[0] == Role::Target;
    return jumps ? bytecode_of(code).index_of(&instruction) + instruction.a : no_operand;
}

Maybe<std::string> disassemble(Code* code, const Instruction& instruction) {
    std::string output = name_of(instruction.opcode);
    if (instruction.has(negated)) output += " not";
    if (const std::string operation = describe_operation(instruction, general_form(instruction.opcode));
        !operation.empty()) {
        output += " " + operation;
    }
    const std::int32_t operands[] = {instruction.a, instruction.b, instruction.c};
    for (int position = 0; position < 3; ++position) {
        const Role role = descriptions[static_cast<int>(general_form(instruction.opcode))].roles[position];
        const std::int32_t operand = operands[position];
        if (role == Role::Target) {
            output += " ->" + std::to_string(jump_target(code, instruction));
        } else if (role == Role::Unused || operand == no_operand) {
            continue;
        } else if (role == Role::Constant || (role == Role::Value && instruction.has(constant_c))) {
            const Ref<Str> text = describe_constant(code->constants->at(operand));
            if (!text) return failure;
            (output += " ") += text->view();
        } else {
            output += (role == Role::Number ? " " : " r") + std::to_string(operand);
            if ((instruction.flags & consumes_a << position) != 0) output += "!";
        }
    }
    if (const Handler* handler = bytecode_of(code).handler_of(&instruction)) {
        output += "  except ->" + std::to_string(handler->target);
    }
    return output;
}

// A number waits in a temporary only within one statement, so it is enough to read straight on.
bool may_be_read(const Instruction* from, std::int32_t index) {
    for (const Instruction* next = from;; ++next) {
        const Opcode opcode = general_form(next->opcode);
        const Role* roles = descriptions[static_cast<int>(opcode)].roles;
        const bool is_call = compiler::is_call(opcode);
        const bool has_run =
            roles[1] == Role::Register && (roles[2] == Role::Number || is_call || opcode == Opcode::MakeFunction);
        if (has_run && next->b <= index) return !is_call || next->b != index;
        if ((opcode == Opcode::GetSlice && next->c <= index) || (opcode == Opcode::SetSlice && next->b <= index))
            return true;
        if ((roles[1] == Role::Register && next->b == index) || (next->has(consumes_a) && next->a == index) ||
            (next->has(consumes_c) && next->c == index)) {
            return true;
        }
        if (opcode == Opcode::Jump || opcode == Opcode::ForNext) return true;
        if ((roles[0] == Role::Register && next->a == index) || opcode == Opcode::Return ||
            opcode == Opcode::FinishGenerator)
            return false;
    }
}

Maybe<std::string> disassemble(Code* code) {
    if (!check_stack()) return failure;
    std::string output = std::string(code->qualified_name->view()) + ":\n";
    int line = 0;
    for (const Instruction& instruction : bytecode_of(code).instructions) {
        if (const int own_line = bytecode_of(code).range_of(&instruction).line; own_line != line) {
            line = own_line;
            std::string_view text = grammar::source_line(code->source->view(), line);
            text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
            output += "  # " + std::to_string(line) + ": " + std::string(text.substr(0, text.find('\n'))) + "\n";
        }
        const Maybe<std::string> text = disassemble(code, instruction);
        if (text.failed()) return failure;
        const std::string number = std::to_string(bytecode_of(code).index_of(&instruction));
        output += std::string(number.size() < 6 ? 6 - number.size() : 0, ' ') + number + "  " + *text + "\n";
    }
    for (Object* constant : code->constants->items()) {
        if (!is<Code>(constant)) continue;
        const Maybe<std::string> inner = disassemble(as<Code>(constant));
        if (inner.failed()) return failure;
        output += "\n" + *inner;
    }
    return output;
}

}  // namespace longhand::compiler
