// Calls of the commonest built-in functions and classes, done in line or by a quiet helper.
#include <cmath>

#include "objects/range/range.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

namespace {

using OfReals = double (*)(double) noexcept;

OfReals library_function(std::string_view title) {
    static const std::pair<std::string_view, OfReals> known[] = {
        {"sin", ::sin}, {"cos", ::cos}, {"tan", ::tan},   {"asin", ::asin},   {"acos", ::acos}, {"atan", ::atan},
        {"exp", ::exp}, {"log", ::log}, {"tanh", ::tanh}, {"floor", ::floor}, {"ceil", ::ceil}, {"fabs", ::fabs}};
    const auto* found = std::ranges::find(known, title, &std::pair<std::string_view, OfReals>::first);
    return found != std::end(known) ? found->second : nullptr;
}

// The built-in functions that run no Python code when they are given numbers, strs or None.
bool is_plain_builtin(std::string_view title) {
    constexpr std::string_view known[] = {"abs", "bin", "chr", "divmod", "hash", "hex", "ord", "pow", "repr", "round"};
    return std::ranges::count(known, title) != 0;
}

}  // namespace

void Builder::vacate_window(const Instruction& instruction) {
    for (int number = 0; number <= instruction.c + 1; ++number) {
        if (slot(slot_of(instruction.b + number)).form != Form::owned) vacate(slot_of(instruction.b + number));
    }
    for (int number = 0; number <= instruction.c + 1; ++number) vacate(slot_of(instruction.b + number));
}

void Builder::give_number(const Instruction& instruction, Value number) {
    vacate_window(instruction);
    if (!instruction.has(discards)) put_number(slot_of(instruction.a), number);
}

void Builder::give_owned(const Instruction& instruction, Value object) {
    vacate_window(instruction);
    facts_[object].is_present = true;
    instruction.has(discards) ? doomed_.push_back(object) : put_owned(slot_of(instruction.a), object);
}

// Built-in classes and their methods last as long as the interpreter. A native function is known by its row.
void Builder::guard_callee(int number, Object* callee) {
    const Value object = object_in(number);
    if (facts_[object].is_certain && facts_[object].hint == callee) return;
    if (!is<NativeFunction>(callee)) return guard(Condition::equal, object, address(callee));
    const Value row = load(guard_kind(object, Kind::NativeFunction), &NativeFunction::native);
    guard(Condition::equal, row, address(as<NativeFunction>(callee)->native));
}

bool Builder::measure(const Instruction& instruction) {
    const KindSet seen = instruction.opcode == Opcode::CallLength ? instruction.seen[0] : KindSet();
    const int argument = slot_of(instruction.b + 2);
    if (failures() >= 2 || (seen.bits & KindSet::scripted) != 0) return false;
    const Value object = object_in(argument);
    const Value size = size_of(object, kind_seen(argument, seen));
    return give_number(instruction,
                       size != no_value ? size : guard_answer(call_quietly(helpers::length_plainly, {object}))),
           true;
}

bool Builder::test_instance(const Instruction& instruction) {
    const int first = slot_of(instruction.b + 2);
    const Facts classes = facts_of(first + 1);
    if (failures() != 0 ||
        (classes.hint != nullptr && is<Type>(classes.hint) && !helpers::checks_instances_plainly(classes.hint)))
        return false;
    Value answer = no_value;
    const Kind kind = kind_in(first);
    if (!classes.is_certain || classes.kind != Kind::Type) {
        const Value object = object_in(first);
        answer = guard_answer(call_quietly(helpers::is_instance_plainly, {object, object_in(first + 1)}));
    } else if (kinds::plain_data.has(kind) && context().shapes[static_cast<int>(kind)] != nullptr) {
        answer = constant(is_subtype(context().shapes[static_cast<int>(kind)]->type, as<Type>(classes.hint)) ? 1 : 0);
    } else {
        answer = guard_answer(ask(helpers::is_instance_of_constant, object_in(first), address(classes.hint)));
    }
    vacate_window(instruction);
    return put_truth(slot_of(instruction.a), {Condition::unequal, answer, constant(0)}), true;
}

// For `quotient, remainder = divmod(...)`. Both instructions are done here.
bool Builder::divide_with_remainder(const Instruction& instruction) {
    const Instruction& next = (&instruction)[1];
    const int first = slot_of(instruction.b + 2);
    if (instruction.c != 2 || failures() != 0 || next.opcode != Opcode::UnpackPair || next.b != instruction.a ||
        !next.has(consumes_b) || flow().points[index_ + 1].is_target || kind_in(first) == Kind::Float)
        return false;
    const Value dividend = word_in(first);
    const Value divisor = word_in(first + 1);
    const Value quotient = floor_divide(dividend, divisor);
    vacate_window(instruction);
    put_number(slot_of(next.a), quotient);
    put_number(slot_of(next.c), emit(Op::Subtract, dividend, emit(Op::Multiply, quotient, divisor)));
    return finish(index_ + 2), true;
}

// The result is one of the arguments themselves, which matters for any that has an object or a twin.
bool Builder::choose_extreme(const Instruction& instruction, Condition beats) {
    const int first = slot_of(instruction.b + 2), count = instruction.c, target = slot_of(instruction.a);
    const Kind known = kind_in(first) != unknown ? kind_in(first) : kind_in(first + 1);
    const bool is_real = known == Kind::Float || (known == unknown && failures() != 0);
    bool are_bare = true;
    std::vector<Value> numbers;
    for (int number = first; number < first + count; ++number) {
        if (kind_in(number) != unknown && kind_in(number) != (is_real ? Kind::Float : Kind::Int)) return false;
        are_bare &= is_number(slot(number).form) && !has_twin(number);
    }
    for (int number = first; number < first + count; ++number) {
        numbers.push_back(is_real ? real_in(number) : word_in(number));
        if (is_real && number != first) guard(Condition::ordered, numbers.end()[-2], numbers.back());
    }
    if (!are_bare && count == 2) {
        const auto give = [&](int best) {
            vacate(best == first ? first + 1 : first);
            vacate(first - 1);
            move(target, best, true);
            finish(index_ + 1);
            go_to(index_);
        };
        side_path({beats, numbers[1], numbers[0]}, [&] { give(first + 1); });
        return give(first), true;
    }
    Value best = numbers[0], object = are_bare ? no_value : object_in(first);
    for (int position = 1; position < count; ++position) {
        const Comparison wins = {beats, numbers[position], best};
        if (!are_bare) object = choose(wins, object_in(first + position), object);
        best = choose(wins, numbers[position], best);
    }
    if (are_bare) return give_number(instruction, best), true;
    emit(Op::Retain, object);
    facts_[object] = {.kind = is_real ? Kind::Float : Kind::Int, .number = best};
    return give_owned(instruction, object), true;
}

bool Builder::call_mathematical(const Instruction& instruction, const Native* native) {
    const int first = slot_of(instruction.b + 2);
    const std::string_view title = native->name;
    const bool is_whole = title == "floor" || title == "ceil";
    if (instruction.c != (title == "atan2" ? 2 : 1) || (is_whole && kind_in(first) == Kind::Int)) return false;
    const Value number = is_whole ? real_in(first) : as_real(first);
    Value result = instruction.c == 2 ? call_quietly(static_cast<double (*)(double, double) noexcept>(::atan2),
                                                     {number, as_real(first + 1)})
                                      : call_quietly(library_function(title), {number});
    guard(Condition::ordered, emit_real(Op::RealSubtract, result, result), result);  // It is finite.
    if (is_whole) guard(Condition::unequal, result = emit(Op::RealToWord, result), constant(INT64_MIN));
    return give_number(instruction, result), true;
}

// A number whose kind is not known is taken for an int, and then for a float.
bool Builder::call_builtin(const Instruction& instruction, Object* callee) {
    auto* function = as<NativeFunction>(callee);
    if (function != nullptr && function->owner != nullptr) return call_builtin_method(instruction, callee);
    if (instruction.has(discards)) return false;
    if (vm::is_native_class(callee)) return call_builtin_class(instruction, as<Type>(callee));
    if (function == nullptr) return false;
    const Shortcut shortcut = function->native->shortcut;
    const std::string_view title = function->self == vm::machine().builtins.get() ? function->native->name : "";
    const int first = slot_of(instruction.b + 2);
    const int count = instruction.c;
    if (shortcut == Shortcut::None && title != "len" && title != "isinstance" && !is_plain_builtin(title)) return false;
    guard_callee(first - 1, callee);
    if (title == "len") return count == 1 && measure(instruction);
    if (title == "divmod" && divide_with_remainder(instruction)) return true;
    if (title == "isinstance") return count == 2 && test_instance(instruction);
    if (shortcut == Shortcut::Min || shortcut == Shortcut::Max)
        return count >= 2 &&
               choose_extreme(instruction, shortcut == Shortcut::Min ? Condition::less : Condition::greater);
    if (shortcut == Shortcut::Mathematical) return failures() == 0 && call_mathematical(instruction, function->native);
    const Kind kind = kind_in(first);
    if (count == 1 && shortcut == Shortcut::SquareRoot) {
        const Value number = as_real(first);
        guard(Condition::at_least, number, real_constant(0));  // A NaN fails this too.
        give_number(instruction, emit_real(Op::RealRoot, number));
    } else if (count == 1 && title == "abs" && (kind == Kind::Float || (kind == unknown && failures() != 0))) {
        give_number(instruction, emit_real(Op::RealAbsolute, real_in(first)));
    } else if (count == 1 && title == "abs" && (kind == Kind::Int || kind == unknown)) {
        // An int that is not negative is its own absolute value, and `is` could tell.
        const Value word = word_in(first);
        const Value negated = emit_checked(Op::Subtract, constant(0), word);
        const Comparison is_negative = {Condition::less, word, constant(0)};
        if (slot(first).form == Form::word && !has_twin(first))
            return give_number(instruction, choose(is_negative, negated, word)), true;
        side_path(is_negative, [&] { give_number(instruction, negated), finish(index_ + 1); });
        vacate(first - 1);
        move(slot_of(instruction.a), first, true);
        finish(index_ + 1);
        go_to(index_);
    } else if (count == 1 && title == "ord" && failures() == 0) {
        const Value text = guard_kind(object_in(first), Kind::Str);
        guard(Condition::equal, load(text, &Str::size), constant(1));
        give_number(instruction, load(text, sizeof(Str), 1));
    } else if (count == 1 && title == "chr" && failures() == 0) {
        const Value number = word_in(first);
        guard(Condition::below, number, constant(std::size(context().ascii_characters)));
        const Value character = load(address(context().ascii_characters), 0, sizeof(Ref<>), number);
        facts_[character].kind = Kind::Str;
        vacate_window(instruction);
        put_borrowed(slot_of(instruction.a), character, always_alive);
    } else if (count <= 2 && is_plain_builtin(title) &&
               (title == "ord" || title == "chr" || (failures() == 0 && kinds::leaves.has(kind)))) {
        call_plainly(instruction, function->native, address(function->self));
    } else {
        return false;
    }
    return true;
}

bool Builder::call_builtin_class(const Instruction& instruction, Type* type) {
    const int first = slot_of(instruction.b + 2);
    const int count = instruction.c;
    const Kind kind = kind_in(first);
    const bool makes_number = type->native == &LongObject::spec || type->native == &Float::spec;
    const bool converts = count == 1 && (makes_number || (type->native == &Str::spec && kinds::leaves.has(kind)));
    const bool asks_type = count == 1 && type->native == &Type::spec;
    if (count == 1 && type->native == &bool_spec && failures() == 0) {
        guard_callee(first - 1, type);
        const Comparison truth = truth_of(first);
        vacate_window(instruction);
        return put_truth(slot_of(instruction.a), truth), true;
    }
    if (failures() != 0 ||
        (!converts && !asks_type && (instruction.opcode != Opcode::CallRange || type->native != &Range::spec)))
        return false;
    guard_callee(first - 1, type);
    if (asks_type) {
        const Value found = load(load(object_in(first), &Object::shape), &Shape::type);
        vacate_window(instruction);
        return put_borrowed(slot_of(instruction.a), found), true;
    }
    if (converts && makes_number && kind == type->native->storage.kind) {
        vacate(first - 1);
        return move(slot_of(instruction.a), first, true), true;
    }
    if (converts && makes_number && (kind == Kind::Int || kind == Kind::Float)) {
        const Value result = kind == Kind::Int ? as_real(first) : emit(Op::RealToWord, real_in(first));
        if (kind == Kind::Float) guard(Condition::unequal, result, constant(INT64_MIN));
        return give_number(instruction, result), true;
    }
    if (converts) return call_plainly(instruction, nullptr, address(type)), true;
    // The next instruction would only make an iterator of the range, so the range is never made.
    const Value start = count > 1 ? word_in(first) : constant(0);
    const Value stop = word_in(count > 1 ? first + 1 : first);
    const Value step = count > 2 ? word_in(first + 2) : constant(1);
    Value iterator = no_value;
    if (const std::int64_t stride = constant_in(step).value_or(0); stride == 1 || stride == -1) {
        const auto [low, high] = stride == 1 ? std::pair(start, stop) : std::pair(stop, start);
        iterator = allocate<RangeIterator>();
        store(iterator, offset_of(&RangeIterator::upcoming), start);
        store(iterator, offset_of(&RangeIterator::step), step);
        store(iterator, offset_of(&RangeIterator::remaining),
              choose({Condition::less, low, high}, emit(Op::Subtract, high, low), constant(0)));
    } else {
        iterator = guard_present(call_quietly(helpers::make_range_iterator, {start, stop, step}));
        facts_[iterator].kind = Kind::RangeIterator;
    }
    return give_owned(instruction, iterator), true;
}

}  // namespace longhand::jit
