"""Binary heaps in plain lists: heap[0] is the smallest item."""

from __future__ import annotations

from _heapq import heapify, heappop, heappush, heappushpop, heapreplace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

    Key = Callable[[Any], Any] | None

__all__ = ["heappush", "heappop", "heapify", "heapreplace", "merge", "nlargest", "nsmallest", "heappushpop"]


class _Descending:
    """A key that sorts the other way round."""

    __slots__ = ("key",)

    def __init__(self, key: Any) -> None:
        self.key = key

    def __lt__(self, other: _Descending) -> Any:
        return other.key < self.key

    def __eq__(self, other: Any) -> Any:
        return self.key == other.key


def merge(*iterables: Iterable[Any], key: Key = None, reverse: bool = False) -> Iterator[Any]:
    """Lazily merge sorted iterables into one sorted stream. Of equal items, an earlier iterable's come first."""
    def entry(item: Any, position: int, source: Iterator[Any]) -> tuple[Any, int, Any, Iterator[Any]]:
        rank = item if key is None else key(item)
        return _Descending(rank) if reverse else rank, position, item, source

    heap = []
    for position, source in enumerate([iter(iterable) for iterable in iterables]):
        for item in source:
            heap.append(entry(item, position, source))
            break
    heapify(heap)
    while heap:
        _, position, item, source = heap[0]
        yield item
        for item in source:
            heapreplace(heap, entry(item, position, source))
            break
        else:
            heappop(heap)


def _select(count: int, iterable: Iterable[Any], key: Key, reverse: bool) -> list[Any]:
    """The start of a stable sort. Sorting in batches bounds the memory, and the kept part is one run."""
    if count <= 0:
        return []
    kept: list[tuple[Any, Any]] = []
    for item in iterable:
        kept.append((item if key is None else key(item), item))
        if len(kept) > 2 * count + 256:
            kept.sort(key=_first, reverse=reverse)
            del kept[count:]
    kept.sort(key=_first, reverse=reverse)
    return [item for _, item in kept[:count]]


def _first(pair: tuple[Any, Any]) -> Any:
    return pair[0]


def nsmallest(n: int, iterable: Iterable[Any], key: Key = None) -> list[Any]:
    """The same as sorted(iterable, key=key)[:n]."""
    return _select(n, iterable, key, False)


def nlargest(n: int, iterable: Iterable[Any], key: Key = None) -> list[Any]:
    """The same as sorted(iterable, key=key, reverse=True)[:n]."""
    return _select(n, iterable, key, True)
