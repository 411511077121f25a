// Exception instances and tracebacks.
#pragma once

#include "objects/callables/frame.hpp"
#include "objects/exceptions/errors.hpp"

namespace longhand::objects {

struct Traceback : Object {
    static constexpr Kind own_kind = Kind::Traceback;
    static const TypeSpec spec;

    Traceback(Ref<Traceback> inner, Ref<FrameObject> call, const void* at)
        : next(std::move(inner)), frame(std::move(call)), instruction(at) {}
    void visit(Visitor& visitor) {
        visitor(next);
        visitor.keep(frame);
    }
    SourceRange range() const {
        const SourceRange own = frame->code->body->range_of(instruction);
        return given_line < 0 || given_line == own.line ? own : SourceRange{given_line, 0, given_line, 0};
    }

    Ref<Traceback> next;  // One call further in.
    Ref<FrameObject> frame;
    const void* instruction;
    int given_line = -1;  // Only if a script made this.
};

// The attributes that particular exceptions add. All exceptions share one layout, so any two can be a class's bases.
enum class Detail : std::uint8_t {
    value = 0,  // StopIteration.value and SystemExit.code
    name = 0,
    object = 1,
    path = 1,
    message = 2,  // Of ImportError, SyntaxError and exception groups
    members = 1,
    error_number = 0,
    error_text = 1,
    filename = 3,
    second_filename = 4,
    written = 5,
    line = 0,
    offset = 1,
    text = 4,
    end_line = 5,
    end_offset = 6,
    encoding = 0,
    start = 2,
    end = 3,
    reason = 4,
    count = 7,
};

struct ExceptionObject : Object {
    static constexpr Kind own_kind = Kind::Exception;
    static const TypeSpec spec;

    explicit ExceptionObject(Ref<Tuple> values) : arguments(std::move(values)) {}
    void visit(Visitor& visitor);

    Object* detail(Detail which) const { return details ? details->at(static_cast<int>(which)) : nullptr; }
    Object* detail_or_none(Detail which) const { return detail(which) != nullptr ? detail(which) : none(); }
    void set_detail(Detail which, Object* value);
    bool matches(ErrorKind kind) const { return is_subtype(type(), exception_type(kind)); }

    Ref<Tuple> arguments;
    Ref<Traceback> traceback;
    Ref<ExceptionObject> cause, earlier;  // __cause__ and __context__
    Ref<Tuple> details;                   // Made on first use; an item may be null.
    bool suppresses_context = false;
};

inline bool is_exception_class(Object* object) {
    return is<Type>(object) && static_cast<Type*>(object)->native->storage.kind == Kind::Exception;
}

// An instance as it is, or a new instance of a class. `role` names the operand in the TypeError for anything else.
Ref<ExceptionObject> to_exception(Object* object, const char* role = "exceptions");
// Records the exception that is being handled as the context of another.
void chain_to_handled(ExceptionObject* exception);
// Whether `except classes:` catches the exception.
Maybe<bool> exception_is_caught_by(Object* exception, Object* classes);
// Gives a pending AttributeError its `name` and `obj`.
Failure note_missing_attribute(Object* object, Str* key);
// Makes the Python exception for the C++ exception that is being caught pending.
void translate_current_exception() noexcept;
// Runs code that has no caller to fail to, with any pending exception set aside.
void run_unraisable(Object* object, void (*action)(Object*)) noexcept;

// The slots of BaseException, which its subclasses build on.
Ref<> new_exception(Type* type, const Arguments& arguments);
Status initialize_exception(ExceptionObject* self, const Arguments& arguments);
Ref<Str> exception_text(ExceptionObject* self);

extern const TypeSpec base_exception_group_spec;
Type* exception_group_type();
// For `except*`: the part of an exception that matches, and the rest. Either may be None.
Ref<Tuple> split_for_handler(Object* exception, Object* classes);
// What a `try` with `except*` raises at its end, given what its handlers raised and what they left. It may be None.
Ref<> combine_unhandled(ExceptionObject* original, Objects raised);

}  // namespace longhand::objects
