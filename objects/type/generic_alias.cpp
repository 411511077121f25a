#include "objects/type/generic_alias.hpp"

#include "objects/core/native.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"
#include "objects/type/classes.hpp"

namespace longhand::objects {

namespace {

// A union has no origin.
struct Alias : Object {
    Alias(Ref<> generic, Ref<Tuple> items) : origin(std::move(generic)), arguments(std::move(items)) {}
    void visit(Visitor& visitor) {
        visitor(origin);
        visitor(arguments);
    }

    Ref<> origin;
    Ref<Tuple> arguments;
    bool starred = false;
};

Alias* as_alias(Object* object, const TypeSpec& spec) {
    return object->type()->native == &spec ? static_cast<Alias*>(object) : nullptr;
}

Ref<Tuple> as_items(Object* key) { return is<Tuple>(key) ? Ref(static_cast<Tuple*>(key)) : Tuple::of({key}); }

Ref<> new_alias(Type* type, Object* origin, Object* arguments) {
    return make_instance<Alias>(type, 0, origin, as_items(arguments));
}

Status append_item(Text& text, Object* item);

Status append_items(Text& text, Tuple* items, const char* separator) {
    for (std::size_t index = 0; index < items->size; ++index) {
        if (index != 0) text += separator;
        if (*separator == ' ' && items->at(index) == none()->type()) {
            text += "None";
        } else if (!append_item(text, items->at(index))) {
            return failure;
        }
    }
    return success;
}

Status append_item(Text& text, Object* item) {
    if (item == ellipsis()) return text += "...", success;
    if (is<Type>(item)) return text += full_name_of(static_cast<Type*>(item))->view(), success;
    if (item->kind != Kind::List) return Piece(Repr{item}).append_to(text);
    text += '[';
    if (!check_stack() || !append_items(text, to_tuple(item).get(), ", ")) return failure;
    text += ']';
    return success;
}

Ref<Str> alias_repr(Alias* self) {
    Text text = self->starred ? "*" : "";
    if (!append_item(text, self->origin)) return failure;
    text += self->arguments->size == 0 ? "[()" : "[";
    return append_items(text, self->arguments, ", ") ? Str::make(text += ']') : nullptr;
}

Ref<Str> union_repr(Alias* self) {
    Text text;
    return append_items(text, self->arguments, " | ") ? Str::make(text) : nullptr;
}

// What two aliases must share to be equal.
Ref<> identity(Alias* self) {
    if (self->origin) return tuple_of(self->origin, self->arguments, self->starred);
    return call(type_for(FrozenSet::spec), {self->arguments});
}

Maybe<Hash> alias_hash(Alias* self) {
    const Ref<> key = identity(self);
    return key ? hash(key) : failure;
}

Ref<> alias_compare(Alias* self, Object* other, Compare comparison) {
    Alias* alias = as_alias(other, *self->type()->native);
    if (alias == nullptr || !is_equality(comparison)) return not_implemented();
    const Ref<> left = identity(self);
    const Ref<> right = left ? identity(alias) : nullptr;
    return right ? compare(left, right, comparison) : nullptr;
}

Ref<> alias_call(Alias* self, const Arguments& arguments) {
    Ref<> object = call(self->origin, arguments);
    if (object && !set_attribute(object, "__orig_class__", self) && !catch_exception(Exception)) return failure;
    return object;
}

Ref<> alias_get_attribute(Alias* self, Str* key) {
    for (const char* own : {"__class__", "__bases__", "__origin__", "__args__", "__unpacked__", "__parameters__",
                            "__typing_unpacked_tuple_args__", "__mro_entries__", "__reduce_ex__", "__reduce__",
                            "__copy__", "__deepcopy__"}) {
        if (key->view() == own) return generic_get_attribute(self, key);
    }
    return check_stack() ? get_attribute(self->origin, key) : nullptr;
}

Ref<Tuple> parameters(Alias* self) {
    const Ref<List> found = List::make();
    for (Object* item : self->arguments->items()) {
        if (is<Type>(item)) continue;
        context().tick();  // Aliases that share their parts can stand for a huge tree.
        Ref<> inner = find_attribute(item, "__typing_subst__") ? Tuple::of({item}) : nullptr;
        if (!inner && !exception_pending() && check_stack()) inner = find_attribute(item, "__parameters__");
        if (exception_pending()) return failure;
        for (Object* parameter : inner&& is<Tuple>(inner) ? as<Tuple>(inner)->items() : Objects()) {
            if (std::ranges::find(found->items(), parameter) == found->items().end()) found->append(parameter);
        }
    }
    return Tuple::make(found->items());
}

// Type variables live in `typing`, and so do the rules for replacing them.
Ref<> substitute(Alias* self, Object* key) {
    const Ref<Tuple> variables = parameters(self);
    if (!variables) return failure;
    if (variables->size == 0) return raise(TypeError, "{} is not a generic class", Repr{self});
    const Ref<> replace = import_name("_typing", "_substitute_arguments");
    const Ref<> replaced = replace ? call(replace, {self, as_items(key).get()}) : nullptr;
    if (!replaced) return failure;
    if (self->origin) {
        Ref<Alias> alias = make_instance<Alias>(type_for(generic_alias_spec), 0, self->origin, as_items(replaced));
        alias->starred = self->starred;
        return alias;
    }
    Ref<> result;
    const Status outcome = for_each(replaced, [&](Object* item) {
        result = result ? binary_operation(Operator::Or, result, item) : Ref(item);
        return Status(static_cast<bool>(result));
    });
    return outcome ? result : nullptr;
}

Ref<> alias_iterate(Alias* self) {
    Ref<Alias> unpacked = make_instance<Alias>(type_for(generic_alias_spec), 0, self->origin, self->arguments);
    unpacked->starred = true;
    return iterate(Tuple::of({unpacked}).get());
}

Ref<Tuple> mro_entries(Alias* self, Object*) { return Tuple::of({self->origin}); }
Ref<Tuple> alias_reduce(Alias* self) {
    if (!self->starred) return tuple_of(self->type(), tuple_of(self->origin, self->arguments));
    const Ref<> plain = make_generic_alias(self->origin, self->arguments);
    // An iterator over the plain alias holds the starred one, so it can be made only after loading:
    // next(map(next, map(iter, [plain]))).
    Ref<> steps = Tuple::of({plain});
    const Ref<> map = import_name("builtins", "map");
    for (const char* step : {"iter", "next"}) {
        const Ref<> function = map && steps ? import_name("builtins", step) : nullptr;
        steps = function ? call(map, {function, steps}) : nullptr;
    }
    return steps ? tuple_of(import_name("builtins", "next"), tuple_of(steps)) : nullptr;
}

Object* unpacked_tuple_arguments(Alias* self) {
    return self->starred && self->origin == type_for(Tuple::spec) ? self->arguments.get() : none();
}

template <binding::Literal function>
Failure refuse_check(Alias*, Object*) {
    return raise(TypeError, "{}() argument 2 cannot be a parameterized generic", function.text);
}

Maybe<bool> union_instance_check(Alias* self, Object* object) { return is_instance(object, self->arguments); }
Maybe<bool> union_subclass_check(Alias* self, Object* type) { return is_subclass(type, self->arguments); }
Ref<> union_copy(Alias* self, Objects) { return self; }

constexpr Native alias_methods[] = {method<mro_entries>("__mro_entries__"), method<alias_reduce>("__reduce__"),
                                    method<refuse_check<"isinstance">>("__instancecheck__"),
                                    method<refuse_check<"issubclass">>("__subclasscheck__")};
constexpr Native union_methods[] = {method<union_instance_check>("__instancecheck__"),
                                    method<union_subclass_check>("__subclasscheck__"), method<union_copy>("__copy__"),
                                    method<union_copy>("__deepcopy__")};
constexpr NativeProperty properties[] = {property<&Alias::arguments>("__args__"),
                                         property<parameters>("__parameters__"), property<&Alias::origin>("__origin__"),
                                         property<&Alias::starred>("__unpacked__"),
                                         property<unpacked_tuple_arguments>("__typing_unpacked_tuple_args__")};

}  // namespace

Ref<> make_generic_alias(Object* origin, Object* arguments) {
    return new_alias(type_for(generic_alias_spec), origin, arguments);
}

Ref<> make_union(Operator, Object* left, Object* right) { return union_with_alias(left, right, nullptr); }

Ref<> union_with_alias(Object* left, Object* right, Type* alias_type) {
    const Ref<List> members = List::make();
    for (Object* side : {left, right}) {
        if (is_none(side)) side = side->type();
        Alias* nested = as_alias(side, union_spec);
        if (nested == nullptr && !is<Type>(side) && side->type() != alias_type &&
            as_alias(side, generic_alias_spec) == nullptr)
            return not_implemented();
        for (Object* member : nested != nullptr ? nested->arguments->items() : Objects(&side, 1)) {
            const Maybe<bool> repeated = contains(members, member);
            if (repeated.failed()) return failure;
            if (!*repeated) members->append(member);
        }
    }
    if (members->size == 1) return members->at(0);
    return make_instance<Alias>(type_for(union_spec), 0, nullptr, Tuple::make(members->items()));
}

constinit const TypeSpec generic_alias_spec = {
    .name = "types.GenericAlias",
    .storage = storage_of<Alias>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = constructor<new_alias, "GenericAlias">,
              .repr = slot<alias_repr>,
              .hash = slot<alias_hash>,
              .compare = slot<alias_compare>,
              .binary = make_union,
              .binary_operators = operator_set(Operator::Or),
              .get_item = slot<substitute>,
              .iterate = slot<alias_iterate>,
              .call = slot<alias_call>,
              .get_attribute = slot<alias_get_attribute>},
    .methods = alias_methods,
    .properties = properties,
};

constinit const TypeSpec union_spec = {
    .name = "types.UnionType",
    .storage = storage_of<Alias>,
    .slots = {.repr = slot<union_repr>,
              .hash = slot<alias_hash>,
              .compare = slot<alias_compare>,
              .binary = make_union,
              .binary_operators = operator_set(Operator::Or),
              .get_item = slot<substitute>},
    .methods = union_methods,
    .properties = std::span(properties).first(2),
};

}  // namespace longhand::objects
