"""Replacement templates, such as r"\\1-\\g<name>"."""
from __future__ import annotations

from re._reader import DIGITS, Reader  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MOST_CACHED = 512
_cache: dict[Any, list[Any]] = {}


def parse(pattern: Any, template: Any) -> list[Any]:
    """Texts and the numbers of groups, in turn."""
    key = pattern, template
    if key not in _cache:
        if len(_cache) == _MOST_CACHED:
            _cache.clear()
        reader = Reader(template)
        _cache[key] = [part.encode("latin-1") if isinstance(part, str) and not reader.is_text else part
                       for part in _read(reader, pattern) if part != ""]
    return _cache[key]


def _read(reader: Any, pattern: Any) -> list[Any]:
    parts: list[Any] = [""]
    while reader.peek():
        part = reader.take()
        if part == "\\":
            symbol, start = reader.take_escaped(), reader.position - 1
            if symbol == "g":
                part, start = _named_group(reader, pattern), start + 2
            elif symbol in DIGITS:
                part = reader.numbered(symbol)
            else:
                part = reader.plain_escape(symbol) or "\\" + symbol
        if isinstance(part, str):
            parts[-1] += part
        elif part > pattern.groups:
            reader.fail(f"invalid group reference {part}", start)
        else:
            parts += part, ""
    return parts


def _named_group(reader: Any, pattern: Any) -> int:
    if not reader.accept("<"):
        reader.fail("missing <", reader.position)
    name = reader.take_name(">")
    if not name.strip(DIGITS):
        return int(name)
    if reader.check_name(name) not in pattern.groupindex:
        raise IndexError(f"unknown group name {name!r}")
    return pattern.groupindex[name]
