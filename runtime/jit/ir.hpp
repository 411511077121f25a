// The compiled tier's intermediate form: what a function does, in steps about the size of a machine instruction.
//
// It is in static single assignment form: each node computes at most one value, and is the name of it. A value belongs
// to one block. What must cross to another block is passed as an argument of the Goto, and arrives as a Parameter.
//
//     total += i                block 3 (v0, v1)
//                                 v2 = Add v0 v1        exit 4      leaves compiled code if the sum overflows
//                                 If Less v1 100                    the nodes up to EndIf are a side path, which ends
//                                   Goto block 3 (v2, v1)
//                                 EndIf
//
// Compiled code keeps the interpreter's frames, but lets them fall behind. An Exit says what they lack at one point.
#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <string>
#include <vector>

#include "runtime/jit/assumptions.hpp"
#include "runtime/vm/frame.hpp"

namespace longhand::jit {

using Value = std::int32_t;  // The position of a node in its block.
inline constexpr Value no_value = -1;

enum class Op : std::uint8_t {
#define OP(name, effect) name,
#include "runtime/jit/operations.def"
};

enum class Effect : std::uint8_t {
    none,  // It can go if nothing uses its value.
    some,
    ends,  // Its path goes no further.
};

inline Effect effect_of(Op op) {
    static constexpr Effect effects[] = {
#define OP(name, effect) Effect::effect,
#include "runtime/jit/operations.def"
    };
    return effects[static_cast<int>(op)];
}

// In pairs of opposites. The last four are unsigned. Floats must be known not to be NaN before any but `ordered`.
enum class Condition : std::uint8_t {
    equal,
    unequal,
    less,
    at_least,
    greater,
    at_most,
    ordered,
    unordered,
    below,
    not_below,
    above,
    not_above
};
constexpr Condition opposite(Condition condition) { return static_cast<Condition>(static_cast<int>(condition) ^ 1); }
static_assert(opposite(Condition::less) == Condition::at_least && opposite(Condition::not_above) == Condition::above);

// Where a value is kept: a general register, then a floating-point one, then a place on the native stack.
using Location = std::int16_t;
inline constexpr Location nowhere = -1, first_real_register = 16, first_spill = 32, location_count = 96;

struct Node {
    Op op;
    std::array<Value, 4> inputs = {no_value, no_value, no_value, no_value};
    std::int64_t number = 0;  // A constant's bits, an offset, a helper's address or a block.
    Condition condition = Condition::equal;
    std::uint8_t width = 8;             // Of a load or a store, in bytes.
    bool is_real = false;               // Its value is a double.
    bool may_be_null = false;           // For a Release.
    std::int32_t exit = -1;             // An index into the block's exits.
    std::int32_t list = -1;             // For a Goto: the same for its arguments.
    std::int32_t level = 0, index = 0;  // The bytecode instruction that it comes from.
    // The passes fill these in.
    bool is_dead = false;
    bool is_folded = false;  // The comparison that follows reads the memory itself.
    Location location = nowhere;
    std::uint32_t registers_kept = 0;  // A bit for each register whose value is needed after this node.
};

// How one of the interpreter's registers stands while compiled code runs.
enum class Form : std::uint8_t {
    dead,      // Nothing will read it. In memory it holds a stale number or nothing, as do all but the next.
    owned,     // Memory is up to date.
    unbound,   // It is a variable that has no value.
    word,      // It is an int that has no object yet.
    real,      // The same for a float.
    borrowed,  // It is an object that something else keeps alive, so no count has been taken.
    deferred,  // It is a tuple that has not been filled in.
};

// That tuple's slot, the slots of its items, and its empty cell: see tuples.cpp.
struct Deferred {
    bool operator==(const Deferred&) const = default;
    std::int32_t slot = 0, first = 0, count = 0;
    Value cell = no_value;
};

struct Exit {
    enum class Reason : std::uint8_t {
        wrong_guess,
        wrong_merge,  // Paths meet here, and one has brought something other than the number that the rest bring.
        never_run,    // The instruction had not run when this was compiled, so nothing was known about it.
        step,         // A periodic check is due.
        outdated,     // An assumption has failed.
        routine,      // Nothing is amiss: a finalizer must run, say, or the stack must grow.
    };
    struct Part {
        bool operator==(const Part&) const = default;
        std::int32_t slot;
        Form form;
        Value value;  // If there is none, a borrowed object is the one in the slot `lender`.
        std::int32_t lender;
    };

    bool operator==(const Exit&) const = default;

    Reason reason;
    std::int32_t level, index;  // Where the interpreter goes on.
    std::int32_t steps_owed;    // Jumps that have been taken but not counted, or the reverse.
    std::vector<Part> parts;
    std::vector<Value> releases;  // References that were about to be dropped.
    Deferred deferred = {};
};

struct Block {
    // Calls `action` with each value that the node needs, for itself or for its exit.
    template <class Action>
    void for_each_use(const Node& node, Action action) const {
        const auto offer = [&](Value value) {
            if (value != no_value) action(value);
        };
        for (const Value input : node.inputs) offer(input);
        if (node.list >= 0) std::ranges::for_each(lists[node.list], offer);
        if (node.exit < 0) return;
        for (const Exit::Part& part : exits[node.exit].parts) offer(part.value);
        std::ranges::for_each(exits[node.exit].releases, offer);
        offer(exits[node.exit].deferred.cell);
    }

    std::vector<Node> nodes;  // The parameters come first.
    std::vector<Exit> exits;
    std::vector<std::vector<Value>> lists;
    std::int32_t entry_index = -1;  // The instruction at which the interpreter may enter it, if any.
    bool takes_calls = false;
};

// The function that is compiled is level 0. Each call that is inlined is another, whose registers lie just where they
// would if the call were made. So all are numbered together, as *slots*.
struct Level {
    std::int32_t parent = -1, call_index = 0;
    std::int32_t base = 0;  // The slot of its register 0.
    std::int32_t depth = 0;
    vm::OnReturn on_return = vm::OnReturn::Store;
    std::uint64_t serial = 0;  // Of its code.
    objects::Code* code = nullptr;
    bool has_rivals = false;  // Other functions are inlined at the same call.
    // These two are good only while compiling.
    objects::Function* function = nullptr;  // One that has that code.
    const struct Flow* flow = nullptr;
};

// What one site has found for the shapes that it has met lately: a method, or the index of an attribute.
struct ShapeTable {
    static constexpr std::size_t size = 8;
    struct Entry {
        std::uint64_t version = 0;
        std::intptr_t finding = 0;
    } entries[size];

    Entry& entry_for(const objects::Object* object) { return entries[object->shape->version % size]; }
};

struct Graph {
    std::deque<Block> blocks;
    std::vector<Level> levels;
    Assumptions assumptions;
    std::vector<std::int32_t> order;  // The blocks that can be reached, as they will lie in memory.
};

// Thrown when a function cannot be compiled.
struct Refusal {
    const char* reason;
};

// The passes, in their order. Each has a file of its name.
void order_blocks(Graph& graph);
void remove_dead_nodes(Graph& graph);
void fold_loads(Graph& graph);
void allocate_registers(Graph& graph);

// listing.cpp
std::string list_graph(const Graph& graph);
std::string describe_source(const Graph& graph, const Node& node);
const char* name_of(Op op);
const char* name_of(Condition condition);
const char* name_of(Form form);
bool gives_value(Op op);
bool has_condition(Op op);
bool has_offset(Op op);
bool is_immediate(Op op);  // Listings write it in the nodes that use it.
// json_listing.cpp
std::string graph_as_json(const Graph& graph, std::string_view function, std::string_view pass);
// verifier.cpp: says what is wrong with the graph, or gives null.
const char* find_fault(const Graph& graph);

// The offset of a field, for any class.
template <class Class, class Field>
std::int32_t offset_of(Field Class::*field) {
    return static_cast<std::int32_t>(std::bit_cast<std::ptrdiff_t>(field));
}

}  // namespace longhand::jit
