// Subscripts, `in`, displays and unpacking.
#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/list/list.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

namespace {

constexpr std::int64_t item_size = sizeof(Ref<>);
constexpr int longest_display = 16;

Kind kind_indexed_by(Opcode opcode) {
    using enum Opcode;
    if (opcode == GetItemList || opcode == GetItemListConstant || opcode == SetItemList ||
        opcode == SetItemListConstant)
        return Kind::List;
    if (opcode == GetItemTuple || opcode == GetItemTupleConstant) return Kind::Tuple;
    return opcode == GetItemDict || opcode == SetItemDict ? Kind::Dict
           : opcode == GetItemString                      ? Kind::Str
                                                          : Kind::Other;
}

// Whether it is an `array` that reads and writes its items in the usual way.
bool is_array(const Shape* shape) {
    const Type* type = shape != nullptr ? shape->type : nullptr;
    return type != nullptr && type->native->base == &PackedItems::spec &&
           type->slots.get_item == type->native->slots.get_item && type->slots.set_item == type->native->slots.set_item;
}

}  // namespace

// An index that varies is taken not to be negative, until that proves wrong.
Value Builder::checked_index(int number, Value size) {
    Value index = word_or_bool_in(number);
    const std::optional<std::int64_t> known = constant_in(index);
    if (known && *known < 0) {
        index = emit(Op::Add, size, index);
    } else if (!known && failures() != 0) {
        index = choose({Condition::less, index, constant(0)}, emit(Op::Add, size, index), index);
    }
    // A negative index that was not expected must not be taken for an error.
    if (const std::optional<Skip> skip =
            known || failures() != 0 ? plan_skip(exception_type(IndexError)) : std::nullopt) {
        side_path({Condition::not_above, size, index}, [&] { skip_exception(*skip); });
    } else {
        guard(Condition::above, size, index);
    }
    return index;
}

Value Builder::item_address(Value sequence, Kind kind, int index) {
    const bool is_list = kind == Kind::List;
    const Value position = checked_index(index, is_list ? load(sequence, &List::size) : load(sequence, &Tuple::size));
    return emit({Op::Address,
                 {is_list ? load(sequence, &List::storage) : sequence, position, no_value, no_value},
                 is_list ? 0 : static_cast<std::int64_t>(sizeof(Tuple))});
}

// The value, or null.
Value Builder::find_in_dict(Value dict, int key) {
    return guard_answer(kind_in(key) == Kind::Int ? call_quietly(helpers::find_word, {dict, word_in(key)})
                                                  : call_quietly(helpers::find_key, {dict, key_in(key)}));
}

void Builder::get_item(const Instruction& instruction) {
    const int source = slot_of(instruction.b);
    const int key = right_operand(instruction);
    const int target = slot_of(instruction.a);
    if (instruction.opcode == Opcode::GetItemMethod && failures() == 0 &&
        shapes_.find(instruction.version) != nullptr) {
        guard_shape(object_in(source), instruction.version);
        const std::uint32_t used_up = (instruction.has(consumes_b) ? 1 : 0) | (instruction.has(consumes_c) ? 2 : 0);
        if (call_special(as<Function>(instruction.object), {source, key}, used_up, vm::OnReturn::Store)) return;
    }
    const Kind kind = kind_indexed_by(instruction.opcode);
    const Shape* shape = instruction.opcode == Opcode::GetItemBySlot || instruction.opcode == Opcode::GetItemFloatArray
                             ? shapes_.find(instruction.version)
                             : nullptr;
    if (instruction.opcode == Opcode::GetItemBySlot && is_array(shape) && failures() == 0) {
        const Value array = guard_shape(object_in(source), instruction.version);
        const Value number = call_quietly(helpers::read_array, {array, word_in(key)});
        guard(Condition::unequal, number, constant(INT64_MIN));
        consume(instruction);
        return put_number(target, number);
    }
    if (instruction.opcode == Opcode::GetItemBySlot && shape != nullptr && get_constant_slice(instruction, shape->type))
        return;
    const auto by_slot = shape != nullptr ? shape->type->slots.get_item : nullptr;
    const bool is_bytes = by_slot == Bytes::spec.slots.get_item || by_slot == ByteArray::spec.slots.get_item;
    if (failures() >= 2 || (kind == Kind::Other && !is_bytes && by_slot != Dict::spec.slots.get_item &&
                            (shape == nullptr || instruction.opcode != Opcode::GetItemFloatArray)))
        return use_runtime(run<helpers::get_item>, course_of(instruction.opcode == Opcode::GetItemBySlot));
    const Value container =
        kind != Kind::Other ? guard_kind(object_in(source), kind) : guard_shape(object_in(source), instruction.version);
    if (is_bytes || instruction.opcode == Opcode::GetItemFloatArray) {
        const Value place = guard_present(
            call_quietly(is_bytes ? helpers::place_of_byte : helpers::place_of_real, {container, word_in(key)}));
        const Value number = load(place, 0, is_bytes ? 1 : 8, no_value, !is_bytes);
        consume(instruction);
        return put_number(target, number);
    }
    Value item = no_value;
    if (kind == Kind::Str) {
        const Value size = load(container, &Str::size);
        guard(Condition::equal, size, load(container, &Str::length));
        const Value character = load(container, sizeof(Str), 1, checked_index(key, size));
        item = load(address(context().ascii_characters), 0, item_size, character);
        facts_[item].kind = Kind::Str;
    } else if (kind == Kind::List || kind == Kind::Tuple) {
        item = load(item_address(container, kind, key), 0);
    } else if (item = find_in_dict(container, key);
               const std::optional<Skip> skip =
                   kind == Kind::Dict ? plan_skip(exception_type(KeyError)) : std::nullopt) {
        side_path({Condition::equal, item, constant(0)}, [&] { skip_exception(*skip); });
    } else if (failures() == 0 && kind == Kind::Dict) {
        guard_present(item);
    } else {
        side_path({Condition::equal, item, constant(0)}, [&] {
            use_runtime(run<helpers::get_item>);
            // A plain dict raises.
            if (kind == Kind::Dict) emit({.op = Op::Exit, .exit = exit(Exit::Reason::routine)});
        });
    }
    consume(instruction);
    put_borrowed(target, item, kind == Kind::Str ? always_alive : on_the_heap);
}

void Builder::set_item(const Instruction& instruction) {
    const int key = right_operand(instruction);
    const int source = slot_of(instruction.b);
    if (instruction.opcode == Opcode::SetItemMethod && failures() == 0 &&
        shapes_.find(instruction.version) != nullptr) {
        guard_shape(object_in(slot_of(instruction.a)), instruction.version);
        const std::uint32_t used_up = (instruction.has(consumes_a) ? 1 : 0) | (instruction.has(consumes_c) ? 2 : 0) |
                                      (instruction.has(consumes_b) ? 4 : 0);
        if (call_special(as<Function>(instruction.object), {slot_of(instruction.a), key, source}, used_up,
                         vm::OnReturn::Discard))
            return;
    }
    const Kind kind = kind_indexed_by(instruction.opcode);
    const Shape* shape = instruction.opcode == Opcode::SetItemBySlot || instruction.opcode == Opcode::SetItemFloatArray
                             ? shapes_.find(instruction.version)
                             : nullptr;
    if (instruction.opcode == Opcode::SetItemBySlot && is_array(shape) && failures() == 0) {
        const Value array = guard_shape(object_in(slot_of(instruction.a)), instruction.version);
        const Value index = word_in(key);
        guard(Condition::unequal, call_quietly(helpers::write_array, {array, index, word_in(source)}), constant(0));
        return consume(instruction);
    }
    const auto by_slot = shape != nullptr ? shape->type->slots.set_item : nullptr;
    const bool is_bytes = by_slot == ByteArray::spec.slots.set_item;
    const bool is_reals = shape != nullptr && instruction.opcode == Opcode::SetItemFloatArray;
    // A class such as Counter has a slot of its own only for deleting.
    const bool is_dict =
        shape != nullptr && shape->type->native == &Dict::spec &&
        shape->type->lookup(name(Name::setitem_)) == type_for(Dict::spec)->lookup(name(Name::setitem_));
    if (failures() >= 2 ||
        (kind == Kind::Other && !is_bytes && !is_reals && !is_dict && by_slot != Dict::spec.slots.set_item))
        return use_runtime(run<helpers::set_item>, course_of(instruction.opcode != Opcode::SetItemMethod));
    const Value object = object_in(slot_of(instruction.a));
    const Value container = kind != Kind::Other ? guard_kind(object, kind) : guard_shape(object, instruction.version);
    if (is_bytes || is_reals) {
        const Value number = is_bytes ? word_or_bool_in(source) : as_real(source);
        if (is_bytes) guard(Condition::not_above, number, constant(UINT8_MAX));
        const Value place =
            call_quietly(is_bytes ? helpers::place_of_byte : helpers::place_of_real, {container, word_in(key)});
        store(guard_present(place), 0, number, is_bytes ? 1 : 8);
    } else if (kind == Kind::List) {
        overwrite(item_address(container, kind, key), 0, source, instruction.has(consumes_b));
    } else {
        const Value place = kind_in(key) == Kind::Int
                                ? call_quietly(helpers::place_of_word, {container, word_in(key)})
                                : call_quietly(helpers::place_of_key, {container, object_in(key)});
        overwrite(guard_present(place), 0, source, instruction.has(consumes_b));
    }
    consume(instruction);
}

void Builder::contains(const Instruction& instruction) {
    const KindSet keys = instruction.seen[0], containers = instruction.seen[1];
    using enum Kind;
    const bool is_plain = containers.is_within(Dict, Set, FrozenSet, List, Tuple, Str) &&
                          keys.is_within(Int, Bool, Float, Str, None, Tuple, Instance, Type, Function);
    if (failures() != 0 || !is_plain)
        return use_runtime(run<helpers::test_membership>, Course::stays,
                           instruction.opcode == Opcode::Contains ? no_operand : index_ + instruction.a);
    const int item = slot_of(instruction.b);
    const Value container = object_in(right_operand(instruction));
    const Value answer = kind_in(item) == Kind::Int ? call_quietly(helpers::holds_word, {container, word_in(item)})
                                                    : call_quietly(helpers::holds_plainly, {container, key_in(item)});
    conclude({Condition::unequal, guard_answer(answer), constant(0)}, instruction);
}

void Builder::build_sequence(const Instruction& instruction) {
    const int count = instruction.c;
    const bool is_list = instruction.opcode == Opcode::BuildList;
    if (count > longest_display || (count == 0 && !is_list)) return use_runtime(run<helpers::build_sequence>);
    if (!is_list && defer_tuple(instruction)) return;
    Value made = no_value;
    if (is_list && count != 0) {
        made = guard_present(call_quietly(helpers::make_list, {constant(count)}));
    } else if (is_list) {
        made = allocate<List>();
        for (const std::int32_t field : {offset_of(&List::size), offset_of(&List::storage), offset_of(&List::capacity)})
            store(made, field, constant(0));
    } else {
        made = allocate<Tuple>(count * item_size);
        store(made, offset_of(&Tuple::size), constant(count));
    }
    const Value items = is_list && count != 0 ? load(made, &List::storage) : made;
    for (int index = 0; index < count; ++index)
        store(items, (is_list ? 0 : sizeof(Tuple)) + index * item_size, take(slot_of(instruction.b + index), true));
    facts_[made].kind = is_list ? Kind::List : Kind::Tuple;
    put_owned(slot_of(instruction.a), made);
}

// Of one of the kinds that vm::known_length() knows, or else nothing.
Value Builder::size_of(Value container, Kind kind) {
    switch (kind) {
    case Kind::List: return load(guard_kind(container, kind), &List::size);
    case Kind::Tuple: return load(guard_kind(container, kind), &Tuple::size);
    case Kind::Str: return load(guard_kind(container, kind), &Str::length);
    case Kind::Dict: return load(guard_kind(container, kind), &Dict::size);
    case Kind::Set: return load(guard_kind(container, kind), &SetBase::size);
    default: return no_value;
    }
}

void Builder::get_slice(const Instruction& instruction) {
    const int first = slot_of(instruction.c);
    const bool has_step = instruction.operation != 0;
    const Value step = has_step && slot(first + 2).form == Form::word ? slot(first + 2).value : no_value;
    const std::int64_t stride = !has_step ? 1 : step != no_value ? constant_in(step).value_or(0) : 0;
    const bool is_plain = stride == 1 ? instruction.seen[0].is_within(Kind::List, Kind::Tuple, Kind::Str)
                                      : stride != 0 && instruction.seen[0].is_within(Kind::List);
    if (failures() != 0 || !is_plain) return use_runtime(run<vm::get_slice>);
    const auto bound = [&](int number, bool is_least) {
        return kind_in(number) == Kind::None ? constant(is_least ? INT64_MIN : INT64_MAX) : word_in(number);
    };
    const Value start = bound(first, stride > 0);
    const Value stop = bound(first + 1, stride < 0);
    const Value made = guard_present(
        call_quietly(helpers::slice_plainly, {object_in(slot_of(instruction.b)), start, stop, constant(stride)}));
    facts_[made].kind = kind_in(slot_of(instruction.b));
    consume(instruction);
    for (int number = first + 1; number <= first + (has_step ? 2 : 1); ++number) vacate(number);
    put_owned(slot_of(instruction.a), made);
}

// The compiler makes a constant of a slice such as `[:]` or `[1:]`.
bool Builder::get_constant_slice(const Instruction& instruction, const Type* type) {
    const auto* slice = instruction.has(constant_c) ? as<Slice>(code()->constants->at(instruction.c)) : nullptr;
    const Kind kind = type->native->storage.kind;
    SliceBounds bounds;
    if (failures() != 0 || slice == nullptr || type->has(defined_in_python) ||
        !vm::read_bounds(slice->start, slice->stop, slice->step, bounds) ||
        (kind != Kind::List && (bounds.step != 1 || (kind != Kind::Tuple && kind != Kind::Str))))
        return false;
    const Value sequence = guard_kind(object_in(slot_of(instruction.b)), kind);
    const Value made = guard_present(call_quietly(
        helpers::slice_plainly, {sequence, constant(bounds.start), constant(bounds.stop), constant(bounds.step)}));
    facts_[made].kind = kind;
    consume(instruction);
    return put_owned(slot_of(instruction.a), made), true;
}

void Builder::append(Value list, int source, bool uses_up) {
    emit({.op = Op::MakeRoom, .inputs = {list, no_value, no_value, no_value}, .exit = exit(Exit::Reason::routine)});
    const Value item = take(source, uses_up);
    const Value size = load(list, &List::size);
    store(load(list, &List::storage), 0, item, item_size, size);
    store(list, offset_of(&List::size), emit(Op::Add, size, constant(1)));
}

void Builder::unpack(const Instruction& instruction) {
    const bool is_pair = instruction.opcode == Opcode::UnpackPair;
    const int count = is_pair ? 2 : instruction.c;
    const int source = slot_of(instruction.b);
    const auto target_for = [&](int index) {
        return slot_of(is_pair && index == 1 ? instruction.c : instruction.a + index);
    };
    if (const Deferred tuple = state_.deferred;
        slot(source).form == Form::deferred && tuple.count == count && instruction.has(consumes_b)) {
        state_.deferred = {};
        slot(source).form = Form::dead;
        for (int index = 0; index < count; ++index) move(target_for(index), tuple.first + index, true);
        return free_cell(tuple.cell);
    }
    const Kind kind = kind_seen(source, instruction.seen[0]);
    if (failures() != 0 || count > longest_display || (kind != Kind::Tuple && kind != Kind::List))
        return use_runtime(run<vm::unpack>);
    const bool is_list = kind == Kind::List;
    const Value sequence = guard_kind(object_in(source), kind);
    guard(Condition::equal, is_list ? load(sequence, &List::size) : load(sequence, &Tuple::size), constant(count));
    const Value items = is_list ? load(sequence, &List::storage) : sequence;
    consume(instruction);
    for (int index = 0; index < count; ++index) {
        const Value item = load(items, (is_list ? 0 : sizeof(Tuple)) + index * item_size);
        put_borrowed(target_for(index), item);
    }
}

}  // namespace longhand::jit
