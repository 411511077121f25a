"""Digits of pi from the Chudnovsky series, summed by binary splitting.

usage: pi.py [DIGITS]
"""
import sys
from math import isqrt


def split(first: int, last: int) -> tuple[int, int, int]:
    """The terms from first up to last as one fraction, so that the big products are few and balanced."""
    if last - first == 1:
        p = -(6 * first - 5) * (2 * first - 1) * (6 * first - 1)
        return p, 10939058860032000 * first**3, p * (545140134 * first + 13591409)
    middle = (first + last) // 2
    p1, q1, r1 = split(first, middle)
    p2, q2, r2 = split(middle, last)
    return p1 * p2, q1 * q2, q2 * r1 + p1 * r2


def pi_digits(count: int) -> str:
    guard = 10
    _, q, r = split(1, count // 14 + 3)  # Each term adds about 14 digits.
    root = isqrt(10005 * 100 ** (count + guard))
    return str(426880 * root * q // (13591409 * q + r))[:-guard]


digits = pi_digits(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
print(digits[0] + ".")
for start in range(1, len(digits), 100):
    print(digits[start:start + 100])
