"""Streams of text."""
from __future__ import annotations

from _internals import decode_prefix
from _text_stream import TextStream
from io._base import IOBase, TextIOBase, UnsupportedOperation, limit_of  # type: ignore
from io._binary import InMemory  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CHUNK_SIZE = 1 << 16


def _check_newline(newline: Any) -> None:
    if newline not in (None, "", "\n", "\r", "\r\n"):
        raise ValueError(f"illegal newline value: {newline}")


def _unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _line_end(text: str, start: int, newline: str | None) -> int:
    """The index after the first line end, or 0. With no `newline`, any of the three kinds counts."""
    found = text.find(newline or "\n", start)
    if not newline and (carriage_return := text.find("\r", start, None if found < 0 else max(found - 1, 0))) >= 0:
        return carriage_return + 1
    return 0 if found < 0 else found + len(newline or "\n")


class StringIO(TextStream, InMemory, TextIOBase):
    """A file of text in memory."""

    __module__ = "_io"
    line_buffering = False

    def __init__(self, initial_value: str | None = "", newline: str | None = "\n") -> None:
        _check_newline(newline)
        if initial_value is not None and not isinstance(initial_value, str):
            raise TypeError(f"initial_value must be str or None, not {type(initial_value).__name__}")
        self._take_pending()
        self._newline = newline
        self._pieces: list[str] = []  # Joined only when the text is read, so that a run of writes is linear.
        self._size = self._index = 0
        self._write(initial_value or "")
        self._settle()
        self._index = 0

    def _settle(self) -> None:
        """Takes in what the fast path has collected, which all belongs at the end."""
        self._check_open()
        if pending := self._take_pending():
            self._pieces.append(pending.decode())
            self._index = self._size = self._size + len(self._pieces[-1])

    def _value(self) -> str:
        self._settle()
        if len(self._pieces) != 1:
            self._pieces = ["".join(self._pieces)]
        return self._pieces[0]

    getvalue = _value

    def tell(self) -> int:
        self._settle()
        return self._index

    def _write(self, text: str) -> int:
        if self._closed:
            raise ValueError("I/O operation on closed file")
        if not isinstance(text, str):
            raise TypeError(f"string argument expected, got {type(text).__name__!r}")
        self._settle()
        self._read_ahead("", False)
        stored, start = text, self._index
        if self._newline != "\n":
            stored = _unify_line_ends(text) if self._newline is None else text.replace("\n", self._newline or "\n")
        self._index += len(stored)
        if start == self._size:
            self._pieces.append(stored)
            self._size = self._index
            if self._newline in ("\n", ""):
                self._collect_writes()
        elif stored:
            old = self._value()
            self._pieces = [old[:start].ljust(start, "\0"), stored, old[self._index:]]
            self._size = max(self._size, self._index)
        return len(text)

    def read(self, size: int | None = -1, /) -> str:
        limit = limit_of(size)
        text = self._value()[self._index:None if limit < 0 else self._index + limit]
        self._index += len(text)
        return text

    def _read_line(self, size: int | None) -> str:
        self._read_ahead(self._value(), self._newline in ("\n", None))
        end, limit = _line_end(self._text, self._index, self._newline), limit_of(size)
        return StringIO.read(self, limit if not end or 0 <= limit < end - self._index else end - self._index)

    def seek(self, offset: int, whence: int = 0, /) -> int:
        self._settle()
        if whence not in (0, 1, 2):
            raise ValueError(f"Invalid whence ({whence}, should be 0, 1 or 2)")
        if whence and offset:
            raise OSError("Can't do nonzero cur-relative seeks")
        if offset < 0:
            raise ValueError(f"Negative seek position {offset}")
        self._index = (offset, self._index, self._size)[whence]
        return self._index

    def truncate(self, size: int | None = None, /) -> int:
        size = self.tell() if size is None else size
        if size < 0:
            raise ValueError(f"Negative size value {size}")
        self._pieces = [self._value()[:size]]
        self._size = len(self._pieces[0])
        self._read_ahead("", False)
        return size

    def _release(self) -> None:
        self._take_pending()
        self._read_ahead("", False)
        self._pieces, self._closed = [], True


class TextIOWrapper(TextStream, TextIOBase):
    """Text over a stream of bytes. What is read ahead keeps its line ends, so that tell() can count its bytes."""

    __module__ = "_io"
    buffer: Any = None

    @staticmethod
    def _check_settings(encoding: str | None, newline: str | None) -> None:
        _check_newline(newline)
        "".encode("utf-8" if encoding is None or encoding == "locale" else encoding)

    def __init__(self, buffer: Any, encoding: str | None = None, errors: str | None = None, newline: str | None = None,
                 line_buffering: bool = False, write_through: bool = False) -> None:
        self._check_settings(encoding, newline)
        self.errors, self._newline = errors or "strict", newline
        self.line_buffering, self.write_through = line_buffering, write_through
        self._forget()
        self.buffer = buffer
        if isinstance(buffer, IOBase):
            buffer._is_wrapped = True
        self._set_encoding(encoding)

    def _set_encoding(self, encoding: str | None) -> None:
        self.encoding: str = "UTF-8" if encoding is None or encoding == "locale" else encoding
        # A byte-order mark is read and written once, at the start. The rest is in a codec that has none.
        self._mark = "".encode(self.encoding)
        self._codec = {2: "utf-16-le", 3: "utf-8", 4: "utf-32-le"}.get(len(self._mark), self.encoding)
        self._is_utf8 = "\x80\u20ac".encode(self._codec, "ignore") == "\x80\u20ac".encode()
        self._at_start = bool(self._mark) and not (self.buffer.seekable() and self.buffer.tell())

    def _forget(self) -> None:
        self._read_ahead("", False)
        self._index, self._undecoded = 0, b""

    def _settle(self) -> None:
        """Passes on what the fast path has collected."""
        self._check_open()
        if pending := self._take_pending():
            self.buffer.write(pending)

    def reconfigure(self, **settings: Any) -> None:
        self._check_settings(settings.get("encoding"), settings.get("newline"))
        self.flush()
        for name, value in settings.items():
            if name not in ("encoding", "errors", "newline", "line_buffering", "write_through"):
                raise TypeError(f"reconfigure() got an unexpected keyword argument {name!r}")
            if name == "newline":
                self._newline = value
                self._read_ahead(self._text, False)
            elif value is not None:
                self._set_encoding(value) if name == "encoding" else setattr(self, name, value)

    @property
    def closed(self) -> bool:
        return self.buffer is None or self.buffer.closed

    name = property(lambda self: self.buffer.name)
    fileno, isatty, readable, writable, seekable = (
        property(lambda self, name=name: getattr(self.buffer, name))  # type: ignore
        for name in ("fileno", "isatty", "readable", "writable", "seekable"))

    def _prepare_to_read(self) -> None:
        self._settle()
        if not self.buffer.readable():
            raise UnsupportedOperation("not readable")

    def _fill(self, everything: bool = False) -> bool:
        """Decodes more, and says whether there may be more still."""
        fresh = self.buffer.read() if everything else self.buffer.read1(max(_CHUNK_SIZE, len(self._text) - self._index))
        data, ended = self._undecoded + fresh, everything or not fresh
        if self._at_start and (ended or len(data) >= len(self._mark)):
            self._at_start = False
            if len(self._mark) != 3 and data.startswith(self._mark[::-1]):
                self._codec, self._mark = self._codec.replace("le", "be"), self._mark[::-1]
            data = data.removeprefix(self._mark)
        if ended:
            text, used = data.decode(self._codec, self.errors), len(data)
        else:
            text, used = ("", 0) if self._at_start else decode_prefix(data, self._codec, self.errors)
            if text.endswith("\r"):  # It may be half of a line end.
                text, used = text[:-1], used - len("\r".encode(self._codec))
        text = self._text[self._index:] + text
        self._read_ahead(text, self._newline == "\n" or not self._newline and "\r" not in text)
        self._index, self._undecoded = 0, data[used:]
        return not ended

    def _take(self, end: int) -> str:
        text = self._text[self._index:end]
        self._index += len(text)
        if self._newline is not None or "\r" not in text:
            return text
        if text[-1] == "\r" and self._text.startswith("\n", end):
            self._index += 1
        return _unify_line_ends(text)

    def read(self, size: int | None = -1, /) -> str:
        self._prepare_to_read()
        limit = limit_of(size)
        if limit < 0:
            self._fill(everything=True)
            return self._take(len(self._text))
        text, more = "", True
        while len(text) < limit and (more or self._index < len(self._text)):
            if self._index == len(self._text):
                more = self._fill()
            text += self._take(self._index + limit - len(text))
        return text

    def _read_line(self, size: int | None) -> str:
        end = _line_end(self._text, self._index, self._newline)
        if not end:
            self._prepare_to_read()
            more = True
            while not end and more:
                more = self._fill()
                end = _line_end(self._text, 0, self._newline)
        end = end or len(self._text)
        return self._take(end if limit_of(size) < 0 else min(end, self._index + limit_of(size)))

    def _write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        self._settle()
        if not self.buffer.writable():
            raise UnsupportedOperation("not writable")
        if self._text or self._undecoded:
            self.seek(0, 1)
        data = (text.replace("\n", self._newline) if self._newline else text).encode(self._codec, self.errors)
        self.buffer.write(self._mark + data if self._at_start else data)
        self._at_start = False
        if self.line_buffering and ("\n" in text or "\r" in text):
            self.flush()
        if self._is_utf8 and self._newline in (None, "", "\n") and not (self.line_buffering or self.write_through):
            self._collect_writes()
        return len(text)

    def tell(self) -> int:
        self._settle()
        unread = self._text[self._index:].encode(self._codec, self.errors)
        return self.buffer.tell() - len(self._undecoded) - len(unread)

    def seek(self, cookie: int, whence: int = 0, /) -> int:
        self._settle()
        if whence and cookie:
            raise UnsupportedOperation(f"can't do nonzero {'cur' if whence == 1 else 'end'}-relative seeks")
        if cookie < 0:
            raise ValueError(f"negative seek position {cookie}")
        position = self.buffer.seek(self.tell()) if whence == 1 else self.buffer.seek(cookie, whence)
        self._forget()
        self._at_start = bool(self._mark) and position == 0
        return position

    def truncate(self, size: int | None = None, /) -> int:
        self.seek(0, 1)
        return self.buffer.truncate(size)

    def flush(self) -> None:
        self._settle()
        self.buffer.flush()

    def detach(self) -> Any:
        self.flush()
        buffer, self.buffer = self.buffer, None
        if isinstance(buffer, IOBase):
            buffer._is_wrapped = False
        self._forget()
        return buffer

    def _release(self) -> None:
        self._forget()
        self.buffer.close()

    def __repr__(self) -> str:
        shown = [f" {name}={getattr(self, name)!r}" for name in ("name", "mode", "encoding") if hasattr(self, name)]
        return f"<_io.TextIOWrapper{''.join(shown)}>"
