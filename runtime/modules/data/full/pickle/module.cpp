// The types and functions of `_pickle`.
#include "runtime/modules/data/full/pickle/pickle.hpp"

namespace longhand::modules::pickle {

Ref<> call_support(const char* function, std::initializer_list<Object*> arguments) {
    const Ref<> callable = import_name("_pickle_support", function);
    return callable ? call(callable, arguments) : nullptr;
}

Object* buffer_type() {
    return kept("pickle.buffer", [] { return import_name("_pickle_support", "PickleBuffer"); });
}

namespace {

using Protocol = NoneOr<std::int64_t>;
using Word = Optional<std::string_view>;

Status configure(Pickler* self, Protocol protocol, Optional<bool> fixes_imports, NoneOr<Object*> buffer_callback) {
    const std::int64_t wanted = protocol.value_or(usual_protocol);
    if (wanted > highest_protocol) return raise(ValueError, "pickle protocol must be <= {}", highest_protocol);
    self->protocol = wanted < 0 ? highest_protocol : wanted;
    if (buffer_callback && self->protocol < 5) return raise(ValueError, "buffer_callback needs protocol >= 5");
    self->fixes_imports = fixes_imports != false && self->protocol < 3;
    self->buffer_callback = buffer_callback.value_or(nullptr);
    self->memo = {};
    return success;
}

Status initialize_pickler(Pickler* self, Object* file, Protocol protocol, Optional<bool> fixes_imports,
                          NoneOr<Object*> buffer_callback) {
    if (!(self->write = find_attribute(file, "write")))
        return exception_pending() ? failure : raise(TypeError, "file must have a 'write' attribute");
    return configure(self, protocol, fixes_imports, buffer_callback);
}

Ref<> dump_more(Pickler* self, Object* value) {
    return self->write ? write_pickle(self, value)
                       : pickling_error("Pickler.__init__() was not called by {}.__init__()", type_name(self));
}

Ref<> dump(Object* value, Object* file, Protocol protocol, Optional<bool> fixes_imports,
           NoneOr<Object*> buffer_callback) {
    const Ref<Pickler> pickler = make_instance<Pickler>(type_for(Pickler::spec), 0);
    return initialize_pickler(pickler, file, protocol, fixes_imports, buffer_callback) ? write_pickle(pickler, value)
                                                                                       : nullptr;
}

Ref<> dump_to_bytes(Object* value, Protocol protocol, Optional<bool> fixes_imports, NoneOr<Object*> buffer_callback) {
    const Ref<Pickler> pickler = make_instance<Pickler>(type_for(Pickler::spec), 0);
    return configure(pickler, protocol, fixes_imports, buffer_callback) ? write_pickle(pickler, value) : nullptr;
}

void clear_memo(Pickler* self) { std::exchange(self->memo, {}); }
Object* no_persistent_id(Pickler*, Object*) { return none(); }

Ref<> written_objects(Pickler* self) {
    const Ref<Dict> objects = Dict::make();
    for (const auto& [object, number] : self->memo.entries) {
        if (object &&
            !objects->set(to_object(reinterpret_cast<std::intptr_t>(object.get())).get(), tuple_of(number, object)))
            return failure;
    }
    return make_mapping_proxy(objects);
}

Status set_written_objects(Pickler* self, Object* given) {
    const Ref<> pairs =
        given != nullptr ? call_method(given, "values") : raise(TypeError, "attribute deletion is not supported");
    if (!pairs) return failure;
    clear_memo(self);
    return for_each(pairs, [&](Object* item) -> Status {
        const Tuple* pair = as<Tuple>(item);
        if (pair == nullptr || pair->size != 2) return raise(TypeError, "'memo' values must be 2-item tuples");
        const Maybe<std::int64_t> number = to_word(pair->at(0));
        return number.failed() ? failure : (self->memo.add(pair->at(1), *number), success);
    });
}

Status set_fast(Pickler* self, Object* given) {
    const Maybe<bool> truth = given != nullptr && *is_true(given);
    return self->is_fast = *truth, Status(!exception_pending());
}

Status configure(Unpickler* self, Optional<bool> fixes_imports, Word encoding, Word errors, NoneOr<Object*> buffers) {
    self->fixes_imports = fixes_imports != false;
    self->encoding = encoding.value_or("ASCII");
    self->errors = errors.value_or("strict");
    self->buffers = buffers ? iterate(*buffers) : nullptr;
    return Status(!exception_pending());
}

Status initialize_unpickler(Unpickler* self, Object* file, Optional<bool> fixes_imports, Word encoding, Word errors,
                            NoneOr<Object*> buffers) {
    const bool can_read = static_cast<bool>(find_attribute(file, "read"));
    if (exception_pending() || !find_attribute(file, "readline") || !can_read)
        return exception_pending() ? failure : raise(TypeError, "file must have 'read' and 'readline' attributes");
    self->file = file;
    return configure(self, fixes_imports, encoding, errors, buffers);
}

Ref<> load_more(Unpickler* self) {
    return self->file ? read_pickle(self, {})
                      : unpickling_error("Unpickler.__init__() was not called by {}.__init__()", type_name(self));
}

Ref<> load(Object* file, Optional<bool> fixes_imports, Word encoding, Word errors, NoneOr<Object*> buffers) {
    const Ref<Unpickler> unpickler = make_instance<Unpickler>(type_for(Unpickler::spec), 0);
    return initialize_unpickler(unpickler, file, fixes_imports, encoding, errors, buffers) ? read_pickle(unpickler, {})
                                                                                           : nullptr;
}

Ref<> load_from_bytes(Buffer bytes, Optional<bool> fixes_imports, Word encoding, Word errors, NoneOr<Object*> buffers) {
    const Ref<Unpickler> unpickler = make_instance<Unpickler>(type_for(Unpickler::spec), 0);
    return configure(unpickler, fixes_imports, encoding, errors, buffers) ? read_pickle(unpickler, bytes.view())
                                                                          : nullptr;
}

Ref<> find_class(Unpickler* self, Object* module, Object* class_name) {
    return call_support(
        "find", {module, class_name, boolean(self->protocol < 3 && self->fixes_imports), boolean(self->protocol >= 4)});
}

Ref<> no_persistent_load(Unpickler*, Object*) {
    return unpickling_error(
        "A load persistent id instruction was encountered, but no persistent_load function was specified.");
}

Ref<> read_objects(Unpickler* self) {
    const Ref<Dict> objects = self->sparse_memo->copy();
    for (std::size_t number = 0; number < self->memo.size(); ++number) {
        if (!objects->set(to_object(number).get(), self->memo[number])) return failure;
    }
    return make_mapping_proxy(objects);
}

Status set_read_objects(Unpickler* self, Object* given) {
    if (given == nullptr) return raise(TypeError, "attribute deletion is not supported");
    std::exchange(self->memo, {});
    self->sparse_memo->clear();
    return self->sparse_memo->update(given);
}

constexpr Native pickler_methods[] = {method<dump_more>("dump"), method<clear_memo>("clear_memo"),
                                      method<no_persistent_id>("persistent_id")};
constexpr NativeProperty pickler_properties[] = {property<written_objects, set_written_objects>("memo"),
                                                 property<&Pickler::is_fast, set_fast>("fast")};
constexpr Native unpickler_methods[] = {method<load_more>("load"), method<find_class>("find_class"),
                                        method<no_persistent_load>("persistent_load")};
constexpr NativeProperty unpickler_properties[] = {property<read_objects, set_read_objects>("memo")};

constexpr Native functions[] = {
    function<dump>("dump", "obj file protocol * fix_imports buffer_callback"),
    function<dump_to_bytes>("dumps", "obj protocol * fix_imports buffer_callback"),
    function<load>("load", "file * fix_imports encoding errors buffers"),
    function<load_from_bytes>("loads", "data / * fix_imports encoding errors buffers"),
};

Status populate(Module* module) {
    if (buffer_type() == nullptr) return failure;
    module->add("PickleBuffer", buffer_type());
    module->add_type(Pickler::spec);
    module->add_type(Unpickler::spec);
    return Status(pickle_error.add_to(module) && pickling_error.add_to(module) && unpickling_error.add_to(module));
}

}  // namespace

constinit const TypeSpec Pickler::spec = {
    .name = "_pickle.Pickler",
    .storage = storage_of<Pickler>,
    .flags = subclassable | has_dictionary,
    .slots = {.create = create_blank<Pickler>,
              .initialize = initializer<initialize_pickler, "Pickler", "file protocol fix_imports buffer_callback">},
    .methods = pickler_methods,
    .properties = pickler_properties,
};

constinit const TypeSpec Unpickler::spec = {
    .name = "_pickle.Unpickler",
    .storage = storage_of<Unpickler>,
    .flags = subclassable | has_dictionary,
    .slots = {.create = create_blank<Unpickler>,
              .initialize =
                  initializer<initialize_unpickler, "Unpickler", "file * fix_imports encoding errors buffers">},
    .methods = unpickler_methods,
    .properties = unpickler_properties,
};

}  // namespace longhand::modules::pickle

namespace longhand::modules {
extern constinit const objects::ModuleSpec pickle_module = {"_pickle", pickle::functions, pickle::populate};
}
