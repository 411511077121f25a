// The edges between blocks. A block starts with what all the paths to it agree on:
//
//     x = 0            x: the int 0   --.
//     x += step        x: an int      --+-->   x: an int, passed as a parameter
//     x = items[0]     x: borrowed    --'      with a guard that it is one, and that `is` could not tell it from a copy
//
// Where that guard is likely to fail, or has, the other paths give their numbers objects instead.
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

// The state with no mention of this block's values.
Builder::State Builder::exported(std::int32_t index) const {
    State result = state_;
    result.slots.resize(end_of_frames());
    const auto is_live = [&](int number) {
        return number < level().base || flow().is_live(index, number - level().base);
    };
    for (int number = 0; number < std::ssize(result.slots); ++number) {
        Slot& each = result.slots[number];
        const int own = number - level().base;
        const bool is_unused =
            own >= 0 && (own >= static_cast<int>(code()->register_count) || !flow().points[index].in_use[own]);
        if (each.form == Form::dead || (each.form == Form::unbound && is_unused)) {
            each = {.is_empty = each.is_empty};
            continue;
        }
        each.facts = facts_of(number);
        each.facts.number = no_value;
        if (each.value != no_value && (each.form == Form::borrowed || is_cached_constant(each.value)) &&
            each.form != Form::owned)
            each.constant = constant_in(each.value);
        for (int other = 0; is_number(each.form) && !each.constant && other < number && each.twin < 0; ++other) {
            if (is_number(state_.slots[other].form) && state_.slots[other].value == each.value && is_live(other) &&
                is_live(number))
                each.twin = other;
        }
        each.value = no_value;
    }
    return result;
}

Builder::Change Builder::merge(State& into, const State& incoming, bool may_guess) const {
    if (into == incoming) return Change::none;
    const State before = into;
    const auto agreed = [](auto& mine, const auto& other, auto otherwise) { mine = mine == other ? mine : otherwise; };
    const auto could_be = [&](const Slot& side, Kind kind) {
        if (is_number(side.form)) return side.facts.kind == kind;
        const bool may_be_alone = side.form == Form::owned || (side.form == Form::borrowed && kind == Kind::Int);
        return may_guess && may_be_alone && !side.facts.is_certain &&
               (side.facts.kind == kind || side.facts.kind == unknown);
    };
    const auto box = [](Slot& each) {
        each = {.form = Form::owned, .facts = each.facts, .is_mixed = each.is_mixed || is_number(each.form)};
    };
    for (std::size_t number = 0; number < into.slots.size(); ++number) {
        Slot& ours = into.slots[number];
        const Slot& theirs = incoming.slots[number];
        if (ours == theirs) continue;
        const Slot& unboxed = is_number(ours.form) ? ours : theirs;
        if (const Kind kind = unboxed.facts.kind; is_number(unboxed.form) && !ours.is_mixed) {
            if (could_be(ours, kind) && could_be(theirs, kind) && ours.twin == theirs.twin) {
                const bool is_same_form = ours.form == theirs.form;
                // Only a variable keeps its old object, for the next to overwrite.
                const auto will_be_empty = [&](const Slot& side) {
                    return side.form == Form::owned ? number >= graph_.levels[0].code->local_count : side.is_empty;
                };
                ours = {.form = unboxed.form,
                        .is_empty = will_be_empty(ours) && will_be_empty(theirs),
                        .facts = {kind, true},
                        .constant = is_same_form && ours.constant == theirs.constant ? ours.constant : std::nullopt,
                        .twin = ours.twin};
                continue;
            }
            ours.is_mixed = true;
        }
        if (ours.form == Form::borrowed && ours.lender < 0 && theirs.lender == on_the_heap) ours.lender = on_the_heap;
        const bool has_other_lender =
            ours.form == Form::borrowed && ours.lender != theirs.lender && (ours.lender >= 0 || theirs.lender >= 0);
        if (ours.form != theirs.form || has_other_lender || is_number(ours.form)) box(ours);
        ours.is_empty &= theirs.is_empty;
        Facts& known = ours.facts;
        known.is_present &= theirs.facts.is_present;
        known.is_certain &= theirs.facts.is_certain && known.hint == theirs.facts.hint;
        if (theirs.facts.hint != nullptr) agreed(known.hint, theirs.facts.hint, static_cast<Object*>(nullptr));
        agreed(ours.constant, theirs.constant, std::optional<std::int64_t>());
        agreed(known.kind, theirs.facts.kind, unknown);
        agreed(known.shape, theirs.facts.shape, std::uint64_t{0});
        agreed(known.room, theirs.facts.room, std::uint8_t{0});
    }
    // Copies of one number stay unboxed together, or share one object.
    for (bool has_boxed = true; std::exchange(has_boxed, false);) {
        for (std::size_t number = 0; number < into.slots.size(); ++number) {
            for (const std::int32_t twin : {before.slots[number].twin, incoming.slots[number].twin}) {
                if (twin < 0 || is_number(into.slots[twin].form) == is_number(into.slots[number].form)) continue;
                box(into.slots[is_number(into.slots[twin].form) ? twin : number]);
                has_boxed = true;
            }
        }
    }
    for (Slot& each : into.slots) {
        if (each.form == Form::borrowed && each.lender >= 0 && into.slots[each.lender].form != Form::owned) box(each);
    }
    into.has_checked_assumptions &= incoming.has_checked_assumptions;
    into.filled_frames = std::min(into.filled_frames, incoming.filled_frames);
    into.checked_slots = std::min(into.checked_slots, incoming.checked_slots);
    into.checked_depth = std::min(into.checked_depth, incoming.checked_depth);
    const auto is_passed_alike = [](const Slot& first, const Slot& second) {
        return std::tie(first.form, first.lender, first.constant, first.twin) ==
               std::tie(second.form, second.lender, second.constant, second.twin);
    };
    if (!std::ranges::equal(into.slots, before.slots, is_passed_alike)) return Change::of_forms;
    return into != before ? Change::of_facts : Change::none;
}

// A door knows nothing, and would make the loop forget all that its other paths know. So it checks those things.
void Builder::conform_to(const State& wanted) {
    constexpr Exit::Reason reason = Exit::Reason::wrong_merge;
    for (int number = 0; number < std::ssize(wanted.slots); ++number) {
        const Slot& each = wanted.slots[number];
        if (slot(number).form != Form::owned) {
            if (each.is_empty) sweep(number);
        } else if (each.form == Form::unbound) {
            guard(Condition::equal, object_in(number), constant(0), reason);
            slot(number) = {Form::unbound, true};
        } else if (each.facts.is_present && !is_number(each.form)) {
            const Value object = object_in(number);
            guard(Condition::unequal, object, constant(0), reason);
            facts_[object].is_present = true;
            if (each.facts.kind != unknown) guard_kind(object, each.facts.kind, reason);
        }
    }
    if (wanted.has_checked_assumptions) check_assumptions();
    guard_room(wanted.checked_slots, reason);
}

// Nothing can tell an object from a copy if nothing else refers to it, or if the copy is the same cached int.
Value Builder::unbox_for_merge(int number, Form form) {
    constexpr Exit::Reason reason = Exit::Reason::wrong_merge;
    if (is_number(slot(number).form)) return slot(number).value;
    const Value value = form == Form::word ? word_in(number, reason) : real_in(number, reason);
    const bool may_be_alone = slot(number).form == Form::owned && !is_borrowed(number);
    Value count = may_be_alone ? load(object_in(number), &Object::references) : constant(2);
    if (form == Form::word) {
        const Value place = emit(Op::Subtract, value, constant(Context::smallest_cached_int));
        count = choose({Condition::below, place, constant(Context::cached_int_count)}, constant(1), count);
    }
    guard(Condition::equal, count, constant(1), reason);
    return value;
}

void Builder::go_to(std::int32_t index, bool is_backward) {
    complete_tuple();
    if (level_ == 0) {
        const std::int32_t loop = flow().points[index].small_loop;
        const bool stays = loop != Flow::no_loop && loop == flow().points[index_].small_loop;
        round_ = stays ? std::min(round_ + (is_backward ? 1 : 0), steady_round) : 0;
    }
    const auto is_door = [&](std::int32_t number) { return starts_[number].rank >= Flow::most_instructions; };
    const bool enters_loop =
        is_door(block_) && level_ == 0 && index_ == index && block().entry_index == index && !is_backward;
    index_ = index;
    const Place place = {level_, index, round_};
    if (const auto known = numbers_.find(place); enters_loop && known != numbers_.end() && may_guess_at(index))
        conform_to(starts_[known->second].state);
    const State incoming = exported(index);
    const std::int32_t target = block_at(place, incoming);
    Start& start = starts_[target];
    if (const Change change = merge(start.state, incoming, may_guess_at(index)); change != Change::none) {
        outdate(target);
        for (const std::int32_t other : start.predecessors) {
            if (change == Change::of_forms || is_door(other)) outdate(other);
        }
    }
    start.predecessors.insert(block_);
    const std::vector<Slot>& wanted = start.state.slots;
    std::vector<Value> arguments;
    for (int number = 0; number < std::ssize(wanted); ++number) {
        const Slot& each = wanted[number];
        if (each.constant || each.twin >= 0) continue;
        if (is_number(each.form)) arguments.push_back(unbox_for_merge(number, each.form));
        if (each.form == Form::borrowed && each.lender < 0) arguments.push_back(object_in(number));
    }
    for (int number = 0; number < std::ssize(wanted); ++number) {
        if (wanted[number].form == Form::owned) write_back(number);
    }
    for (int number = 0; number < std::ssize(wanted); ++number) {
        const bool is_variable = number < static_cast<int>(graph_.levels[0].code->local_count);
        if (is_number(wanted[number].form) && slot(number).form == Form::owned && !is_variable)
            drop_stale_number(number);
    }
    block().lists.push_back(std::move(arguments));
    emit({.op = Op::Goto, .number = target, .list = static_cast<std::int32_t>(block().lists.size() - 1)});
}

}  // namespace longhand::jit
