# The tables' expected output is gmpy2's. Factors are multiplied back, or are the published ones.
import math

import longint
from outcomes import INTS, show, table

NATURALS = [value for value in INTS if value >= 0]
table("is_prime", longint.is_prime, INTS + list(range(-3, 100)) + [2**89 - 1, 2**67 - 1, 1 - 2**89])
table("next_prime", longint.next_prime, [value for value in INTS if value < 2**400])
table("is_square", longint.is_square, INTS)
table("iroot", longint.iroot, NATURALS, [1, 2, 3, 5, 32, 64, 200, 1024, 1025])
table("jacobi", longint.jacobi, INTS, [value for value in NATURALS if value % 2])
table("extended_gcd", longint.extended_gcd, INTS, INTS)
table("fibonacci", longint.fibonacci, [*range(100), 185, 186, 187, 188, 1000, 10001])
table("primorial", longint.primorial, [*range(60), 1023, 1024, 1025, 1031, 5000])
table("lcm", math.lcm, INTS[::7], INTS[::9], INTS[::11])
print(math.lcm(*range(1, 5000)) % 1000003, math.lcm(), math.lcm(-4), math.lcm(3, 0, 5), math.gcd(), math.gcd(-4))

# What follows is Longhand's own.
for n in [*range(1, 500), *(value for value in NATURALS if 0 < value < 2**65), 3**200, math.factorial(3000)]:
    factors = longint.factor(n)
    primes = [prime for prime, _ in factors]
    assert math.prod(prime**exponent for prime, exponent in factors) == n
    assert all(map(longint.is_prime, primes)) and primes == sorted(set(primes))
show(longint.factor, 1, True, 360, 2**67 - 1, 2**128 + 1, 1000003**3 * 1000033**2 * 1000037, 0, -6, -2**70, 6.0)


class Seven:
    def __index__(self):
        return 7


for function in (longint.is_prime, longint.next_prime, longint.is_square):
    show(lambda n: function(Seven() if n == 7 else n), 7, "7", 2.0, None)
show(longint.iroot, (-8, 3), (8, 0), (8, -1), (8, -2**70), (8, 2**70), (1, 2**70), (8.0, 3), (8, 3.0))
show(longint.jacobi, (3, 0), (3, 8), (3, -7), (3, 2**70), (None, 7))
show(longint.extended_gcd, (1, 2.0), (True, False))
for function in (longint.fibonacci, longint.primorial):
    show(function, -1, -2**70, 2**62, 2**70, 1.0)
print(longint.iroot(k=2, n=9), longint.jacobi(n=7, a=3))
