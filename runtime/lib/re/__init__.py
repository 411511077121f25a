"""Regular expressions. This package turns a pattern into code, which `_sre` runs."""
from __future__ import annotations

from _sre import Match, Pattern, compile as _make_pattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

_FLAGS = {"NOFLAG": 0, "IGNORECASE": 2, "LOCALE": 4, "MULTILINE": 8, "DOTALL": 16, "UNICODE": 32, "VERBOSE": 64,
          "ASCII": 256, "I": 2, "L": 4, "M": 8, "S": 16, "U": 32, "X": 64, "A": 256}
__all__ = ["Match", "Pattern", "PatternError", "compile", "error", "escape", "findall", "finditer", "fullmatch",
           "match", "purge", "search", "split", "sub", "subn"]
__all__ += ["RegexFlag", *_FLAGS]


def _show_flags(flags: int) -> str:
    names = [f"re.{name}" for name, bit in _FLAGS.items() if flags & bit and len(name) > 1]
    unknown = flags & ~sum(set(_FLAGS.values()))
    return "|".join(names + [hex(unknown)] * bool(unknown)) or "re.NOFLAG"


def __getattr__(name: str) -> Any:
    """The flags are made on first use, since they need `enum`."""
    if name != "RegexFlag" and name not in _FLAGS:
        raise AttributeError(f"module 're' has no attribute {name!r}")
    flags = __import__("enum").IntFlag("RegexFlag", _FLAGS)
    flags.__repr__ = flags.__str__ = lambda self: _show_flags(self.value)
    globals().update(flags.__members__, RegexFlag=flags)
    return globals()[name]


def _compile_template(pattern: Any, template: Any) -> list[Any]:
    """`_sre` calls this for a replacement that has a backslash."""
    global _compile_template
    from re._template import parse as _compile_template  # type: ignore
    return _compile_template(pattern, template)


class PatternError(Exception):
    """A pattern or a replacement that is not well formed."""

    def __init__(self, msg: str, pattern: Any = None, pos: int | None = None) -> None:
        self.msg, self.pattern, self.pos = msg, pattern, pos
        self.lineno = self.colno = None
        if pattern is not None and pos is not None:
            text = pattern if isinstance(pattern, str) else pattern.decode("latin-1")
            lines = text[:pos].split("\n")
            self.lineno, self.colno = len(lines), len(lines[-1]) + 1
            msg += f" at position {pos}" + (f" (line {self.lineno}, column {self.colno})" if "\n" in text else "")
        super().__init__(msg)


error = PatternError

_MOST_CACHED = 512
_cache: dict[Any, Any] = {}


def compile(pattern: Any, flags: int = 0) -> Any:
    key = pattern if type(pattern) is str and not flags else (type(pattern), pattern, flags)
    found = _cache.get(key)
    if found is not None:
        return found
    if isinstance(pattern, Pattern):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern
    if not isinstance(pattern, (str, bytes)):
        raise TypeError("first argument must be string or compiled pattern")
    from re._syntax import translate  # type: ignore
    found = _make_pattern(pattern, *translate(pattern, int(flags)))
    if len(_cache) == _MOST_CACHED:
        del _cache[next(iter(_cache))]
    _cache[key] = found
    return found


def purge() -> None:
    _cache.clear()


def search(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).search(string)


def match(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).match(string)


def fullmatch(pattern: Any, string: Any, flags: int = 0) -> Any:
    return compile(pattern, flags).fullmatch(string)


def findall(pattern: Any, string: Any, flags: int = 0) -> list[Any]:
    return compile(pattern, flags).findall(string)


def finditer(pattern: Any, string: Any, flags: int = 0) -> Iterator[Any]:
    return compile(pattern, flags).finditer(string)


def split(pattern: Any, string: Any, maxsplit: int = 0, flags: int = 0) -> list[Any]:
    return compile(pattern, flags).split(string, maxsplit)


def sub(pattern: Any, repl: Any, string: Any, count: int = 0, flags: int = 0) -> Any:
    return compile(pattern, flags).sub(repl, string, count)


def subn(pattern: Any, repl: Any, string: Any, count: int = 0, flags: int = 0) -> tuple[Any, int]:
    return compile(pattern, flags).subn(repl, string, count)


_ESCAPES = {ord(symbol): "\\" + symbol for symbol in "\\.^$*+?{}[]()|-&~# \t\n\r\v\f"}


def escape(pattern: Any) -> Any:
    """Puts a backslash before each character that could have a meaning in a pattern."""
    if isinstance(pattern, str):
        return pattern.translate(_ESCAPES)
    return escape(str(pattern, "latin-1")).encode("latin-1")
