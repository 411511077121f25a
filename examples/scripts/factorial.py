"""Factorials, well past the point where a machine word gives up.

usage: factorial.py [N]
"""
import sys


def factorial(n: int) -> int:
    result = 1
    for factor in range(2, n + 1):
        result *= factor
    return result


def describe(n: int) -> str:
    digits = str(factorial(n))
    shown = digits if len(digits) <= 60 else f"{digits[:25]}...{digits[-25:]}"
    return f"{n}! = {shown} ({len(digits)} digits)"


for number in [int(argument) for argument in sys.argv[1:]] or [20, 21, 40, 231, 1000]:
    print(describe(number))
