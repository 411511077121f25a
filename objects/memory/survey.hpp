// Collecting a large heap in slices, between which the program runs on.
//
// Nothing tells the collector what the program changes meanwhile: there is no write barrier. So a survey only guesses
// which containers are dead, and trial deletion (collector.cpp) then tests the guess, a small batch at a time. A wrong
// guess costs time and can do no harm. The guess never misses what was dead at the start, since nobody can change that.
//
//   count    Every container that holds another is a suspect. Count, in a side table, their references to each.
//   acquit   A suspect whose own count differs is held from outside. Clear it, and all that it reaches. One that the
//            walk has yet to come to is only marked, so that most of the heap is read in order.
//   judge    Take a suspect that is left, with the suspects that it reaches, and try them.
//
// Two kinds of suspect outlast that: what the program moved while the survey ran, and dead structures that are too
// large for a batch. A second round of the same three clears the first kind, lists each structure in slices, and
// tries it whole, in a pause that grows with it. Last, the few that other dead ones kept alive until their turn had
// passed are tried together.
#pragma once

#include <deque>
#include <optional>

#include "objects/memory/trial_deletion.hpp"
#include "objects/memory/trimmer.hpp"

namespace longhand::objects {

// How fast a survey should go. Only schedule.cpp looks at it.
struct SurveyPace {
    std::size_t first_footprint = 0, last_footprint = 0, growth = 0;
    std::size_t growth_per_slice = 0, debt = 0;  // The debt is growth that no slice has answered yet.
    std::size_t ceiling = 0;                     // A heap that outgrows it is collected whole.
    std::uint64_t first_step = 0, steps_since_previous = 0, steps_per_slice = 0;
    bool is_over = false;
};

class Survey {
public:
    explicit Survey(Heap& heap);
    Survey(const Survey&) = delete;
    ~Survey() { give_up(); }

    // Does one slice, and returns whether that was the last. It may run Python code. Throws std::bad_alloc.
    bool advance();
    // Lets go of all the memory that it holds. A finalizer that advance() has called may cause this.
    void give_up() noexcept;
    bool has_given_up() const { return !notes_; }
    std::size_t own_bytes() const { return notes_ ? notes_->pages.size() * SideTable::page_bytes : 0; }

    std::size_t freed_count = 0;
    // The room in the heap's blocks at the end, in bytes and in containers. It is not measured if nothing was freed.
    std::size_t free_bytes = 0, free_containers = 0;
    SurveyPace pace;

private:
    enum class Phase : std::uint8_t { count, acquit, forget_counts, judge, forget_trials, gather, trim, release };

    // A container whose references have yet to be followed, from this item on. It may have been freed since.
    struct Pending {
        Object* container;
        std::size_t position;
    };

    bool run_phase();
    void begin(Phase phase);
    Phase next_phase() const;
    std::uint8_t* note_if_suspect(const void* cell) const;
    Object* next_suspect();
    template <bool passes_leaves, class Action>
    void follow_pending(EachReferent<Action>& visitor);
    bool count();
    bool acquit();
    bool keep_only_suspicion();
    bool judge();
    void add_with_referents(Object* seed);
    std::size_t extend_batch(std::size_t most_work, bool& reaches_suspects);
    void add_to_batch(Object* container);
    void try_batch();
    bool gather();
    bool release();

    Heap& heap_;
    std::optional<SideTable> notes_;
    std::optional<Trimmer> trimmer_;
    Heap::Walk walk_;
    std::deque<Pending> pending_;
    std::vector<Object*> batch_;
    std::size_t followed_ = 0;  // In `judge`, how many of the batch have had their referents added.
    Phase phase_ = Phase::count;
    bool is_first_round_ = true, has_suspects_ = false, has_walked_ = false;
    std::size_t page_ = 0;
    std::ptrdiff_t budget_ = 0;
};

}  // namespace longhand::objects
