"""Encodings in which a character's first bytes tell its size."""
from __future__ import annotations

from _iconv import Table
from _multibyte.corrections import corrections_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

    Read = tuple[str | None, int]
    Written = tuple[bytes | None, int]


class Scheme:
    first_state: tuple[int, ...] = ()
    keeps_ascii = False  # Whatever the state, ASCII stands for itself.

    def read(self, data: bytes, position: int, state: list[int]) -> Read:
        raise NotImplementedError

    def write(self, text: str, index: int, state: list[int], final: bool) -> Written:
        raise NotImplementedError

    def finish(self, state: list[int]) -> bytes:
        """What brings an encoder back to ASCII."""
        return b""


def _two(data: bytes, position: int) -> int:
    return 2


def _shift_jis(data: bytes, position: int) -> int:
    return 2 if 0x81 <= data[position] <= 0x9f or 0xe0 <= data[position] <= 0xea else 1


def _wider_shift_jis(data: bytes, position: int) -> int:
    return 2 if 0x81 <= data[position] <= 0x9f or 0xe0 <= data[position] <= 0xfc else 1


def _euc_jp(data: bytes, position: int) -> int:
    return 3 if data[position] == 0x8f else 2


def _euc_kr(data: bytes, position: int) -> int:
    return 8 if data.startswith(SPELLING_MARK, position) else 2


def _gb18030(data: bytes, position: int) -> int:
    return 4 if data[position + 1:position + 2].isdigit() else 2


JAPANESE_BASES = "æɔəɚʌ˥˩かきくけこカキクケコセツトㇷ"
# The C library's name, the size of a character that is not ASCII, and those that may join the next in one code.
LAYOUTS: dict[str, tuple[str, Callable[[bytes, int], int], str]] = {
    "big5": ("BIG5", _two, ""), "cp950": ("BIG5", _two, ""), "big5hkscs": ("BIG5-HKSCS", _two, "Êê"),
    "gb2312": ("EUC-CN", _two, ""), "gbk": ("GBK", _two, ""), "gb18030": ("GB18030", _gb18030, ""),
    "euc_kr": ("EUC-KR", _euc_kr, ""), "cp949": ("UHC", _two, ""), "johab": ("JOHAB", _two, ""),
    "shift_jis": ("SJIS", _shift_jis, ""), "cp932": ("CP932", _wider_shift_jis, ""), "euc_jp": ("EUC-JP", _euc_jp, ""),
    "euc_jis_2004": ("EUC-JISX0213", _euc_jp, JAPANESE_BASES),
    "euc_jisx0213": ("EUC-JISX0213", _euc_jp, JAPANESE_BASES),
    "shift_jis_2004": ("SHIFT_JISX0213", _wider_shift_jis, JAPANESE_BASES),
    "shift_jisx0213": ("SHIFT_JISX0213", _wider_shift_jis, JAPANESE_BASES),
}


class Stateless(Scheme):
    def __init__(self, name: str) -> None:
        title, self.size_at, self.bases = LAYOUTS[name]
        self.table = Table(title)
        self.characters, self.codes = corrections_for(name)
        self.keeps_ascii = not any(code.isascii() for code in self.characters)

    def character_of(self, code: bytes) -> str:
        """Empty if there is none."""
        known = self.characters.get(code)
        if known is None:
            known = self.table.decode(code)
            if not known or len(known) > 1 and known[0] not in self.bases:
                return ""
            self.characters[code] = known
        return known

    def code_of(self, characters: str) -> bytes:
        """Empty if there is none. The C library's tables also hold look-alikes, which would not come back."""
        known = self.codes.get(characters)
        if known is None:
            known = self.table.encode(characters)
            if known < b"\x80" or len(known) != self.size_at(known, 0) or self.character_of(known) != characters:
                return b""
            self.codes[characters] = known
        return known

    def read(self, data: bytes, position: int, state: list[int]) -> Read:
        if data[position] < 0x80:
            return self.characters.get(data[position:position + 1]) or chr(data[position]), 1
        size = self.size_at(data, position)
        if position + size > len(data):
            return None, 0
        found = self.character_of(data[position:position + size])
        return (found, size) if found else (None, 1)

    def write(self, text: str, index: int, state: list[int], final: bool) -> Written:
        character = text[index]
        if character < "\x80":
            return self.codes.get(character) or character.encode(), 1
        if character in self.bases:
            if index + 1 == len(text):
                if not final:
                    return None, 0
            elif joined := self.code_of(text[index:index + 2]):
                return joined, 2
        return self.code_of(character) or None, 1


SPELLING_MARK = b"\xa4\xd4"
FIRST_SYLLABLE = 0xac00
LETTERS = ("ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ", "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ",
           "\u3164ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")


class Korean(Stateless):
    """EUC-KR spells a syllable that its table lacks: a mark, and then three letters."""

    def character_of(self, code: bytes) -> str:
        if len(code) == 2:
            return super().character_of(code)
        number = 0
        for place, letters in zip((2, 4, 6), LETTERS):
            letter = super().character_of(code[place:place + 2])
            if not letter or letter not in letters:
                return ""
            number = number * len(letters) + letters.index(letter)
        return chr(FIRST_SYLLABLE + number)

    def code_of(self, characters: str) -> bytes:
        code = super().code_of(characters)
        if code or not "가" <= characters <= "힣":
            return code
        number = ord(characters) - FIRST_SYLLABLE
        for letters in reversed(LETTERS):
            number, place = divmod(number, len(letters))
            code = super().code_of(letters[place]) + code
        return SPELLING_MARK + code


class Japanese(Stateless):
    """The second plane of JIS X 0213 leaves free the rows that JIS X 0212 uses, so EUC has room for both."""

    def character_of(self, code: bytes) -> str:
        return super().character_of(code) or (scheme_for("euc_jp").character_of(code) if len(code) == 3 else "")

    def code_of(self, characters: str) -> bytes:
        code = super().code_of(characters)
        older = b"" if code else scheme_for("euc_jp").code_of(characters)
        return older if len(older) == 3 else code


class Windows(Stateless):
    """Code page 932 has IBM's extra characters twice, and Python writes the first."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        for code in (bytes((row, cell)) for row in (0xed, 0xee) for cell in range(0x40, 0xfd)):
            if self.table.encode(character := self.character_of(code)) >= b"\xfa":
                self.codes[character] = code


KINDS = {"euc_kr": Korean, "euc_jis_2004": Japanese, "euc_jisx0213": Japanese, "cp932": Windows}
_schemes: dict[str, Stateless] = {}


def scheme_for(name: str) -> Stateless:
    if name not in _schemes:
        _schemes[name] = KINDS.get(name, Stateless)(name)
    return _schemes[name]
