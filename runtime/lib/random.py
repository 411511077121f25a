"""Pseudo-random numbers. A seed gives the same sequence as it does in CPython.

That fixes the method of each distribution, and the order in which it draws.
"""
from __future__ import annotations

import math
from _operator import index as _index
from _os import urandom as _urandom
from _random import Twister  # type: ignore[attr-defined]
from bisect import bisect_right as _bisect_right
from itertools import accumulate as _accumulate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Sequence


def _digest(data: bytes) -> bytes:
    """SHA-512, as FIPS 180-4 defines it. Text seeds are mixed with it."""
    mask = (1 << 64) - 1

    def root_fraction(number: int, degree: int) -> int:
        root = 0
        for bit in range(70, -1, -1):
            root |= ((root | 1 << bit) ** degree <= number << 64 * degree) << bit
        return root & mask

    def rotated(word: int, *distances: int) -> int:
        result = 0
        for distance in distances:
            result ^= word >> distance | word << 64 - distance
        return result & mask

    primes = [number for number in range(2, 410) if all(number % divisor for divisor in range(2, number))]
    constants = [root_fraction(prime, 3) for prime in primes]
    state = [root_fraction(prime, 2) for prime in primes[:8]]
    data += b"\x80" + bytes((111 - len(data)) % 128) + (8 * len(data)).to_bytes(16, "big")
    for block in range(0, len(data), 128):
        words = [int.from_bytes(data[start:start + 8], "big") for start in range(block, block + 128, 8)]
        while len(words) < 80:
            early, late = words[-15], words[-2]
            words.append(words[-16] + words[-7] + (rotated(early, 1, 8) ^ early >> 7)
                         + (rotated(late, 19, 61) ^ late >> 6) & mask)
        a, b, c, d, e, f, g, h = state
        for constant, word in zip(constants, words):
            first = h + rotated(e, 14, 18, 41) + (e & f ^ ~e & g) + constant + word
            second = rotated(a, 28, 34, 39) + (a & b ^ a & c ^ b & c)
            a, b, c, d, e, f, g, h = first + second & mask, a, b, c, d + first & mask, e, f, g
        state = [old + new & mask for old, new in zip(state, (a, b, c, d, e, f, g, h))]
    return b"".join(word.to_bytes(8, "big") for word in state)


def _below_from_bits(self: Any, bound: int) -> int:
    while (drawn := self.getrandbits(bound.bit_length())) >= bound:
        pass
    return drawn


def _below_from_fractions(self: Any, bound: int) -> int:
    scale = 1 << 53
    if bound >= scale:
        return math.floor(self.random() * bound)
    while (drawn := math.floor(self.random() * scale)) >= scale - scale % bound:
        pass
    return drawn % bound


class Random(Twister):
    """A generator with a state of its own. A subclass may supply `random` or `getrandbits`."""

    VERSION = 3
    gauss_next: float | None = None

    def __init__(self, x: Any = None) -> None:
        self.seed(x)

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if cls.getrandbits is not Twister.getrandbits:
            cls._below = _below_from_bits
        elif cls.random is not Twister.random:
            cls._below = _below_from_fractions

    def seed(self, a: Any = None, version: int = 2) -> None:
        if version != 2:
            raise ValueError("Longhand has only version 2 of seeding")
        if a is None:
            a = int.from_bytes(_urandom(32), "big")
        elif isinstance(a, (str, bytes, bytearray)):
            data = a.encode() if isinstance(a, str) else bytes(a)
            a = int.from_bytes(data + _digest(data), "big")
        elif isinstance(a, float):
            a = hash(a) % (1 << 64)
        elif not isinstance(a, int):
            raise TypeError("The only supported seed types are:\nNone, int, float, str, bytes, and bytearray.")
        self._seed(a)
        self.gauss_next = None

    def getstate(self) -> tuple[Any, ...]:
        return self.VERSION, self._get_state(), self.gauss_next

    def setstate(self, state: tuple[Any, ...]) -> None:
        if state[0] != self.VERSION:
            raise ValueError(f"state with version {state[0]} passed to Random.setstate() of version {self.VERSION}")
        self._set_state(state[1])
        self.gauss_next = state[2]

    __setstate__ = setstate

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (), self.getstate()

    def randbytes(self, n: int) -> bytes:
        return self.getrandbits(8 * n).to_bytes(n, "little")

    def randrange(self, start: int, stop: int | None = None, step: int = 1) -> int:
        start, step = _index(start), _index(step)
        if stop is None:
            if step != 1:
                raise TypeError("Missing a non-None stop argument")
            if start <= 0:
                raise ValueError("empty range for randrange()")
            return self._below(start)
        if step == 0:
            raise ValueError("zero step for randrange()")
        count = -((start - _index(stop)) // step)
        if count <= 0:
            raise ValueError(f"empty range in randrange({start}, {stop}{'' if step == 1 else f', {step}'})")
        return start + step * self._below(count)

    def randint(self, a: int, b: int) -> int:
        if type(a) is int and type(b) is int and a <= b:
            return a + self._below(b - a + 1)
        return self.randrange(a, b + 1)

    def choice(self, seq: Sequence[Any]) -> Any:
        if len(seq) == 0:
            raise IndexError("Cannot choose from an empty sequence")
        return seq[self._below(len(seq))]

    def shuffle(self, x: Any) -> None:
        for last in range(len(x) - 1, 0, -1):
            chosen = self._below(last + 1)
            x[last], x[chosen] = x[chosen], x[last]

    def sample(self, population: Any, k: int, *, counts: Any = None) -> list[Any]:
        if not isinstance(population, (list, tuple, range, str)):
            if not isinstance(population, __import__("collections").abc.Sequence):
                raise TypeError("Population must be a sequence.  For dicts or sets, use sorted(d).")
        size = len(population)
        if counts is not None:
            ends = list(_accumulate(counts))
            if len(ends) != size:
                raise ValueError("The number of counts does not match the population")
            if not ends or ends[-1] <= 0:
                raise ValueError("Total of counts must be greater than zero")
            return [population[_bisect_right(ends, place)] for place in self.sample(range(ends[-1]), k)]
        if not 0 <= k <= size:
            raise ValueError("Sample larger than population or is negative")
        # A few out of many are drawn until they differ. Otherwise each one drawn is swapped out of a pool.
        if size > 21 + (4 ** math.ceil(math.log(3 * k, 4)) if k > 5 else 0):
            places: dict[int, None] = {}
            while len(places) < k:
                places[self._below(size)] = None
            return [population[place] for place in places]
        pool, chosen = list(population), []
        for _ in range(k):
            place = self._below(len(pool))
            pool[place], pool[-1] = pool[-1], pool[place]
            chosen.append(pool.pop())
        return chosen

    def choices(self, population: Any, weights: Any = None, *, cum_weights: Any = None, k: int = 1) -> list[Any]:
        size = len(population)
        if weights is None and cum_weights is None:
            return [population[int(self.random() * size)] for _ in range(k)]
        if weights is not None and cum_weights is not None:
            raise TypeError("Cannot specify both weights and cumulative weights")
        if isinstance(weights, int):
            raise TypeError(f"The number of choices must be a keyword argument: k={weights}")
        ends = cum_weights if weights is None else list(_accumulate(weights))
        if len(ends) != size:
            raise ValueError("The number of weights does not match the population")
        total = float(ends[-1])
        if not 0 < total < math.inf:
            raise ValueError(f"Total of weights must be {'greater than zero' if total <= 0 else 'finite'}")
        return [population[_bisect_right(ends, self.random() * total, 0, size - 1)] for _ in range(k)]

    def uniform(self, a: float, b: float) -> float:
        return a + (b - a) * self.random()

    def triangular(self, low: float = 0.0, high: float = 1.0, mode: float | None = None) -> float:
        drawn = self.random()
        if mode is not None and high == low:
            return low
        peak = 0.5 if mode is None else (mode - low) / (high - low)
        if drawn > peak:
            return high + (low - high) * math.sqrt((1.0 - drawn) * (1.0 - peak))
        return low + (high - low) * math.sqrt(drawn * peak)

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """By the transform of Box and Muller, which gives two values at a time."""
        value, self.gauss_next = self.gauss_next, None
        if value is None:
            angle = self.random() * math.tau
            radius = math.sqrt(-2.0 * math.log(1.0 - self.random()))
            value, self.gauss_next = math.cos(angle) * radius, math.sin(angle) * radius
        return mu + value * sigma

    def normalvariate(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """By Kinderman and Monahan's ratio of uniform deviates."""
        while True:
            numerator, denominator = self.random() - 0.5, 1.0 - self.random()
            ratio = 4 * math.exp(-0.5) / math.sqrt(2.0) * numerator / denominator
            if ratio * ratio / 4.0 <= -math.log(denominator):
                return mu + ratio * sigma

    def lognormvariate(self, mu: float, sigma: float) -> float:
        return math.exp(self.normalvariate(mu, sigma))

    def expovariate(self, lambd: float = 1.0) -> float:
        return -math.log(1.0 - self.random()) / lambd

    def paretovariate(self, alpha: float) -> float:
        return (1.0 - self.random()) ** (-1.0 / alpha)

    def weibullvariate(self, alpha: float, beta: float) -> float:
        return alpha * self.expovariate() ** (1.0 / beta)

    def vonmisesvariate(self, mu: float, kappa: float) -> float:
        """By Best and Fisher's rejection from a wrapped Cauchy distribution."""
        if kappa <= 1e-6:
            return math.tau * self.random()
        spread = 0.5 / kappa
        envelope = spread + math.sqrt(1.0 + spread * spread)
        while True:
            cosine = math.cos(math.pi * self.random())
            share, drawn = cosine / (envelope + cosine), self.random()
            if drawn < 1.0 - share * share or drawn <= (1.0 - share) * math.exp(share):
                angle = math.acos((1.0 / envelope + cosine) / (1.0 + 1.0 / envelope * cosine))
                return (mu + angle if self.random() > 0.5 else mu - angle) % math.tau

    def gammavariate(self, alpha: float, beta: float) -> float:
        """By Cheng's algorithm GB for a shape above 1, and Ahrens and Dieter's algorithm GS below it."""
        if alpha <= 0 or beta <= 0:
            raise ValueError("gammavariate: alpha and beta must be > 0.0")
        if alpha == 1:
            return self.expovariate() * beta
        while alpha < 1:
            reach = (math.e + alpha) / math.e
            place = reach * self.random()
            value = place ** (1.0 / alpha) if place <= 1 else -math.log((reach - place) / alpha)
            if self.random() <= (math.exp(-value) if place <= 1 else value ** (alpha - 1.0)):
                return value * beta
        width = math.sqrt(2.0 * alpha - 1.0)
        while True:
            first = self.random()
            if 1e-7 < first < 0.9999999:
                product = first * first * (1.0 - self.random())
                logit = math.log(first / (1.0 - first)) / width
                value = alpha * math.exp(logit)
                if alpha - math.log(4.0) + (alpha + width) * logit - value >= math.log(product):
                    return value * beta

    def betavariate(self, alpha: float, beta: float) -> float:
        share = self.gammavariate(alpha, 1.0)
        return share and share / (share + self.gammavariate(beta, 1.0))

    def binomialvariate(self, n: int = 1, p: float = 0.5) -> int:
        """By Devroye's waiting times if few successes are expected, and otherwise by Hörmann's algorithm BTRS."""
        if n < 0:
            raise ValueError("n must be non-negative")
        if not 0 <= p <= 1:
            raise ValueError("p must be in the range 0.0 <= p <= 1.0")
        if p in (0, 1) or n == 1:
            return n * (p == 1 or p != 0 and self.random() < p)
        if p > 0.5:
            return n - self.binomialvariate(n, 1.0 - p)
        if n * p < 10:
            successes, trials, rate = -1, 0, math.log2(1.0 - p)
            while rate and trials <= n:
                successes, trials = successes + 1, trials + math.floor(math.log2(self.random()) / rate) + 1
            return max(successes, 0)
        deviation = math.sqrt(n * p * (1.0 - p))
        slope = 1.15 + 2.53 * deviation
        bend, mode = -0.0873 + 0.0248 * slope + 0.01 * p, math.floor((n + 1) * p)

        def log_weight(count: int) -> float:
            return count * math.log(p / (1.0 - p)) - math.lgamma(count + 1) - math.lgamma(n - count + 1)

        while True:
            offset = self.random() - 0.5
            margin = 0.5 - abs(offset)
            count = math.floor((2.0 * bend / margin + slope) * offset + (n * p + 0.5))
            if 0 <= count <= n:
                drawn = self.random()
                height = drawn * (2.83 + 5.1 / slope) * deviation / (bend / margin ** 2 + slope)
                if (margin >= 0.07 and drawn <= 0.92 - 4.2 / slope
                        or math.log(height) <= log_weight(count) - log_weight(mode)):
                    return count


class SystemRandom(Random):
    """Draws from the operating system, and so has no state."""

    def random(self) -> float:
        return self.getrandbits(53) / (1 << 53)

    def getrandbits(self, k: int) -> int:
        if k < 0:
            raise ValueError("number of bits must be non-negative")
        return int.from_bytes(_urandom((k + 7) // 8), "big") >> -k % 8

    def getstate(self, *state: Any) -> Any:
        raise NotImplementedError("System entropy source does not have state.")

    setstate: Any = getstate


_shared = Random()
_functions = {name: getattr(_shared, name) for name in [*vars(Random), "random", "getrandbits"]
              if name[0] != "_" and callable(getattr(_shared, name))}
globals().update(_functions)
__all__ = ["Random", "SystemRandom"]
__all__ += _functions
