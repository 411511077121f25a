// The helpers that run no Python code. None counts a step, and each answers only where the interpreter would count
// none.
#include "objects/bytes/bytes.hpp"
#include "objects/dict/views.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/cursors.hpp"
#include "objects/type/classes.hpp"
#include "runtime/jit/helpers.hpp"
#include "runtime/jit/tier.hpp"
#include "runtime/vm/binding.hpp"
#include "runtime/vm/cursor.hpp"

namespace longhand::jit::helpers {

using compiler::Opcode;
using vm::machine;

namespace {

constexpr std::int64_t unsure = -1;

// Gives `otherwise` if there is no memory for the work.
template <class Work, class Result = std::invoke_result_t<Work>>
[[gnu::always_inline]] inline Result if_possible(Work work, Result otherwise = nullptr) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return otherwise;
    }
}

template <class Make>
Object* make_regardless(Make make) {
    if (Object* made = if_possible(make)) return made;
    Heap& heap = context().heap;
    const std::size_t limit = heap.limit();
    heap.set_limit(SIZE_MAX);
    Object* made = if_possible(make);
    heap.set_limit(limit);
    tier().lacks_memory = true;
    context().poll_soon();
    // With no memory in the system either, a MemoryError is raised at the next step.
    tier().has_lost_a_number |= made == nullptr;
    return made != nullptr ? made : vm::retain(LongObject::cached(0));
}

// An int to look for, which is never kept.
struct PassingWord : LongObject {
    explicit PassingWord(std::int64_t value) : LongObject(value) {
        kind = layout = Kind::Int;
        shape = context().shapes[static_cast<int>(Kind::Int)];
    }
};

[[gnu::always_inline]] inline Hash hash_of(Object* key) {
    return key->kind == Kind::Str && as<Str>(key)->cached_hash != 0 ? as<Str>(key)->cached_hash : hash_plainly(key);
}

[[gnu::always_inline]] inline std::intptr_t find_with_hash(Dict* dict, Object* key, Hash hash) {
    const std::optional<Dict::Entry*> entry = dict->find_plainly(key, hash);
    return !entry ? unsure : *entry != nullptr ? std::bit_cast<std::intptr_t>((*entry)->value.get()) : 0;
}

template <class MakeKey>
Ref<>* place_with_hash(Dict* dict, Object* key, Hash hash, MakeKey make_key) {
    const std::optional<Dict::Entry*> entry =
        hash != unsure && (dict->flags & assumed) == 0 ? dict->find_plainly(key, hash) : std::nullopt;
    if (!entry || *entry != nullptr) return entry ? &(*entry)->value : nullptr;
    return if_possible([&] {
        dict->add(make_key().get(), hash, nullptr);
        return &dict->entries[dict->used - 1].value;
    });
}

std::int64_t holds_with_hash(Object* container, Object* item, Hash hash) {
    if (hash == unsure) return unsure;
    if (container->kind == Kind::Dict)
        return std::min<std::intptr_t>(find_with_hash(as<Dict>(container), item, hash), 1);
    if (container->kind != Kind::Set && container->kind != Kind::FrozenSet) return unsure;
    const std::optional<bool> is_there = static_cast<SetBase*>(container)->holds_plainly(item, hash);
    return is_there ? *is_there : unsure;
}

// What the class has under a name, if an instance's own attribute could hide that. Otherwise it is the descriptor.
struct Lookup {
    Object* inherited = nullptr;
    Object* own = nullptr;
};

Lookup look_up(Object* object, Str* key) {
    Type* type = object->type();
    if (type->slots.get_attribute != generic_get_attribute || !type->members) return {};
    Object* found = if_possible([&] { return type->lookup(key); }, none());
    if (found != nullptr && found->type()->slots.descriptor_set != nullptr) return {found};
    return {found, type->has(has_dictionary) ? find_own_attribute(object, key) : nullptr};
}

bool is_method_for(Object* found, Object* object) {
    return found->kind == Kind::Function || (is<NativeMethod>(found) && as<NativeMethod>(found)->accepts(object));
}

// Only an instance of a class with no built-in base is sure to have room for all that its shape says.
void note_index(ShapeTable* table, const Object* object, std::int64_t index) {
    if (table != nullptr && object->layout == Kind::Instance)
        table->entry_for(object) = {object->shape->version, index};
}

std::int64_t is_instance_of_type(Object* object, Type* type) {
    if (is_subtype(object->type(), type)) return 1;
    // A proxy may claim another class.
    if (kinds::built_in.has(object->kind)) return 0;
    Object* claim = look_up(object, context().names[static_cast<int>(Name::class_)]).inherited;
    return claim != nullptr && is_exactly<NativeAccessor>(claim) ? 0 : unsure;
}

// For work that may raise, or be stopped.
template <class Work>
[[gnu::always_inline]] inline Object* attempt(Work work) {
    try {
        return work().release();
    } catch (...) {
        tier().thrown = std::current_exception();
        return nullptr;
    }
}

std::int64_t find_in_sequence(Objects items, Object* wanted) {
    const bool is_by_identity = vm::compares_by_identity(wanted);
    for (Object* item : items) {
        const Likeness known = likeness(item, wanted);
        if (known == Likeness::Equal) return 1;
        if (known == Likeness::Unknown && !(is_by_identity && vm::compares_by_identity(item))) return unsure;
    }
    return 0;
}

// The next item, if there is one and it is there to be borrowed. Taking it cannot fail.
[[gnu::always_inline]] inline Object* peek(Object* iterator) {
    const auto item_of = [](auto* own) {
        return own->sequence && own->position < own->sequence->size ? own->sequence->at(own->position) : nullptr;
    };
    if (iterator->kind == Kind::ListIterator) return item_of(static_cast<ListIterator*>(iterator));
    if (iterator->kind == Kind::TupleIterator) return item_of(static_cast<TupleIterator*>(iterator));
    const auto* own = static_cast<StrIterator*>(iterator);
    if (iterator->type()->native != &AsciiIterator::spec || !own->text || own->offset == own->text->size)
        return nullptr;
    return context().ascii_characters[static_cast<unsigned char>(own->text->c_str()[own->offset])];
}

[[gnu::always_inline]] inline void pass_over(Object* iterator) {
    const bool is_text = iterator->kind != Kind::ListIterator && iterator->kind != Kind::TupleIterator;
    ++(is_text ? static_cast<StrIterator*>(iterator)->offset : static_cast<ListIterator*>(iterator)->position);
}

}  // namespace

bool checks_instances_plainly(Object* type) noexcept {
    Object* check = is<Type>(type) ? if_possible([&] { return find_special(type, Name::instancecheck_); }) : nullptr;
    return check != nullptr && is<NativeMethod>(check) && as<NativeMethod>(check)->owner->native == &Type::spec &&
           as<NativeMethod>(check)->native->name == std::string_view("__instancecheck__");
}

Object* next_plainly(Object* iterator) noexcept {
    if (Object* item = peek(iterator)) return pass_over(iterator), item;
    if (iterator->kind == Kind::DictIterator) return static_cast<DictIterator*>(iterator)->advance_plainly();
    auto* own = static_cast<SetIterator*>(iterator);
    if (iterator->type()->native != &SetIterator::spec || !own->set || own->set->size != own->expected_size)
        return nullptr;
    const SetBase::Entry* entry = own->set->next_entry(own->position);
    return entry != nullptr ? (--own->remaining, entry->key.get()) : nullptr;
}

// These two count a step for each item, as the iterators themselves do.
Object* next_of_enumerate(Object* iterator) noexcept {
    auto* own = static_cast<EnumerateFields*>(iterator);
    Object* item = peek(own->source);
    if (item == nullptr || own->large_count || own->count == INT64_MAX || context().ticks < 1) return nullptr;
    pass_over(own->source);
    ++own->count;
    --context().ticks;
    return item;
}

Object* const* next_of_zip(Object* iterator) noexcept {
    const auto* own = static_cast<ZipFields*>(iterator);
    const Objects sources = own->sources->items();
    Object** pair = tier().pair;
    if (sources.size() != 2 || own->strict || sources[0] == sources[1] || context().ticks < 2) return nullptr;
    if ((pair[0] = peek(sources[0])) == nullptr || (pair[1] = peek(sources[1])) == nullptr) return nullptr;
    std::ranges::for_each(sources, pass_over);
    context().ticks -= 2;
    return pair;
}

Object* const* next_of_items(Object* iterator) noexcept {
    auto* own = static_cast<DictIterator*>(iterator);
    const Dict::Entry* entry = own->part == DictPart::Items ? own->usual_step() : nullptr;
    return entry != nullptr ? reinterpret_cast<Object* const*>(&entry->key) : nullptr;
}

Object* box_word(std::int64_t value) noexcept {
    return make_regardless([&]() -> Object* { return LongObject::make(value).release(); });
}

Object* box_real(double value) noexcept {
    return make_regardless([&]() -> Object* { return Float::make(value).release(); });
}

std::int64_t destroy_quietly(Object* object) noexcept {
    Context& state = context();
    state.defers_finalizers = true;
    // An outer destruction would otherwise be left to finish what this one puts off.
    const std::uint32_t depth = std::exchange(state.destruction_depth, 0);
    destroy(object);
    state.destruction_depth = depth;
    state.defers_finalizers = false;
    return state.deferred_destructions.empty() ? 0 : 1;
}

StandIn::StandIn() : header{1, Kind::Tuple, Kind::Tuple, 0, 0, context().shapes[static_cast<int>(Kind::Tuple)]} {
    for (auto& word : words) word = {PassingWord(0), 0};
}

StandIn& stand_in() { return tier().stand_in; }

void drop_numbers(Ref<>* first, std::int64_t count) noexcept { std::fill_n(first, count, nullptr); }

void insist_on_nothing(const Object* object) noexcept {
    if (object == nullptr) return;
    std::fputs("longhand: internal error: compiled code has lost track of a register\n", stderr);
    std::abort();
}

void* allocate_cell(std::int64_t bytes, std::int64_t pool) noexcept {
    return if_possible([&] { return context().heap.allocate(bytes, static_cast<Heap::Pool>(pool)); });
}

std::int64_t recheck(Assumptions* assumptions) noexcept { return assumptions->recheck() ? 1 : 0; }

std::int64_t bind(Ref<>* function, std::int64_t count, Tuple* keywords) noexcept {
    return if_possible([&] { return vm::bind_in_place(as<Function>(*function), function + 1, count, keywords); }, false)
               ? 1
               : 0;
}

std::int64_t make_room(List* list) noexcept {
    return if_possible([&] { return list->append(nullptr), --list->size, std::int64_t{1}; }, std::int64_t{0});
}

std::int64_t toss_coin() noexcept {
    constexpr unsigned odds = 16;
    return tier().random() % odds == 0 ? 1 : 0;
}

std::int64_t power_of_words(std::int64_t base, std::int64_t exponent) noexcept {
    std::int64_t result = 0;
    return vm::calculate<Operator::Power>(base, exponent, result) ? result : INT64_MIN;
}

double power_of_reals(double base, double exponent) noexcept {
    double result = 0;
    return vm::calculate<Operator::Power>(base, exponent, result) ? result : NAN;
}

double floor_divide_reals(double left, double right) noexcept { return floor_divide(left, right); }
double floor_modulo_reals(double left, double right) noexcept { return floor_modulo(left, right); }

std::int64_t truth_plainly(Object* object) noexcept {
    if (const std::int64_t size = vm::known_length(object); size >= 0) return size != 0 ? 1 : 0;
    const Slots& slots = object->type()->slots;
    if (slots.truth == nullptr && slots.length == nullptr) return 1;
    if (object->kind == Kind::Float) return vm::real_of(object) != 0 ? 1 : 0;
    const std::int64_t size = slots.truth == nullptr ? length_plainly(object) : unsure;
    return std::min<std::int64_t>(size, 1);
}

std::int64_t compare_plainly(Object* left, Object* right, std::int64_t asked) noexcept {
    const auto comparison = static_cast<Compare>(asked);
    const auto equality = [&](bool is_same) {
        return static_cast<std::int64_t>(is_same == (comparison == Compare::Equal));
    };
    if (left->kind == Kind::Str && right->kind == Kind::Str) {
        if (is_equality(comparison)) return equality(same_text(as<Str>(left), as<Str>(right)));
        return satisfies(comparison, as<Str>(left)->view().compare(as<Str>(right)->view()), 0) ? 1 : 0;
    }
    if (vm::is_word(left) && vm::is_word(right))
        return satisfies(comparison, vm::word_of(left), vm::word_of(right)) ? 1 : 0;
    if (double first = 0, second = 0;
        vm::read_real(left, first) && vm::read_real(right, second) && !std::isunordered(first, second))
        return satisfies(comparison, first, second) ? 1 : 0;
    if (kinds::ints.has(left->kind) && kinds::ints.has(right->kind) &&
        std::min(std::abs(vm::word_of(left) >> 1), std::abs(vm::word_of(right) >> 1)) < 64)
        return satisfies(comparison, long_compare(as<LongObject>(left), as<LongObject>(right)), 0) ? 1 : 0;
    if (!is_equality(comparison)) return unsure;
    if (vm::compares_by_identity(left) && vm::compares_by_identity(right)) return equality(left == right);
    if (const Likeness known = left->kind == Kind::Tuple ? likeness(left, right) : Likeness::Unknown;
        known != Likeness::Unknown)
        return equality(known == Likeness::Equal);
    const bool is_one_a_number = kinds::real_numbers.has(left->kind) != kinds::real_numbers.has(right->kind);
    if (kinds::leaves.has(left->kind) && kinds::leaves.has(right->kind) &&
        (is_one_a_number || is_none(left) || is_none(right)))
        return equality(false);
    return left->kind == Kind::Bool && right->kind == Kind::Bool ? equality(left == right) : unsure;
}

std::int64_t length_plainly(Object* object) noexcept {
    if (const std::int64_t size = vm::known_length(object); size >= 0) return size;
    // A built-in sequence's length is only ever a field.
    const Type* type = object->type();
    const bool is_plain =
        !type->has(defined_in_python) && type->slots.length != nullptr &&
        (type->has(subscriptable_class) || type->native == &Bytes::spec || type->native == &ByteArray::spec) &&
        type->has(subclassable);
    return is_plain ? *type->slots.length(object) : unsure;
}

// The interpreter counts a step for a tuple, and for a metaclass.
std::int64_t is_instance_plainly(Object* object, Object* classes) noexcept {
    std::int32_t steps = classes->kind == Kind::Tuple ? 1 : 0;
    std::int64_t answer = 0;
    for (Object* candidate : steps != 0 ? as<Tuple>(classes)->items() : Objects(&classes, 1)) {
        if (object->type() != candidate && candidate->kind != Kind::Type) {
            if (!checks_instances_plainly(candidate)) return unsure;
            ++steps;
        }
        if ((answer = is_instance_of_type(object, static_cast<Type*>(candidate))) != 0) break;
    }
    context().ticks -= answer != unsure ? steps : 0;
    return answer;
}

std::int64_t is_instance_of_constant(Object* object, Type* type, ShapeTable* table) noexcept {
    const std::int64_t answer = is_instance_of_type(object, type);
    if (answer != unsure) table->entry_for(object) = {object->shape->version, answer};
    return answer;
}

std::int64_t is_caught(Object* exception, Object* classes) noexcept {
    const Objects candidates = is<Tuple>(classes) ? as<Tuple>(classes)->items() : Objects(&classes, 1);
    if (!std::ranges::all_of(candidates, is_exception_class)) return unsure;
    const auto catches = [&](Object* type) { return is_subtype(exception->type(), static_cast<Type*>(type)); };
    return std::ranges::any_of(candidates, catches) ? 1 : 0;
}

std::int64_t is_same_text(const Str* left, const Str* right) noexcept { return same_text(left, right) ? 1 : 0; }

std::int64_t holds_method(Object* first) noexcept { return vm::holds_method(first) ? 1 : 0; }
std::int64_t offer(const Absorber* absorber, Object* item) noexcept { return absorber->takes(item) ? 1 : 0; }

Object* find_value(Object* object, Str* key, ShapeTable* table) noexcept {
    const vm::AttributePlan& plan = machine().load_plans.find(object->shape->version, key, key->cached_hash);
    const auto at = [&](std::size_t index) {
        return index < attributes_of(object).capacity ? attributes_of(object).values[index].get() : nullptr;
    };
    if (plan.opcode == Opcode::LoadAttributeOwn) return note_index(table, object, plan.cache), at(plan.cache);
    if (Object* value =
            plan.opcode == Opcode::LoadAttributeInherited ? std::bit_cast<Ref<>*>(plan.cache)->get() : nullptr)
        return value->type()->slots.descriptor_get == nullptr ? value : nullptr;
    if (object->shape->uses_dictionary) note_use_of_dictionary(object);
    const auto [inherited, own] = look_up(object, key);
    if (own != nullptr && inherited == nullptr && !object->shape->uses_dictionary)
        note_index(table, object, find_in_shape(object->shape, key));
    if (own != nullptr || inherited == nullptr) return own;
    if (const Member* member = as<Member>(inherited);
        member != nullptr && member->native == nullptr && is_subtype(object->type(), member->owner))
        return note_index(table, object, member->index), at(member->index);
    return inherited->type()->slots.descriptor_get == nullptr && inherited->type()->slots.descriptor_set == nullptr &&
                   !is_none(inherited)
               ? inherited
               : nullptr;
}

Object* find_method(Object* object, Str* key, ShapeTable* table) noexcept {
    const vm::AttributePlan& plan = machine().load_plans.find(object->shape->version, key, key->cached_hash);
    const auto [found, own] =
        plan.opcode == Opcode::LoadMethod ? Lookup{std::bit_cast<Object*>(plan.cache)} : look_up(object, key);
    if (own != nullptr || found == nullptr || !is_method_for(found, object)) return nullptr;
    if (!object->shape->uses_dictionary)
        table->entry_for(object) = {object->shape->version, std::bit_cast<std::intptr_t>(found)};
    return found;
}

Object* find_super_method(Object* self, Str* key, ShapeTable* table, Type* own_class) noexcept {
    Object* found = is<Type>(self) ? nullptr : if_possible([&] { return lookup_after(self->type(), own_class, key); });
    if (found == nullptr || !is_method_for(found, self)) return nullptr;
    table->entry_for(self) = {self->shape->version, std::bit_cast<std::intptr_t>(found)};
    return found;
}

std::intptr_t find_key(Dict* dict, Object* key) noexcept {
    const Hash hash = hash_of(key);
    return hash != unsure ? find_with_hash(dict, key, hash) : unsure;
}

std::intptr_t find_word(Dict* dict, std::int64_t key) noexcept {
    const std::optional<Dict::Entry*> entry = dict->find_word(key);
    return !entry ? unsure : *entry != nullptr ? std::bit_cast<std::intptr_t>((*entry)->value.get()) : 0;
}

std::int64_t holds_plainly(Object* container, Object* item) noexcept {
    constexpr std::size_t longest_text = 256;
    if (container->kind == Kind::Str && item->kind == Kind::Str && as<Str>(item)->size == 1 &&
        as<Str>(container)->size <= longest_text)
        return as<Str>(container)->view().find(as<Str>(item)->view()[0]) != std::string_view::npos ? 1 : 0;
    if (container->kind == Kind::List || container->kind == Kind::Tuple)
        return find_in_sequence(vm::sequence_items(container), item);
    return holds_with_hash(container, item, hash_of(item));
}

std::int64_t holds_word(Object* container, std::int64_t item) noexcept {
    PassingWord word(item);
    if (container->kind == Kind::List || container->kind == Kind::Tuple)
        return find_in_sequence(vm::sequence_items(container), &word);
    return holds_with_hash(container, &word, hash_word(item));
}

std::int64_t add_plainly(Set* set, Object* key) noexcept {
    const Hash hash = hash_of(key);
    const std::optional<bool> is_there = hash != unsure ? set->holds_plainly(key, hash) : std::nullopt;
    if (!is_there || *is_there) return is_there ? 0 : unsure;
    return if_possible([&] { return set->add(key, hash) ? 0 : unsure; }, unsure);
}

Ref<>* place_of_attribute(Object* object, Str* key, ShapeTable* table) noexcept {
    const vm::AttributePlan& plan = machine().store_plans.find(object->shape->version, key, key->cached_hash);
    const auto at = [&](std::int64_t index) {
        return note_index(table, object, index), &attribute_value(object, index);
    };
    if (plan.opcode == Opcode::StoreAttributeOwn) return if_possible([&] { return at(plan.cache); });
    Type* type = object->type();
    return if_possible([&]() -> Ref<>* {
        Shape* extended = plan.opcode == Opcode::StoreAttributeNew ? std::bit_cast<Shape*>(plan.cache) : nullptr;
        if (extended == nullptr) {
            if (type->slots.set_attribute != generic_set_attribute) return nullptr;
            Object* found = type->lookup(key);
            if (const Member* member = found != nullptr ? as<Member>(found) : nullptr;
                member != nullptr && member->native == nullptr && is_subtype(type, member->owner))
                return at(member->index);
            if (!type->has(has_dictionary) || (found != nullptr && found->type()->slots.descriptor_set != nullptr))
                return nullptr;
            if (object->shape->uses_dictionary) {
                Dict::Entry* entry = own_dictionary(object)->find_name_entry(key);
                return entry != nullptr ? &entry->value : nullptr;
            }
            if (const int index = find_in_shape(object->shape, key); index >= 0)
                return found == nullptr ? at(index) : &attribute_value(object, index);
            if ((extended = extend_shape(object->shape, key)) == nullptr) return nullptr;
        }
        Ref<>* place = &attribute_value(object, object->shape->count);
        object->shape = extended;
        return place;
    });
}

Ref<>* place_of_key(Dict* dict, Object* key) noexcept {
    // The interpreter may have left an int that should be the cached one.
    if (key->kind == Kind::Int && LongObject::is_cached(vm::word_of(key))) key = LongObject::cached(vm::word_of(key));
    return place_with_hash(dict, key, hash_of(key), [&] { return Ref(key); });
}

Ref<>* place_of_word(Dict* dict, std::int64_t key) noexcept {
    PassingWord word(key);
    return place_with_hash(dict, &word, hash_word(key), [&] { return LongObject::make(key); });
}

const char* place_of_byte(Object* bytes, std::int64_t index) noexcept {
    const std::string_view contents = bytes->type()->native == &Bytes::spec ? static_cast<Bytes*>(bytes)->view()
                                                                            : static_cast<ByteArray*>(bytes)->view();
    return resolve_index(index, contents.size()) ? &contents[index] : nullptr;
}

const char* place_of_real(Object* array, std::int64_t index) noexcept {
    PassingWord word(index);
    return vm::place_in_float_array(array, &word);
}

Object* make_list(std::int64_t count) noexcept {
    return if_possible([&]() -> Object* {
        List* list = List::with_room(count).release();
        list->size = count;
        return list;
    });
}

Object* make_range_iterator(std::int64_t start, std::int64_t stop, std::int64_t step) noexcept {
    return step == 0 ? nullptr
                     : if_possible([&]() -> Object* { return make<RangeIterator>(start, stop, step).release(); });
}

Object* iterate_plainly(Object* iterable) noexcept {
    if (iterable->type()->slots.iterate == iterate_self) return vm::retain(iterable);
    return if_possible([&]() -> Object* {
        if (iterable->kind == Kind::List) return make<ListIterator>(as<List>(iterable)).release();
        if (iterable->kind == Kind::Tuple) return make<TupleIterator>(as<Tuple>(iterable)).release();
        const std::string_view title = iterable->type()->has(defined_in_python) ? "" : iterable->type()->native->name;
        const bool is_plain = (kinds::containers.has(iterable->kind) && !is_none(iterable)) ||
                              iterable->kind == Kind::Range || title == "dict_items" || title == "dict_values" ||
                              title == "dict_keys";
        return is_plain ? iterable->type()->slots.iterate(iterable).release() : nullptr;
    });
}

Object* slice_plainly(Object* sequence, std::int64_t start, std::int64_t stop, std::int64_t step) noexcept {
    return attempt([&] { return vm::slice_plainly(sequence, {start, stop, step}); });
}

Object* call_plainly(const Native* native, Object* self, Object* first, Object* second) noexcept {
    Object* const values[] = {first, second};
    const std::size_t count = first == nullptr ? 0 : second == nullptr ? 1 : 2;
    if ((count > 0 && !kinds::leaves.has(first->kind)) || (count > 1 && !kinds::leaves.has(second->kind)))
        return nullptr;
    return attempt([&] {
        return native != nullptr ? native->function(*native, self, {values, count})
                                 : machine().call_of_plain_class(self, {values, count});
    });
}

}  // namespace longhand::jit::helpers
