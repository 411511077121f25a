"""time.struct_time, which `time` loads on first use."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

_FIELDS = ("tm_year", "tm_mon", "tm_mday", "tm_hour", "tm_min", "tm_sec", "tm_wday", "tm_yday", "tm_isdst")


class struct_time(tuple[int, ...]):
    """A calendar time: a tuple of nine numbers, with the zone's name and offset as two more attributes."""

    __module__ = "time"

    def __new__(cls, values: Iterable[Any]) -> struct_time:
        values = tuple(values)
        if not 9 <= len(values) <= 11:
            bound = "at least 9" if len(values) < 9 else "at most 11"
            raise TypeError(f"time.struct_time() takes an {bound}-sequence ({len(values)}-sequence given)")
        self = super().__new__(cls, values[:9])
        vars(self).update(zip((*_FIELDS, "tm_zone", "tm_gmtoff"), (*values, None, None)))
        return self

    def __repr__(self) -> str:
        return f"time.struct_time({', '.join(f'{name}={value!r}' for name, value in zip(_FIELDS, self))})"
