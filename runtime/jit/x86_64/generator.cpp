// Paths, and moving values about.
#include "runtime/jit/x86_64/generator.hpp"

namespace longhand::jit {

MachineCode generate_code(const Graph& graph, Unit& unit, bool makes_listing) {
    return x86_64::Generator(graph, unit).generate(makes_listing);
}

namespace x86_64 {

namespace {

constexpr Location general_scratch = 0, real_scratch = first_real_register;  // rax and xmm0

bool is_general(Location location) { return location >= 0 && location < first_real_register; }
bool is_real(Location location) { return location >= first_real_register && location < first_spill; }
Xmm real_at(Location location) { return xmm(location - first_real_register); }

}  // namespace

MachineCode Generator::generate(bool makes_listing) {
    asmjit::StringLogger logger;
    logger.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
    if ((makes_listing_ = makes_listing)) holder_.setLogger(&logger);
    for (std::size_t count = 0; count < graph_.blocks.size(); ++count) block_labels_.push_back(newLabel());
    for (std::size_t position = 0; position < graph_.order.size(); ++position) {
        block_ = &graph_.blocks[graph_.order[position]];
        bind(block_labels_[graph_.order[position]]);
        write_path(0, position + 1 < graph_.order.size() ? graph_.order[position + 1] : -1);
    }
    for (; !rare_paths_.empty(); rare_paths_.pop_front()) rare_paths_.front()();
    holder_.resetLogger();
    MachineCode result = {{}, std::vector<const void*>(graph_.levels[0].code->body->size()), logger.data()};
    result.code = install(tier().memory);
    for (const std::int32_t number : graph_.order) {
        if (const std::int32_t index = graph_.blocks[number].entry_index; index >= 0)
            result.entries[index] = address_of(block_labels_[number], result.code);
        if (graph_.blocks[number].takes_calls) result.call_entry = address_of(block_labels_[number], result.code);
    }
    return result;
}

Value Generator::write_path(Value first, std::int32_t next_block) {
    for (Value position = first;; ++position) {
        const Node& node = block_->nodes[position];
        if (node.is_dead || node.is_folded) continue;
        if (std::string source = makes_listing_ ? describe_source(graph_, node) : ""; source != last_source_)
            comment((last_source_ = source).c_str());
        if (node.op == Op::If) {
            j(write_comparison(node), later([this, position] { write_path(position + 1, -1); }));
            for (int depth = 1; depth != 0;) {
                const Op skipped = block_->nodes[++position].op;
                depth += skipped == Op::If ? 1 : skipped == Op::EndIf ? -1 : 0;
            }
        } else {
            node.op == Op::Goto ? write_goto(node, next_block) : write_node(node);
        }
        if (effect_of(node.op) == Effect::ends) return position + 1;
    }
}

Label Generator::later(std::function<void()> write) {
    const Label label = newLabel();
    rare_paths_.emplace_back([this, label, block = block_, write = std::move(write)] {
        block_ = block;
        bind(label);
        write();
    });
    return label;
}

Label Generator::bound_label() {
    const Label label = newLabel();
    bind(label);
    return label;
}

Label Generator::exit_of(const Node& node) {
    const Exit* exit = &block_->exits[node.exit];
    const auto [entry, is_new] = exit_labels_.try_emplace(exit);
    if (!is_new) return entry->second;
    return entry->second = later([this, exit] {
               mov(rax, Imm(&prepare_exit(unit_, *block_, *exit)));
               jmp(Imm(stubs_.exit));
           });
}

asmjit::Operand Generator::operand(const Node& value, const Gp& scratch) {
    if (value.op == Op::Constant && value.number == static_cast<std::int32_t>(value.number)) return Imm(value.number);
    if (value.location >= first_spill) return home_of(value.location);
    return in_register(value, scratch);
}

Gp Generator::in_register(const Node& value, const Gp& scratch) {
    if (value.op == Op::Registers) return slots_register;
    if (value.op == Op::Frame) return frame_register;
    if (value.op == Op::Machine) return machine_register;
    if (is_general(value.location)) return gpq(value.location);
    if (value.op == Op::Constant) {
        mov(scratch, value.number);
    } else {
        is_real(value.location) ? movq(scratch, real_at(value.location)) : mov(scratch, home_of(value.location));
    }
    return scratch;
}

Xmm Generator::in_register(const Node& value, const Xmm& scratch) {
    if (is_real(value.location)) return real_at(value.location);
    value.op == Op::Constant ? movq(scratch, in_register(value, rax)) : movsd(scratch, home_of(value.location));
    return scratch;
}

void Generator::copy_to(const Gp& target, const Node& value) {
    if (const Gp source = in_register(value, target); source != target) mov(target, source);
}

void Generator::copy_to(const Xmm& target, const Node& value) {
    if (const Xmm source = in_register(value, target); source != target) movaps(target, source);
}

void Generator::copy(Location target, Location source) {
    if (target == source || target == nowhere) return;
    if (is_real(target)) {
        is_real(source) ? movaps(real_at(target), real_at(source)) : movsd(real_at(target), home_of(source));
    } else if (is_general(target)) {
        is_general(source) ? mov(gpq(target), gpq(source)) : mov(gpq(target), home_of(source));
    } else if (is_real(source)) {
        movsd(home_of(target), real_at(source));
    } else {
        if (!is_general(source)) mov(rcx, home_of(source));
        mov(home_of(target), is_general(source) ? gpq(source) : rcx);
    }
}

Gp Generator::result_register(const Node& node) { return is_general(node.location) ? gpq(node.location) : rax; }
Xmm Generator::real_result_register(const Node& node) { return is_real(node.location) ? real_at(node.location) : xmm0; }
void Generator::deliver(const Node& node, const Gp& result) { copy(node.location, static_cast<Location>(result.id())); }
void Generator::deliver(const Node& node, const Xmm& result) {
    copy(node.location, static_cast<Location>(first_real_register + result.id()));
}

Mem Generator::address_in(const Node& node) {
    const Gp base = in_register(input(node, 0), rdx);
    const auto offset = static_cast<std::int32_t>(node.number);
    if (node.inputs[1] == no_value) return ptr(base, offset, node.width);
    if (const Node& index = input(node, 1); index.op == Op::Constant && index.number >= 0 && index.number < INT16_MAX)
        return ptr(base, offset + static_cast<std::int32_t>(index.number) * node.width, node.width);
    return ptr(base, in_register(input(node, 1), rcx), std::countr_zero(node.width), offset, node.width);
}

// All the arguments move at once. A move waits while another still needs what it would overwrite, and a ring of such
// moves is broken through a scratch register.
void Generator::write_goto(const Node& node, std::int32_t next_block) {
    struct Move {
        Location target, source;
        bool is_real;
    };
    const std::span<const Value> arguments = node.list >= 0 ? block_->lists[node.list] : std::span<const Value>();
    const std::vector<Node>& parameters = graph_.blocks[node.number].nodes;
    std::vector<Move> moves;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const Location source = block_->nodes[arguments[index]].location;
        if (source != nowhere && source != parameters[index].location)
            moves.push_back({parameters[index].location, source, parameters[index].is_real});
    }
    while (!moves.empty()) {
        const auto ready = std::ranges::find_if(
            moves, [&](const Move& move) { return std::ranges::count(moves, move.target, &Move::source) == 0; });
        if (ready != moves.end()) {
            copy(ready->target, ready->source);
            moves.erase(ready);
            continue;
        }
        const Move blocked = moves[0];
        const Location scratch = blocked.is_real ? real_scratch : general_scratch;
        copy(scratch, blocked.source);
        for (Move& move : moves) move.source = move.source == blocked.source ? scratch : move.source;
    }
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        const Node& argument = block_->nodes[arguments[index]];
        const Node& parameter = parameters[index];
        if (argument.location != nowhere) continue;
        argument.is_real ? deliver(parameter, in_register(argument, real_result_register(parameter)))
                         : deliver(parameter, in_register(argument, result_register(parameter)));
    }
    if (node.number != next_block) jmp(block_labels_[node.number]);
}

void Generator::write_node(const Node& node) {
    switch (node.op) {
    case Op::Result: return deliver(node, rdx);
    case Op::Resurface: return write_resurface(node);
    case Op::Load: return write_load(node);
    case Op::Store: return write_store(node);
    case Op::Address: return lea(result_register(node), address_in(node)), deliver(node, result_register(node));
    case Op::Add: return write_word_operation(node, Inst::kIdAdd);
    case Op::Subtract: return write_word_operation(node, Inst::kIdSub);
    case Op::Multiply: return write_word_operation(node, Inst::kIdImul);
    case Op::And: return write_word_operation(node, Inst::kIdAnd);
    case Op::Or: return write_word_operation(node, Inst::kIdOr);
    case Op::Xor: return write_word_operation(node, Inst::kIdXor);
    case Op::MultiplyHigh:
    case Op::DivideUnsigned: return write_wide_operation(node);
    case Op::ShiftLeft: return write_shift(node, Inst::kIdShl);
    case Op::ShiftRight: return write_shift(node, Inst::kIdSar);
    case Op::ShiftRightUnsigned: return write_shift(node, Inst::kIdShr);
    case Op::RealAdd: return write_real_operation(node, Inst::kIdAddsd);
    case Op::RealSubtract: return write_real_operation(node, Inst::kIdSubsd);
    case Op::RealMultiply: return write_real_operation(node, Inst::kIdMulsd);
    case Op::RealDivide: return write_real_operation(node, Inst::kIdDivsd);
    case Op::RealRoot: return copy_to(xmm0, input(node, 0)), sqrtsd(xmm0, xmm0), deliver(node, xmm0);
    case Op::RealNegate:
    case Op::RealAbsolute: return write_sign_operation(node);
    case Op::WordToReal:
        return xorps(xmm0, xmm0), cvtsi2sd(xmm0, in_register(input(node, 0), rax)), deliver(node, xmm0);
    case Op::RealToWord: return cvttsd2si(rax, in_register(input(node, 0), xmm0)), deliver(node, rax);
    case Op::ObjectToReal: return write_object_to_real(node);
    case Op::Truth: return write_truth(node);
    case Op::SameText: return write_same_text(node);
    case Op::Ask:
    case Op::FindValue:
    case Op::FindPlace: return write_search(node);
    case Op::Choose: return write_choice(node);
    case Op::Guard: j(negateCond(write_comparison(node)), exit_of(node)); return;
    case Op::CheckAssumptions: return write_assumptions_check(node);
    case Op::Allocate: return write_allocation(node);
    case Op::Sweep: return write_sweep(node);
    case Op::Retain: add(field_of(in_register(input(node, 0), rax), &objects::Object::references), 1); return;
    case Op::Release: return write_release(node);
    case Op::Box: return write_box(input(node, 0)), deliver(node, rax);
    case Op::BoxInto: return write_box_into(node);
    case Op::Evict: return write_evict(node);
    case Op::MakeRoom: return write_make_room(node);
    case Op::Step:
        sub(in_machine(&objects::context().ticks, sizeof(std::int32_t)), 1);
        js(exit_of(node));
        return;
    case Op::CallQuietly: return write_quiet_call(node);
    case Op::CallRuntime: return write_runtime_call(node);
    case Op::Call: return write_call(node);
    case Op::Return: return write_return(node);
    case Op::ReturnSlowly: jmp(Imm(stubs_.return_slowly)); return;
    case Op::Exit: jmp(exit_of(node)); return;
    case Op::Interpret: jmp(Imm(stubs_.leave)); return;
    default: return;
    }
}

}  // namespace x86_64

}  // namespace longhand::jit
