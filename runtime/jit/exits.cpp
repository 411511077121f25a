// Leaving compiled code. Numbers get their objects, borrowed objects their counts, and inlined calls their frames.
#include "runtime/jit/helpers.hpp"
#include "runtime/jit/tier.hpp"
#include "runtime/vm/registers.hpp"

namespace longhand::jit {

using namespace objects;

namespace {

// Compiled code has checked that the stack has room and the recursion limit allows it.
vm::Frame* push_inlined_frames(const Unit& unit, std::int32_t number, vm::Frame* root) {
    if (number == 0) return root;
    const Level& level = unit.levels[number];
    vm::Frame* caller = push_inlined_frames(unit, level.parent, root);
    caller->ip = static_cast<vm::Instruction*>(caller->code->entry) + level.call_index;
    vm::Frame* frame = caller->deeper;
    frame->registers = root->registers + level.base;
    frame->code = level.code;
    frame->limit = root->limit;
    frame->on_return = level.on_return;
    if (level.on_return == vm::OnReturn::Construct) frame->instance = vm::retain(frame->registers[0]);
    return frame;
}

}  // namespace

ReadyExit& prepare_exit(Unit& unit, const Block& block, const Exit& exit) {
    ReadyExit& ready = unit.exits.emplace_back(ReadyExit{&unit, exit.reason, exit.level, exit.index, exit.steps_owed});
    const auto source_of = [&](Value value) {
        return value != no_value ? ReadyExit::Source{block.nodes[value].location, block.nodes[value].number}
                                 : ReadyExit::Source();
    };
    ready.parts.reserve(exit.parts.size());
    for (const Exit::Part& part : exit.parts) {
        const auto first = std::ranges::find(exit.parts, part.value, &Exit::Part::value);
        const bool has_twin = (part.form == Form::word || part.form == Form::real) && &*first != &part;
        ready.parts.push_back({part.slot, part.form, part.form == Form::borrowed ? part.lender : -1,
                               has_twin ? first->slot : -1, source_of(part.value)});
    }
    for (const Value value : exit.releases) ready.releases.push_back(source_of(value));
    ready.deferred = exit.deferred;
    ready.cell = source_of(exit.deferred.cell);
    unit.table_bytes += sizeof ready + ready.parts.size() * sizeof(ReadyExit::Part);
    return ready;
}

void take_exit(ReadyExit* exit, const std::int64_t* values) noexcept {
    vm::Machine& machine = vm::machine();
    const auto read = [&](ReadyExit::Source source) {
        return source.location != nowhere ? values[source.location] : source.constant;
    };
    auto** slots = reinterpret_cast<Object**>(machine.frame->registers);
    for (const ReadyExit::Part& part : exit->parts) {
        const std::int64_t bits = read(part.source);
        if (const std::int32_t other = std::max(part.lender, part.twin); other >= 0) {
            vm::share(slots[part.slot], slots[other]);
        } else if (part.form == Form::borrowed) {
            vm::share(slots[part.slot], std::bit_cast<Object*>(bits));
        } else {
            vm::store(slots[part.slot], part.form == Form::word   ? helpers::box_word(bits)
                                        : part.form == Form::real ? helpers::box_real(std::bit_cast<double>(bits))
                                                                  : nullptr);
        }
    }
    if (const Deferred& deferred = exit->deferred; deferred.cell != no_value) {
        auto* tuple = std::bit_cast<Tuple*>(read(exit->cell));
        tuple->size = deferred.count;
        std::uninitialized_move_n(machine.frame->registers + deferred.first, deferred.count, &tuple->item(0));
        vm::store(slots[deferred.slot], tuple);
    }
    machine.frame = push_inlined_frames(*exit->unit, exit->level, machine.frame);
    machine.frame->ip = static_cast<vm::Instruction*>(machine.frame->code->entry) + exit->index;
    machine.state.ticks -= exit->steps_owed;
    for (const ReadyExit::Source source : exit->releases)
        tier().to_release.push_back(std::bit_cast<Object*>(read(source)));
    tier().last_exit = exit;
}

}  // namespace longhand::jit
