"""A lesson is a list of steps. Each has a sentence, and the whole sheet of working as it stands at that moment."""
from __future__ import annotations

import longint  # type: ignore[import]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

    Row = dict[str, Any]

RULE: Row = {"kind": "rule", "sign": "", "cells": [], "lit": [], "note": ""}


def spell_radix(radix: int) -> str:
    return f"2^{radix.bit_length() - 1}" if radix > 1000 and radix.bit_count() == 1 else str(radix)


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != 1)


class Paper:
    def __init__(self, radix: int) -> None:
        self.radix = radix
        self.steps: list[Row] = []

    def digits(self, number: int) -> list[int]:
        return longint.digits(number, self.radix) or [0]

    def value(self, digits: list[int]) -> int:
        return longint.from_digits(digits, self.radix)

    def row(self, digits: list[int], note: str = "", *, sign: str = "", place: int = 0, lit: Iterable[int] = (),
            kind: str = "number") -> Row:
        """The lowest digit stands `place` columns from the right. The columns in `lit` are those being worked on."""
        width = 3 if self.radix == 1000 else 0
        cells = [str(digit).zfill(width if index + 1 < len(digits) else 0) for index, digit in enumerate(digits)]
        return {"kind": kind, "sign": sign, "cells": [""] * place + cells, "lit": list(lit), "note": note}

    def result(self, digits: list[int], note: str, *, sign: str = "") -> Row:
        return self.row(self.digits(self.value(digits)), note, sign=sign, kind="result")

    def marks(self, marks: dict[int, int], note: str, lit: Iterable[int] = ()) -> Row:
        """Small figures over some of the columns."""
        cells = [str(marks.get(column) or "") for column in range(max(marks, default=0) + 1)]
        return {"kind": "marks", "sign": "", "cells": cells, "lit": list(lit), "note": note}

    def step(self, text: str, rows: list[Row], **extras: Any) -> None:
        self.steps.append({"text": text, "rows": rows, **extras})
