// `for` loops and generators.
#include "objects/bytes/bytes.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/cursors.hpp"
#include "objects/sequences/iterators.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

void Builder::get_iterator(const Instruction& instruction) {
    const int source = slot_of(instruction.b);
    if (kind_in(source) == Kind::RangeIterator)
        return move(slot_of(instruction.a), source, instruction.has(consumes_b));
    if (failures() >= 2 || (instruction.seen[0].bits & KindSet::scripted) != 0)
        return use_runtime(run<helpers::get_iterator>);
    Value iterator = no_value;
    if (const Kind kind = kind_seen(source, instruction.seen[0]); kind == Kind::List || kind == Kind::Tuple) {
        guard_kind(object_in(source), kind);
        iterator = kind == Kind::List ? allocate<ListIterator>() : allocate<TupleIterator>();
        store(iterator, offset_of(&ListIterator::sequence), take(source, instruction.has(consumes_b)));
        store(iterator, offset_of(&ListIterator::position), constant(0));
    } else {
        iterator = guard_present(call_quietly(helpers::iterate_plainly, {object_in(source)}));
    }
    consume(instruction);
    put_owned(slot_of(instruction.a), iterator);
}

// The loop starts by unpacking the item, which is done here instead, so that no tuple is made.
void Builder::for_next_pair(const Instruction& instruction) {
    const std::int32_t start = index_ + instruction.a;
    const Instruction& unpacking = (&instruction)[instruction.a];
    const auto leave_to_runtime = [&] { use_runtime(helpers::next_pair, course_of(true), start + 1); };
    const Shape* shape = failures() == 0 ? shapes_.find(instruction.version) : nullptr;
    const std::string_view title =
        shape != nullptr && !shape->type->has(defined_in_python) ? shape->type->native->name : "";
    if (title != "enumerate" && title != "zip" && title != "dict_itemiterator") return leave_to_runtime();
    const Value iterator = guard_shape(object_in(slot_of(instruction.b)), instruction.version);
    if (title == "enumerate") {
        const Value count = load(iterator, &EnumerateFields::count);
        const Value item = call_quietly(helpers::next_of_enumerate, {iterator});
        side_path({Condition::equal, item, constant(0)}, leave_to_runtime);
        put_number(slot_of(unpacking.a), count);
        put_borrowed(slot_of(unpacking.c), item);
    } else {
        const Value pair = call_quietly(title == "zip" ? helpers::next_of_zip : helpers::next_of_items, {iterator});
        side_path({Condition::equal, pair, constant(0)}, leave_to_runtime);
        put_borrowed(slot_of(unpacking.a), load(pair, 0));
        put_borrowed(slot_of(unpacking.c), load(pair, sizeof(Ref<>)));
    }
    jump(start + 1);
}

void Builder::for_next(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const std::int32_t target = index_ + instruction.a;
    const Kind kind = opcode == Opcode::ForNextRange   ? Kind::RangeIterator
                      : opcode == Opcode::ForNextList  ? Kind::ListIterator
                      : opcode == Opcode::ForNextTuple ? Kind::TupleIterator
                                                       : unknown;
    if (opcode == Opcode::ForNextPair) return for_next_pair(instruction);
    const Shape* shape = opcode == Opcode::ForNextBySlot ? shapes_.find(instruction.version) : nullptr;
    const TypeSpec* spec = shape != nullptr ? shape->type->native : nullptr;
    const bool is_plain =
        spec != nullptr &&
        (spec == &AsciiIterator::spec || spec == &SetIterator::spec || spec == &backwards_spec ||
         spec == &BytesIterator::spec || spec == &ByteArrayIterator::spec || spec->storage.kind == Kind::DictIterator);
    if (is_plain || (kind != unknown && kind != Kind::RangeIterator && failures() != 0)) {
        const Value item = call_quietly(helpers::next_plainly, {object_in(slot_of(instruction.b))});
        side_path({Condition::equal, item, constant(0)},
                  [&] { use_runtime(run<helpers::for_next>, course_of(true), target); });
        put_borrowed(slot_of(instruction.c), item);
        return jump(target);
    }
    if (kind == unknown || failures() != 0)
        return use_runtime(run<helpers::for_next>, course_of(opcode == Opcode::ForNextBySlot), target);
    const int source = slot_of(instruction.b);
    const Value iterator = guard_kind(object_in(source), kind);
    const auto end_loop = [&] {
        vacate(source);
        finish(index_ + 1);
        go_to(index_);
    };
    if (kind == Kind::RangeIterator) {
        const Value remaining = load(iterator, &RangeIterator::remaining);
        side_path({Condition::equal, remaining, constant(0)}, end_loop);
        store(iterator, offset_of(&RangeIterator::remaining), emit(Op::Subtract, remaining, constant(1)));
        const Value number = load(iterator, &RangeIterator::upcoming);
        store(iterator, offset_of(&RangeIterator::upcoming),
              emit(Op::Add, number, load(iterator, &RangeIterator::step)));
        put_number(slot_of(instruction.c), number);
        return jump(target);
    }
    // The two kinds of iterator are laid out alike.
    const bool is_list = kind == Kind::ListIterator;
    const Value sequence = load(iterator, &ListIterator::sequence);
    guard(Condition::unequal, sequence, constant(0), Exit::Reason::routine);
    const Value position = load(iterator, &ListIterator::position);
    side_path({Condition::not_above, is_list ? load(sequence, &List::size) : load(sequence, &Tuple::size), position},
              [&] {
                  store(iterator, offset_of(&ListIterator::sequence), constant(0));
                  facts_[sequence].is_present = true;
                  doomed_.push_back(sequence);
                  // It now refers to nothing, so freeing it takes no call.
                  emit({.op = Op::Release,
                        .inputs = {take(source, true), no_value, no_value, no_value},
                        .width = Heap::size_class(sizeof(ListIterator), Heap::containers)});
                  end_loop();
              });
    store(iterator, offset_of(&ListIterator::position), emit(Op::Add, position, constant(1)));
    const Value items = is_list ? load(sequence, &List::storage) : sequence;
    put_borrowed(slot_of(instruction.c), load(items, is_list ? 0 : sizeof(Tuple), sizeof(Ref<>), position));
    jump(target);
}

// A built-in such as sum() may take the value while the generator goes straight on.
void Builder::yield(const Instruction& instruction) {
    const auto suspend = [&] { use_runtime(helpers::yield, Course::may_call); };
    if (!instruction.has(discards)) return suspend();
    const Value absorber = load(load(frame_, &vm::Frame::generator), &Generator::absorber);
    side_path({Condition::equal, absorber, constant(0)}, suspend);
    const Value is_taken = call_quietly(helpers::offer, {absorber, object_in(slot_of(instruction.b))});
    side_path({Condition::equal, is_taken, constant(0)}, suspend);
    if (instruction.has(consumes_b)) vacate(slot_of(instruction.b), true);
}

}  // namespace longhand::jit
