"""Files and streams. The classes that do the work are native, and these abstract ones say what kind each is."""
import _io  # type: ignore
from _io import (DEFAULT_BUFFER_SIZE, BufferedRandom, BufferedReader, BufferedWriter, BytesIO, FileIO, StringIO,
                 TextIOWrapper, UnsupportedOperation, open)
from abc import ABCMeta

__all__ = ["BufferedIOBase", "BufferedRandom", "BufferedReader", "BufferedWriter", "BytesIO", "DEFAULT_BUFFER_SIZE",
           "FileIO", "IOBase", "RawIOBase", "SEEK_CUR", "SEEK_END", "SEEK_SET", "StringIO", "TextIOBase",
           "TextIOWrapper", "UnsupportedOperation", "open"]

SEEK_SET, SEEK_CUR, SEEK_END = 0, 1, 2


class IOBase(_io._IOBase, metaclass=ABCMeta):
    """Any stream."""


class RawIOBase(_io._RawIOBase, IOBase):
    """A stream of bytes that has no buffer."""


class BufferedIOBase(_io._BufferedIOBase, IOBase):
    """A stream of bytes that has a buffer."""


class TextIOBase(_io._TextIOBase, IOBase):
    """A stream of text."""


for _kind, _classes in ((RawIOBase, [FileIO]), (TextIOBase, [StringIO, TextIOWrapper]),
                        (BufferedIOBase, [BytesIO, BufferedReader, BufferedWriter, BufferedRandom])):
    for _class in _classes:
        _kind.register(_class)
