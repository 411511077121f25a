"""What all streams share."""
from __future__ import annotations

from abc import ABCMeta

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

DEFAULT_BUFFER_SIZE = 8192


class UnsupportedOperation(OSError, ValueError):
    __module__ = "io"


def unsupported(name: str) -> Any:
    def refuse(self: Any, *arguments: Any) -> None:
        raise UnsupportedOperation(name)

    return refuse


def limit_of(size: Any) -> int:
    """A size argument, where -1 means no limit."""
    if size is None:
        return -1
    if not hasattr(size, "__index__"):
        raise TypeError(f"argument should be integer or None, not {type(size).__name__!r}")
    return max(size.__index__(), -1)


def bytes_of(data: Any) -> Any:
    if isinstance(data, (bytes, bytearray)):
        return data
    try:
        return bytes(memoryview(data))
    except TypeError:
        raise TypeError(f"a bytes-like object is required, not {type(data).__name__!r}") from None


class IOBase(metaclass=ABCMeta):
    _closed = _is_wrapped = False
    read, write, seek, truncate, fileno = map(unsupported, ["read", "write", "seek", "truncate", "fileno"])

    @property
    def closed(self) -> bool:
        return self._closed

    def _check_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file.")

    def readable(self) -> bool:
        return False

    writable = seekable = isatty = readable

    def tell(self) -> int:
        return self.seek(0, 1)

    def flush(self) -> None:
        self._check_open()

    def _release(self) -> None:
        self._closed = True

    def close(self) -> None:
        if not self.closed:
            try:
                self.flush()
            finally:
                self._release()

    def __del__(self) -> None:
        if not self._is_wrapped:
            self.close()

    def __enter__(self) -> Any:
        self._check_open()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __iter__(self) -> Any:
        self._check_open()
        return self

    def __next__(self) -> Any:
        if line := self.readline():
            return line
        raise StopIteration

    def readline(self, size: int | None = -1, /) -> Any:
        line, limit = bytearray(), limit_of(size)
        while len(line) != limit and not line.endswith(b"\n") and (byte := self.read(1)):
            line += byte
        return bytes(line)

    def readlines(self, hint: int | None = -1, /) -> list[Any]:
        lines, total, limit = [], 0, limit_of(hint)
        while not 0 < limit <= total and (line := self.readline()):
            lines.append(line)
            total += len(line)
        return lines

    def writelines(self, lines: Iterable[Any], /) -> None:
        self._check_open()
        for line in lines:
            self.write(line)


class BufferedIOBase(IOBase):
    def read1(self, size: int | None = -1, /) -> bytes:
        return self.read(size)

    def readinto(self, buffer: Any, /) -> int:
        with memoryview(buffer).cast("B") as target:
            data = self.read(len(target))
            target[:len(data)] = data
        return len(data)


class RawIOBase(IOBase):
    readinto = unsupported("readinto")

    def read(self, size: int | None = -1, /) -> bytes:
        if limit_of(size) < 0:
            return self.readall()
        data = bytearray(limit_of(size))
        return bytes(data[:self.readinto(data)])

    def readall(self) -> bytes:
        return b"".join(iter(lambda: self.read(16 * DEFAULT_BUFFER_SIZE), b""))


class TextIOBase(IOBase):
    encoding: Any = None
    errors: Any = None
    readline = unsupported("readline")
