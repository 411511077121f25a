// Asynchronous generators, and the awaitables that drive them one step at a time.
#include "objects/callables/generator.hpp"
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects {

namespace {

// What __anext__, asend, athrow and aclose return.
struct AsyncStep : Object {
    static const TypeSpec spec;
    enum class Purpose : std::uint8_t { Send, Throw, Close };

    AsyncStep(Ref<Generator> driven, Purpose wanted, Ref<> sent)
        : generator(std::move(driven)), value(std::move(sent)), purpose(wanted) {}
    void visit(Visitor& visitor) {
        visitor(generator);
        visitor(value);
    }

    Ref<Generator> generator;
    Ref<> value;  // To be sent or thrown.
    Purpose purpose;
    bool started = false, done = false;
};
using Purpose = AsyncStep::Purpose;

// A value that the generator passes up from an `await` goes on up. One that it yields itself ends the step.
Ref<> conclude(AsyncStep* self, Step step) {
    Generator* generator = self->generator;
    generator->awaited = step.value && !step.returned && generator->delegate != nullptr;
    if (generator->awaited) return std::move(step.value);
    self->done = true;
    if (self->purpose == Purpose::Close) {
        if (step.value && !step.returned) return raise(RuntimeError, "async generator ignored GeneratorExit");
        if (!step.value && !catch_exception(GeneratorExit) && !catch_exception(StopAsyncIteration)) return failure;
        return raise_with(StopIteration, {});
    }
    if (step.value && step.returned) return raise_with(StopAsyncIteration, {});
    return yielded_value({std::move(step.value), true});
}

Status begin(AsyncStep* self) {
    const bool sends = self->purpose == Purpose::Send;
    if (self->done) {
        return raise(RuntimeError, "cannot reuse already awaited {}",
                     sends ? "__anext__()/asend()" : "aclose()/athrow()");
    }
    if (!std::exchange(self->started, true) &&
        (self->generator->awaited || self->generator->state == Generator::State::Running)) {
        self->done = true;
        const char* prefix = sends ? "anext(): " : self->purpose == Purpose::Close ? "aclose(): " : "athrow(): ";
        return raise(RuntimeError, "{}asynchronous generator is already running", prefix);
    }
    return success;
}

Ref<> step_send(AsyncStep* self, Object* value) {
    const bool first = !self->started;
    if (!begin(self)) return failure;
    if (!first || self->purpose == Purpose::Send) {
        return conclude(self, send_to(self->generator, first && is_none(value) ? self->value.get() : value));
    }
    if (self->generator->state == Generator::State::Finished) {
        self->done = true;
        return raise_with(StopIteration, {});
    }
    if (!prepare_throw(self->value, nullptr, nullptr)) return failure;
    return conclude(self, throw_into(self->generator));
}

Ref<> step_next(AsyncStep* self) { return step_send(self, none()); }

Ref<> step_throw(AsyncStep* self, Object* kind, NoneOr<Object*> value, NoneOr<Object*> traceback) {
    if (!begin(self) || !prepare_throw(kind, value.value_or(nullptr), traceback.value_or(nullptr))) return failure;
    return conclude(self, throw_into(self->generator));
}

Status step_close(AsyncStep* self) {
    if (self->done) return success;
    if (step_throw(self, exception_type(GeneratorExit), {}, {}))
        return raise(RuntimeError, "coroutine ignored GeneratorExit");
    return Status(catch_exception(GeneratorExit) || catch_exception(StopIteration) ||
                  catch_exception(StopAsyncIteration));
}

constexpr Native step_methods[] = {method<step_send>("send"), method<step_throw>("throw"), method<step_close>("close"),
                                   method<iterate_self>("__await__")};

constinit const TypeSpec AsyncStep::spec = {
    .name = "async_generator_asend",
    .storage = storage_of<AsyncStep>,
    .slots = {.iterate = iterate_self, .next = slot<step_next>},
    .methods = step_methods,
};

Ref<> make_step(Generator* self, Purpose purpose, Ref<> value) {
    if (!std::exchange(self->is_announced, true) && !context().executor->start_asynchronous(self, self->finalizer))
        return failure;
    if (purpose == Purpose::Close) self->finalizer = nullptr;
    return make<AsyncStep>(self, purpose, std::move(value));
}

Ref<> asend(Generator* self, Object* value) { return make_step(self, Purpose::Send, value); }
Ref<> anext(Generator* self) { return asend(self, none()); }
Ref<> aclose(Generator* self) { return make_step(self, Purpose::Close, exception_type(GeneratorExit)); }

Ref<> athrow(Generator* self, Object* kind, NoneOr<Object*> value, NoneOr<Object*> traceback) {
    if (!prepare_throw(kind, value.value_or(nullptr), traceback.value_or(nullptr))) return failure;
    return make_step(self, Purpose::Throw, take_exception());
}

using namespace generators;

bool is_busy(Generator* self) { return self->awaited || is_running(self); }

constexpr Native methods[] = {method<iterate_self>("__aiter__"), method<anext>("__anext__"), method<asend>("asend"),
                              method<athrow>("athrow"), method<aclose>("aclose")};
constexpr NativeProperty properties[] = {
    property<&Generator::simple_name, rename<&Generator::simple_name>>("__name__"),
    property<&Generator::qualified_name, rename<&Generator::qualified_name>>("__qualname__"),
    property<&Generator::code>("ag_code"),
    property<frame>("ag_frame"),
    property<is_busy>("ag_running"),
    property<is_suspended>("ag_suspended"),
    property<waiting_for>("ag_await"),
};

}  // namespace

constinit const TypeSpec async_generator_spec = {
    .name = "async_generator",
    .storage = storage_of<Generator>,
    .flags = weakly_referable | subscriptable_class,
    .slots = {.finalize = slot<generators::finalize>, .repr = slot<describe>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
