// The abstract frame: reading and writing slots, and counting references only when that can be put off no longer.
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

int Builder::end_of_frames() const {
    int end = 0;
    for (std::int32_t number = level_; number >= 0; number = graph_.levels[number].parent)
        end = std::max(end, graph_.levels[number].base + static_cast<int>(graph_.levels[number].code->register_count));
    return end;
}

Builder::Facts Builder::facts_of(int number) const {
    if (number >= std::ssize(state_.slots)) return {};
    const Slot& each = state_.slots[number];
    if (is_number(each.form)) return {each.form == Form::word ? Kind::Int : Kind::Float, true};
    if (each.form == Form::deferred) return {Kind::Tuple, true};
    if (each.form == Form::borrowed && each.lender >= 0) return facts_of(each.lender);
    return each.value != no_value ? facts_[each.value] : each.facts;
}

Value Builder::object_in(int number) {
    if (slot(number).form == Form::deferred) complete_tuple();
    if (is_number(slot(number).form) || slot(number).form == Form::unbound) write_back(number);
    Slot& each = slot(number);
    if (each.form == Form::borrowed && each.lender >= 0) return object_in(each.lender);
    if (each.value != no_value) return each.value;
    if (each.facts.is_certain) return each.value = object_constant(each.facts.hint);
    const Value object = load(registers_, offset_of_slot(number));
    facts_[object] = each.facts;
    return each.form == Form::owned ? each.value = object : object;
}

Value Builder::word_in(int number, Exit::Reason reason) {
    if (slot(number).form == Form::word) return slot(number).value;
    if (const Facts known = facts_of(number); known.kind == Kind::Int && known.number != no_value) return known.number;
    const Value object = guard_kind(object_in(number), Kind::Int, reason);
    Object* fixed = facts_[object].is_certain ? facts_[object].hint : nullptr;
    const Value word = fixed != nullptr ? constant(as<LongObject>(fixed)->word) : load(object, &LongObject::word);
    return facts_[object].number = word;
}

Value Builder::real_in(int number, Exit::Reason reason) {
    if (slot(number).form == Form::real) return slot(number).value;
    if (const Facts known = facts_of(number); known.kind == Kind::Float && known.number != no_value)
        return known.number;
    const Value object = guard_kind(object_in(number), Kind::Float, reason);
    Object* fixed = facts_[object].is_certain ? facts_[object].hint : nullptr;
    const Value real = fixed != nullptr ? real_constant(as<Float>(fixed)->value)
                                        : load(object, offset_of(&Float::value), 8, no_value, true);
    return facts_[object].number = real;
}

int Builder::right_operand(const Instruction& instruction) {
    if (!instruction.has(constant_c)) return slot_of(instruction.c);
    if (spare_slot_ < 0) {
        spare_slot_ = slot_of(static_cast<int>(code()->register_count));
        slot(spare_slot_) = {Form::borrowed, false, always_alive,
                             object_constant(code()->constants->at(instruction.c))};
    }
    return spare_slot_;
}

void Builder::sweep(int first, int count) {
    if (count == 1 && slot(first).is_empty && options_.verifies)
        call_quietly(helpers::insist_on_nothing,
                     {load(registers_, offset_of_slot(first)), constant(first), constant(index_)});
    if (count <= 0 || (count == 1 && slot(first).is_empty)) return;
    emit({Op::Sweep, {registers_, constant(count), no_value, no_value}, offset_of_slot(first)});
    for (int number = first; number < first + count; ++number) slot(number).is_empty = true;
}

void Builder::drop_stale_number(int number) {
    if (slot(number).is_empty) return;
    const Value stale = load(registers_, offset_of_slot(number));
    store(registers_, offset_of_slot(number), constant(0));
    emit({.op = Op::Release, .inputs = {stale, no_value, no_value, no_value}, .width = 0, .may_be_null = true});
    slot(number).is_empty = true;
}

void Builder::write_back(int number) {
    const Slot before = slot(number);
    if (before.form == Form::dead || before.form == Form::owned) return;
    if (before.form == Form::unbound) return sweep(number);
    if (before.form == Form::deferred) return complete_tuple();
    if (before.form == Form::borrowed) {
        const Value object = object_in(number);
        emit(Op::Retain, object);
        sweep(number);
        store(registers_, offset_of_slot(number), object);
        slot(number) = {.form = Form::owned, .value = object};
        return;
    }
    const Facts known = {.kind = kind_in(number), .is_present = true, .number = before.value};
    Value object = no_value;
    // A variable often has its last number still, which can be overwritten.
    if (!before.is_empty && number < static_cast<int>(graph_.levels[0].code->local_count)) {
        const Value displaced =
            emit({Op::BoxInto, {registers_, no_value, before.value, no_value}, offset_of_slot(number)});
        emit({.op = Op::Release, .inputs = {displaced, no_value, no_value, no_value}, .width = 0, .may_be_null = true});
    } else {
        sweep(number);
        store(registers_, offset_of_slot(number), object = emit(Op::Box, before.value));
        facts_[object] = known;
    }
    // Copies of one number must become one object.
    for (Slot& other : state_.slots) {
        if (other.form == before.form && other.value == before.value && !is_cached_constant(before.value))
            other = {Form::borrowed, other.is_empty, number};
    }
    slot(number) = {.form = Form::owned, .value = object, .facts = known};
}

void Builder::repay(std::int32_t lender) {
    for (const Slot& each : state_.slots) {
        if (each.form == Form::borrowed && each.lender == lender)
            write_back(static_cast<int>(&each - state_.slots.data()));
    }
}

void Builder::secure_borrowed() { repay(on_the_heap); }

void Builder::flush() {
    complete_tuple();
    if (spare_slot_ >= 0) vacate(std::exchange(spare_slot_, -1));
    for (int number = 0; const Slot& each : state_.slots) {
        if (each.form != Form::dead && each.form != Form::owned) write_back(number);
        ++number;
    }
    // There is little to gain from a first round of its own once it has come to this.
    if (round_ != 0) round_ = steady_round;
}

void Builder::vacate(int number, bool keeps_number) {
    if (slot(number).form == Form::deferred) free_cell(abandon_tuple());
    if (slot(number).form != Form::owned) {
        slot(number) = {.is_empty = slot(number).is_empty};
        return;
    }
    repay(number);
    const Kind kind = kind_in(number);
    keeps_number &= number < static_cast<int>(graph_.levels[0].code->local_count);
    if (kinds::real_numbers.has(kind) && keeps_number) {
        slot(number) = {};
    } else if (kind == unknown && keeps_number) {
        doomed_.push_back(emit({Op::Evict, {registers_, no_value, no_value, no_value}, offset_of_slot(number)}));
        slot(number) = {};
    } else {
        doomed_.push_back(object_in(number));
        store(registers_, offset_of_slot(number), constant(0));
        slot(number) = {.is_empty = true};
    }
}

void Builder::consume(const Instruction& instruction) {
    if (instruction.has(consumes_a)) vacate(slot_of(instruction.a));
    if (instruction.has(consumes_b)) vacate(slot_of(instruction.b));
    if (instruction.has(consumes_c)) vacate(slot_of(instruction.c));
}

bool Builder::has_twin(int number) const {
    const Slot& own = state_.slots[number];
    const auto is_twin = [&](const Slot& other) { return other.form == own.form && other.value == own.value; };
    return !is_cached_constant(own.value) && std::ranges::count_if(state_.slots, is_twin) > 1;
}

bool Builder::is_borrowed(int number) const {
    return std::ranges::any_of(
        state_.slots, [&](const Slot& other) { return other.form == Form::borrowed && other.lender == number; });
}

bool Builder::is_cached_constant(Value value) const {
    const Node& node = block().nodes[value];
    return node.op == Op::Constant && !node.is_real && LongObject::is_cached(node.number);
}

Value Builder::take(int number, bool uses_up) {
    Value object = no_value;
    if (uses_up && is_number(slot(number).form) && !has_twin(number)) {
        const Facts known = {.kind = kind_in(number), .is_present = true, .number = slot(number).value};
        object = emit(Op::Box, known.number);
        facts_[object] = known;
    } else if (object = object_in(number); uses_up && slot(number).form == Form::owned) {
        repay(number);
        store(registers_, offset_of_slot(number), constant(0));
        slot(number) = {.is_empty = true};
    } else {
        emit(Op::Retain, object);
    }
    if (uses_up) vacate(number);
    return object;
}

void Builder::move(int target, int source, bool uses_up) {
    if (target == source) return;
    if (slot(source).form == Form::deferred && uses_up && target >= slot_of(static_cast<int>(code()->local_count))) {
        vacate(target);
        slot(source).form = Form::dead;
        slot(state_.deferred.slot = target).form = Form::deferred;
        return;
    }
    if (slot(source).form == Form::deferred) complete_tuple();
    if (slot(source).form == Form::owned && uses_up) return put_owned(target, take(source, true));
    // This may give the source an object of its own, if it was only borrowing the target's.
    vacate(target, is_number(slot(source).form));
    Slot copy = slot(source);
    if (copy.form == Form::owned && uses_up) return put_owned(target, take(source, true));
    if (copy.form == Form::owned) copy = {.form = Form::borrowed, .lender = source};
    copy.is_empty = slot(target).is_empty;
    slot(target) = copy;
    if (uses_up) vacate(source);
}

void Builder::put_number(int target, Value number) {
    vacate(target, true);
    slot(target).form = block().nodes[number].is_real ? Form::real : Form::word;
    slot(target).value = number;
}

void Builder::put_borrowed(int target, Value object, std::int32_t lender) {
    vacate(target);
    facts_[object].is_present = true;
    slot(target) = {Form::borrowed, slot(target).is_empty, lender, object};
}

// The constants of an inlined function last only as long as it does.
void Builder::put_constant(int target, Object* object) {
    if (object->kind == Kind::Int && LongObject::is_cached(as<LongObject>(object)->word))
        return put_number(target, constant(as<LongObject>(object)->word));
    const bool is_lasting = level_ == 0 || is_none(object) || object->kind == Kind::Bool;
    put_borrowed(target, object_constant(object), is_lasting ? always_alive : on_the_heap);
}

void Builder::put_owned(int target, Value object) {
    vacate(target);
    sweep(target);
    store(registers_, offset_of_slot(target), object);
    facts_[object].is_present = true;
    slot(target) = {.form = Form::owned, .value = object};
}

void Builder::put_truth(int target, Comparison comparison) {
    const Value truth = choose(comparison, address(boolean(true)), address(boolean(false)));
    facts_[truth].kind = Kind::Bool;
    put_borrowed(target, truth, always_alive);
}

void Builder::overwrite(Value base, std::int64_t offset, int source, bool uses_up) {
    if (uses_up && is_number(slot(source).form) && !has_twin(source)) {
        secure_borrowed();  // One of them may be the old number, which would change under it.
        doomed_.push_back(emit({Op::BoxInto, {base, no_value, slot(source).value, no_value}, offset}));
        return vacate(source);
    }
    const Value object = take(source, uses_up);
    doomed_.push_back(load(base, offset));
    store(base, offset, object);
}

void Builder::forget_shapes() {
    for (Facts& each : facts_) each.shape = each.room = 0;
    for (Slot& each : state_.slots) each.facts.shape = each.facts.room = 0;
}

}  // namespace longhand::jit
