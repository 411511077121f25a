"""The tower of abstract number types: Number, Complex, Real, Rational and Integral."""
from __future__ import annotations

from abc import ABCMeta, abstractmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Number", "Complex", "Real", "Rational", "Integral"]


def _required(name: str = "") -> Any:
    def method(self: Any, *arguments: Any) -> Any:
        raise NotImplementedError

    method.__name__ = name
    return abstractmethod(method)


def _requiring(names: str) -> dict[str, Any]:
    return {f"__{name}__": _required(f"__{name}__") for name in names.split()}


class Number(metaclass=ABCMeta):
    __slots__ = ()
    __hash__: Any = None


class Complex(Number):
    __slots__ = ()
    vars().update(_requiring("complex add radd neg pos mul rmul truediv rtruediv pow rpow abs eq"))
    real: Any = property(_required("real"))
    imag: Any = property(_required("imag"))
    conjugate = _required("conjugate")

    def __bool__(self: Any) -> Any:
        return self != 0

    def __sub__(self: Any, other: Any) -> Any:
        return self + -other

    def __rsub__(self: Any, other: Any) -> Any:
        return -self + other


class Real(Complex):
    __slots__ = ()
    vars().update(_requiring("float trunc floor ceil round floordiv rfloordiv mod rmod lt le"))

    def __divmod__(self: Any, other: Any) -> Any:
        return self // other, self % other

    def __rdivmod__(self: Any, other: Any) -> Any:
        return other // self, other % self

    def __complex__(self: Any) -> complex:
        return complex(float(self))

    def conjugate(self: Any) -> Any:
        return +self

    real = property(conjugate)
    imag = property(lambda self: 0)


class Rational(Real):
    __slots__ = ()
    numerator: Any = property(_required("numerator"))
    denominator: Any = property(_required("denominator"))

    def __float__(self) -> float:
        return int(self.numerator) / int(self.denominator)


class Integral(Rational):
    __slots__ = ()
    vars().update(_requiring("int pow lshift rlshift rshift rrshift and rand xor rxor or ror invert"))
    numerator = property(lambda self: +self)
    denominator = property(lambda self: 1)

    def __index__(self: Any) -> int:
        return int(self)

    def __float__(self: Any) -> float:
        return float(int(self))


Complex.register(complex)
Real.register(float)
Integral.register(int)
