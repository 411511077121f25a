// `_abc`: the registries and caches of abstract base classes.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/weak_reference.hpp"
#include "objects/module/module.hpp"
#include "objects/set/set.hpp"
#include "objects/type/classes.hpp"
#include "runtime/compiler/counted_containers.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// Each abstract base class has one, as `_abc_impl`. It keeps no class alive.
struct Registry : Object {
    static const TypeSpec spec;
    static constexpr std::int64_t lasting = -1;

    struct Answer {
        Ref<WeakReference> subject;  // If this is dead, another class has taken its address.
        std::int64_t denied_at;      // The count of registrations when the answer was no, or `lasting` if it is yes.
    };

    void remember(Object* subject, std::int64_t denied_at) {
        if (answers.size() >= next_purge) {
            std::erase_if(answers, [](const auto& entry) { return entry.second.subject->target() == nullptr; });
            next_purge = 2 * answers.size() + 8;
        }
        answers.insert_or_assign(subject, Answer{weak_reference_to(subject), denied_at});
    }
    std::optional<bool> recall(Object* subject) const {
        const auto found = answers.find(subject);
        if (found == answers.end() || found->second.subject->target() != subject) return std::nullopt;
        if (found->second.denied_at == lasting) return true;
        return found->second.denied_at == context().class_registrations ? std::optional(false) : std::nullopt;
    }

    Vector<Ref<WeakReference>> registered;
    compiler::Map<Object*, Answer> answers;
    std::size_t next_purge = 0;
};

constinit const TypeSpec Registry::spec = {.name = "_abc._abc_data", .storage = storage_of<Registry>};

Ref<Registry> registry_of(Object* base) {
    Ref<> found = get_attribute(base, "_abc_impl");
    if (found && !is<Registry>(found)) return raise(TypeError, "_abc_impl is set to a wrong type");
    return static_ref_cast<Registry>(std::move(found));
}

Status add_if_abstract(FrozenSet* names, Object* key, Object* value) {
    if (kinds::plain_data.has(value->kind)) return success;
    const Ref<> mark = find_attribute(value, "__isabstractmethod__");
    const Maybe<bool> is_abstract = mark ? is_true(mark) : false;
    if (exception_pending()) return failure;
    return *is_abstract ? names->add(key) : success;
}

Status initialize(Type* base) {
    const Ref<FrozenSet> names = make<FrozenSet>();
    const Ref<Dict> members = base->dictionary()->copy();
    std::size_t position = 0;
    while (Dict::Entry* entry = members->next_entry(position)) {
        if (!add_if_abstract(names, entry->key, entry->value)) return failure;
    }
    for (const Ref<Tuple> parents = base->bases ? base->bases : Tuple::of({}); Object * parent : parents->items()) {
        const Ref<> inherited = find_attribute(parent, name(Name::abstractmethods_));
        const auto check = [&](Object* key) {
            const Ref<> value = is<Str>(key) ? find_attribute(base, as<Str>(key)->view()) : nullptr;
            return value ? add_if_abstract(names, key, value) : Status(!exception_pending());
        };
        if (exception_pending() || (inherited && !for_each(inherited, check))) return failure;
    }
    if (!set_attribute(base, name(Name::abstractmethods_), names) ||
        !set_attribute(base, "_abc_impl", make<Registry>().get())) {
        return failure;
    }
    // collections.abc marks Sequence and Mapping in this way, with CPython's values.
    constexpr std::int64_t sequence_mark = 1 << 5;
    constexpr std::int64_t mapping_mark = 1 << 6;
    Object* marks = members->get_name("__abc_tpflags__");
    if (marks == nullptr) return success;
    const std::int64_t kinds =
        marks->kind == Kind::Int ? as<LongObject>(marks)->word & (sequence_mark | mapping_mark) : 0;
    if (kinds == (sequence_mark | mapping_mark))
        return raise(TypeError, "__abc_tpflags__ cannot be both Py_TPFLAGS_SEQUENCE and Py_TPFLAGS_MAPPING");
    if (kinds != 0) set_pattern_kind(base, kinds == mapping_mark);
    return set_attribute(base, "__abc_tpflags__", nullptr);
}

Ref<> register_subclass(Type* base, Object* subclass) {
    if (!is<Type>(subclass)) return raise(TypeError, "Can only register classes");
    const Maybe<bool> is_already = is_subclass(subclass, base);
    if (is_already.failed()) return failure;
    if (*is_already) return subclass;
    const Maybe<bool> is_circular = is_subclass(base, subclass);
    if (is_circular.failed()) return failure;
    if (*is_circular) return raise(RuntimeError, "Refusing to create an inheritance cycle");
    const Ref<Registry> registry = registry_of(base);
    if (!registry) return failure;
    std::erase_if(registry->registered, [](const Ref<WeakReference>& known) { return known->target() == nullptr; });
    registry->registered.push_back(weak_reference_to(subclass));
    ++context().class_registrations;
    if (base->has(matches_sequence) || base->has(matches_mapping))
        set_pattern_kind(as<Type>(subclass), base->has(matches_mapping));
    return subclass;
}

Maybe<bool> decide(Type* base, Type* subclass, Registry* registry) {
    const Ref<> verdict = call_method(base, "__subclasshook__", {subclass});
    if (!verdict) return failure;
    if (verdict->kind == Kind::Bool) return verdict == boolean(true);
    if (verdict != not_implemented())
        return raise(AssertionError, "__subclasshook__ must return either False, True, or NotImplemented");
    if (is_subtype(subclass, base)) return true;
    const Ref<List> kin = List::make();
    for (const Ref<WeakReference>& reference : registry->registered) {
        if (reference->target() != nullptr) kin->append(reference->target());
    }
    const Ref<> children = call_method(base, "__subclasses__");
    if (!children) return failure;
    if (!is<List>(children)) return raise(TypeError, "__subclasses__() must return a list");
    kin->append_all(as<List>(children)->items());
    for (Object* other : kin->items()) {
        const Maybe<bool> found = is_subclass(subclass, other);
        if (found.failed() || *found) return found;
    }
    return false;
}

Maybe<bool> check_subclass(Type* base, Object* subclass) {
    if (!is<Type>(subclass)) return raise(TypeError, "issubclass() arg 1 must be a class");
    const Ref<Registry> registry = registry_of(base);
    if (!registry) return failure;
    if (const std::optional<bool> known = registry->recall(subclass)) return *known;
    const std::int64_t asked_at = context().class_registrations;
    const Maybe<bool> answer = decide(base, as<Type>(subclass), registry);
    if (!answer.failed()) registry->remember(subclass, *answer ? Registry::lasting : asked_at);
    return answer;
}

Ref<> check_instance(Type* base, Object* instance) {
    const Ref<Registry> registry = registry_of(base);
    const Ref<> claimed = registry ? get_attribute(instance, name(Name::class_)) : nullptr;
    if (!claimed) return failure;
    const bool is_honest = claimed == instance->type();
    if (const std::optional<bool> known = registry->recall(claimed); known && (*known || is_honest))
        return boolean(*known);
    Ref<> answer = call_method(base, "__subclasscheck__", {claimed});
    if (!answer || is_honest) return answer;
    const Maybe<bool> truth = is_true(answer);
    if (truth.failed()) return failure;
    return *truth ? answer : call_method(base, "__subclasscheck__", {instance->type()});
}

std::int64_t cache_token() { return context().class_registrations; }

template <auto part>
Status reset(Object* base) {
    const Ref<Registry> registry = registry_of(base);
    if (registry) (registry.get()->*part).clear();
    return Status(static_cast<bool>(registry));
}

Ref<Tuple> dump(Object* base) {
    const Ref<Registry> registry = registry_of(base);
    if (!registry) return failure;
    // Adding to a set may run a metaclass's __hash__, so the references are gathered first.
    const Ref<List> lists[] = {List::make(), List::make(), List::make()};
    for (const Ref<WeakReference>& reference : registry->registered) {
        if (reference->target() != nullptr) lists[0]->append(reference);
    }
    for (const auto& [subject, answer] : registry->answers) {
        if (const std::optional<bool> known = registry->recall(subject)) lists[*known ? 1 : 2]->append(answer.subject);
    }
    const auto set_of = [](List* items) { return exception_pending() ? nullptr : call(type_for(Set::spec), {items}); };
    return tuple_of(set_of(lists[0]), set_of(lists[1]), set_of(lists[2]), cache_token());
}

constexpr Native functions[] = {
    function<initialize>("_abc_init"),
    function<check_instance>("_abc_instancecheck"),
    function<register_subclass>("_abc_register"),
    function<check_subclass>("_abc_subclasscheck"),
    function<dump>("_get_dump"),
    function<reset<&Registry::answers>>("_reset_caches"),
    function<reset<&Registry::registered>>("_reset_registry"),
    function<cache_token>("get_cache_token"),
};

}  // namespace

extern constinit const ModuleSpec abc_module = {"_abc", functions};

}  // namespace longhand::modules
