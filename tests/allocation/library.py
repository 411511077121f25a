import _collections
import _functools
import _heapq
import bisect
import itertools
import math

queue = _collections.deque(itertools.chain(range(1000, 1010), "ab"), 8)
queue.rotate(3)
groups = _collections.defaultdict(list)
for key, items in itertools.groupby(itertools.product("ab", repeat=2), lambda pair: pair[0]):
    groups[key] += items
first, second = itertools.tee(itertools.accumulate(range(300, 305)))
heap = [*first, *second]
_heapq.heapify(heap)
bisect.insort(heap, _functools.reduce(_functools.partial(max, 1), heap))
numbers = math.factorial(60), math.isqrt(10**80), math.gcd(6**70, 10**70), math.fsum(heap), eval("[1.5, 2j]")
