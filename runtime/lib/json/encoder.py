"""From objects to JSON text."""
from __future__ import annotations

from _json import quote, quote_as_ascii  # type: ignore[attr-defined]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

_SPECIAL_FLOATS = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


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

    def _scalar(self, value: Any) -> str | None:
        if isinstance(value, int):
            return "true" if value is True else "false" if value is False else int.__repr__(value)
        if not isinstance(value, float):
            return "null" if value is None else None
        text = float.__repr__(value)
        if text in _SPECIAL_FLOATS and not self.allow_nan:
            raise ValueError(f"Out of range float values are not JSON compliant: {text}")
        return _SPECIAL_FLOATS.get(text, text)

    def iterencode(self, o: Any, _one_shot: bool = False) -> Iterator[str]:
        quoted = quote_as_ascii if self.ensure_ascii else quote
        step = " " * self.indent if isinstance(self.indent, int) else self.indent or ""
        active: set[int] = set()

        def entries(mapping: Any, margin: str) -> list[str]:
            texts = []
            for key, value in sorted(mapping.items()) if self.sort_keys else mapping.items():
                name = key if isinstance(key, str) else self._scalar(key)
                if name is not None:
                    texts.append(f"{quoted(name)}{self.key_separator}{text_of(value, margin)}")
                elif not self.skipkeys:
                    raise TypeError(f"keys must be str, int, float, bool or None, not {type(key).__name__}")
            return texts

        def text_of(value: Any, margin: str) -> str:
            if isinstance(value, str):
                return quoted(value)
            if (text := self._scalar(value)) is not None:
                return text
            if id(value) in active and self.check_circular:
                raise ValueError("Circular reference detected")
            active.add(id(value))
            inner = margin + step
            if isinstance(value, dict):
                text = enclose("{", entries(value, inner), "}", margin)
            elif isinstance(value, (list, tuple)):
                text = enclose("[", [text_of(item, inner) for item in value], "]", margin)
            else:
                text = text_of(self.default(value), margin)
            active.discard(id(value))
            return text

        def enclose(opener: str, texts: list[str], closer: str, margin: str) -> str:
            if not texts:
                return opener + closer
            return f"{opener}{margin}{step}{(self.item_separator + margin + step).join(texts)}{margin}{closer}"

        yield text_of(o, "" if self.indent is None else "\n")
