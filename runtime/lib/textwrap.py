"""Wrapping and indenting text."""
from __future__ import annotations

from itertools import groupby

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["TextWrapper", "dedent", "fill", "indent", "shorten", "wrap"]

_BLANKS = " \t\n\r\v\f"


def _is_word_character(symbol: str) -> bool:
    return symbol.isalnum() or symbol == "_"


def _are_letters(text: str, count: int) -> bool:
    return len(text) == count and all(_is_word_character(symbol) and not symbol.isdecimal() for symbol in text)


def _split_at_hyphens(word: str) -> list[str]:
    """A word breaks on both sides of a dash ("--"), and after a hyphen that has two letters on each side."""
    cuts, position = [0], 0
    for is_hyphen, run in groupby(word, "-".__eq__):
        start, position = position, position + len(list(run))
        before, after = word[:start], word[position:]
        if not is_hyphen or not before or not after:
            continue
        if position - start > 1:
            if (_is_word_character(before[-1]) or before[-1] in "!\"'&.,?") and _is_word_character(after[0]):
                cuts += start, position
        elif all(_are_letters(side[:2], 2) or side[1:2] == "-" and _are_letters(side[:3:2], 2)
                 for side in (before[::-1], after)):
            cuts.append(position)
    return [word[start:end] for start, end in zip(cuts, cuts[1:] + [len(word)])]


class TextWrapper:
    def __init__(self, width: int = 70, initial_indent: str = "", subsequent_indent: str = "", expand_tabs: bool = True,
                 replace_whitespace: bool = True, fix_sentence_endings: bool = False, break_long_words: bool = True,
                 drop_whitespace: bool = True, break_on_hyphens: bool = True, tabsize: int = 8, *,
                 max_lines: int | None = None, placeholder: str = " [...]") -> None:
        self.width, self.initial_indent, self.subsequent_indent = width, initial_indent, subsequent_indent
        self.expand_tabs, self.tabsize, self.replace_whitespace = expand_tabs, tabsize, replace_whitespace
        self.fix_sentence_endings, self.drop_whitespace = fix_sentence_endings, drop_whitespace
        self.break_long_words, self.break_on_hyphens = break_long_words, break_on_hyphens
        self.max_lines, self.placeholder = max_lines, placeholder

    def _split(self, text: str) -> list[str]:
        """The words and gaps between which a line may end."""
        pieces: list[str] = []
        for is_gap, run in groupby(text.expandtabs(self.tabsize) if self.expand_tabs else text, _BLANKS.__contains__):
            piece = "".join(run)
            if not is_gap:
                pieces += _split_at_hyphens(piece) if self.break_on_hyphens and "-" in piece else [piece]
                continue
            if self.replace_whitespace:
                piece = " " * len(piece)
            if self.fix_sentence_endings and piece == " " and pieces:
                ending = pieces[-1][-3:-1] if pieces[-1][-1] in "\"'" else pieces[-1][-2:]
                piece *= 1 + (len(ending) == 2 and "a" <= ending[0] <= "z" and ending[1] in ".!?")
            pieces.append(piece)
        return pieces

    def _take_line(self, waiting: list[str], room: int) -> list[str]:
        line, left = [], room
        while waiting and len(waiting[-1]) <= left:
            line.append(waiting.pop())
            left -= len(line[-1])
        if waiting and len(waiting[-1]) > room:
            if self.break_long_words:
                word = waiting.pop()
                head = word[:left if room >= 1 else 1]
                if self.break_on_hyphens and head.rpartition("-")[0].strip("-"):
                    head = head[:head.rindex("-") + 1]
                line.append(head)
                waiting += filter(None, [word[len(head):]])
            elif not line:
                line.append(waiting.pop())
        return line[:-1] if self.drop_whitespace and line and not line[-1].strip() else line

    def _cut_short(self, lines: list[str], margin: str, line: list[str]) -> list[str]:
        """Ends the text with the placeholder, as late as it fits."""
        for count in range(len(line), 0, -1):
            text = margin + "".join(line[:count]) + self.placeholder
            if line[count - 1].strip() and len(text) <= self.width:
                return [*lines, text]
        if lines and len(lines[-1].rstrip() + self.placeholder) <= self.width:
            return [*lines[:-1], lines[-1].rstrip() + self.placeholder]
        return [*lines, margin + self.placeholder.lstrip()]

    def wrap(self, text: str) -> list[str]:
        if self.width <= 0:
            raise ValueError(f"invalid width {self.width!r} (must be > 0)")
        if self.max_lines is not None:
            margin = self.subsequent_indent if self.max_lines > 1 else self.initial_indent
            if len(margin + self.placeholder.lstrip()) > self.width:
                raise ValueError("placeholder too large for max width")
        lines: list[str] = []
        waiting = self._split(text)[::-1]
        while waiting:
            margin = self.subsequent_indent if lines else self.initial_indent
            if lines and self.drop_whitespace and not waiting[-1].strip():
                waiting.pop()
            line = self._take_line(waiting, self.width - len(margin))
            if not line:
                continue
            written = margin + "".join(line)
            if self.max_lines is not None and len(lines) + 1 >= self.max_lines:
                rest = "".join(waiting)
                if (rest.strip() if self.drop_whitespace else rest) or len(written) > self.width:
                    return self._cut_short(lines, margin, line)
            lines.append(written)
        return lines

    def fill(self, text: str) -> str:
        return "\n".join(self.wrap(text))


def wrap(text: str, width: int = 70, **settings: Any) -> list[str]:
    return TextWrapper(width, **settings).wrap(text)


def fill(text: str, width: int = 70, **settings: Any) -> str:
    return TextWrapper(width, **settings).fill(text)


def shorten(text: str, width: int, **settings: Any) -> str:
    return fill(" ".join(text.split()), width, max_lines=1, **settings)


def dedent(text: str) -> str:
    """Removes the indentation that all lines share. Lines of blanks alone become empty."""
    lines = [line if line.strip(" \t") else "" for line in text.split("\n")]
    margins = [line[:len(line) - len(line.lstrip(" \t"))] for line in lines if line] or [""]
    shared = min(margins, key=len)
    while not all(margin.startswith(shared) for margin in margins):
        shared = shared[:-1]
    return "\n".join([line[len(shared):] for line in lines])


def indent(text: str, prefix: str, predicate: Callable[[str], Any] | None = None) -> str:
    chosen = predicate or str.strip
    return "".join([prefix + line if chosen(line) else line for line in text.splitlines(keepends=True)])
