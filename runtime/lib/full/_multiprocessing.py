"""Longhand has no locks between processes. With this much, `multiprocessing` and what merely imports it can load."""


class SemLock:
    """Every pool, queue and lock of `multiprocessing` starts by making one of these."""

    SEM_VALUE_MAX = 2**31 - 1

    def __init__(self, *arguments: object) -> None:
        raise NotImplementedError("Longhand cannot start multiprocessing workers; use threads or subprocess")


def sem_unlink(name: str) -> None:
    raise FileNotFoundError(2, "No such semaphore", name)
