/* Longhand, for a host in C99 or in any language that can call C. docs/c-api.md is the guide.
 *
 * No C++ exception crosses these calls. One that fails gives NULL, or a status other than LONGHAND_OK, and the
 * longhand_error functions then describe the failure until the next one on the same thread.
 *
 * Each longhand_value* that a call gives belongs to the caller, who must release it, before or after destroying its
 * interpreter. No call takes over a value that it is given. Text is UTF-8. An interpreter and its values may be used by
 * one thread at a time.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "longhand/visibility.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An interpreter. */
typedef struct longhand_interpreter longhand_interpreter;
/* A handle that keeps one Python object alive. */
typedef struct longhand_value longhand_value;

/* How a call ended. */
typedef enum longhand_status {
    LONGHAND_OK = 0,
    LONGHAND_ERROR = 1, /* A Python exception, MemoryError included. */
    LONGHAND_LIMIT = 2, /* The steps or the time ran out, or the host interrupted the script. */
    LONGHAND_MISUSE = 3 /* Such as a null handle, or a value of another interpreter. */
} longhand_status;

/* What scripts may reach outside the interpreter. docs/embedding.md says what each grants. */
enum longhand_power {
    LONGHAND_FILES = 1,
    LONGHAND_ENVIRONMENT = 2,
    LONGHAND_THREADS = 4,
    LONGHAND_PROCESSES = 8,
    LONGHAND_SOCKETS = 16,
    LONGHAND_SIGNALS = 32
};

/* How an interpreter is set up. Zero is the default for every member but the first. */
typedef struct longhand_options {
    size_t size;        /* sizeof(longhand_options), so that a later release can add members. */
    size_t max_memory;  /* In bytes. */
    uint64_t max_steps; /* This and the next apply afresh to each call. */
    double timeout;     /* In seconds. */
    uint32_t powers;    /* A sum of longhand_power. */
    /* Gets each piece that scripts write to descriptor 1 or 2. By default it goes to stdout and stderr. */
    void (*write)(void* data, int descriptor, const char* text, size_t size);
    void* data;          /* For `write`. */
    const void* library; /* longhand_full_library() */
    const void* tier;    /* longhand_compiled_tier() */
} longhand_options;

/* CPython's whole library. It needs the link target longhand::full. */
LONGHAND_API const void* longhand_full_library(void);
/* The compiled tier, or NULL in a build with none. It needs the link target longhand::jit. */
LONGHAND_API const void* longhand_compiled_tier(void);

/* ---- Interpreters ---- */

/* The options may be NULL. */
LONGHAND_API longhand_interpreter* longhand_create(const longhand_options* options);
/* NULL is allowed. */
LONGHAND_API void longhand_destroy(longhand_interpreter* interpreter);
/* Changes both limits from the next call on. Zero removes one. */
LONGHAND_API longhand_status longhand_limit(longhand_interpreter* interpreter, uint64_t max_steps, double timeout);
/* Stops the call that is running, if there is one. Any thread may call this. */
LONGHAND_API void longhand_interrupt(longhand_interpreter* interpreter);
/* The bytes that count towards max_memory, or zero for NULL. */
LONGHAND_API size_t longhand_memory_used(const longhand_interpreter* interpreter);

/* ---- Running code ---- */

/* Runs statements in the main module. The file name is for tracebacks, and may be NULL. */
LONGHAND_API longhand_status longhand_exec(longhand_interpreter* interpreter, const char* source, const char* filename);
/* Gives the value of an expression. */
LONGHAND_API longhand_value* longhand_eval(longhand_interpreter* interpreter, const char* expression);
/* Gives a module, importing it if need be. */
LONGHAND_API longhand_value* longhand_import(longhand_interpreter* interpreter, const char* name);
/* Gives a global of the main module, or a built-in. */
LONGHAND_API longhand_value* longhand_get(longhand_interpreter* interpreter, const char* name);
/* Sets a global of the main module. */
LONGHAND_API longhand_status longhand_set(longhand_interpreter* interpreter, const char* name,
                                          const longhand_value* value);
/* callable(*arguments) */
LONGHAND_API longhand_value* longhand_call(const longhand_value* callable, longhand_value* const* arguments,
                                           size_t count);

/* ---- The host's functions ---- */

/* It borrows its arguments. It gives a value, which is then released for it, or one of those arguments. To raise an
 * exception it gives NULL, after longhand_raise() or after a call that failed. It must not leave by longjmp(). */
typedef longhand_value* (*longhand_function)(longhand_interpreter* interpreter, longhand_value* const* arguments,
                                             size_t count, void* data);
/* Makes it a global of the main module; or, with a name such as "game.spawn", of a module that scripts can import.
 * `release` may be NULL. It gets `data` once the function is no longer needed, and at once if this fails. */
LONGHAND_API longhand_status longhand_register(longhand_interpreter* interpreter, const char* name,
                                               longhand_function function, void* data, void (*release)(void* data));
/* Records an exception of a built-in class, such as "ValueError", and gives NULL for the function to return. */
LONGHAND_API longhand_value* longhand_raise(const char* type_name, const char* message);

/* ---- Making values ---- */

/* None. */
LONGHAND_API longhand_value* longhand_none(longhand_interpreter* interpreter);
/* True, unless `truth` is zero. */
LONGHAND_API longhand_value* longhand_from_bool(longhand_interpreter* interpreter, int truth);
/* An int. */
LONGHAND_API longhand_value* longhand_from_int(longhand_interpreter* interpreter, int64_t number);
/* An int of any size, from its magnitude in base 2^64, least significant digit first. */
LONGHAND_API longhand_value* longhand_from_digits(longhand_interpreter* interpreter, int is_negative,
                                                  const uint64_t* digits, size_t count);
/* A float. */
LONGHAND_API longhand_value* longhand_from_double(longhand_interpreter* interpreter, double number);
/* A str, from this many bytes of UTF-8. */
LONGHAND_API longhand_value* longhand_from_text(longhand_interpreter* interpreter, const char* text, size_t size);
/* A bytes. */
LONGHAND_API longhand_value* longhand_from_bytes(longhand_interpreter* interpreter, const void* bytes, size_t size);
/* A list of these. */
LONGHAND_API longhand_value* longhand_list(longhand_interpreter* interpreter, longhand_value* const* items,
                                           size_t count);
/* An empty dict. */
LONGHAND_API longhand_value* longhand_dict(longhand_interpreter* interpreter);
/* Another handle on the same object. */
LONGHAND_API longhand_value* longhand_copy(const longhand_value* value);
/* NULL is allowed. */
LONGHAND_API void longhand_release(longhand_value* value);

/* ---- Reading values. A wrong type is a TypeError, and a number that does not fit is an OverflowError. ---- */

/* 1 for None, and 0 for anything else or for NULL. */
LONGHAND_API int longhand_is_none(const longhand_value* value);
/* bool(value), as 0 or 1. */
LONGHAND_API longhand_status longhand_to_bool(const longhand_value* value, int* truth);
/* Of an int. */
LONGHAND_API longhand_status longhand_to_int(const longhand_value* value, int64_t* number);
/* Of an int of any size. It sets `count` to how many digits there are, and writes as many as there is room for. */
LONGHAND_API longhand_status longhand_to_digits(const longhand_value* value, int* is_negative, uint64_t* digits,
                                                size_t room, size_t* count);
/* Of a float or an int. */
LONGHAND_API longhand_status longhand_to_double(const longhand_value* value, double* number);
/* The bytes of a str or a bytes, and then a zero. They last while both the handle and its interpreter do. `size` may be
 * NULL. */
LONGHAND_API const char* longhand_to_text(const longhand_value* value, size_t* size);
/* str(value) */
LONGHAND_API longhand_value* longhand_str(const longhand_value* value);
/* repr(value) */
LONGHAND_API longhand_value* longhand_repr(const longhand_value* value);
/* type(value).__name__ */
LONGHAND_API longhand_value* longhand_type_name(const longhand_value* value);
/* len(value) */
LONGHAND_API longhand_status longhand_length(const longhand_value* value, size_t* length);
/* getattr(object, name) */
LONGHAND_API longhand_value* longhand_get_attribute(const longhand_value* object, const char* name);
/* setattr(object, name, value) */
LONGHAND_API longhand_status longhand_set_attribute(const longhand_value* object, const char* name,
                                                    const longhand_value* value);
/* container[key] */
LONGHAND_API longhand_value* longhand_get_item(const longhand_value* container, const longhand_value* key);
/* container[key] = value */
LONGHAND_API longhand_status longhand_set_item(const longhand_value* container, const longhand_value* key,
                                               const longhand_value* value);

/* ---- This thread's latest failure. Each text lasts until the next one, and is empty if there has been none. ---- */

/* Its kind. */
LONGHAND_API longhand_status longhand_error_status(void);
/* Such as "KeyError", "LimitError" or "UsageError". */
LONGHAND_API const char* longhand_error_type(void);
/* What str() gives for it. */
LONGHAND_API const char* longhand_error_message(void);
/* All that the command would print for it. */
LONGHAND_API const char* longhand_error_traceback(void);
/* The line that was running in the innermost call, or zero. */
LONGHAND_API int longhand_error_line(void);

#ifdef __cplusplus
}
#endif
