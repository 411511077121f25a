"""The tokens of `tokenize`: those of Longhand's scanner, and the comments, blank lines and indentation between them.

A line is read only once the tokens before it have been taken: `inspect` stops at the end of a block, and style checkers
count the lines that they have handed over. The scanner cannot stop and go on, so it is given each new line behind a
made-up one that opens the same brackets. Only a string that spans lines is scanned more than once.
"""
from __future__ import annotations

import token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    Place = tuple[int, int]
    Token = tuple[int, str, Place, Place, str]

_FSTRING_MIDDLE: int = token.FSTRING_MIDDLE  # type: ignore[attr-defined]

_scan = __import__("_tokens").scan


class _Tokenizer:
    def __init__(self, readline: Callable[[], Any], keeps_layout: bool, encoding: str | None) -> None:
        self.readline, self.keeps_layout, self.encoding = readline, keeps_layout, encoding
        self.lines: list[str] = []  # Those that have been read and not yet turned into tokens.
        self.first_number = 1
        self.given = 0  # How many of the scanner's tokens for those lines have been handed out.
        self.reached, self.previous = (0, 0), ""  # The end and the kind of the last of them.
        self.nesting: list[str] = []  # What is open there: brackets, and "f-string", "field" or "spec".
        self.has_ended = False
        self.indents = [(0, 0)]  # With a tab as eight columns, and as one.

    def read_line(self) -> None:
        try:
            line = self.readline()
        except StopIteration:
            line = b"" if self.encoding else ""
        if not isinstance(line, bytes if self.encoding else str):
            raise TypeError(f"readline() returned a non-{'bytes' if self.encoding else 'string'} object")
        text = line.decode(self.encoding, "replace") if isinstance(line, bytes) and self.encoding else str(line)
        *whole, last = text.split("\n")
        self.lines += [piece + "\n" for piece in whole] + [last] * bool(last)
        self.has_ended = not text

    def make(self, kind: int, start: Place, end: Place, text: str | None = None) -> Token:
        source = "".join(self.lines[start[0]:end[0] + 1])
        if text is None:
            text = source[start[1]:len(source) - len(self.lines[end[0]]) + end[1]]
        if kind == token.OP and not self.keeps_layout:
            kind = token.EXACT_TOKEN_TYPES.get(text, kind)
        return kind, text, (start[0] + self.first_number, start[1]), (end[0] + self.first_number, end[1]), source

    def line_end(self, kind: int, row: int) -> Token:
        line = self.lines[row]
        column = len(line.removesuffix("\n").removesuffix("\r"))
        if not self.keeps_layout:
            return self.make(kind, (row, column), (row, column), "")
        return self.make(kind, (row, column), (row, max(len(line), column + 1)), line[column:])

    def gap(self, start: Place, end: Place) -> Iterator[Token]:
        """The comments, and the line ends that do not end a statement."""
        for row in range(start[0], min(end[0] + 1, len(self.lines))) if self.keeps_layout else ():
            line = self.lines[row].removesuffix("\n").removesuffix("\r")
            comment = line.find("#", start[1] if row == start[0] else 0, end[1] if row == end[0] else None)
            if comment >= 0:
                yield self.make(token.COMMENT, (row, comment), (row, len(line)))
            if row < end[0] and (comment >= 0 or not line.endswith("\\")):
                yield self.line_end(token.NL, row)

    def indentation(self, row: int, column: int) -> Iterator[Token]:
        blanks = self.lines[row][:column].rpartition("\f")[2]
        width, characters = len(blanks.expandtabs()), len(blanks)
        place = ("<string>", row + self.first_number, len(self.lines[row]), self.lines[row].rstrip("\n"))
        if width > self.indents[-1][0] and characters > self.indents[-1][1]:
            self.indents.append((width, characters))
            yield self.make(token.INDENT, *((row, 0), (row, column)) if self.keeps_layout else ((row, -1), (row, -1)),
                            None if self.keeps_layout else "")
            return
        if width < self.indents[-1][0] and width not in [outer for outer, _ in self.indents]:
            raise IndentationError("unindent does not match any outer indentation level", place)
        if (width, characters) not in self.indents:
            raise TabError("inconsistent use of tabs and spaces in indentation", place)
        while width < self.indents[-1][0]:
            self.indents.pop()
            spot = row, column if self.keeps_layout else -1
            yield self.make(token.DEDENT, spot, spot, "")

    def literal_text(self, start: Place, end: Place, is_spec: bool) -> Iterator[Token]:
        """A doubled brace in an f-string ends a token, which has only one of the two. So does a named character."""
        row, column = start
        while not is_spec and (row, column) < end:
            pair = self.lines[row][column:column + 2]
            if pair in ("{{", "}}") and (row, column + 1) < end:
                yield self.make(_FSTRING_MIDDLE, start, (row, column + 1))
                start = row, column = row, column + 2
            elif pair == "N{" and (row, column + 1) < end and not self.lines[row].startswith("{", column + 2):
                column = self.lines[row].find("}", column) + 1 or end[1]
                yield self.make(_FSTRING_MIDDLE, start, (row, column))
                start = row, column
            else:
                row, column = (row, column + 1) if column + 1 < len(self.lines[row]) else (row + 1, 0)
        if start < end:
            yield self.make(_FSTRING_MIDDLE, start, end)

    def convert(self, rows: list[Any]) -> Iterator[Token]:
        for kind, row, column, end_row, end_column in rows[self.given:]:
            if kind != "FSTRING_MIDDLE":
                yield from self.gap(self.reached, (row, column))
            if kind == "INDENT":
                yield from self.indentation(row, end_column)
            elif kind == "NEWLINE":
                yield self.line_end(token.NEWLINE, row)
            elif kind == "FSTRING_MIDDLE":
                yield from self.literal_text((row, column), (end_row, end_column), self.nesting[-1] == "spec")
            else:
                made = self.make(getattr(token, kind), (row, column), (end_row, end_column))
                # A spec always ends in a piece of text, if only an empty one.
                if made[1] == "}" and self.nesting[-1:] == ["spec"] and self.previous != "FSTRING_MIDDLE":
                    yield self.make(_FSTRING_MIDDLE, (row, column), (row, column))
                self.follow_nesting(kind, made[1])
                yield made
            self.previous = kind
            self.reached = (row + 1, 0) if kind == "NEWLINE" else (end_row, end_column)
        self.given = len(rows)

    def follow_nesting(self, kind: str, text: str) -> None:
        innermost = self.nesting[-1] if self.nesting else ""
        if kind == "FSTRING_START":
            self.nesting.append("f-string")
        elif text in ("(", "[", "{"):
            self.nesting.append("field" if innermost in ("f-string", "spec") else text)
        elif text == ":" and innermost == "field":
            self.nesting[-1] = "spec"
        elif innermost and (kind == "FSTRING_END" or text in (")", "]", "}")):
            self.nesting.pop()

    def drop_lines(self, brackets: str | None) -> Iterator[Token]:
        """If the statement goes on, a line that opens these brackets stands for its beginning."""
        yield from self.gap(self.reached, (len(self.lines), 0))
        stand_in = [] if brackets is None else [f"x{brackets}\\\n"]
        self.first_number += len(self.lines) - len(stand_in)
        self.lines, self.reached = stand_in, (len(stand_in), 0)
        self.given = 0 if brackets is None else 2 + len(brackets)

    def fail(self, message: str, row: int, column: int) -> None:
        if message.endswith(("was never closed", "while parsing")):
            message, row, column = "unexpected EOF in multi-line statement", len(self.lines) - 1, -1
        elif "triple-quoted string" in message:
            message = "EOF in multi-line string"
        message = message.replace(f"line {row + 1})", f"line {row + self.first_number})")
        raise SyntaxError(message, ("<string>", row + self.first_number, column + 1, self.lines[row] * (column >= 0)))

    def tokens(self) -> Iterator[Token]:
        is_in_long_string = False
        while not self.has_ended:
            known = len(self.lines)
            self.read_line()
            news = "".join(self.lines[known:])
            if is_in_long_string and news and '"""' not in news and "'''" not in news:
                continue
            text = "".join(line.removesuffix("\n").removesuffix("\r") + "\n" for line in self.lines)
            rows, error = _scan(text, self.keeps_layout) if text else ([], None)
            can_wait = error and error[3] and not self.has_ended
            is_in_long_string = can_wait and "triple-quoted string" in error[0]
            if can_wait and rows and rows[-1][0] == "INDENT" and not is_in_long_string:
                continue
            yield from self.convert(rows)
            if not error:
                yield from self.drop_lines(None)
            elif not can_wait:
                self.fail(*error[:3])
            elif rows and rows[-1][0] != "NEWLINE" and "string" not in error[0] and "f-string" not in self.nesting:
                yield from self.drop_lines("".join(self.nesting))
        end = (self.first_number, 0) if self.keeps_layout else (self.first_number - 1, -1)
        for kind in [token.DEDENT] * (len(self.indents) - 1) + [token.ENDMARKER]:
            yield kind, "", end, end, ""


def TokenizerIter(readline: Callable[[], Any], /, *, extra_tokens: bool,
                  encoding: str | None = None) -> Iterator[Token]:
    return _Tokenizer(readline, extra_tokens, encoding).tokens()
