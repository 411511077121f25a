// Attributes. A site that has seen one shape gets a guard and a load. One that sees many asks a quiet helper.
#include "objects/type/attributes.hpp"
#include "objects/module/module.hpp"
#include "objects/type/classes.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

namespace {

// A first failure may only mean that the class has changed since.
constexpr int failures_of_one_shape = 2, failures_of_many = 3;

}  // namespace

Value Builder::attribute_values(Value instance) {
    return load(instance, offset_of(&Instance::attributes) + offset_of(&Attributes::values));
}

void Builder::guard_class(Value type, std::uint64_t version) {
    const Value found = load(type, offset_of(&Type::root_shape) + offset_of(&Shape::version));
    guard(Condition::equal, found, constant(static_cast<std::int64_t>(version)));
}

void Builder::prepare_method(const Instruction& instruction, Value method) {
    put_borrowed(slot_of(instruction.a - 1), method);
    move(slot_of(instruction.a), slot_of(instruction.b), instruction.has(consumes_b));
}

bool Builder::load_known_attribute(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const int source = slot_of(instruction.b);
    Value value = no_value;
    if (opcode == Opcode::LoadAttributeOfModule) {
        const Value module = guard_kind(object_in(source), Kind::Module);
        Object* hint = facts_[module].hint;
        Dict* globals = hint != nullptr && is<Module>(hint) ? as<Module>(hint)->globals.get() : nullptr;
        Dict::Entry* entry =
            globals != nullptr ? globals->find_name_entry(as<Str>(code()->constants->at(instruction.c))) : nullptr;
        const std::uint64_t version = entry != nullptr ? globals->watch() : instruction.version;
        const Value found = load(load(module, &Module::globals), &Dict::version);
        guard(Condition::equal, found, constant(static_cast<std::int64_t>(version)));
        value = load(address(entry != nullptr ? &entry->value : instruction.place), 0);
        if (entry != nullptr) facts_[value].hint = entry->value;
    } else if (opcode == Opcode::LoadAttribute || opcode == Opcode::LoadAttributeOfMany ||
               opcode == Opcode::LoadAttributeInDict || opcode == Opcode::LoadAttributeComputed ||
               shapes_.find(instruction.version) == nullptr) {
        return false;
    } else if (opcode == Opcode::LoadAttributeOwn || opcode == Opcode::TestAttributeOwn) {
        const Value values = attribute_values(guard_shape(object_in(source), instruction.version));
        value = load(values, instruction.integer * static_cast<std::int64_t>(sizeof(Ref<>)));
        // Only a member of __slots__ can be missing from an instance of the right shape.
        if (instruction.integer < shapes_.find(instruction.version)->type->slot_count) guard_present(value);
    } else if (opcode == Opcode::LoadMethod) {
        guard_shape(object_in(source), instruction.version);
        return prepare_method(instruction, object_constant(instruction.object)), true;
    } else if (opcode == Opcode::LoadAttributeProperty) {
        if (!vm::holds_function(*instruction.place)) return false;
        guard_shape(object_in(source), instruction.version);
        return call_special(as<Function>(*instruction.place), {source}, instruction.has(consumes_b) ? 1 : 0,
                            vm::OnReturn::Store);
    } else {
        const bool is_inherited = opcode == Opcode::LoadAttributeInherited;
        if (is_inherited && (*instruction.place)->type()->has(defined_in_python)) return false;
        if (opcode == Opcode::LoadClassMethod && !vm::holds_function(*instruction.place)) return false;
        if (is_inherited) {
            guard_shape(object_in(source), instruction.version);
        } else {
            guard_class(guard_kind(object_in(source), Kind::Type), instruction.version);
        }
        if (opcode == Opcode::LoadClassMethod)
            return prepare_method(instruction, object_constant(*instruction.place)), true;
        value = load(address(instruction.place), 0);
        facts_[value].hint = *instruction.place;
    }
    consume(instruction);
    put_borrowed(slot_of(instruction.a), value);
    return true;
}

void Builder::load_attribute(const Instruction& instruction) {
    if (failures() < failures_of_one_shape && load_known_attribute(instruction)) return;
    const Opcode opcode = instruction.opcode;
    if (opcode == Opcode::LoadAttribute || opcode == Opcode::LoadAttributeComputed ||
        opcode == Opcode::LoadAttributeProperty ||
        failures() >=
            (opcode == Opcode::LoadAttributeOfMany || opcode == Opcode::LoadAttributeInDict ? 2 : failures_of_many)) {
        return use_runtime(run<helpers::load_attribute>);
    }
    // An attribute that is called is most often a method. If that has proved wrong, it is taken for a plain value.
    const bool is_method = opcode == Opcode::LoadMethod ||
                           (instruction.has(for_call) && failures() == 0 &&
                            (opcode == Opcode::LoadAttributeOfMany || opcode == Opcode::LoadAttributeInDict));
    const Value object = object_in(slot_of(instruction.b));
    const Value key = address(code()->constants->at(instruction.c));
    const Value found = guard_present(emit(is_method ? Op::FindMethod : Op::FindValue, object, key));
    if (is_method) return prepare_method(instruction, found);
    consume(instruction);
    put_borrowed(slot_of(instruction.a), found);
}

void Builder::load_super_method(const Instruction& instruction) {
    const compiler::Bytecode& bytecode = compiler::bytecode_of(code());
    if (failures() != 0 || code()->positional_count == 0 || bytecode.first_is_cell || bytecode.class_cell == no_operand)
        return use_runtime(run<vm::load_super_method>);
    Object* cell = level().function->closure->at(bytecode.class_cell);
    const Value own_class =
        load(load(load(running_function(), &Function::closure), sizeof(Tuple) + bytecode.class_cell * sizeof(Ref<>)),
             &Cell::value);
    Str* key = as<Str>(code()->constants->at(instruction.c));
    const Value self = guard_present(object_in(slot_of(0)));
    const Value method = guard_present(
        call_quietly(helpers::find_super_method, {object_in(slot_of(instruction.a)), own_class, self, address(key)}));
    if (Object* known = as<Cell>(cell)->value; known != nullptr && is<Type>(known))
        facts_[method].hint = lookup_after(as<Type>(known), as<Type>(known), key);
    put_borrowed(slot_of(instruction.a - 1), method);
    move(slot_of(instruction.a), slot_of(0), false);
}

void Builder::store_attribute(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const bool is_by_shape = opcode == Opcode::StoreAttributeOwn || opcode == Opcode::StoreAttributeNew;
    if (opcode == Opcode::StoreAttribute || opcode == Opcode::StoreAttributeProperty ||
        failures() >= (is_by_shape ? failures_of_many : 1))
        return use_runtime(run<vm::store_attribute>);
    const Shape* shape =
        is_by_shape && failures() < failures_of_one_shape ? shapes_.find(instruction.version) : nullptr;
    const Value object = object_in(slot_of(instruction.a));
    const int source = slot_of(instruction.b);
    if (shape == nullptr) {
        const Value place = guard_present(emit(Op::FindPlace, object, address(code()->constants->at(instruction.c))));
        forget_shapes();
        overwrite(place, 0, source, instruction.has(consumes_b));
    } else if (guard_shape(object, instruction.version); opcode == Opcode::StoreAttributeOwn) {
        overwrite(attribute_values(object), instruction.integer * static_cast<std::int64_t>(sizeof(Ref<>)), source,
                  instruction.has(consumes_b));
    } else {
        const Value capacity = load(object, offset_of(&Instance::attributes) + offset_of(&Attributes::capacity),
                                    sizeof(Attributes::capacity));
        guard(Condition::above, capacity, constant(shape->count));
        const Value value = take(source, instruction.has(consumes_b));
        store(attribute_values(object), shape->count * sizeof(Ref<>), value);
        store(object, offset_of(&Object::shape), address(instruction.shape));
        // Any other value that had the old shape may be this same object.
        for (Facts& each : facts_) each.shape = each.shape == instruction.version ? 0 : each.shape;
        for (Slot& each : state_.slots)
            each.facts.shape = each.facts.shape == instruction.version ? 0 : each.facts.shape;
        facts_[object].shape = instruction.shape->version;
    }
    consume(instruction);
}

}  // namespace longhand::jit
