# Closures, decorators, keyword calls and the containers of the library.
from collections import Counter, defaultdict, deque, namedtuple
from functools import lru_cache, reduce

Edge = namedtuple("Edge", "target weight")


def counted(function):
    def wrapper(*arguments, **options):
        wrapper.calls += 1
        return function(*arguments, **options)
    wrapper.calls = 0
    return wrapper


@counted
def blend(first, second=1, *, scale=2):
    return (first + second) * scale


@lru_cache(maxsize=None)
def partitions(total, largest):
    if total == 0:
        return 1
    return sum(partitions(total - part, min(part, total - part)) for part in range(1, min(total, largest) + 1))


def distances(size):
    graph = defaultdict(list)
    for node in range(size):
        for step in (1, 7, 31):
            graph[node].append(Edge(target=(node * 3 + step) % size, weight=step))
    found, queue = {0: 0}, deque([0])
    while queue:
        node = queue.popleft()
        for edge in graph[node]:
            if edge.target not in found:
                found[edge.target] = found[node] + edge.weight
                queue.append(edge.target)
    return Counter(found.values()).most_common(2)


print(reduce(lambda total, n: total + blend(n, scale=3) + blend(n, n), filter(lambda n: n % 3, range(300000))))
print(blend.calls, partitions(130, 130), distances(50000), sorted(map(abs, range(-99999, 99999)), key=lambda n: -n)[9])
