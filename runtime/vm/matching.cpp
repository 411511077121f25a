// The intrinsics of `match`. Each gives None for a mismatch, or else a tuple of the parts that subpatterns must match.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/intrinsics.hpp"

namespace longhand::vm {

namespace {

Ref<Tuple> positional_names(Type* type, std::size_t count, bool& matches_itself) {
    Ref<> names = count != 0 ? find_attribute(type, "__match_args__") : Ref<>(context().empty_tuple);
    if (exception_pending()) return failure;
    if (names && !is_exactly<Tuple>(names)) {
        return raise(TypeError, "{}.__match_args__ must be a tuple (got {})", type->short_name(), type_name(names));
    }
    matches_itself = !names && type->has(matches_self);
    const std::size_t allowed = names ? as<Tuple>(names)->size : matches_itself ? 1 : 0;
    if (count > allowed) {
        return raise(TypeError, "{}() accepts {} positional sub-pattern{} ({} given)", type->short_name(), allowed,
                     allowed == 1 ? "" : "s", count);
    }
    return names ? Tuple::make(as<Tuple>(names)->items().first(count)) : context().empty_tuple;
}

}  // namespace

// The subject; the counts of patterns before and after the star (-1: there is none); whether the star has a name.
Ref<> intrinsics::match_sequence(Frame& frame, Objects arguments) {
    Object* subject = arguments[0];
    const std::int64_t before = static_cast<LongObject*>(arguments[1])->word;
    const std::int64_t after = static_cast<LongObject*>(arguments[2])->word;
    if (!subject->type()->has(matches_sequence)) return none();
    if (before == 0 && after == 0 && arguments[3] == boolean(false)) return Tuple::of({none()});
    const Maybe<std::int64_t> size = length(subject);
    if (size.failed()) return failure;
    if (after < 0 ? *size != before : *size < before + after) return none();
    if (after < 0) {
        if (before == 0) return context().empty_tuple;
        if (subject->kind == Kind::Tuple || subject->kind == Kind::List) return to_tuple(subject);
        const Ref<List> items = items_to_unpack(subject, before, false);
        return items ? to_tuple(items) : nullptr;
    }
    if (arguments[3] == boolean(true)) return unpack_starred(frame, arguments);
    Ref<Tuple> parts = Tuple::allocate(before + 1 + after);
    for (std::int64_t index = 0; index <= before + after; ++index) {
        const Ref<> position = to_object(index < before ? index : *size - (before + after + 1 - index));
        if (!(parts->item(index) = index == before ? Ref(none()) : objects::get_item(subject, position)))
            return failure;
    }
    return parts;
}

// The subject, whether the pattern has `**rest`, and the keys.
Ref<> intrinsics::match_mapping(Frame&, Objects arguments) {
    Object* subject = arguments[0];
    const Objects keys = arguments.subspan(2);
    if (!subject->type()->has(matches_mapping)) return none();
    const Ref<List> parts = List::make();
    const Ref<Set> seen = make<Set>();
    for (Object* key : keys) {
        if (!seen->add(key)) return failure;
        if (seen->size == parts->size) return raise(ValueError, "mapping pattern checks duplicate key ({})", Repr{key});
        // With get(), a defaultdict does not grow. Nothing else refers to `seen`, so it can mean "absent".
        Ref<> value = call_method(subject, "get", {key, seen});
        if (!value) return failure;
        if (value == seen.get()) return none();
        parts->append(std::move(value));
    }
    if (arguments[1] == boolean(true)) {
        const Ref<Dict> rest = Dict::make();
        if (!rest->update(subject)) return failure;
        for (Object* key : keys) {
            if (!objects::set_item(rest, key, nullptr)) return failure;
        }
        parts->append(rest);
    }
    return to_tuple(parts);
}

// The subject, the class, the count of positional patterns, and the names of the others.
Ref<> intrinsics::match_class(Frame&, Objects arguments) {
    Object* subject = arguments[0];
    Type* type = as<Type>(arguments[1]);
    if (type == nullptr) return raise(TypeError, "called match pattern must be a class");
    const Maybe<bool> suits = is_instance(subject, type);
    if (suits.failed()) return failure;
    if (!*suits) return none();
    bool matches_itself = false;
    const Ref<Tuple> positional = positional_names(type, static_cast<LongObject*>(arguments[2])->word, matches_itself);
    if (!positional) return failure;
    const Ref<List> names = List::make(positional->items());
    names->append_all(arguments.subspan(3));
    Ref<Tuple> parts = Tuple::allocate(names->size + (matches_itself ? 1 : 0));
    if (matches_itself) parts->item(0) = subject;
    for (std::size_t index = 0; index < names->size; ++index) {
        if (!is_exactly<Str>(names->at(index))) {
            return raise(TypeError, "__match_args__ elements must be strings (got {})", type_name(names->at(index)));
        }
        const Ref<Str> key = intern(as<Str>(names->at(index)));
        names->item(index) = key;
        if (std::ranges::count(names->items().first(index), key.get()) != 0) {
            return raise(TypeError, "{}() got multiple sub-patterns for attribute {}", type->short_name(), Repr{key});
        }
        Ref<> value = find_attribute(subject, key);
        if (!value) return exception_pending() ? nullptr : none();
        parts->item(index + (matches_itself ? 1 : 0)) = std::move(value);
    }
    return parts;
}

}  // namespace longhand::vm
