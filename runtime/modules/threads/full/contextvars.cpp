// `_contextvars`. Copies of a context share one dict until either sets a variable.
#include "runtime/modules/threads/full/contextvars.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// Python's contextvars.Context.
struct Bindings : Object {
    static const TypeSpec spec;

    explicit Bindings(Ref<Dict> shared) : values(std::move(shared)) {}
    void visit(Visitor& visitor) { visitor.keep(values); }
    Dict* writable() { return values = values->references == 1 ? values : values->copy(); }

    Ref<Dict> values;
    bool is_entered = false;
};

struct Variable : Object {
    static const TypeSpec spec;

    Variable(Ref<Str> title, Ref<> fallback) : label(std::move(title)), default_value(std::move(fallback)) {}
    void visit(Visitor& visitor) { visitor(default_value); }

    Ref<Str> label;
    Ref<> default_value;
};

struct Token : Object {
    static const TypeSpec spec;

    Token(Ref<Bindings> where, Ref<Variable> which, Ref<> before)
        : bindings(std::move(where)), variable(std::move(which)), old_value(std::move(before)) {}
    void visit(Visitor& visitor) {
        visitor.keep(bindings);
        visitor.keep(variable);
        visitor(old_value);
    }

    Ref<Bindings> bindings;
    Ref<Variable> variable;
    Ref<> old_value;
    bool is_used = false;
};

Bindings* running() {
    Ref<>& own = vm::machine().thread->own.context;
    if (!own) own = make<Bindings>(Dict::make());
    return static_cast<Bindings*>(own.get());
}

Ref<Bindings> new_bindings(Type*) { return make<Bindings>(Dict::make()); }
Ref<Bindings> copy(Bindings* self) { return make<Bindings>(self->values); }
Ref<Bindings> copy_running() { return copy(running()); }

Ref<> run(Bindings* self, const Arguments& arguments) {
    if (arguments.count == 0) return raise(TypeError, "run() missing 1 required positional argument");
    if (self->is_entered) return raise(RuntimeError, "cannot enter context: {} is already entered", Repr{self});
    struct Leave {
        Bindings* inner;
        Ref<> outer;
        ~Leave() {
            inner->is_entered = false;
            vm::machine().thread->own.context = std::move(outer);
        }
    } const leave{self, std::exchange(vm::machine().thread->own.context, self)};
    self->is_entered = true;
    return call(arguments[0], arguments.without_first());
}

Maybe<Object*> find(Bindings* self, Object* key) {
    if (!is<Variable>(key)) return raise(TypeError, "a ContextVar key was expected, got {}", Repr{key});
    return self->values->find(key);
}

Ref<> value_or(Bindings* self, Object* key, Optional<Object*> fallback) {
    const Maybe<Object*> found = find(self, key);
    if (found.failed()) return failure;
    return *found != nullptr ? *found : fallback.value_or(none());
}

Ref<> value_of(Bindings* self, Object* key) {
    const Maybe<Object*> found = find(self, key);
    if (found.failed()) return failure;
    return *found != nullptr ? Ref(*found) : raise_key_error(key);
}

Maybe<bool> holds(Bindings* self, Object* key) {
    const Maybe<Object*> found = find(self, key);
    return found.failed() ? Maybe<bool>(failure) : *found != nullptr;
}

Maybe<std::int64_t> count(Bindings* self) { return self->values->size; }
Ref<> iterate_keys(Bindings* self) { return iterate(self->values); }

template <binding::Literal part>
Ref<> view(Bindings* self) {
    return call_method(self->values, part.text);
}

Ref<> compare_bindings(Bindings* self, Object* other, Compare comparison) {
    if (!is<Bindings>(other) || !is_equality(comparison)) return not_implemented();
    return compare(Ref(self->values).get(), Ref(as<Bindings>(other)->values).get(), comparison);
}

constexpr Native bindings_methods[] = {
    method<copy>("copy"),         method<value_or>("get"), method<view<"items">>("items"),
    method<view<"keys">>("keys"), method<run>("run"),      method<view<"values">>("values")};

constinit const TypeSpec Bindings::spec = {
    .name = "_contextvars.Context",
    .storage = storage_of<Bindings>,
    .flags = weakly_referable,
    .slots = {.create = constructor<new_bindings, "Context">,
              .hash = unhashable,
              .compare = slot<compare_bindings>,
              .length = slot<count>,
              .get_item = slot<value_of>,
              .contains = slot<holds>,
              .iterate = slot<iterate_keys>},
    .methods = bindings_methods,
};

Ref<Variable> new_variable(Type*, Object* label, Optional<Object*> fallback) {
    if (!is<Str>(label)) return raise(TypeError, "context variable name must be a str");
    if (hash(label).failed()) return failure;
    return make<Variable>(as<Str>(label), fallback.value_or(nullptr));
}

Ref<> get(Variable* self, Optional<Object*> fallback) {
    if (Object* value = *running()->values->find(self)) return value;
    if (fallback) return *fallback;
    return self->default_value ? self->default_value : raise_with(LookupError, {self});
}

Ref<Token> set(Variable* self, Object* value) {
    Ref<Token> token = make<Token>(running(), self, *running()->values->find(self));
    return Ref(running()->writable())->set(self, value) ? token : nullptr;
}

Status reset(Variable* self, Token* token) {
    if (token->is_used) return raise(RuntimeError, "{} has already been used once", Repr{token});
    if (token->variable != self) return raise(ValueError, "{} was created by a different ContextVar", Repr{token});
    if (token->bindings != running()) return raise(ValueError, "{} was created in a different Context", Repr{token});
    token->is_used = true;
    const Ref<Dict> values = running()->writable();
    if (token->old_value) return values->set(self, token->old_value);
    return values->take(self) ? success : raise_with(LookupError, {self});
}

Ref<Str> variable_repr(Variable* self) {
    const void* address = self;
    if (!self->default_value) return format_text("<ContextVar name={} at {}>", Repr{self->label}, address);
    return format_text("<ContextVar name={} default={} at {}>", Repr{self->label}, Repr{self->default_value}, address);
}

constexpr Native variable_methods[] = {method<get>("get"), method<set>("set"), method<reset>("reset")};
constexpr NativeProperty variable_properties[] = {property<&Variable::label>("name")};

constinit const TypeSpec Variable::spec = {
    .name = "_contextvars.ContextVar",
    .storage = storage_of<Variable>,
    .flags = subscriptable_class,
    .slots = {.create = constructor<new_variable, "ContextVar", "name / * default">, .repr = slot<variable_repr>},
    .methods = variable_methods,
    .properties = variable_properties,
};

struct Missing : Object {
    static const TypeSpec spec;
};

constinit const TypeSpec Missing::spec = {
    .name = "Token.MISSING",
    .storage = storage_of<Missing>,
    .slots = {.repr = [](Object*) { return Str::make("<Token.MISSING>"); }},
};

Ref<> old_value(Token* self) { return self->old_value ? self->old_value : get_attribute(self, "MISSING"); }

Ref<Str> token_repr(Token* self) {
    return format_text("<Token{} var={} at {}>", self->is_used ? " used" : "", Repr{self->variable},
                       static_cast<const void*>(self));
}

constexpr NativeProperty token_properties[] = {property<&Token::variable>("var"), property<old_value>("old_value")};

constinit const TypeSpec Token::spec = {
    .name = "_contextvars.Token",
    .storage = storage_of<Token>,
    .flags = subscriptable_class,
    .slots = {.repr = slot<token_repr>, .hash = unhashable},
    .properties = token_properties,
    .populate = [](Dict* members) { return members->set_name("MISSING", make<Missing>()), success; },
};

constexpr Native functions[] = {function<copy_running>("copy_context")};

Status populate(Module* module) {
    for (const TypeSpec* spec : {&Bindings::spec, &Variable::spec, &Token::spec}) module->add_type(*spec);
    return success;
}

}  // namespace

Object* value_in_context(Object* variable) {
    const Maybe<Dict::Entry*> entry = running()->values->find_entry(variable, hash_address(variable));
    return *entry != nullptr ? (*entry)->value.get() : nullptr;
}

extern constinit const ModuleSpec contextvars_module = {"_contextvars", functions, populate};

}  // namespace longhand::modules
