// Exception groups, and the arithmetic on them that `except*` needs.
#include <functional>

#include "objects/core/native.hpp"
#include "objects/core/tables.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/type/classes.hpp"

namespace longhand::objects {

namespace {

bool is_group(Object* object) { return is_subtype(object->type(), exception_type(BaseExceptionGroup)); }

Ref<Tuple> members_of(ExceptionObject* group) {
    Tuple* members = as<Tuple>(group->detail_or_none(Detail::members));
    return members != nullptr ? members : context().empty_tuple.get();
}

Ref<> new_group(Type* type, Str* message, Object* sequence, Keywords) {
    if (sequence->type()->slots.get_item == nullptr || is<Dict>(sequence)) {
        return raise(TypeError, "second argument (exceptions) must be a sequence");
    }
    const Ref<Tuple> members = to_tuple(sequence);
    if (!members) return failure;
    if (members->size == 0) return raise(ValueError, "second argument (exceptions) must be a non-empty sequence");
    bool all_ordinary = true;
    for (std::size_t index = 0; index < members->size; ++index) {
        auto* member = as<ExceptionObject>(members->at(index));
        if (member == nullptr)
            return raise(ValueError, "Item {} of second argument (exceptions) is not an exception", index);
        all_ordinary = all_ordinary && member->matches(Exception);
    }
    if (all_ordinary && type == exception_type(BaseExceptionGroup)) type = exception_group_type();
    if (!all_ordinary && is_subtype(type, exception_type(Exception))) {
        if (type == exception_group_type()) return raise(TypeError, "Cannot nest BaseExceptions in an ExceptionGroup");
        return raise(TypeError, "Cannot nest BaseExceptions in '{}'", type->short_name());
    }
    Ref<ExceptionObject> group = make_instance<ExceptionObject>(type, 0, Tuple::of({message, sequence}));
    group->set_detail(Detail::message, message);
    group->set_detail(Detail::members, members);
    return group;
}

Ref<> make_group(Object* message, Object* members) {
    return call(exception_type(BaseExceptionGroup), {message, members});
}

Object* message_of(ExceptionObject* self) { return self->detail_or_none(Detail::message); }

Ref<Str> group_text(ExceptionObject* self) {
    const std::size_t count = members_of(self)->size;
    const Ref<Str> message = str(message_of(self));
    return message ? format_text("{} ({} sub-exception{})", message, count, count == 1 ? "" : "s") : nullptr;
}

Ref<> derive(ExceptionObject* self, Object* members) { return make_group(message_of(self), members); }

// A group like `original`, with its history, but only these members. None if there are none.
Ref<> subset(ExceptionObject* original, List* members) {
    if (members->size == 0) return none();
    Ref<> result = call_method(original, "derive", {members});
    if (!result) return failure;
    if (!is_group(result)) return raise(TypeError, "derive must return an instance of BaseExceptionGroup");
    auto* group = as<ExceptionObject>(result);
    group->traceback = original->traceback;
    group->earlier = original->earlier;
    group->cause = original->cause;
    group->suppresses_context = true;
    const Ref<> notes = find_attribute(original, "__notes__");
    if (notes && notes->type()->slots.get_item != nullptr) {
        const Ref<List> copy = to_list(notes);
        if (!copy || !set_attribute(group, "__notes__", copy)) return failure;
    }
    return exception_pending() ? nullptr : result;
}

using Matcher = std::function<Maybe<bool>(Object*)>;

Ref<Tuple> partition(Object* exception, const Matcher& matches, bool wants_rest) {
    context().tick();
    const Maybe<bool> whole = check_stack() ? matches(exception) : failure;
    if (whole.failed()) return failure;
    if (*whole) return Tuple::of({exception, none()});
    if (!is_group(exception)) return Tuple::of({none(), wants_rest ? exception : none()});
    auto* group = static_cast<ExceptionObject*>(exception);
    const Ref<List> parts[] = {List::make(), List::make()};
    const Ref<Tuple> members = members_of(group);
    for (Object* member : members->items()) {
        const Ref<Tuple> halves = partition(member, matches, wants_rest);
        if (!halves) return failure;
        for (const int half : {0, 1}) {
            if (!is_none(halves->at(half))) parts[half]->append(halves->at(half));
        }
    }
    const Ref<> matching = subset(group, parts[0]);
    return matching ? tuple_of(matching, subset(group, parts[1])) : nullptr;
}

Ref<Tuple> partition_by(ExceptionObject* self, Object* condition, bool wants_rest) {
    if (is_callable(condition) && !is<Type>(condition)) {
        return partition(
            self,
            [&](Object* exception) -> Maybe<bool> {
                const Ref<> answer = call(condition, {exception});
                return answer ? is_true(answer) : failure;
            },
            wants_rest);
    }
    if (exception_is_caught_by(self, condition).failed()) {
        return raise(TypeError,
                     "expected an exception type, a tuple of exception types, or a callable (other than a class)");
    }
    return partition(
        self, [&](Object* exception) { return exception_is_caught_by(exception, condition); }, wants_rest);
}

Ref<Tuple> split(ExceptionObject* self, Object* condition) { return partition_by(self, condition, true); }

Ref<> subgroup(ExceptionObject* self, Object* condition) {
    const Ref<Tuple> halves = partition_by(self, condition, false);
    return halves ? halves->at(0) : nullptr;
}

constexpr Native methods[] = {method<derive>("derive"), method<split>("split"), method<subgroup>("subgroup")};
constexpr NativeProperty properties[] = {property<message_of>("message"), property<members_of>("exceptions")};

Status collect_leaves(Object* exception, Vector<Object*>& leaves) {
    if (!is_group(exception)) return leaves.push_back(exception), success;
    const Ref<Tuple> members = members_of(static_cast<ExceptionObject*>(exception));
    for (Object* member : members->items()) {
        context().tick();
        if (!check_stack() || !collect_leaves(member, leaves)) return failure;
    }
    return success;
}

}  // namespace

constinit const TypeSpec base_exception_group_spec = {
    .name = "BaseExceptionGroup",
    .base = &ExceptionObject::spec,
    .storage = storage_of<ExceptionObject>,
    .flags = subclassable | subscriptable_class,
    .slots = {.create = constructor<new_group, "BaseExceptionGroup.__new__">, .str = slot<group_text>},
    .methods = methods,
    .properties = properties,
};

// It is the one built-in type with two bases.
Type* exception_group_type() {
    static constinit const TypeSpec spec = {
        .name = "ExceptionGroup",
        .base = &base_exception_group_spec,
        .storage = storage_of<ExceptionObject>,
        .flags = subclassable,
    };
    Type* type = type_for(spec);
    if (!type->bases) {
        Ref<Tuple> bases = Tuple::of({exception_type(BaseExceptionGroup), exception_type(Exception)});
        type->ancestors.insert(type->ancestors.begin() + 1, exception_type(Exception));
        type->bases = std::move(bases);
    }
    return type;
}

Ref<Tuple> split_for_handler(Object* exception, Object* classes) {
    const Maybe<bool> whole = exception_is_caught_by(exception, classes);
    if (whole.failed()) return failure;
    for (Object* candidate : is<Tuple>(classes) ? static_cast<Tuple*>(classes)->items() : Objects(&classes, 1)) {
        if (is_subtype(static_cast<Type*>(candidate), exception_type(BaseExceptionGroup))) {
            return raise(TypeError, "catching ExceptionGroups with except* is not allowed. Use except instead.");
        }
    }
    if (!is_group(exception)) {
        if (!*whole) return Tuple::of({none(), exception});
        return tuple_of(make_group(context().empty_string, Tuple::of({exception}).get()), none());
    }
    if (*whole) return Tuple::of({exception, none()});
    Ref<> halves = call_method(exception, "split", {classes});
    if (!halves) return failure;
    const auto is_half = [](Object* half) { return is_none(half) || is<ExceptionObject>(half); };
    if (!is<Tuple>(halves) || as<Tuple>(halves)->size != 2 ||
        !std::ranges::all_of(as<Tuple>(halves)->items(), is_half)) {
        return raise(TypeError, "{}.split must return a pair of exceptions", type_name(exception));
    }
    return static_ref_cast<Tuple>(std::move(halves));
}

Ref<> combine_unhandled(ExceptionObject* original, Objects raised) {
    const Ref<List> fresh = List::make();
    Vector<Object*> kept;
    for (Object* item : raised) {
        auto* exception = as<ExceptionObject>(item);
        if (exception == nullptr) continue;
        if (!is_group(original)) return exception;
        // A part that was raised again, or never handled, still has the history of the original.
        if (exception->traceback == original->traceback && exception->cause == original->cause &&
            exception->earlier == original->earlier) {
            if (!collect_leaves(exception, kept)) return failure;
        } else {
            fresh->append(exception);
        }
    }
    const Ref<Tuple> halves = partition(
        original, [&](Object* leaf) { return std::ranges::find(kept, leaf) != kept.end(); }, false);
    if (!halves) return failure;
    if (!is_none(halves->at(0))) fresh->append(halves->at(0));
    if (fresh->size <= 1) return fresh->size == 1 ? fresh->at(0) : none();
    return make_group(context().empty_string, fresh);
}

}  // namespace longhand::objects
