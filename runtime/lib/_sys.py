"""The records of `sys`, which it loads when one is first asked for."""

import sys
from collections import namedtuple
from types import SimpleNamespace


def _record(name: str, **fields: object) -> tuple[object, ...]:
    kind = namedtuple("record", fields)  # type: ignore[misc]
    kind.__name__ = "sys." + name
    return kind(**fields)


_major, _minor = sys._language  # type: ignore[attr-defined]
version_info = _record("version_info", major=_major, minor=_minor, micro=0, releaselevel="final", serial=0)
float_info = _record(
    "float_info", max=1.7976931348623157e308, max_exp=1024, max_10_exp=308, min=2.0**-1022, min_exp=-1021,
    min_10_exp=-307, dig=15, mant_dig=53, epsilon=2.0**-52, radix=2, rounds=1)
int_info = _record(
    "int_info", bits_per_digit=64, sizeof_digit=8, default_max_str_digits=0, str_digits_check_threshold=640)
hash_info = _record(
    "hash_info", width=64, modulus=2**61 - 1, inf=314159, nan=0, imag=1000003, algorithm="longhand", hash_bits=64,
    seed_bits=128, cutoff=0)

_major, _minor, _micro = map(int, sys.version.split()[-1].rstrip(")").split("."))
implementation = SimpleNamespace(
    name="longhand", cache_tag=None, hexversion=_major << 24 | _minor << 16 | _micro << 8 | 0xF0,
    version=_record("version_info", major=_major, minor=_minor, micro=_micro, releaselevel="final", serial=0))
