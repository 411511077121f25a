// PyLong_FromString. The first byte is the base.
#include <longhand/pylong.h>

#include "support.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) return 0;
    const std::string text(reinterpret_cast<const char*>(data + 1), size - 1);
    char* end = nullptr;
    PyObject* number = PyLong_FromString(text.c_str(), &end, data[0] % 40 - 1);
    if ((number == nullptr) != (PyErr_Occurred() != nullptr)) std::abort();
    if (end != nullptr && (end < text.data() || end > text.data() + text.size())) std::abort();
    PyErr_Clear();
    if (number == nullptr) return 0;
    PyObject* again = PyLong_FromString(to_value(number).str().c_str(), nullptr, 10);
    if (*end != '\0' || !to_value(number).attr("__eq__")(to_value(again)).truth()) std::abort();
    Py_DECREF(number);
    Py_DECREF(again);
    return 0;
}
