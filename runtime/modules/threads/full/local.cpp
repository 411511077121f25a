// _thread._local: an object with a dict of attributes for each thread.
#include "objects/memory/weak_reference.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"
#include "runtime/modules/threads/full/waiting.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

struct Local : Object {
    void visit(Visitor& visitor) {
        visitor(arguments);
        visitor(keywords);
        visitor.keep(dictionaries);
    }

    Ref<Tuple> arguments;  // For __init__, which runs once in each thread.
    Ref<Dict> keywords;
    Ref<Dict> dictionaries = Dict::make();  // By the share's number.
};

// A thread, or a host's task, owns one. When that ends, this takes its dict out of each local that it has used.
struct Share : Object {
    static const TypeSpec spec;

    Ref<> number = to_object(context().new_version());
    Vector<Ref<WeakReference>> locals;
    std::size_t next_purge = 0;
};

void withdraw(Share* self) {
    for (const Ref<WeakReference>& reference : std::exchange(self->locals, {})) {
        if (const Ref<Local> local = static_cast<Local*>(reference->target()))
            static_cast<void>(local->dictionaries->take(self->number));
    }
}

constinit const TypeSpec Share::spec = {
    .name = "_thread._share", .storage = storage_of<Share>, .slots = {.finalize = slot<withdraw>}};

Ref<Dict> dictionary_of(Local* self, bool initializes = true) {
    Ref<>& owned = vm::machine().thread->own.local_values;
    if (!owned) owned = make<Share>();
    const Ref<Share> share = as<Share>(owned);
    if (Object* known = *self->dictionaries->find(share->number)) return as<Dict>(known);
    if (share->locals.size() >= share->next_purge) {
        std::erase_if(share->locals, [](const Ref<WeakReference>& local) { return local->target() == nullptr; });
        share->next_purge = 2 * share->locals.size() + 8;
    }
    share->locals.push_back(weak_reference_to(self));
    Ref<Dict> fresh = Dict::make();
    if (!self->dictionaries->set(share->number, fresh)) return failure;
    if (!initializes || !self->arguments || self->type()->slots.initialize == initialize_object) return fresh;
    const Ref<> initializer = bind_descriptor(find_special(self, Name::init_), self, self->type());
    if (initializer && call_unpacked(initializer, self->arguments->items(), self->keywords)) return fresh;
    static_cast<void>(self->dictionaries->take(share->number));
    return failure;
}

Ref<> new_local(Type* type, Objects arguments, Keywords keywords) {
    if (type->slots.initialize == initialize_object && (!arguments.empty() || keywords.size() != 0))
        return raise(TypeError, "Initialization arguments are not supported");
    Ref<Local> self = make_instance<Local>(type, 0);
    self->arguments = Tuple::make(arguments);
    self->keywords = keywords.to_dict();
    return dictionary_of(self, false) ? self : nullptr;
}

Ref<> read(Local* self, Str* key) {
    const Ref<Dict> own = dictionary_of(self);
    if (!own || key == name(Name::dict_)) return own;
    const Ref<> found = self->type()->lookup(key);
    if (!found || found->type()->slots.descriptor_set == nullptr) {
        if (Object* value = own->get_name(key)) return value;
    }
    return found ? bind_descriptor(found, self, self->type()) : raise_no_attribute(self, key);
}

Status write(Local* self, Str* key, Object* value) {
    const Ref<Dict> own = dictionary_of(self);
    if (!own) return failure;
    if (key == name(Name::dict_))
        return raise(AttributeError, "'{}' object attribute '__dict__' is read-only", type_name(self));
    const Ref<> found = self->type()->lookup(key);
    if (found && found->type()->slots.descriptor_set != nullptr) return generic_set_attribute(self, key, value);
    if (value == nullptr) return own->take_name(key) ? success : raise_no_attribute(self, key);
    own->set_name(key, value);
    return success;
}

}  // namespace

constinit const TypeSpec thread_local_spec = {
    .name = "_thread._local",
    .storage = storage_of<Local>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = constructor<new_local, "_local">, .get_attribute = slot<read>, .set_attribute = slot<write>},
};

}  // namespace longhand::modules
