"""What `sysconfig` asks of the interpreter."""


def config_vars() -> dict[str, object]:
    return {"Py_GIL_DISABLED": 0}
