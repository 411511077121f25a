"""Packing values into bytes as a C struct holds them."""
from __future__ import annotations

from _struct import calcsize, pack, unpack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__all__ = ["Struct", "calcsize", "error", "iter_unpack", "pack", "pack_into", "unpack", "unpack_from"]


class error(Exception):
    pass


def _window(format: Any, buffer: Any, offset: int, function: str, action: str) -> memoryview:
    view, size = memoryview(buffer).cast("B"), calcsize(format)
    if offset < -len(view):
        raise error(f"offset {offset} out of range for {len(view)}-byte buffer")
    if -size < offset < 0:
        raise error(f"{'no space' if action == 'pack' else 'not enough data'} to {action} {size} bytes "
                    f"at offset {offset}")
    offset += len(view) * (offset < 0)
    if offset + size > len(view):
        raise error(f"{function} requires a buffer of at least {offset + size} bytes for {action}ing {size} bytes "
                    f"at offset {offset} (actual buffer size is {len(view)})")
    return view[offset:offset + size]


def pack_into(format: Any, buffer: Any, offset: int, /, *values: Any) -> None:
    _window(format, buffer, offset, "pack_into", "pack")[:] = pack(format, *values)


def unpack_from(format: Any, /, buffer: Any, offset: int = 0) -> tuple[Any, ...]:
    return unpack(format, _window(format, buffer, offset, "unpack_from", "unpack"))


def iter_unpack(format: Any, buffer: Any, /) -> Iterator[tuple[Any, ...]]:
    view, size = memoryview(buffer).cast("B"), calcsize(format)
    if size == 0:
        raise error("cannot iteratively unpack with a struct of length 0")
    if len(view) % size:
        raise error(f"iterative unpacking requires a buffer of a multiple of {size} bytes")
    return (unpack(format, view[start:start + size]) for start in range(0, len(view), size))


class Struct:
    """A format, with this module's functions as its methods."""

    def __init__(self, format: str | bytes) -> None:
        self.size = calcsize(format)
        self.format = format if isinstance(format, str) else format.decode()

    def __repr__(self) -> str:
        return f"Struct({self.format!r})"

    def pack(self, *values: Any) -> bytes:
        return pack(self.format, *values)

    def unpack(self, buffer: Any, /) -> tuple[Any, ...]:
        return unpack(self.format, buffer)

    def pack_into(self, buffer: Any, offset: int, /, *values: Any) -> None:
        pack_into(self.format, buffer, offset, *values)

    def unpack_from(self, /, buffer: Any, offset: int = 0) -> tuple[Any, ...]:
        return unpack_from(self.format, buffer, offset)

    def iter_unpack(self, buffer: Any, /) -> Iterator[tuple[Any, ...]]:
        return iter_unpack(self.format, buffer)
