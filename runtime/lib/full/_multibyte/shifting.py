"""Encodings of seven bits, in which an escape chooses the character set of what follows."""
from __future__ import annotations

from _multibyte.stateless import JAPANESE_BASES, Scheme, scheme_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _multibyte.stateless import Read, Written

ESCAPE, SHIFT_OUT, SHIFT_IN, WIDE = 0x1b, 0x0e, 0x0f, 0x80
# A set is known by the last byte of its escape, plus WIDE if a character takes two bytes.
ASCII, ROMAN, KATAKANA, LATIN, GREEK = b"BJIAF"
JIS, OLD_JIS, JIS_EXTRA, KOREAN, CHINESE, JIS_2000, JIS_2004, JIS_PLANE_2 = (WIDE + mark for mark in b"B@DCAOQP")
# An EUC encoding has each of these with the top bits set, perhaps after a prefix.
IN_EUC = {KATAKANA: ("euc_jp", b"\x8e"), JIS: ("euc_jp", b""), OLD_JIS: ("euc_jp", b""), JIS_EXTRA: ("euc_jp", b"\x8f"),
          KOREAN: ("euc_kr", b""), CHINESE: ("gb2312", b""), JIS_2000: ("euc_jisx0213", b""),
          JIS_2004: ("euc_jis_2004", b""), JIS_PLANE_2: ("euc_jis_2004", b"\x8f")}
ROMAN_CHANGES = {b"\\": "¥", b"~": "‾"}
PLANE_2_ROWS = bytes(0x20 + row for row in (1, 3, 4, 5, 8, *range(12, 16), *range(78, 95)))
TOP_BIT_FLIPPED = bytes(byte ^ 0x80 for byte in range(256))
# The encoder takes the first set that has the character.
VARIANTS = {
    "iso2022_kr": (KOREAN,), "iso2022_jp": (JIS, ROMAN, OLD_JIS), "iso2022_jp_1": (JIS, JIS_EXTRA, ROMAN, OLD_JIS),
    "iso2022_jp_2": (JIS, JIS_EXTRA, KOREAN, CHINESE, ROMAN, OLD_JIS, LATIN, GREEK),
    "iso2022_jp_3": (JIS, JIS_2000, JIS_PLANE_2), "iso2022_jp_2004": (JIS, JIS_2004, JIS_PLANE_2),
    "iso2022_jp_ext": (JIS, JIS_EXTRA, ROMAN, KATAKANA, OLD_JIS),
}


def character_in(character_set: int, code: bytes) -> str:
    if character_set == ROMAN:
        return ROMAN_CHANGES.get(code) or code.decode()
    if character_set not in IN_EUC or character_set == JIS_PLANE_2 and code[0] not in PLANE_2_ROWS:
        return ""
    name, prefix = IN_EUC[character_set]
    return scheme_for(name).character_of(prefix + code.translate(TOP_BIT_FLIPPED)) if code[0] > 0x20 else ""


def code_in(character_set: int, characters: str) -> bytes:
    if character_set == ROMAN:
        return next((code for code, changed in ROMAN_CHANGES.items() if changed == characters), b"")
    if character_set not in IN_EUC:
        return b""
    name, prefix = IN_EUC[character_set]
    code = scheme_for(name).code_of(characters).removeprefix(prefix).translate(TOP_BIT_FLIPPED)
    is_in_set = len(code) == 1 + character_set // WIDE and code.isascii()
    return code if is_in_set and character_in(character_set, code) == characters else b""


class Iso2022(Scheme):
    """The state is the sets G0, G1 and G2, whether G1 is shifted in, and whether an unknown escape is passing."""

    first_state = ASCII, ASCII, ASCII, 0, 0

    def __init__(self, name: str) -> None:
        self.sets = VARIANTS[name]
        self.shifts = KOREAN == self.sets[0]

    def read(self, data: bytes, position: int, state: list[int]) -> Read:
        byte = data[position]
        if state[4]:
            state[4] = not 0x40 <= byte <= 0x5a
            return chr(byte), 1
        if byte == ESCAPE:
            return self.read_escape(data[position:position + 16], state)
        if self.shifts and byte in (SHIFT_OUT, SHIFT_IN, 0x0a):
            state[3] = byte == SHIFT_OUT
            return "\n" * (byte == 0x0a), 1
        if byte >= 0x80:
            return None, 1
        character_set = state[state[3]]
        if byte < 0x20 or character_set == ASCII:
            return chr(byte), 1
        size = 1 + character_set // WIDE
        if position + size > len(data):
            return None, 0
        return character_in(character_set, data[position:position + size]) or None, size

    def read_escape(self, escape: bytes, state: list[int]) -> Read:
        if len(escape) < 2:
            return None, 0
        if escape[1:2] == b"N" and LATIN in self.sets:
            if len(escape) < 3:
                return None, 0
            upper_half = escape[2:3].translate(TOP_BIT_FLIPPED) if state[2] != ASCII else escape[2:3]
            name = {LATIN: "latin-1", GREEK: "iso8859-7", ASCII: "ascii"}.get(state[2])
            return name and escape[2] < 0x80 and upper_half.decode(name, "ignore") or None, 3
        if escape[1] not in b"()$.&":
            state[4] = 1
            return "\x1b", 1
        if escape.startswith(b"\x1b&@\x1b$B") and not self.shifts:
            state[0] = JIS
            return "", 6
        size = next((index + 1 for index, byte in enumerate(escape) if 0x40 <= byte <= 0x5a), 0)
        if size == 0 or escape.startswith(b"\x1b&@") and len(escape) < 6 and not self.shifts:
            return None, int(len(escape) == 16)
        slot = {b"(": 0, b"$": 0, b"$(": 0, b")": 1, b"$)": 1, b".": 2}.get(escape[1:size - 1])
        chosen = escape[size - 1] + WIDE * (escape[1:2] == b"$")
        if slot is None or slot == 2 and LATIN not in self.sets or chosen != ASCII and chosen not in self.sets:
            return None, size
        state[slot] = chosen
        return "", size

    def write(self, text: str, index: int, state: list[int], final: bool) -> Written:
        character = text[index]
        if character < "\x80":
            return self.finish(state) + character.encode(), 1
        if character in JAPANESE_BASES and JIS_PLANE_2 in self.sets:
            if index + 1 == len(text):
                if not final:
                    return None, 0
            elif code := code_in(self.sets[1], text[index:index + 2]):
                return self.choose(self.sets[1], state) + code, 2
        for character_set in self.sets:
            if code := code_in(character_set, character):
                return self.choose(character_set, state) + code, 1
        return None, 1

    def choose(self, character_set: int, state: list[int]) -> bytes:
        slot = int(self.shifts)
        escape = b""
        if state[slot] != character_set:
            middle = b"$)" if slot else b"$" if character_set == JIS else b"$(" if character_set > WIDE else b"("
            escape = b"\x1b%b%c" % (middle, character_set % WIDE)
        escape += b"\x0e" * (state[3] != slot)
        state[slot], state[3] = character_set, slot
        return escape

    def finish(self, state: list[int]) -> bytes:
        escape = b"\x0f" * state[3] + b"\x1b(B" * (state[0] != ASCII)
        state[0], state[3] = ASCII, 0
        return escape


class Hz(Scheme):
    """RFC 1843. The state is whether the text is Chinese."""

    first_state = (0,)

    def read(self, data: bytes, position: int, state: list[int]) -> Read:
        code = data[position:position + 2]
        if code[0] >= 0x80:
            return None, 1
        if not state[0] and not code.startswith(b"~"):
            return chr(code[0]), 1
        if len(code) < 2:
            return None, 0
        if code == (b"~}" if state[0] else b"~{"):
            state[0] ^= 1
            return "", 2
        found = character_in(CHINESE, code) or None if state[0] else {b"~~": "~", b"~\n": ""}.get(code)
        return found, 1 if found is None else 2

    def write(self, text: str, index: int, state: list[int], final: bool) -> Written:
        if text[index] < "\x80":
            return self.finish(state) + text[index].encode().replace(b"~", b"~~"), 1
        code = code_in(CHINESE, text[index])
        if code and not state[0]:
            code, state[0] = b"~{" + code, 1
        return code or None, 1

    def finish(self, state: list[int]) -> bytes:
        escape, state[0] = b"~}" * state[0], 0
        return escape
