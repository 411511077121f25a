// The link between a running call and the object that Python code sees of it: see objects/callables/frame.hpp.
#include "runtime/vm/threads.hpp"

namespace longhand::vm {

namespace {

// The frame in which a generator is running, in any thread; or null.
Frame* frame_running(const Generator* generator) {
    const auto search = [generator](Frame* frame) {
        while (frame != nullptr && !(frame->code != nullptr && frame->is_generator() && frame->generator == generator))
            frame = frame->caller;
        return frame;
    };
    Machine& self = machine();
    if (generator->state != Generator::State::Running) return nullptr;
    Frame* found = search(self.frame);
    if (!self.threads) return found;
    for (const Thread* thread : self.threads->all()) {
        if (found == nullptr && thread != self.thread) found = search(thread->frame);
    }
    return found;
}

Frame* frame_behind(const FrameObject* object) {
    return object->generator != nullptr ? frame_running(object->generator) : static_cast<Frame*>(object->call);
}

}  // namespace

FrameObject* Frame::object() {
    if (is_generator()) return generator->frame_object();
    if (made_object == nullptr) {
        made_object = FrameObject::make(code, registers).release();
        made_object->call = this;
        if (is_marked(inlined)) disturb();
    }
    return made_object;
}

// Compiled code that has inlined calls waits for the frame after theirs. The frames beyond the running one are spare.
void Frame::disturb() {
    ++machine().disturbances;
    Frame* callee = deeper;
    for (int count = 0; count <= most_inlined_frames && callee != nullptr; ++count, callee = callee->deeper)
        callee->on_return = plain(callee->on_return);
}

void Machine::disturb(FrameObject* object) {
    if (Frame* running = frame_behind(object)) running->disturb();
}

void Frame::part_from_object(bool keeps_variables) noexcept {
    const auto dying = Ref<FrameObject>::adopt(std::exchange(made_object, nullptr));
    const bool is_wanted = dying->references > 1;
    dying->finish(ip, is_wanted && keeps_variables);
    try {
        if (is_wanted && caller->code != nullptr) dying->caller = caller->object();
    } catch (const std::bad_alloc&) {
        // Its f_back will be None.
    }
}

const void* Machine::instruction_of(FrameObject* object) {
    const Frame* running = frame_behind(object);
    return running != nullptr ? running->ip : object->generator->suspended_at;
}

Ref<FrameObject> Machine::caller_of(FrameObject* object) {
    const Frame* running = frame_behind(object);
    return running != nullptr && running->caller->code != nullptr ? running->caller->object() : nullptr;
}

}  // namespace longhand::vm
