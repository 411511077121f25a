"""Warnings, and the filters that decide what becomes of them."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["catch_warnings", "deprecated", "filterwarnings", "formatwarning", "resetwarnings", "showwarning",
           "simplefilter", "warn", "warn_explicit"]

# Each is (action, message, category, module, line). The first that fits decides.
filters: list[tuple[str, Any, Any, Any, int]] = [("default", None, DeprecationWarning, "__main__", 0)]
filters += [("ignore", None, category, None, 0)
            for category in (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning)]
_shown: set[tuple[Any, ...]] = set()
_record: list[WarningMessage] | None = None


class WarningMessage:
    def __init__(self, message: Any, category: Any, filename: str, lineno: int, file: Any = None, line: Any = None,
                 source: Any = None) -> None:
        self.message, self.category, self.filename, self.lineno = message, category, filename, lineno
        self.file, self.line, self.source = file, line, source


def formatwarning(message: Any, category: Any, filename: str, lineno: int, line: str | None = None) -> str:
    if line is None:
        line = __import__("linecache").getline(filename, lineno)
    return f"{filename}:{lineno}: {category.__name__}: {message}\n" + (f"  {line.strip()}\n" if line else "")


def showwarning(message: Any, category: Any, filename: str, lineno: int, file: Any = None, line: Any = None) -> None:
    stream = file or sys.stderr
    if stream is not None:
        stream.write(formatwarning(message, category, filename, lineno, line))


def filterwarnings(action: str, message: str = "", category: Any = Warning, module: str = "", lineno: int = 0,
                   append: bool = False) -> None:
    if action not in ("default", "error", "ignore", "always", "all", "module", "once"):
        raise ValueError(f"invalid action: {action!r}")
    if not isinstance(category, type) or not issubclass(category, Warning):
        raise TypeError("category must be a Warning subclass")
    rule = (action, __import__("re").compile("(?i)" + message) if message else None, category,
            __import__("re").compile(module) if module else None, lineno)
    others = [other for other in filters if other != rule]
    filters[:] = [rule, *others] if not append else filters if rule in filters else [*others, rule]
    _shown.clear()


def simplefilter(action: str, category: Any = Warning, lineno: int = 0, append: bool = False) -> None:
    filterwarnings(action, category=category, lineno=lineno, append=append)


def resetwarnings() -> None:
    filters.clear()
    _shown.clear()


def _apply_option(option: str) -> None:
    """One value of -W: action:message:category:module:line, where all but the first may be left out."""
    action, message, title, module, line = (part.strip() for part in (option + "::::").split(":")[:5])
    actions = [name for name in ("default", "always", "all", "ignore", "module", "once", "error")
               if name.startswith(action)]
    home, _, title = (title or "Warning").rpartition(".")
    try:
        category = getattr(__import__(home or "builtins", fromlist=[title]), title)
        escape = __import__("re").escape if message or module else str
        filterwarnings(actions[0] if actions else action, escape(message), category,
                       module and escape(module) + r"\Z", int(line or 0))
    except (AttributeError, ImportError, TypeError, ValueError) as problem:
        print("Invalid -W option ignored:", problem, file=sys.stderr)


for _option in sys.warnoptions:
    _apply_option(_option)


def _fits(pattern: Any, text: str) -> bool:
    return pattern is None or (pattern == text if isinstance(pattern, str) else pattern.match(text) is not None)


def warn_explicit(message: Any, category: Any, filename: str, lineno: int, module: str | None = None,
                  registry: Any = None, module_globals: Any = None, source: Any = None) -> None:
    warning = message if isinstance(message, Warning) else category(message)
    category, text = type(warning), str(message)
    module = module or filename.removesuffix(".py")
    action = next((action for action, wording, kind, place, line in filters if issubclass(category, kind)
                   and _fits(wording, text) and _fits(place, module) and line in (0, lineno)), "default")
    if action == "error":
        raise warning
    occasion = (text, category, module, lineno)[:{"once": 2, "module": 3}.get(action, 4)]
    if action == "ignore" or occasion in _shown:
        return
    if action not in ("always", "all"):
        _shown.add(occasion)
    if _record is None:
        showwarning(warning, category, filename, lineno)
    else:
        _record.append(WarningMessage(warning, category, filename, lineno, source=source))


def warn(message: Any, category: Any = None, stacklevel: int = 1, source: Any = None, *,
         skip_file_prefixes: tuple[str, ...] = ()) -> None:
    category = type(message) if isinstance(message, Warning) else category or UserWarning
    if not isinstance(category, type) or not issubclass(category, Warning):
        raise TypeError(f"category must be a Warning subclass, not {type(category).__name__!r}")
    frame: Any = sys._getframe()
    for _ in range(max(stacklevel, 2 if skip_file_prefixes else 1)):
        frame = frame and frame.f_back
        while frame and frame.f_code.co_filename.startswith(skip_file_prefixes):
            frame = frame.f_back
    filename, line = (frame.f_code.co_filename, frame.f_lineno) if frame else ("<sys>", 0)
    warn_explicit(message, category, filename, line, frame.f_globals.get("__name__") if frame else "sys", source=source)


class catch_warnings:
    """Puts the filters back when the block ends. With `record`, it gives a list that collects the warnings."""

    def __init__(self, *, record: bool = False, module: Any = None, action: str | None = None, category: Any = Warning,
                 lineno: int = 0, append: bool = False) -> None:
        self._records, self._filter = record, (action, category, lineno, append)

    def __enter__(self) -> Any:
        self._saved = {"filters": filters, "showwarning": showwarning, "_record": _record}
        globals().update(filters=filters.copy(), _record=[] if self._records else _record)
        _shown.clear()
        if self._filter[0] is not None:
            simplefilter(*self._filter)  # type: ignore[arg-type]
        return _record if self._records else None

    def __exit__(self, *exception: object) -> None:
        globals().update(self._saved)
        _shown.clear()


class deprecated:
    """Makes a function warn when it is called, or a class when it is instantiated."""

    def __init__(self, message: str, /, *, category: Any = DeprecationWarning, stacklevel: int = 1) -> None:
        if not isinstance(message, str):
            raise TypeError(f"Expected an object of type str for 'message', not {type(message).__name__!r}")
        self.message, self.category, self.stacklevel = message, category, stacklevel

    def __call__(self, target: Any, /) -> Any:
        from functools import wraps
        target.__deprecated__ = self.message
        original = target.__new__ if isinstance(target, type) else target

        @wraps(original)
        def warning(*arguments: Any, **keywords: Any) -> Any:
            if self.category is not None and (original is target or arguments[0] is target):
                warn(self.message, self.category, self.stacklevel + 1)
            return original(arguments[0]) if original is object.__new__ else original(*arguments, **keywords)

        if original is target:
            return warning
        target.__new__ = staticmethod(warning)
        return target
