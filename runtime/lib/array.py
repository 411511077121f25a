"""Compact sequences of machine numbers."""
from __future__ import annotations

from _array import Items
from collections.abc import MutableSequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["ArrayType", "array", "typecodes"]

typecodes = "bBuwhHiIlLqQfd"
# How CPython's pickles number them, on a little-endian machine.
_MACHINE_FORMATS = dict(zip(typecodes, (1, 0, 20, 20, 4, 2, 8, 6, 12, 10, 12, 10, 14, 16)))


def _comparison(compare: Callable[[list[Any], list[Any]], bool]) -> Any:
    return lambda self, other: compare(list(self), list(other)) if isinstance(other, array) else NotImplemented


@MutableSequence.register
class array(Items):
    __slots__ = ()

    def __new__(cls, typecode: str, initializer: Any = (), /, **keywords: Any) -> Any:
        self = Items.__new__(cls, typecode)
        if keywords and cls.__init__ is array.__init__:
            raise TypeError("array.array() takes no keyword arguments")
        if typecode == "u":
            __import__("warnings").warn("The 'u' type code is deprecated and will be removed in Python 3.16",
                                        DeprecationWarning, 2)
        if type(initializer) is list:
            self._append_all(initializer)
        elif isinstance(initializer, (bytes, bytearray)):
            self.frombytes(initializer)
        elif isinstance(initializer, str) and typecode not in "uw":
            raise TypeError(f"cannot use a str to initialize an array with typecode {typecode!r}")
        elif isinstance(initializer, array) and initializer.typecode in "uw" and typecode not in "uw":
            raise TypeError(f"cannot use a unicode array to initialize an array with typecode {typecode!r}")
        else:
            self._append_all(initializer)
        return self

    def _like(self, data: Any) -> array:
        made: array = Items.__new__(array, self.typecode)
        (made._bytes.extend if isinstance(data, bytearray) else made._append_all)(data)
        return made

    def _bytes_of(self, other: Any, complaint: str) -> bytearray:
        if not isinstance(other, array):
            raise TypeError(complaint.format(type(other).__name__))
        if other.typecode != self.typecode:
            raise TypeError("bad argument type for built-in operation")
        return other._bytes

    def _span(self, places: range) -> slice:
        return slice(places.start * self.itemsize, (places.start + len(places)) * self.itemsize)

    def _set_slice(self, key: slice, values: Any) -> None:
        data, places = self._bytes_of(values, 'can only assign array (not "{}") to array slice'), range(len(self))[key]
        if places.step == 1:
            self._bytes[self._span(places)] = data
        elif len(values) != len(places):
            raise ValueError(f"attempt to assign array of size {len(values)} to extended slice of size {len(places)}")
        else:
            for place, value in zip(places, list(values)):
                self[place] = value

    def _delete_slice(self, key: slice) -> None:
        values = list(self)
        del values[key]
        self[:] = self._like(values)

    def __buffer__(self, flags: int) -> memoryview:
        return memoryview(self._bytes).cast("I" if self.typecode in "uw" else self.typecode)

    __eq__, __ne__, __lt__, __le__, __gt__, __ge__ = map(
        _comparison, [list.__eq__, list.__ne__, list.__lt__, list.__le__, list.__gt__, list.__ge__])

    def __add__(self, other: Any) -> array:
        return self._like(self._bytes + self._bytes_of(other, 'can only append array (not "{}") to array'))

    def __iadd__(self, other: Any) -> array:
        self._bytes.extend(self._bytes_of(other, 'can only extend array with array (not "{}")'))
        return self

    def _repeated(self, count: int) -> bytearray:
        try:
            return self._bytes * count
        except OverflowError:
            raise MemoryError from None

    def __mul__(self, count: int) -> array:
        return self._like(self._repeated(count))

    __rmul__ = __mul__

    def __imul__(self, count: int) -> array:
        self._bytes[:] = self._repeated(count)
        return self

    def __repr__(self) -> str:
        contents = f", {self.tounicode() if self.typecode in 'uw' else self.tolist()!r}" if self else ""
        return f"{type(self).__name__}({self.typecode!r}{contents})"

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        state = getattr(self, "__dict__", None)
        if protocol < 3:
            return type(self), (self.typecode, self.tolist()), state
        return _array_reconstructor, (type(self), self.typecode, _MACHINE_FORMATS[self.typecode], self.tobytes()), state

    def __copy__(self) -> Any:
        return self[:]

    def __deepcopy__(self, memo: object) -> Any:
        return self.__copy__()

    def extend(self, values: Any, /) -> None:
        if not isinstance(values, array):
            self._append_all(values)
        elif values.typecode != self.typecode:
            raise TypeError("can only extend with array of same kind")
        else:
            self += values

    def insert(self, index: int, value: Any, /) -> None:
        self[index:index] = self._like([value])

    def pop(self, index: int = -1, /) -> Any:
        if not -len(self) <= index < len(self):
            raise IndexError("pop index out of range" if self else "pop from empty array")
        return MutableSequence.pop(self, index)

    def index(self, value: Any, start: int = 0, stop: int | None = None, /) -> int:
        for place in range(len(self))[start:stop]:
            if self[place] == value:
                return place
        raise ValueError("array.index(x): x not in array")

    def remove(self, value: Any, /) -> None:
        if value not in self:
            raise ValueError("array.remove(x): x not in array")
        del self[self.index(value)]

    def count(self, value: Any, /) -> int:
        return list(self).count(value)

    def clear(self) -> None:
        self._bytes.clear()

    def reverse(self) -> None:
        self[:] = self[::-1]

    def byteswap(self) -> None:
        self.reverse()
        self._bytes.reverse()

    def buffer_info(self) -> tuple[int, int]:
        """An identity for the storage, which is not an address, and the count of items."""
        return id(self._bytes), len(self)

    def tolist(self) -> list[Any]:
        return list(self)

    def fromlist(self, values: list[Any], /) -> None:
        if not isinstance(values, list):
            raise TypeError("arg must be list")
        self += self._like(values)

    def tobytes(self) -> bytes:
        return bytes(self._bytes)

    def frombytes(self, data: Any, /) -> None:
        data = bytes(memoryview(data))
        if len(data) % self.itemsize:
            raise ValueError("bytes length not a multiple of item size")
        self._bytes.extend(data)

    def tofile(self, file: Any, /) -> None:
        file.write(self.tobytes())

    def fromfile(self, file: Any, count: int, /) -> None:
        data = file.read(count * self.itemsize)
        self.frombytes(data)
        if len(data) < count * self.itemsize:
            raise EOFError("read() didn't return enough bytes")

    def _require_characters(self, method: str) -> None:
        if self.typecode not in "uw":
            raise ValueError(f"{method}() may only be called on unicode type arrays ('u' or 'w')")

    def tounicode(self) -> str:
        self._require_characters("tounicode")
        return "".join(self)

    def fromunicode(self, text: str, /) -> None:
        self._require_characters("fromunicode")
        self._append_all(text)


def _array_reconstructor(cls: Any, typecode: Any, machine_format: Any, data: Any) -> Any:
    if type(machine_format) is int and _MACHINE_FORMATS.get(typecode) == machine_format and type(data) is bytes:
        return array.__new__(cls, typecode, data)
    # It is from another kind of machine. Only the full library has `pickle`, and so meets those.
    return __import__("_pickle_support").rebuild_array(cls, typecode, machine_format, data)


ArrayType = array
