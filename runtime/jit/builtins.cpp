// Calls of the commonest built-ins, done in line or by a quiet helper.
#include "objects/list/list.hpp"
#include "objects/range/range.hpp"
#include "objects/set/set.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

void Builder::vacate_window(const Instruction& instruction) {
    for (int number = instruction.c + 1; number >= 0; --number) vacate(slot_of(instruction.b + number));
}

bool Builder::measure(const Instruction& instruction) {
    const Value object = object_in(slot_of(instruction.b + 2));
    const Kind kind = facts_[object].kind;
    const Value size = kind == Kind::List    ? load(object, &List::size)
                       : kind == Kind::Tuple ? load(object, &Tuple::size)
                       : kind == Kind::Str   ? load(object, &Str::length)
                                             : guard_answer(call_quietly(helpers::length_plainly, {object}));
    vacate_window(instruction);
    put_number(slot_of(instruction.a), size);
    return true;
}

// A number whose kind is not known is taken for an int, and then for a float.
bool Builder::call_builtin(const Instruction& instruction, Object* callee) {
    if (instruction.has(discards)) return false;
    if (vm::is_native_class(callee)) return call_builtin_class(instruction, as<Type>(callee));
    auto* function = as<NativeFunction>(callee);
    if (function == nullptr) return false;
    const Shortcut shortcut = function->native->shortcut;
    const std::string_view title = function->self == vm::machine().builtins.get() ? function->native->name : "";
    const int first = slot_of(instruction.b + 2);
    const int count = instruction.c;
    const bool is_extreme = (shortcut == Shortcut::Min || shortcut == Shortcut::Max) && count >= 2;
    const bool is_numeric =
        is_extreme || (count == 1 && (shortcut == Shortcut::Absolute || shortcut == Shortcut::SquareRoot));
    const bool is_query = (count == 1 && (title == "len" || title == "ord")) || (count == 2 && title == "isinstance");
    if (!is_numeric && (!is_query || failures() != 0)) return false;
    const Kind known = kind_in(first) != unknown || !is_extreme ? kind_in(first) : kind_in(first + 1);
    const bool is_real = known == Kind::Float || (known == unknown && failures() != 0);
    const Value row = load(guard_kind(object_in(first - 1), Kind::NativeFunction), &NativeFunction::native);
    guard(Condition::equal, row, address(function->native));
    if (title == "len") return measure(instruction);
    if (title == "isinstance") {
        const Value object = object_in(first);
        const Value answer = guard_answer(call_quietly(helpers::is_instance_plainly, {object, object_in(first + 1)}));
        vacate_window(instruction);
        return put_truth(slot_of(instruction.a), {Condition::unequal, answer, constant(0)}), true;
    }
    Value result = no_value;
    if (title == "ord") {
        const Value text = guard_kind(object_in(first), Kind::Str);
        guard(Condition::equal, load(text, &Str::size), constant(1));
        result = load(text, sizeof(Str), 1);
    } else if (shortcut == Shortcut::SquareRoot) {
        const Value number = as_real(first);
        guard(Condition::at_least, number, real_constant(0));  // A NaN fails this too.
        result = emit_real(Op::RealRoot, number);
    } else if (const Value left = is_real ? real_in(first) : word_in(first); is_extreme) {
        result = left;
        for (int number = first + 1; number < first + count; ++number) {
            const Value rival = is_real ? real_in(number) : word_in(number);
            if (is_real) guard(Condition::ordered, result, rival);
            result = choose({shortcut == Shortcut::Min ? Condition::less : Condition::greater, rival, result}, rival,
                            result);
        }
    } else if (is_real) {
        result = emit_real(Op::RealAbsolute, left);
    } else {
        result = choose({Condition::less, left, constant(0)}, emit_checked(Op::Subtract, constant(0), left), left);
    }
    vacate_window(instruction);
    put_number(slot_of(instruction.a), result);
    return true;
}

bool Builder::call_builtin_class(const Instruction& instruction, Type* type) {
    const int first = slot_of(instruction.b + 2);
    const int count = instruction.c;
    const Kind kind = kind_in(first);
    const bool converts = count == 1 && (type->native == &LongObject::spec || type->native == &Float::spec) &&
                          (kind == Kind::Int || kind == Kind::Float);
    const bool asks_type = count == 1 && type->native == &Type::spec;
    if (failures() != 0 ||
        (!converts && !asks_type && (instruction.opcode != Opcode::CallRange || type->native != &Range::spec)))
        return false;
    guard(Condition::equal, object_in(first - 1), address(type));
    if (asks_type) {
        const Value found = load(load(object_in(first), &Object::shape), &Shape::type);
        vacate_window(instruction);
        return put_borrowed(slot_of(instruction.a), found), true;
    }
    if (converts) {
        Value result = type->native == &Float::spec ? as_real(first)
                       : kind == Kind::Int          ? word_in(first)
                                                    : emit(Op::RealToWord, real_in(first));
        if (block().nodes[result].op == Op::RealToWord) guard(Condition::unequal, result, constant(INT64_MIN));
        vacate_window(instruction);
        return put_number(slot_of(instruction.a), result), true;
    }
    // The next instruction would only make an iterator of the range, so the range is never made.
    const Value start = count > 1 ? word_in(first) : constant(0);
    const Value stop = word_in(count > 1 ? first + 1 : first);
    const Value step = count > 2 ? word_in(first + 2) : constant(1);
    const Value iterator = guard_present(call_quietly(helpers::make_range_iterator, {start, stop, step}));
    facts_[iterator].kind = Kind::RangeIterator;
    vacate_window(instruction);
    put_owned(slot_of(instruction.a), iterator);
    return true;
}

// Whatever put a native method beside `self` has checked that it accepts that.
bool Builder::call_builtin_method(const Instruction& instruction, NativeMethod* method) {
    const int self = slot_of(instruction.b + 1);
    const int count = instruction.c;
    const Shortcut shortcut = method->native->shortcut;
    const std::string_view title = method->native->name;
    const bool appends = shortcut == Shortcut::ListAppend && count == 1;
    const bool gets = shortcut == Shortcut::DictGet && (count == 1 || count == 2) && !instruction.has(discards);
    const bool pops = method->owner->native == &List::spec && title == "pop" && count == 0;
    const bool adds = method->owner->native == &Set::spec && title == "add" && count == 1;
    if (!appends && !gets && !pops && !adds) return false;
    if (const Value callee = object_in(self - 1); !constant_in(callee))
        guard(Condition::equal, callee, address(method));
    const Value object = object_in(self);
    if (gets) {
        const Value found = find_in_dict(object, self + 1);
        const Value fallback = count == 2 ? object_in(self + 2) : address(none());
        // Only the fallback's slot may be keeping it alive.
        const Value value = choose({Condition::unequal, found, constant(0)}, found, fallback);
        emit(Op::Retain, value);
        vacate_window(instruction);
        return put_owned(slot_of(instruction.a), value), true;
    }
    if (pops) {
        const Value size = load(object, &List::size);
        guard(Condition::unequal, size, constant(0));
        const Value last = emit(Op::Subtract, size, constant(1));
        const Value item = load(load(object, &List::storage), 0, sizeof(Ref<>), last);
        store(object, offset_of(&List::size), last);
        // Whatever was borrowed from the list would otherwise depend on this slot unawares.
        secure_borrowed();
        vacate_window(instruction);
        instruction.has(discards) ? doomed_.push_back(item) : put_owned(slot_of(instruction.a), item);
        return true;
    }
    appends ? append(object, self + 1, true)
            : static_cast<void>(guard_answer(call_quietly(helpers::add_plainly, {object, object_in(self + 1)})));
    vacate_window(instruction);
    if (!instruction.has(discards)) put_constant(slot_of(instruction.a), none());
    return true;
}

}  // namespace longhand::jit
