"""Digits of pi from the Chudnovsky series, summed by binary splitting.

usage: pi.py [DIGITS]

On a terminal, a long run shows its progress. 100 million digits need about 1 GB of memory.
"""
import sys
import time
from math import isqrt

Z = int  # The same program runs on gmpy2, with its mpz here and its isqrt above.

DIGITS_PER_TERM = 14.18
GUARD_DIGITS = 20
TERMS_IN_A_LOOP = 16


class Progress:
    """One line on standard error, which is rewritten in place."""

    def __init__(self) -> None:
        self.is_shown = sys.stderr.isatty()
        self.start = time.monotonic()
        self.line = ""

    def show(self, stage: str) -> None:
        seconds = time.monotonic() - self.start
        if self.is_shown and seconds > 0.2:
            self.replace(f"{seconds:5.1f} s  {stage}")

    def replace(self, line: str) -> None:
        if line or self.line:
            print("\r" + line.ljust(len(self.line)), end="\r", file=sys.stderr, flush=True)
        self.line = line


def split(first: int, last: int) -> tuple[int, int, int]:
    """The terms from first up to last sum to r / q, and scale those after them by p / q.

    Joining halves makes the big products few and balanced.
    """
    if last - first <= TERMS_IN_A_LOOP:
        p, q, r = Z(1), Z(1), Z(0)
        for k in range(first, last):
            below = k * k * k * 10939058860032000
            p *= (5 - 6 * k) * (2 * k - 1) * (6 * k - 1)
            q *= below
            r = r * below + p * (545140134 * k + 13591409)
        return p, q, r
    middle = (first + last) // 2
    p1, q1, r1 = split(first, middle)
    p2, q2, r2 = split(middle, last)
    return p1 * p2, q1 * q2, q2 * r1 + p1 * r2


def sum_series(first: int, last: int, terms: int, progress: Progress) -> tuple[int, int, int]:
    """The top levels of split(), which report as they go. No term comes after the last, so its p is left out."""
    if last - first <= max(terms // 64, TERMS_IN_A_LOOP):
        progress.show(f"summing the series: {100 * first // terms}% of {terms:,} terms")
        return split(first, last)
    middle = (first + last) // 2
    p1, q1, r1 = sum_series(first, middle, terms, progress)
    p2, q2, r2 = sum_series(middle, last, terms, progress)
    return p1 * p2 if last <= terms else 0, q1 * q2, q2 * r1 + p1 * r2


def pi_digits(count: int, progress: Progress) -> str:
    places = count + GUARD_DIGITS
    terms = int(places / DIGITS_PER_TERM) + 1
    _, q, r = sum_series(1, terms + 1, terms, progress)
    # The sum is exact, and more than twice as long as its ratio needs.
    excess = max(q.bit_length() - places * 10 // 3, 0)
    q, r = q >> excess, r >> excess
    progress.show("taking a square root")
    root = isqrt(10005 * Z(100) ** places)
    progress.show("dividing")
    scaled = 426880 * root * q // (13591409 * q + r)
    progress.show("converting to decimal")
    return str(scaled)[:-GUARD_DIGITS]


def main(arguments: list[str]) -> None:
    if len(arguments) > 1 or not all(argument.isdecimal() for argument in arguments):
        sys.exit("usage: pi.py [DIGITS], where DIGITS is a whole number")
    progress = Progress()
    try:
        digits = pi_digits(int(arguments[0]) if arguments else 1000, progress)
    finally:
        progress.replace("")
    print(digits[0] + ".")
    for page in range(1, len(digits), 100_000):
        print("\n".join(digits[start:start + 100] for start in range(page, min(page + 100_000, len(digits)), 100)))


main(sys.argv[1:])
