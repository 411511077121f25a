// Raising and catching Python exceptions from C++.
//
// An exception does not unwind the C++ stack, which would cost microseconds. raise() makes it *pending* in the Context
// and gives a Failure; each caller sees that and returns a failure of its own, until one catches it or the VM does:
//
//     const Ref<> item = get_item(table, key);
//     if (!item && !catch_exception(KeyError)) return failure;
//
// An exception is pending exactly while a failure is on its way up, and no Python code may be run meanwhile. The few
// functions that give null with none pending, for "not found" or "the end", say so.
#pragma once

#include <initializer_list>

#include "objects/core/context.hpp"

// X(name, base), each base before its subclasses.
// clang-format off
#define LONGHAND_EXCEPTIONS(X) \
    X(BaseException, BaseException) X(BaseExceptionGroup, BaseException) X(GeneratorExit, BaseException) \
    X(KeyboardInterrupt, BaseException) X(SystemExit, BaseException) X(Exception, BaseException) \
    X(ArithmeticError, Exception) X(FloatingPointError, ArithmeticError) X(OverflowError, ArithmeticError) \
    X(ZeroDivisionError, ArithmeticError) X(AssertionError, Exception) X(AttributeError, Exception) \
    X(BufferError, Exception) X(EOFError, Exception) X(ImportError, Exception) X(ModuleNotFoundError, ImportError) \
    X(LookupError, Exception) X(IndexError, LookupError) X(KeyError, LookupError) X(MemoryError, Exception) \
    X(NameError, Exception) X(UnboundLocalError, NameError) X(OSError, Exception) X(BlockingIOError, OSError) \
    X(ChildProcessError, OSError) X(ConnectionError, OSError) X(BrokenPipeError, ConnectionError) \
    X(ConnectionAbortedError, ConnectionError) X(ConnectionRefusedError, ConnectionError) \
    X(ConnectionResetError, ConnectionError) X(FileExistsError, OSError) X(FileNotFoundError, OSError) \
    X(InterruptedError, OSError) X(IsADirectoryError, OSError) X(NotADirectoryError, OSError) \
    X(PermissionError, OSError) X(ProcessLookupError, OSError) X(TimeoutError, OSError) \
    X(ReferenceError, Exception) X(RuntimeError, Exception) X(NotImplementedError, RuntimeError) \
    X(RecursionError, RuntimeError) X(PythonFinalizationError, RuntimeError) X(StopAsyncIteration, Exception) \
    X(StopIteration, Exception) X(SyntaxError, Exception) X(IndentationError, SyntaxError) \
    X(TabError, IndentationError) X(SystemError, Exception) X(TypeError, Exception) X(ValueError, Exception) \
    X(UnicodeError, ValueError) X(UnicodeDecodeError, UnicodeError) X(UnicodeEncodeError, UnicodeError) \
    X(UnicodeTranslateError, UnicodeError) X(Warning, Exception) X(BytesWarning, Warning) \
    X(DeprecationWarning, Warning) X(EncodingWarning, Warning) X(FutureWarning, Warning) X(ImportWarning, Warning) \
    X(PendingDeprecationWarning, Warning) X(ResourceWarning, Warning) X(RuntimeWarning, Warning) \
    X(SyntaxWarning, Warning) X(UnicodeWarning, Warning) X(UserWarning, Warning)
// clang-format on

namespace longhand::objects {

enum ErrorKind : std::uint8_t {
#define LONGHAND_EXCEPTION(name, base) name,
    LONGHAND_EXCEPTIONS(LONGHAND_EXCEPTION)
#undef LONGHAND_EXCEPTION
        error_kind_count
};

Type* exception_type(ErrorKind kind);

// Asks for the repr() of an object in a message.
struct Repr {
    Object* object;
};

// What can stand for `{}` in a pattern.
class Piece {
public:
    Piece(std::string_view text) : text_(text) {}
    Piece(const char* text) : text_(text) {}
    Piece(const std::string& text) : text_(text) {}
    Piece(const Text& text) : text_(text) {}
    Piece(const Str* text);
    Piece(const Ref<Str>& text);
    Piece(Repr repr) : form_(Form::Representation), object_(repr.object) {}
    Piece(const void* address) : form_(Form::Address), number_(reinterpret_cast<std::intptr_t>(address)) {}
    template <std::integral Integer>
    Piece(Integer number) : form_(Form::Number), number_(static_cast<std::int64_t>(number)) {}

    Status append_to(Text& output) const;

private:
    enum class Form : std::uint8_t { Literal, Number, Address, Representation } form_ = Form::Literal;
    std::string_view text_;
    std::int64_t number_ = 0;
    Object* object_ = nullptr;
};

Ref<Str> format_pieces(std::string_view pattern, std::initializer_list<Piece> pieces);
[[gnu::cold]] Failure raise_pieces(ErrorKind kind, std::string_view pattern, std::initializer_list<Piece> pieces);

// A str made by putting the pieces in place of each `{}`. It fails only if a Repr does.
template <class... Pieces>
Ref<Str> format_text(std::string_view pattern, const Pieces&... pieces) {
    return format_pieces(pattern, {Piece(pieces)...});
}

// Makes an exception pending: `return raise(TypeError, "cannot add {}", type_name(other));`
template <class... Pieces>
[[gnu::cold]] Failure raise(ErrorKind kind, std::string_view pattern, const Pieces&... pieces) {
    return raise_pieces(kind, pattern, {Piece(pieces)...});
}

// Raises kind(*arguments).
Failure raise_with(ErrorKind kind, std::initializer_list<Object*> arguments);
// Raises an exception instance, or an instance of an exception class, as the `raise` statement does.
Failure raise_object(Object* exception);
// Raises the subclass of OSError that belongs to an errno value.
Failure raise_os_error(int number, Object* filename = nullptr);

inline bool exception_pending() { return static_cast<bool>(context().pending_exception); }
bool exception_matches(ErrorKind kind);
// If the pending exception is of this kind, drops it and returns true.
bool catch_exception(ErrorKind kind);
Ref<ExceptionObject> take_exception();
// Makes an exception pending again, leaving its context as it is.
Failure restore_exception(Ref<ExceptionObject> exception);
// Reports and drops the pending exception, where there is no caller to pass it to.
void report_unraisable(Object* culprit);

// warnings.warn(message, category). It fails if warnings are errors.
Status warn(ErrorKind category, std::string_view message);

// Every native recursion calls this, and gets RecursionError before the C++ stack runs out.
inline Status check_stack(const char* activity = "") {
    if (static_cast<const char*>(__builtin_frame_address(0)) > context().stack_limit) [[likely]]
        return success;
    return raise(RecursionError, "maximum recursion depth exceeded{}", activity);
}

}  // namespace longhand::objects
