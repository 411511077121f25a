"""The parts of `_decimal` that no inner loop needs: its signals, and the way to `_pydecimal` for rare operations."""
from __future__ import annotations

import numbers
from _collections_abc import MutableMapping
from _contextvars import ContextVar
from collections import namedtuple

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator


def _exception(name: str, *bases: type) -> Any:
    return type(name, bases, {"__module__": "decimal"})


DecimalException = _exception("DecimalException", ArithmeticError)
InvalidOperation = _exception("InvalidOperation", DecimalException)
Subnormal = _exception("Subnormal", DecimalException)
Inexact = _exception("Inexact", DecimalException)
Rounded = _exception("Rounded", DecimalException)
# The bit of each is 1 << its index, as in number.hpp.
CONDITIONS = (
    InvalidOperation, _exception("ConversionSyntax", InvalidOperation),
    _exception("DivisionImpossible", InvalidOperation),
    _exception("DivisionUndefined", InvalidOperation, ZeroDivisionError),
    _exception("InvalidContext", InvalidOperation), _exception("FloatOperation", DecimalException, TypeError),
    _exception("DivisionByZero", DecimalException, ZeroDivisionError), _exception("Overflow", Inexact, Rounded),
    _exception("Underflow", Inexact, Rounded, Subnormal), Subnormal, Inexact, Rounded,
    _exception("Clamped", DecimalException))
BITS = {condition: 1 << index for index, condition in enumerate(CONDITIONS)}
SIGNALS = {InvalidOperation: sum(bit for kind, bit in BITS.items() if issubclass(kind, InvalidOperation))} | {
    kind: bit for kind, bit in BITS.items() if not issubclass(kind, InvalidOperation)}
DecimalTuple = namedtuple("DecimalTuple", "sign digits exponent", module="decimal")
EXPORTED = {kind.__name__: kind for kind in (*CONDITIONS, DecimalException, DecimalTuple)} | {
    "HAVE_CONTEXTVAR": True, "HAVE_THREADS": True, "__version__": "1.70", "__libmpdec_version__": "2.4.2"}


def make_variable() -> ContextVar[Any]:
    return ContextVar("decimal_context")


def register(decimal: type) -> None:
    numbers.Number.register(decimal)


def _bits_of_signal(signal: Any) -> int:
    if not isinstance(signal, type) or signal not in SIGNALS:
        raise KeyError(f"valid values for signals are: [{', '.join(kind.__name__ for kind in SIGNALS)}]")
    return SIGNALS[signal]


class SignalDict(MutableMapping):
    """A live view of a context's flags or traps."""

    __slots__ = "_context", "_attribute"

    def __init__(self, context: Any = None, attribute: str = "") -> None:
        self._context, self._attribute = context, attribute

    def _bits(self) -> int:
        if self._context is None:
            raise ValueError("invalid signal dict")
        return int(getattr(self._context, self._attribute))

    def __getitem__(self, signal: Any) -> bool:
        return self._bits() & _bits_of_signal(signal) != 0

    def __setitem__(self, signal: Any, value: object) -> None:
        old, bits = self._bits(), _bits_of_signal(signal)
        setattr(self._context, self._attribute, old | bits if value else old & ~bits)

    def __delitem__(self, signal: Any) -> None:
        raise ValueError("signal keys cannot be deleted")

    def __iter__(self) -> Iterator[Any]:
        return iter(self.copy())

    def __len__(self) -> int:
        return len(self.copy())

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{signal!r}:{value}" for signal, value in self.items()) + "}"

    def copy(self) -> dict[Any, bool]:
        return {signal: self[signal] for signal in SIGNALS}


def bits_of(signals: Any, takes_list: bool) -> int:
    if takes_list and isinstance(signals, list):
        return sum(set(map(_bits_of_signal, signals)))
    if not isinstance(signals, (dict, SignalDict)):
        raise TypeError("argument must be a signal dict")
    if signals.keys() != SIGNALS.keys():
        raise KeyError("invalid signal dict")
    return sum(bits for signal, bits in SIGNALS.items() if signals[signal])


def signals_in(bits: int) -> list[Any]:
    return [signal for signal in SIGNALS if SIGNALS[signal] & bits]


def error_for(trapped: int) -> Any:
    return signals_in(trapped)[0]([condition for condition in BITS if BITS[condition] & trapped])


def describe(context: Any) -> str:
    def listed(bits: int) -> str:
        order = ("Clamped InvalidOperation DivisionByZero Inexact FloatOperation Overflow Rounded Subnormal Underflow")
        return ", ".join(sorted((signal.__name__ for signal in signals_in(bits)), key=order.index))

    return (f"Context(prec={context.prec}, rounding={context.rounding}, Emin={context.Emin}, Emax={context.Emax}, "
            f"capitals={context.capitals}, clamp={context.clamp}, flags=[{listed(context._flag_bits)}], "
            f"traps=[{listed(context._trap_bits)}])")


_library: Any = None


def _plain_context(settings: tuple[Any, ...]) -> Any:
    global _library
    _library = _library or __import__("_pydecimal")
    return _library.Context(*settings, flags=[], traps=[])


def compute(settings: tuple[Any, ...], operation: str, operands: list[str], raised: list[int]) -> str:
    """The result of a method of Context. The bits of its signals go into `raised`."""
    context = _plain_context(settings)
    result = getattr(context, operation)(*map(_library.Decimal, operands))
    raised += [BITS[EXPORTED[signal.__name__]] for signal, is_set in context.flags.items() if is_set]
    return str(context.to_sci_string(result))


def format_number(settings: tuple[Any, ...], number: str, specification: str, locale: Any) -> str:
    context = _plain_context(settings)
    if locale is not None:
        if not isinstance(locale, dict):
            raise TypeError("optional argument must be a dict")
        sizes = [*map(ord, locale["grouping"].partition("\0")[0])]
        if any(size > 127 for size in sizes):
            raise ValueError("invalid override dict")
        locale = locale | {"grouping": sizes if not sizes or sizes[-1] == 127 else [*sizes, 0]}
    if specification.endswith("N"):
        __import__("warnings").warn("Format specifier 'N' is deprecated", DeprecationWarning, 2)
        return str(_library.Decimal(number).__format__(specification[:-1] + "n", context, locale)).upper()
    return str(_library.Decimal(number).__format__(specification, context, locale))
