"""The four operations, a step at a time. Each carry, borrow, guess and product was noted as the real algorithm ran."""
from __future__ import annotations

import _playground  # type: ignore[import]
from . import Refusal
from .paper import RULE, Paper, plural, spell_radix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .paper import Row

# In the order in which karatsuba_step() asks for them.
PRODUCT_NAMES = ("cross", "low", "high")


def addition(paper: Paper, first: int, second: int) -> None:
    a, b = sorted((paper.digits(first), paper.digits(second)), key=len, reverse=True)
    carries: dict[int, int] = {}
    total: list[int] = []

    def sheet(*lit: int) -> list[Row]:
        return [paper.marks(carries, "carries", [column + 1 for column in lit]), paper.row(a, lit=lit),
                paper.row(b, sign="+", lit=lit), RULE]

    paper.step("Add the columns from the right, with the longer number on top.", [*sheet(), paper.row([])])
    for column, (carry, digit) in enumerate(_playground.columns(a, "+", b, paper.radix)):
        terms = [a[column], *b[column:column + 1], *filter(None, [carries.get(column)])]
        carries[column + 1] = carry
        total.append(digit)
        working = f"{' + '.join(map(str, terms))} = {sum(terms)}" if len(terms) > 1 else f"{terms[0]} stands alone"
        working += f", which reaches the radix. Write {digit} and carry 1." if carry else ". Write it down."
        paper.step(working, [*sheet(column), paper.row(total, lit=[column])])
    total.append(carries[len(a)])
    paper.step("The last carry becomes a new digit. " * total[-1] + f"The sum is {paper.value(total)}.",
               [*sheet(), paper.result(total, "sum")])


def subtraction(paper: Paper, first: int, second: int) -> None:
    a, b = paper.digits(max(first, second)), paper.digits(min(first, second))
    sign = "−" * (first < second)
    borrows: dict[int, int] = {}
    difference: list[int] = []

    def sheet(*lit: int) -> list[Row]:
        return [paper.marks(borrows, "borrows", [column + 1 for column in lit]), paper.row(a, lit=lit),
                paper.row(b, sign="−", lit=lit), RULE]

    paper.step("The second number is the larger, so the two change places and the result is negative. " * bool(sign) +
               "Subtract the columns from the right.", [*sheet(), paper.row([])])
    # The algorithm always borrows, and a carry out of the column shows that it need not have.
    for column, (carry, digit) in enumerate(_playground.columns(a, "-", b, paper.radix)):
        working = f"{a[column]} − {b[column] if column < len(b) else 0}" + " − 1" * borrows.get(column, 0)
        borrows[column + 1] = 1 - carry
        difference.append(digit)
        paper.step(f"{working} = {digit}. Write it down." if carry else
                   f"{working} is below zero, so borrow 1 from the next column: {spell_radix(paper.radix)} + {working} "
                   f"= {digit}.", [*sheet(column), paper.row(difference, lit=[column])])
    paper.step(f"Drop any leading zeros. The difference is {sign}{paper.value(difference)}.",
               [*sheet(), paper.result(difference, "difference", sign=sign)])


def schoolbook(paper: Paper, first: int, second: int) -> None:
    a, b = paper.digits(first), paper.digits(second)
    columns = iter(_playground.columns(a, "*", b, paper.radix))
    total = [0] * len(a)
    finished: list[Row] = []
    paper.step(f"There is a row for each digit of the lower number, and each is added straight into a running total. "
               f"That takes {len(a)} × {len(b)} products of two digits.",
               [paper.row(a), paper.row(b, sign="×"), RULE, paper.row(total, "running total")])
    for row, factor in enumerate(b):
        carry = 0
        for index, multiplicand in enumerate(a):
            column = row + index
            text = f"{multiplicand} × {factor}" + f" + {total[column]} from the total" * bool(total[column])
            text += f" + {carry} carried" * bool(carry)
            carry, total[column] = next(columns)
            text += f" = {carry * paper.radix + total[column]}. Write {total[column]}"
            if is_last := index + 1 == len(a):
                total.append(carry)
            text += "." if not carry else f", and {carry} as the next digit." if is_last else f" and carry {carry}."
            paper.step(text, [paper.row(a, lit=[index]), paper.row(b, sign="×", lit=[row]), RULE, *finished,
                              paper.marks({} if is_last else {column + 1: carry}, "carry", [column + 1]),
                              paper.row(total, "running total", lit=range(column, column + 1 + is_last))])
        finished.append(paper.row(total, f"after the row for {factor}", kind="past"))
    paper.step(f"Drop any leading zeros. The product is {paper.value(total)}, from "
               f"{plural(len(a) * len(b), 'product')} of two digits.",
               [paper.row(a), paper.row(b, sign="×"), RULE, *finished[:-1], paper.result(total, "product")])


def karatsuba(paper: Paper, first: int, second: int) -> None:
    calls: list[Row] = []  # An outline of the recursion so far.

    def show(text: str, rows: list[Row], current: int) -> None:
        paper.step(text, rows, calls=[dict(call) for call in calls], current=current)

    def follow(name: str, depth: int, a: list[int], b: list[int], product: list[int], inner: list[Any]) -> int:
        """Gives the number of products of two digits."""
        own = len(calls)
        calls.append({"depth": depth, "name": name, "text": f"{paper.value(a)} × {paper.value(b)}", "product": None})
        operands = [paper.row(a, "a"), paper.row(b, "b", sign="×"), RULE]
        if not inner:
            calls[own]["product"] = str(paper.value(product))
            show(f"Single digits are simply multiplied: {calls[own]['text']} = {paper.value(product)}.",
                 [*operands, paper.result(product, "a × b")], own)
            return 1
        (a_gap, b_gap, cross, _), (a0, b0, low, _), (a1, b1, high, _) = inner
        half = len(a0)
        a_rises, b_rises = paper.value(a0) < paper.value(a1), paper.value(b0) < paper.value(b1)
        show(f"Split each number {plural(half, 'digit')} from the right. Three products of that size will do, not "
             "four: cross = |a0 − a1| × |b0 − b1|, low = a0 × b0 and high = a1 × b1.",
             [paper.row(a, "a = a1, a0", lit=range(half)), paper.row(b, "b = b1, b0", sign="×", lit=range(half)), RULE,
              paper.row(a_gap, "a0 − a1", sign="−" * a_rises), paper.row(b_gap, "b0 − b1", sign="−" * b_rises)], own)
        count = sum(follow(part, depth + 1, *call) for part, call in zip(PRODUCT_NAMES, inner))
        operator = "−" if a_rises == b_rises else "+"
        middle = paper.value(high) + paper.value(low) + paper.value(cross) * (-1 if a_rises == b_rises else 1)
        calls[own]["product"] = str(paper.value(product))
        text = (f"The differences have {'the same sign' if a_rises == b_rises else 'opposite signs'}, so the middle is "
                f"high + low {operator} cross = {middle}. Add the three in their places.")
        if depth == 0:
            text += (f" The product is {paper.value(product)}, from {count} products of two digits, where the "
                     f"schoolbook method takes {len(a) ** 2} for two numbers of {len(a)} digits.")
        show(text, [*operands, paper.row(paper.digits(paper.value(high)), "high", place=2 * half),
                    paper.row(paper.digits(middle), f"high + low {operator} cross", sign="+", place=half),
                    paper.row(paper.digits(paper.value(low)), "low", sign="+"), RULE,
                    paper.result(product, "a × b")], own)
        return count

    follow("product", 0, *_playground.karatsuba(paper.digits(first), paper.digits(second), paper.radix))


def division(paper: Paper, dividend: int, divisor: int) -> None:
    if divisor == 0:
        raise Refusal("ZeroDivisionError: integer division or modulo by zero")
    a, b = paper.digits(dividend), paper.digits(divisor)
    given = [paper.row(a, "dividend"), paper.row(b, "divisor", sign="÷")]
    if len(a) < len(b):
        return paper.step(f"The dividend is the shorter, so the quotient is 0 and the remainder is {dividend}.",
                          [*given, RULE, paper.result([0], "quotient"), paper.result(a, "remainder")])
    factor, steps = _playground.division(a, b, paper.radix)
    size = len(b)
    scaled, scaled_divisor = (paper.digits(dividend * factor) + [0])[:len(a) + 1], paper.digits(divisor * factor)
    quotient: list[int] = []  # Its top digits.
    place = len(steps) - 1
    working: list[Row] = []

    def show(text: str, *rows: Row, top_digits: int = 0, is_rare: bool = False) -> None:
        paper.step(text, [paper.row(scaled_divisor, "divisor", lit=range(size - top_digits, size)),
                          paper.row(quotient, "quotient", place=len(steps) - len(quotient), lit=[place]), RULE,
                          *working, *rows], isRare=is_rare)

    paper.step("Algorithm D finds the quotient a digit at a time, from the top. It guesses each digit, and then "
               "corrects the guess.", given)
    show(f"Scale both numbers by {factor}, so that the divisor's top digit is at least half the radix. Then no guess "
         "is more than 2 too large." if factor > 1 else "The divisor's top digit is at least half the radix already, "
         "so there is no need to scale, and no guess is more than 2 too large.",
         paper.row(scaled, "dividend"), top_digits=1)
    window = scaled[place:]
    for first_guess, guess, added_back, left in steps:
        def rest(top_digits: int = 0) -> Row:
            return paper.row(scaled[:place] + window, "what is left" if working else "dividend",
                             lit=range(place + size + 1 - top_digits, place + size + 1))

        quotient.insert(0, first_guess)
        leading = paper.value(window[-2:])
        show(f"Guess from the top two digits and the divisor's top one: {leading} ÷ {scaled_divisor[-1]} gives "
             f"{first_guess}" + ", as a digit can be no more" * (leading // scaled_divisor[-1] > first_guess) + ".",
             rest(2), top_digits=1)
        if guess != first_guess:
            quotient[0] = guess
            show(f"One more digit of each shows that {first_guess} is too large. Lower it to {guess}.", rest(3),
                 top_digits=2)
        product = guess * divisor * factor
        rows = [rest(), paper.row(paper.digits(product), f"{guess} × divisor", sign="−", place=place), RULE]
        outcome = paper.row(left, place=place, lit=range(place, place + size))
        if added_back:
            rows.append(paper.row(paper.digits(product - paper.value(window)), "below zero", sign="−", place=place,
                                  kind="warning"))
            show(f"Subtracting {guess} × the divisor goes below zero. The digits that the guess did not look at have "
                 "made it one too large.", *rows, is_rare=True)
            quotient[0] = guess - 1
            rows += [paper.row(scaled_divisor, "add back", sign="+", place=place), RULE]
            show(f"Add the divisor back, and lower the digit to {guess - 1}. By chance this is needed for only about 2 "
                 f"digits in {spell_radix(paper.radix)}.", *rows, outcome, is_rare=True)
        else:
            show(f"Subtract {guess} × the divisor. That does not go below zero, so {guess} is right.", *rows, outcome)
        working += [row if row is RULE else {**row, "kind": "past"} for row in rows]
        place -= 1
        window = scaled[place:place + 1] + left
    remainder = paper.value(left) // factor
    paper.step(f"Divide what is left by {factor}, to undo the scaling. " * (factor > 1) +
               f"The quotient is {paper.value(quotient)} and the remainder is {remainder}.",
               [*given, RULE, paper.result(quotient, "quotient"), paper.result(paper.digits(remainder), "remainder")])
