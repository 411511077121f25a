#include "objects/memory/survey.hpp"

#include <algorithm>

namespace longhand::objects {

namespace {

// A unit of work is one container or one reference, which at worst is a miss in the cache. `./dev bench collector`
// shows the pauses that these give.
constexpr std::ptrdiff_t work_per_slice = 1 << 13;
constexpr std::ptrdiff_t work_per_page = 64;
constexpr std::size_t items_per_visit = 512;
constexpr std::size_t usual_batch = 256;
constexpr std::size_t most_work_per_seed = 1 << 12;
constexpr std::ptrdiff_t trial_weight = 3;  // Trial deletion passes over a batch several times.

// A container's note:  | suspect | 7 bits: its count of references from suspects, or in `judge`, its trials |
// Counting round keeps a popular container's count as telling as any other's.
constexpr std::uint8_t suspect = 0x80;
constexpr std::uint8_t count_modulus = 126;
// In `acquit`, two values that are no count: an acquitted one holds it, and the walk has left it under suspicion.
constexpr std::uint8_t held = suspect + count_modulus, passed = held + 1;
static_assert(count_modulus <= Trimmer::free_note && Trimmer::free_note < suspect, "no count looks like a free cell");
// A suspect that many others reach would otherwise be tried again with each of them.
constexpr std::uint8_t most_trials = 2;
constexpr std::uint8_t in_batch = 0x40;  // Added to its trials.

bool is_free(const Object* cell) { return cell->references == 0; }

bool may_be_container(const Object* object) {
    return object->size_class == Heap::large_class || object->size_class > Heap::classes_per_pool;
}

}  // namespace

[[gnu::cold]] Survey::Survey(Heap& heap) : heap_(heap) {
    notes_.emplace(heap);
    heap.keep_dead_containers();
    begin(Phase::count);
}

void Survey::give_up() noexcept {
    trimmer_.reset();
    notes_.reset();
    pending_.clear();
    while (heap_.release_dead_container()) {
    }
}

bool Survey::advance() {
    for (budget_ = work_per_slice; budget_ > 0 && !has_given_up();) {
        if (!run_phase()) continue;
        if (phase_ == Phase::release) return true;
        if (!has_given_up()) begin(next_phase());
    }
    return false;
}

// Works until the budget is spent, and returns whether the phase is over.
bool Survey::run_phase() {
    switch (phase_) {
    case Phase::count: return count();
    case Phase::acquit: return acquit();
    case Phase::judge: return judge();
    case Phase::gather: return gather();
    case Phase::trim: return trimmer_->advance(budget_);
    case Phase::release: return release();
    default: return keep_only_suspicion();
    }
}

Survey::Phase Survey::next_phase() const {
    const Phase ending = freed_count != 0 ? Phase::trim : Phase::release;
    switch (phase_) {
    case Phase::count: return Phase::acquit;
    case Phase::acquit: return Phase::forget_counts;
    case Phase::forget_counts: return has_suspects_ ? Phase::judge : ending;
    case Phase::judge: return is_first_round_ ? Phase::forget_trials : Phase::gather;
    case Phase::forget_trials: return has_suspects_ ? Phase::count : ending;
    case Phase::gather: return ending;
    default: return Phase::release;
    }
}

[[gnu::cold]] void Survey::begin(Phase phase) {
    if (phase == Phase::forget_trials) is_first_round_ = false;
    if (phase == Phase::trim) trimmer_.emplace(heap_, *notes_);
    if (phase == Phase::release && trimmer_) {
        free_bytes = trimmer_->free_bytes;
        free_containers = trimmer_->free_containers;
        trimmer_.reset();
    }
    phase_ = phase;
    walk_ = heap_.start_walk();
    has_suspects_ = has_walked_ = false;
    page_ = 0;
}

std::uint8_t* Survey::note_if_suspect(const void* cell) const {
    std::uint8_t* note = notes_->find(cell);
    return note != nullptr && (*note & suspect) != 0 ? note : nullptr;
}

// Null when the budget is spent or the walk is over. It does not touch the other cells.
Object* Survey::next_suspect() {
    constexpr std::ptrdiff_t cells_per_unit = 8;
    for (; budget_ > 0; --budget_) {
        char* cell = static_cast<char*>(heap_.next_cell(walk_));
        has_walked_ = cell == nullptr;
        if (has_walked_) break;
        std::uint8_t* const first_note = notes_->find(cell);
        if (first_note == nullptr) continue;
        // The cells that follow in this block have their notes in the same page, up to a point.
        const auto note_of = [first = SideTable::number_of(cell), first_note](const char* later) {
            return first_note + (SideTable::number_of(later) - first);
        };
        const std::size_t stride = walk_.stride;
        std::size_t room =
            walk_.cell != walk_.end ? std::min<std::size_t>(walk_.end - cell, SideTable::reach_of_page(cell)) : 0;
        std::ptrdiff_t count = 0;
        for (; (*note_of(cell) & suspect) == 0 && room > stride; room -= stride, ++count) cell += stride;
        if (count != 0) walk_.cell = cell + stride;
        budget_ -= count / cells_per_unit;
        if ((*note_of(cell) & suspect) == 0) continue;
        --budget_;
        if (reinterpret_cast<Object*>(cell)->references != 0) return reinterpret_cast<Object*>(cell);
        *note_of(cell) = 0;
    }
    return nullptr;
}

template <bool passes_leaves, class Action>
void Survey::follow_pending(EachReferent<Action>& visitor) {
    visitor.most_items = items_per_visit;
    while (!pending_.empty() && budget_ > 0) {
        const Pending next = pending_.back();
        pending_.pop_back();
        --budget_;
        if (next.container->references == 0) continue;
        const std::size_t below = pending_.size();
        visitor.first_item = next.position;
        visitor.items_left = 0;
        visitor.template in<passes_leaves>(next.container);
        if (visitor.items_left == 0) continue;
        // The rest waits until these items are done with, which keeps the stack short.
        pending_.push_back({next.container, next.position + items_per_visit});
        std::swap(pending_[below], pending_.back());
    }
    budget_ -= static_cast<std::ptrdiff_t>(std::exchange(visitor.items_seen, 0));
}

bool Survey::count() {
    const auto note_of = [this](const void* cell) -> std::uint8_t& {
        if (std::uint8_t* known = notes_->find(cell)) [[likely]]
            return *known;
        budget_ -= work_per_page;
        return (*notes_)[cell];
    };
    bool leads_on = false;
    EachReferent counter([&](Object* referent) {
        --budget_;
        if (!may_be_container(referent)) return;
        leads_on = true;
        std::uint8_t& note = note_of(referent);
        note = (note & ~suspect) + 1 == count_modulus ? note & suspect : note + 1;
    });
    counter.most_items = items_per_visit;
    for (follow_pending<false>(counter); budget_ > 0;) {
        auto* cell = is_first_round_ ? static_cast<Object*>(heap_.next_cell(walk_)) : next_suspect();
        if (cell == nullptr) return is_first_round_ || has_walked_;
        --budget_;
        if (cell->references == 0) continue;
        leads_on = false;
        counter.first_item = counter.items_left = 0;
        counter.in(cell);
        budget_ -= static_cast<std::ptrdiff_t>(std::exchange(counter.items_seen, 0));
        // One that holds no container is in no cycle, and need not be looked at again.
        if (leads_on || counter.items_left != 0) note_of(cell) |= suspect;
        if (counter.items_left == 0) continue;
        pending_.push_back({cell, items_per_visit});
        follow_pending<false>(counter);
    }
    return false;
}

bool Survey::acquit() {
    EachReferent clear([&](Object* referent) {
        --budget_;
        std::uint8_t* note = note_if_suspect(referent);
        if (note == nullptr) return;
        if (std::exchange(*note, held) != passed) return;
        *note = 0;
        __builtin_prefetch(referent);
        pending_.push_back({referent, 0});
    });
    for (follow_pending<true>(clear); Object* cell = next_suspect(); follow_pending<true>(clear)) {
        std::uint8_t& note = *notes_->find(cell);
        note = suspect + cell->references % count_modulus == note ? passed : 0;
        if (note == 0) pending_.push_back({cell, 0});
    }
    return has_walked_;
}

bool Survey::keep_only_suspicion() {
    constexpr std::uint64_t suspect_in_each_byte = suspect * (UINT64_MAX / UINT8_MAX);
    for (; page_ < notes_->pages.size() && budget_ > 0; ++page_, budget_ -= work_per_page) {
        std::uint64_t any = 0;
        auto* words = reinterpret_cast<std::uint64_t*>(notes_->pages[page_].get());
        for (std::uint64_t& word : std::span(words, SideTable::page_bytes / sizeof any))
            any |= word &= suspect_in_each_byte;
        has_suspects_ |= any != 0;
    }
    return page_ == notes_->pages.size();
}

bool Survey::judge() {
    if (bool ignored = false; followed_ != batch_.size()) extend_batch(SIZE_MAX, ignored);
    while (followed_ == batch_.size() && batch_.size() < usual_batch) {
        Object* seed = next_suspect();
        if (seed == nullptr) break;
        if (*notes_->find(seed) < suspect + most_trials) add_with_referents(seed);
    }
    if (followed_ != batch_.size()) return false;
    try_batch();
    return has_walked_;
}

// Adds nothing if the seed cannot be part of a cycle, or if it reaches too much.
void Survey::add_with_referents(Object* seed) {
    const std::size_t first = batch_.size();
    const std::size_t most_work = is_first_round_ ? most_work_per_seed : SIZE_MAX;
    bool reaches_suspects = false;
    add_to_batch(seed);
    *notes_->find(seed) += in_batch;
    const bool is_too_much = extend_batch(most_work, reaches_suspects) >= most_work;
    if (reaches_suspects && !is_too_much) return;
    for (Object* object : std::span(batch_).subspan(first)) {
        std::uint8_t& note = *notes_->find(object);
        note = is_too_much ? suspect + most_trials : note - in_batch;
    }
    batch_.resize(followed_ = first);
}

// Adds the suspects that the batch reaches, and returns how much work that was. In the second round, where there is no
// end to that, it stops with the slice.
std::size_t Survey::extend_batch(std::size_t most_work, bool& reaches_suspects) {
    std::size_t work = 1;
    EachReferent reach([&](Object* referent) {
        std::uint8_t* note = note_if_suspect(referent);
        reaches_suspects |= note != nullptr;
        if (++work >= most_work || note == nullptr || *note >= suspect + most_trials) return;
        add_to_batch(referent);
        *note += in_batch;
    });
    reach.most_items = most_work;
    const std::size_t most_now = is_first_round_ ? most_work : work_per_slice / trial_weight;
    for (; followed_ < batch_.size() && work < most_now; ++followed_) {
        if (batch_[followed_]->references != 0) reach.in(batch_[followed_]);
        work += std::exchange(reach.items_seen, 0);
    }
    budget_ -= trial_weight * static_cast<std::ptrdiff_t>(work);
    return work;
}

void Survey::add_to_batch(Object* container) {
    // The list is outside the counted heap. Under a limit, a whole collection can do without one.
    if (heap_.footprint() + 4 * batch_.size() * sizeof(void*) > heap_.limit()) throw std::bad_alloc();
    batch_.push_back(container);
}

void Survey::try_batch() {
    for (Object* cell : batch_) *notes_->find(cell) += 1 - in_batch;
    std::erase_if(batch_, is_free);
    std::vector<Object*> tried = batch_;
    freed_count += free_dead_among(tried);
    // What is made in these cells next is no suspect.
    for (Object* cell : batch_) {
        if (!has_given_up() && cell->references == 0) *notes_->find(cell) = 0;
    }
    batch_.clear();
    followed_ = 0;
}

bool Survey::gather() {
    while (Object* cell = next_suspect()) add_to_batch(cell);
    if (!has_walked_) return false;
    std::erase_if(batch_, is_free);
    freed_count += free_dead_among(batch_);
    batch_ = {};
    return true;
}

bool Survey::release() {
    for (; budget_ > 0; budget_ -= work_per_page) {
        if (!notes_->pages.empty()) {
            notes_->drop_page();
        } else if (!heap_.release_dead_container()) {
            return true;
        }
    }
    return false;
}

}  // namespace longhand::objects
