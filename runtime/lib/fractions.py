"""Exact rational numbers."""
from __future__ import annotations

import numbers
import operator
from math import gcd, isfinite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["Fraction"]

_HASH_MODULUS = 2**61 - 1
_FORMAT = (r"(?s)(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zeros>0(?=[0-9]))?"
           r"(?P<width>0|[1-9][0-9]*)?(?P<grouping>[,_]?)(?:\.(?P<precision>0|[1-9][0-9]*))?(?P<type>[eEfFgG%]?)")


def _lowest_terms(numerator: int, denominator: int) -> Fraction:
    """Skips the checks, for a pair that is coprime and has a positive denominator."""
    result = object.__new__(Fraction)
    result._numerator = numerator
    result._denominator = denominator
    return result


def _parse(literal: str) -> tuple[int, int]:
    def natural(figures: str) -> int:
        if not all(group.isdecimal() for group in figures.split("_")):
            raise ValueError(f"Invalid literal for Fraction: {literal!r}")
        return int(figures)

    def unsigned(text: str) -> tuple[int, str]:
        return -1 if text[:1] == "-" else 1, text[1:] if text[:1] in ("+", "-") else text

    sign, text = unsigned(literal.strip().replace("E", "e"))
    top, slash, bottom = text.partition("/")
    if slash:
        return sign * natural(top.rstrip()), natural(bottom.lstrip())
    mantissa, mark, power = text.partition("e")
    whole, _, decimals = mantissa.partition(".")
    direction, power = unsigned(power)
    places = len(decimals.replace("_", ""))
    numerator = natural(whole if whole or not decimals else "0") * 10**places + natural(decimals or "0")
    exponent = (direction * natural(power) if mark else 0) - places
    return sign * numerator * 10**max(exponent, 0), 10**max(-exponent, 0)


def _nearest(numerator: int, denominator: int, places: int = 0) -> int:
    """The ratio times 10**places, rounded with ties to even."""
    denominator *= 10**max(-places, 0)
    whole, rest = divmod(numerator * 10**max(places, 0), denominator)
    return whole + (2 * rest + whole % 2 > denominator)


# Each takes a/b and c/d. Cancelling before multiplying keeps the operands of every gcd short (Knuth, 4.5.1).

def _add(a: int, b: int, c: int, d: int) -> Fraction:
    shared = gcd(b, d)
    if shared == 1:
        return _lowest_terms(a * d + c * b, b * d)
    b //= shared
    top = a * (d // shared) + c * b
    common = gcd(top, shared)
    return _lowest_terms(top // common, b * (d // common))


def _multiply(a: int, b: int, c: int, d: int) -> Fraction:
    first, second = gcd(a, d), gcd(c, b)
    return _lowest_terms((a // first) * (c // second), (b // second) * (d // first))


def _divide(a: int, b: int, c: int, d: int) -> Fraction:
    if c == 0:
        raise ZeroDivisionError(f"Fraction({d}, 0)")
    return _multiply(a, b, d, c) if c > 0 else _multiply(a, b, -d, -c)


def _divmod(a: int, b: int, c: int, d: int) -> tuple[int, Fraction]:
    whole, rest = divmod(a * d, c * b)
    return whole, Fraction(rest, b * d)


def _operators(exact: Callable[[int, int, int, int], Any], inexact: Any, takes_complex: bool = True) -> tuple[Any, Any]:
    """An operator and its reflection. With a float or a complex number, the result is one of those."""
    def forward(self: Fraction, other: Any) -> Any:
        if isinstance(other, int):
            return exact(self._numerator, self._denominator, other, 1)
        if type(other) is Fraction or isinstance(other, Fraction):
            return exact(self._numerator, self._denominator, other._numerator, other._denominator)
        if isinstance(other, float):
            return inexact(float(self), other)
        return inexact(complex(self), other) if takes_complex and isinstance(other, complex) else NotImplemented

    def reflected(self: Fraction, other: Any) -> Any:
        if isinstance(other, (int, numbers.Rational)):
            return exact(other.numerator, other.denominator, self._numerator, self._denominator)
        if isinstance(other, numbers.Real):
            return inexact(float(other), float(self))
        if takes_complex and isinstance(other, numbers.Complex):
            return inexact(complex(other), complex(self))
        return NotImplemented

    return forward, reflected


def _comparison(holds: Callable[[Any, Any], bool]) -> Any:
    def compare(self: Fraction, other: Any) -> Any:
        if type(other) is Fraction or isinstance(other, (int, numbers.Rational)):
            return holds(self._numerator * other.denominator, other.numerator * self._denominator)
        if isinstance(other, float):
            return holds(self, Fraction(other)) if isfinite(other) else holds(0.0, other)
        return NotImplemented

    return compare


def _decimal_parts(top: int, bottom: int, kind: str, precision: int, alternate: bool) -> tuple[int, str]:
    """A magnitude in one of float's styles: its whole part, and the text that follows."""
    suffix = "%" if kind == "%" else ""
    if kind in "fF%":
        places = precision
        scaled = _nearest(top, bottom, places + 2 * (kind == "%"))
    else:
        figures = precision + 1 if kind in "eE" else max(precision, 1)
        exponent = len(str(top)) - len(str(bottom)) if top else 0
        exponent -= 0 < top * 10**max(-exponent, 0) < bottom * 10**max(exponent, 0)
        scaled = _nearest(top, bottom, figures - 1 - exponent)
        if scaled == 10**figures:
            scaled, exponent = scaled // 10, exponent + 1
        places = figures - 1
        if kind in "eE" or not -4 <= exponent < figures:
            suffix = f"{'E' if kind.isupper() else 'e'}{exponent:+03d}"
        else:
            places -= exponent
    whole, rest = divmod(scaled, 10**places)
    decimals = str(rest).zfill(places) if places else ""
    if kind in "gG" and not alternate:
        decimals = decimals.rstrip("0")
    return whole, ("." if decimals or alternate else "") + decimals + suffix


class Fraction(numbers.Rational):
    """A ratio of two ints, kept in lowest terms: Fraction(3, 4), Fraction("3/4"), or Fraction(0.75)."""

    __slots__ = ("_numerator", "_denominator")
    _numerator: int
    _denominator: int

    def __new__(cls, numerator: Any = 0, denominator: Any = None) -> Fraction:
        self = object.__new__(cls)
        if denominator is None:
            if isinstance(numerator, (int, numbers.Rational)):
                self._numerator, self._denominator = numerator.numerator, numerator.denominator
                return self
            if isinstance(numerator, float):
                numerator, denominator = numerator.as_integer_ratio()
            elif isinstance(numerator, str):
                numerator, denominator = _parse(numerator)
            else:
                raise TypeError("argument should be a string or a Rational instance")
        elif type(numerator) is not int or type(denominator) is not int:
            if not (isinstance(numerator, numbers.Rational) and isinstance(denominator, numbers.Rational)):
                raise TypeError("both arguments should be Rational instances")
            numerator, denominator = (numerator.numerator * denominator.denominator,
                                      denominator.numerator * numerator.denominator)
        if denominator == 0:
            raise ZeroDivisionError(f"Fraction({numerator}, 0)")
        common = gcd(numerator, denominator) if denominator > 0 else -gcd(numerator, denominator)
        self._numerator = numerator // common
        self._denominator = denominator // common
        return self

    @classmethod
    def from_float(cls, f: Any) -> Fraction:
        if not isinstance(f, (float, numbers.Integral)):
            raise TypeError(f"{cls.__name__}.from_float() only takes floats, not {f!r} ({type(f).__name__})")
        return cls(f)

    @property
    def numerator(self) -> int:
        return self._numerator

    @property
    def denominator(self) -> int:
        return self._denominator

    def as_integer_ratio(self) -> tuple[int, int]:
        return self._numerator, self._denominator

    def is_integer(self) -> bool:
        return self._denominator == 1

    def limit_denominator(self, max_denominator: int = 1000000) -> Fraction:
        """The nearest fraction whose denominator is at most max_denominator."""
        if max_denominator < 1:
            raise ValueError("max_denominator should be at least 1")
        if self._denominator <= max_denominator:
            return Fraction(self)
        # It is the last convergent of the continued fraction that fits, or a step from the one before towards it.
        older, newer = (0, 1), (1, 0)
        top, bottom = self._numerator, self._denominator
        while older[1] + (term := top // bottom) * newer[1] <= max_denominator:
            older, newer = newer, (older[0] + term * newer[0], older[1] + term * newer[1])
            top, bottom = bottom, top - term * bottom
        steps = (max_denominator - older[1]) // newer[1]
        between = Fraction(older[0] + steps * newer[0], older[1] + steps * newer[1])
        return min(Fraction(*newer), between, key=lambda candidate: abs(candidate - self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._numerator}, {self._denominator})"

    def __str__(self) -> str:
        return str(self._numerator) if self._denominator == 1 else f"{self._numerator}/{self._denominator}"

    def __format__(self, specification: str, /) -> str:
        if not specification:
            return str(self)
        import re
        spec = re.fullmatch(_FORMAT, specification)
        if not spec or (spec["zeros"] and spec["align"] if spec["type"] else
                        spec["z"] or spec["zeros"] or spec["precision"]):
            raise ValueError(f"Invalid format specifier {specification!r} for object of type {type(self).__name__!r}")
        whole, rest = abs(self._numerator), ""
        if spec["type"]:
            whole, rest = _decimal_parts(whole, self._denominator, spec["type"], int(spec["precision"] or 6),
                                         bool(spec["alternate"]))
        elif self._denominator != 1 or spec["alternate"]:
            rest = "/" + format(self._denominator, spec["grouping"])
        vanished = spec["z"] and whole == 0 and not rest.strip(".0%")
        sign = "-" if self._numerator < 0 and not vanished else spec["sign"].strip("-")
        width = int(spec["width"] or 0)
        padded = max(width - len(sign) - len(rest), 1) if spec["zeros"] else 1
        body = f"{whole:0{padded}{spec['grouping']}}{rest}"
        padding = max(width - len(sign) - len(body), 0)
        fill = spec["fill"] or " "
        if spec["align"] == "=":
            return sign + fill * padding + body
        before = {"<": 0, "^": padding // 2}.get(spec["align"], padding)
        return fill * before + sign + body + fill * (padding - before)

    __add__, __radd__ = _operators(_add, operator.add)
    __sub__, __rsub__ = _operators(lambda a, b, c, d: _add(a, b, -c, d), operator.sub)
    __mul__, __rmul__ = _operators(_multiply, operator.mul)
    __truediv__, __rtruediv__ = _operators(_divide, operator.truediv)
    __floordiv__, __rfloordiv__ = _operators(lambda a, b, c, d: a * d // (c * b), operator.floordiv, False)
    __mod__, __rmod__ = _operators(lambda a, b, c, d: Fraction(a * d % (c * b), b * d), operator.mod, False)
    __divmod__, __rdivmod__ = _operators(_divmod, divmod, False)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __eq__(self, other: Any) -> Any:
        if type(other) is Fraction or isinstance(other, (int, numbers.Rational)):
            return self._numerator == other.numerator and self._denominator == other.denominator
        if isinstance(other, numbers.Complex) and other.imag == 0:
            other = other.real
        if isinstance(other, float):
            return isfinite(other) and self.as_integer_ratio() == other.as_integer_ratio()
        return NotImplemented

    def __hash__(self) -> int:
        # Every number hashes to its value modulo this prime, so equal numbers of different types agree.
        if self._denominator % _HASH_MODULUS == 0:
            return hash(float("inf" if self._numerator > 0 else "-inf"))
        return hash(self._numerator * pow(self._denominator, -1, _HASH_MODULUS))

    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, (int, numbers.Rational)):
            if exponent.denominator != 1:
                return float(self) ** float(exponent)
            count = abs(exponent.numerator)
            base = self if exponent.numerator >= 0 else _divide(1, 1, self._numerator, self._denominator)
            return _lowest_terms(base._numerator**count, base._denominator**count)
        return float(self) ** exponent if isinstance(exponent, (float, complex)) else NotImplemented

    def __rpow__(self, base: Any) -> Any:
        if isinstance(base, numbers.Rational) and (self._denominator != 1 or self._numerator < 0):
            return Fraction(base) ** self
        return base ** (self._numerator if self._denominator == 1 else float(self))

    def __pos__(self) -> Fraction:
        return _lowest_terms(self._numerator, self._denominator)

    def __neg__(self) -> Fraction:
        return _lowest_terms(-self._numerator, self._denominator)

    def __abs__(self) -> Fraction:
        return _lowest_terms(abs(self._numerator), self._denominator)

    def __bool__(self) -> bool:
        return bool(self._numerator)

    def __floor__(self) -> int:
        return self._numerator // self._denominator

    def __ceil__(self) -> int:
        return -(-self._numerator // self._denominator)

    def __trunc__(self) -> int:
        return self.__ceil__() if self._numerator < 0 else self.__floor__()

    __int__ = __trunc__

    def __round__(self, ndigits: int | None = None) -> Any:
        scaled = _nearest(self._numerator, self._denominator, ndigits or 0)
        return scaled if ndigits is None else scaled / Fraction(10) ** ndigits

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._numerator, self._denominator)

    def __copy__(self) -> Fraction:
        return self if type(self) is Fraction else type(self)(self._numerator, self._denominator)

    def __deepcopy__(self, memo: Any) -> Fraction:
        return self.__copy__()
