"""PyLong_FromString, a step at a time. Each value is what the real function gives for the part that has been read."""
from __future__ import annotations

import _playground  # type: ignore[import]
from .paper import Paper, plural

SPACES = " \t\n\r\v\f"
PREFIXES = {"0x": 16, "0o": 8, "0b": 2}
LARGEST_WORD = 2**63 - 1
DIGIT_BITS = 64


class Reading:
    def __init__(self, paper: Paper, text: str) -> None:
        self.paper, self.text = paper, text

    def show(self, words: str, start: int, end: int, value: int | None = None, kind: str = "number") -> None:
        rows = [] if value is None else [self.paper.row(self.paper.digits(value), "value", sign="−" * (value < 0),
                                                        kind=kind)]
        self.paper.step(words, rows, reading=[self.text[:start], self.text[start:end], self.text[end:]],
                        isRare=kind == "warning")

    def value_of(self, places: list[int], base: int) -> int:
        return _playground.from_string("".join(self.text[place] for place in places), base)[0]

    def read_head(self, base: int) -> tuple[int, int]:
        """Gives where the figures start, and their base."""
        position = len(self.text) - len(self.text.lstrip(SPACES))
        if position:
            self.show("Skip the leading spaces.", 0, position)
        if self.text.startswith(("+", "-"), position):
            position += 1
            self.show("Note the sign. It is kept apart from the digits.", position - 1, position)
        named = PREFIXES.get(self.text[position:position + 2].lower())
        if named and base in (0, named):
            end = position + 2 + self.text.startswith("_", position + 2)
            self.show(f"The prefix says that the base is {named}.", position, end)
            return end, named
        if base == 0:
            self.show("There is no prefix, so base 0 means 10.", position, position)
        return position, base or 10

    def read_into_word(self, places: list[int], base: int) -> bool:
        before = 0
        for count, place in enumerate(places, 1):
            value = self.value_of(places[:count], base)
            working = f"{before} × {base} + {value - before * base}"
            if value > LARGEST_WORD:
                self.show(f"{working} would overflow a signed 64-bit word. Start again, with digits.", place, place + 1,
                          before, "warning")
                return False
            self.show(f"In a machine word, {working} = {value}.", place, place + 1, value)
            before = value
        return True

    def read_bits(self, places: list[int], base: int) -> None:
        bits = base.bit_length() - 1
        done = 0
        for filled in range(DIGIT_BITS, len(places) * bits + DIGIT_BITS, DIGIT_BITS):
            if (count := min(-(-filled // bits), len(places))) > done:
                self.show(f"Each figure is just {plural(bits, 'bit')}, so nothing is multiplied. From the right, pack "
                          f"{plural(count - done, 'figure')} into stored digit {filled // DIGIT_BITS - 1}.",
                          places[-count], places[-done - 1] + 1, self.value_of(places[-count:], base))
            done = count

    def read_chunks(self, places: list[int], base: int) -> None:
        size = _playground.figures_in_chunk(base)
        for end in range((len(places) - 1) % size + 1, len(places) + 1, size):
            chunk = places[max(end - size, 0):end]
            words = (f"Multiply by {base}^{size}, and add the next chunk: {self.value_of(chunk, base)}."
                     if end > size else
                     f"A stored digit holds a chunk of {size} figures. The first chunk takes those left over.")
            self.show(words, chunk[0], chunk[-1] + 1, self.value_of(places[:end], base))


def from_string(paper: Paper, text: str, base: int) -> None:
    outcome, offset = _playground.from_string(text, base)
    end = len(text.encode()[:offset].decode())
    reading = Reading(paper, text)
    reading.show(f"PyLong_FromString(text, &end, {base}) checks the whole text before it converts any of it.", 0, 0)
    start, base = reading.read_head(base)
    if isinstance(outcome, Exception):
        culprit = (f"`end` is left at {text[end]!r}, the first character that cannot be used." if end < len(text) else
                   "With base 0, a decimal number cannot start with 0." if text[start:].strip(SPACES) else
                   "The text ends where a figure should be.")
        return reading.show(f"{culprit} The result is null, with {type(outcome).__name__}: {outcome}", end, end + 1,
                            kind="warning")
    places = [place for place in range(start, end) if text[place].isalnum()]
    reading.show(f"Check the figures: each is below {base}, and any underscore stands between two of them.", start,
                 places[-1] + 1)
    if not reading.read_into_word(places, base):
        while text[places[0]] == "0":
            del places[0]
        (reading.read_bits if base.bit_count() == 1 else reading.read_chunks)(places, base)
    reading.show("Apply the sign. " * (outcome < 0) + f"The result is {outcome}, and `end` points past the text.",
                 end, end, outcome, "result")
