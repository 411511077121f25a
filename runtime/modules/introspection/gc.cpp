// The `gc` module.
#include "runtime/modules/introspection/gc.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// There is one generation, so every collection is a full one.
Maybe<std::size_t> collect(Optional<std::int64_t> generation) {
    if (generation && (*generation < 0 || *generation > 2)) return raise(ValueError, "invalid generation");
    return collect_cycles();
}

template <bool enabled>
void switch_collector() {
    context().collector_enabled = enabled;
}

bool is_enabled() { return context().collector_enabled; }
bool is_tracked(Object* object) { return is_container(object); }
bool is_finalized(Object* object) { return (object->flags & finalized) != 0; }

// Whether a script could reach all that this container holds in some other way.
bool has_no_private_parts(const Object* object) {
    const Kind layout = object->layout;
    return kinds::transparent.has(layout) || layout == Kind::Instance || layout == Kind::Module ||
           object->type()->native->slots.set_item != nullptr;
}

// Native code trusts its private stores, and may have left them half filled, so a script gets only a copy.
Ref<> copy_of_store(Object* part) {
    if (part->kind == Kind::Dict) return as<Dict>(part)->copy();
    if (part->kind != Kind::List && part->kind != Kind::Tuple) return part;
    Ref<List> items = List::make();
    for (Object* item : part->kind == Kind::List ? as<List>(part)->items() : as<Tuple>(part)->items()) {
        if (item != nullptr) items->append(item);
    }
    return part->kind == Kind::List ? Ref<>(items) : Ref<>(Tuple::make(items->items()));
}

Ref<List> referents(Objects objects) {
    struct Gatherer final : Visitor {
        void keep(Object* referent) override { found->append(referent); }
        void visit(Ref<>& field) override { found->append(copies_stores ? copy_of_store(field) : field); }
        bool copies_stores = false;
        Ref<List> found = List::make();
    } gatherer;
    for (Object* object : objects) {
        gatherer.copies_stores = !has_no_private_parts(object);
        if (is_container(object)) visit_references(object, gatherer);
    }
    return gatherer.found;
}

constexpr Native collector_functions[] = {
    function<collect>("collect", "generation"),   function<switch_collector<true>>("enable"),
    function<switch_collector<false>>("disable"), function<is_enabled>("isenabled"),
    function<is_tracked>("is_tracked"),           function<is_finalized>("is_finalized"),
    function<referents>("get_referents")};

// Nothing is ever uncollectable.
Status populate_collector(Module* module) {
    module->add("garbage", List::make());
    return success;
}

}  // namespace

constinit const ModuleSpec gc_module = {"gc", collector_functions, populate_collector};

}  // namespace longhand::modules
