"""From JSON text to objects."""
from __future__ import annotations

from _json import read  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BLANKS = " \t\n\r"


class JSONDecodeError(ValueError):
    def __init__(self, msg: str, doc: str, pos: int) -> None:
        self.msg, self.doc, self.pos = msg, doc, pos
        lines = doc[:pos].split("\n")
        self.lineno, self.colno = len(lines), len(lines[-1]) + 1
        super().__init__(f"{msg}: line {self.lineno} column {self.colno} (char {pos})")


class JSONDecoder:
    def __init__(self, *, object_hook: Any = None, parse_float: Any = None, parse_int: Any = None,
                 parse_constant: Any = None, strict: bool = True, object_pairs_hook: Any = None) -> None:
        self.object_hook, self.object_pairs_hook, self.strict = object_hook, object_pairs_hook, strict
        self.parse_float, self.parse_int = parse_float or float, parse_int or int
        self.parse_constant = parse_constant or float

    def raw_decode(self, s: str, idx: int = 0) -> tuple[Any, int]:
        """The value that starts at `idx`, and where it ends."""
        return read(s, idx, self.strict, self.object_hook, self.object_pairs_hook, self.parse_float, self.parse_int,
                    self.parse_constant)

    def decode(self, s: str) -> Any:
        value, end = self.raw_decode(s, len(s) - len(s.lstrip(_BLANKS)))
        if rest := s[end:].lstrip(_BLANKS):
            raise JSONDecodeError("Extra data", s, len(s) - len(rest))
        return value
