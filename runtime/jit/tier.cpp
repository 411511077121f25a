// When to compile, when to think again, and the way in and out.
#include "runtime/jit/tier.hpp"

#include <cstdio>

#include "objects/platform/files.hpp"
#include "objects/platform/process.hpp"
#include "runtime/compiler/disassembly.hpp"
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

using compiler::bytecode_of;
using vm::machine;

namespace {

constexpr std::size_t most_compilations = 10;
// An exit costs about as much as twenty instructions, and compiling as much as a few thousand exits.
constexpr std::uint32_t most_exits = 200;
// Native code that calls so short a function, as a key for sorting, loses more by the way in than it gains.
constexpr std::int32_t shortest_entered = 5;
constexpr std::size_t first_stack_size = 2048;  // Enough for calls to go about a hundred deep.

Profile& profile_of(const Code* code) {
    compiler::TierData& data = bytecode_of(code).tier;
    if (!data.record) data.record = std::make_unique<Profile>(bytecode_of(code));
    return static_cast<Profile&>(*data.record);
}

void withdraw(compiler::Bytecode& bytecode) {
    bytecode.tier.call_entry = nullptr;
    bytecode.tier.entries = nullptr;
    for (Instruction& instruction : bytecode.instructions) instruction.flags &= ~enters_tier;
}

void publish(const Code* code, const MachineCode& made, bool enters_always) {
    const std::vector<const void*>& entries = made.entries;
    compiler::Bytecode& bytecode = bytecode_of(code);
    bytecode.tier.call_entry = made.call_entry;
    bytecode.tier.entries = entries.data();
    const auto calls = [](const Instruction& each) { return compiler::is_call(compiler::general_form(each.opcode)); };
    const bool is_worth_entering =
        enters_always || bytecode.size() >= shortest_entered || std::ranges::any_of(bytecode.instructions, calls);
    for (std::int32_t index = is_worth_entering ? 0 : 1; index < bytecode.size(); ++index) {
        // There is nothing to gain by entering only to leave.
        const Opcode opcode = bytecode.instructions[index].opcode;
        const bool is_last =
            opcode == Opcode::MakeGenerator || opcode == Opcode::FinishGenerator || opcode == Opcode::Return;
        if (entries[index] != nullptr && !is_last) bytecode.instructions[index].flags |= enters_tier;
    }
}

// perf insists on this path. As anyone can write in that folder, a link there is not followed.
void write_perf_map(const Code* code, ExecutableMemory::Piece piece) {
    const std::string path = "/tmp/perf-" + std::to_string(platform::process_number()) + ".map";
    const int file = platform::files::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW, 0600);
    if (file < 0) return;
    dprintf(file, "%lx %zx py::%s\n", reinterpret_cast<unsigned long>(piece.start), piece.size,
            code != nullptr ? code->qualified_name->c_str() : "<stubs>");
    platform::files::close(file);
}

void forget_dependent(Unit& unit) {
    for (const Object* object : unit.assumptions.watched) {
        if (const auto found = tier().dependents.find(object); found != tier().dependents.end())
            std::erase(found->second, &unit);
    }
}

const void* entry_of(const vm::Frame& frame) {
    return bytecode_of(frame.code).tier.entries[frame.ip - static_cast<const Instruction*>(frame.code->entry)];
}

bool is_last_attempt(const Profile& profile) {
    return profile.units.size() - profile.history.outdatings >= most_compilations;
}

// What compiled code could not do while the frames were behind.
void run_finalizers() {
    for (Object* object : std::exchange(context().deferred_destructions, {})) destroy(object);
}

}  // namespace

Profile::Profile(compiler::Bytecode& own_bytecode) : bytecode(own_bytecode) { tier().profiles.insert(this); }

Profile::~Profile() {
    if (context().executor == nullptr) return;  // The whole tier is going.
    tier().profiles.erase(this);
    for (Unit& unit : units) {
        forget_dependent(unit);
        tier().memory.remove(unit.machine_code.code);
        context().heap.uncount(unit.table_bytes);
    }
}

// The heap goes as a whole, so code objects are never told.
CompiledTier::~CompiledTier() {
    for (Profile* profile : profiles) profile->bytecode.tier.record.reset();
}

void CompiledTier::report(const Code* code, const std::string& news) const {
    if (settings.reports)
        settings.show(std::string(code->qualified_name->view()) + " (line " + std::to_string(code->first_line) +
                      "): " + news + "\n");
}

void CompiledTier::build_unit(const vm::Frame& frame, Unit& unit) {
    Function* function = frame.function();
    History& history = unit.profile->history;
    const std::string title(function->code->qualified_name->view());
    Graph graph = build_graph(function, history, shapes,
                              {is_last_attempt(*unit.profile), history.outdatings < most_compilations,
                               settings.exits_at_random, settings.verifies, &frame});
    constexpr std::pair<const char*, void (*)(Graph&)> passes[] = {{"order_blocks", order_blocks},
                                                                   {"remove_dead_nodes", remove_dead_nodes},
                                                                   {"fold_loads", fold_loads},
                                                                   {"allocate_registers", allocate_registers}};
    for (const auto& [name, pass] : passes) {
        pass(graph);
        if (settings.shows_ir)
            settings.show(settings.shows_json ? graph_as_json(graph, title, name) + "\n"
                                              : title + ", after " + name + ":\n" + list_graph(graph) + "\n");
        if (const char* fault = settings.verifies ? find_fault(graph) : nullptr) {
            std::fprintf(stderr, "longhand: internal error in %s, after %s: %s\n", title.c_str(), name, fault);
            std::abort();
        }
    }
    unit.levels = graph.levels;
    unit.assumptions = std::move(graph.assumptions);
    for (Object* object : unit.assumptions.watched) {
        dependents[object].push_back(&unit);
        object->flags |= assumed;
    }
    unit.machine_code = generate_code(graph, unit, settings.shows_assembly);
    if (settings.shows_assembly) settings.show(title + ":\n" + std::exchange(unit.machine_code.listing, {}) + "\n");
}

void CompiledTier::compile(const vm::Frame& frame) {
    const Code* code = frame.code;
    Profile& profile = profile_of(code);
    if (profile.is_refused) return;
    Unit& unit = profile.units.emplace_back(Unit{&profile});
    const auto discard = [&] {
        if (unit.machine_code.code.size != 0) memory.remove(unit.machine_code.code);
        forget_dependent(unit);
        profile.units.pop_back();
    };
    const char* refusal = nullptr;
    try {
        if (stubs.enter == nullptr) {
            stubs = make_stubs(memory);
            if (settings.writes_perf_map) write_perf_map(nullptr, stubs.code);
        }
        build_unit(frame, unit);
        context().heap.count(unit.table_bytes);
    } catch (const Refusal& refused) {
        refusal = refused.reason;
    } catch (const std::bad_alloc&) {
        refusal = "there is not enough memory";
    } catch (...) {
        discard();  // Ctrl-C or a limit has stopped the builder.
        throw;
    }
    if (refusal != nullptr) {
        discard();
        profile.is_refused = true;
        return report(code, std::string("not compiled, as ") + refusal);
    }
    bytes_made_ += unit.machine_code.code.size;
    publish(code, unit.machine_code, settings.threshold == 0);
    if (settings.writes_perf_map) write_perf_map(code, unit.machine_code.code);
    report(code, "compiled to " + std::to_string(unit.machine_code.code.size) + " bytes, with " +
                     std::to_string(unit.levels.size() - 1) + " calls inlined");
}

// A long function costs more to compile, so it must run for longer first. And in a program that is wide but not hot,
// the price rises as compiling takes more than a few hundredths of the time.
std::uint64_t CompiledTier::threshold_for(const compiler::Bytecode& bytecode) const {
    constexpr double usual_size = 64, free_bytes = 128 << 10, steps_for_a_byte = 64;
    const double length = std::clamp(bytecode.size() / usual_size, 0.25, 8.0);
    const double allowance = free_bytes + static_cast<double>(context().steps()) / steps_for_a_byte;
    const double excess = std::max(1.0, static_cast<double>(bytes_made_) / allowance);
    const double squared = excess * excess;
    return static_cast<std::uint64_t>(
        std::min(static_cast<double>(settings.threshold) * length * squared * squared, 0x1p62));
}

void CompiledTier::warm(vm::Frame& frame, std::uint64_t steps) {
    if (frame.code == nullptr) return;
    compiler::TierData& data = bytecode_of(frame.code).tier;
    if (data.entries != nullptr || (data.heat += steps) < data.next_review) return;
    // The threshold falls again as the program goes on.
    const std::uint64_t threshold = threshold_for(bytecode_of(frame.code));
    data.next_review = std::min(threshold, data.heat + settings.threshold / 4);
    if (data.heat >= threshold && !lacks_memory && frame.function()->code == frame.code) compile(frame);
}

// The caller shares the credit, since it may be able to inline the call.
void CompiledTier::sample(vm::Frame& frame) {
    const std::uint64_t steps = context().steps();
    // A check comes early when the heap grows, and then stands for fewer steps.
    sampled_steps_ = std::min<std::uint64_t>(steps - std::exchange(last_sample_step_, steps), Context::ticks_per_check);
    warm(frame, sampled_steps_);
    warm(*frame.caller, sampled_steps_ / 2);
}

// A key for sorting, say, takes no steps of its own. The flag brings its next call here, with a frame.
void CompiledTier::sample_call(Code* code) {
    compiler::Bytecode& bytecode = bytecode_of(code);
    if (bytecode.tier.entries != nullptr) return;
    bytecode.tier.heat += sampled_steps_;
    bytecode.instructions[0].flags |= enters_tier;
}

void CompiledTier::outdate(Object* object) noexcept {
    if (object == nullptr) {
        for (Profile* profile : profiles) {
            for (Unit& unit : profile->units) unit.assumptions.is_suspect = true;
        }
        return;
    }
    if (is<Type>(object)) return shapes.forget();
    const auto found = dependents.find(object);
    if (found == dependents.end()) return;
    // What a dict has gained or lost may not matter.
    const bool is_final = object->references == 0 || !is<Dict>(object);
    for (Unit* unit : found->second) {
        unit->assumptions.is_suspect = true;
        unit->assumptions.is_broken |= is_final;
    }
    if (is_final) dependents.erase(found);
}

void CompiledTier::introduce(Code* code) {
    if (settings.threshold == 0 && !bytecode_of(code).tier.record)
        bytecode_of(code).instructions[0].flags |= enters_tier;
}

// Every exit that has been taken more than now and then is blamed at once, so that few compilations are needed.
void CompiledTier::learn_from(ReadyExit& exit) {
    Unit& unit = *exit.unit;
    Profile& profile = *unit.profile;
    // More patience each time keeps what is spent on compiling below what is spent on exits.
    const auto patience = static_cast<std::uint32_t>(settings.threshold == 0 ? 1 : most_exits * profile.units.size());
    const bool is_outdated = exit.reason == Exit::Reason::outdated;
    if (profile.bytecode.tier.entries != unit.machine_code.entries.data() ||
        (!is_outdated && (++exit.count < patience || is_last_attempt(profile))))
        return;
    profile.history.outdatings += is_outdated ? 1 : 0;
    std::set<History::Site> blamed;
    for (const ReadyExit& each : unit.exits) {
        const History::Site site = {unit.levels[each.level].serial, each.index};
        if (each.count * 8 < patience) continue;
        if (each.reason == Exit::Reason::wrong_merge) profile.history.wrong_merges.insert(site);
        if (each.reason == Exit::Reason::wrong_guess && blamed.insert(site).second)
            ++profile.history.wrong_guesses[site];
    }
    withdraw(profile.bytecode);
    const std::uint64_t threshold = threshold_for(profile.bytecode);
    profile.bytecode.tier.heat =
        threshold -
        std::min<std::uint64_t>(threshold, std::max<std::uint64_t>(threshold / 4, Context::ticks_per_check));
    if (settings.threshold == 0) profile.bytecode.instructions[0].flags |= enters_tier;
    const vm::Frame& frame = *machine().frame;
    constexpr const char* reasons[] = {"its guess keeps failing", "a number's type varies there",
                                       "that had not run yet", "", "a global or a function has changed"};
    report(frame.code, "keeps leaving compiled code at line " + std::to_string(frame.line()) + " (" +
                           compiler::name_of(frame.ip->opcode) + "): " + reasons[static_cast<int>(exit.reason)]);
}

Maybe<bool> CompiledTier::recover(Stubs::Outcome outcome) {
    vm::Machine& self = machine();
    if (outcome == Stubs::Outcome::interpret) [[likely]]
        return warm(*self.frame, 0), false;
    if (thrown) std::rethrow_exception(std::exchange(thrown, nullptr));
    if (outcome == Stubs::Outcome::raising || exception_pending()) return failure;
    const Exit::Reason reason = last_exit->reason;
    const bool has_jumped = reason == Exit::Reason::step || last_exit->steps_owed > 0;
    if (reason != Exit::Reason::step && reason != Exit::Reason::routine) learn_from(*last_exit);
    // A finalizer may run compiled code of its own.
    const std::vector<Object*> releases = std::exchange(to_release, {});
    run_finalizers();
    for (Object* object : releases) static_cast<void>(Ref<>::adopt(object));
    if (std::exchange(has_lost_a_number, false)) throw std::bad_alloc();
    if (!has_jumped || self.state.ticks >= 0) return false;
    self.poll(self.frame->ip);
    return self.frame->ip->has(enters_tier) && !self.is_traced();
}

bool CompiledTier::prepare_entry() {
    vm::Frame& frame = *machine().frame;
    if (bytecode_of(frame.code).tier.entries == nullptr) {
        frame.ip->flags &= ~enters_tier;
        warm(frame, 0);
        if (!frame.ip->has(enters_tier)) return false;
    }
    return !lacks_memory || !(lacks_memory = context().heap.footprint() > context().heap.limit());
}

[[gnu::noinline]] Maybe<Object*> CompiledTier::settle(Stubs::Outcome outcome) {
    for (;;) {
        const Maybe<bool> goes_on = recover(outcome);
        if (goes_on.failed()) return failure;
        if (!*goes_on || !prepare_entry()) return nullptr;
        const Stubs::Ending ending = stubs.enter(entry_of(*machine().frame), nullptr);
        if ((outcome = ending.outcome) == Stubs::Outcome::returned) return ending.result;
    }
}

Maybe<Object*> CompiledTier::run() {
    const vm::Frame& frame = *machine().frame;
    if ((bytecode_of(frame.code).tier.entries == nullptr || lacks_memory) && !prepare_entry()) [[unlikely]]
        return nullptr;
    return CompiledTier::resume(entry_of(frame), nullptr);
}

Maybe<Object*> CompiledTier::resume(const void* address, Object* result) {
    const Stubs::Ending ending = stubs.enter(address, result);
    return ending.outcome == Stubs::Outcome::returned ? ending.result : settle(ending.outcome);
}

void install(vm::Machine& machine, const Settings& settings) {
    if (machine.specialises) machine.tier = std::make_unique<CompiledTier>(settings);
    // Quiet helpers cannot make these when they need them.
    name(Name::class_);
    if (machine.tier) machine.widen_stack(first_stack_size);
    machine.state.deferred_destructions.reserve(1);
}

}  // namespace longhand::jit
