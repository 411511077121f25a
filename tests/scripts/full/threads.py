"""Threads, their locks and local values, and context variables."""
import contextvars
import queue
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor


def run_all(*targets):
    threads = [threading.Thread(target=target) for target in targets]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


sys.setswitchinterval(1e-5)
lock, total = threading.Lock(), 0


def add():
    global total
    for _ in range(2000):
        with lock:
            before = total
            total = sum([before, 1])


run_all(*[add] * 4)
print(total)

# Neither ever blocks, so each needs the other to be switched out.
turn = 0


def spin(parity):
    global turn
    for _ in range(5):
        while turn % 2 != parity:
            pass
        turn += 1


run_all(lambda: spin(0), lambda: spin(1))
print(turn)

with ThreadPoolExecutor(3) as pool:
    print(list(pool.map(pow, range(6), [20] * 6)), pool.submit(int, "x").exception())

jobs, results = queue.Queue(2), []
run_all(lambda: [jobs.put(item) for item in [*range(9), None]], lambda: results.extend(iter(jobs.get, None)))
print(results, lock.acquire(), lock.acquire(timeout=0.01), lock.locked())


class Local(threading.local):
    def __init__(self, start):
        self.items = [start]


class Thing:
    pass


local, watches = Local("first"), []


def use_local():
    local.items.append(Thing())
    watches.append((len(local.items), weakref.ref(local.items[-1])))


run_all(use_local, use_local)
print(local.items, [(count, watch()) for count, watch in watches])


def handles(kind):
    try:
        raise kind
    except kind:
        barrier.wait()
        results.append(sys.exc_info()[0] is kind)


barrier, results = threading.Barrier(2), []
run_all(lambda: handles(KeyError), lambda: handles(OSError))
threading.excepthook = lambda event: results.append(event.exc_type.__name__)
run_all(lambda: 1 / 0)
print(results, threading.active_count())

variable = contextvars.ContextVar("variable", default="unset")
token = variable.set("outer")
copy = contextvars.copy_context()
copy.run(variable.set, "inner")
run_all(lambda: print(variable.get()))
print(variable.get(), copy[variable], token.old_value, variable.reset(token), variable.get())
