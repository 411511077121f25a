from transcript import run

run(r"""
from collections import *
from collections import abc
import copy
d = deque("abc", 4); d.extend("de"); d.appendleft("z"); d.rotate(-5); d, d[-1], list(reversed(d)), d + d, d * 2
d = deque(range(20)); del d[3], d[15]; d.insert(2, "x"); d.remove(10); d.reverse(); d, d.index("x"), d < deque([30])
deque().pop()
for item in d: d.pop()
table = defaultdict(list); table[1].append(2); table, table.copy(), table | {2: 3}, table.get(5), copy.deepcopy(table)
defaultdict()[1]
order = OrderedDict(a=1, b=2, c=3); order.move_to_end("a"); order.move_to_end("c", last=False); order
order.popitem(last=False), order.popitem(), order, OrderedDict(a=1, b=2) == OrderedDict(b=2, a=1), OrderedDict()
order.keys(), order.values(), order.items()
order = OrderedDict.fromkeys(range(50))
for key in range(0, 500, 7): order.move_to_end(key % 50, last=key % 3 == 0)
list(order), all(key in order for key in range(50))
c = Counter("abracadabra"); c, c.most_common(2), c["z"], c.total(), "".join(c.elements()), Counter()
c + Counter("az"), c - Counter("aaaaaab"), c & Counter("aab"), c | Counter(z=1), -Counter(a=-1), c > Counter("a")
c.subtract("aab"); c -= Counter(r=5); c, Counter(a=0) == Counter(), copy.copy(c)
Point = namedtuple("Point", "x, y", defaults=[0]); p = Point(1); p, p._asdict(), p._replace(y=2), p.x, Point.__doc__
p.x = 1
Point()
namedtuple("P", "a def a", rename=True)._fields, copy.deepcopy(p), Point._make("ab"), Point._field_defaults
namedtuple("P", "a a")
chain = ChainMap({"a": 1}, {"a": 2, "b": 3}); chain["c"] = 4; chain, dict(chain), chain.parents, chain.new_child()
del chain["b"]
UserDict(a=1) | {"b": 2}, UserList([2, 1])[:1] + [3], UserString("ab").upper() * 2, UserList([1]) == [1]
[[isinstance(value, kind) for kind in (abc.Sequence, abc.MutableMapping, abc.Set, abc.Hashable, abc.Iterator)]
 for value in ("", {}, {}.keys(), deque(), iter([]), range(1))]
class Squares(abc.Sequence):
    def __len__(self): return 3
    def __getitem__(self, index): return [0, 1, 4][index]
list(reversed(Squares())), 4 in Squares(), Squares().index(4)
match Squares():
    case [first, *rest]: print(first, rest)
abc.Mapping()
abc.Callable[[int], str], abc.Iterable[int], deque[int]
class Node:
    __slots__ = ("next", "__dict__", "__weakref__")
node = Node(); node.next = node; node.tags = [{1}]; twin = copy.deepcopy(node)
twin.next is twin, twin.tags, twin.tags[0] is node.tags[0], copy.copy(node).tags is node.tags
copy.copy(item for item in [])
import weakref, gc
values = weakref.WeakValueDictionary(a=twin); keys = weakref.WeakKeyDictionary({twin: 1}); view = weakref.proxy(twin)
members = weakref.WeakSet([twin, node]); _ = weakref.finalize(twin, print, "gone"); view.tags, len(values), len(keys)
del twin; _ = gc.collect(); len(values), len(keys), len(members)
view.tags
import queue
for kind in queue.Queue, queue.LifoQueue, queue.PriorityQueue:
    line = kind(3)
    for item in 2, 1, 3: line.put(item)
    print(line.full(), [line.get() for _ in range(3)], line.empty())
line.get_nowait()
from array import array
a = array("h", [1, 2, 3]); a.append(-4); a[0] = 9; a.insert(1, 7); del a[::4]; a, a[::-1], a * 2, a.tobytes(), bytes(a)
a.pop(), a.index(2), a == array("d", [7, 2]), array("w", "hé"), memoryview(a).tolist(), copy.copy(a), array("f", [.1])
a[5]
a[0] = 1.5
import struct
struct.pack("<bHi2sx?q", -1, 2, 3, b"abc", 1, 5), struct.calcsize("bqh"), struct.pack(">efd3p", .1, .1, .1, b"xyz")
struct.unpack(">efd", struct.pack(">efd", 6e-8, 1.5, -2)), list(struct.iter_unpack("!H", b"abcd"))
struct.pack("B", 256)
struct.unpack_from("i", b"abcd", 1)
""")
