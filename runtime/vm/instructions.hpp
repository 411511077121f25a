// The general form of each instruction: right for any operands, and out of the dispatch loop's way.
//
// Each function completes the frame's running instruction, or pushes a frame whose return will. Most also rewrite the
// instruction into the special form that suits the operands they have just seen. A special form that meets other
// operands comes back here, so a site adapts at once and needs no counters.
#pragma once

#include "objects/core/protocol.hpp"
#include "objects/slice/slice.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::vm {

inline void specialise(Instruction* instruction, Opcode opcode) {
    if (machine().specialises) instruction->opcode = opcode;
}

// A spare register holds a stale number at most, so anything else in a call window's first register is a method.
inline bool holds_method(const Object* first) { return first != nullptr && !kinds::real_numbers.has(first->kind); }

inline bool holds_function(const Ref<>& field) { return field && field->kind == Kind::Function; }

// Whether a class attribute is of a class that has a __get__. It may gain one with no cache hearing of it.
inline bool may_bind(const Object* value) {
    return !kinds::built_in.has(value->kind) && value->type()->slots.descriptor_get != nullptr;
}

inline bool is_native_class(const Object* object) {
    return object->kind == Kind::Type && !static_cast<const Type*>(object)->has(defined_in_python);
}

// The object's special method, if a class gives it one that is written in Python.
inline Function* python_method(Object* object, Name which) {
    Object* method = object->type()->has(defined_in_python) ? find_special(object, which) : nullptr;
    return method != nullptr ? as<Function>(method) : nullptr;
}

inline bool compares_by_identity(const Object* object) {
    return object->type()->slots.compare == Object::spec.slots.compare;
}

// For the compiled tier: see Instruction::seen.
inline void note_operand(KindSet& seen, const Object* operand) {
    seen.add(operand->kind);
    if (operand->type()->has(defined_in_python)) seen.bits |= KindSet::scripted;
}

// variables.cpp
Failure raise_unbound(Frame& frame);
Failure raise_unbound_free(Str* key);
Status load_global(Frame& frame);
Status store_global(Frame& frame);
Status load_name(Frame& frame);
Status store_name(Frame& frame);
// A name's value in a mapping of any kind: null with no exception if it is not there.
Ref<> find_in_namespace(Object* mapping, Str* key);
// The frame's namespace, or a new dict of its variables.
Ref<> locals_of(const Frame& frame);

// attributes.cpp
Status load_attribute(Frame& frame);
Status load_super_method(Frame& frame);
Status store_attribute(Frame& frame);

// operators.cpp
Status binary(Frame& frame);
Status binary_long(Frame& frame);
Status unary(Frame& frame);
Maybe<bool> test_truth(Frame& frame);  // Of b. It only gives the answer.
Status compare(Frame& frame);
Status jump_if_compare(Frame& frame);
Status jump_if_caught(Frame& frame);
// Completes the instruction whose property or special method has returned.
Status finish_operation(Frame& frame, Ref<> result);

// containers.cpp
Status get_item(Frame& frame);
Status get_slice(Frame& frame);
// Null, with no exception, unless it is a list, or a tuple or a str with a step of 1.
Ref<> slice_plainly(Object* sequence, std::int64_t start, std::int64_t stop, std::int64_t step);
// False unless each part is a word or None.
bool read_bounds(const Object* start, const Object* stop, const Object* step, SliceBounds& bounds);
Status set_slice(Frame& frame);
Status set_item(Frame& frame);

Status for_next(Frame& frame);

Status build_set(Frame& frame);
Status build_dict(Frame& frame);
Status build_slice(Frame& frame);
Status build_string(Frame& frame);
Status format_value(Frame& frame);
Status unpack(Frame& frame);

// The items of an iterable, which must number `count`, or with `at_least`, that many or more.
Ref<List> items_to_unpack(Object* iterable, std::size_t count, bool at_least);

// calls.cpp
Status call(Frame& frame);
Status call_unpacked(Frame& frame);
// The __init__ that is all there is to calling this class, if it is written in Python.
Function* plain_initializer(Type* type);
Status make_function(Frame& frame);
Status finish_construction(Frame& frame, Ref<> instance, Ref<> result);
// "name()", for messages about a call.
Ref<Str> describe_callable(Object* callable);

// control.cpp
Ref<Generator> make_generator(Frame& frame);
Status send(Frame& frame);
// Completes the ForNext or Send whose generator has returned.
Status finish_iteration(Frame& frame, OnReturn on_return, Ref<> result);
Status raise_statement(Frame& frame);
Status reraise(Frame& frame);
Status load_context(Frame& frame);

// intrinsics.cpp
Status intrinsic(Frame& frame);
// What a `class` statement does. It takes "metaclass" out of the keywords.
Ref<> build_class(Function* body, Str* title, Tuple* bases, Dict* keywords);

}  // namespace longhand::vm
