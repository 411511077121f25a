"""Files and streams."""
from __future__ import annotations

import _os
import sys
from io._base import (DEFAULT_BUFFER_SIZE, BufferedIOBase, IOBase, RawIOBase, TextIOBase,  # type: ignore
                      UnsupportedOperation)
from io._binary import BufferedRandom, BufferedReader, BufferedWriter, BytesIO, FileIO  # type: ignore
from io._text import StringIO, TextIOWrapper  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["BufferedIOBase", "BufferedRandom", "BufferedReader", "BufferedWriter", "BytesIO", "DEFAULT_BUFFER_SIZE",
           "FileIO", "IOBase", "RawIOBase", "SEEK_CUR", "SEEK_END", "SEEK_SET", "StringIO", "TextIOBase",
           "TextIOWrapper", "UnsupportedOperation", "open"]

SEEK_SET, SEEK_CUR, SEEK_END = 0, 1, 2

TextIOBase.register(type(sys.__stdout__))
BufferedIOBase.register(type(sys.__stdout__.buffer))


def open(file: Any, mode: str = "r", buffering: int = -1, encoding: str | None = None, errors: str | None = None,
         newline: str | None = None, closefd: bool = True, opener: Any = None) -> Any:
    """Opens a path or a descriptor. Text is UTF-8 unless `encoding` says otherwise."""
    if not isinstance(mode, str):
        raise TypeError(f"open() argument 'mode' must be str, not {type(mode).__name__}")
    if mode.strip("rwxabt+") or len(set(mode)) != len(mode):
        raise ValueError(f"invalid mode: {mode!r}")
    if "b" in mode and "t" in mode:
        raise ValueError("can't have text and binary mode at once")
    if sum(letter in mode for letter in "rwxa") != 1:
        raise ValueError("must have exactly one of create/read/write/append mode")
    # Every argument is checked before the file is opened, which may empty it.
    if "b" in mode:
        for value, noun in (encoding, "an encoding"), (errors, "an errors"), (newline, "a newline"):
            if value is not None:
                raise ValueError(f"binary mode doesn't take {noun} argument")
    elif buffering == 0:
        raise ValueError("can't have unbuffered text I/O")
    else:
        TextIOWrapper._check_settings(encoding, newline)
    size = DEFAULT_BUFFER_SIZE if buffering <= 1 else buffering
    raw = FileIO(file if isinstance(file, int) else _os.fspath(file), mode.replace("t", ""), closefd, opener)
    if buffering == 0:
        return raw
    buffer = (BufferedRandom if "+" in mode else BufferedReader if "r" in mode else BufferedWriter)(raw, size)
    if "b" in mode:
        return buffer
    text = TextIOWrapper(buffer, encoding, errors, newline, line_buffering=buffering == 1 or raw.isatty())
    text.mode = mode
    return text
