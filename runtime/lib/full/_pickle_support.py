"""The parts of `_pickle` that no inner loop needs: classes and functions by name, and PickleBuffer."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PickleBuffer:
    """Marks a buffer that protocol 5 may pass outside the pickle."""

    __slots__ = ("_view", "__weakref__")
    __module__ = "pickle"

    def __init__(self, buffer: Any, /) -> None:
        self._view: memoryview | None = memoryview(buffer)

    def __buffer__(self, flags: int) -> memoryview:
        if self._view is None:
            raise ValueError("operation forbidden on released PickleBuffer object")
        return self._view

    def raw(self) -> memoryview:
        view = self.__buffer__(0)
        if not view.contiguous:
            raise BufferError("cannot extract raw buffer from non-contiguous buffer")
        return view.cast("B")

    def release(self) -> None:
        self._view = None


def _follow(start: Any, path: list[str]) -> Any:
    for name in path:
        if name == "<locals>":
            raise AttributeError(f"Can't get local object {'.'.join(path)!r}")
        start = getattr(start, name)
    return start


def _search_modules(value: Any, path: list[str]) -> str:
    for name, module in list(sys.modules.items()):
        try:
            if name not in ("__main__", "__mp_main__") and _follow(module, path) is value:
                return name
        except AttributeError:
            pass
    return "__main__"


def locate(value: Any, name: Any, for_python2: bool, error: type[Exception]) -> tuple[str, str, Any]:
    """The module and the name under which an object is found, and its code in copyreg or None."""
    name = name or getattr(value, "__qualname__", None) or value.__name__
    path = name.split(".")
    if "<locals>" in path:
        raise AttributeError(f"Can't get local object {name!r}")
    module = getattr(value, "__module__", None) or _search_modules(value, path)
    try:
        __import__(module)
        found = _follow(sys.modules[module], path)
    except (ImportError, KeyError):
        raise error(f"Can't pickle {value!r}: import of module {module!r} failed") from None
    except AttributeError:
        raise error(f"Can't pickle {value!r}: attribute lookup {name} on {module} failed") from None
    if found is not value:
        raise error(f"Can't pickle {value!r}: it's not the same object as {module}.{name}")
    code = __import__("copyreg")._extension_registry.get((module, name))
    if for_python2:
        old = __import__("_compat_pickle")
        moved = old.REVERSE_IMPORT_MAPPING.get(module, module), name
        module, name = old.REVERSE_NAME_MAPPING.get((module, name), moved)
    return sys.intern(module) if type(module) is str else module, name, code


def find(module: str, name: str, from_python2: bool, is_qualified: bool) -> Any:
    if from_python2:
        old = __import__("_compat_pickle")
        module, name = old.NAME_MAPPING.get((module, name), (old.IMPORT_MAPPING.get(module, module), name))
    __import__(module)
    try:
        return _follow(sys.modules[module], name.split(".") if is_qualified else [name])
    except AttributeError:
        raise AttributeError(f"Can't get attribute {name!r} on {sys.modules[module]!r}") from None


def find_extension(code: int, unpickler: Any) -> Any:
    registry = __import__("copyreg")
    if code not in registry._extension_cache:
        if code not in registry._inverted_registry:
            raise ValueError(f"unregistered extension code {code}")
        registry._extension_cache[code] = unpickler.find_class(*registry._inverted_registry[code])
    return registry._extension_cache[code]


def instantiate(cls: Any, arguments: tuple[Any, ...]) -> Any:
    """As Python 2 made an instance of an old-style class."""
    if arguments or not isinstance(cls, type) or hasattr(cls, "__getinitargs__"):
        return cls(*arguments)
    return getattr(cls, "__new__")(cls)


def read_only(buffer: Any) -> Any:
    with memoryview(buffer) as view:
        return buffer if view.readonly else view.toreadonly()


def rebuild_array(cls: Any, typecode: str, machine_format: int, data: bytes) -> Any:
    """An array from the bytes of one on any machine. A format's lowest bit says that it is big-endian."""
    array = __import__("array")
    if not (isinstance(cls, type) and issubclass(cls, array.array) and isinstance(typecode, str)
            and isinstance(machine_format, int) and isinstance(data, bytes)):
        raise TypeError("expected an array type, a typecode, a machine format and bytes")
    if typecode not in list(array.typecodes) or not 0 <= machine_format <= 21:
        raise ValueError("expected a valid typecode and machine format")
    if machine_format >= 18:
        encoding = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")[machine_format - 18]
        return array.array.__new__(cls, typecode, data.decode(encoding, "surrogatepass"))
    letter = "BbHHhhIIiiQQqqffdd"[machine_format]
    items = array.array(letter, data)
    if machine_format % 2 != (sys.byteorder == "big"):
        items.byteswap()
    is_alike = letter not in "fd" and array.array(typecode).itemsize == items.itemsize and (
        typecode.isupper() == letter.isupper())
    return array.array.__new__(cls, typecode if is_alike or letter in "fd" else letter, items)
