// Generators, coroutines and asynchronous generators: one layout, three types.
#pragma once

#include "objects/callables/frame.hpp"
#include "objects/exceptions/exception.hpp"

namespace longhand::objects {

class Absorber;

// The function and the registers follow the object, laid out as on the VM's stack, so resuming copies nothing.
struct Generator : Object {
    static constexpr Kind own_kind = Kind::Generator;
    static const TypeSpec spec;

    enum class State : std::uint8_t { Created, Suspended, Running, Finished };

    explicit Generator(Ref<Code> body) : code(std::move(body)) {
        for (Ref<>& value : storage()) new (&value) Ref<>();
    }
    ~Generator() {
        if (made_frame) part_from_frame();
        for (Ref<>& value : storage()) value.~Ref();
    }
    void visit(Visitor& visitor) {
        for (Ref<>& value : storage()) visitor(value);
        if (made_frame) visitor.keep(made_frame);
        visitor(finalizer);
    }

    std::span<Ref<>> storage() { return {reinterpret_cast<Ref<>*>(this + 1), code->register_count + 1}; }
    Ref<>* registers() { return storage().data() + 1; }
    bool is_coroutine() const { return code->has(makes_coroutine); }
    bool is_asynchronous() const { return code->has(makes_async_generator); }
    const char* noun() const {
        return is_coroutine() ? "coroutine" : is_asynchronous() ? "async generator" : "generator";
    }
    void finish();
    FrameObject* frame_object();
    void part_from_frame() noexcept;

    Ref<Code> code;
    void* suspended_at = nullptr;
    Object* delegate = nullptr;  // What it waits for in `yield from` or `await`. A register owns it.
    Absorber* absorber = nullptr;
    Ref<Str> simple_name, qualified_name;
    Ref<FrameObject> made_frame;
    Ref<> finalizer;  // What an event loop wants done with an asynchronous generator that is dropped unfinished.
    State state = State::Created;
    bool is_announced = false;  // To that event loop.
    bool awaited = false;       // An asynchronous generator is in the middle of one step.
};

extern const TypeSpec coroutine_spec, async_generator_spec;

// What a generator or other iterator did when it was resumed. A null value means that it raised.
struct Step {
    Ref<> value;
    bool returned = false;
};

Step send_to(Object* iterator, Object* value);
// Raises the pending exception inside it.
Step throw_into(Generator* generator);
// As the send() and throw() methods give a step: StopIteration if it returned.
Ref<> yielded_value(Step step);
// Makes the arguments of a throw() method the pending exception. It fails if they are not fit for that.
Status prepare_throw(Object* kind, Object* value, Object* traceback);
Ref<> close_generator(Generator* generator);
// The iterator that `await object` drives.
Ref<> awaitable_iterator(Object* object);

// What the three types share.
namespace generators {
void finalize(Generator* self);
Ref<Str> describe(Generator* self);
Ref<> frame(Generator* self);
Object* waiting_for(Generator* self);
bool is_running(Generator* self);
bool is_suspended(Generator* self);
template <Ref<Str> Generator::*field>
Status rename(Generator* self, Object* value) {
    if (value == nullptr || !is<Str>(value)) return raise(TypeError, "__name__ must be set to a string object");
    self->*field = static_cast<Str*>(value);
    return success;
}
}  // namespace generators

}  // namespace longhand::objects
