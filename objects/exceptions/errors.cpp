#include "objects/exceptions/errors.hpp"

#include <charconv>
#include <stdexcept>

#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/platform/platform.hpp"

namespace longhand::objects {

Piece::Piece(const Str* text) : text_(text->view()) {}
Piece::Piece(const Ref<Str>& text) : text_(text->view()) {}

Status Piece::append_to(Text& output) const {
    if (form_ == Form::Literal) {
        output += text_;
    } else if (form_ == Form::Representation) {
        const Ref<Str> text = repr(Ref<>(object_).get());
        if (!text) return failure;
        output += text->view();
    } else {
        char digits[24];
        if (form_ == Form::Address) output += "0x";
        output.append(digits, std::to_chars(digits, std::end(digits), number_, form_ == Form::Address ? 16 : 10).ptr);
    }
    return success;
}

Ref<Str> format_pieces(std::string_view pattern, std::initializer_list<Piece> pieces) {
    Text output;
    for (const Piece& piece : pieces) {
        const std::size_t gap = pattern.find("{}");
        if (gap == std::string_view::npos) break;
        output += pattern.substr(0, gap);
        pattern.remove_prefix(gap + 2);
        if (!piece.append_to(output)) return failure;
    }
    output += pattern;
    return Str::make(output);
}

Failure raise_pieces(ErrorKind kind, std::string_view pattern, std::initializer_list<Piece> pieces) {
    context().pending_exception = nullptr;  // A repr() in the message must start with nothing pending.
    const Ref<Str> message = format_pieces(pattern, pieces);
    return message ? raise_with(kind, {message}) : failure;
}

// The slots are called directly, since this must work when the stack is too deep for call().
Failure raise_with(ErrorKind kind, std::initializer_list<Object*> arguments) {
    context().pending_exception = nullptr;
    Type* type = exception_type(kind);
    const Arguments given = {arguments.begin(), arguments.size()};
    const Ref<> exception = type->slots.create(type, given);
    return exception && type->slots.initialize(exception, given) ? raise_object(exception) : failure;
}

Ref<ExceptionObject> to_exception(Object* object, const char* role) {
    if (is<ExceptionObject>(object)) return static_cast<ExceptionObject*>(object);
    if (!is_exception_class(object)) return raise(TypeError, "{} must derive from BaseException", role);
    Ref<> made = call(object, {});
    if (made && !is<ExceptionObject>(made)) {
        return raise(TypeError, "calling {} should have returned an instance of BaseException, not {}", Repr{object},
                     Repr{made->type()});
    }
    return static_ref_cast<ExceptionObject>(std::move(made));
}

void chain_to_handled(ExceptionObject* exception) {
    ExceptionObject* handled = context().handled_exception;
    if (handled == nullptr || handled == exception) return;
    // The new link must not close a loop. `slow` notices one that the program has made by hand.
    ExceptionObject* slow = handled;
    bool moves = false;
    for (ExceptionObject* link = handled; link->earlier; moves = !moves) {
        if (link->earlier == exception) {
            link->earlier = nullptr;
            break;
        }
        link = link->earlier;
        if (link == slow) break;
        if (moves) slow = slow->earlier;
    }
    exception->earlier = handled;
}

Failure raise_object(Object* exception) {
    Ref<ExceptionObject> instance = to_exception(exception);
    if (!instance) return failure;
    chain_to_handled(instance);
    return restore_exception(std::move(instance));
}

Failure raise_os_error(int number, Object* filename) {
    const Ref<> code = to_object(number);
    const Ref<> text = to_object(platform::error_text(number));
    return filename != nullptr ? raise_with(OSError, {code, text, filename}) : raise_with(OSError, {code, text});
}

bool exception_matches(ErrorKind kind) { return exception_pending() && context().pending_exception->matches(kind); }

bool catch_exception(ErrorKind kind) { return exception_matches(kind) && take_exception(); }

Ref<ExceptionObject> take_exception() { return std::move(context().pending_exception); }

Failure restore_exception(Ref<ExceptionObject> exception) {
    context().pending_exception = std::move(exception);
    return failure;
}

Maybe<bool> exception_is_caught_by(Object* exception, Object* classes) {
    bool caught = false;
    for (Object* candidate : is<Tuple>(classes) ? static_cast<Tuple*>(classes)->items() : Objects(&classes, 1)) {
        if (!is_exception_class(candidate)) {
            return raise(TypeError, "catching classes that do not inherit from BaseException is not allowed");
        }
        caught = caught || is_subtype(exception->type(), static_cast<Type*>(candidate));
    }
    return caught;
}

Failure note_missing_attribute(Object* object, Str* key) {
    ExceptionObject* exception = context().pending_exception;
    if (exception_matches(AttributeError) && exception->detail(Detail::name) == nullptr) {
        exception->set_detail(Detail::name, key);
        exception->set_detail(Detail::object, object);
    }
    return failure;
}

void report_unraisable(Object* culprit) {
    const Ref<ExceptionObject> exception = take_exception();
    if (exception && context().executor != nullptr) context().executor->report_unraisable(exception, culprit);
}

void translate_current_exception() noexcept {
    ErrorKind kind = MemoryError;
    try {
        throw;
    } catch (const Interrupted&) {
        kind = KeyboardInterrupt;
    } catch (const Raised&) {
        if (exception_pending()) return;
    } catch (const std::bad_alloc&) {
    } catch (const std::length_error&) {
    }
    try {
        static_cast<void>(raise_with(kind, {}));
    } catch (const std::bad_alloc&) {
        context().pending_exception = context().spare_memory_error;
    }
}

void run_unraisable(Object* object, void (*action)(Object*)) noexcept {
    Ref<ExceptionObject> set_aside = take_exception();
    try {
        action(object);
    } catch (const Interrupted&) {
        context().interrupt_requested = true;  // The next poll outside will deliver it.
    } catch (const Raised&) {
        run_unraisable(take_exception().get(), [](Object* exception) {
            if (exception != nullptr) context().executor->report_unraisable(as<ExceptionObject>(exception), nullptr);
        });
    } catch (const Stopped&) {
        context().poll_soon();  // The limit is still reached, so the code outside stops too.
    } catch (const std::exception&) {
        // Out of memory, with none left to report that in.
    }
    context().pending_exception = std::move(set_aside);
}

Status warn(ErrorKind category, std::string_view message) {
    const Ref<> function = import_name(context().executor->has_full_library() ? "_warnings" : "warnings", "warn");
    return Status(function && call(function, {Str::make(message).get(), exception_type(category)}));
}

}  // namespace longhand::objects
