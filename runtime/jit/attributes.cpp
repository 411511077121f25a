// Attributes. A site that has seen one shape gets a guard and a load. One that sees many asks a quiet helper.
#include "objects/type/attributes.hpp"
#include "objects/module/module.hpp"
#include "objects/type/classes.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;

namespace {

constexpr int failures_of_many = 2;

// The interpreter counts how often it has come back to a shape that it had left.
bool has_seen_one_shape(const Instruction& instruction) { return instruction.operation <= 2; }

}  // namespace

Value Builder::attribute_values(Value instance) {
    if (facts_[instance].room != 0) return address_at(instance, sizeof(Instance));
    return load(instance, offset_of(&Instance::attributes) + offset_of(&Attributes::values));
}

void Builder::guard_class(Value type, std::uint64_t version) {
    const Value found = load(type, offset_of(&Type::root_shape) + offset_of(&Shape::version));
    guard(Condition::equal, found, constant(static_cast<std::int64_t>(version)));
}

// The object, which stays beside the method, keeps that alive through its class.
void Builder::prepare_method(const Instruction& instruction, Value method) {
    put_borrowed(slot_of(instruction.a - 1), method, always_alive);
    move(slot_of(instruction.a), slot_of(instruction.b), instruction.has(consumes_b));
}

// For the descriptors that only read a field, or bind a function.
bool Builder::load_computed_attribute(const Instruction& instruction) {
    Object* descriptor = instruction.object;
    Type* type = shapes_.find(instruction.version)->type;
    const int source = slot_of(instruction.b), target = slot_of(instruction.a);
    const auto checked_object = [&] { return guard_shape(object_in(source), instruction.version); };
    const auto give = [&](Value value) { return consume(instruction), put_borrowed(target, value), true; };
    const bool is_static = is_exactly<StaticMethod>(descriptor);
    if (is_static || (is_exactly<ClassMethod>(descriptor) && instruction.has(for_call))) {
        const Ref<>& function = static_cast<WrappedFunction*>(descriptor)->function;
        if (!vm::holds_function(function)) return false;
        checked_object();
        if (is_static) return give(object_constant(function));
        put_borrowed(target - 1, object_constant(function), always_alive);
        return give(object_constant(type));
    }
    if (descriptor == type_for(Object::spec)->lookup(name(Name::class_)))
        return checked_object(), give(object_constant(type));
    if (const auto* field = as<TupleField>(descriptor); field != nullptr && type->native->storage.kind == Kind::Tuple) {
        if (field->index > UINT16_MAX) return false;
        const Value tuple = checked_object();
        const auto index = static_cast<std::int64_t>(field->index);
        guard(Condition::above, load(tuple, &Tuple::size), constant(index));
        return give(load(tuple, static_cast<std::int64_t>(sizeof(Tuple) + index * sizeof(Ref<>))));
    }
    if (descriptor->kind != Kind::Function) return false;
    checked_object();
    const Value bound = allocate<Method>();
    emit(Op::Retain, address(descriptor));
    store(bound, offset_of(&Method::function), address(descriptor));
    store(bound, offset_of(&Method::self), take(source, instruction.has(consumes_b)));
    return put_owned(target, bound), true;
}

bool Builder::load_known_attribute(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    const int source = slot_of(instruction.b);
    Value value = no_value;
    if (opcode == Opcode::LoadAttributeOfModule) {
        const Value module = guard_kind(object_in(source), Kind::Module);
        Str* key = as<Str>(code()->constants->at(instruction.c));
        Object* hint = facts_[module].hint;
        Dict* globals = hint != nullptr && is<Module>(hint) ? as<Module>(hint)->globals.get() : nullptr;
        Dict::Entry* entry = globals != nullptr ? globals->find_name_entry(key) : nullptr;
        if (entry != nullptr && entry->key == key && options_.may_assume && failures() == 0) {
            assume_binding(globals, entry);
            if (!facts_[module].is_certain) guard(Condition::equal, load(module, &Module::globals), address(globals));
            consume(instruction);
            return put_binding(slot_of(instruction.a), globals, entry), true;
        }
        const Value found = load(load(module, &Module::globals), &Dict::version);
        guard(Condition::equal, found, constant(static_cast<std::int64_t>(instruction.version)));
        value = load(address(instruction.place), 0);
    } else if (opcode == Opcode::LoadAttribute || opcode == Opcode::LoadAttributeOfMany ||
               opcode == Opcode::LoadAttributeInDict || shapes_.find(instruction.version) == nullptr) {
        return false;
    } else if (opcode == Opcode::LoadAttributeComputed) {
        return failures() == 0 && has_seen_one_shape(instruction) && load_computed_attribute(instruction);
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
        if (opcode == Opcode::LoadClassMethod && !vm::holds_function(*instruction.place)) return false;
        if (is_inherited) {
            guard_shape(object_in(source), instruction.version);
        } else {
            const Value type = object_in(source);
            if (!facts_[type].is_certain || !is<Type>(facts_[type].hint))
                guard(Condition::equal, load(type, &Object::layout), constant(Kind::Type));
            guard_class(type, instruction.version);
        }
        if (opcode == Opcode::LoadClassMethod)
            return prepare_method(instruction, object_constant(*instruction.place)), true;
        // Only plain data can be replaced with no change of version.
        Object* present = *instruction.place;
        value = kinds::inert.has(present->kind) ? load(address(instruction.place), 0) : object_constant(present);
        facts_[value].hint = present;
        if (!kinds::built_in.has(present->kind)) {
            const Value type = load(load(value, &Object::shape), &Shape::type);
            guard(Condition::equal, load(type, offset_of(&Type::slots) + offset_of(&Slots::descriptor_get)),
                  constant(0));
        }
    }
    consume(instruction);
    put_borrowed(slot_of(instruction.a), value);
    return true;
}

// A method that many classes inherit has one shape again wherever it is inlined.
Instruction Builder::for_known_shape(const Instruction& instruction, int object, vm::PlanTable& plans) {
    const std::uint64_t version = facts_of(object).shape;
    const Shape* shape = shapes_.find(version);
    if (shape == nullptr || shape->type->native != &Object::spec) return instruction;
    const Str* key = as<Str>(code()->constants->at(instruction.c));
    const vm::AttributePlan& plan = plans.find(version, key, key->cached_hash);
    using enum Opcode;
    const bool suits = plan.opcode == LoadAttributeOwn || plan.opcode == StoreAttributeOwn ||
                       plan.opcode == StoreAttributeNew || plan.opcode == LoadAttributeInherited ||
                       (plan.opcode == LoadMethod && instruction.has(for_call));
    if (plan.version == 0 || !suits) return instruction;
    Instruction special = instruction;
    special.opcode = plan.opcode;
    special.operation = 0;
    special.version = version;
    special.integer = plan.cache;
    return special;
}

void Builder::load_attribute(const Instruction& given) {
    const Instruction instruction = for_known_shape(given, slot_of(given.b), vm::machine().load_plans);
    const Opcode opcode = instruction.opcode;
    const bool is_by_shape = opcode == Opcode::LoadAttributeOwn || opcode == Opcode::TestAttributeOwn ||
                             opcode == Opcode::LoadMethod || opcode == Opcode::LoadAttributeInherited;
    if ((is_by_shape ? failures() == 0 && has_seen_one_shape(instruction) : failures() < 2) &&
        load_known_attribute(instruction))
        return;
    if (opcode == Opcode::LoadAttribute || opcode == Opcode::LoadAttributeComputed ||
        opcode == Opcode::LoadAttributeProperty || opcode == Opcode::LoadAttributeOfClass ||
        opcode == Opcode::LoadClassMethod || failures() >= failures_of_many) {
        const bool may_call = opcode == Opcode::LoadAttributeProperty || failures() != 0;
        return use_runtime(run<helpers::load_attribute>, may_call ? Course::may_call : Course::stays);
    }
    // An attribute that is called is most often a method. If that has proved wrong, it is taken for a plain value.
    const bool is_method = opcode == Opcode::LoadMethod ||
                           (instruction.has(for_call) && failures() == 0 &&
                            (opcode == Opcode::LoadAttributeOfMany || opcode == Opcode::LoadAttributeInDict));
    const Value object = object_in(slot_of(instruction.b));
    const Value key = address(code()->constants->at(instruction.c));
    const Value found =
        guard_present(is_method ? ask(helpers::find_method, object, key) : emit(Op::FindValue, object, key));
    if (is_method) return prepare_method(instruction, found);
    consume(instruction);
    put_borrowed(slot_of(instruction.a), found);
}

void Builder::load_super_method(const Instruction& instruction) {
    const compiler::Bytecode& bytecode = compiler::bytecode_of(code());
    if (failures() != 0 || code()->positional_count == 0 || bytecode.first_is_cell || bytecode.class_cell == no_operand)
        return use_runtime(run<vm::load_super_method>);
    Object* known = as<Cell>(level().function->closure->at(bytecode.class_cell))->value;
    if (known == nullptr || !is<Type>(known)) return use_runtime(run<vm::load_super_method>);
    const Value own_class =
        load(load(load(running_function(), &Function::closure), sizeof(Tuple) + bytecode.class_cell * sizeof(Ref<>)),
             &Cell::value);
    Str* key = as<Str>(code()->constants->at(instruction.c));
    const Value self = guard_present(object_in(slot_of(0)));
    guard_callee(slot_of(instruction.a), type_for(super_spec));
    guard(Condition::equal, own_class, address(known));
    const Value method = guard_present(ask(helpers::find_super_method, self, address(key), address(known)));
    facts_[method].hint = lookup_after(as<Type>(known), as<Type>(known), key);
    put_borrowed(slot_of(instruction.a - 1), method, always_alive);
    move(slot_of(instruction.a), slot_of(0), false);
}

// For `super(Class, self)`, where the next instruction only wants a method of it. Both are done here.
bool Builder::call_super(const Instruction& instruction) {
    const Instruction& next = (&instruction)[1];
    const int window = slot_of(instruction.b);
    const Facts callee = facts_of(window + 1), own_class = facts_of(window + 2);
    if (instruction.opcode != Opcode::CallNativeClass || instruction.c != 2 || failures() != 0 || !callee.is_certain ||
        callee.hint != type_for(super_spec) || !own_class.is_certain || !is<Type>(own_class.hint) ||
        compiler::general_form(next.opcode) != Opcode::LoadAttribute || !next.has(for_call) ||
        next.b != instruction.a || !next.has(consumes_b) || flow().points[index_ + 1].is_target)
        return false;
    Str* key = as<Str>(code()->constants->at(next.c));
    const Value method =
        guard_present(ask(helpers::find_super_method, object_in(window + 3), address(key), address(own_class.hint)));
    facts_[method].hint = lookup_after(as<Type>(own_class.hint), as<Type>(own_class.hint), key);
    vacate(window + 2);
    vacate(window + 1);
    move(slot_of(next.a), window + 3, true);
    put_borrowed(slot_of(next.a - 1), method, always_alive);
    finish(index_ + 2);
    return true;
}

void Builder::store_attribute(const Instruction& given) {
    const Instruction instruction =
        given.b != no_operand ? for_known_shape(given, slot_of(given.a), vm::machine().store_plans) : given;
    const Opcode opcode = instruction.opcode;
    const bool is_by_shape = opcode == Opcode::StoreAttributeOwn || opcode == Opcode::StoreAttributeNew;
    const bool is_property = opcode == Opcode::StoreAttributeProperty;
    if (is_property && failures() == 0 && shapes_.find(instruction.version) != nullptr &&
        vm::holds_function(*instruction.place)) {
        guard_shape(object_in(slot_of(instruction.a)), instruction.version);
        const std::uint32_t used_up = (instruction.has(consumes_a) ? 1 : 0) | (instruction.has(consumes_b) ? 2 : 0);
        if (call_special(as<Function>(*instruction.place), {slot_of(instruction.a), slot_of(instruction.b)}, used_up,
                         vm::OnReturn::Discard))
            return;
    }
    if (opcode == Opcode::StoreAttribute || is_property || failures() >= (is_by_shape ? failures_of_many : 1))
        return use_runtime(run<vm::store_attribute>, is_property || failures() != 0 ? Course::may_call : Course::stays);
    const Shape* shape =
        is_by_shape && failures() == 0 && has_seen_one_shape(instruction) ? shapes_.find(instruction.version) : nullptr;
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
        if (facts_[object].room <= shape->count) guard(Condition::above, capacity, constant(shape->count));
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
