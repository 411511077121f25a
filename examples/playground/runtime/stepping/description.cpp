#include "examples/playground/runtime/stepping/description.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/long/digits.hpp"
#include "objects/memory/collector.hpp"
#include "objects/module/module.hpp"
#include "objects/range/range.hpp"
#include "objects/set/set.hpp"
#include "objects/str/text.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"

namespace longhand::playground {

using namespace objects;

namespace {

constexpr std::size_t longest_text = 32;
constexpr std::size_t most_bits_written_out = 104;  // They make about as many figures.
constexpr std::size_t most_items = 12;
constexpr std::size_t most_variables = 40;

std::string summarise_int(LongObject* number) {
    const std::size_t bits = long_bit_length(number);
    if (bits <= most_bits_written_out) return std::string(long_to_text(number, 10)->view());
    return (number->is_negative() ? "negative, " : "") + std::to_string(bits) + " bits";
}

std::string summarise_text(const Str* text) {
    Text quoted;
    const std::string_view shown = leading_characters(text->view(), longest_text);
    append_repr(quoted, shown);
    return std::string(quoted) + (shown.size() < text->size ? "…" : "");
}

std::string shortened(std::string_view name) { return std::string(leading_characters(name, longest_text)); }

// The interpreter adds these to a namespace. A method such as __init__ is the program's own.
bool is_furniture(std::string_view name, const Object* value) {
    return name.starts_with("__") && name.ends_with("__") && value->kind != Kind::Function;
}

void add_names(Description& description, Dict* names) {
    std::size_t position = 0;
    while (const Dict::Entry* entry = names->next_entry(position)) {
        const Str* key = as<Str>(entry->key);
        if (key != nullptr && !is_furniture(key->view(), entry->value))
            description.add({shortened(key->view()), entry->value});
    }
}

// Only what is shown is read, since a container may be huge and there is a drawing for every instruction.
void add_items(Description& description, Objects items) {
    const std::size_t count = std::min(items.size(), description.most_slots);
    for (std::size_t index = 0; index < count; ++index) description.add({std::to_string(index), items[index]});
    description.left_out += items.size() - count;
}

template <class Table, class AddEntry>
void add_entries(Description& description, Table* table, AddEntry add_entry) {
    std::size_t position = 0, count = 0;
    for (; count < table->size && description.slots.size() < description.most_slots; ++count)
        add_entry(*table->next_entry(position));
    description.left_out += table->size - count;
}

void add_dict(Description& description, Dict* dict) {
    add_entries(description, dict, [&](const Dict::Entry& entry) {
        if (kinds::leaves.has(entry.key->kind)) return description.add({summarise(entry.key), entry.value});
        description.add({"key", entry.key});
        description.add({"value", entry.value});
    });
}

void label_members(std::vector<std::string>& labels, const Type* type) {
    if (!type->has(defined_in_python)) return;
    std::size_t position = 0;
    while (const Dict::Entry* entry = type->members->next_entry(position)) {
        const Member* member = as<Member>(entry->value);
        if (member != nullptr && member->native == nullptr && member->index < labels.size())
            labels[member->index] = shortened(member->key->view());
    }
}

// Asking for __dict__ would move the attributes into one, so this reads the shape.
void add_attributes(Description& description, Object* object) {
    const Attributes& attributes = attributes_of(object);
    std::vector<std::string> labels(std::min(object->shape->count, attributes.capacity));
    if (object->type()->slot_count != 0) {
        label_members(labels, object->type());
        for (Type* ancestor : object->type()->ancestors) label_members(labels, ancestor);
    }
    for (const Shape* shape = object->shape; shape->parent != nullptr; shape = shape->parent) {
        if (shape->count == 0 || shape->count > labels.size()) continue;
        if (shape->uses_dictionary) labels[shape->count - 1] = "__dict__";
        if (shape->name) labels[shape->count - 1] = shortened(shape->name->view());
    }
    for (std::size_t index = 0; index < labels.size(); ++index) {
        if (attributes.values[index]) description.add({labels[index], attributes.values[index]});
    }
}

void add_function(Description& description, const Function* function) {
    for (std::size_t index = 0; function->closure && index < function->closure->size; ++index) {
        description.add(
            {shortened(as<Str>(function->code->free_names->at(index))->view()), function->closure->at(index)});
    }
    if (function->defaults) description.add({"defaults", function->defaults});
}

std::string variable_in(const Code* code, std::int32_t index, const void* instruction) {
    const std::int32_t position = code->body->index_of(instruction);
    for (const Variable& variable : code->body->named_registers()) {
        if (variable.index == index && variable.start <= position && position < variable.end)
            return shortened(variable.name->view());
    }
    return "";
}

// While it runs, its registers are drawn in its frame.
void add_generator(Description& description, Generator* generator) {
    if (generator->state == Generator::State::Running || generator->state == Generator::State::Finished) return;
    for (std::int32_t index = 0; index < static_cast<std::int32_t>(generator->code->register_count); ++index) {
        if (Object* value = generator->registers()[index])
            description.add({variable_in(generator->code, index, generator->suspended_at), value, index});
    }
}

// For any other type, whatever the collector would follow.
void add_referents(Description& description, Object* object) {
    struct Gatherer final : Visitor {
        explicit Gatherer(Description& target) : found(target) { most_items = target.most_slots; }
        void keep(Object*) override {}
        void visit(Ref<>& field) override { found.add({"", field}); }
        Description& found;
    } gatherer(description);
    if (const auto visit = object->type()->native->storage.visit) visit(object, gatherer);
    description.left_out += gatherer.items_left;
}

}  // namespace

void Description::add(Slot slot) {
    if (slots.size() < most_slots) {
        slots.push_back(std::move(slot));
    } else {
        ++left_out;
    }
}

std::string summarise(Object* object) {
    if (object->kind == Kind::Bool || object->kind == Kind::None || object->kind == Kind::Float ||
        object->kind == Kind::Complex)
        return std::string(repr(object)->view());
    switch (object->layout) {
    case Kind::Int:
    case Kind::BigInt: return summarise_int(as<LongObject>(object));
    case Kind::Str: return summarise_text(as<Str>(object));
    case Kind::Range:
        return summarise(as<Range>(object)->start) + ", " + summarise(as<Range>(object)->stop) + ", " +
               summarise(as<Range>(object)->step);
    case Kind::RangeIterator: return std::to_string(as<RangeIterator>(object)->remaining) + " to come";
    case Kind::Function: return shortened(as<Function>(object)->simple_name()->view());
    case Kind::Generator: return shortened(as<Generator>(object)->code->simple_name->view());
    case Kind::Type: return shortened(as<Type>(object)->short_name());
    case Kind::NativeFunction: return as<NativeFunction>(object)->native->name;
    case Kind::Module: {
        Object* title = as<Module>(object)->globals->get_name(name(Name::name_));
        return title != nullptr && is<Str>(title) ? shortened(as<Str>(title)->view()) : "";
    }
    default: return "";
    }
}

Description describe_object(Object* object) {
    Description description = {most_items};
    switch (object->layout) {
    case Kind::List: add_items(description, as<List>(object)->items()); break;
    case Kind::Tuple: add_items(description, as<Tuple>(object)->items()); break;
    case Kind::Dict: add_dict(description, as<Dict>(object)); break;
    case Kind::Set:
    case Kind::FrozenSet:
        add_entries(description, static_cast<SetBase*>(object), [&](const SetBase::Entry& entry) {
            description.add({"", entry.key});
        });
        break;
    case Kind::Cell: description.add({"value", as<Cell>(object)->value}); break;
    case Kind::Method:
        description.add({"self", as<Method>(object)->self});
        description.add({"function", as<Method>(object)->function});
        break;
    case Kind::Exception: description.add({"args", as<ExceptionObject>(object)->arguments}); break;
    case Kind::Function: add_function(description, as<Function>(object)); break;
    case Kind::Generator: add_generator(description, as<Generator>(object)); break;
    case Kind::Type:
        if (Type* type = as<Type>(object); type->has(defined_in_python) && type->members)
            add_names(description, type->members);
        return description;
    case Kind::NativeFunction:
        if (Object* self = as<NativeFunction>(object)->self; self != nullptr && !is<Module>(self))
            description.add({"self", self});
        break;
    // These lead to half the library.
    case Kind::Module:
    case Kind::Traceback: return description;
    default: add_referents(description, object);
    }
    if (object->type()->has(has_attributes)) add_attributes(description, object);
    return description;
}

Description describe_namespace(Dict* names) {
    Description description = {most_variables};
    add_names(description, names);
    return description;
}

Description describe_frame(const vm::Frame& frame, std::size_t count) {
    Description description = {most_variables};
    // A module or a class body keeps its names in a dict, in register 0.
    const bool has_namespace = !frame.code->has(has_fast_locals);
    if (has_namespace && frame.registers[0] && is<Dict>(frame.registers[0]))
        description = describe_namespace(as<Dict>(frame.registers[0]));
    description.most_slots = description.slots.size() + most_variables;
    for (std::int32_t index = has_namespace; index < static_cast<std::int32_t>(count); ++index)
        description.add({variable_in(frame.code, index, frame.ip), frame.registers[index], index});
    return description;
}

}  // namespace longhand::playground
