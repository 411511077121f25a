"""Streams of bytes."""
from __future__ import annotations

import _os
import errno
from io._base import (DEFAULT_BUFFER_SIZE, BufferedIOBase, RawIOBase, UnsupportedOperation, bytes_of,  # type: ignore
                      limit_of)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class FileIO(RawIOBase):
    """A file descriptor, with no buffer."""

    __module__ = "_io"
    _closed = True  # Until it is open.

    def __init__(self, file: Any, mode: str = "r", closefd: bool = True, opener: Any = None) -> None:
        kind = mode.strip("b+")
        creation = {"r": 0, "w": _os.O_TRUNC, "x": _os.O_EXCL, "a": _os.O_APPEND}
        if kind not in creation:
            raise ValueError(f"invalid mode: {mode}")
        self._reads, self._writes = kind == "r" or "+" in mode, kind != "r" or "+" in mode
        flags = _os.O_RDWR if "+" in mode else _os.O_RDONLY if kind == "r" else _os.O_WRONLY
        flags |= creation[kind] | (0 if kind == "r" else _os.O_CREAT)
        if isinstance(file, int):
            self._descriptor = file
        elif not closefd:
            raise ValueError("Cannot use closefd=False with file name")
        else:
            self._descriptor = _os.open(file, flags, 0o666) if opener is None else opener(file, flags)
        is_folder = _os.stat(self._descriptor, True)[0] & 0o170000 == 0o040000
        self.name, self.closefd, self._closed = file, closefd, False
        self.mode = kind + "b" if "+" not in mode else kind.replace("w", "r") + "b+"
        if is_folder:
            self.close()
            raise IsADirectoryError(errno.EISDIR, _os.strerror(errno.EISDIR), file)
        if kind == "a" and self.seekable():
            self.seek(0, 2)

    def fileno(self) -> int:
        self._check_open()
        return self._descriptor

    def readable(self) -> bool:
        return self._reads

    def writable(self) -> bool:
        return self._writes

    def seekable(self) -> bool:
        try:
            return self.tell() >= 0
        except OSError:
            return False

    def isatty(self) -> bool:
        return _os.isatty(self.fileno())

    def read(self, size: int | None = -1, /) -> bytes:
        if not self._reads:
            raise UnsupportedOperation("File not open for reading")
        return self.readall() if limit_of(size) < 0 else _os.read(self.fileno(), size)

    readinto = BufferedIOBase.readinto

    def write(self, data: Any, /) -> int:
        if not self._writes:
            raise UnsupportedOperation("File not open for writing")
        return _os.write(self.fileno(), bytes_of(data))

    def seek(self, offset: int, whence: int = 0, /) -> int:
        return _os.lseek(self.fileno(), offset, whence)

    def truncate(self, size: int | None = None, /) -> int:
        size = self.tell() if size is None else size
        _os.ftruncate(self.fileno(), size)
        return size

    def _release(self) -> None:
        self._closed = True
        if self.closefd:
            _os.close(self._descriptor)

    def __repr__(self) -> str:
        details = "[closed]" if self._closed else f"name={self.name!r} mode={self.mode!r} closefd={self.closefd}"
        return f"<_io.FileIO {details}>"


class _Buffered(BufferedIOBase):
    """At most one of the two buffers holds anything."""

    _reads = _writes = False
    raw: Any = None

    def __init__(self, raw: Any, buffer_size: int = DEFAULT_BUFFER_SIZE) -> None:
        if buffer_size <= 0:
            raise ValueError("buffer size must be strictly positive")
        self._ahead, self._unwritten, self._size = bytearray(), bytearray(), buffer_size
        self.raw = raw
        # At exit the finalizers run in any order, so only the outermost stream may close.
        raw._is_wrapped = True

    @property
    def closed(self) -> bool:
        return self.raw is None or self.raw.closed

    name = property(lambda self: self.raw.name)
    mode = property(lambda self: self.raw.mode)

    def fileno(self) -> int:
        return self.raw.fileno()

    def isatty(self) -> bool:
        return self.raw.isatty()

    def seekable(self) -> bool:
        return self.raw.seekable()

    def readable(self) -> bool:
        return self._reads

    def writable(self) -> bool:
        return self._writes

    def _prepare_to_read(self) -> None:
        if not self._reads:
            raise UnsupportedOperation("read")
        if self.raw.closed:
            raise ValueError("read of closed file")
        if self._unwritten:
            self.flush()

    def _fill(self, wanted: int = 0) -> bool:
        data = self.raw.read(min(max(self._size, wanted), 1 << 24)) or b""
        self._ahead += data
        return bool(data)

    def _take(self, count: int) -> bytes:
        data = bytes(self._ahead if count < 0 else self._ahead[:count])
        del self._ahead[:len(data)]
        return data

    def read(self, size: int | None = -1, /) -> bytes:
        self._prepare_to_read()
        limit = limit_of(size)
        if limit < 0:
            return self._take(-1) + self.raw.readall()
        while len(self._ahead) < limit and self._fill(limit - len(self._ahead)):
            pass
        return self._take(limit)

    def read1(self, size: int | None = -1, /) -> bytes:
        self._prepare_to_read()
        if not self._ahead:
            self._fill(limit_of(size))
        return self._take(limit_of(size))

    def peek(self, size: int = 0, /) -> bytes:
        self._prepare_to_read()
        if not self._ahead:
            self._fill()
        return bytes(self._ahead)

    def readline(self, size: int | None = -1, /) -> bytes:
        self._prepare_to_read()
        searched, limit = 0, limit_of(size)
        while not (end := self._ahead.find(b"\n", searched) + 1):
            searched = len(self._ahead)
            if 0 <= limit <= searched or not self._fill():
                return self._take(limit)
        return self._take(end if limit < 0 else min(end, limit))

    def write(self, data: Any, /) -> int:
        if not self._writes:
            raise UnsupportedOperation("write")
        if self.raw.closed:
            raise ValueError("write to closed file")
        if self._ahead:
            self.seek(0, 1)
        data = bytes_of(data)
        self._unwritten += data
        if len(self._unwritten) >= self._size:
            self.flush()
        return len(data)

    def flush(self) -> None:
        self._check_open()
        while self._unwritten:
            del self._unwritten[:self.raw.write(self._unwritten)]

    def tell(self) -> int:
        return self.raw.tell() - len(self._ahead) + len(self._unwritten)

    def seek(self, offset: int, whence: int = 0, /) -> int:
        self.flush()
        position = self.raw.seek(offset - len(self._ahead) if whence == 1 else offset, whence)
        self._ahead.clear()
        return position

    def truncate(self, size: int | None = None, /) -> int:
        if not self._writes:
            raise UnsupportedOperation("truncate")
        self.seek(0, 1)
        return self.raw.truncate(size)

    def detach(self) -> Any:
        self.flush()
        raw, self.raw = self.raw, None
        raw._is_wrapped = False
        return raw

    def _release(self) -> None:
        self.raw.close()

    def __repr__(self) -> str:
        return f"<_io.{type(self).__name__}{f' name={self.name!r}' if hasattr(self, 'name') else ''}>"


class BufferedReader(_Buffered):
    __module__ = "_io"
    _reads = True


class BufferedWriter(_Buffered):
    __module__ = "_io"
    _writes = True


class BufferedRandom(_Buffered):
    __module__ = "_io"
    _reads = _writes = True


class InMemory:
    """What BytesIO and StringIO share."""

    _check_open: Any

    def readable(self) -> bool:
        self._check_open()
        return True

    writable = seekable = readable


class BytesIO(InMemory, BufferedIOBase):
    """A file of bytes in memory."""

    __module__ = "_io"

    def __init__(self, initial_bytes: Any = None) -> None:
        self._data = bytearray(b"" if initial_bytes is None else bytes_of(initial_bytes))
        self._position = 0

    def tell(self) -> int:
        self._check_open()
        return self._position

    def getvalue(self) -> bytes:
        self._check_open()
        return bytes(self._data)

    def getbuffer(self) -> memoryview:
        self._check_open()
        return memoryview(self._data)

    def read(self, size: int | None = -1, /) -> bytes:
        start, limit = self.tell(), limit_of(size)
        data = bytes(self._data[start:None if limit < 0 else start + limit])
        self._position += len(data)
        return data

    def readline(self, size: int | None = -1, /) -> bytes:
        start, limit = self.tell(), limit_of(size)
        end = self._data.find(b"\n", start, None if limit < 0 else start + limit)
        return self.read(limit if end < 0 else end + 1 - start)

    def write(self, data: Any, /) -> int:
        start, data = self.tell(), bytes_of(data)
        if data and start > len(self._data):
            self._data += bytes(start - len(self._data))
        self._position += len(data)
        self._data[start:self._position] = data
        return len(data)

    def seek(self, offset: int, whence: int = 0, /) -> int:
        if whence not in (0, 1, 2):
            raise ValueError(f"invalid whence ({whence}, should be 0, 1 or 2)")
        if whence == 0 and offset < 0:
            raise ValueError(f"negative seek value {offset}")
        self._position = max((0, self.tell(), len(self._data))[whence] + offset.__index__(), 0)
        return self._position

    def truncate(self, size: int | None = None, /) -> int:
        self._check_open()
        size = self._position if size is None else size
        if size < 0:
            raise ValueError(f"negative size value {size}")
        del self._data[size:]
        return size
