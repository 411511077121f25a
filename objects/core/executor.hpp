// The one way in which objects reach Python code. The VM implements it.
#pragma once

#include <string_view>

#include "objects/core/object.hpp"

namespace longhand::objects {

struct Function;
struct FrameObject;
struct Generator;
struct ExceptionObject;

enum class Resumption : std::uint8_t {
    Send,           // The value is the result of the suspended `yield`.
    Throw,          // The pending exception is raised there.
    EndDelegation,  // The value is the result of the suspended `yield from` or `await`.
};

class Executor {
public:
    // `self`, unless null, goes before the arguments.
    virtual Ref<> call(Function* function, Object* self, const Arguments& arguments) = 0;
    // Runs a generator that is neither running nor finished. Gives what it yields or, if it finishes, returns.
    virtual Ref<> resume(Generator* generator, Resumption how, Object* value) = 0;
    virtual Ref<> import_module(std::string_view name) = 0;
    virtual bool has_full_library() const = 0;
    // The globals of the running Python code, or null.
    virtual Dict* running_globals() = 0;
    // The built-ins that code with these globals sees.
    virtual Dict* builtins_for(Dict* globals) = 0;
    // What `super()` stands for in the running function: its class, and its first argument.
    virtual Status implicit_super(Ref<>& type, Ref<>& self) = 0;
    // Throws Stopped if the running code has used up what it is allowed.
    virtual void check_limits() = 0;
    // Lets the host run, and call any Python code, if the running task has had its steps and can wait here.
    virtual void offer_pause() = 0;
    virtual void report_unraisable(ExceptionObject* exception, Object* culprit) = 0;
    // Of a call that has not finished: where it is, and who is waiting for it, if anyone.
    virtual const void* instruction_of(FrameObject* frame) = 0;
    virtual Ref<FrameObject> caller_of(FrameObject* frame) = 0;
    // Its variables are about to be written from outside.
    virtual void disturb(FrameObject* frame) = 0;
    // An object that is flagged `assumed` has changed or is dying. Null stands for a name that is newly `rebound`.
    virtual void outdate(Object* object) noexcept = 0;
    // Tells the running thread's hooks of an asynchronous generator's first step, and gives its finalizer or null.
    virtual Status start_asynchronous(Generator* generator, Ref<>& finalizer) = 0;
    // For Unlocked. The first gives null if there is no other thread, and otherwise what the second needs.
    virtual void* release_lock() = 0;
    virtual void acquire_lock(void* thread) = 0;

protected:
    ~Executor() = default;
};

}  // namespace longhand::objects
