#include "objects/tuple/record.hpp"

#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"

namespace longhand::objects {

namespace {

// Stands in the type's dictionary under a field's name.
struct Field : Object {
    static const TypeSpec spec;

    explicit Field(std::size_t position) : index(position) {}

    std::size_t index;  // Among the items and then the other fields.
};

bool is_record(const Object* object) { return object->type()->native->slots.create == records::create; }

Object* field_at(Record* self, std::size_t index) {
    if (index < self->size) return self->at(index);
    index -= self->size;
    return self->others() && index < self->others()->size ? self->others()->at(index) : none();
}

Ref<> read_field(Field* self, Object* instance, Type*) {
    if (instance == nullptr) return self;
    if (!is_record(instance)) return raise(TypeError, "descriptor doesn't apply to a '{}' object", type_name(instance));
    return field_at(static_cast<Record*>(instance), self->index);
}

Status refuse_write(Object*, Object*, Object*) { return raise(AttributeError, "readonly attribute"); }

constinit const TypeSpec Field::spec = {
    .name = "member_descriptor",
    .storage = storage_of<Field>,
    .slots = {.descriptor_get = slot<read_field>, .descriptor_set = refuse_write},
};

std::size_t count_in(Type* type, std::string_view key) {
    return as<LongObject>(type->dictionary()->get_name(key))->word;
}

// Calls `Status action(Str* name, std::size_t index)` for each field that has a name, in order.
template <class Action>
Status for_each_field(Type* type, Action action) {
    std::size_t position = 0;
    while (Dict::Entry* entry = type->dictionary()->next_entry(position)) {
        if (is<Field>(entry->value) && !action(as<Str>(entry->key), as<Field>(entry->value)->index)) return failure;
    }
    return success;
}

Ref<Tuple> new_record(Type* type, Object* sequence, NoneOr<Dict*> others) {
    if (!is_iterable(sequence)) return raise(TypeError, "constructor requires a sequence");
    const Ref<List> values = to_list(sequence);
    if (!values) return failure;
    const std::size_t given = values->size;
    const std::size_t fewest = count_in(type, "n_sequence_fields");
    const std::size_t most = count_in(type, "n_fields");
    if (given < fewest || given > most) {
        const char* bound = fewest == most ? "a" : given < fewest ? "an at least" : "an at most";
        return raise(TypeError, "{}() takes {} {}-sequence ({}-sequence given)", type->native->name, bound,
                     given < fewest ? fewest : most, given);
    }
    std::size_t found = 0;
    static_cast<void>(for_each_field(type, [&](Str* key, std::size_t index) {
        if (index < given) return success;
        Object* value = others ? (*others)->get_name(key) : nullptr;
        found += value != nullptr ? 1 : 0;
        values->append(value != nullptr ? value : none());
        return success;
    }));
    if (others && found != (*others)->size)
        return raise(TypeError, "{}() got duplicate or unexpected field name(s)", type->native->name);
    return record_from(*type->native, values->items());
}

Ref<Tuple> reduce(Record* self) {
    const Ref<Dict> others = Dict::make();
    static_cast<void>(for_each_field(self->type(), [&](Str* key, std::size_t index) {
        if (index >= self->size) others->set_name(key, field_at(self, index));
        return success;
    }));
    return tuple_of(self->type(), tuple_of(Tuple::make(self->items()), others));
}

Ref<Tuple> replace(Record* self, Keywords keywords) {
    Type* type = self->type();
    if (count_in(type, "n_unnamed_fields") != 0) {
        return raise(TypeError, "__replace__() is not supported for {} because it has unnamed field(s)",
                     type->native->name);
    }
    const Ref<Dict> changes = keywords.to_dict();
    const Ref<List> values = List::make();
    static_cast<void>(for_each_field(type, [&](Str* key, std::size_t index) {
        const Ref<> changed = changes->take_name(key);
        values->append(changed ? changed.get() : field_at(self, index));
        return success;
    }));
    if (changes->size != 0) return raise(TypeError, "got unexpected field name(s): {}", Repr{to_list(changes).get()});
    return record_from(*type->native, values->items());
}

}  // namespace

constinit const Native records::methods[2] = {method<reduce>("__reduce__"), method<replace>("__replace__")};

Ref<> records::create(Type* type, const Arguments& arguments) {
    return constructor<new_record, "structseq", "sequence dict">(type, arguments);
}

// As in CPython, an item with no name borrows the name of the next field that has one.
Ref<Str> records::represent(Object* object) {
    auto* self = static_cast<Record*>(object);
    Text text = self->type()->native->name;
    text += '(';
    std::size_t shown = 0;
    const Status outcome = for_each_field(self->type(), [&](Str* key, std::size_t) {
        if (shown == self->size) return success;
        ((text += shown != 0 ? ", " : "") += key->view()) += '=';
        return Piece(Repr{self->at(shown++)}).append_to(text);
    });
    return outcome ? Str::make(text += ')') : nullptr;
}

Status records::populate(Dict* dictionary, std::string_view fields) {
    const Ref<List> item_names = List::make();
    std::size_t count = 0;
    std::size_t unnamed = 0;
    std::optional<std::size_t> item_count;
    while (!fields.empty()) {
        const std::string_view word = fields.substr(0, fields.find(' '));
        fields.remove_prefix(std::min(word.size() + 1, fields.size()));
        if (word == "|") {
            item_count = count;
        } else if (word == "_") {
            ++count;
            ++unnamed;
        } else {
            dictionary->set_name(word, make<Field>(count++));
            if (!item_count) item_names->append(intern(word));
        }
    }
    dictionary->set_name("n_fields", to_object(count));
    dictionary->set_name("n_sequence_fields", to_object(item_count.value_or(count)));
    dictionary->set_name("n_unnamed_fields", to_object(unnamed));
    dictionary->set_name("__match_args__", Tuple::make(item_names->items()));
    return success;
}

Ref<Tuple> record_from(const TypeSpec& spec, Objects values) {
    Type* type = type_for(spec);
    const std::size_t count = count_in(type, "n_sequence_fields");
    Ref<Record> self = make_instance<Record>(type, (count + 1) * sizeof(Ref<>), count);
    self->kind = Kind::Other;  // It is not an exact tuple.
    copy_references(values.first(count), &self->item(0));
    self->others() = Tuple::make(values.subspan(count));
    return self;
}

}  // namespace longhand::objects
