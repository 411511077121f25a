// The general instructions for subscripts, loops, displays and unpacking.
#include "objects/bytes/bytearray.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/views.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/text.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/registers.hpp"

namespace longhand::vm {

namespace {

// It must not be of a class that reads or writes its items in some other way.
bool is_float_array(Object* container) {
    const Type* type = container->type();
    return container->layout == Kind::Other && is<PackedItems>(container) && as<PackedItems>(container)->code == 'd' &&
           type->slots.get_item == type->native->slots.get_item && type->slots.set_item == type->native->slots.set_item;
}

Status push_subscript(Frame& frame, Opcode special, Function* method, Object* container, const Arguments& arguments) {
    frame.ip->version = container->shape->version;
    frame.ip->object = method;
    specialise(frame.ip, special);
    return machine().push_operation(method, container, arguments);
}

Opcode choose_get_item(Instruction* ip, Object* container, Object* key) {
    if (container->kind == Kind::Dict) return Opcode::GetItemDict;
    ip->version = container->shape->version;
    const Opcode otherwise = container->type()->slots.get_item != nullptr ? Opcode::GetItemBySlot : Opcode::GetItem;
    if (key->kind != Kind::Int) return otherwise;
    ip->integer = static_cast<LongObject*>(key)->word;
    const bool is_constant = ip->has(constant_c);
    if (container->kind == Kind::List) return is_constant ? Opcode::GetItemListConstant : Opcode::GetItemList;
    if (container->kind == Kind::Tuple) return is_constant ? Opcode::GetItemTupleConstant : Opcode::GetItemTuple;
    if (is_float_array(container)) return Opcode::GetItemFloatArray;
    return container->kind == Kind::Str ? Opcode::GetItemString : otherwise;
}

Opcode choose_set_item(Instruction* ip, Object* container, Object* key) {
    if (container->kind == Kind::List && key->kind == Kind::Int) {
        ip->integer = static_cast<LongObject*>(key)->word;
        return ip->has(constant_c) ? Opcode::SetItemListConstant : Opcode::SetItemList;
    }
    if (container->kind == Kind::Dict) return Opcode::SetItemDict;
    ip->version = container->shape->version;
    if (key->kind == Kind::Int && is_float_array(container)) return Opcode::SetItemFloatArray;
    return container->type()->slots.set_item != nullptr ? Opcode::SetItemBySlot : Opcode::SetItem;
}

Opcode choose_for_next(Instruction* ip, const Object* iterator) {
    switch (iterator->kind) {
    case Kind::RangeIterator: return Opcode::ForNextRange;
    case Kind::ListIterator: return Opcode::ForNextList;
    case Kind::TupleIterator: return Opcode::ForNextTuple;
    case Kind::Generator: return Opcode::ForNextGenerator;
    default: break;
    }
    const Slots& slots = iterator->type()->slots;
    const Instruction& target = ip[ip->a];
    ip->version = iterator->shape->version;
    const bool unpacks = target.opcode == Opcode::UnpackPair && target.b == ip->c && target.has(consumes_b);
    if (unpacks && slots.next_pair != nullptr) return Opcode::ForNextPair;
    return slots.next != nullptr ? Opcode::ForNextBySlot : Opcode::ForNext;
}

// Completes a display, whose items are the run of temporaries that the instruction names.
Status produce_display(Frame& frame, Ref<> display) {
    for (Ref<>& item : std::span(frame.registers + frame.ip->b, frame.ip->c)) clear(reinterpret_cast<Object*&>(item));
    return frame.produce(std::move(display));
}

Objects display_items(const Frame& frame) { return frame.run_of(frame.ip->b, frame.ip->c); }

bool read_bound(const Object* bound, std::int64_t& value) {
    if (bound->kind == Kind::Int) value = static_cast<const LongObject*>(bound)->word;
    return bound->kind == Kind::Int || is_none(bound);
}

}  // namespace

Status get_item(Frame& frame) {
    frame.settle_operands();
    Object* key = frame.c();
    if (auto* text = static_cast<Str*>(frame.b());
        frame.ip->opcode == Opcode::GetItemString && text->kind == Kind::Str && is_word(key)) {
        if (std::int64_t index = word_of(key); resolve_index(index, text->length))
            return frame.produce(text->character_at(index));
    }
    if (Function* method = python_method(frame.b(), Name::getitem_)) {
        return push_subscript(frame, Opcode::GetItemMethod, method, frame.b(), {&key, 1});
    }
    specialise(frame.ip, choose_get_item(frame.ip, frame.b(), key));
    return frame.produce(objects::get_item(frame.b(), key));
}

bool read_bounds(const Object* start, const Object* stop, const Object* step, SliceBounds& bounds) {
    if (!read_bound(step, bounds.step) || bounds.step == 0 || bounds.step == INT64_MIN) return false;
    bounds.start = bounds.step < 0 ? INT64_MAX : 0;
    bounds.stop = bounds.step < 0 ? INT64_MIN : INT64_MAX;
    return read_bound(start, bounds.start) && read_bound(stop, bounds.stop);
}

Ref<> slice_plainly(Object* sequence, std::int64_t start, std::int64_t stop, std::int64_t step) {
    SliceBounds bounds = {start, stop, step};
    if (sequence->kind == Kind::List) return list_slice(static_cast<List*>(sequence), bounds);
    if (bounds.step != 1 || (sequence->kind != Kind::Tuple && sequence->kind != Kind::Str)) return nullptr;
    if (auto* text = as<Str>(sequence)) {
        bounds.fit(text->length);
        return substring(text, bounds.start, bounds.start + bounds.count);
    }
    const Objects items = static_cast<Tuple*>(sequence)->items();
    bounds.fit(items.size());
    if (static_cast<std::size_t>(bounds.count) == items.size()) return sequence;
    return Tuple::make(items.subspan(bounds.start, bounds.count));
}

// For a built-in sequence with plain bounds, neither of these makes a slice object.
Status get_slice(Frame& frame) {
    Object* container = frame.b();
    frame.ip->seen[0].add(container->kind);
    Ref<>* parts = frame.registers + frame.ip->c;
    const Ref<> stop = std::move(parts[1]);
    const Ref<> step = frame.ip->operation != 0 ? std::move(parts[2]) : Ref(none());
    if (SliceBounds bounds; read_bounds(parts[0], stop, step, bounds)) {
        if (Ref<> made = slice_plainly(container, bounds.start, bounds.stop, bounds.step))
            return frame.produce(std::move(made));
    }
    return frame.produce(objects::get_item(container, make<Slice>(parts[0], stop, step).get()));
}

Status set_slice(Frame& frame) {
    Object* container = frame.a();
    Object* values = frame.c();
    frame.ip->seen[0].add(container->kind);
    frame.ip->seen[1].add(values->kind);
    const Ref<> stop = std::move(frame.registers[frame.ip->b + 1]);
    SliceBounds bounds = {0, INT64_MAX};
    if (container->kind != Kind::List || values->kind != Kind::List || values == container ||
        !read_bound(frame.b(), bounds.start) || !read_bound(stop, bounds.stop)) {
        return frame.proceed(objects::set_item(container, make<Slice>(frame.b(), stop, none()).get(), values));
    }
    bounds.fit(static_cast<List*>(container)->size);
    replace_run(static_cast<List*>(container), bounds.start, bounds.count, static_cast<List*>(values)->items());
    return frame.proceed();
}

Status set_item(Frame& frame) {
    frame.settle_operands();
    Object* container = frame.a();
    Object* const arguments[] = {frame.c(), frame.b()};
    if (frame.ip->b != no_operand) {
        if (Function* method = python_method(container, Name::setitem_)) {
            return push_subscript(frame, Opcode::SetItemMethod, method, container, {arguments, 2});
        }
        specialise(frame.ip, choose_set_item(frame.ip, container, frame.c()));
    }
    return frame.proceed(objects::set_item(container, arguments[0], arguments[1]));
}

Status for_next(Frame& frame) {
    Object* iterator = frame.b();
    specialise(frame.ip, choose_for_next(frame.ip, iterator));
    if (iterator->kind == Kind::Generator && as<Generator>(iterator)->state <= Generator::State::Suspended) {
        Frame* callee = machine().next_frame();
        if (callee == nullptr) return failure;
        machine().push_generator(*callee, as<Generator>(iterator), OnReturn::ForNext, Resumption::Send, none());
        return success;
    }
    const auto advance = iterator->type()->slots.next;
    if (Ref<> item = advance != nullptr ? advance(iterator) : next(iterator)) {
        frame.registers[frame.ip->c] = std::move(item);
        frame.take_jump();
        return success;
    }
    if (exception_pending() && !catch_exception(StopIteration)) return failure;
    return finish_iteration(frame, OnReturn::ForNext, nullptr);
}

Status build_set(Frame& frame) {
    Ref<Set> set = make<Set>();
    for (Object* item : display_items(frame)) {
        if (!set->add(item)) return failure;
    }
    return produce_display(frame, std::move(set));
}

Status build_dict(Frame& frame) {
    Ref<Dict> dict = Dict::make();
    const Objects items = display_items(frame);
    if (!items.empty()) dict->reserve(items.size() / 2);
    for (std::size_t index = 0; index < items.size(); index += 2) {
        if (!dict->set(items[index], items[index + 1])) return failure;
    }
    return produce_display(frame, std::move(dict));
}

Status build_slice(Frame& frame) {
    const Objects parts = display_items(frame);
    return produce_display(frame, make<Slice>(parts[0], parts[1], parts[2]));
}

Status build_string(Frame& frame) { return produce_display(frame, join(context().empty_string, display_items(frame))); }

Status format_value(Frame& frame) {
    Ref<> value = frame.b();
    const char conversion = static_cast<char>(frame.ip->operation);
    if (conversion != 0 && !(value = conversion == 'r' ? repr(value) : conversion == 's' ? str(value) : ascii(value))) {
        return failure;
    }
    if (frame.ip->c != no_operand) return frame.produce(format(value, static_cast<Str*>(frame.c())));
    if (value->kind == Kind::Str) return frame.produce(std::move(value));
    return frame.produce(kinds::real_numbers.has(value->kind) ? str(value) : format(value, context().empty_string));
}

Ref<List> items_to_unpack(Object* iterable, std::size_t count, bool at_least) {
    if (!is_iterable(iterable)) return raise(TypeError, "cannot unpack non-iterable {} object", type_name(iterable));
    if (const Objects known = sequence_items(iterable); at_least && known.size() > count) return List::make(known);
    const Ref<> iterator = iterate(iterable);
    if (!iterator) return failure;
    Ref<List> items = List::make();
    while (Ref<> item = next(iterator)) {
        if (items->size == count && !at_least)
            return raise(ValueError, "too many values to unpack (expected {})", count);
        items->append(std::move(item));
    }
    if (exception_pending()) return failure;
    if (items->size >= count) return items;
    return raise(ValueError, "not enough values to unpack (expected {}{}, got {})", at_least ? "at least " : "", count,
                 items->size);
}

Status unpack(Frame& frame) {
    const Instruction* ip = frame.ip;
    const bool is_pair = ip->opcode == Opcode::UnpackPair;
    const std::size_t count = is_pair ? 2 : ip->c;
    Object* source = frame.b();
    // Storing one item may run a __del__ that changes a list, so the items are copied out first.
    Ref<Tuple> items;
    if (source->kind == Kind::List && as<List>(source)->size == count) {
        items = Tuple::make(as<List>(source)->items());
    } else if (is<Tuple>(source) && as<Tuple>(source)->size == count &&
               source->type()->slots.iterate == Tuple::spec.slots.iterate) {
        items = as<Tuple>(source);
    } else if (const Ref<List> list = items_to_unpack(source, count, false)) {
        items = Tuple::make(list->items());
    } else {
        return failure;
    }
    frame.consume_operands();
    for (std::size_t index = 0; index < count; ++index) {
        frame.registers[is_pair && index == 1 ? ip->c : ip->a + index] = items->at(index);
    }
    ++frame.ip;
    return success;
}

}  // namespace longhand::vm
