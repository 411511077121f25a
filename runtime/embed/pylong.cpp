#include "longhand/pylong.h"

#include <bit>

#include "objects/bytes/bytes.hpp"
#include "objects/long/operations.hpp"
#include "runtime/embed/core.hpp"

namespace longhand {

namespace {

using detail::inside;
using objects::failure;
using objects::LongObject;
using objects::Ref;

// A class comes before its bases.
constexpr objects::ErrorKind error_kinds[] = {objects::ValueError,  objects::OverflowError, objects::TypeError,
                                              objects::MemoryError, objects::RuntimeError,  objects::ArithmeticError,
                                              objects::Exception,   objects::BaseException};
constexpr const char* error_names[] = {"ValueError",   "OverflowError",   "TypeError", "MemoryError",
                                       "RuntimeError", "ArithmeticError", "Exception", "BaseException"};
static_assert(std::size(error_kinds) == std::size(error_names));

PyObject* token(std::size_t index) {
    return reinterpret_cast<PyObject*>(const_cast<const char**>(error_names + index));
}

thread_local detail::Core* activated = nullptr;
thread_local std::optional<Error> pending_error;
thread_local unsigned pending_classes = 0, noted_classes = 0;  // A bit for each of error_kinds that applies.

unsigned classes_of(const objects::Type* type) {
    unsigned bits = 0;
    for (std::size_t index = 0; index < std::size(error_kinds); ++index)
        bits |= unsigned{is_subtype(type, exception_type(error_kinds[index]))} << index;
    return bits;
}

detail::Core* active_core() {
    if (activated != nullptr) return activated;
    thread_local const Interpreter own;
    return own.value().view().core;
}

// An Error keeps only the name of its class, so the class itself is noted while the exception is still at hand.
template <class Action>
Value run_inside(detail::Core* core, Action action) {
    return detail::enter(core, [&]() -> Ref<> {
        Ref<> result = action();
        if (!result) noted_classes = classes_of(objects::context().pending_exception->type());
        return result;
    });
}

void set_error(const Error& error) {
    constexpr unsigned any_exception = 3U << 6, arithmetic = 1U << 5;
    static_assert(error_kinds[5] == objects::ArithmeticError && error_kinds[6] == objects::Exception);
    const std::size_t index = std::find(error_names, error_names + 4, error.type_name()) - error_names;
    const unsigned by_name =
        1U << index | any_exception | (error_kinds[index] == objects::OverflowError ? arithmetic : 0);
    pending_classes = noted_classes != 0 ? noted_classes : by_name;
    pending_error = error;
}

// Runs the action, and turns what it throws into the thread's error and the result `failed`.
template <class Result, class Action>
Result attempt(Result failed, Action action) {
    try {
        noted_classes = 0;
        return action();
    } catch (const Error& error) {
        set_error(error);
    } catch (const std::bad_alloc&) {
        noted_classes = 0;
        set_error(Error("MemoryError", ""));
    }
    return failed;
}

template <class Action>
PyObject* create(Action action) {
    return attempt<PyObject*>(nullptr, [&] { return from_value(run_inside(active_core(), action)); });
}

// A built-in type belongs to one interpreter, and every object's classes end in that one's `object`.
detail::View view_of(PyObject* object) {
    detail::Core* core = &living(active_core());
    if (object == nullptr) throw Error("TypeError", "an int is required, not a null pointer");
    const objects::Type* type = inside(object)->type();
    const objects::Type* root = core->machine->state.shapes[0]->type->base;
    if (!is_subtype(type, root)) throw UsageError("this object belongs to another interpreter");
    return {core, object};
}

enum class Accepts : bool { only_int, index };

// Runs `Ref<> action(LongObject*)`.
template <class Action>
Value with_integer(PyObject* object, Action action, Accepts accepts = Accepts::index) {
    return run_inside(view_of(object).core, [&]() -> Ref<> {
        if (accepts == Accepts::only_int && !objects::is<LongObject>(inside(object)))
            return raise(objects::TypeError, "an integer is required");
        const Ref<LongObject> number = to_index(inside(object));
        return number ? objects::to_object(action(number.get())) : nullptr;
    });
}

Value as_integer(PyObject* object, Accepts accepts) {
    return with_integer(
        object, [](LongObject* number) { return number; }, accepts);
}

template <class Integer>
Integer read(PyObject* object, Accepts accepts = Accepts::only_int) {
    return attempt(static_cast<Integer>(-1), [&] {
        if (objects::is<LongObject>(inside(view_of(object).object)))
            return detail::Converter<Integer>::from(view_of(object));
        return as_integer(object, accepts).as<Integer>();
    });
}

template <class Integer>
Integer read_or_note_overflow(PyObject* object, int* overflow) {
    *overflow = 0;
    return attempt<Integer>(-1, [&] {
        const auto clamp = [&](LongObject* number) -> std::int64_t {
            if (number->fits_word() && std::in_range<Integer>(number->word)) return number->word;
            *overflow = number->is_negative() ? -1 : 1;
            return -1;
        };
        return with_integer(object, clamp).template as<Integer>();
    });
}

std::string_view text_of(const void* bytes, std::size_t size) { return {static_cast<const char*>(bytes), size}; }

bool has_flag(int flags, int flag) { return flags != Py_ASNATIVEBYTES_DEFAULTS && (flags & flag) != 0; }

bool is_little_endian(int flags) {
    return (flags & 2) != 0 ? std::endian::native == std::endian::little
                            : (flags & Py_ASNATIVEBYTES_LITTLE_ENDIAN) != 0;
}

// The low `size` bytes in two's complement.
Ref<> low_bytes(LongObject* number, std::size_t size, bool little_endian) {
    const Ref<LongObject> modulus = long_shift_left(LongObject::cached(1), 8 * size);
    return long_to_bytes(long_modulo(number, modulus).get(), size, little_endian, false);
}

}  // namespace

Activation::Activation(Interpreter& interpreter)
    : module_(interpreter.value()), outer_(std::exchange(activated, interpreter.value().view().core)) {}

Activation::~Activation() { activated = outer_; }

inline namespace pylong {

PyObject* const PyExc_ValueError = token(0);
PyObject* const PyExc_OverflowError = token(1);
PyObject* const PyExc_TypeError = token(2);
PyObject* const PyExc_MemoryError = token(3);
PyObject* const PyExc_RuntimeError = token(4);
PyObject* const PyExc_ArithmeticError = token(5);
PyObject* const PyExc_Exception = token(6);
PyObject* const PyExc_BaseException = token(7);

PyObject* PyLong_FromString(const char* text, char** end, int base) {
    return create([&] { return objects::PyLong_FromString(text, end, base); });
}

PyObject* PyLong_FromLongLong(long long value) {
    return create([&] { return LongObject::make(value); });
}

PyObject* PyLong_FromUnsignedLongLong(unsigned long long value) {
    return create([&] { return LongObject::from_unsigned(value); });
}

PyObject* PyLong_FromLong(long value) { return PyLong_FromLongLong(value); }
PyObject* PyLong_FromSsize_t(Py_ssize_t value) { return PyLong_FromLongLong(value); }
PyObject* PyLong_FromUnsignedLong(unsigned long value) { return PyLong_FromUnsignedLongLong(value); }
PyObject* PyLong_FromSize_t(std::size_t value) { return PyLong_FromUnsignedLongLong(value); }

PyObject* PyLong_FromVoidPtr(void* pointer) { return PyLong_FromSize_t(reinterpret_cast<std::uintptr_t>(pointer)); }

PyObject* PyLong_FromDouble(double value) {
    return create([&] { return LongObject::from_double(value); });
}

PyObject* _PyLong_FromByteArray(const unsigned char* bytes, std::size_t size, int little_endian, int is_signed) {
    return create([&] { return objects::long_from_bytes(text_of(bytes, size), little_endian != 0, is_signed != 0); });
}

PyObject* PyLong_FromNativeBytes(const void* bytes, std::size_t size, int flags) {
    const bool is_signed = !has_flag(flags, Py_ASNATIVEBYTES_UNSIGNED_BUFFER);
    return _PyLong_FromByteArray(static_cast<const unsigned char*>(bytes), size, is_little_endian(flags), is_signed);
}

PyObject* PyLong_FromUnsignedNativeBytes(const void* bytes, std::size_t size, int flags) {
    return _PyLong_FromByteArray(static_cast<const unsigned char*>(bytes), size, is_little_endian(flags), 0);
}

int PyLong_Check(PyObject* object) { return object != nullptr && objects::is<LongObject>(inside(object)); }
int PyLong_CheckExact(PyObject* object) { return object != nullptr && objects::is_exactly<LongObject>(inside(object)); }
int PyLong_AsInt(PyObject* object) { return read<int>(object, Accepts::index); }
long PyLong_AsLong(PyObject* object) { return read<long>(object, Accepts::index); }
long long PyLong_AsLongLong(PyObject* object) { return read<long long>(object, Accepts::index); }
Py_ssize_t PyLong_AsSsize_t(PyObject* object) { return read<Py_ssize_t>(object); }
unsigned long PyLong_AsUnsignedLong(PyObject* object) { return read<unsigned long>(object); }
unsigned long long PyLong_AsUnsignedLongLong(PyObject* object) { return read<unsigned long long>(object); }
std::size_t PyLong_AsSize_t(PyObject* object) { return read<std::size_t>(object); }
long PyLong_AsLongAndOverflow(PyObject* object, int* overflow) { return read_or_note_overflow<long>(object, overflow); }
unsigned long PyLong_AsUnsignedLongMask(PyObject* object) { return PyLong_AsUnsignedLongLongMask(object); }

long long PyLong_AsLongLongAndOverflow(PyObject* object, int* overflow) {
    return read_or_note_overflow<long long>(object, overflow);
}

unsigned long long PyLong_AsUnsignedLongLongMask(PyObject* object) {
    unsigned long long value = 0;
    return PyLong_AsNativeBytes(object, &value, sizeof value,
                                Py_ASNATIVEBYTES_NATIVE_ENDIAN | Py_ASNATIVEBYTES_ALLOW_INDEX) < 0
               ? -1
               : value;
}

void* PyLong_AsVoidPtr(PyObject* object) {
    return reinterpret_cast<void*>(attempt<std::uintptr_t>(0, [&] {
        const Value number = as_integer(object, Accepts::only_int);
        const bool is_negative = objects::as<LongObject>(inside(object))->is_negative();
        return is_negative ? static_cast<std::uintptr_t>(number.as<std::intptr_t>()) : number.as<std::uintptr_t>();
    }));
}

double PyLong_AsDouble(PyObject* object) {
    return attempt(-1.0, [&] { return with_integer(object, objects::long_to_double, Accepts::only_int).as<double>(); });
}

int _PyLong_AsByteArray(PyObject* object, unsigned char* bytes, std::size_t size, int little_endian, int is_signed) {
    return attempt(-1, [&] {
        const Value made = with_integer(object, [&](LongObject* number) {
            return long_to_bytes(number, size, little_endian != 0, is_signed != 0);
        });
        std::ranges::copy(made.as<std::string_view>(), bytes);
        return 0;
    });
}

Py_ssize_t PyLong_AsNativeBytes(PyObject* object, void* bytes, Py_ssize_t size, int flags) {
    return attempt<Py_ssize_t>(-1, [&] {
        if (size < 0) throw Error("ValueError", "the size must not be negative");
        const Value given =
            as_integer(object, has_flag(flags, Py_ASNATIVEBYTES_ALLOW_INDEX) ? Accepts::index : Accepts::only_int);
        object = given.view().object;
        bool is_negative = false;
        const Value magnitude = with_integer(object, [&](LongObject* number) {
            is_negative = number->is_negative();
            return is_negative ? unary_operation(objects::Unary::Invert, number) : long_exact(number);
        });
        if (is_negative && has_flag(flags, Py_ASNATIVEBYTES_REJECT_NEGATIVE))
            throw Error("ValueError", "Cannot convert negative int");
        const Value made =
            with_integer(object, [&](LongObject* number) { return low_bytes(number, size, is_little_endian(flags)); });
        std::ranges::copy(made.as<std::string_view>(), static_cast<char*>(bytes));
        const bool needs_sign = is_negative || (flags & Py_ASNATIVEBYTES_UNSIGNED_BUFFER) == 0;
        return std::max<Py_ssize_t>(1, (magnitude.attr("bit_length")().as<Py_ssize_t>() + (needs_sign ? 8 : 7)) / 8);
    });
}

void Py_INCREF(PyObject* object) { ++inside(object)->references; }
Py_ssize_t Py_REFCNT(PyObject* object) { return inside(object)->references; }

void Py_DECREF(PyObject* object) {
    attempt(false, [&] {
        const Value held = to_value(object);
        return --inside(object)->references != 0;
    });
}

PyObject* PyErr_Occurred() { return pending_error ? token(std::countr_zero(pending_classes)) : nullptr; }

int PyErr_ExceptionMatches(PyObject* kind) {
    for (std::size_t index = 0; pending_error && index < std::size(error_kinds); ++index) {
        if (kind == token(index)) return static_cast<int>(pending_classes >> index & 1);
    }
    return 0;
}

void PyErr_Clear() { pending_error.reset(); }
const char* PyErr_Message() { return pending_error ? pending_error->message().c_str() : nullptr; }

Value to_value(PyObject* object) { return share(view_of(object)); }

PyObject* from_value(const Value& value) {
    Py_INCREF(view_of(detail::outside(object_of(value.view()))).object);
    return value.view().object;
}

}  // namespace pylong

}  // namespace longhand
