"""Turns a pattern into the code that `_sre` takes, and rejects what Python rejects.

Each routine that reads a piece gives its code, and the least and the most characters that it can match.
"""
from __future__ import annotations

from re._reader import DIGITS, OCTAL_DIGITS, Reader  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Piece = tuple[list[int], int, int]

IGNORECASE, LOCALE, MULTILINE, DOTALL, UNICODE, VERBOSE, ASCII = 2, 4, 8, 16, 32, 64, 256
FLAG_LETTERS = {"i": IGNORECASE, "L": LOCALE, "m": MULTILINE, "s": DOTALL, "u": UNICODE, "x": VERBOSE, "a": ASCII}
ALPHABETS = ASCII | UNICODE | LOCALE
UNBOUNDED = (1 << 32) - 1

# As runtime/modules/text/regex/reader.cpp numbers them.
FAILURE, SUCCESS, ANY, ANY_AT_ALL, ASSERT, ASSERT_NOT, AT, BRANCH, CATEGORY = range(9)
REFERENCE, CONDITION, IN, JUMP, LITERAL, MARK, NEGATE, RANGE, ATOMIC = 11, 12, 13, 15, 16, 17, 21, 22, 27
ASCII_REFERENCE, ASCII_IN, UNICODE_REFERENCE, UNICODE_IN, FOLDED_RANGE = 30, 31, 38, 39, 100
REPEATS = {"": (23, 18), "?": (23, 19), "+": (28, SUCCESS)}  # What opens and closes each kind.
# The second of each pair is for MULTILINE, or for Unicode.
ANCHORS = {"^": (0, 1), "$": (5, 6), "A": (2, 2), "Z": (7, 7), "b": (3, 10), "B": (4, 11)}
CATEGORIES = "dDsSwW"
FIRST_WIDE_CATEGORY = 10


def part(opener: int, code: list[int]) -> list[int]:
    return [opener, len(code) + 1, *code]


class Translator(Reader):
    position: int

    def __init__(self, source: Any, flags: int) -> None:
        super().__init__(source)
        self.flags = flags
        self.names: dict[str, int] = {}
        self.group_count = 0
        self.widths: dict[int, tuple[int, int]] = {}  # Of the closed groups.
        self.groups_before_look_behind: int | None = None
        self.conditions: dict[int, int] = {}  # The groups that are tested, and where.

    def is_wide(self) -> bool:
        """Whether classes and cases are Unicode's, and not ASCII's."""
        return self.is_text and not self.flags & ASCII

    def by_case(self, exact: int, narrow: int, wide: int) -> int:
        return exact if not self.flags & IGNORECASE else wide if self.is_wide() else narrow

    def alternatives(self) -> Piece:
        branches = [self.sequence()]
        while self.accept("|"):
            branches.append(self.sequence())
        if len(branches) == 1:
            return branches[0]
        code = [BRANCH]
        for branch, _, _ in branches:
            code += len(branch) + 3, *branch, JUMP, 0
        return code + [FAILURE], min([branch[1] for branch in branches]), max([branch[2] for branch in branches])

    def sequence(self) -> Piece:
        pieces: list[Piece] = []
        last = "nothing"
        while self.peek() not in ("", "|", ")"):
            start = self.position
            if self.skip_comment():
                continue
            counts = self.repetition()
            if counts is None:
                pieces.append(self.atom())
                is_anchor = self.text[start:self.position] in ("^", "$", "\\A", "\\Z", "\\b", "\\B")
                last = "nothing" if is_anchor else "atom"
                continue
            if last != "atom":
                self.fail("nothing to repeat" if last == "nothing" else "multiple repeat", start)
            (code, least, most), (low, high), last = pieces.pop(), counts, "repetition"
            opener, closer = REPEATS[self.take_run("?+", 1)]
            pieces.append((part(opener, [low, high, *code]) + [closer], least * low, most * high))
        return ([word for piece in pieces for word in piece[0]], sum([piece[1] for piece in pieces]),
                sum([piece[2] for piece in pieces]))

    def skip_comment(self) -> bool:
        start = self.position
        if self.accept("(?#"):
            self.position = self.text.find(")", start) + 1 or self.fail("missing ), unterminated comment", start)
        elif self.flags & VERBOSE and self.accept("#"):
            self.position = self.text.find("\n", start) + 1 or len(self.text)
        elif self.flags & VERBOSE:
            self.take_run(" \t\n\r\v\f")
        return self.position != start

    def repetition(self) -> tuple[int, int] | None:
        start = self.position
        symbol = self.take()
        if symbol in "*+?":
            return int(symbol == "+"), 1 if symbol == "?" else UNBOUNDED
        if symbol == "{" and self.peek() != "}":
            low = self.take_run(DIGITS)
            high = self.take_run(DIGITS) if self.accept(",") else low
            if self.accept("}"):
                if max(int(low or 0), int(high or 0)) >= UNBOUNDED:
                    raise OverflowError("the repetition number is too large")
                if low and high and int(low) > int(high):
                    self.fail("min repeat greater than max repeat", start + 1)
                return int(low or 0), int(high or UNBOUNDED)
        self.position = start
        return None

    def atom(self) -> Piece:
        symbol = self.take()
        if symbol == "(":
            return self.group()
        if symbol == "\\":
            return self.escape()
        if symbol == "[":
            return self.character_set(), 1, 1
        if symbol == ".":
            return [ANY_AT_ALL if self.flags & DOTALL else ANY], 1, 1
        if symbol in "^$":
            return [AT, ANCHORS[symbol][self.flags & MULTILINE != 0]], 0, 0
        return self.literal(symbol)

    def literal(self, symbol: str) -> Piece:
        if self.flags & IGNORECASE and symbol.lower() != symbol.upper():
            return self.one_of([FOLDED_RANGE, ord(symbol), ord(symbol)]), 1, 1
        return [LITERAL, ord(symbol)], 1, 1

    def one_of(self, members: list[int]) -> list[int]:
        return part(self.by_case(IN, ASCII_IN, UNICODE_IN), members + [FAILURE])

    def category(self, letter: str) -> list[int]:
        return [CATEGORY, CATEGORIES.index(letter) + FIRST_WIDE_CATEGORY * self.is_wide()]

    def escape(self) -> Piece:
        symbol, start = self.take_escaped(), self.position - 1
        if symbol in CATEGORIES:
            return self.category(symbol), 1, 1
        if symbol in "AZbB":
            return [AT, ANCHORS[symbol][self.is_wide()]], 0, 0
        meaning = self.numbered(symbol) if symbol in DIGITS else self.escaped_character(symbol)
        return self.literal(meaning) if isinstance(meaning, str) else self.reference(meaning, start, start - 1)

    def escaped_character(self, symbol: str) -> str:
        start = self.position - 2
        if symbol == "x" or symbol in "uU" and self.is_text:
            count = {"x": 2, "u": 4, "U": 8}[symbol]
            digits = self.take_run("0123456789abcdefABCDEF", count)
            if len(digits) != count or int(digits, 16) > 0x10FFFF:
                self.fail(f"{'bad' if len(digits) == count else 'incomplete'} escape \\{symbol}{digits}", start)
            return chr(int(digits, 16))
        if symbol == "N" and self.is_text:
            if not self.accept("{"):
                self.fail("missing {", self.position)
            name = self.take_name("}", "character name")
            return __import__("_internals").character_named(name) or self.fail(
                f"undefined character name {name!r}", start)
        return self.plain_escape(symbol) or symbol

    def reference(self, number: int, start: int, start_if_open: int) -> Piece:
        if number > self.group_count:
            self.fail(f"invalid group reference {number}", start)
        if number not in self.widths:
            self.fail("cannot refer to an open group", start_if_open)
        self.check_look_behind(number)
        return [self.by_case(REFERENCE, ASCII_REFERENCE, UNICODE_REFERENCE), number - 1], *self.widths[number]

    def check_look_behind(self, number: int) -> None:
        if self.groups_before_look_behind is None:
            return
        if number not in self.widths:
            self.fail("cannot refer to an open group", self.position)
        if number > self.groups_before_look_behind:
            self.fail("cannot refer to group defined in the same lookbehind subpattern", self.position)

    def set_member(self, opening: int) -> int | list[int]:
        """A code point, or the code of a category."""
        symbol = self.take("unterminated character set", back=self.position - opening)
        if symbol == "\\":
            symbol = self.take_escaped()
            if symbol in CATEGORIES:
                return self.category(symbol)
            symbol = self.octal(symbol) if symbol in OCTAL_DIGITS else self.escaped_character(symbol)
        return ord(symbol)

    def character_set(self) -> list[int]:
        opening = self.position - 1
        negation = [NEGATE] * self.accept("^")
        members: list[int] = []
        while not (members and self.accept("]")):
            start = self.position
            low = high = self.set_member(opening)
            if not self.text.startswith("-]", self.position) and self.accept("-"):
                high = self.set_member(opening)
                if isinstance(low, list) or isinstance(high, list) or low > high:
                    self.fail(f"bad character range {self.text[start:self.position]}", start)
            if isinstance(low, list):
                members += low
            elif isinstance(high, int):
                members += self.by_case(RANGE, FOLDED_RANGE, FOLDED_RANGE), low, high
        return self.one_of(negation + members)

    def enclosed(self, start: int) -> Piece:
        piece = self.alternatives()
        if not self.accept(")"):
            self.fail("missing ), unterminated subpattern", start)
        return piece

    def look(self, kind: str, start: int) -> Piece:
        outer, is_behind = self.groups_before_look_behind, kind[0] == "<"
        if is_behind and outer is None:
            self.groups_before_look_behind = self.group_count
        code, least, most = self.enclosed(start)
        self.groups_before_look_behind = outer
        if is_behind and least > UNBOUNDED:
            self.fail("looks too much behind", None)
        if is_behind and least != most:
            self.fail("look-behind requires fixed-width pattern", None)
        return part(ASSERT if kind[-1] == "=" else ASSERT_NOT, [least * is_behind, *code, SUCCESS]), 0, 0

    def capture(self, start: int, name: str | None = None) -> Piece:
        number = self.group_count = self.group_count + 1
        if name is not None and self.names.setdefault(name, number) != number:
            self.fail(f"redefinition of group name {name!r} as group {number}; was group {self.names[name]}", start + 4)
        code, least, most = self.enclosed(start)
        self.widths[number] = least, most
        return [MARK, 2 * number - 2, *code, MARK, 2 * number - 1], least, most

    def group_named(self, name: str) -> int:
        if self.check_name(name) not in self.names:
            self.fail(f"unknown group name {name!r}", self.position - len(name) - 1)
        return self.names[name]

    def group(self) -> Piece:
        start = self.position - 1
        if not self.accept("?"):
            return self.capture(start)
        if self.accept("P<"):
            return self.capture(start, self.check_name(self.take_name(">")))
        if self.accept("P="):
            return self.reference(self.group_named(self.take_name(")")), start + 4, start + 4)
        if self.accept("("):
            return self.conditional(start)
        if self.accept(":"):
            return self.enclosed(start)
        if self.accept(">"):
            code, least, most = self.enclosed(start)
            return part(ATOMIC, code + [SUCCESS]), least, most
        for kind in "=", "!", "<=", "<!":
            if self.accept(kind):
                return self.look(kind, start)
        if self.peek() not in FLAG_LETTERS and self.peek() != "-":
            symbol = self.take()
            self.fail(f"unknown extension ?{symbol}{self.take() if symbol in 'P<' else ''}", start + 1)
        outer = self.flags
        self.read_flags()
        if self.accept(")"):
            self.fail("global flags not at the start of the expression", start)
        if not self.accept(":"):
            self.fail("unknown flag" if self.peek().isalpha() else "missing -, : or )", self.position)
        piece = self.enclosed(start)
        self.flags = outer
        return piece

    def conditional(self, start: int) -> Piece:
        name = self.take_name(")")
        number = self.group_named(name) if name.strip(DIGITS) else int(name)
        if number == 0:
            self.fail("bad group number", start + 3)
        self.conditions.setdefault(number, start + 3)
        self.check_look_behind(number)
        chosen = self.sequence()
        other = self.sequence() if self.accept("|") else ([], 0, 0)
        if self.peek() == "|":
            self.fail("conditional backref with more than two branches", self.position)
        self.enclosed(start)
        code = [CONDITION, number - 1, len(chosen[0]) + 4, *chosen[0], *part(JUMP, other[0])]
        return code, min(chosen[1], other[1]), max(chosen[2], other[2])

    def read_flags(self) -> None:
        added = sum({FLAG_LETTERS[letter] for letter in self.take_run("".join(FLAG_LETTERS))})
        if added & (LOCALE if self.is_text else UNICODE):
            letter, kind = ("L", "str") if self.is_text else ("u", "bytes")
            self.fail(f"bad inline flags: cannot use '{letter}' flag with a {kind} pattern", self.position)
        self.flags = self.flags & ~(ALPHABETS if added & ALPHABETS else 0) | added
        if self.accept("-"):
            removed = sum({FLAG_LETTERS[letter] for letter in self.take_run("imsx")})
            if not removed or self.peek() != ":":
                self.fail("missing :" if removed else "missing flag", self.position)
            self.flags &= ~removed

    def read_global_flags(self) -> None:
        while True:
            start, flags = self.position, self.flags
            if self.skip_comment():
                continue
            if self.accept("(?") and self.peek() in FLAG_LETTERS:
                self.read_flags()
                if self.accept(")"):
                    continue
            self.position, self.flags = start, flags
            return


def translate(source: Any, flags: int) -> tuple[int, list[int], int, dict[str, int], tuple[str | None, ...]]:
    """The pattern's whole flags, its code, its count of groups, the number of each name and the name of each number."""
    translator = Translator(source, flags)
    translator.read_global_flags()
    flags = translator.flags
    if flags & (LOCALE if translator.is_text else UNICODE):
        raise ValueError("cannot use LOCALE flag with a str pattern" if translator.is_text
                         else "cannot use UNICODE flag with a bytes pattern")
    if flags & ASCII and flags & (UNICODE | LOCALE):
        raise ValueError(f"ASCII and {'UNICODE' if flags & UNICODE else 'LOCALE'} flags are incompatible")
    code = translator.alternatives()[0] + [SUCCESS]
    if translator.peek():
        translator.fail("unbalanced parenthesis", translator.position)
    for number, position in translator.conditions.items():
        if number > translator.group_count:
            translator.fail(f"invalid group reference {number}", position)
    if translator.is_text and not flags & ASCII:
        flags |= UNICODE
    names = {number: name for name, number in translator.names.items()}
    count = translator.group_count
    return flags, code, count, translator.names, tuple(map(names.get, range(count + 1)))
