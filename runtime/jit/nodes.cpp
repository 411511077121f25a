// Making nodes, guards and exits.
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

Value Builder::emit(Node node) {
    node.level = level_;
    node.index = index_;
    has_ended_ = effect_of(node.op) == Effect::ends;
    block().nodes.push_back(node);
    facts_.emplace_back();
    return static_cast<Value>(block().nodes.size() - 1);
}

Value Builder::emit_real(Op op, Value a, Value b) {
    return emit({.op = op, .inputs = {a, b, no_value, no_value}, .is_real = true});
}

Value Builder::emit_checked(Op op, Value a, Value b) {
    return emit({.op = op, .inputs = {a, b, no_value, no_value}, .exit = exit()});
}

Value Builder::real_constant(double number) {
    return emit({.op = Op::Constant, .number = std::bit_cast<std::int64_t>(number), .is_real = true});
}

Value Builder::object_constant(Object* object) {
    const Value value = address(object);
    facts_[value] = {.kind = object->kind == Kind::Module ? unknown : object->kind,
                     .is_present = true,
                     .hint = object,
                     .is_certain = true};
    return value;
}

std::optional<std::int64_t> Builder::constant_in(Value value) const {
    const Node& node = block().nodes[value];
    return node.op == Op::Constant ? std::optional(node.number) : std::nullopt;
}

Value Builder::load(Value base, std::int64_t offset, int width, Value index, bool is_real) {
    return emit({.op = Op::Load,
                 .inputs = {base, index, no_value, no_value},
                 .number = offset,
                 .width = static_cast<std::uint8_t>(width),
                 .is_real = is_real});
}

void Builder::store(Value base, std::int64_t offset, Value value, int width, Value index) {
    emit({.op = Op::Store,
          .inputs = {base, index, value, no_value},
          .number = offset,
          .width = static_cast<std::uint8_t>(width)});
}

Value Builder::choose(Comparison comparison, Value if_true, Value if_false) {
    return emit({.op = Op::Choose,
                 .inputs = {comparison.left, comparison.right, if_true, if_false},
                 .condition = comparison.condition,
                 .is_real = block().nodes[if_true].is_real});
}

Value Builder::call_quietly(const void* helper, std::initializer_list<Value> arguments, bool gives_real) {
    Node node = {.op = Op::CallQuietly, .number = std::bit_cast<std::int64_t>(helper), .is_real = gives_real};
    std::ranges::copy(arguments, node.inputs.begin());
    return emit(node);
}

std::int32_t Builder::exit(Exit::Reason reason, std::int32_t steps_owed) {
    // The room for its parts is kept, since most exits turn out to be the same as the last.
    Exit& made = pinned_exit_ ? *pinned_exit_ : newest_exit_;
    if (!pinned_exit_) {
        std::tie(made.reason, made.level, made.index, made.steps_owed) = std::tie(reason, level_, index_, steps_owed);
        made.releases = doomed_;
        made.deferred = state_.deferred;
        made.parts.clear();
    }
    for (int number = -1; const Slot& each : std::span(state_.slots).first(pinned_exit_ ? 0 : state_.slots.size())) {
        ++number;
        if (each.form == Form::dead || each.form == Form::owned || each.form == Form::deferred || number == spare_slot_)
            continue;
        const bool has_value = each.form != Form::borrowed || each.lender < 0;
        if (each.form != Form::unbound || !each.is_empty)
            made.parts.push_back({number, each.form, has_value ? each.value : no_value, each.lender});
    }
    std::vector<Exit>& exits = block().exits;
    if (exits.empty() || exits.back() != made) exits.push_back(made);
    return static_cast<std::int32_t>(exits.size() - 1);
}

void Builder::guard(Condition condition, Value left, Value right, Exit::Reason reason) {
    emit({.op = Op::Guard, .inputs = {left, right, no_value, no_value}, .condition = condition, .exit = exit(reason)});
}

Value Builder::guard_present(Value object) {
    if (!facts_[object].is_present) guard(Condition::unequal, object, constant(0));
    facts_[object].is_present = true;
    return object;
}

Value Builder::guard_answer(Value answer) {
    guard(Condition::unequal, answer, constant(-1));
    return answer;
}

Value Builder::guard_kind(Value object, Kind kind, Exit::Reason reason) {
    if (facts_[object].kind == kind) return object;
    // Any other guard is of an operand, which the compiler has made sure is bound.
    if (reason == Exit::Reason::wrong_merge && !facts_[object].is_present)
        guard(Condition::unequal, object, constant(0), reason);
    const Value found = load(object, &Object::kind);
    guard(Condition::equal, found, constant(kind), reason);
    Facts& known = facts_[object];
    if (known.hint != nullptr && known.hint->kind != kind) known = {};
    std::tie(known.kind, known.is_present, known.number) = std::tuple(kind, true, no_value);
    return object;
}

Value Builder::guard_shape(Value object, std::uint64_t version) {
    if (facts_[object].shape == version) return object;
    const Value found = load(load(object, &Object::shape), &Shape::version);
    guard(Condition::equal, found, constant(static_cast<std::int64_t>(version)));
    facts_[object].shape = version;
    facts_[object].is_present = true;
    return object;
}

// If a check is due, the interpreter makes the call instead, and counts it again.
void Builder::count_call() { emit({.op = Op::Step, .exit = exit(Exit::Reason::routine, -1)}); }

void Builder::check_assumptions() {
    if (!std::exchange(state_.has_checked_assumptions, true))
        emit({.op = Op::CheckAssumptions, .exit = exit(Exit::Reason::outdated)});
}

void Builder::assume(Object* object) {
    std::vector<Object*>& watched = graph_.assumptions.watched;
    if (std::ranges::count(watched, object) == 0) watched.push_back(object);
    check_assumptions();
}

Value Builder::allocate(Kind kind, Shape* shape, std::size_t bytes, Heap::Pool pool) {
    const Object header = {1, kind, kind, Heap::size_class(bytes, pool), 0, nullptr};
    const Value object =
        emit({.op = Op::Allocate,
              .inputs = {address(shape), constant(static_cast<std::int64_t>(bytes)), constant(pool), no_value},
              .number = std::bit_cast<std::array<std::int64_t, 2>>(header)[0],
              .width = header.size_class,
              .exit = exit(Exit::Reason::routine)});
    facts_[object] = {kind, true};
    return object;
}

Kind Builder::kind_seen(int number, KindSet seen) const {
    if (kind_in(number) != unknown || failures() != 0 || !std::has_single_bit(seen.bits)) return kind_in(number);
    return static_cast<Kind>(std::countr_zero(seen.bits));
}

}  // namespace longhand::jit
