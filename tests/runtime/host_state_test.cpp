// What a host has set for itself never changes a script's answer, and is as it was when the call returns.
#include <longhand/pylong.h>
#include <cfenv>

#include "support.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>

TEST(HostState, RoundingAndTrapsAreTheHostsOwn) {
    longhand::Interpreter py;
    unsigned seen = 0;
    py.def("look", [&] { seen = _MM_GET_ROUNDING_MODE(); });
    py.def("meddle", [] { _MM_SET_ROUNDING_MODE(_MM_ROUND_DOWN); });
    py.exec("def answers(a=1.0, big=1e308, n=3**40000): return a / 3, a / 10, big * 10, 5e-324 * a, hash(n * (n + 1))");
    const std::string expected = py.eval("answers()").repr();
    const unsigned before = _mm_getcsr();
    _mm_setcsr((before & ~_MM_MASK_OVERFLOW & ~_MM_EXCEPT_MASK) | _MM_ROUND_UP | _MM_FLUSH_ZERO_ON);
    const std::string first = py.eval("look() or answers()").repr();
    const unsigned after = _MM_GET_ROUNDING_MODE();
    _mm_setcsr(before);
    const std::string second = py.eval("meddle() or answers()").repr();
    _mm_setcsr(before);
    EXPECT_EQ(first, expected);
    EXPECT_EQ(second, expected);
    EXPECT_EQ(seen, _MM_ROUND_UP);
    EXPECT_EQ(after, _MM_ROUND_UP);
}
#endif

TEST(PyLong, TakesIndexAndMatchesErrorsAsCPythonDoes) {
    longhand::Interpreter py;
    const longhand::Activation active(py);
    py.exec("class Seven:\n    def __index__(self): return 7");
    PyObject* seven = from_value(py.eval("Seven()"));
    const auto was_refused = [](auto result) {
        const bool matches = result == static_cast<decltype(result)>(-1) && PyErr_ExceptionMatches(PyExc_TypeError);
        PyErr_Clear();
        return matches;
    };
    char byte = 0;
    EXPECT_EQ(PyLong_AsLong(seven), 7);
    EXPECT_EQ(PyLong_AsUnsignedLongMask(seven), 7U);
    EXPECT_TRUE(was_refused(PyLong_AsSsize_t(seven)));
    EXPECT_TRUE(was_refused(PyLong_AsUnsignedLong(seven)));
    EXPECT_TRUE(was_refused(PyLong_AsDouble(seven)));
    EXPECT_TRUE(was_refused(PyLong_AsNativeBytes(seven, &byte, 1, Py_ASNATIVEBYTES_DEFAULTS)));
    EXPECT_EQ(PyLong_AsNativeBytes(seven, &byte, 1, Py_ASNATIVEBYTES_ALLOW_INDEX), 1);
    EXPECT_EQ(byte, 7);
    EXPECT_EQ(PyLong_FromString("\xff", nullptr, 10), nullptr);
    EXPECT_TRUE(PyErr_ExceptionMatches(PyExc_ValueError) && PyErr_ExceptionMatches(PyExc_Exception));
    EXPECT_FALSE(PyErr_ExceptionMatches(PyExc_RuntimeError));
    PyErr_Clear();
    PyObject* address = PyLong_FromVoidPtr(&byte);
    EXPECT_EQ(PyLong_AsVoidPtr(address), &byte);
    EXPECT_TRUE(PyLong_CheckExact(address));
    EXPECT_FALSE(PyLong_CheckExact(py.eval("True").view().object));
    EXPECT_RAISES(py.eval("(-1).to_bytes(0, 'big', signed=True)"), "OverflowError");
}
