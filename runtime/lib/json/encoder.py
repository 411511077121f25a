"""From objects to JSON text."""
from __future__ import annotations

from _json import write  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator


class JSONEncoder:
    def __init__(self, *, skipkeys: bool = False, ensure_ascii: bool = True, check_circular: bool = True,
                 allow_nan: bool = True, sort_keys: bool = False, indent: int | str | None = None,
                 separators: tuple[str, str] | None = None, default: Any = None) -> None:
        self.skipkeys, self.ensure_ascii, self.check_circular = skipkeys, ensure_ascii, check_circular
        self.allow_nan, self.sort_keys, self.indent = allow_nan, sort_keys, indent
        self.item_separator, self.key_separator = separators or (", " if indent is None else ",", ": ")
        if default is not None:
            setattr(self, "default", default)

    def default(self, o: Any) -> Any:
        """What to write in place of an object that JSON has no form for."""
        raise TypeError(f"Object of type {type(o).__name__} is not JSON serializable")

    def encode(self, o: Any) -> str:
        return "".join(self.iterencode(o))

    def iterencode(self, o: Any, _one_shot: bool = False) -> Iterator[str]:
        indent = " " * self.indent if isinstance(self.indent, int) else self.indent
        yield write(o, indent, self.item_separator, self.key_separator, self.default, self.ensure_ascii, self.sort_keys,
                    self.skipkeys, self.allow_nan, self.check_circular)
