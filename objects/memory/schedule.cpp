// When the collector runs, and whether all at once or in slices.
//
// The next collection is due when the heap has doubled, so the total cost is linear. A small heap is collected at once.
// A large one is surveyed (survey.hpp): each bit of growth pays for a slice, and so does a run of steps.
//
// Survivors may be so scattered that few blocks can be given back. Waiting for growth would then make each survey start
// from a larger heap than the last, so the next one is timed in steps, to end before the free cells run out.
#include <algorithm>

#include "objects/memory/survey.hpp"

namespace longhand::objects {

namespace {

// `./dev bench collector` set these. The first takes a millisecond or two to collect.
constexpr std::size_t largest_collected_at_once = std::size_t{2} << 20;
// At this pace the heap grows by about a third during a survey.
constexpr std::size_t usual_growth_per_slice = std::size_t{16} << 10;
constexpr std::uint64_t most_steps_per_slice = 1 << 14;
// The heap grows by several blocks at a time. So many slices may be owed, and are then spread out rather than run at
// once.
constexpr std::size_t most_slices_owed = 16;
constexpr std::uint64_t steps_per_owed_slice = 192;
// Once cells are being freed the program fills those, so growth no longer shows how much it makes. The survey must
// then outrun it, or nothing would be left to give back.
constexpr std::uint64_t steps_per_freeing_slice = 64;
constexpr double longest_wait = 1e18;
constexpr std::size_t least_growth_allowed = std::size_t{128} << 20;

void end_survey(Context& self) {
    delete std::exchange(self.survey, nullptr);
    self.collection_step = UINT64_MAX;
}

// A survey that is over is kept, without its memory, for the pace that it learned.
bool is_surveying(const Context& self) { return self.survey != nullptr && !self.survey->pace.is_over; }

// Supposes that the program will go on making dead cycles as fast as it made those that were just freed.
void plan_by_steps(Context& self, Survey& survey) {
    SurveyPace& pace = survey.pace;
    pace.steps_per_slice = most_steps_per_slice;
    self.collection_step = UINT64_MAX;
    if (survey.freed_count == 0 || survey.free_bytes < pace.last_footprint / 2) return;
    const double steps_to_fill = static_cast<double>(pace.steps_since_previous) *
                                 static_cast<double>(survey.free_containers) / static_cast<double>(survey.freed_count);
    const double slices_to_fill = static_cast<double>(survey.free_bytes) / usual_growth_per_slice;
    pace.steps_per_slice = static_cast<std::uint64_t>(
        std::clamp<double>(steps_to_fill / slices_to_fill, steps_per_freeing_slice, most_steps_per_slice));
    // However little room there is for containers, surveys should not follow each other without a break.
    const double wait = std::max(steps_to_fill / 2, slices_to_fill * steps_per_freeing_slice);
    self.collection_step = self.steps() + static_cast<std::uint64_t>(std::min(wait, longest_wait));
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
    const std::uint64_t previous_step = self.survey != nullptr ? self.survey->pace.first_step : 0;
    const std::uint64_t steps_per_slice =
        self.survey != nullptr ? self.survey->pace.steps_per_slice : most_steps_per_slice;
    end_survey(self);
    SurveyPace& pace = (self.survey = new Survey(self.heap))->pace;
    pace.first_step = self.steps();
    pace.steps_since_previous = pace.first_step - previous_step;
    pace.steps_per_slice = steps_per_slice;
    pace.first_footprint = pace.last_footprint = self.collection_threshold = footprint;
    pace.ceiling = footprint + std::min(std::max(3 * footprint, least_growth_allowed), room - room / 8);
    const std::size_t slices_per_growth = footprint / usual_growth_per_slice;
    pace.growth_per_slice = std::min(usual_growth_per_slice, room / slices_per_growth / 2);
    return true;
}

// Returns false if only a whole collection will do.
bool advance_survey(Context& self) {
    if (!is_surveying(self) && !start_survey(self)) return false;
    Survey& survey = *self.survey;
    SurveyPace& pace = survey.pace;
    const std::size_t before = self.heap.footprint();
    if (survey.has_given_up() || before > pace.ceiling) return false;
    const std::size_t growth = before - std::min(before, pace.last_footprint);
    pace.growth += growth;
    pace.debt += growth - std::min(pace.debt + growth, pace.growth_per_slice);
    const Collecting collecting(self);
    const bool is_over = survey.advance();
    const std::size_t after = pace.last_footprint = self.heap.footprint();
    if (!is_over) {
        const std::size_t credit = pace.growth_per_slice * (pace.debt != 0 ? most_slices_owed : 1);
        self.collection_threshold = after + credit - std::min(pace.debt, after - 1);
        const std::uint64_t steps = survey.freed_count != 0 ? steps_per_freeing_slice
                                    : pace.debt != 0        ? steps_per_owed_slice
                                                            : most_steps_per_slice;
        self.collection_step = self.steps() + std::min(steps, pace.steps_per_slice);
        return true;
    }
    // What was made meanwhile has not been looked at, and may be dead.
    const std::size_t used = after - std::min(after, survey.free_bytes);
    const std::size_t live = std::min(pace.first_footprint, std::max(used - std::min(used, pace.growth), used / 2));
    survey.give_up();
    pace.is_over = true;
    plan_next(self, live, survey.freed_count != 0);
    plan_by_steps(self, survey);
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
    const bool is_small = !is_surveying(self) && self.heap.footprint() <= largest_collected_at_once;
    try {
        if (!is_small && self.collection_threshold != collect_at_once && advance_survey(self)) return;
    } catch (const std::bad_alloc&) {
        // A whole collection needs far less memory.
    }
    collect_cycles();
}

}  // namespace longhand::objects
