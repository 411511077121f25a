"""Queues. With no threads, a wait can end only by its timeout, so one that has none is an error."""
from __future__ import annotations

from _collections import deque
from heapq import heappop, heappush

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Empty", "Full", "LifoQueue", "PriorityQueue", "Queue", "ShutDown", "SimpleQueue"]


class Empty(Exception):
    pass


class Full(Exception):
    pass


class ShutDown(Exception):
    pass


def _wait_in_vain(block: bool, timeout: float | None, what: str) -> None:
    if block and timeout is None:
        raise RuntimeError(f"{what} would wait for ever, since Longhand has no threads")
    if block and timeout is not None:
        if timeout < 0:
            raise ValueError("'timeout' must be a non-negative number")
        __import__("time").sleep(timeout)


class Queue:
    """First in, first out."""

    __class_getitem__: Any = classmethod(type(list[int]))

    def __init__(self, maxsize: int = 0) -> None:
        self.maxsize, self.unfinished_tasks, self.is_shutdown = maxsize, 0, False
        self._init(maxsize)

    def _init(self, maxsize: int) -> None:
        self.queue = deque()

    def _qsize(self) -> int:
        return len(self.queue)

    def _put(self, item: Any) -> None:
        self.queue.append(item)

    def _get(self) -> Any:
        return self.queue.popleft()

    def qsize(self) -> int:
        return self._qsize()

    def empty(self) -> bool:
        return self._qsize() == 0

    def full(self) -> bool:
        return self.maxsize > 0 and self._qsize() >= self.maxsize

    def put(self, item: Any, block: bool = True, timeout: float | None = None) -> None:
        if self.is_shutdown:
            raise ShutDown
        if self.full():
            _wait_in_vain(block, timeout, "put() on a full queue")
            raise Full
        self._put(item)
        self.unfinished_tasks += 1

    def get(self, block: bool = True, timeout: float | None = None) -> Any:
        if self._qsize():
            return self._get()
        if self.is_shutdown:
            raise ShutDown
        _wait_in_vain(block, timeout, "get() on an empty queue")
        raise Empty

    def put_nowait(self, item: Any) -> None:
        self.put(item, False)

    def get_nowait(self) -> Any:
        return self.get(False)

    def task_done(self) -> None:
        if self.unfinished_tasks == 0:
            raise ValueError("task_done() called too many times")
        self.unfinished_tasks -= 1

    def join(self) -> None:
        _wait_in_vain(self.unfinished_tasks > 0, None, "join() with unfinished tasks")

    def shutdown(self, immediate: bool = False) -> None:
        self.is_shutdown = True
        if immediate:
            self.unfinished_tasks = max(self.unfinished_tasks - self._qsize(), 0)
            self._init(self.maxsize)


class LifoQueue(Queue):
    """Last in, first out."""

    def _init(self, maxsize: int) -> None:
        self.queue = []

    def _get(self) -> Any:
        return self.queue.pop()


class PriorityQueue(Queue):
    """Smallest first."""

    _init = LifoQueue._init

    def _put(self, item: Any) -> None:
        heappush(self.queue, item)

    def _get(self) -> Any:
        return heappop(self.queue)


class SimpleQueue(Queue):
    def __init__(self) -> None:
        super().__init__()
