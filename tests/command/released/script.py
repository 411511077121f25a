"""Written for the first release, whose command printed script.out and the two stages beside it. None may change."""
import dataclasses
import json
import re
import sys
from fractions import Fraction as Ratio


@dataclasses.dataclass
class Box:
    size: int = 2**70


async def never(source, /, *rest, key=..., **more) -> None:
    async with source as held:
        return [await item async for item in held]


def count(limit):
    total = 0

    def add():
        nonlocal total
        total += 1
    while total < limit and not total > 9:
        yield from (add() or total,)


for value in Box(), [1, *count(2)], {"k": b"\xff", 2: -1.5j}:
    match value:
        case Box(size=size) if (bits := size.bit_length()):
            print(f"{bits!r:>{4}} é")
        case [1 | 2, *rest] | {"k": rest, 2: _}:
            print(rest[::-1] if rest is not None else {x for x in rest})
try:
    assert re.sub(r"(\d)", r"<\1>", json.dumps({k: 1 for k in "a"})) == '{"a": <1>}', "re"
    raise ExceptionGroup("all", [KeyError(Ratio(2, 4))]) from None
except* KeyError as group:
    print(group.exceptions, (lambda: sys.argv[1:])())
finally:
    del value
