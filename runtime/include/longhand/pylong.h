// CPython's familiar integer calls, over Longhand's ints. This is a C++ header: the names are in namespace longhand,
// so they do not clash with libpython's. Unless Python.h was included first, they are global too.
//
// The ints belong to the interpreter of the innermost longhand::Activation on this thread, or else to one that the
// thread gets on first use. An int must be used and released on its thread, under the interpreter that made it.
// As in CPython, a call that fails returns null or -1 and sets the thread's error, and results are new references.
#pragma once

#include "longhand/interpreter.hpp"

#pragma push_macro("Py_INCREF")
#pragma push_macro("Py_DECREF")
#pragma push_macro("Py_XINCREF")
#pragma push_macro("Py_XDECREF")
#pragma push_macro("Py_REFCNT")
#pragma push_macro("PyLong_Check")
#pragma push_macro("PyLong_CheckExact")
#undef Py_INCREF
#undef Py_DECREF
#undef Py_XINCREF
#undef Py_XDECREF
#undef Py_REFCNT
#undef PyLong_Check
#undef PyLong_CheckExact

// The flags of the NativeBytes calls. Python.h has the same macros from version 3.13.
#ifndef Py_ASNATIVEBYTES_DEFAULTS
#define Py_ASNATIVEBYTES_DEFAULTS -1
#define Py_ASNATIVEBYTES_BIG_ENDIAN 0
#define Py_ASNATIVEBYTES_LITTLE_ENDIAN 1
#define Py_ASNATIVEBYTES_NATIVE_ENDIAN 3
#define Py_ASNATIVEBYTES_UNSIGNED_BUFFER 4
#define Py_ASNATIVEBYTES_REJECT_NEGATIVE 8
#define Py_ASNATIVEBYTES_ALLOW_INDEX 16
#endif

namespace longhand {

class LONGHAND_API Activation {
public:
    explicit Activation(Interpreter& interpreter);
    Activation(const Activation&) = delete;
    Activation& operator=(const Activation&) = delete;
    ~Activation();

private:
    Value module_;
    detail::Core* outer_;
};

inline namespace pylong {

using PyObject = detail::Object;
using PyLongObject = detail::Object;
using Py_ssize_t = std::ptrdiff_t;

LONGHAND_API PyObject* PyLong_FromString(const char* text, char** end, int base);
LONGHAND_API PyObject* PyLong_FromLong(long value);
LONGHAND_API PyObject* PyLong_FromLongLong(long long value);
LONGHAND_API PyObject* PyLong_FromSsize_t(Py_ssize_t value);
LONGHAND_API PyObject* PyLong_FromUnsignedLong(unsigned long value);
LONGHAND_API PyObject* PyLong_FromUnsignedLongLong(unsigned long long value);
LONGHAND_API PyObject* PyLong_FromSize_t(std::size_t value);
LONGHAND_API PyObject* PyLong_FromDouble(double value);
LONGHAND_API PyObject* _PyLong_FromByteArray(const unsigned char* bytes, std::size_t size, int little_endian,
                                             int is_signed);
LONGHAND_API PyObject* PyLong_FromVoidPtr(void* pointer);
LONGHAND_API PyObject* PyLong_FromNativeBytes(const void* bytes, std::size_t size, int flags);
LONGHAND_API PyObject* PyLong_FromUnsignedNativeBytes(const void* bytes, std::size_t size, int flags);

LONGHAND_API int PyLong_Check(PyObject* object);
LONGHAND_API int PyLong_CheckExact(PyObject* object);
// Those that give an int, a long or a long long, and the masks, also take an object with __index__. The rest need an
// int.
LONGHAND_API void* PyLong_AsVoidPtr(PyObject* object);
LONGHAND_API int PyLong_AsInt(PyObject* object);
LONGHAND_API long PyLong_AsLong(PyObject* object);
LONGHAND_API long long PyLong_AsLongLong(PyObject* object);
LONGHAND_API Py_ssize_t PyLong_AsSsize_t(PyObject* object);
LONGHAND_API long PyLong_AsLongAndOverflow(PyObject* object, int* overflow);
LONGHAND_API long long PyLong_AsLongLongAndOverflow(PyObject* object, int* overflow);
LONGHAND_API unsigned long PyLong_AsUnsignedLong(PyObject* object);
LONGHAND_API unsigned long long PyLong_AsUnsignedLongLong(PyObject* object);
LONGHAND_API std::size_t PyLong_AsSize_t(PyObject* object);
LONGHAND_API unsigned long PyLong_AsUnsignedLongMask(PyObject* object);
LONGHAND_API unsigned long long PyLong_AsUnsignedLongLongMask(PyObject* object);
LONGHAND_API double PyLong_AsDouble(PyObject* object);
LONGHAND_API int _PyLong_AsByteArray(PyObject* object, unsigned char* bytes, std::size_t size, int little_endian,
                                     int is_signed);
// Writes the low `size` bytes, and returns how many the whole value needs.
LONGHAND_API Py_ssize_t PyLong_AsNativeBytes(PyObject* object, void* bytes, Py_ssize_t size, int flags);

LONGHAND_API void Py_INCREF(PyObject* object);
LONGHAND_API void Py_DECREF(PyObject* object);
LONGHAND_API Py_ssize_t Py_REFCNT(PyObject* object);
inline void Py_XINCREF(PyObject* object) {
    if (object != nullptr) Py_INCREF(object);
}
inline void Py_XDECREF(PyObject* object) {
    if (object != nullptr) Py_DECREF(object);
}

// These are tokens to compare, not objects.
LONGHAND_API extern PyObject *const PyExc_ValueError,
    *const PyExc_OverflowError,
        *const PyExc_TypeError, *const PyExc_MemoryError, *const PyExc_RuntimeError, *const PyExc_ArithmeticError,
                                                                                         *const PyExc_Exception,
                                                                                             *const PyExc_BaseException;
// The nearest of those to the error's class, or null.
LONGHAND_API PyObject* PyErr_Occurred();
// Whether the error's class is that one or derives from it.
LONGHAND_API int PyErr_ExceptionMatches(PyObject* kind);
LONGHAND_API void PyErr_Clear();
// Longhand's own: the error's text, or null. It lasts until the error changes.
LONGHAND_API const char* PyErr_Message();

// To and from the rest of the API, which gives str(), arithmetic and calls. The second returns a new reference.
LONGHAND_API Value to_value(PyObject* object);
LONGHAND_API PyObject* from_value(const Value& value);

}  // namespace pylong

}  // namespace longhand

#pragma pop_macro("Py_INCREF")
#pragma pop_macro("Py_DECREF")
#pragma pop_macro("Py_XINCREF")
#pragma pop_macro("Py_XDECREF")
#pragma pop_macro("Py_REFCNT")
#pragma pop_macro("PyLong_Check")
#pragma pop_macro("PyLong_CheckExact")

#ifndef Py_PYTHON_H
using namespace longhand::pylong;
#endif
