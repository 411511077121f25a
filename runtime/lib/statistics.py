"""Averages, spread and correlation. Means and variances are computed exactly and rounded once."""
from __future__ import annotations

import math
from collections import Counter, namedtuple
from fractions import Fraction

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Sequence

__all__ = ["NormalDist", "StatisticsError", "correlation", "covariance", "fmean", "geometric_mean", "harmonic_mean",
           "linear_regression", "mean", "median", "median_grouped", "median_high", "median_low", "mode", "multimode",
           "pstdev", "pvariance", "quantiles", "stdev", "variance"]

LinearRegression = namedtuple("LinearRegression", ("slope", "intercept"))


class StatisticsError(ValueError):
    pass


def _common_type(values: Sequence[Any]) -> Any:
    kinds = set(map(type, values)) - {int, bool}
    for kind in kinds:
        if not hasattr(kind, "as_integer_ratio"):
            raise TypeError(f"can't convert type '{kind.__name__}' to numerator/denominator")
    return max(kinds, key=lambda kind: (issubclass(kind, float), len(kind.__mro__)), default=int)


def _exact_sum(values: Sequence[Any], power: int = 1) -> Any:
    """The sum of the values to that power: a Fraction, unless one of them is infinite or a NaN."""
    numerators: dict[int, int] = {}
    for value in values:
        if isinstance(value, float) and not math.isfinite(value):
            return sum(item for item in values if not math.isfinite(item))
        top, bottom = value.as_integer_ratio()
        numerators[bottom] = numerators.get(bottom, 0) + top**power
    return sum(Fraction(top, bottom**power) for bottom, top in numerators.items())


def _convert(value: Any, kind: Any) -> Any:
    inexact = isinstance(value, float) or issubclass(kind, int) and value.denominator != 1
    return float(value) if inexact else kind(value)


def _at_least(count: int, data: Iterable[Any], message: str) -> list[Any]:
    values = list(data)
    if len(values) < count:
        raise StatisticsError(message)
    return values


def mean(data: Iterable[Any]) -> Any:
    values = _at_least(1, data, "mean requires at least one data point")
    kind = _common_type(values)
    return _convert(_exact_sum(values) / len(values), kind)


def fmean(data: Iterable[Any], weights: Iterable[Any] | None = None) -> float:
    if weights is None:
        values = _at_least(1, data, "fmean requires at least one data point")
        return math.fsum(values) / len(values)
    values, weights = list(data), list(weights)
    if len(values) != len(weights):
        raise StatisticsError("data and weights must be the same length")
    if not (total := math.fsum(weights)):
        raise StatisticsError("sum of weights must be non-zero")
    return _dot(values, weights) / total


def geometric_mean(data: Iterable[Any]) -> float:
    values = _at_least(1, data, "Must have a non-empty dataset")
    for value in values:
        if value < 0:
            raise StatisticsError("No negative inputs allowed", value)
    logarithm = math.fsum(math.log(value) for value in values if value != 0)
    if 0 in values:
        return 0.0 if math.isfinite(logarithm) else math.nan
    return math.exp(logarithm / len(values))


def harmonic_mean(data: Iterable[Any], weights: Iterable[Any] | None = None) -> Any:
    values = _at_least(1, data, "harmonic_mean requires at least one data point")
    shares = [1] * len(values) if weights is None else list(weights)
    if len(shares) != len(values):
        raise StatisticsError("Number of weights does not match data size")
    if min(values + shares) < 0:
        raise StatisticsError("harmonic mean does not support negative values")
    if len(values) == 1 and weights is None:
        return values[0]
    if any(share and not value for share, value in zip(shares, values)):
        return 0
    terms = [share / value if share else 0 for share, value in zip(shares, values)]
    if (total := _exact_sum(terms)) <= 0:
        raise StatisticsError("Weighted sum must be positive")
    return _convert(_exact_sum(shares) / total, _common_type(terms))


def _ordered(data: Iterable[Any]) -> list[Any]:
    return _at_least(1, sorted(data), "no median for empty data")


def median(data: Iterable[Any]) -> Any:
    values = _ordered(data)
    middle = len(values) // 2
    return values[middle] if len(values) % 2 else (values[middle - 1] + values[middle]) / 2


def median_low(data: Iterable[Any]) -> Any:
    values = _ordered(data)
    return values[(len(values) - 1) // 2]


def median_high(data: Iterable[Any]) -> Any:
    values = _ordered(data)
    return values[len(values) // 2]


def median_grouped(data: Iterable[Any], interval: Any = 1.0) -> float:
    """Treats each value as the centre of a bin whose members are evenly spread."""
    values = _ordered(data)
    centre = values[len(values) // 2]
    try:
        start, width = float(centre) - float(interval) / 2, float(interval)
    except ValueError:
        raise TypeError("Value cannot be converted to a float") from None
    return start + width * (len(values) / 2 - values.index(centre)) / values.count(centre)


def multimode(data: Iterable[Any]) -> list[Any]:
    counts = Counter(iter(data))
    most = max(counts.values(), default=0)
    return [value for value, count in counts.items() if count == most]


def mode(data: Iterable[Any]) -> Any:
    return _at_least(1, multimode(data), "no mode for empty data")[0]


def quantiles(data: Iterable[Any], *, n: int = 4, method: str = "exclusive") -> list[Any]:
    """The n - 1 points that cut the data into n equally likely parts."""
    if n < 1:
        raise StatisticsError("n must be at least 1")
    values = _at_least(1, sorted(data), "must have at least one data point")
    if len(values) == 1:
        return values * (n - 1)
    if method not in ("exclusive", "inclusive"):
        raise ValueError(f"Unknown method: {method!r}")
    cuts = []
    for part in range(1, n):
        place = part * (len(values) - 1) if method == "inclusive" else part * (len(values) + 1) - n
        below = min(max(place // n, 0), len(values) - 2)
        past = place - below * n
        cuts.append((values[below] * (n - past) + values[below + 1] * past) / n)
    return cuts


def _spread(name: str, data: Iterable[Any], centre: Any, lost_freedom: int) -> tuple[Any, Any]:
    needs = "two data points" if lost_freedom else "one data point"
    values = _at_least(1 + lost_freedom, data, f"{name} requires at least {needs}")
    if centre is None:
        kind = _common_type(values)
        total = _exact_sum(values)
        squares = total if isinstance(total, float) else _exact_sum(values, 2) - total * total / len(values)
    else:
        deviations = [(value - centre) * (value - centre) for value in values]
        kind, squares = _common_type(deviations), _exact_sum(deviations)
    return squares / (len(values) - lost_freedom), kind


def _square_root(square: Any) -> float:
    """Correctly rounded: the root is taken to 64 bits, with one more that records whether it was exact."""
    top, bottom = square.as_integer_ratio()
    shift = max(0, 64 - (top.bit_length() - bottom.bit_length()) // 2)
    root = math.isqrt((top << 2 * shift) // bottom)
    return (2 * root + (root * root * bottom != top << 2 * shift)) / (2 << shift)


def variance(data: Iterable[Any], xbar: Any = None) -> Any:
    return _convert(*_spread("variance", data, xbar, 1))


def pvariance(data: Iterable[Any], mu: Any = None) -> Any:
    return _convert(*_spread("pvariance", data, mu, 0))


def stdev(data: Iterable[Any], xbar: Any = None) -> float:
    return _square_root(_spread("stdev", data, xbar, 1)[0])


def pstdev(data: Iterable[Any], mu: Any = None) -> float:
    return _square_root(_spread("pstdev", data, mu, 0)[0])


def _dot(x: Iterable[Any], y: Iterable[Any]) -> float:
    return getattr(math, "sumprod")(x, y)  # The type checker's library predates it.


def _check_pairs(name: str, x: Sequence[Any], y: Sequence[Any]) -> None:
    if len(x) != len(y):
        raise StatisticsError(f"{name} requires that both inputs have same number of data points")
    if len(x) < 2:
        raise StatisticsError(f"{name} requires at least two data points")


def _centred(values: Sequence[Any]) -> list[float]:
    centre = fmean(values)
    return [value - centre for value in values]


def _ranks(values: Sequence[Any]) -> list[float]:
    """Tied values share the mean of their ranks."""
    counts = Counter(values)
    last = {value: place for place, value in enumerate(sorted(values))}
    return [last[value] - (counts[value] - 1) / 2 for value in values]


def covariance(x: Sequence[Any], y: Sequence[Any], /) -> float:
    _check_pairs("covariance", x, y)
    return _dot(_centred(x), _centred(y)) / (len(x) - 1)


def correlation(x: Sequence[Any], y: Sequence[Any], /, *, method: str = "linear") -> float:
    _check_pairs("correlation", x, y)
    if method not in ("linear", "ranked"):
        raise ValueError(f"Unknown method: {method!r}")
    x, y = (_centred(_ranks(values) if method == "ranked" else values) for values in (x, y))
    across, along = _dot(x, x), _dot(y, y)
    if not across or not along:
        raise StatisticsError("at least one of the inputs is constant")
    if not math.isfinite(across + along):
        return math.nan
    return _dot(x, y) / _square_root(Fraction(across) * Fraction(along))


def linear_regression(x: Sequence[Any], y: Sequence[Any], /, *, proportional: bool = False) -> LinearRegression:
    _check_pairs("linear regression", x, y)
    across, along = (x, y) if proportional else (_centred(x), _centred(y))
    if not (scale := _dot(across, across)):
        raise StatisticsError("x is constant")
    slope = float(_dot(across, along)) / scale
    return LinearRegression(slope, 0.0 if proportional else fmean(y) - slope * fmean(x))


def _standard_quantile(p: float) -> float:
    """Solves cdf(x) = p by Newton's method, on whichever form of the equation loses no precision."""
    if p > 0.5:
        return -_standard_quantile(1 - p)
    x = 0.0 if p > 0.25 else -math.sqrt(-2 * math.log(2 * p))
    for _ in range(8):
        density = math.exp(-x * x / 2) / math.sqrt(math.tau)
        if p > 0.25:
            x -= (math.erf(x / math.sqrt(2)) / 2 + (0.5 - p)) / density
        elif tail := math.erfc(-x / math.sqrt(2)) / 2:
            x -= math.log1p((tail - p) / p) * (tail / density)
        else:
            x += 0.05  # The tail has underflowed.
    return x


class NormalDist:
    """A normal distribution, with mean mu and standard deviation sigma."""

    __slots__ = ("_mu", "_sigma")

    def __init__(self, mu: float = 0.0, sigma: float = 1.0) -> None:
        if sigma < 0:
            raise StatisticsError("sigma must be non-negative")
        self._mu, self._sigma = float(mu), float(sigma)

    @classmethod
    def from_samples(cls, data: Iterable[Any]) -> NormalDist:
        values = _at_least(2, data, "stdev requires at least two data points")
        return cls(mean(values), stdev(values))

    mean = median = mode = property(lambda self: self._mu)
    stdev = property(lambda self: self._sigma)
    variance = property(lambda self: self._sigma * self._sigma)

    def _require_width(self, name: str) -> None:
        if not self._sigma:
            raise StatisticsError(f"{name}() not defined when sigma is zero")

    def samples(self, n: int, *, seed: Any = None) -> list[float]:
        import random
        draw = random.random if seed is None else random.Random(seed).random
        return [self.inv_cdf(draw()) for _ in range(n)]

    def pdf(self, x: float) -> float:
        self._require_width("pdf")
        return math.exp((x - self._mu) * (x - self._mu) / (-2 * self.variance)) / math.sqrt(math.tau * self.variance)

    def cdf(self, x: float) -> float:
        self._require_width("cdf")
        return (1 + math.erf((x - self._mu) / (self._sigma * math.sqrt(2)))) / 2

    def inv_cdf(self, p: float) -> float:
        if p <= 0 or p >= 1:
            raise StatisticsError("p must be in the range 0.0 < p < 1.0")
        return self._mu + _standard_quantile(p) * self._sigma

    def quantiles(self, n: int = 4) -> list[float]:
        return [self.inv_cdf(part / n) for part in range(1, n)]

    def zscore(self, x: float) -> float:
        self._require_width("zscore")
        return (x - self._mu) / self._sigma

    def overlap(self, other: NormalDist) -> float:
        """The area that lies under both densities."""
        if not isinstance(other, NormalDist):
            raise TypeError("Expected another NormalDist instance")
        narrow, wide = sorted((self, other), key=lambda each: (each._sigma, each._mu))
        narrow._require_width("overlap")
        gap, growth = wide._mu - narrow._mu, wide.variance - narrow.variance
        if not growth:
            return 1 - math.erf(gap / (2 * narrow._sigma * math.sqrt(2)))
        # The densities cross twice, at the roots of a quadratic.
        centre = narrow._mu * wide.variance - wide._mu * narrow.variance
        reach = narrow._sigma * wide._sigma * math.sqrt(gap * gap + growth * math.log(wide.variance / narrow.variance))
        return 1 - sum(abs(wide.cdf(x) - narrow.cdf(x)) for x in ((centre + reach) / growth, (centre - reach) / growth))

    def __add__(self, other: Any) -> NormalDist:
        if isinstance(other, NormalDist):
            return NormalDist(self._mu + other._mu, math.hypot(self._sigma, other._sigma))
        return NormalDist(self._mu + other, self._sigma)

    def __sub__(self, other: Any) -> NormalDist:
        return self + -other

    def __rsub__(self, other: Any) -> NormalDist:
        return -(self - other)

    def __mul__(self, factor: float) -> NormalDist:
        return NormalDist(self._mu * factor, self._sigma * math.fabs(factor))

    def __truediv__(self, divisor: float) -> NormalDist:
        return NormalDist(self._mu / divisor, self._sigma / math.fabs(divisor))

    def __pos__(self) -> NormalDist:
        return self * 1

    def __neg__(self) -> NormalDist:
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: Any) -> Any:
        return (self._mu, self._sigma) == (other._mu, other._sigma) if isinstance(other, NormalDist) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._mu, self._sigma))

    def __repr__(self) -> str:
        return f"{type(self).__name__}(mu={self._mu!r}, sigma={self._sigma!r})"
