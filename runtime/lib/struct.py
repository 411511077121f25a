"""Packing values into bytes as a C struct holds them."""
from __future__ import annotations

import math
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__all__ = ["Struct", "calcsize", "error", "iter_unpack", "pack", "pack_into", "unpack", "unpack_from"]


class error(Exception):
    pass


_STANDARD_SIZES = {"x": 1, "c": 1, "b": 1, "B": 1, "?": 1, "s": 1, "p": 1, "h": 2, "H": 2, "e": 2, "i": 4, "I": 4,
                   "l": 4, "L": 4, "f": 4, "q": 8, "Q": 8, "d": 8}
_NATIVE_SIZES = _STANDARD_SIZES | dict.fromkeys("lLnNP", 8)


def _half_bits(value: float) -> int:
    """IEEE binary16: a sign, 5 bits of exponent and 10 of fraction."""
    sign = 0x8000 if math.copysign(1, value) < 0 else 0
    if not math.isfinite(value):
        return sign | (0x7C00 if math.isinf(value) else 0x7E00)
    exponent = max(math.frexp(value)[1], -13) if value else -13
    bits = (exponent + 13 << 10) + round(math.ldexp(abs(value), 11 - exponent))
    if bits >= 0x7C00:
        raise OverflowError("float too large to pack with e format")
    return sign | bits


def _half_value(bits: int) -> float:
    exponent, fraction = bits >> 10 & 31, bits & 1023
    if exponent == 31:
        value = math.nan if fraction else math.inf
    else:
        value = math.ldexp(fraction + 1024 * (exponent > 0), max(exponent, 1) - 25)
    return -value if bits & 0x8000 else value


def _pack_float(code: str, size: int, order: Any, value: Any) -> bytes:
    if not hasattr(value, "__float__") and not hasattr(value, "__index__"):
        raise error("required argument is not a float")
    if code == "e":
        return _half_bits(float(value)).to_bytes(2, order)
    cell: Any = memoryview(bytearray(size)).cast(code)
    cell[0] = value = float(value)
    if math.isinf(cell[0]) and not math.isinf(value):
        raise OverflowError("float too large to pack with f format")
    return bytes(cell)[::1 if order == sys.byteorder else -1]


def _pack_item(code: str, size: int, order: Any, value: Any) -> bytes:
    if code in "efd":
        return _pack_float(code, size, order, value)
    if code == "?":
        return b"\1" if value else b"\0"
    if code == "c" and not (isinstance(value, bytes) and len(value) == 1):
        raise error("char format requires a bytes object of length 1")
    if code in "csp":
        if not isinstance(value, (bytes, bytearray)):
            raise error(f"argument for {code!r} must be a bytes object")
        prefix = bytes([max(min(len(value), size - 1, 255), 0)]) if code == "p" else b""
        return (prefix + value)[:size].ljust(size, b"\0")
    if not hasattr(value, "__index__"):
        raise error("required argument is not an integer")
    try:
        return value.__index__().to_bytes(size, order, signed=code.islower())
    except OverflowError:
        low = -(1 << 8 * size - 1) if code.islower() else 0
        raise error(f"{code!r} format requires {low} <= number <= {low + (1 << 8 * size) - 1}") from None


def _unpack_item(code: str, order: Any, data: bytes) -> Any:
    if code in "csp":
        return data if code != "p" or not data else data[1:1 + data[0]]
    if code in "fd":
        return memoryview(data if order == sys.byteorder else data[::-1]).cast(code)[0]
    number = int.from_bytes(data, order, signed=code.islower())
    return number != 0 if code == "?" else _half_value(number & 0xFFFF) if code == "e" else number


class Struct:
    """A format that has been read."""

    def __init__(self, format: str | bytes) -> None:
        if not isinstance(format, (str, bytes)):
            raise TypeError(f"Struct() argument 1 must be a str or bytes object, not {type(format).__name__}")
        self.format = text = format if isinstance(format, str) else format.decode("latin-1")
        mode, text = (text[0], text[1:]) if text.startswith(tuple("@=<>!")) else ("@", text)
        self._order = "big" if mode in ">!" else "little" if mode == "<" else sys.byteorder
        sizes = _NATIVE_SIZES if mode == "@" else _STANDARD_SIZES
        self._runs: list[tuple[str, int, range]] = []  # A code, the size of one item, and the items' offsets.
        self.size, digits = 0, ""
        for code in text:
            if code in "0123456789":
                digits += code
            elif code in sizes:
                self._add_run(code, sizes[code], int(digits or 1), is_aligned=mode == "@")
                digits = ""
            elif digits or not code.isspace():
                raise error("bad char in struct format")
        if digits:
            raise error("repeat count given without format specifier")
        self._count = sum(len(offsets) for _, _, offsets in self._runs)

    def _add_run(self, code: str, size: int, count: int, is_aligned: bool) -> None:
        start = self.size + (-self.size % size if is_aligned else 0)
        self.size = start + size * count
        if self.size > sys.maxsize:
            raise error("total struct size too long")
        if code in "sp":
            self._runs.append((code, count, range(start, start + 1)))
        elif code != "x":
            self._runs.append((code, size, range(start, self.size, size)))

    def __repr__(self) -> str:
        return f"Struct({self.format!r})"

    def pack(self, *values: Any) -> bytes:
        if len(values) != self._count:
            raise error(f"pack expected {self._count} items for packing (got {len(values)})")
        data, remaining = bytearray(self.size), iter(values)
        for code, size, offsets in self._runs:
            for offset, value in zip(offsets, remaining):
                data[offset:offset + size] = _pack_item(code, size, self._order, value)
        return bytes(data)

    def unpack(self, buffer: Any, /) -> tuple[Any, ...]:
        data = buffer if type(buffer) is bytes else bytes(memoryview(buffer))
        if len(data) != self.size:
            raise error(f"unpack requires a buffer of {self.size} bytes")
        return tuple([_unpack_item(code, self._order, data[offset:offset + size])
                      for code, size, offsets in self._runs for offset in offsets])

    def _window(self, buffer: Any, offset: int, function: str, action: str) -> memoryview:
        view = memoryview(buffer).cast("B")
        if offset < -len(view):
            raise error(f"offset {offset} out of range for {len(view)}-byte buffer")
        offset += len(view) * (offset < 0)
        if offset + self.size > len(view):
            raise error(f"{function} requires a buffer of at least {offset + self.size} bytes for {action} {self.size} "
                        f"bytes at offset {offset} (actual buffer size is {len(view)})")
        return view[offset:offset + self.size]

    def pack_into(self, buffer: Any, offset: int, /, *values: Any) -> None:
        self._window(buffer, offset, "pack_into", "packing")[:] = self.pack(*values)

    def unpack_from(self, /, buffer: Any, offset: int = 0) -> tuple[Any, ...]:
        return self.unpack(self._window(buffer, offset, "unpack_from", "unpacking"))

    def iter_unpack(self, buffer: Any, /) -> Iterator[tuple[Any, ...]]:
        view = memoryview(buffer).cast("B")
        if self.size == 0:
            raise error("cannot iteratively unpack with a struct of length 0")
        if len(view) % self.size:
            raise error(f"iterative unpacking requires a buffer of a multiple of {self.size} bytes")
        return (self.unpack(view[start:start + self.size]) for start in range(0, len(view), self.size))


_compiled = __import__("functools").lru_cache(100)(Struct)


def calcsize(format: Any, /) -> int:
    return _compiled(format).size


def pack(format: Any, /, *values: Any) -> bytes:
    return _compiled(format).pack(*values)


def pack_into(format: Any, buffer: Any, offset: int, /, *values: Any) -> None:
    _compiled(format).pack_into(buffer, offset, *values)


def unpack(format: Any, buffer: Any, /) -> tuple[Any, ...]:
    return _compiled(format).unpack(buffer)


def unpack_from(format: Any, /, buffer: Any, offset: int = 0) -> tuple[Any, ...]:
    return _compiled(format).unpack_from(buffer, offset)


def iter_unpack(format: Any, buffer: Any, /) -> Iterator[tuple[Any, ...]]:
    return _compiled(format).iter_unpack(buffer)
