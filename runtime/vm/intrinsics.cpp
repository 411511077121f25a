// The intrinsics, but for those of `import` (imports.cpp) and `match` (matching.cpp).
#include "runtime/vm/intrinsics.hpp"

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "objects/type/classes.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::vm {

Status intrinsic(Frame& frame) {
    static constexpr Ref<> (*functions[])(Frame&, Objects) = {
#define LONGHAND_INTRINSIC(enumerator, function) intrinsics::function,
        LONGHAND_INTRINSICS(LONGHAND_INTRINSIC)
#undef LONGHAND_INTRINSIC
    };
    Ref<> result = functions[frame.ip->operation](frame, frame.run_of(frame.ip->b, frame.ip->c));
    frame.clear(frame.ip->b, frame.ip->c);
    return frame.produce(std::move(result));
}

namespace {

// A base that is not a class may say, through __mro_entries__, which classes stand for it.
Ref<Tuple> resolve_bases(Tuple* bases) {
    const Ref<List> resolved = List::make();
    for (Object* base : bases->items()) {
        const Ref<> method = is<Type>(base) ? nullptr : find_attribute(base, name(Name::mro_entries_));
        const Ref<> entries = method ? objects::call(method, {bases}) : nullptr;
        if (exception_pending()) return failure;
        if (entries && !is<Tuple>(entries)) return raise(TypeError, "__mro_entries__ must return a tuple");
        resolved->append_all(entries ? as<Tuple>(entries)->items() : Objects(&base, 1));
    }
    return std::ranges::equal(resolved->items(), bases->items()) ? Ref(bases) : Tuple::make(resolved->items());
}

Maybe<bool> is_mapping(Object* object) {
    if (is<Dict>(object) || find_attribute(object, "keys")) return true;
    return exception_pending() ? Maybe<bool>(failure) : false;
}

}  // namespace

// The body as a function, the bases, and the keywords.
Ref<> intrinsics::build_class(Frame& frame, Objects arguments) {
    auto* body = static_cast<Function*>(arguments[0]);
    auto* bases = static_cast<Tuple*>(arguments[1]);
    auto* keywords = static_cast<Dict*>(arguments[2]);
    const Ref<> builder = frame.function()->builtins->get_name("__build_class__");
    if (!builder || builder == machine().build_class_function.get())
        return vm::build_class(body, body->simple_name(), bases, keywords);
    const Ref<List> all = List::make(Tuple::of({body, body->simple_name()})->items());
    all->append_all(bases->items());
    return objects::call_unpacked(builder, all->items(), keywords);
}

Ref<> build_class(Function* body, Str* title, Tuple* given_bases, Dict* keywords) {
    const Ref<Tuple> bases = resolve_bases(given_bases);
    if (!bases) return failure;
    Ref<> metaclass = keywords->size != 0 ? keywords->take_name(intern("metaclass").get()) : nullptr;
    if (!metaclass) metaclass = bases->size != 0 ? bases->at(0)->type() : type_for(Type::spec);
    if (is<Type>(metaclass) && !(metaclass = choose_metaclass(as<Type>(metaclass), bases->items()))) return failure;
    const Ref<> prepare = find_attribute(metaclass, name(Name::prepare_));
    if (exception_pending()) return failure;
    const Ref<> members =
        prepare ? objects::call_unpacked(prepare, Tuple::of({title, bases})->items(), keywords) : Ref<>(Dict::make());
    if (!members) return failure;
    if (members->type()->slots.get_item == nullptr) {
        return raise(TypeError, "{}.__prepare__() must return a mapping, not {}",
                     is<Type>(metaclass) ? as<Type>(metaclass)->short_name() : "<metaclass>", type_name(members));
    }
    const Ref<> cell = machine().run_body(body, members);
    if (!cell) return failure;
    if (bases != given_bases && !objects::set_item(members, intern("__orig_bases__").get(), given_bases))
        return failure;
    Ref<> type = objects::call_unpacked(metaclass, Tuple::of({title, bases, members})->items(), keywords);
    if (!type || !is<Type>(type) || !is<Cell>(cell) || as<Cell>(cell)->value == type.get()) return type;
    if (as<Cell>(cell)->value) {
        return raise(TypeError, "__class__ set to {} defining {} as {}", Repr{as<Cell>(cell)->value}, Repr{title},
                     Repr{type});
    }
    return raise(RuntimeError, "__class__ not set defining {} as {}. Was __classcell__ propagated to type.__new__?",
                 Repr{title}, Repr{type});
}

// The name and the cell. The class's own namespace comes first.
Ref<> intrinsics::load_free_in_class(Frame& frame, Objects arguments) {
    auto* key = static_cast<Str*>(arguments[0]);
    Ref<> value = find_in_namespace(frame.registers[0], key);
    if (value || exception_pending() || (value = static_cast<Cell*>(arguments[1])->value)) return value;
    return raise_unbound_free(key);
}

Ref<> intrinsics::set_up_annotations(Frame& frame, Objects) {
    Str* key = name(Name::annotations_);
    if (find_in_namespace(frame.registers[0], key)) return none();
    return exception_pending() ? failure : to_object(objects::set_item(frame.registers[0], key, Dict::make().get()));
}

Ref<> intrinsics::display(Frame&, Objects arguments) {
    return call_method(machine().sys, "displayhook", {arguments[0]});
}

Ref<> intrinsics::list_extend(Frame&, Objects arguments) {
    if (!is_iterable(arguments[1])) {
        return raise(TypeError, "Value after * must be an iterable, not {}", type_name(arguments[1]));
    }
    return to_object(static_cast<List*>(arguments[0])->extend(arguments[1]));
}

Ref<> intrinsics::list_to_tuple(Frame&, Objects arguments) { return to_tuple(arguments[0]); }

Ref<> intrinsics::set_update(Frame&, Objects arguments) {
    return to_object(static_cast<Set*>(arguments[0])->update(arguments[1]));
}

Ref<> intrinsics::dict_update(Frame&, Objects arguments) {
    const Maybe<bool> suits = is_mapping(arguments[1]);
    if (suits.failed()) return failure;
    if (!*suits) return raise(TypeError, "'{}' object is not a mapping", type_name(arguments[1]));
    return to_object(static_cast<Dict*>(arguments[0])->update(arguments[1]));
}

// The keywords so far, a mapping of more, and the callee.
Ref<> intrinsics::merge_keywords(Frame&, Objects arguments) {
    auto* keywords = static_cast<Dict*>(arguments[0]);
    const auto complain = [&](const char* pattern, const Piece& piece) {
        const Ref<Str> title = describe_callable(arguments[2]);
        return title ? raise(TypeError, pattern, title, piece) : failure;
    };
    const Maybe<bool> suits = is_mapping(arguments[1]);
    if (suits.failed()) return failure;
    if (!*suits) return complain("{} argument after ** must be a mapping, not {}", type_name(arguments[1]));
    if (keywords->size == 0) return to_object(keywords->update(arguments[1]));
    const Ref<Dict> more = Dict::make();
    if (!more->update(arguments[1])) return failure;
    std::size_t position = 0;
    while (Dict::Entry* entry = more->next_entry(position)) {
        if (is<Str>(entry->key) && keywords->get_name(as<Str>(entry->key)) != nullptr) {
            return complain("{} got multiple values for keyword argument '{}'", as<Str>(entry->key));
        }
    }
    return to_object(keywords->update(more));
}

// The iterable, and the counts of the targets before and after the star. It gives an item for each target.
Ref<> intrinsics::unpack_starred(Frame&, Objects arguments) {
    const std::size_t before = static_cast<LongObject*>(arguments[1])->word;
    const std::size_t after = static_cast<LongObject*>(arguments[2])->word;
    const Ref<List> items = items_to_unpack(arguments[0], before + after, true);
    if (!items) return failure;
    Ref<Tuple> result = Tuple::allocate(before + 1 + after);
    copy_references(items->items().first(before), &result->item(0));
    result->item(before) = List::make(items->items().subspan(before, items->size - before - after));
    copy_references(items->items().last(after), &result->item(before) + 1);
    return result;
}

Ref<> intrinsics::fail_assertion(Frame&, Objects arguments) {
    return arguments.empty() ? raise_with(AssertionError, {}) : raise_with(AssertionError, {arguments[0]});
}

Ref<> intrinsics::exit_context(Frame&, Objects arguments) {
    auto* exception = static_cast<ExceptionObject*>(arguments[1]);
    return objects::call(arguments[0], {exception->type(), exception, or_none(exception->traceback).get()});
}

Ref<> intrinsics::yield_from_iterator(Frame& frame, Objects arguments) {
    auto* generator = as<Generator>(arguments[0]);
    if (generator == nullptr || !generator->is_coroutine()) return iterate(arguments[0]);
    if (frame.code->has(makes_iterable_coroutine)) return generator;
    return raise(TypeError, "cannot 'yield from' a coroutine object in a non-coroutine generator");
}

Ref<> intrinsics::awaitable(Frame&, Objects arguments) { return awaitable_iterator(arguments[0]); }

Ref<> intrinsics::async_iterator(Frame&, Objects arguments) {
    Object* method = find_special(arguments[0], Name::aiter_);
    if (method == nullptr) {
        return raise(TypeError, "'async for' requires an object with __aiter__ method, got {}",
                     type_name(arguments[0]));
    }
    Ref<> iterator = call_special(method, arguments[0]);
    if (!iterator || find_special(iterator, Name::anext_) != nullptr) return iterator;
    return raise(TypeError, "'async for' received an object from __aiter__ that does not implement __anext__: {}",
                 type_name(iterator));
}

Ref<> intrinsics::async_next(Frame&, Objects arguments) {
    Object* method = find_special(arguments[0], Name::anext_);
    if (method == nullptr) {
        return raise(TypeError, "'async for' requires an iterator with __anext__ method, got {}",
                     type_name(arguments[0]));
    }
    const Ref<> step = call_special(method, arguments[0]);
    if (!step) return failure;
    Ref<> iterator = awaitable_iterator(step);
    if (iterator || !exception_matches(TypeError)) return iterator;
    const Ref<ExceptionObject> cause = take_exception();
    static_cast<void>(raise(TypeError, "'async for' received an invalid object from __anext__: {}", type_name(step)));
    context().pending_exception->cause = cause;
    return failure;
}

Ref<> intrinsics::split_group(Frame&, Objects arguments) {
    return is_none(arguments[0]) ? Tuple::of({none(), none()}) : split_for_handler(arguments[0], arguments[1]);
}

Ref<> intrinsics::combine_group(Frame&, Objects arguments) {
    return combine_unhandled(static_cast<ExceptionObject*>(arguments[1]), static_cast<List*>(arguments[0])->items());
}

// The name of a function in `_typing`, and its arguments.
Ref<> intrinsics::call_typing(Frame&, Objects arguments) {
    const Ref<> function = import_name("_typing", static_cast<Str*>(arguments[0])->view());
    return function ? objects::call_unpacked(function, arguments.subspan(1), nullptr) : nullptr;
}

}  // namespace longhand::vm
