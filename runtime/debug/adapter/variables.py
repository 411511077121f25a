"""Values as an editor shows them: a short text, and a number by which it can ask for their parts."""
from __future__ import annotations

from itertools import islice
from types import FrameType
from typing import Any

from .wire import Message, Refusal

LONGEST_TEXT = 1000
MOST_ITEMS_IN_TEXT = 100
MOST_CHILDREN = 1000
SCALARS = (int, float, complex, str, bytes, type(None))
SEQUENCES = (list, tuple, set, frozenset)


def summary(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}"
    except Exception:
        return type(error).__name__


def show(value: object) -> str:
    try:
        if isinstance(value, (dict, *SEQUENCES)) and len(value) > MOST_ITEMS_IN_TEXT:
            return f"<{type(value).__name__} of {len(value)} items>"
        text = repr(value)
    except BaseException as error:
        return f"<repr() failed: {summary(error)}>"
    return text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "..."


def evaluate(expression: Any, frame: FrameType) -> Any:
    # A generator expression would not see variables that were given apart from the globals.
    return eval(expression, {**frame.f_globals, **frame.f_locals})


class Scope:
    def __init__(self, frame: FrameType, names: Any) -> None:
        self.frame = frame
        self.names = names


def attributes_of(value: object) -> list[tuple[str, Any]]:
    found = []
    for name in dir(value):
        if not name.startswith("__"):
            try:
                member = getattr(value, name)
            except Exception as error:
                member = error
            if not callable(member) or name in getattr(value, "__dict__", ()):
                found.append((name, member))
    return found


def children_of(value: Any, start: int, count: int) -> list[tuple[str, Any]]:
    if isinstance(value, Scope):
        named = [(str(name), item) for name, item in value.names.items() if not str(name).startswith("__")]
        return named[start:start + count]
    if isinstance(value, dict):
        return [(show(key), item) for key, item in islice(value.items(), start, start + count)]
    if isinstance(value, SEQUENCES):
        return [(str(index), item) for index, item in enumerate(islice(value, start, start + count), start)]
    return attributes_of(value)[start:start + count]


class Variables:
    """The numbers last until the script goes on."""

    def __init__(self) -> None:
        self.parents: list[tuple[Any, FrameType | None]] = []

    def remember(self, value: object, frame: FrameType | None) -> int:
        self.parents.append((value, frame))
        return len(self.parents)

    def find(self, reference: int) -> tuple[Any, FrameType | None]:
        if not 0 < reference <= len(self.parents):
            raise Refusal("that value is no longer known")
        return self.parents[reference - 1]

    def describe(self, value: Any, frame: FrameType | None) -> Message:
        described: Message = {"value": show(value), "type": type(value).__name__, "variablesReference": 0}
        if type(value) not in SCALARS and type(value) is not bool:
            described["variablesReference"] = self.remember(value, frame)
        if type(value) in (dict, *SEQUENCES):
            described["indexedVariables"] = len(value)
        return described

    def children(self, reference: int, wanted: str, start: int, count: int) -> list[Message]:
        parent, frame = self.find(reference)
        if wanted and (wanted == "indexed") != (type(parent) in (dict, *SEQUENCES)):
            return []
        return [{"name": name, **self.describe(item, frame)}
                for name, item in children_of(parent, start, count or MOST_CHILDREN)]

    def assign(self, reference: int, name: str, expression: str) -> Message:
        parent, frame = self.find(reference)
        value = evaluate(expression, frame) if frame else eval(expression, {})
        if isinstance(parent, Scope):
            parent.names[name] = value
        elif isinstance(parent, dict):
            keys = [key for key in parent if show(key) == name]
            if len(keys) != 1:
                raise Refusal(f"no one key is shown as {name}")
            parent[keys[0]] = value
        elif isinstance(parent, list):
            parent[int(name)] = value
        else:
            setattr(parent, name, value)
        return self.describe(value, frame)
