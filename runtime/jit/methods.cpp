// Calls of the commonest methods of the built-in types, done in line or by a quiet helper.
#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

namespace {

// Whether it runs no Python code and frees nothing when it is given numbers, strs or None.
bool is_plain_method(const Type* owner, std::string_view title) {
    const std::string_view type = owner->native->name;
    if (owner->native == &Str::spec)
        return !title.starts_with("__") && !title.starts_with("format") && title != "encode" && title != "join" &&
               title != "translate" && title != "maketrans";
    if (owner->native == &List::spec) return title == "pop" || title == "copy" || title == "reverse";
    if (type == "collections.deque") return title == "pop" || title == "popleft";
    if (type.starts_with("_random.")) return title == "random" || title == "getrandbits";
    return owner->native == &LongObject::spec && (title == "bit_length" || title == "bit_count");
}

}  // namespace

void Builder::call_plainly(const Instruction& instruction, const Native* native, Value self) {
    const auto argument = [&](int position) {
        return position < instruction.c ? object_in(slot_of(instruction.b + 2 + position)) : constant(0);
    };
    const Value first = argument(0);
    give_owned(instruction,
               guard_present(call_quietly(helpers::call_plainly, {address(native), self, first, argument(1)})));
}

// The callee is a method beside `self`, or one that is bound. Whatever made it so has checked that it accepts that.
bool Builder::call_builtin_method(const Instruction& instruction, Object* callee) {
    const auto* method = as<NativeMethod>(callee);
    const auto* bound = as<NativeFunction>(callee);
    const bool has_self = slot(slot_of(instruction.b)).form != Form::dead;
    if (failures() != 0 || (has_self ? method == nullptr : bound == nullptr || !bound->self)) return false;
    const Native* native = has_self ? method->native : bound->native;
    const Type* owner = has_self ? method->owner : bound->owner;
    const int first = slot_of(instruction.b + 2);
    const int count = instruction.c;
    const std::string_view title = native->name;
    const bool appends = native->shortcut == Shortcut::ListAppend && count == 1;
    const bool gets = native->shortcut == Shortcut::DictGet && (count == 1 || count == 2);
    const bool pops = owner->native == &List::spec && title == "pop" && count == 0;
    const bool adds = owner->native == &Set::spec && title == "add" && count == 1;
    const bool is_plain = count <= 2 && is_plain_method(owner, title) &&
                          (count == 0 || kind_in(first) == unknown || kinds::leaves.has(kind_in(first)));
    if (native->binding != Native::Binding::Method || (!appends && !gets && !adds && !is_plain)) return false;
    guard_callee(has_self ? first - 2 : first - 1, callee);
    const Value self = has_self ? object_in(first - 1) : load(object_in(first - 1), &NativeFunction::self);
    if (gets) {
        const Value found = find_in_dict(self, first);
        // Only the fallback's slot may be keeping it alive.
        const Value value = choose({Condition::unequal, found, constant(0)}, found,
                                   count == 2 ? object_in(first + 1) : address(none()));
        emit(Op::Retain, value);
        return give_owned(instruction, value), true;
    }
    if (appends || adds) {
        appends ? append(self, first, true)
                : static_cast<void>(guard_answer(call_quietly(helpers::add_plainly, {self, object_in(first)})));
        vacate_window(instruction);
        if (!instruction.has(discards)) put_constant(slot_of(instruction.a), none());
        return true;
    }
    // Whatever was borrowed from the container would otherwise come to depend on the result unawares.
    if (title.starts_with("pop")) secure_borrowed();
    if (!pops) return call_plainly(instruction, native, self), true;
    const Value size = load(self, &List::size);
    guard(Condition::unequal, size, constant(0));
    const Value last = emit(Op::Subtract, size, constant(1));
    const Value item = load(load(self, &List::storage), 0, sizeof(Ref<>), last);
    store(self, offset_of(&List::size), last);
    return give_owned(instruction, item), true;
}

}  // namespace longhand::jit
