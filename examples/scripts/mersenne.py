"""Mersenne primes, found by the Lucas-Lehmer test.

usage: mersenne.py [LARGEST_EXPONENT]
"""
import sys
from math import isqrt


def is_prime(n: int) -> bool:
    return n > 1 and all(n % divisor for divisor in range(2, isqrt(n) + 1))


def is_mersenne_prime(exponent: int) -> bool:
    mersenne = (1 << exponent) - 1
    s = 4
    for _ in range(exponent - 2):
        s = s * s + mersenne - 2
        while s > mersenne:  # 2**exponent is 1 modulo the number, so no division is needed.
            s = (s & mersenne) + (s >> exponent)
    return exponent == 2 or s == mersenne


largest = int(sys.argv[1]) if len(sys.argv) > 1 else 1300
for candidate in filter(is_prime, range(largest + 1)):
    if is_mersenne_prime(candidate):
        print(f"2**{candidate} - 1 is prime ({len(str(2**candidate - 1))} digits)")
