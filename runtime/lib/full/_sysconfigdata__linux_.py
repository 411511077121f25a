"""The settings that `sysconfig` reports. There is no C API, so nothing here is for building extensions."""
build_time_vars = {
    "ABIFLAGS": "", "EXE": "", "EXT_SUFFIX": ".longhand.so", "LDVERSION": "3.13", "MACHDEP": "linux", "MULTIARCH": "",
    "Py_DEBUG": 0, "Py_ENABLE_SHARED": 0, "Py_GIL_DISABLED": 0, "PYTHONFRAMEWORK": "", "SHLIB_SUFFIX": ".so",
    "SIZEOF_VOID_P": 8, "SOABI": "longhand", "VERSION": "3.13", "WITH_DOC_STRINGS": 1,
    "TZPATH": "/usr/share/zoneinfo:/usr/lib/zoneinfo:/usr/share/lib/zoneinfo:/etc/zoneinfo",
}
