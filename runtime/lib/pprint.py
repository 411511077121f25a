"""Printing nested data so that it fits a width."""
from __future__ import annotations

import sys
from collections import ChainMap, Counter, OrderedDict, UserDict, UserList, UserString, defaultdict, deque
from types import MappingProxyType, SimpleNamespace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

__all__ = ["PrettyPrinter", "isreadable", "isrecursive", "pformat", "pp", "pprint", "saferepr"]


class _Ordered:
    """A sort key that falls back on the names of types, where values cannot be compared."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __lt__(self, other: _Ordered) -> bool:
        try:
            return self.value < other.value
        except TypeError:
            return (str(type(self.value)), id(self.value)) < (str(type(other.value)), id(other.value))


def _shown_as(value: Any, kind: type) -> bool:
    return type(value).__repr__ is kind.__repr__


def _brackets(value: Any) -> tuple[str, str]:
    return ("[", "]") if isinstance(value, list) else ("(", ",)" if len(value) == 1 else ")")


def _words_of(line: str) -> list[str]:
    """Each with the blanks that follow it."""
    cuts = [place for place in range(1, len(line)) if line[place - 1].isspace() and not line[place].isspace()]
    return [line[start:end] for start, end in zip([0, *cuts], [*cuts, len(line)])]


class PrettyPrinter:
    """`column` is where a value starts, `reserve` the room to leave after it, and `path` its containers."""

    def __init__(self, indent: int = 1, width: int = 80, depth: int | None = None, stream: Any = None, *,
                 compact: bool = False, sort_dicts: bool = True, underscore_numbers: bool = False) -> None:
        if indent < 0:
            raise ValueError("indent must be >= 0")
        if depth is not None and depth <= 0:
            raise ValueError("depth must be > 0")
        if not width:
            raise ValueError("width must be != 0")
        self._step, self._width, self._depth, self._stream = indent, width, depth, stream
        self._compact, self._sorts, self._underscores = compact, sort_dicts, underscore_numbers

    def pprint(self, object: Any) -> None:
        print(self.pformat(object), file=sys.stdout if self._stream is None else self._stream)

    def pformat(self, object: Any) -> str:
        return self._lay_out(object, 0, 0, ())

    def isreadable(self, object: Any) -> bool:
        return self.format(object, {}, 0, 0)[1]

    def isrecursive(self, object: Any) -> bool:
        return self.format(object, {}, 0, 0)[2]

    def _entries(self, mapping: Any) -> list[tuple[Any, Any]]:
        return sorted(mapping.items(), key=lambda entry: _Ordered(entry[0])) if self._sorts else list(mapping.items())

    def format(self, object: Any, context: Any, maxlevels: int | None, level: int) -> tuple[str, bool, bool]:
        """The value on one line, whether eval() could read that, and whether the value contains itself."""
        is_dict = _shown_as(object, dict)
        if not (is_dict or _shown_as(object, list) or _shown_as(object, tuple)) or not object:
            text = f"{object:_d}" if self._underscores and _shown_as(object, int) else repr(object)
            return text, text[:1] not in "<", False
        opener, closer = ("{", "}") if is_dict else _brackets(object)
        if maxlevels and level >= maxlevels:
            return f"{opener}...{closer}", False, id(object) in context
        if id(object) in context:
            return f"<Recursion on {type(object).__name__} with id={id(object)}>", False, True
        inner = {**context, id(object): 1}
        parts = [part for entry in self._entries(object) for part in entry] if is_dict else object
        texts, readable, recursive = zip(*[self.format(part, inner, maxlevels, level + 1) for part in parts])
        items = map(": ".join, zip(texts[::2], texts[1::2])) if is_dict else texts
        return opener + ", ".join(items) + closer, all(readable), any(recursive)

    def _flat(self, value: Any, path: tuple[int, ...]) -> str:
        return self.format(value, dict.fromkeys(path, 1), self._depth, len(path))[0]

    def _lay_out(self, value: Any, column: int, reserve: int, path: tuple[int, ...]) -> str:
        if id(value) in path:
            return f"<Recursion on {type(value).__name__} with id={id(value)}>"
        text = self._flat(value, path)
        if len(text) <= self._width - column - reserve:
            return text
        return self._spread(value, column, reserve, (*path, id(value))) or text

    def _spread(self, value: Any, column: int, reserve: int, path: tuple[int, ...]) -> str | None:
        """The value over several lines, if its type has such a form."""
        name = type(value).__name__
        inside = column + len(name) + 1
        margin = ",\n" + " " * inside
        if _shown_as(value, dict):
            return self._spread_entries(self._entries(value), column, reserve, path)
        if _shown_as(value, list) or _shown_as(value, tuple):
            return self._spread_items(value, *_brackets(value), column, reserve, path)
        if _shown_as(value, str) or _shown_as(value, bytes):
            return self._spread_text(value, column, reserve, is_alone=len(path) == 1) if value else None
        if hasattr(type(value), "__dataclass_fields__") and type(value).__repr__.__module__ == "dataclasses":
            fields = [item.name for item in __import__("dataclasses").fields(value) if item.repr]
            return self._spread_attributes(value, name, fields, column, reserve, path)
        if _shown_as(value, SimpleNamespace):
            name = "namespace" if type(value) is SimpleNamespace else name
            return self._spread_attributes(value, name, list(vars(value)), column, reserve, path)
        if isinstance(value, (UserDict, UserList, UserString)) and repr(value) == repr(value.data):
            return self._lay_out(value.data, column, reserve, path[:-1])
        if isinstance(value, ChainMap):
            maps = [self._lay_out(layer, inside, 1 + reserve * (layer is value.maps[-1]), path) for layer in value.maps]
            return f"{name}({margin.join(maps)})"
        if type(value) in (bytearray, MappingProxyType):
            contents = bytes(value) if type(value) is bytearray else value.copy()
            return f"{name}({self._lay_out(contents, inside, reserve + 1, path)})"
        if not isinstance(value, (set, frozenset, dict, deque)) or not value:
            return None
        if _shown_as(value, set) or _shown_as(value, frozenset):
            opener, closer = ("{", "}") if type(value) is set else (name + "({", "})")
            return self._spread_items(sorted(value, key=_Ordered), opener, closer, column, reserve, path)
        if isinstance(value, OrderedDict):
            return f"{name}({self._lay_out(list(value.items()), inside, reserve + 1, path)})"
        if isinstance(value, defaultdict):
            entries = self._spread_entries(self._entries(value), inside, reserve + 1, path)
            return f"{name}({value.default_factory!r}{margin}{entries})"
        if isinstance(value, Counter):
            return f"{name}({self._spread_entries(value.most_common(), inside, reserve + 1, path)})"
        if isinstance(value, deque):
            if value.maxlen is None:
                return self._spread_items(value, name + "([", "])", column, reserve, path)
            return self._spread_items(value, name + "([", "]", column, 1, path) + f"{margin}maxlen={value.maxlen})"
        return None

    def _spread_attributes(self, value: Any, name: str, fields: list[str], column: int, reserve: int,
                           path: tuple[int, ...]) -> str:
        column += len(name) + 1
        lines = []
        for field in fields:
            item, after = getattr(value, field), reserve if field == fields[-1] else 1
            text = "..." if id(item) in path else self._lay_out(item, column + len(field) + 1, after, path)
            lines.append(f"{field}={text}")
        return f"{name}(" + (",\n" + " " * column).join(lines) + ")"

    def _spread_entries(self, entries: list[tuple[Any, Any]], column: int, reserve: int, path: tuple[int, ...]) -> str:
        column += self._step
        lines = []
        for number, (key, value) in enumerate(entries, 1):
            label = self._flat(key, path) + ": "
            after = 1 + reserve * (number == len(entries))
            lines.append(label + self._lay_out(value, column + len(label), after, path))
        return "{".ljust(self._step) + (",\n" + " " * column).join(lines) + "}"

    def _spread_items(self, values: Iterable[Any], opener: str, closer: str, column: int, reserve: int,
                      path: tuple[int, ...]) -> str:
        column += len(opener) - 1 + self._step
        items = list(values)
        lines: list[str] = []
        may_continue = False
        for number, item in enumerate(items, 1):
            after = reserve + len(closer) if number == len(items) else 1
            text = self._flat(item, path) if self._compact else ""
            room = self._width - column - (after if number == len(items) else 0) - 1
            if may_continue and len(lines[-1]) + 2 + len(text) <= room:
                lines[-1] += ", " + text
            else:
                may_continue = self._compact and len(text) <= room
                lines.append(text if may_continue else self._lay_out(item, column, after, path))
        return opener + " " * (self._step - 1) + (",\n" + " " * column).join(lines) + closer

    def _spread_text(self, text: Any, column: int, reserve: int, is_alone: bool) -> str:
        column, reserve = column + is_alone, reserve + is_alone
        lines = text.splitlines(keepends=True) if isinstance(text, str) else [text]
        literals = []
        for line_number, line in enumerate(lines, 1):
            words: Any = _words_of(line) if isinstance(line, str) else [
                line[start:start + 4] for start in range(0, len(line), 4)]
            literals.append(words[0])
            for number, word in enumerate(words[1:], 2):
                is_last = line_number == len(lines) and number == len(words)
                if len(repr(literals[-1] + word)) <= self._width - column - reserve * is_last:
                    literals[-1] += word
                else:
                    literals.append(word)
        joined = ("\n" + " " * column).join(map(repr, literals))
        return f"({joined})" if is_alone and len(literals) > 1 else joined


def pformat(object: Any, indent: int = 1, width: int = 80, depth: int | None = None, **settings: Any) -> str:
    return PrettyPrinter(indent, width, depth, **settings).pformat(object)


def pprint(object: Any, stream: Any = None, indent: int = 1, width: int = 80, depth: int | None = None,
           **settings: Any) -> None:
    PrettyPrinter(indent, width, depth, stream, **settings).pprint(object)


def pp(object: Any, *arguments: Any, sort_dicts: bool = False, **settings: Any) -> None:
    pprint(object, *arguments, sort_dicts=sort_dicts, **settings)


def saferepr(object: Any) -> str:
    return PrettyPrinter()._flat(object, ())


isreadable = PrettyPrinter().isreadable
isrecursive = PrettyPrinter().isrecursive
