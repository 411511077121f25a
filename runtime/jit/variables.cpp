// Globals, built-ins and cells.
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

namespace {

bool uses_namespace(const Instruction& instruction) {
    const Opcode general = compiler::general_form(instruction.opcode);
    return general == Opcode::LoadName || general == Opcode::StoreName;
}

std::int64_t offset_of_value(const Dict* dictionary, const Dict::Entry* entry) {
    return (entry - dictionary->entries) * static_cast<std::int64_t>(sizeof(Dict::Entry)) +
           offset_of(&Dict::Entry::value);
}

}  // namespace

Value Builder::running_function() {
    return level_ == 0 ? load(registers_, -static_cast<std::int64_t>(sizeof(Ref<>))) : object_in(level().base - 1);
}

// The entries keep their order as a module gains names, so that costs only a new check of the Link.
Value Builder::global_entries(const Instruction& instruction, bool is_builtin, Dict::Entry* entry) {
    const Dict* home = is_builtin ? level().function->builtins : level().function->globals;
    std::vector<Link::Name>& names = graph_.links[level_].names;
    const Link::Name name = {as<Str>(code()->constants->at(instruction.c)),
                             static_cast<std::uint32_t>(entry - home->entries), is_builtin};
    if (std::ranges::count(names, name) == 0) names.push_back(name);
    const Value function = running_function();
    if (const std::uint64_t bit = std::uint64_t{1} << level_; (state_.linked_levels & bit) == 0) {
        emit({.op = Op::CheckLink,
              .inputs = {function, no_value, no_value, no_value},
              .number = level_,
              .exit = exit()});
        state_.linked_levels |= bit;
    }
    if (uses_namespace(instruction)) guard(Condition::equal, load(registers_, 0), load(function, &Function::globals));
    return load(load(function, is_builtin ? &Function::builtins : &Function::globals), &Dict::entries);
}

void Builder::load_global(const Instruction& instruction) {
    Str* key = as<Str>(code()->constants->at(instruction.c));
    Dict* home = level().function->globals;
    const bool is_plain = home->kind == Kind::Dict && instruction.opcode != Opcode::LoadName && failures() < 2;
    const bool is_builtin = home->find_name_entry(key) == nullptr;
    if (is_builtin) home = level().function->builtins;
    Dict::Entry* entry = home->find_name_entry(key);
    if (!is_plain || entry == nullptr)
        return use_runtime(uses_namespace(instruction) ? run<vm::load_name> : run<vm::load_global>);
    const Value value = load(global_entries(instruction, is_builtin, entry), offset_of_value(home, entry));
    facts_[value].hint = entry->value;
    put_borrowed(slot_of(instruction.a), value);
}

void Builder::store_global(const Instruction& instruction) {
    Dict* home = level().function->globals;
    Dict::Entry* entry = home->find_name_entry(as<Str>(code()->constants->at(instruction.c)));
    if (entry == nullptr || instruction.b == no_operand || home->kind != Kind::Dict || failures() >= 2)
        return use_runtime(uses_namespace(instruction) ? run<vm::store_name> : run<vm::store_global>);
    overwrite(global_entries(instruction, false, entry), offset_of_value(home, entry), slot_of(instruction.b),
              instruction.has(consumes_b));
}

void Builder::access_cell(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const bool stores = opcode == Opcode::StoreCell || opcode == Opcode::StoreFree;
    if (stores && instruction.b == no_operand) return use_interpreter();
    const std::int32_t which = stores ? instruction.a : instruction.b;
    const bool is_own = opcode == Opcode::LoadCell || opcode == Opcode::StoreCell;
    const Value cell = is_own
                           ? object_in(slot_of(which))
                           : load(load(running_function(), &Function::closure), sizeof(Tuple) + which * sizeof(Ref<>));
    if (opcode == Opcode::LoadClosure) return put_borrowed(slot_of(instruction.a), cell);
    if (stores) return overwrite(cell, offset_of(&Cell::value), slot_of(instruction.b), instruction.has(consumes_b));
    const Value value = guard_present(load(cell, &Cell::value));
    if (!is_own) facts_[value].hint = as<Cell>(level().function->closure->at(which))->value;
    put_borrowed(slot_of(instruction.a), value);
}

}  // namespace longhand::jit
