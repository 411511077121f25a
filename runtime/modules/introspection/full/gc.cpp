// What the full library adds to `gc`. There is one generation, and a collection is due by bytes and not by counts.
#include "runtime/modules/introspection/gc.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// Native code trusts its private stores and the objects that it is still filling, so only whole kinds of object that
// never serve as either are listed.
bool is_public(const Object* object) {
    return object->type()->has(defined_in_python) || object->kind == Kind::Function || object->kind == Kind::Module ||
           object->kind == Kind::Generator;
}

template <class Predicate>
Ref<List> gather(Predicate is_wanted) {
    std::vector<Ref<>> found;  // The heap must not change during the walk.
    context().heap.for_each_container([&](void* cell) {
        auto* object = static_cast<Object*>(cell);
        if (is_public(object) && is_wanted(object)) found.emplace_back(object);
    });
    return List::make({reinterpret_cast<Object* const*>(found.data()), found.size()});
}

Ref<List> all_objects(NoneOr<std::int64_t>) {
    return gather([](Object*) { return true; });
}

Ref<List> referrers(Objects given) {
    Vector<Object*> targets(given.begin(), given.end());
    std::ranges::sort(targets);
    struct Search final : Visitor {
        explicit Search(Objects wanted) : targets(wanted) {}
        void keep(Object* referent) override { is_found |= std::ranges::binary_search(targets, referent); }
        void visit(Ref<>& field) override { keep(field); }
        Objects targets;
        bool is_found = false;
    };
    return gather([&](Object* object) {
        Search search(targets);
        visit_references(object, search);
        return search.is_found;
    });
}

constexpr Native functions[] = {function<all_objects>("get_objects", "generation"),
                                function<referrers>("get_referrers")};

Status populate(Module* module) {
    module->add_functions(gc_module.functions);
    module->add_functions(functions);
    const Ref<> settings = gc_module.populate(module) ? import_module("_gc_settings") : nullptr;
    const Ref<> names = settings ? get_attribute(settings, "__all__") : nullptr;
    return names ? for_each(names,
                            [&](Object* key) {
                                const Ref<> value =
                                    is<Str>(key) ? get_attribute(settings, as<Str>(key)->view()) : nullptr;
                                if (value) module->add(as<Str>(key)->view(), value);
                                return Status(!exception_pending());
                            })
                 : failure;
}

}  // namespace

extern constinit const ModuleSpec full_gc_module = {"gc", {}, populate};

}  // namespace longhand::modules
