// The C++ functions that compiled code calls. There are two kinds.
//
// A *runtime* helper does a whole instruction on a frame that is up to date, and anything may happen meanwhile.
//
// A *quiet* helper runs no Python code, raises nothing and looks at no frame, so compiled code keeps all that it knows.
// Where it cannot give the answer on those terms it changes nothing, and gives -1 or null. The code then exits.
#pragma once

#include <exception>

#include "objects/bytes/bytearray.hpp"
#include "objects/callables/absorber.hpp"
#include "objects/set/set.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/jit/ir.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::jit::helpers {

using namespace objects;
using vm::Frame;

// ---- runtime_helpers.cpp ----

// Gives one of these two, or else the address of the code that is to go on with the machine's current frame.
using Runtime = std::uintptr_t (*)(Frame*) noexcept;
inline constexpr std::uintptr_t went_on = 0, jumped = 1;

// Each is such an address. The last is for use inside a `catch`.
std::uintptr_t transfer() noexcept;
std::uintptr_t leave_raising() noexcept;
std::uintptr_t leave_throwing() noexcept;

template <class Work>
[[gnu::always_inline]] inline std::uintptr_t run_work(Frame* frame, Work work) noexcept {
    const compiler::Instruction* instruction = frame->ip;
    const vm::Machine& machine = vm::machine();
    const std::uint32_t disturbances = machine.disturbances;
    try {
        if (!work(*frame)) return leave_raising();
    } catch (...) {
        return leave_throwing();
    }
    if (machine.frame != frame || machine.disturbances != disturbances) return transfer();
    return frame->ip == instruction + 1 ? went_on : jumped;
}
template <Status (*work)(Frame&)>
[[gnu::flatten]] std::uintptr_t run(Frame* frame) noexcept {
    return run_work(frame, [](Frame& own) { return work(own); });
}

// For a call whose callee is known, and so need not be in its register. With no native function it is the class `self`,
// and with no `self` it is a method.
std::uintptr_t call_native(Frame* frame, const Native* native, Object* self) noexcept;

// For an instruction that has no fast path, or null if only the interpreter can do it.
Runtime runtime_for(compiler::Opcode general);
// The kind of its result, or Other if that varies.
Kind kind_made_by(compiler::Opcode general);
Status call(Frame& frame);
Status load_global(Frame& frame);
Status binary(Frame& frame);
Status build_sequence(Frame& frame);
// Completes the instruction whose call has returned, to compiled code, a result that needs more work.
Status finish_call(Frame& frame);
Object*& unusual_result();
Status load_attribute(Frame& frame);
Status get_item(Frame& frame);
Status set_item(Frame& frame);
Status test_truth(Frame& frame);
Status test_membership(Frame& frame);
Status get_iterator(Frame& frame);
Status for_next(Frame& frame);
// The commonest are made beside their work, which is then in line.
extern template std::uintptr_t run<call>(Frame*) noexcept;
extern template std::uintptr_t run<binary>(Frame*) noexcept;
extern template std::uintptr_t run<get_item>(Frame*) noexcept;
extern template std::uintptr_t run<for_next>(Frame*) noexcept;
std::uintptr_t next_pair(Frame* frame) noexcept;
std::uintptr_t yield(Frame* frame) noexcept;
// The stubs call these two, since the code that was running may be freed meanwhile.
struct Destination {
    std::uintptr_t address;
    Object* result = nullptr;
};
Destination return_to_caller(Frame* frame) noexcept;
Destination catch_or_leave() noexcept;
// Completes a frame that compiled code has pushed for code that is not compiled.
void begin_interpreting(Frame* frame) noexcept;

// ---- quiet_helpers.cpp, quiet_attributes.cpp and quiet_containers.cpp ----

inline std::int64_t offset_in_machine(const void* field) {
    return static_cast<const char*>(field) - reinterpret_cast<const char*>(&vm::machine());
}

// A tuple to look for, and ints to put in it. None of them is ever kept, or counted.
struct StandIn {
    static constexpr int most_items = 4;
    StandIn();

    Object header;
    std::size_t size = 0;
    Object* items[most_items] = {};
    struct {
        Object header;
        std::int64_t value;
    } words[most_items];
};
static_assert(offsetof(StandIn, items) == sizeof(Tuple) && sizeof(StandIn::words[0]) == sizeof(LongObject));
StandIn& stand_in();

// These two never fail. They may pass the limit on memory by a block, and compiled code then soon stops.
Object* box_word(std::int64_t value) noexcept;
Object* box_real(double value) noexcept;
void drop_numbers(Ref<>* first, std::int64_t count) noexcept;
void insist_on_nothing(const Object* object, std::int64_t slot, std::int64_t index) noexcept;  // For tests.
void* allocate_cell(std::int64_t bytes, std::int64_t pool) noexcept;
std::int64_t recheck(Assumptions* assumptions) noexcept;
// Matches the arguments above a function to its parameters, in place.
std::int64_t bind(Ref<>* function, std::int64_t count, Tuple* keywords) noexcept;
std::int64_t make_room(List* list) noexcept;
std::int64_t toss_coin() noexcept;

std::int64_t power_of_words(std::int64_t base, std::int64_t exponent) noexcept;  // Or the least word.
double power_of_reals(double base, double exponent) noexcept;                    // Or NaN.
double floor_divide_reals(double left, double right) noexcept;
double floor_modulo_reals(double left, double right) noexcept;
std::int64_t truth_plainly(Object* object) noexcept;
std::int64_t compare_plainly(Object* left, Object* right, std::int64_t comparison) noexcept;
std::int64_t length_plainly(Object* object) noexcept;
std::int64_t is_instance_plainly(Object* object, Object* classes) noexcept;
std::int64_t is_instance_of_constant(Object* object, Type* type, ShapeTable* table) noexcept;
std::int64_t derives_from(Object* object, Type* type, ShapeTable* table) noexcept;  // And is not of that very class.
bool checks_instances_plainly(Object* type) noexcept;  // Its metaclass leaves isinstance() to `type`.
std::int64_t is_caught(Object* exception, Object* classes) noexcept;
std::int64_t is_same_text(const Str* left, const Str* right) noexcept;
std::int64_t holds_method(Object* first) noexcept;
std::int64_t offer(const Absorber* absorber, Object* item) noexcept;

// What these give is borrowed.
Object* find_value(Object* object, Str* key, ShapeTable* table) noexcept;
Object* find_method(Object* object, Str* key, ShapeTable* table) noexcept;
Object* find_super_method(Object* self, Str* key, ShapeTable* table, Type* own_class) noexcept;
std::intptr_t find_key(Dict* dict, Object* key) noexcept;  // The value, or null if there is none.
std::intptr_t find_word(Dict* dict, std::int64_t key) noexcept;
std::int64_t holds_plainly(Object* container, Object* item) noexcept;
std::int64_t holds_word(Object* container, std::int64_t item) noexcept;
std::int64_t add_plainly(Set* set, Object* key) noexcept;

// Each moves an iterator on, unless it is at its end, and gives the item, or where the two are.
Object* next_plainly(Object* iterator) noexcept;
Object* next_of_enumerate(Object* iterator) noexcept;
Object* const* next_of_zip(Object* iterator) noexcept;
Object* const* next_of_items(Object* iterator) noexcept;

// Each gives where a value is to be stored, which it makes if need be.
Ref<>* place_of_attribute(Object* object, Str* key, ShapeTable* table) noexcept;
Ref<>* place_of_key(Dict* dict, Object* key) noexcept;
Ref<>* place_of_word(Dict* dict, std::int64_t key) noexcept;
const char* place_of_byte(Object* bytes, std::int64_t index) noexcept;
// For an array of ints. The first gives the least word, and the second zero, if it cannot be done.
std::int64_t read_array(PackedItems* array, std::int64_t index) noexcept;
std::int64_t write_array(PackedItems* array, std::int64_t index, std::int64_t value) noexcept;
const char* place_of_real(Object* array, std::int64_t index) noexcept;

// What these give is owned. The caller fills in the items.
Object* make_list(std::int64_t count) noexcept;
Object* make_range_iterator(std::int64_t start, std::int64_t stop, std::int64_t step) noexcept;
Object* combine_complex(Object* left, Object* right, std::int64_t operation) noexcept;
Object* combine_short_ints(Object* left, Object* right, std::int64_t operation) noexcept;
Object* iterate_plainly(Object* iterable) noexcept;
// These two may also give null with an exception on its way, which the exit then raises.
Object* slice_plainly(Object* sequence, std::int64_t start, std::int64_t stop, std::int64_t step) noexcept;
// The native function, or else the class `self`, must run no Python code if its arguments are leaves. Those may be
// null.
Object* call_plainly(const Native* native, Object* self, Object* first, Object* second) noexcept;

}  // namespace longhand::jit::helpers
