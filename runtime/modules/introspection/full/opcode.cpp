// `_opcode`: Longhand's own instructions, for `dis` and `opcode`.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/compiler/disassembly.hpp"

namespace longhand::modules {

using namespace objects;
using compiler::no_operand;

namespace {

Ref<List> names() {
    Ref<List> all = List::make();
    for (std::size_t number = 0; number < compiler::opcode_count; ++number)
        all->append(Str::make(compiler::name_of(static_cast<compiler::Opcode>(number))));
    return all;
}

// For each: its opcode, its text, the constant that it uses as a tuple of one or none, and where it may jump.
Ref<List> instructions(Code* code, bool as_specialised) {
    Ref<List> rows = List::make();
    for (const compiler::Instruction& instruction : compiler::bytecode_of(code).instructions) {
        const compiler::Opcode opcode =
            as_specialised ? instruction.opcode : compiler::general_form(instruction.opcode);
        const std::size_t name_size = std::strlen(compiler::name_of(instruction.opcode));
        const Maybe<std::string> text = compiler::disassemble(code, instruction);
        if (text.failed()) return failure;
        const std::int32_t target = compiler::jump_target(code, instruction);
        rows->append(tuple_of(
            static_cast<int>(opcode), std::string_view(*text).substr(std::min(name_size + 1, text->size())),
            compiler::uses_constant(instruction) ? Tuple::of({code->constants->at(instruction.c)}) : Tuple::of({}),
            target != no_operand ? to_object(target) : Ref<>(none())));
    }
    return rows;
}

constexpr Native functions[] = {function<names>("names"), function<instructions>("instructions")};

}  // namespace

extern constinit const ModuleSpec opcode_module = {"_opcode", functions};

}  // namespace longhand::modules
