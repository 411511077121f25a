// Globals, built-ins and cells. A global that has never been rebound is a constant: see assumptions.hpp.
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

namespace {

bool uses_namespace(const Instruction& instruction) {
    const Opcode general = compiler::general_form(instruction.opcode);
    return general == Opcode::LoadName || general == Opcode::StoreName;
}

bool varies(const Dict::Entry* entry) { return (entry->key->flags & rebound) != 0; }

}  // namespace

Value Builder::running_function() {
    return level_ == 0 ? load(registers_, -static_cast<std::int64_t>(sizeof(Ref<>))) : object_in(level().base - 1);
}

// The entry's key must be a constant of this code, which keeps it alive.
void Builder::assume_binding(Dict* home, Dict::Entry* entry, Dict* hider) {
    const Assumptions::Binding binding = {home, as<Str>(entry->key), varies(entry) ? entry - home->entries : -1, hider};
    std::vector<Assumptions::Binding>& bindings = graph_.assumptions.bindings;
    if (std::ranges::count(bindings, binding) == 0) bindings.push_back(binding);
    assume(code());
    assume(home);
    if (hider != nullptr) assume(hider);
}

// The entries keep their order as a module gains names, but they may move.
Value Builder::place_of_binding(Dict* home, const Dict::Entry* entry) {
    return address_at(
        load(address(home), &Dict::entries),
        (entry - home->entries) * static_cast<std::int64_t>(sizeof *entry) + offset_of(&Dict::Entry::value));
}

void Builder::put_binding(int target, Dict* home, Dict::Entry* entry) {
    if (varies(entry)) {
        const Value value = load(place_of_binding(home, entry), 0);
        facts_[value].hint = entry->value;
        return put_borrowed(target, value);
    }
    // Only Python code can unbind it, unless the whole module goes.
    const Function* root = graph_.levels[0].function;
    put_constant(target, entry->value);
    if (slot(target).form == Form::borrowed)
        slot(target).lender = home == root->globals || home == root->builtins ? always_alive : on_the_heap;
}

void Builder::guard_namespace(const Instruction& instruction) {
    if (uses_namespace(instruction)) guard(Condition::equal, load(registers_, 0), address(level().function->globals));
}

void Builder::load_global(const Instruction& instruction) {
    Str* key = as<Str>(code()->constants->at(instruction.c));
    Dict* globals = level().function->globals;
    Dict* home = globals->find_name_entry(key) != nullptr ? globals : level().function->builtins.get();
    Dict::Entry* entry = home->find_name_entry(key);
    if (!knows_globals() || globals->kind != Kind::Dict || instruction.opcode == Opcode::LoadName || failures() != 0 ||
        entry == nullptr || entry->key != key)
        return use_runtime(uses_namespace(instruction) ? run<vm::load_name> : run<helpers::load_global>);
    assume_binding(home, entry, home != globals ? globals : nullptr);
    guard_namespace(instruction);
    put_binding(slot_of(instruction.a), home, entry);
}

void Builder::store_global(const Instruction& instruction) {
    Str* key = as<Str>(code()->constants->at(instruction.c));
    Dict* home = level().function->globals;
    Dict::Entry* entry = home->find_name_entry(key);
    const bool is_plain = knows_globals() && entry != nullptr && entry->key == key && instruction.b != no_operand &&
                          home->kind == Kind::Dict && failures() == 0;
    // A module's own statement that has run only once is most likely a definition.
    if (is_plain && code()->has(has_fast_locals)) Dict::mark_rebound(entry);
    if (!is_plain || !varies(entry))
        return use_runtime(uses_namespace(instruction) ? run<vm::store_name> : run<vm::store_global>);
    assume_binding(home, entry);
    guard_namespace(instruction);
    overwrite(place_of_binding(home, entry), 0, slot_of(instruction.b), instruction.has(consumes_b));
}

void Builder::make_cell(const Instruction& instruction) {
    const int number = slot_of(instruction.a);
    if (slot(number).form == Form::dead) return use_runtime(helpers::runtime_for(Opcode::MakeCell));
    const Value cell = allocate<Cell>();
    store(cell, offset_of(&Cell::value), slot(number).form == Form::unbound ? constant(0) : take(number, true));
    put_owned(number, cell);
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
