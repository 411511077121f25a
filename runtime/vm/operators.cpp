// The general instructions for operators and comparisons, and the choice of their special forms.
#include <bit>

#include "objects/core/keys.hpp"
#include "objects/long/double_word.hpp"
#include "objects/type/attributes.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/registers.hpp"

namespace longhand::vm {

namespace {

// The special forms of one operator on one type, by where the right operand is.
struct FormPair {
    Opcode with_register = Opcode::Binary, with_constant = Opcode::Binary;

    bool exists() const { return with_register != Opcode::Binary; }
    Opcode suiting(const Instruction* ip) const { return ip->has(constant_c) ? with_constant : with_register; }
};

struct SpecialForms {
    FormPair for_ints, for_floats;
};

constexpr SpecialForms special_forms(Operator operation) {
    using enum Opcode;
    switch (operation) {
    case Operator::Add: return {{AddInt, AddIntConstant}, {AddFloat, AddFloatConstant}};
    case Operator::Subtract: return {{SubtractInt, SubtractIntConstant}, {SubtractFloat, SubtractFloatConstant}};
    case Operator::Multiply: return {{MultiplyInt, MultiplyIntConstant}, {MultiplyFloat, MultiplyFloatConstant}};
    case Operator::TrueDivide: return {{}, {TrueDivideFloat, TrueDivideFloatConstant}};
    case Operator::FloorDivide: return {{FloorDivideInt, FloorDivideIntConstant}, {}};
    case Operator::Modulo: return {{ModuloInt, ModuloIntConstant}, {}};
    case Operator::Power: return {{PowerInt, PowerIntConstant}, {PowerFloat, PowerFloatConstant}};
    case Operator::ShiftLeft: return {{ShiftLeftInt, ShiftLeftIntConstant}, {}};
    case Operator::ShiftRight: return {{ShiftRightInt, ShiftRightIntConstant}, {}};
    case Operator::And: return {{AndInt, AndIntConstant}, {}};
    case Operator::Or: return {{OrInt, OrIntConstant}, {}};
    case Operator::Xor: return {{XorInt, XorIntConstant}, {}};
    default: return {};
    }
}

Opcode choose_for_words(Instruction* ip, FormPair usual, std::int64_t right) {
    ip->shared_int_count = ip->has(transient) ? 0 : Context::cached_int_count;
    ip->integer = right;
    // Flooring makes these exact for negative numbers too.
    if (ip->has(constant_c) && right > 0 && std::has_single_bit(static_cast<std::uint64_t>(right))) {
        if (usual.with_register == Opcode::ModuloInt) {
            ip->integer = right - 1;
            return Opcode::AndIntConstant;
        }
        if (usual.with_register == Opcode::FloorDivideInt) {
            ip->integer = std::countr_zero(static_cast<std::uint64_t>(right));
            return Opcode::ShiftRightIntConstant;
        }
    }
    return usual.suiting(ip);
}

Opcode choose_binary(Instruction* ip, Object* left, Object* right) {
    const auto operation = static_cast<Operator>(ip->operation);
    const SpecialForms forms = special_forms(operation);
    if (is_word_for(operation, left) && is_word_for(operation, right) && forms.for_ints.exists()) {
        return choose_for_words(ip, forms.for_ints, word_of(right));
    }
    if (double unused = 0; forms.for_floats.exists() && read_real(left, unused) && read_real(right, ip->real)) {
        ip->accepts_ints = !forms.for_ints.exists() || (ip->has(constant_c) && is_real(right));
        return forms.for_floats.suiting(ip);
    }
    if (left->kind == Kind::Complex || right->kind == Kind::Complex) {
        const bool is_simple =
            operation == Operator::Add || operation == Operator::Subtract || operation == Operator::Multiply;
        if (is_simple) return Opcode::BinaryComplex;
    }
    const bool are_ints = kinds::ints.has(left->kind) && kinds::ints.has(right->kind);
    if (!are_ints || operation == Operator::MatrixMultiply) return Opcode::Binary;
    ip->integer = 0;
    return Opcode::BinaryLong;
}

// Where the next instruction will store this one's result, if its cache says so.
Ref<>* destination_of_result(const Frame& frame) {
    const Instruction& next = frame.ip[1];
    if (next.b != frame.ip->a) return nullptr;
    switch (next.opcode) {
    case Opcode::StoreNameCached:
        return is_exactly<Dict>(frame.registers[0]) && as<Dict>(frame.registers[0])->version == next.version
                   ? next.place
                   : nullptr;
    case Opcode::StoreGlobalCached: return frame.function()->globals->version == next.version ? next.place : nullptr;
    case Opcode::StoreCell: return &static_cast<Cell*>(frame.registers[next.a].get())->value;
    case Opcode::StoreFree: return &static_cast<Cell*>(frame.function()->closure->at(next.a))->value;
    case Opcode::StoreAttributeOwn: {
        Object* object = frame.registers[next.a];
        if (object->shape->version != next.version || next.integer >= attributes_of(object).capacity) return nullptr;
        return &attributes_of(object).values[next.integer];
    }
    case Opcode::StoreAttributeOfMany: {
        Object* object = frame.registers[next.a];
        const AttributePlan& plan = machine().store_plans.find(object->shape->version, next.object, next.name_hash);
        const bool is_known = plan.opcode == Opcode::StoreAttributeOwn && plan.cache < attributes_of(object).capacity;
        return is_known ? &attributes_of(object).values[plan.cache] : nullptr;
    }
    default: return nullptr;
    }
}

// The one reference to the left operand that will outlast the instruction, if that is about to be overwritten by the
// result. Nobody can then tell if the operand is changed in place.
Ref<>* sole_holder(const Frame& frame) {
    const Instruction* ip = frame.ip;
    Ref<>& left = frame.registers[ip->b];
    if (left->references == 1) return ip->has(consumes_b) || ip->a == ip->b ? &left : nullptr;
    Ref<>* destination = left->references == 2 && ip->has(consumes_b) ? destination_of_result(frame) : nullptr;
    return destination != nullptr && *destination == left.get() ? destination : nullptr;
}

Status concatenate(Frame& frame, Str* left, Str* right) {
    if (frame.ip->has(swapped)) return frame.produce(Str::concatenate(right, left));
    Ref<>* holder = left != right ? sole_holder(frame) : nullptr;
    if (holder == nullptr) return frame.produce(Str::concatenate(left, right));
    if (holder != &frame.registers[frame.ip->b]) frame.registers[frame.ip->b] = nullptr;
    Str::append(reinterpret_cast<Ref<Str>&>(*holder), right);
    return frame.produce(*holder);
}

// Arithmetic on exact ints, bools and floats with no search for a method, or null where that is needed after all.
Ref<> combine_numbers(Operator operation, Object* left, Object* right) {
    using enum Operator;
    if (operation == MatrixMultiply) return nullptr;
    if (!is_real(left) && !is_real(right)) {
        if (left->kind == Kind::Bool || right->kind == Kind::Bool) return nullptr;
        return long_binary(operation, as<LongObject>(left), as<LongObject>(right));
    }
    double first = 0;
    double second = 0;
    return is_arithmetic(operation) && read_real(left, first) && read_real(right, second)
               ? float_binary(operation, first, second)
               : nullptr;
}

bool is_plain_container(const Object* object) { return kinds::containers.has(object->kind); }

// Between exact built-in types the left one is asked first, so its slot can be called with no search.
Ref<> ask_container(const Instruction* ip, Object* left, Object* right) {
    const auto operation = static_cast<Operator>(ip->operation);
    const Slots& slots = left->type()->slots;
    if (ip->has(in_place) && (slots.in_place_operators & operator_set(operation)) != 0)
        return slots.in_place(left, right, operation);
    if ((slots.binary_operators & operator_set(operation)) != 0) return slots.binary(operation, left, right);
    return not_implemented();
}

// The left operand's special method, if it is written in Python and the right operand's has no claim to go first.
Function* method_to_inline(Object* left, Object* right, Name which) {
    Type* type = left->type();
    if (!type->has(defined_in_python) || (right->type() != type && is_subtype(right->type(), type))) return nullptr;
    return python_method(left, which);
}

// The same for an operator, whose form for `+=` is asked first.
Function* first_method(const Instruction* ip, Object* left, Object* right) {
    const auto operation = static_cast<Operator>(ip->operation);
    if (!left->type()->has(overrides_operators)) return nullptr;
    Object* updater = ip->has(in_place) ? find_special(left, method_name(operation, Role::InPlace)) : nullptr;
    return updater != nullptr ? as<Function>(updater)
                              : method_to_inline(left, right, method_name(operation, Role::Forward));
}

// A plain number on the left declines any instance of a class that has no built-in base.
Function* reflected_method(Object* right, Operator operation) {
    return right->layout == Kind::Instance ? python_method(right, method_name(operation, Role::Reflected)) : nullptr;
}

[[gnu::always_inline]] inline std::pair<Object*, Object*> operands_in_order(const Frame& frame) {
    return frame.ip->has(swapped) ? std::pair(frame.c(), frame.b()) : std::pair(frame.b(), frame.c());
}

Compare comparison_in_order(const Instruction* ip) {
    const auto comparison = static_cast<Compare>(ip->operation);
    return ip->has(swapped) ? mirrored(comparison) : comparison;
}

// Serves both Compare and JumpIfCompare.
Status conclude_comparison(Frame& frame, Ref<> result) {
    if (!result || frame.ip->opcode == Opcode::Compare) return frame.produce(std::move(result));
    return frame.branch(is_true(result));
}

// The words that compare in a given way with a constant are one run, if that may wrap from the greatest to the least.
Opcode choose_range(Instruction* ip, std::int64_t constant) {
    if (constant == INT64_MIN || constant == INT64_MAX) return Opcode::JumpIfCompare;
    const auto jumps_for = [orderings = ip->jumps_on](int order) { return satisfies(orderings, order, 0); };
    const std::int64_t first = jumps_for(-1) && !jumps_for(1) ? INT64_MIN : constant + (jumps_for(0) ? 0 : 1);
    const std::int64_t last = jumps_for(1) && !jumps_for(-1) ? INT64_MAX : constant - (jumps_for(0) ? 0 : 1);
    ip->integer = first;
    ip->jump_run = static_cast<std::uint64_t>(last) - first;
    return Opcode::JumpIfCompareIntConstant;
}

Opcode choose_comparison(Instruction* ip, Object* left, Object* right) {
    const auto asked = static_cast<Compare>(ip->operation);
    ip->jumps_on = ip->has(negated) ? opposite(asked) : asked;
    if (is_word(left) && is_word(right)) {
        return ip->has(constant_c) ? choose_range(ip, word_of(right)) : Opcode::JumpIfCompareInt;
    }
    if (double unused = 0; read_real(left, unused) && read_real(right, ip->real)) {
        return FormPair{Opcode::JumpIfCompareFloat, Opcode::JumpIfCompareFloatConstant}.suiting(ip);
    }
    ip->object = right;
    const bool asks_equality = is_equality(asked);
    if (left->kind == Kind::Str && right->kind == Kind::Str) {
        return asks_equality ? Opcode::JumpIfEqualString : Opcode::JumpIfCompareString;
    }
    return asks_equality && compares_by_identity(left) && compares_by_identity(right) ? Opcode::JumpIfEqualObject
                                                                                      : Opcode::JumpIfCompare;
}

// Puts the instruction in its general form, whose cache says what the operands have been.
[[gnu::always_inline]] inline void note_operands(Instruction* ip, Opcode general, Object* first, Object* second) {
    if (std::exchange(ip->opcode, general) != general) ip->version = 0;
    ip->seen[0].add(first->kind);
    ip->seen[1].add(second->kind);
}

}  // namespace

Status binary_long(Frame& frame) {
    frame.settle_operands();
    auto* left = static_cast<LongObject*>(frame.registers[frame.ip->b].get());
    auto* right = static_cast<LongObject*>(frame.c());
    const auto operation = static_cast<Operator>(frame.ip->operation);
    if (!kinds::ints.has(left->kind) || !kinds::ints.has(right->kind)) return binary(frame);
    if (is_word(left) && is_word(right)) return binary(frame);
    if (Ref<> result = combine_double_words(operation, left, right)) return frame.produce(std::move(result));
    if (frame.ip->opcode == Opcode::BinaryLong && (!is_short_int(left) || !is_short_int(right))) frame.ip->integer = 1;
    if (left->kind == Kind::BigInt && sole_holder(frame) != nullptr && long_update_in_place(operation, left, right)) {
        return frame.produce(left);
    }
    return frame.produce(long_binary(operation, left, right));
}

// What is left of binary() for numbers, and for objects whose methods must be searched for.
[[gnu::noinline]] static Status binary_by_search(Frame& frame) {
    frame.settle_operands();
    Instruction* ip = frame.ip;
    const auto operation = static_cast<Operator>(ip->operation);
    const auto [left, right] = operands_in_order(frame);
    specialise(ip, choose_binary(ip, frame.b(), frame.c()));
    if (kinds::real_numbers.has(left->kind) && kinds::real_numbers.has(right->kind)) {
        if (Ref<> result = combine_numbers(operation, left, right); result || exception_pending())
            return frame.produce(std::move(result));
    }
    const bool is_reflected = kinds::real_numbers.has(left->kind);
    if (Function* method = is_reflected ? reflected_method(right, operation) : first_method(ip, left, right)) {
        const auto [self, other] = is_reflected ? std::pair(right, left) : std::pair(left, right);
        if (is_reflected || !ip->has(swapped)) {
            ip->version = self->shape->version;
            ip->object = method;
            specialise(ip, is_reflected ? Opcode::BinaryReflected : Opcode::BinaryMethod);
        }
        return machine().push_operation(method, self, {&other, 1});
    }
    return frame.produce((ip->has(in_place) ? in_place_operation : binary_operation)(operation, left, right));
}

Status binary(Frame& frame) {
    Instruction* ip = frame.ip;
    Object *left = frame.registers[ip->b], *right = frame.c();
    note_operands(ip, Opcode::Binary, left, right);
    if (left->kind == Kind::Str && right->kind == Kind::Str && static_cast<Operator>(ip->operation) == Operator::Add)
        return concatenate(frame, static_cast<Str*>(left), static_cast<Str*>(right));
    if (ip->has(swapped)) std::swap(left, right);
    // A container keeps no int that it is combined with, so that needs no settling.
    if (is_plain_container(left) && kinds::plain_data.has(right->kind)) {
        Ref<> result = ask_container(ip, left, right);
        if (result != not_implemented()) return frame.produce(std::move(result));
    }
    return binary_by_search(frame);
}

Status unary(Frame& frame) {
    return frame.produce(unary_operation(static_cast<Unary>(frame.ip->operation), frame.b()));
}

Maybe<bool> test_truth(Frame& frame) {
    Object* value = frame.b();
    const Type* type = value->type();
    frame.ip->seen[0].add(value->kind);
    if (type->slots.truth == nullptr && type->slots.length == nullptr) return true;
    if (type->has(defined_in_python)) frame.ip->seen[0].bits |= KindSet::scripted;
    return is_true(value);
}

Status compare(Frame& frame) {
    frame.settle_operands();
    Instruction* ip = frame.ip;
    const Compare comparison = comparison_in_order(ip);
    const auto [left, right] = operands_in_order(frame);
    if (left->kind == right->kind && is_plain_container(left)) {
        Ref<> result = left->type()->slots.compare(left, right, comparison);
        if (result != not_implemented()) return conclude_comparison(frame, std::move(result));
    }
    if (is_equality(comparison) && compares_by_identity(left) && compares_by_identity(right))
        return conclude_comparison(frame, boolean(satisfies(comparison, left != right, false)));
    if (Function* method = method_to_inline(left, right, method_name(comparison))) {
        if (ip->opcode == Opcode::JumpIfCompare && !ip->has(swapped)) {
            ip->version = left->shape->version;
            ip->object = method;
            specialise(ip, Opcode::JumpIfCompareMethod);
        }
        return machine().push_operation(method, left, {&right, 1});
    }
    return conclude_comparison(frame, objects::compare(left, right, comparison));
}

Status jump_if_compare(Frame& frame) {
    note_operands(frame.ip, Opcode::JumpIfCompare, frame.b(), frame.c());
    const std::uint64_t seen = frame.ip->version;
    specialise(frame.ip, choose_comparison(frame.ip, frame.b(), frame.c()));
    if (frame.ip->opcode == Opcode::JumpIfCompare) frame.ip->version = seen;
    return compare(frame);
}

Status jump_if_caught(Frame& frame) { return frame.branch(exception_is_caught_by(frame.b(), frame.c())); }

Status finish_operation(Frame& frame, Ref<> result) {
    const Opcode general = compiler::general_form(frame.ip->opcode);
    const bool declined = result == not_implemented();
    if (general == Opcode::Binary && declined) {
        const auto [left, right] = operands_in_order(frame);
        result = resume_operation(static_cast<Operator>(frame.ip->operation), left, right, frame.ip->has(in_place));
    } else if (general == Opcode::Compare || general == Opcode::JumpIfCompare) {
        const auto [left, right] = operands_in_order(frame);
        if (declined) result = reflected_compare(left, right, comparison_in_order(frame.ip));
        return conclude_comparison(frame, std::move(result));
    }
    const bool stores = general == Opcode::SetItem || general == Opcode::StoreAttribute;
    return stores ? frame.proceed() : frame.produce(std::move(result));
}

}  // namespace longhand::vm
