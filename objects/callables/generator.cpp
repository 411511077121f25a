#include "objects/callables/generator.hpp"

#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

void Generator::finish() {
    state = State::Finished;
    flags |= finalized;  // There is nothing left to close.
    delegate = nullptr;
    if (made_frame) part_from_frame();
    for (Ref<>& value : storage()) value = nullptr;
}

FrameObject* Generator::frame_object() {
    if (!made_frame) {
        made_frame = FrameObject::make(code, registers());
        made_frame->generator = this;
    }
    return made_frame;
}

void Generator::part_from_frame() noexcept {
    const Ref<FrameObject> frame = std::move(made_frame);
    frame->finish(suspended_at, frame->references > 1);
}

namespace {

using State = Generator::State;

Step resume(Generator* self, Resumption how, Object* value) {
    Ref<> result = context().executor->resume(self, how, value);
    return {std::move(result), self->state == State::Finished};
}

Step already_running(Generator* self) { return {raise(ValueError, "{} already executing", self->noun())}; }

Step send_to_generator(Generator* self, Object* value) {
    if (self->state == State::Running) return already_running(self);
    if (self->state == State::Finished) {
        if (self->is_coroutine()) return {raise(RuntimeError, "cannot reuse already awaited coroutine")};
        return {none(), true};
    }
    if (self->state == State::Created && !is_none(value)) {
        return {raise(TypeError, "can't send non-None value to a just-started {}", self->noun())};
    }
    return resume(self, Resumption::Send, value);
}

// The step of an ordinary iterator, whose return value comes in StopIteration.
Step step_from(Ref<> result) {
    if (result) return {std::move(result)};
    if (!exception_pending()) return {none(), true};
    if (!exception_matches(StopIteration)) return {};
    return {take_exception()->detail_or_none(Detail::value), true};
}

// Passes the pending exception on to what a generator is waiting for. It stays pending if that cannot take it.
Step throw_into_delegate(Object* delegate) {
    if (!check_stack()) return {};
    const bool closing = exception_matches(GeneratorExit);
    if (is<Generator>(delegate) && !closing) return throw_into(static_cast<Generator*>(delegate));
    Ref<ExceptionObject> exception = take_exception();
    const Ref<> method = find_attribute(delegate, closing ? "close" : "throw");
    if (method && !closing) return step_from(call(method, {exception}));
    if (!method && closing && exception_pending()) report_unraisable(delegate);
    if (method ? !call(method, {}) : exception_pending()) return {};
    return {restore_exception(std::move(exception))};
}

Ref<> next_item(Generator* self) {
    if (self->state >= State::Running) return self->state == State::Finished ? nullptr : already_running(self).value;
    Ref<> value = context().executor->resume(self, Resumption::Send, none());
    if (self->state != State::Finished || !value) [[likely]]
        return value;
    return is_none(value) ? nullptr : yielded_value({std::move(value), true});
}

Ref<> send(Generator* self, Object* value) { return yielded_value(send_to_generator(self, value)); }

Ref<> throw_method(Generator* self, Object* kind, NoneOr<Object*> value, NoneOr<Object*> traceback) {
    if (!prepare_throw(kind, value.value_or(nullptr), traceback.value_or(nullptr))) return failure;
    return yielded_value(throw_into(self));
}

// What a coroutine's __await__ gives.
struct CoroutineIterator : Object {
    static const TypeSpec spec;

    explicit CoroutineIterator(Ref<Generator> awaited) : coroutine(std::move(awaited)) {}
    void visit(Visitor& visitor) { visitor(coroutine); }

    Ref<Generator> coroutine;
};

Ref<> await(Generator* self) { return make<CoroutineIterator>(self); }
Ref<> wrapper_send(CoroutineIterator* self, Object* value) { return send(self->coroutine, value); }
Ref<> wrapper_next(CoroutineIterator* self) { return send(self->coroutine, none()); }
Ref<> wrapper_close(CoroutineIterator* self) { return close_generator(self->coroutine); }
Ref<> wrapper_throw(CoroutineIterator* self, Object* kind, NoneOr<Object*> value, NoneOr<Object*> traceback) {
    return throw_method(self->coroutine, kind, value, traceback);
}

constexpr Native wrapper_methods[] = {method<wrapper_send>("send"), method<wrapper_throw>("throw"),
                                      method<wrapper_close>("close")};

constinit const TypeSpec CoroutineIterator::spec = {
    .name = "coroutine_wrapper",
    .storage = storage_of<CoroutineIterator>,
    .slots = {.iterate = iterate_self, .next = slot<wrapper_next>},
    .methods = wrapper_methods,
};

bool is_coroutine_like(Object* object) {
    return is<Generator>(object) &&
           (static_cast<Generator*>(object)->code->code_flags & (makes_coroutine | makes_iterable_coroutine)) != 0;
}

Object* origin(Generator*) { return none(); }

using namespace generators;

constexpr Native methods[] = {method<send>("send"), method<throw_method>("throw"), method<close_generator>("close"),
                              method<await>("__await__")};
constexpr NativeProperty generator_properties[] = {
    property<&Generator::simple_name, rename<&Generator::simple_name>>("__name__"),
    property<&Generator::qualified_name, rename<&Generator::qualified_name>>("__qualname__"),
    property<&Generator::code>("gi_code"),
    property<frame>("gi_frame"),
    property<is_running>("gi_running"),
    property<is_suspended>("gi_suspended"),
    property<waiting_for>("gi_yieldfrom"),
};
constexpr NativeProperty coroutine_properties[] = {
    generator_properties[0],
    generator_properties[1],
    property<&Generator::code>("cr_code"),
    property<frame>("cr_frame"),
    property<is_running>("cr_running"),
    property<is_suspended>("cr_suspended"),
    property<waiting_for>("cr_await"),
    property<origin>("cr_origin"),
};

}  // namespace

Step send_to(Object* iterator, Object* value) {
    if (is<Generator>(iterator)) return send_to_generator(static_cast<Generator*>(iterator), value);
    const auto advance = iterator->type()->slots.next;
    return step_from(is_none(value) && advance != nullptr ? advance(iterator) : call_method(iterator, "send", {value}));
}

Step throw_into(Generator* generator) {
    if (generator->state == State::Running) return already_running(generator);
    if (generator->state == State::Finished) {
        if (generator->is_coroutine()) return {raise(RuntimeError, "cannot reuse already awaited coroutine")};
        return {};
    }
    if (const Ref<> delegate = generator->delegate) {
        struct Busy {
            Generator* generator;
            ~Busy() { generator->state = State::Suspended; }
        };
        Step step = [&] {
            generator->state = State::Running;
            const Busy busy{generator};
            return throw_into_delegate(delegate);
        }();
        if (step.value)
            return step.returned ? resume(generator, Resumption::EndDelegation, step.value) : std::move(step);
    }
    return resume(generator, Resumption::Throw, nullptr);
}

Ref<> yielded_value(Step step) {
    if (!step.value || !step.returned) return std::move(step.value);
    return is_none(step.value) ? raise_with(StopIteration, {}) : raise_with(StopIteration, {step.value});
}

Status prepare_throw(Object* kind, Object* value, Object* traceback) {
    if (traceback != nullptr && !is<Traceback>(traceback)) {
        return raise(TypeError, "throw() third argument must be a traceback object");
    }
    Ref<> exception = kind;
    if (is_exception_class(kind)) {
        if (value != nullptr && is_subtype(value->type(), static_cast<Type*>(kind))) {
            exception = value;
        } else if (value != nullptr && is<Tuple>(value)) {
            exception = call_unpacked(kind, static_cast<Tuple*>(value)->items(), nullptr);
        } else {
            exception = call(kind, Arguments{&value, value != nullptr ? 1U : 0U});
        }
        if (!exception) return success;  // That exception is thrown in its place.
    } else if (is<ExceptionObject>(kind) && value != nullptr) {
        return raise(TypeError, "instance exception may not have a separate value");
    }
    if (!is<ExceptionObject>(exception)) {
        return raise(TypeError, "exceptions must be classes or instances deriving from BaseException, not {}",
                     type_name(exception));
    }
    if (traceback != nullptr) as<ExceptionObject>(exception)->traceback = static_cast<Traceback*>(traceback);
    context().pending_exception = static_ref_cast<ExceptionObject>(std::move(exception));
    return success;
}

Ref<> close_generator(Generator* generator) {
    if (generator->state == State::Created) generator->finish();
    if (generator->state == State::Finished) return none();
    if (!prepare_throw(exception_type(GeneratorExit), nullptr, nullptr)) return failure;
    Step step = throw_into(generator);
    if (!step.value) return catch_exception(GeneratorExit) ? none() : nullptr;
    if (!step.returned) return raise(RuntimeError, "{} ignored GeneratorExit", generator->noun());
    return std::move(step.value);
}

Ref<> awaitable_iterator(Object* object) {
    if (is_coroutine_like(object)) {
        if (static_cast<Generator*>(object)->delegate == nullptr) return object;
        return raise(RuntimeError, "coroutine is being awaited already");
    }
    Object* method = find_special(object, Name::await_);
    if (method == nullptr) return raise(TypeError, "object {} can't be used in 'await' expression", type_name(object));
    Ref<> iterator = call_special(method, object);
    if (!iterator) return failure;
    if (is_coroutine_like(iterator)) return raise(TypeError, "__await__() returned a coroutine");
    if (iterator->type()->slots.next != nullptr) return iterator;
    return raise(TypeError, "__await__() returned non-iterator of type '{}'", type_name(iterator));
}

void generators::finalize(Generator* self) {
    if (self->state == State::Created && self->is_coroutine()) {
        const Ref<Str> message = format_text("coroutine '{}' was never awaited", self->qualified_name);
        if (!warn(RuntimeWarning, message->view())) report_unraisable(self);
    }
    if (self->state != State::Suspended) return;
    if (const Ref<> hook = self->finalizer) {
        if (!call(hook, {self})) report_unraisable(self);
        return;
    }
    // Outside any `try`, closing would run no code.
    if (self->delegate == nullptr && !self->code->body->is_guarded(self->suspended_at)) return;
    if (!close_generator(self)) report_unraisable(self);
}

Ref<Str> generators::describe(Generator* self) {
    return format_text("<{} object {} at {}>", type_name(self), self->qualified_name, static_cast<const void*>(self));
}

Ref<> generators::frame(Generator* self) { return self->state != State::Finished ? self->frame_object() : none(); }

Object* generators::waiting_for(Generator* self) { return self->delegate != nullptr ? self->delegate : none(); }
bool generators::is_running(Generator* self) { return self->state == State::Running; }
bool generators::is_suspended(Generator* self) { return self->state == State::Suspended; }

constinit const TypeSpec Generator::spec = {
    .name = "generator",
    .storage = storage_of<Generator>,
    .flags = weakly_referable | subscriptable_class,
    .slots = {.finalize = slot<generators::finalize>,
              .repr = slot<describe>,
              .iterate = iterate_self,
              .next = slot<next_item>},
    .methods = std::span(methods).first(3),
    .properties = generator_properties,
};

constinit const TypeSpec coroutine_spec = {
    .name = "coroutine",
    .storage = storage_of<Generator>,
    .flags = weakly_referable | subscriptable_class,
    .slots = {.finalize = slot<generators::finalize>, .repr = slot<describe>},
    .methods = methods,
    .properties = coroutine_properties,
};

}  // namespace longhand::objects
