"""Any int that the visitor can write as an expression: its digits, its bytes, and lessons with it."""
from __future__ import annotations

import math

import _playground  # type: ignore[import]
import longint  # type: ignore[import]
from . import Refusal, arithmetic, parsing
from .paper import Paper, spell_radix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MOST_DIGITS_SHOWN = 48
MOST_FIGURES_SHOWN = 120
MOST_BITS = 4_000_000
MOST_DIGITS_IN_A_LESSON = 16
HEADER_BYTES, DIGIT_BYTES = 24, 8
LESSONS = {lesson.__name__: lesson for lesson in (arithmetic.addition, arithmetic.subtraction, arithmetic.schoolbook,
                                                  arithmetic.karatsuba, arithmetic.division)}


def evaluate(expression: str) -> int:
    if not expression.strip():
        raise Refusal("Write an int, or an expression such as 2**100.")
    try:
        number = eval(expression.strip(), {**vars(longint), **vars(math), "pow": pow})
    except BaseException as error:
        raise Refusal(f"{type(error).__name__}: {getattr(error, 'msg', error)}".removesuffix(": ")[:300]) from None
    if type(number) is not int:
        raise Refusal(f"This is a {type(number).__name__}, not an int.")
    if number.bit_length() > MOST_BITS:
        raise Refusal(f"This int has {number.bit_length():,} bits. The most that can be shown is {MOST_BITS:,}.")
    return number


def inspect(expression: str, radix: str) -> dict[str, Any]:
    memory, number = _playground.memory_of(evaluate(expression), HEADER_BYTES + DIGIT_BYTES * MOST_DIGITS_SHOWN)
    layout = longint.layout(number)
    digits = longint.digits(number, int(radix))
    figures = str(abs(number))
    half = MOST_FIGURES_SHOWN // 2
    return {"sign": (number > 0) - (number < 0), "bits": number.bit_length(), "figureCount": len(figures),
            "figures": figures if len(figures) <= MOST_FIGURES_SHOWN else f"{figures[:half]}…{figures[-half:]}",
            "digits": list(map(str, digits[:MOST_DIGITS_SHOWN])), "digitCount": len(digits), "memory": list(memory),
            "cellBytes": layout.bytes, "isInWord": layout.in_word, "isCached": layout.cached}


def operand(expression: str, paper: Paper) -> int:
    number = evaluate(expression)
    if number < 0:
        raise Refusal("These algorithms work on digits, which have no sign. Give numbers that are not negative.")
    if (count := len(paper.digits(number))) > MOST_DIGITS_IN_A_LESSON:
        raise Refusal(f"{expression.strip()[:40]} has {count:,} digits in radix {spell_radix(paper.radix)}, and there "
                      f"is room for {MOST_DIGITS_IN_A_LESSON}. Choose a smaller number or a larger radix.")
    return number


def lesson(algorithm: str, first: str, second: str, radix: str) -> list[Any]:
    """The two operands of `from_string` are the text and its base."""
    paper = Paper(int(radix))
    if algorithm != "from_string":
        LESSONS[algorithm](paper, operand(first, paper), operand(second, paper))
    elif (base := evaluate(second)) != 0 and not 2 <= base <= 36:
        raise Refusal("The base is from 2 to 36, or 0 to take it from a prefix.")
    elif len(first) > MOST_FIGURES_SHOWN or not first.replace("\t", " ").isprintable():
        raise Refusal(f"There is room for {MOST_FIGURES_SHOWN} printable characters.")
    else:
        parsing.from_string(paper, first, base)
    return paper.steps
