// When the collector runs, and whether all at once or in slices.
//
// The next collection is due when the heap has doubled, so the total cost is linear. A small heap is collected at once.
// A large one is surveyed (survey.hpp): each bit of growth pays for a slice, and so does a run of steps.
#include <algorithm>

#include "objects/memory/survey.hpp"

namespace longhand::objects {

namespace {

// `./dev bench collector` set these. The first takes a millisecond or two to collect.
constexpr std::size_t largest_collected_at_once = std::size_t{2} << 20;
// At this pace the heap grows by about a third during a survey.
constexpr std::size_t usual_growth_per_slice = std::size_t{16} << 10;
constexpr std::uint64_t steps_per_slice = 1 << 14;
// The heap grows by several blocks at a time. So many slices may be owed, and are then spread out rather than run at
// once.
constexpr std::size_t most_slices_owed = 16;
constexpr std::uint64_t steps_per_owed_slice = 192;
constexpr std::size_t least_growth_allowed = std::size_t{128} << 20;

void end_survey(Context& self) {
    delete std::exchange(self.survey, nullptr);
    self.collection_step = UINT64_MAX;
}

void plan_next(Context& self, std::size_t live, bool found_any) {
    // A collection that found nothing suggests a program that makes no cycles, which should pay less still.
    std::size_t goal = live + std::max(found_any ? live : 3 * live, least_growth_between_collections);
    // A survey starts early, since the heap goes on growing.
    if (goal > largest_collected_at_once) goal = std::max(largest_collected_at_once, goal - goal / 8);
    self.collection_threshold = std::max(goal, self.heap.footprint() + self.heap.footprint() / 8);
}

// Returns false if there is too little room under the limit.
bool start_survey(Context& self) {
    const std::size_t footprint = self.heap.footprint();
    const std::size_t room = self.heap.limit() - std::min(self.heap.limit(), footprint);
    if (room < footprint / 8) return false;
    Survey& survey = *(self.survey = new Survey(self.heap));
    survey.first_footprint = survey.last_footprint = self.collection_threshold = footprint;
    survey.ceiling = footprint + std::min(std::max(3 * footprint, least_growth_allowed), room - room / 8);
    const std::size_t slices_per_growth = footprint / usual_growth_per_slice;
    survey.growth_per_slice = std::min(usual_growth_per_slice, room / slices_per_growth / 2);
    return true;
}

// Returns false if only a whole collection will do.
bool advance_survey(Context& self) {
    if (self.survey == nullptr && !start_survey(self)) return false;
    Survey& survey = *self.survey;
    const std::size_t before = self.heap.footprint();
    if (survey.has_given_up() || before > survey.ceiling) return false;
    const std::size_t growth = before - std::min(before, survey.last_footprint);
    survey.growth += growth;
    survey.debt += growth - std::min(survey.debt + growth, survey.growth_per_slice);
    const Collecting collecting(self);
    const bool is_over = survey.advance();
    const std::size_t after = survey.last_footprint = self.heap.footprint();
    if (!is_over) {
        const std::size_t credit = survey.growth_per_slice * (survey.debt != 0 ? most_slices_owed : 1);
        self.collection_threshold = after + credit - std::min(survey.debt, after - 1);
        self.collection_step = self.steps() + (survey.debt != 0 ? steps_per_owed_slice : steps_per_slice);
        return true;
    }
    // What was made meanwhile has not been looked at, and may be dead.
    const std::size_t used = after - std::min(after, survey.free_bytes);
    const std::size_t live = std::min(survey.first_footprint, std::max(used - std::min(used, survey.growth), used / 2));
    const bool found_any = survey.freed_count != 0;
    end_survey(self);
    plan_next(self, live, found_any);
    return true;
}

}  // namespace

void give_up_survey() noexcept {
    if (context().survey != nullptr) context().survey->give_up();
}

std::size_t collect_cycles() {
    Context& self = context();
    if (self.collecting) return 0;
    end_survey(self);
    const Collecting collecting(self);
    const std::size_t freed = free_all_dead_cycles();
    plan_next(self, freed != 0 ? self.heap.trim() : self.heap.footprint(), freed != 0);
    return freed;
}

void collect_some() {
    Context& self = context();
    if (self.collecting) return;
    const bool is_small = self.survey == nullptr && self.heap.footprint() <= largest_collected_at_once;
    try {
        if (!is_small && self.collection_threshold != collect_at_once && advance_survey(self)) return;
    } catch (const std::bad_alloc&) {
        // A whole collection needs far less memory.
    }
    collect_cycles();
}

}  // namespace longhand::objects
