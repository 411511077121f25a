// The compiled tier: it turns functions that run often into machine code. A build may leave it out.
//
//     bytecode --builder--> graph --order_blocks, remove_dead_nodes, fold_loads, allocate_registers--> x86_64/
//
// The life of a function:
//
//     interpreted --hot--> compiled --one exit is taken often--> interpreted --soon--> compiled again, guessing less
//
// Compiled code does what the interpreter would, but only for the cases that it has guessed. For any other it *exits*:
// the frames are brought up to date (exits.cpp), and the interpreter goes on as if it had been running all along. Steps
// are counted in both, and the periodic check is an exit too. So limits, threads, pausing, tracebacks and tracing need
// nothing of their own here.
//
// Compiled code holds no references. It guards on versions, which are never used twice, and hears of the death of
// anything that it assumes.
#pragma once

#include <list>
#include <random>
#include <unordered_map>

#include "runtime/jit/feedback.hpp"
#include "runtime/jit/helpers.hpp"
#include "runtime/jit/settings.hpp"
#include "runtime/jit/target.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::jit {

struct Profile;
struct Unit;

// An exit, as machine code refers to it.
struct ReadyExit {
    // A register or a place on the stack, or else a constant.
    struct Source {
        bool operator==(const Source&) const = default;
        Location location = nowhere;
        std::int64_t constant = 0;
    };
    struct Part {
        std::int32_t slot;
        Form form;
        std::int32_t lender;  // If not negative, the object is the one in that slot.
        std::int32_t twin;    // If not negative, the object is that of this earlier part.
        Source source;
    };

    Unit* unit;
    Exit::Reason reason;
    std::int32_t level, index, steps_owed;
    std::uint32_t count = 0;
    std::vector<Part> parts = {};
    std::vector<Source> releases = {};
    Deferred deferred = {};
    Source cell = {};
};

// One compilation of a function. It is kept as long as the function is, since a frame may yet return into it.
struct Unit {
    Profile* profile;
    std::vector<Level> levels = {};
    Assumptions assumptions = {};
    std::deque<ReadyExit> exits = {};
    std::list<ShapeTable> tables = {};
    MachineCode machine_code = {};
    std::size_t table_bytes = 0;
};

// What the tier keeps for one piece of code.
struct Profile final : compiler::TierData::Record {
    explicit Profile(compiler::Bytecode& own_bytecode);
    ~Profile() override;

    compiler::Bytecode& bytecode;
    History history;
    std::list<Unit> units;  // The last is the one in use, if any is.
    bool is_refused = false;
};

class CompiledTier final : public vm::Tier {
public:
    explicit CompiledTier(Settings given) : settings(std::move(given)) {}
    ~CompiledTier() override;

    objects::Maybe<objects::Object*> run() override;
    objects::Maybe<objects::Object*> resume(const void* address, objects::Object* result) override;
    void outdate(objects::Object* object) noexcept override;
    void sample(vm::Frame& frame) override;
    void sample_call(objects::Code* code) override;
    void introduce(objects::Code* code) override;

    void warm(vm::Frame& frame, std::uint64_t steps);

    const Settings settings;
    ExecutableMemory memory;
    Stubs stubs;  // Made with the first function.
    std::set<Profile*> profiles;
    LiveShapes shapes;
    std::unordered_map<const objects::Object*, std::vector<Unit*>> dependents;  // Of each object that is assumed.

    // What compiled code leaves behind for run().
    std::exception_ptr thrown;
    ReadyExit* last_exit = nullptr;
    std::vector<objects::Object*> to_release;
    bool lacks_memory = false, has_lost_a_number = false;
    std::minstd_rand random;
    helpers::StandIn stand_in;
    objects::Object* pair[2] = {};  // For a quiet helper that gives two objects.

private:
    void compile(const vm::Frame& frame);
    void build_unit(const vm::Frame& frame, Unit& unit);
    // Deals with whatever has ended a run of compiled code, short of a result.
    objects::Maybe<objects::Object*> settle(Stubs::Outcome outcome);
    // Gives whether another run is to begin.
    objects::Maybe<bool> recover(Stubs::Outcome outcome);
    // Gives whether the current frame has an entry at its instruction, and may take it.
    bool prepare_entry();
    std::uint64_t threshold_for(const compiler::Bytecode& bytecode) const;
    void learn_from(ReadyExit& exit);
    void report(const objects::Code* code, const std::string& news) const;

    std::uint64_t bytes_made_ = 0, last_sample_step_ = 0, sampled_steps_ = 0;
};

inline CompiledTier& tier() { return static_cast<CompiledTier&>(*vm::machine().tier); }

// exits.cpp
ReadyExit& prepare_exit(Unit& unit, const Block& block, const Exit& exit);
// Brings the frames up to date, from the values in each location.
void take_exit(ReadyExit* exit, const std::int64_t* values) noexcept;

}  // namespace longhand::jit
