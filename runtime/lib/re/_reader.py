"""What reading a pattern and reading a replacement have in common."""
from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

DIGITS = "0123456789"
OCTAL_DIGITS = "01234567"
CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\\": "\\"}


class Reader:
    def __init__(self, source: Any) -> None:
        self.source = source
        self.is_text = isinstance(source, str)
        self.text: str = source if self.is_text else str(source, "latin-1")
        self.position = 0

    def fail(self, message: str, position: int | None) -> NoReturn:
        raise re.error(message, None if position is None else self.source, position)

    def peek(self) -> str:
        return self.text[self.position:self.position + 1]

    def take(self, if_ended: str = "unexpected end of pattern", back: int = 0) -> str:
        if self.position == len(self.text):
            self.fail(if_ended, self.position - back)
        self.position += 1
        return self.text[self.position - 1]

    def take_escaped(self) -> str:
        return self.take("bad escape (end of pattern)", back=1)

    def accept(self, word: str) -> bool:
        found = self.text.startswith(word, self.position)
        self.position += len(word) * found
        return found

    def take_run(self, allowed: str, most: int = -1) -> str:
        start = self.position
        while self.position - start != most and self.peek() and self.peek() in allowed:
            self.position += 1
        return self.text[start:self.position]

    def take_name(self, closer: str, noun: str = "group name") -> str:
        start, end = self.position, self.text.find(closer, self.position)
        if end == start or start == len(self.text):
            self.fail(f"missing {noun}", start)
        if end < 0:
            self.fail(f"missing {closer}, unterminated name", start)
        self.position = end + 1
        return self.text[start:end]

    def check_name(self, name: str) -> str:
        if not name.isidentifier():
            self.fail(f"bad character in group name {name!r}", self.position - len(name) - 1)
        return name

    def octal(self, first: str) -> str:
        digits = first + self.take_run(OCTAL_DIGITS, 2)
        if int(digits, 8) > 0o377:
            self.fail(f"octal escape value \\{digits} outside of range 0-0o377", self.position - len(digits) - 1)
        return chr(int(digits, 8))

    def numbered(self, first: str) -> str | int:
        """After a backslash and a digit: a character written in octal, or else the number of a group."""
        digits = self.text[self.position - 1:self.position + 2]
        if first == "0" or len(digits) == 3 and not digits.strip(OCTAL_DIGITS):
            return self.octal(first)
        return int(first + self.take_run(DIGITS, 1))

    def plain_escape(self, symbol: str) -> str | None:
        """The control character that an escape stands for, or None if it is not a letter and so stands for itself."""
        if symbol not in CONTROLS and symbol.isascii() and symbol.isalnum():
            self.fail(f"bad escape \\{symbol}", self.position - 2)
        return CONTROLS.get(symbol)
