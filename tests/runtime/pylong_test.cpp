#include <longhand/pylong.h>

#include <climits>

#include "support.hpp"

TEST(PyLong, ParsesAndReportsAsCPythonDoes) {
    char* end = nullptr;
    const char* text = " 0x_ff ";
    PyObject* number = PyLong_FromString(text, &end, 0);
    EXPECT_EQ(PyLong_AsLong(number), 255);
    EXPECT_EQ(end, text + 7);
    EXPECT_EQ(PyErr_Occurred(), nullptr);
    const Py_ssize_t count = Py_REFCNT(number);
    EXPECT_EQ(PyLong_FromLong(255), number);
    EXPECT_EQ(Py_REFCNT(number), count + 1);
    Py_DECREF(number);
    Py_DECREF(number);
    EXPECT_EQ(PyLong_FromString("12z", &end, 10), nullptr);
    EXPECT_EQ(*end, 'z');
    EXPECT_TRUE(PyErr_ExceptionMatches(PyExc_ValueError));
    EXPECT_STREQ(PyErr_Message(), "invalid literal for int() with base 10: '12z'");
    PyErr_Clear();
}

TEST(PyLong, NarrowsOnlyWhenAsked) {
    PyObject* huge = PyLong_FromString("-18446744073709551617", nullptr, 10);
    int overflow = 0;
    EXPECT_EQ(PyLong_AsLongAndOverflow(huge, &overflow), -1);
    EXPECT_EQ(overflow, -1);
    EXPECT_EQ(PyLong_AsUnsignedLongLongMask(huge), ULLONG_MAX);
    EXPECT_EQ(PyLong_AsDouble(huge), -0x1p64);
    EXPECT_EQ(PyLong_AsNativeBytes(huge, nullptr, 0, -1), 9);
    EXPECT_EQ(PyErr_Occurred(), nullptr);
    unsigned char bytes[9] = {};
    ASSERT_EQ(_PyLong_AsByteArray(huge, bytes, sizeof bytes, 0, 1), 0);
    PyObject* again = _PyLong_FromByteArray(bytes, sizeof bytes, 0, 1);
    EXPECT_EQ(to_value(again).str(), "-18446744073709551617");
    EXPECT_EQ(_PyLong_AsByteArray(huge, bytes, 8, 0, 1), -1);
    EXPECT_EQ(PyErr_Occurred(), PyExc_OverflowError);
    PyErr_Clear();
    EXPECT_EQ(PyLong_AsUnsignedLong(huge), ULONG_MAX);
    EXPECT_EQ(PyErr_Occurred(), PyExc_OverflowError);
    PyErr_Clear();
    Py_DECREF(huge);
    Py_DECREF(again);
}

TEST(PyLong, SharesIntsWithAnInterpreter) {
    PyObject* foreign = PyLong_FromDouble(1e20);
    {
        longhand::Interpreter py;
        const longhand::Activation active(py);
        PyObject* number = PyLong_FromUnsignedLongLong(ULLONG_MAX);
        py.set("n", to_value(number));
        PyObject* result = from_value(py.eval("n >> 60"));
        EXPECT_EQ(PyLong_AsInt(result), 15);
        EXPECT_EQ(PyLong_AsLong(foreign), -1);
        EXPECT_STREQ(PyErr_Message(), "this object belongs to another interpreter");
        PyErr_Clear();
        Py_DECREF(number);
        Py_DECREF(result);
    }
    Py_DECREF(foreign);
}
