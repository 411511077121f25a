"""Exceptions and call stacks as text. The interpreter's own reporter does the formatting."""
from __future__ import annotations

import sys
from _internals import excerpt as _excerpt, format_conclusion as _format_conclusion, format_report as _format_report

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator

__all__ = ["FrameSummary", "StackSummary", "TracebackException", "clear_frames", "extract_stack", "extract_tb",
           "format_exc", "format_exception", "format_exception_only", "format_list", "format_stack", "format_tb",
           "print_exc", "print_exception", "print_list", "print_stack", "print_tb", "walk_stack", "walk_tb"]

_ABSENT: Any = object()
_MOST_REPEATS = 3
_HIDDEN = "/<library>/_"  # As in the interpreter's own reports.


class FrameSummary:
    def __init__(self, filename: str, lineno: int, name: str, *, line: str | None = None, end_lineno: int | None = None,
                 colno: int | None = None, end_colno: int | None = None) -> None:
        self.filename, self.lineno, self.name, self._line = filename, lineno, name, line
        self.end_lineno, self.colno, self.end_colno = end_lineno or lineno, colno, end_colno
        self._source: str | None = None

    @property
    def line(self) -> str:
        if self._line is None:
            self._line = (__import__("linecache").getline(self.filename, self.lineno) if self._source is None
                          else "".join(self._source.split("\n")[self.lineno - 1:self.lineno]))
        return self._line.strip()

    def __getitem__(self, index: Any) -> Any:
        return (self.filename, self.lineno, self.name, self.line)[index]

    def __len__(self) -> int:
        return 4

    def __eq__(self, other: Any) -> bool:
        return self[:] == other[:] if isinstance(other, (FrameSummary, tuple)) else NotImplemented

    def __repr__(self) -> str:
        return f"<FrameSummary file {self.filename}, line {self.lineno} in {self.name}>"


def _summarize(frame: Any, line: int, end_line: Any = None, column: Any = None, end_column: Any = None) -> FrameSummary:
    code = frame.f_code
    summary = FrameSummary(code.co_filename, line, code.co_name, end_lineno=end_line, colno=column,
                           end_colno=end_column)
    summary._source = code._source
    return summary


def _limited(items: list[Any], limit: int | None) -> list[Any]:
    return items if limit is None else items[:limit] if limit >= 0 else items[limit:]


class StackSummary(list):
    @classmethod
    def extract(cls, frame_gen: Iterable[Any], *, limit: int | None = None, lookup_lines: bool = True) -> StackSummary:
        return cls(_summarize(*place) for place in _limited(list(frame_gen), limit))

    @classmethod
    def from_list(cls, a_list: Iterable[Any]) -> StackSummary:
        return cls(item if isinstance(item, FrameSummary) else FrameSummary(*item[:3], line=item[3]) for item in a_list)

    def format_frame_summary(self, frame_summary: Any) -> str:
        item = frame_summary
        title = f'  File "{item.filename}", line {item.lineno}, in {item.name}\n'
        if item._source is None or item.colno is None:
            return title + (f"    {item.line}\n" if item.line else "")
        return title + _excerpt(item._source, item.lineno, item.colno, item.end_lineno, item.end_colno)

    def format(self) -> list[str]:
        from itertools import groupby
        texts: list[str] = []
        for _, group in groupby(self, lambda item: (item.filename, item.lineno, item.name)):
            run = list(group)
            texts += map(self.format_frame_summary, run[:_MOST_REPEATS])
            if (hidden := len(run) - _MOST_REPEATS) > 0:
                texts.append(f"  [Previous line repeated {hidden} more time{'s' * (hidden > 1)}]\n")
        return texts


def _entries(tb: Any) -> Iterator[Any]:
    while tb is not None:
        yield tb
        tb = tb.tb_next


def walk_tb(tb: Any) -> Iterator[tuple[Any, int]]:
    return ((entry.tb_frame, entry.tb_lineno) for entry in _entries(tb))


def _callers(frame: Any) -> Iterator[tuple[Any, int]]:
    while frame is not None:
        yield frame, frame.f_lineno
        frame = frame.f_back


def walk_stack(f: Any) -> Iterator[tuple[Any, int]]:
    return _callers(f or sys._getframe(1))


def clear_frames(tb: Any) -> None:
    """A traceback holds no local variables, so there are none to release."""


def extract_tb(tb: Any, limit: int | None = None) -> StackSummary:
    places = [(entry.tb_frame, *entry._position) for entry in _entries(tb)
              if not entry.tb_frame.f_code.co_filename.startswith(_HIDDEN)]
    return StackSummary.extract(places, limit=limit)


def extract_stack(f: Any = None, limit: int | None = None) -> StackSummary:
    return StackSummary(StackSummary.extract(_callers(f or sys._getframe(1)), limit=limit)[::-1])


def format_list(extracted_list: Iterable[Any]) -> list[str]:
    return StackSummary.from_list(extracted_list).format()


def format_tb(tb: Any, limit: int | None = None) -> list[str]:
    return extract_tb(tb, limit).format()


def format_stack(f: Any = None, limit: int | None = None) -> list[str]:
    return extract_stack(f or sys._getframe(1), limit).format()


def _print(texts: Iterable[str], file: Any) -> None:
    (sys.stderr if file is None else file).write("".join(texts))


def print_list(extracted_list: Iterable[Any], file: Any = None) -> None:
    _print(format_list(extracted_list), file)


def print_tb(tb: Any, limit: int | None = None, file: Any = None) -> None:
    _print(format_tb(tb, limit), file)


def print_stack(f: Any = None, limit: int | None = None, file: Any = None) -> None:
    _print(format_stack(f or sys._getframe(1), limit), file)


class TracebackException:
    """An exception, ready to be shown."""

    def __init__(self, exc_type: Any, exc_value: Any, exc_traceback: Any, *, limit: int | None = None) -> None:
        if exc_value is not None and not isinstance(exc_value, BaseException):
            raise TypeError(f"Exception expected for value, {type(exc_value).__name__} found")
        self.exc_type, self._error, self._trace, self._limit = exc_type, exc_value, exc_traceback, limit
        self.stack = extract_tb(exc_traceback, limit)

    @classmethod
    def from_exception(cls, exc: BaseException, **settings: Any) -> TracebackException:
        return cls(type(exc), exc, exc.__traceback__, **settings)

    def __str__(self) -> str:
        return str(self._error)

    def format_exception_only(self) -> Iterator[str]:
        if self._error is None:
            return iter(["NoneType: None\n"])
        text = _format_conclusion(self._error)
        is_several = isinstance(self._error, SyntaxError) or hasattr(self._error, "__notes__")
        return iter(text.splitlines(keepends=True) if is_several else [text])

    def format(self, *, chain: bool = True) -> Iterator[str]:
        error = self._error
        if isinstance(error, BaseExceptionGroup):
            yield from _format_report(error).splitlines(keepends=True)
            return
        links = [(self, "")]
        while chain and error is not None:
            is_cause = error.__cause__ is not None
            error = error.__cause__ if is_cause else None if error.__suppress_context__ else error.__context__
            if error is None or any(link._error is error for link, _ in links):
                break
            links.append((self.from_exception(error, limit=self._limit),
                          "\nThe above exception was the direct cause of the following exception:\n\n" if is_cause
                          else "\nDuring handling of the above exception, another exception occurred:\n\n"))
        for link, transition in links[:0:-1]:
            yield from link.format(chain=False)
            yield transition
        if self.stack:
            yield "Traceback (most recent call last):\n"
            yield from self.stack.format()
        yield from self.format_exception_only()

    def print(self, *, file: Any = None, chain: bool = True) -> None:
        _print(self.format(chain=chain), file)


def format_exception(exc: Any, /, value: Any = _ABSENT, tb: Any = _ABSENT, limit: int | None = None,
                     chain: bool = True) -> list[str]:
    if (value is _ABSENT) != (tb is _ABSENT):
        raise ValueError("Both or neither of value and tb must be given")
    if value is _ABSENT:
        value, tb = exc, getattr(exc, "__traceback__", None)
    return list(TracebackException(type(value), value, tb, limit=limit).format(chain=chain))


def format_exception_only(exc: Any, /, value: Any = _ABSENT) -> list[str]:
    return list(TracebackException(None, exc if value is _ABSENT else value, None).format_exception_only())


def print_exception(exc: Any, /, value: Any = _ABSENT, tb: Any = _ABSENT, limit: int | None = None, file: Any = None,
                    chain: bool = True) -> None:
    _print(format_exception(exc, value, tb, limit, chain), file)


def format_exc(limit: int | None = None, chain: bool = True) -> str:
    return "".join(format_exception(sys.exc_info()[1], limit=limit, chain=chain))


def print_exc(limit: int | None = None, file: Any = None, chain: bool = True) -> None:
    _print([format_exc(limit, chain)], file)
