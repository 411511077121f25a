"""Translates Python's patterns into PCRE2's, and rejects what Python rejects.

The two look alike but differ in many details, so nothing is passed through: each piece is read and written anew.
Each routine that reads a piece also gives the least and the most characters that it can match.
"""
from __future__ import annotations

from re._reader import DIGITS, OCTAL_DIGITS, Reader  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

IGNORECASE, LOCALE, MULTILINE, DOTALL, UNICODE, VERBOSE, ASCII = 2, 4, 8, 16, 32, 64, 256
FLAG_LETTERS = {"i": IGNORECASE, "L": LOCALE, "m": MULTILINE, "s": DOTALL, "u": UNICODE, "x": VERBOSE, "a": ASCII}
ALPHABETS = ASCII | UNICODE | LOCALE
UNBOUNDED = 1 << 62

ASCII_CATEGORIES = {"d": [(48, 57)], "s": [(9, 13), (32, 32)], "w": [(48, 57), (65, 90), (95, 95), (97, 122)]}
UNICODE_SPACES = [(9, 13), (28, 32), (0x85, 0x85), (0xA0, 0xA0), (0x1680, 0x1680), (0x2000, 0x200A), (0x2028, 0x2029),
                  (0x202F, 0x202F), (0x205F, 0x205F), (0x3000, 0x3000)]


def write_character(code: int) -> str:
    return chr(code) if code < 128 and chr(code).isalnum() else f"\\x{{{code:x}}}"


def write_ranges(ranges: list[tuple[int, int]]) -> str:
    return "".join([write_character(low) + ("-" + write_character(high) if high > low else "") for low, high in ranges])


class Translator(Reader):
    position: int

    def __init__(self, source: Any, flags: int) -> None:
        super().__init__(source)
        self.flags = flags
        self.names: dict[str, int] = {}
        self.group_count = 0
        self.widths: dict[int, tuple[int, int]] = {}  # Of the closed groups, in the order of closing.
        self.conditions: dict[int, int] = {}  # The groups that are tested, and where.

    def is_narrow(self) -> bool:
        """Whether a str pattern is to know ASCII alone. PCRE2 has no such mode, so it is spelled out."""
        return self.is_text and self.flags & ASCII != 0

    def case_setting(self) -> str:
        return "i" if self.flags & IGNORECASE and not self.is_narrow() else "-i"

    def alternatives(self) -> tuple[str, int, int]:
        branches = [self.sequence()]
        while self.accept("|"):
            branches.append(self.sequence())
        texts, least, most = zip(*branches)
        return "|".join(texts), min(least), max(most)

    def sequence(self) -> tuple[str, int, int]:
        pieces: list[tuple[str, int, int]] = []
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
            (text, least, most), (low, high), last = pieces.pop(), counts, "repetition"
            text += f"{{{low},{'' if high == UNBOUNDED else high}}}" + self.take_run("?+", 1)
            pieces.append((text, least * low, most * high))
        return "".join([piece[0] for piece in pieces]), sum([piece[1] for piece in pieces]), sum(
            [piece[2] for piece in pieces])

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
                if low and high and int(low) > int(high):
                    self.fail("min repeat greater than max repeat", start + 1)
                return int(low or 0), int(high or UNBOUNDED)
        self.position = start
        return None

    def atom(self) -> tuple[str, int, int]:
        symbol = self.take()
        if symbol == "(":
            return self.group()
        if symbol == "\\":
            return self.escape()
        if symbol == "[":
            return self.character_set(), 1, 1
        if symbol == ".":
            return "(?s:.)" if self.flags & DOTALL else ".", 1, 1
        if symbol in "^$":
            return f"(?m:{symbol})" if self.flags & MULTILINE else symbol, 0, 0
        return self.literal(symbol)

    def literal(self, symbol: str) -> tuple[str, int, int]:
        ranges = self.with_other_case([(ord(symbol), ord(symbol))])
        return write_ranges(ranges) if len(ranges) == 1 else f"[{write_ranges(ranges)}]", 1, 1

    def with_other_case(self, ranges: list[tuple[int, int]]) -> list[tuple[int, int]]:
        if not self.flags & IGNORECASE or not self.is_narrow():
            return ranges
        return ranges + [(max(low, first) ^ 32, min(high, first + 25) ^ 32) for low, high in ranges
                         for first in b"Aa" if low <= first + 25 and high >= first]

    def category(self, letter: str) -> str:
        """What stands inside brackets for an escape such as \\d."""
        if not self.is_text or not self.is_narrow() and letter not in "sS":
            return "\\" + letter
        ranges = ASCII_CATEGORIES[letter.lower()] if self.is_narrow() else UNICODE_SPACES
        if letter.isupper():
            ranges = list(zip([0] + [high + 1 for _, high in ranges], [low - 1 for low, _ in ranges] + [0x10FFFF]))
        return write_ranges(ranges)

    def escape(self) -> tuple[str, int, int]:
        symbol, start = self.take_escaped(), self.position - 1
        if symbol in "dDsSwW":
            return f"[{'^' * symbol.isupper()}{self.category(symbol.lower())}]", 1, 1
        if symbol in "bB" and self.is_narrow():
            word = f"[{self.category('w')}]"
            return f"(?(?<={word})(?{'!='[symbol == 'B']}{word})|(?{'=!'[symbol == 'B']}{word}))", 0, 0
        if symbol in "AZbB":
            return "\\" + symbol.replace("Z", "z"), 0, 0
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

    def reference(self, number: int, start: int, start_if_open: int) -> tuple[str, int, int]:
        if number > self.group_count:
            self.fail(f"invalid group reference {number}", start)
        if number not in self.widths:
            self.fail("cannot refer to an open group", start_if_open)
        return f"(?{'i' * bool(self.flags & IGNORECASE)}:\\g{{{number}}})", *self.widths[number]

    def set_member(self, opening: int) -> int | str:
        """A code point, or the translation of a category."""
        symbol = self.take("unterminated character set", back=self.position - opening)
        if symbol == "\\":
            symbol = self.take_escaped()
            if symbol in "dDsSwW":
                return self.category(symbol)
            symbol = self.octal(symbol) if symbol in OCTAL_DIGITS else self.escaped_character(symbol)
        return ord(symbol)

    def character_set(self) -> str:
        opening = self.position - 1
        negation = "^" * self.accept("^")
        categories = ""
        ranges: list[tuple[int, int]] = []
        while not ((ranges or categories) and self.accept("]")):
            start = self.position
            low = high = self.set_member(opening)
            if not self.text.startswith("-]", self.position) and self.accept("-"):
                high = self.set_member(opening)
                if isinstance(low, str) or isinstance(high, str) or low > high:
                    self.fail(f"bad character range {self.text[start:self.position]}", start)
            if isinstance(low, str):
                categories += low
            else:
                ranges.append((low, int(high)))
        return f"[{negation}{categories}{write_ranges(self.with_other_case(ranges))}]"

    def enclosed(self, opener: str, start: int) -> tuple[str, int, int]:
        text, least, most = self.alternatives()
        if not self.accept(")"):
            self.fail("missing ), unterminated subpattern", start)
        return f"({opener}{text})", least, most

    def capture(self, start: int, name: str | None = None) -> tuple[str, int, int]:
        number = self.group_count = self.group_count + 1
        if name is not None and self.names.setdefault(name, number) != number:
            self.fail(f"redefinition of group name {name!r} as group {number}; was group {self.names[name]}", start + 4)
        piece = self.enclosed("", start)
        self.widths[number] = piece[1:]
        return piece

    def group_named(self, name: str) -> int:
        if self.check_name(name) not in self.names:
            self.fail(f"unknown group name {name!r}", self.position - len(name) - 1)
        return self.names[name]

    def group(self) -> tuple[str, int, int]:
        start = self.position - 1
        if not self.accept("?"):
            return self.capture(start)
        if self.accept("P<"):
            return self.capture(start, self.check_name(self.take_name(">")))
        if self.accept("P="):
            return self.reference(self.group_named(self.take_name(")")), start + 4, start + 4)
        if self.accept("("):
            return self.conditional(start)
        for kind in ":", ">", "=", "!", "<=", "<!":
            if self.accept(kind):
                text, least, most = self.enclosed("?" + kind, start)
                if kind[0] == "<" and least != most:
                    self.fail("look-behind requires fixed-width pattern", None)
                return (text, least, most) if kind in ":>" else (f"(?:{text})", 0, 0)
        if self.peek() not in FLAG_LETTERS and self.peek() != "-":
            symbol = self.take()
            self.fail(f"unknown extension ?{symbol}{self.take() if symbol in 'P<' else ''}", start + 1)
        outer = self.flags
        self.read_flags()
        if self.accept(")"):
            self.fail("global flags not at the start of the expression", start)
        if not self.accept(":"):
            self.fail("unknown flag" if self.peek().isalpha() else "missing -, : or )", self.position)
        piece = self.enclosed(f"?{self.case_setting()}:", start)
        self.flags = outer
        return piece

    def conditional(self, start: int) -> tuple[str, int, int]:
        name = self.take_name(")")
        number = self.group_named(name) if name.strip(DIGITS) else int(name)
        if number == 0:
            self.fail("bad group number", start + 3)
        self.conditions.setdefault(number, start + 3)
        chosen = self.sequence()
        other = self.sequence() if self.accept("|") else ("", 0, 0)
        if self.peek() == "|":
            self.fail("conditional backref with more than two branches", self.position)
        self.enclosed("", start)
        return f"(?({number}){chosen[0]}|{other[0]})", min(chosen[1], other[1]), max(chosen[2], other[2])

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


def translate(source: Any, flags: int) -> tuple[int, str, dict[str, int], tuple[int, ...]]:
    """The pattern's whole flags, its translation, the numbers of its names, and its groups in the order of closing."""
    translator = Translator(source, flags)
    translator.read_global_flags()
    flags = translator.flags
    if flags & (LOCALE if translator.is_text else UNICODE):
        raise ValueError("cannot use LOCALE flag with a str pattern" if translator.is_text
                         else "cannot use UNICODE flag with a bytes pattern")
    if flags & ASCII and flags & (UNICODE | LOCALE):
        raise ValueError(f"ASCII and {'UNICODE' if flags & UNICODE else 'LOCALE'} flags are incompatible")
    text = f"(?{translator.case_setting()}){translator.alternatives()[0]}"
    if translator.peek():
        translator.fail("unbalanced parenthesis", translator.position)
    for number, position in translator.conditions.items():
        if number > translator.group_count:
            translator.fail(f"invalid group reference {number}", position)
    if translator.is_text and not flags & ASCII:
        flags |= UNICODE
    return flags, text, translator.names, tuple(translator.widths)
