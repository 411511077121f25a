// Both PyLong_FromStrings in one program.
#include <Python.h>
#include <longhand/pylong.h>

int main() {
    Py_Initialize();
    const long theirs = PyLong_AsLong(PyLong_FromString("0x10", nullptr, 0));
    const long ours = longhand::PyLong_AsLong(longhand::PyLong_FromString("0x20", nullptr, 0));
    return theirs == 16 && ours == 32 ? 0 : 1;
}
