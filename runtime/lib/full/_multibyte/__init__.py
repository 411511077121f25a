"""The East Asian encodings, on the C library's tables.

A *scheme* converts one character at a time, and `_multibytecodec` does the rest. Its state is a list of small ints:

    read(data, position, state)        gives the text and how many bytes it took
    write(text, index, state, final)   gives the bytes and how many characters they stand for

A count of zero asks for more input, and None in place of the result says that so many are wrong.
"""
from __future__ import annotations

from _multibyte import shifting, stateless


def scheme_for(name: str) -> stateless.Scheme:
    if name == "hz":
        return shifting.Hz()
    if name in shifting.VARIANTS:
        return shifting.Iso2022(name)
    if name in stateless.LAYOUTS:
        return stateless.scheme_for(name)
    raise LookupError("no such codec is supported.")
