// From bytecode to the intermediate form. Most of the tier's gains are made here, in one step.
//
// The builder runs the bytecode abstractly. For each of the interpreter's registers it keeps a Slot, which says what is
// known of the value and whether memory has it yet. Each instruction's special form is the guess at its operands:
//
//     LoadAttributeOwn r3 r0 'x'       guard r0's shape, unless that is known        r3: borrowed
//     MultiplyFloat r3 r3! r1          guard that r3 is a float, unbox, multiply     r3: real
//     StoreAttributeOwn r0 r3! 'x'     overwrite the old float if nothing shares it  r3: dead
//
// Here no count changes, no object is made, and r3 is never written. Such work is only put off, until an exit or a
// flush() needs the frame to be whole. Anything that may run Python code comes after a flush. The kinds of the
// variables are still known then, but nothing about the heap is.
//
// Where paths meet, a block starts with what all of them agree on, and the blocks are translated again until that is
// stable. A small loop is translated twice: its first round makes the checks that later rounds then need not.
//
// What every method must keep true:
//   - An instruction makes all its guards before it changes anything, since an exit starts it again.
//   - References are dropped only by finish(), at the instruction's end, once no borrowed object is at risk.
#pragma once

#include <map>
#include <set>

#include "objects/float/float.hpp"
#include "runtime/jit/feedback.hpp"
#include "runtime/jit/flow.hpp"
#include "runtime/jit/helpers.hpp"
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

using namespace objects;
using compiler::Instruction;
using compiler::no_operand;
using compiler::Opcode;
using enum compiler::InstructionFlag;

struct BuildOptions {
    bool is_last_attempt = false;  // What has never run is left to the runtime, as there will be no chance to learn.
    bool may_assume = true;
    bool exits_at_random = false, verifies = false;
    const vm::Frame* frame = nullptr;  // One that is running the code, whose variables serve as hints.
};

Graph build_graph(Function* function, History& history, LiveShapes& shapes, BuildOptions options);

class Builder {
public:
    // Thrown when something that was tried, such as inlining a call, has not worked. The history now says so.
    struct StartAgain {};

    Builder(Function* function, History& history, LiveShapes& shapes, BuildOptions options);
    Graph build();

private:
    static constexpr auto unknown = static_cast<Kind>(UINT8_MAX);
    static constexpr std::int32_t steady_round = 2;
    // What keeps a borrowed object alive, if it is not a slot.
    static constexpr std::int32_t always_alive = -1, on_the_heap = -2;

    // What is known of an object.
    struct Facts {
        bool operator==(const Facts&) const = default;
        Kind kind = unknown;
        bool is_present = false;  // It is not null.
        std::uint64_t shape = 0;  // The version.
        Object* hint = nullptr;   // What it would be just now. Only a guard makes that more than a guess.
        Value number = no_value;  // Its value unboxed.
        bool is_certain = false;  // It is the hint.
        std::uint8_t room = 0;    // For an instance that has just been made: how many values follow it in its cell.
    };

    struct Slot {
        bool operator==(const Slot&) const = default;
        Form form = Form::dead;
        bool is_empty = false;  // In memory.
        std::int32_t lender = always_alive;
        Value value = no_value;  // The number or the object. An object in a slot is loaded when it is first needed.
        Facts facts = {};        // Until then.
        // These are for the start of a block, where there are no values yet.
        std::optional<std::int64_t> constant = {};
        std::int32_t twin = -1;  // An earlier slot that has the very same number.
        bool is_mixed = false;   // It is known not always to be a number of one kind.
    };

    struct State {
        bool operator==(const State&) const = default;
        std::vector<Slot> slots;
        bool has_checked_assumptions = false;
        Deferred deferred = {};
        std::int32_t filled_frames = 0;  // How many of the inlined calls have had frames made ready, and still do.
        std::int32_t checked_slots = 0, checked_depth = 0;  // How much room the stack is known to have.
    };

    struct Place {
        enum class Door : std::uint8_t { inside, from_interpreter, from_call, from_return };
        auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): it mistakes the implied 0.
        std::int32_t level, index;
        std::int32_t round;  // Of a small loop: 0 before its body, 1 the first time through, and 2 from then on.
        Door door = Door::inside;
        std::int32_t window = 0;  // These two are of the call that returns.
        vm::OnReturn on_return = vm::OnReturn::Store;
    };

    struct Start {
        Place place;
        State state;
        std::int32_t rank;  // Blocks are translated in this order, so that few need it twice.
        std::set<std::int32_t> predecessors = {};
    };

    enum class Change : std::uint8_t { none, of_facts, of_forms };
    // Whether a runtime helper is likely to push a frame. If it does, compiled code goes on from a door.
    enum class Course : std::uint8_t { stays, may_call };

    // Where a parameter of a function that is known gets its value.
    struct Source {
        enum { argument, positional_default, keyword_default } from;
        int position;
    };

    struct Comparison {
        Condition condition;
        Value left, right;
    };

    // ---- builder.cpp: blocks, and what translates each instruction ----
    void translate_block(std::int32_t number);
    void translate(const Instruction& instruction);
    std::int32_t block_at(const Place& place, const State& state);
    std::int32_t entry_at(std::int32_t index);
    void outdate(std::int32_t number) { outdated_.emplace(starts_[number].rank, number); }
    // Completes an instruction: it drops what is doomed, and the path goes on at `index`.
    void finish(std::int32_t index, std::int32_t steps_owed = 0);
    void jump(std::int32_t target);
    // Completes a conditional jump, whose operands it consumes.
    void branch(Comparison comparison, const Instruction& instruction);
    // The body runs only if the comparison holds. Unless it ends its path, that joins the next instruction's block.
    // Nothing that it does is known afterwards.
    template <class Body>
    void side_path(Comparison comparison, Body body);
    void move_to(std::int32_t level, std::int32_t index);
    const Instruction& current() const { return compiler::bytecode_of(code()).instructions[index_]; }

    // ---- merges.cpp: the edges between blocks ----
    State exported(std::int32_t index) const;
    Change merge(State& into, const State& incoming, bool may_guess) const;
    bool may_guess_at(std::int32_t index) const { return !history_.wrong_merges.contains({level().serial, index}); }
    void conform_to(const State& wanted);
    Value unbox_for_merge(int number, Form form);
    void go_to(std::int32_t index, bool is_backward = false);

    // ---- runtime_calls.cpp: what must be done with whole frames ----
    // Leaves the instruction to a helper, or to the interpreter itself.
    void use_runtime(helpers::Runtime helper, Course course = Course::stays, std::int32_t target = no_operand);
    void call_runtime(std::int64_t helper, std::array<Value, 2> extras, Course course, std::int32_t target);
    void use_interpreter();
    Course course_of(bool is_native) const { return is_native && failures() == 0 ? Course::stays : Course::may_call; }
    // Flushes, gives each inlined call a frame, and gives the innermost; and undoes the second of those.
    Value open_frames();
    void close_frames();
    // What is still known once Python code may have run.
    void forget_heap();
    void note_completion(bool has_jumped, std::int32_t target);

    // ---- nodes.cpp: making nodes ----
    Value emit(Node node);
    Value emit(Op op, Value a = no_value, Value b = no_value) { return emit({op, {a, b, no_value, no_value}}); }
    Value emit_real(Op op, Value a, Value b = no_value);
    Value emit_checked(Op op, Value a, Value b);
    Value constant(std::int64_t number) { return emit({.op = Op::Constant, .number = number}); }
    Value constant(Kind kind) { return constant(static_cast<std::int64_t>(kind)); }
    Value address(const void* pointer) { return constant(std::bit_cast<std::int64_t>(pointer)); }
    Value real_constant(double number);
    Value object_constant(Object* object);
    std::optional<std::int64_t> constant_in(Value value) const;
    Value load(Value base, std::int64_t offset, int width = 8, Value index = no_value, bool is_real = false);
    template <class Class, class Field>
    Value load(Value base, Field Class::*field) {
        return load(base, offset_of(field), sizeof(Field));  // NOLINT(bugprone-sizeof-expression): it may be a pointer.
    }
    void store(Value base, std::int64_t offset, Value value, int width = 8, Value index = no_value);
    Value choose(Comparison comparison, Value if_true, Value if_false);
    Value call_quietly(const void* helper, std::initializer_list<Value> arguments, bool gives_real);
    template <class Result, class... Parameters>
    Value call_quietly(Result (*helper)(Parameters...) noexcept, std::initializer_list<Value> arguments) {
        return call_quietly(reinterpret_cast<const void*>(helper), arguments, std::is_same_v<Result, double>);
    }
    // What the helper says of objects of this shape, which it may note in the site's table.
    template <class Helper>
    Value ask(Helper helper, Value object, Value key, Value more = no_value) {
        return emit({Op::Ask, {object, key, more, no_value}, std::bit_cast<std::int64_t>(helper)});
    }
    std::int32_t exit(Exit::Reason reason = Exit::Reason::wrong_guess, std::int32_t steps_owed = 0);
    void guard(Condition condition, Value left, Value right, Exit::Reason reason = Exit::Reason::wrong_guess);
    // These give the value back.
    Value guard_present(Value object);
    Value guard_answer(Value answer);  // A quiet helper gives -1 if it cannot tell.
    Value guard_kind(Value object, Kind kind, Exit::Reason reason = Exit::Reason::wrong_guess);
    Value guard_shape(Value object, std::uint64_t version);
    void count_call();
    void check_assumptions();
    // Relies on a dict, a function or a piece of code staying as it is.
    void assume(Object* object);
    Value allocate(Kind kind, Shape* shape, std::size_t bytes, Heap::Pool pool);
    template <class T>
    Value allocate(std::size_t extra = 0) {
        return allocate(T::own_kind, context().shapes[static_cast<int>(T::own_kind)], sizeof(T) + extra,
                        Container<T> ? Heap::containers : Heap::plain);
    }
    Value address_at(Value base, std::int64_t offset, Value index = no_value) {
        return emit({Op::Address, {base, index, no_value, no_value}, offset});
    }
    Value in_machine(const void* field) { return address_at(emit(Op::Machine), helpers::offset_in_machine(field)); }
    // The one kind that an operand has had, unless that guess has failed; or else what is known.
    Kind kind_seen(int number, KindSet seen) const;
    // How often the guess at this instruction has proved wrong before.
    int failures() const { return history_.failures(level().serial, index_); }

    // ---- slots.cpp: the abstract frame. Each int is a slot. ----
    int slot_of(std::int32_t operand) const { return level().base + operand; }
    Slot& slot(int number) {
        if (number >= std::ssize(state_.slots)) [[unlikely]]
            state_.slots.resize(number + 1);
        return state_.slots[number];
    }
    int end_of_frames() const;  // A caller's registers may reach beyond its callee's.
    Facts facts_of(int number) const;
    Kind kind_in(int number) const { return facts_of(number).kind; }
    // What the slot holds, in one form or another. The last two guard its kind.
    Value object_in(int number);
    Value word_in(int number, Exit::Reason reason = Exit::Reason::wrong_guess);
    Value real_in(int number, Exit::Reason reason = Exit::Reason::wrong_guess);
    // The slot of operand c. A constant is put in a spare one.
    int right_operand(const Instruction& instruction);
    // Brings memory up to date: for one slot, for all whose objects a Release could free, and for the whole frame.
    void write_back(int number);
    void secure_borrowed();
    void flush();
    // Makes a slot dead, and dooms what it owned. It may keep an old number, for a new one to overwrite.
    void vacate(int number, bool keeps_number = false);
    void consume(const Instruction& instruction);
    // An owned reference to what a slot holds: its own, if the slot is to be used up.
    Value take(int number, bool uses_up);
    void move(int target, int source, bool uses_up);
    void put_number(int target, Value number);
    void put_borrowed(int target, Value object, std::int32_t lender = on_the_heap);
    void put_constant(int target, Object* object);
    void put_owned(int target, Value object);
    void put_truth(int target, Comparison comparison);
    // Each makes sure that a slot's memory is empty. The second is for one that most likely is not.
    void sweep(int first, int count = 1);
    void drop_stale_number(int number);
    bool is_cached_constant(Value value) const;
    // Whether another slot has the very same number, with no object yet.
    bool has_twin(int number) const;
    bool is_borrowed(int number) const;
    // Gives a reference of its own to each slot that borrows from this lender.
    void repay(std::int32_t lender);
    // Stores a slot's value in an item, an attribute, a cell or a global, and dooms the old one.
    void overwrite(Value base, std::int64_t offset, int source, bool uses_up);
    void forget_shapes();

    // ---- variables.cpp ----
    Value running_function();
    bool knows_globals() const { return options_.may_assume && !code()->has_many_homes; }
    void assume_binding(Dict* home, Dict::Entry* entry, Dict* hider = nullptr);
    void put_binding(int target, Dict* home, Dict::Entry* entry);
    Value place_of_binding(Dict* home, const Dict::Entry* entry);
    void guard_namespace(const Instruction& instruction);
    void load_global(const Instruction& instruction);
    void store_global(const Instruction& instruction);
    void access_cell(const Instruction& instruction);
    void make_cell(const Instruction& instruction);

    // ---- numbers.cpp ----
    void binary(const Instruction& instruction);
    Value combine_words(Operator operation, Value left, Value right);
    bool call_operator(const Instruction& instruction, int self, int other);
    void combine_mixed(const Instruction& instruction, int left, int right);
    Value floor_divide(Value left, Value right);
    Value combine_reals(Operator operation, Value left, Value right);
    Value word_or_bool_in(int number);
    Value as_real(int number);
    void unary(const Instruction& instruction);
    std::optional<Comparison> comparison_of(const Instruction& instruction);
    void compare(const Instruction& instruction);
    std::optional<Comparison> equality_of(const Instruction& instruction);
    Comparison truth_of(int number, KindSet seen = {});
    Comparison identity_of(int left, int right);
    // Completes an instruction that either jumps on a condition or gives it as a bool.
    void conclude(Comparison comparison, const Instruction& instruction);

    // ---- attributes.cpp ----
    // The instruction as it would be if it had seen only the shape that its object is known to have, if that is known.
    Instruction for_known_shape(const Instruction& instruction, int object, vm::PlanTable& plans);
    void load_attribute(const Instruction& given);
    bool load_known_attribute(const Instruction& instruction);
    bool load_computed_attribute(const Instruction& instruction);
    void prepare_method(const Instruction& instruction, Value method);
    void load_super_method(const Instruction& instruction);
    bool call_super(const Instruction& instruction);
    void store_attribute(const Instruction& given);
    Value attribute_values(Value instance);
    void guard_class(Value type, std::uint64_t version);

    // ---- containers.cpp ----
    Value checked_index(int number, Value size);
    Value item_address(Value sequence, Kind kind, int index);
    Value find_in_dict(Value dict, int key);
    void get_item(const Instruction& instruction);
    void set_item(const Instruction& instruction);
    void contains(const Instruction& instruction);
    void build_sequence(const Instruction& instruction);
    void append(Value list, int source, bool uses_up);
    void unpack(const Instruction& instruction);
    void get_slice(const Instruction& instruction);
    bool get_constant_slice(const Instruction& instruction, const Type* type);
    Value size_of(Value container, Kind kind);

    // ---- tuples.cpp ----
    bool defer_tuple(const Instruction& instruction);
    bool may_die_at_once(const Instruction& making) const;
    void complete_tuple();
    Value abandon_tuple();
    void free_cell(Value cell);
    Value key_in(int number);

    // ---- loops.cpp ----
    void get_iterator(const Instruction& instruction);
    void for_next_pair(const Instruction& instruction);
    void for_next(const Instruction& instruction);
    void yield(const Instruction& instruction);

    // ---- calls.cpp ----
    void call(const Instruction& instruction);
    bool call_function(const Instruction& instruction, Value callee, int window, int count, Type* type = nullptr);
    bool call_unknown_function(const Instruction& instruction, Value callee, int window, int count);
    bool call_known_native(int callee, bool has_self);
    bool call_class(const Instruction& instruction, int count);
    // For a property or an operator. The arguments are slots, and those that are listed in `used_up` move.
    bool call_special(Function* function, std::initializer_list<int> arguments, std::uint32_t used_up,
                      vm::OnReturn on_return);
    static std::optional<std::vector<Source>> match_arguments(Function* function, int positional, Objects keywords);
    std::vector<Value> find_defaults(Value callee, Function* function, const std::vector<Source>& sources);
    void arrange_arguments(int window, const std::vector<Source>& sources, const std::vector<Value>& defaults);
    Value make_instance(Type* type);
    bool is_in_generator() const;
    void guard_code(Value callee, Function* function);
    void guard_room(int slots, Exit::Reason reason = Exit::Reason::routine);
    void guard_depth(int depth);
    Value guard_room_for(Value code, int window);
    void enter_call(Value code, Value registers, int window, int count, vm::OnReturn on_return);

    // ---- inlining.cpp ----
    bool can_inline(Function* function, int window) const;
    // For a site that calls a method of many classes: each that is short gets a side path of its own.
    void inline_likely_methods(const Instruction& instruction, Value callee, int window, int count);
    void enter_inline(Function* function, int window, vm::OnReturn on_return);
    void return_inline(int result);
    // The call that is being inlined cannot do without a frame of its own.
    [[noreturn]] void refuse_to_inline();

    // ---- returns.cpp ----
    void return_statement(const Instruction& instruction);
    void empty_frame(int first, int end, int result);
    void resume_after_call(const Place& place);

    // ---- builtins.cpp and methods.cpp. Each gives false, with nothing changed, if the call has no short form. ----
    bool call_builtin(const Instruction& instruction, Object* callee);
    bool call_builtin_class(const Instruction& instruction, Type* type);
    bool measure(const Instruction& instruction);
    bool divide_with_remainder(const Instruction& instruction);
    bool test_instance(const Instruction& instruction);
    bool choose_extreme(const Instruction& instruction, Condition beats);
    bool call_mathematical(const Instruction& instruction, const Native* native);
    bool call_builtin_method(const Instruction& instruction, Object* callee);
    void call_plainly(const Instruction& instruction, const Native* native, Value self);
    void guard_callee(int number, Object* callee);
    void vacate_window(const Instruction& instruction);
    void give_number(const Instruction& instruction, Value number);
    void give_owned(const Instruction& instruction, Value object);

    // ---- handlers.cpp ----
    void enter_handler(const Instruction& instruction);
    void leave_handler(const Instruction& instruction);
    void jump_if_caught(const Instruction& instruction);
    void raise_statement(const Instruction& instruction);
    bool raise_new_exception(const Instruction& instruction);
    struct Skip {
        Type* type;
        std::int32_t body, steps;
        std::vector<std::pair<Dict*, Dict::Entry*>> classes;
    };
    // Nothing unless an exception of that class, raised here, would be caught and never seen.
    std::optional<Skip> plan_skip(Type* type);
    void skip_exception(const Skip& skip);

    const Level& level() const { return graph_.levels[level_]; }
    Code* code() const { return level().code; }
    const Flow& flow() const { return *level().flow; }
    const Flow& root_flow() const { return *graph_.levels[0].flow; }
    Block& block() { return graph_.blocks[block_]; }
    const Block& block() const { return graph_.blocks[block_]; }

    History& history_;
    LiveShapes& shapes_;
    const BuildOptions options_;
    Graph graph_;
    std::map<std::uint64_t, Flow> flows_;
    std::map<Place, std::int32_t> numbers_;
    std::deque<Start> starts_;  // One for each block.
    // The rank and number of each block that has yet to be translated from its present start.
    std::set<std::pair<std::int32_t, std::int32_t>> outdated_;
    std::int32_t inlined_size_ = 0;

    // The path that is being translated.
    std::int32_t block_ = 0, level_ = 0, index_ = 0, round_ = 0;
    bool has_ended_ = false;
    State state_;
    std::vector<Facts> facts_;  // One for each node.
    std::vector<Value> doomed_;
    Exit newest_exit_ = {};
    std::optional<Exit> pinned_exit_;  // If there is one, it serves for all.
    int spare_slot_ = -1;              // In use for a constant operand.
    Value registers_ = no_value, frame_ = no_value;
};

template <class Body>
void Builder::side_path(Comparison comparison, Body body) {
    emit({Op::If, {comparison.left, comparison.right, no_value, no_value}, 0, comparison.condition});
    auto before = std::tuple(state_, facts_, doomed_, level_, index_, round_, spare_slot_);
    body();
    if (!has_ended_) go_to(index_);
    std::tie(state_, facts_, doomed_, level_, index_, round_, spare_slot_) = std::move(before);
    has_ended_ = false;
    facts_.resize(block().nodes.size());
    emit(Op::EndIf);
}

bool writes_first_register(const Code* code);
inline std::int64_t offset_of_slot(int number) { return number * static_cast<std::int64_t>(sizeof(Ref<>)); }
inline bool is_number(Form form) { return form == Form::word || form == Form::real; }

}  // namespace longhand::jit
