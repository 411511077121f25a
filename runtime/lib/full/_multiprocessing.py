"""The semaphores under `multiprocessing`. Each is a pipe that holds one byte for each unit, so a fork shares it."""
from __future__ import annotations

import os
import select
import time
from _thread import get_ident
from io import FileIO

_RECURSIVE_MUTEX = 0
flags: dict[str, int] = {}


class SemLock:
    """Every lock, queue and pool of `multiprocessing` is built on these."""

    SEM_VALUE_MAX = 32767  # It must fit in the pipe.

    def __init__(self, kind: int, value: int, maxvalue: int, name: str, unlink: bool) -> None:
        if not unlink:
            raise NotImplementedError("Longhand can start multiprocessing workers only by the 'fork' method")
        if not 0 <= value <= self.SEM_VALUE_MAX:
            raise OSError(22, os.strerror(22))
        self.kind, self.maxvalue, self.name = kind, maxvalue, None
        self._held, self._holder = 0, 0
        self._ends = [FileIO(end, mode) for end, mode in zip(os.pipe2(os.O_CLOEXEC | os.O_NONBLOCK), "rw")]
        self.handle = self._ends[0].fileno()
        self._ends[1].write(bytes(value))

    def __del__(self) -> None:
        for end in vars(self).get("_ends", ()):
            end.close()

    def acquire(self, block: bool = True, timeout: float | None = None) -> bool:
        if self.kind != _RECURSIVE_MUTEX or not self._is_mine():
            deadline = None if timeout is None else time.monotonic() + timeout
            while not self._ends[0].read(1):
                left = None if deadline is None else 1000 * (deadline - time.monotonic())
                if not block or left is not None and left <= 0:
                    return False
                waiter = select.poll()
                waiter.register(self.handle, select.POLLIN)
                waiter.poll(left)
        self._held, self._holder = self._held + 1, get_ident()
        return True

    def release(self) -> None:
        if self.kind == _RECURSIVE_MUTEX and not self._is_mine():
            raise AssertionError("attempt to release recursive lock not owned by thread")
        if self.kind != _RECURSIVE_MUTEX and self._get_value() >= min(self.maxvalue, self.SEM_VALUE_MAX):
            raise ValueError("semaphore or lock released too many times")
        self._held -= 1
        if self.kind != _RECURSIVE_MUTEX or self._held == 0:
            self._ends[1].write(b"\0")

    def __enter__(self) -> bool:
        return self.acquire()

    def __exit__(self, *details: object) -> None:
        self.release()

    def _get_value(self) -> int:
        waiting = __import__("fcntl").ioctl(self.handle, __import__("termios").FIONREAD, bytes(4))
        return int.from_bytes(waiting, __import__("sys").byteorder)

    def _count(self) -> int:
        return self._held

    def _is_mine(self) -> bool:
        return self._held > 0 and self._holder == get_ident()

    def _is_zero(self) -> bool:
        return self._get_value() == 0

    def _after_fork(self) -> None:
        self._held = 0


def sem_unlink(name: str) -> None:
    raise FileNotFoundError(2, "No such semaphore", name)
