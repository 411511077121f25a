// groupby and tee, whose iterators share one source.
#include <memory>

#include "objects/core/keys.hpp"
#include "objects/list/list.hpp"
#include "runtime/modules/data/iterator_spec.hpp"
#include "runtime/modules/data/itertools.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

struct GroupBy : Object {
    void visit(Visitor& visitor) { visit_all(visitor, source, key_function, group_key, item, item_key); }

    static Ref<> create(Type* type, Object* iterable, NoneOr<Object*> key_function) {
        Ref<GroupBy> self = make_instance<GroupBy>(type, 0);
        self->key_function = key_function.value_or(nullptr);
        return (self->source = iterate(iterable)) ? self : nullptr;
    }

    // Looks at the next item without taking it, and says whether it is in the current group. Fails at the end too.
    Maybe<bool> continues_group() {
        if (!item) {
            Ref<> read = next(source);
            Ref<> key = read && key_function ? call(key_function, {read}) : read;
            if (!key) return failure;
            item_key = std::move(key);
            item = std::move(read);
        }
        return group_key ? equal_items(Ref<>(group_key).get(), Ref<>(item_key).get()) : false;
    }

    Ref<> advance();

    Ref<> source, key_function, group_key, item, item_key;
    std::uint64_t group_number = 0;
};

struct Group : Object {
    static const TypeSpec spec;

    explicit Group(GroupBy* groups) : owner(groups), number(groups->group_number) {}
    void visit(Visitor& visitor) { visitor(owner); }

    Ref<> advance() {
        if (number != owner->group_number) return nullptr;
        const Maybe<bool> continues = owner->continues_group();
        return !continues.failed() && *continues ? std::move(owner->item) : nullptr;
    }

    Ref<GroupBy> owner;
    std::uint64_t number;
};

constinit const TypeSpec Group::spec = iterator_spec<Group>("itertools._grouper");

Ref<> GroupBy::advance() {
    for (++group_number;; item = nullptr) {
        const Maybe<bool> continues = continues_group();
        if (continues.failed()) return nullptr;
        if (!*continues) break;
    }
    group_key = item_key;
    return tuple_of(group_key, make<Group>(this));
}

// The items that some copy has yet to read form a chain of these. A link dies once the slowest copy has passed it.
struct Link : Object {
    static const TypeSpec spec;
    static constexpr std::size_t capacity = 56;

    explicit Link(Ref<> iterator) : source(std::move(iterator)) {}
    void visit(Visitor& visitor) {
        visit_all(visitor, source, following);
        for (Ref<>& item : items) visitor(item);
    }

    Ref<> source;
    Ref<Link> following;
    Ref<> items[capacity];
    bool reading = false;
};

constinit const TypeSpec Link::spec = {.name = "itertools._tee_dataobject", .storage = storage_of<Link>};

struct Tee : Object {
    static const TypeSpec spec;

    Tee(Ref<Link> first, std::size_t start) : link(std::move(first)), position(start) {}
    void visit(Visitor& visitor) { visitor(link); }

    static Ref<Tee> copy(Tee* self) { return make<Tee>(self->link, self->position); }
    static Ref<Tee> create(Type*, Object* iterable) {
        Ref<> source = iterate(iterable);
        if (!source) return failure;
        return is<Tee>(source) ? copy(as<Tee>(source)) : make<Tee>(make<Link>(source), 0);
    }

    Ref<> advance() {
        if (position == Link::capacity) {
            if (!link->following) link->following = make<Link>(link->source);
            position = 0;
            link = link->following;
        }
        const Ref<Link> current = link;
        Ref<>& item = current->items[position];
        if (!item) {
            if (current->reading) return raise(RuntimeError, "cannot re-enter the tee iterator");
            const std::unique_ptr<bool, void (*)(bool*)> mark(&(current->reading = true),
                                                              [](bool* reading) { *reading = false; });
            item = next(current->source);
        }
        if (item) ++position;
        return item;
    }

    Ref<Link> link;
    std::size_t position;
};

constexpr Native tee_methods[] = {method<Tee::copy>("__copy__")};
constinit const TypeSpec Tee::spec =
    iterator_spec<Tee>("itertools._tee", constructor<Tee::create, "_tee">, tee_methods, weakly_referable);

Ref<Tuple> tee(Object* iterable, Optional<std::int64_t> count) {
    if (count.value_or(2) < 0) return raise(ValueError, "n must be >= 0");
    if (count.value_or(2) > std::int64_t{Heap::largest_limit}) throw std::bad_alloc();
    Ref<Tuple> copies = Tuple::allocate(count.value_or(2));
    for (std::size_t index = 0; index < copies->size; ++index) {
        const bool is_own_copy = index == 0 && is<Tee>(iterable);
        copies->item(index) =
            is_own_copy ? Ref<>(iterable) : Tee::create(nullptr, index == 0 ? iterable : copies->at(0));
        if (!copies->item(index)) return failure;
    }
    return copies;
}

constexpr Native functions[] = {function<tee>("tee")};
constexpr TypeSpec group_by_spec =
    iterator_spec<GroupBy>("itertools.groupby", constructor<GroupBy::create, "groupby", "iterable key">);

}  // namespace

void add_shared_iterators(Module* module) {
    module->add_type(group_by_spec);
    module->add_functions(functions);
}

}  // namespace longhand::modules
