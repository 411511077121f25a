"""Shows what ten times the input costs. Anything near 100 would be quadratic. Run it with Longhand.

With the name of a function and a size, it does that work once, so that a profiler can count its instructions.
"""
import sys
import time
from collections import deque


class Holder:
    text = ""


def local_string(size):
    text = ""
    for _ in range(size):
        text += "é"


def attribute_string(size):
    holder = Holder()
    for _ in range(size):
        holder.text += "x"


def global_string(size):
    exec("text = ''\nfor _ in range(size): text += 'x'", {"size": size})


def dictionary(size):
    table = {str(key): key for key in range(size)}
    while table:
        del table[next(iter(table))]


def spaced_set(size):
    members = {key << 12 for key in range(size)}
    while members:
        members.pop()


def queue(size):
    waiting = deque(range(size))
    while waiting:
        waiting.rotate()
        waiting.popleft()


def cycles_beside_a_live_heap(size):
    live = []
    for _ in range(size):
        live.append([Holder()])
        garbage = []
        garbage.append(garbage)


def compiling(size):
    compile("".join(f"def f{n}(a): return a + {n}\n" for n in range(size // 50)), "text", "exec")


def seconds(work, size):
    start = time.process_time()
    work(size)
    return time.process_time() - start


if len(sys.argv) == 3:
    globals()[sys.argv[1]](int(sys.argv[2]))
    sys.exit()
print("| Work | Cost of 2,000,000 against 200,000 |\n|---|--:|")
for work in (local_string, attribute_string, global_string, dictionary, spaced_set, queue, cycles_beside_a_live_heap,
             compiling):
    small, large = (min(seconds(work, size) for _ in range(3)) for size in (200_000, 2_000_000))
    print(f"| {work.__name__.replace('_', ' ')} | {large / small:.1f} |")
