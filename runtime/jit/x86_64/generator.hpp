// From nodes to instructions, one at a time. A node works in the scratch registers and writes its result last, so its
// exit finds every input as it was. What is rare goes after all the blocks, out of the way of what is common.
#pragma once

#include "runtime/jit/x86_64/assembly.hpp"

namespace longhand::jit::x86_64 {

class Generator : public Assembly {
public:
    Generator(const Graph& graph, Unit& unit) : graph_(graph), unit_(unit), stubs_(tier().stubs) {}
    MachineCode generate(bool makes_listing);

private:
    // ---- generator.cpp: paths, and moving values ----
    // Gives the position after the path's end.
    Value write_path(Value first, std::int32_t next_block);
    void write_node(const Node& node);
    void write_goto(const Node& node, std::int32_t next_block);
    // `write` runs after all the blocks, at the label that this gives.
    Label later(std::function<void()> write);
    Label exit_of(const Node& node);
    Label bound_label();

    const Node& input(const Node& node, int index) const { return block_->nodes[node.inputs[index]]; }
    // Where a value is: in a register, in memory, or a constant of 32 bits. A longer constant is put in `scratch`.
    asmjit::Operand operand(const Node& value, const Gp& scratch);
    // The register that has it, which is `scratch` if no other does.
    Gp in_register(const Node& value, const Gp& scratch);
    Xmm in_register(const Node& value, const Xmm& scratch);
    void copy_to(const Gp& target, const Node& value);
    void copy_to(const Xmm& target, const Node& value);
    void copy(Location target, Location source);
    // The register for a result that is computed in one instruction, and then the way to deliver any result.
    static Gp result_register(const Node& node);
    static Xmm real_result_register(const Node& node);
    void deliver(const Node& node, const Gp& result);
    void deliver(const Node& node, const Xmm& result);
    // It may use rdx and rcx.
    Mem address_in(const Node& node);

    // ---- arithmetic.cpp ----
    void write_load(const Node& node);
    void write_store(const Node& node);
    void write_word_operation(const Node& node, asmjit::InstId instruction);
    void write_wide_operation(const Node& node);
    void write_shift(const Node& node, asmjit::InstId instruction);
    void write_real_operation(const Node& node, asmjit::InstId instruction);
    void write_sign_operation(const Node& node);
    CondCode write_comparison(const Node& node);
    void write_choice(const Node& node);

    // ---- objects.cpp ----
    void write_object_to_real(const Node& node);
    void write_truth(const Node& node);
    void write_search(const Node& node);
    void write_same_text(const Node& node);
    void write_assumptions_check(const Node& node);
    void write_allocation(const Node& node);
    void write_sweep(const Node& node);
    void write_release(const Node& node);
    void write_box(const Node& value);
    void write_box_into(const Node& node);
    void write_evict(const Node& node);
    void write_make_room(const Node& node);
    void write_quiet_call(const Node& node);
    void write_runtime_call(const Node& node);
    void write_call(const Node& node);
    void write_resurface(const Node& node);
    void write_return(const Node& node);
    // Calls a quiet helper of one object, from a rare path. The answer is in rax.
    template <class Helper>
    void ask(const Node& node, Helper helper) {
        save(node.registers_kept);
        copy_to(rdi, input(node, 0));
        call_helper(helper);
        restore(node.registers_kept);
    }

    const Graph& graph_;
    Unit& unit_;
    const Stubs& stubs_;
    const Block* block_ = nullptr;
    std::vector<Label> block_labels_;
    std::map<const Exit*, Label> exit_labels_;
    std::deque<std::function<void()>> rare_paths_;
    bool makes_listing_ = false;
    std::string last_source_;
};

}  // namespace longhand::jit::x86_64
