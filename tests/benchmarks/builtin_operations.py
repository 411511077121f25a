"""Single operations of the built-in types and the commonest modules. race_library.py runs this on each interpreter.

usage: builtin_operations.py PATTERN

For each statement that matches, it prints a line of JSON: the statement, the time of 1,000 rounds, and a checksum.
"""
import json
import re
import sys
import time
import zlib

WARMING_SECONDS, TURNS = 0.004, 12
PRELUDE = """
import array, bisect, collections, contextlib, copy, dataclasses, enum, functools, heapq, itertools, math, operator
import os, random, re, struct, typing
from fractions import Fraction
class Plain:
    shared = 1
    def __init__(self, x, y): self.x, self.y = x, y
    def method(self): return self.x
    @classmethod
    def build(cls): return cls
    @staticmethod
    def fixed(): return 1
class Child(Plain):
    def __init__(self, x): super().__init__(x, x)
class Rich:
    def __eq__(self, other): return True
    def __lt__(self, other): return False
    def __hash__(self): return 7
    def __len__(self): return 3
    def __getitem__(self, index): return (1, 2, 3)[index]
    def __contains__(self, item): return True
    def __call__(self, value): return value
    def __getattr__(self, name): return 1
    def __neg__(self): return self
    def __radd__(self, other): return other
    def __enter__(self): return self
    def __exit__(self, *details): pass
    def __str__(self): return "rich"
class Fresh(tuple):
    def __new__(cls, x): return tuple.__new__(cls, (x, x))
class Color(enum.Enum):
    RED = 1
    BLUE = 2
@dataclasses.dataclass(order=True, frozen=True)
class Record:
    x: int
    y: str = "y"
Pair = collections.namedtuple("Pair", "x y")
def loose(*rest, **named): return rest
def strict(x, y=2, *, z=3): return z
def count_up(n): yield from range(n)
def fails():
    try: int("x")
    except ValueError as error: return error.args
@functools.lru_cache(None)
def cached(n): return n
@contextlib.contextmanager
def managed(): yield 1
"""
VARIABLES = """
n, big, x, letter, word = 1234, 3**50, 12.75, "e", "operation"
text, accented, data = "the quick brown fox, and the lazy dog " * 2, "déjà vu, naïve café " * 3, bytes(range(40, 120))
few, many, pair, triple = [3, 1, 2], [k * 37 % 101 for k in range(100)], (3, 4), (1, "b", 2.5)
ordered, words, grid, other = sorted(many), text.split(), [[k, k + 1] for k in range(20)], list(many)
table, names, places = dict(enumerate(many)), dict.fromkeys(words, 1), {(k, k + 1): k for k in range(20)}
group, small, frozen, buffer = set(many), {1, 2, 3}, frozenset(few), bytearray(data)
plain, rich, record, named, queue = Plain(1, 2), Rich(), Record(1), Pair(1, 2), collections.deque(many)
counts, lists, recent = collections.Counter(), collections.defaultdict(list), collections.OrderedDict(table)
heap, reals, chance, pattern = sorted(many), array.array("d", many), random.Random(1), re.compile("l[a-z]+")
wide, sink, by_order = 2**63 + 77, open(os.devnull, "w"), functools.cmp_to_key(lambda a, b: a - b)
crowd, keyed = [Plain(k, k) for k in range(20)] + [plain], {record: 1, plain: 2}
part, half, z = functools.partial(strict, 1), Fraction(1, 2), 1 + 2j
"""
STATEMENTS = """
int(x); int("1234"); float("12.75"); str(n); str(x); repr(word); repr(accented); repr(few); bool(n); abs(-x); round(x)
round(x, 1); divmod(n, 7); pow(n, 2); pow(n, 77, 1009); x // 2; x % 2; x ** 0.5; big * n; big % n; big >> 9; hash(word)
hash(pair); hash(x); n.bit_length(); bin(n); hex(n); n.to_bytes(4, "big"); int.from_bytes(data[:4], "big"); z * z
abs(z); complex(x, x); math.floor(x); math.gcd(n, 36); math.hypot(x, x); math.log(n); math.isqrt(n); half + half
ord(letter); chr(n); word[3]; accented[9]; text[4:9]; accented[4:9]; word[::-1]; word + letter; word * 3; word < text
"fox" in text; text.find("dog"); text.count("o"); text.split(); text.split(","); " ".join(words); text.strip()
text.upper(); accented.upper(); text.title(); text.replace("o", "00"); word.startswith("op"); word.endswith(("a", "n"))
word.isalpha(); word.isdigit(); word.center(20); word.zfill(12); text.partition(","); text.splitlines(); text.encode()
accented.encode(); data.decode(); text.translate(table); list(word); sorted(word); f"{n} {word}"; f"{x:.2f}"; f"{n:5}"
f"{word!r:>20}"; "%d %s" % pair; "%.2f" % x; "{} {}".format(n, word); "{a:>5}".format(a=n); format(n, ","); str(rich)
data[7]; data[3:20]; data + data; data.hex(); data.find(b"AB"); bytes(few); bytes(many); bytearray(20); list(data)
sum(data); buffer[3] = 9; buffer[2:4] = b"ab"; struct.pack("<iH", n, 7); struct.unpack("<iH", data[:6]); reals[3] = x
few[:]; many[10:60]; many[::2]; many[::-1]; few + few; [0] * 20; list(few); list(range(20)); tuple(few); few.copy()
many.index(77); many.count(5); 77 in many; [7, 8] in grid; many == other; few < many; pair < (3, 5); pair + pair
pair in places; places[3, 4]; sorted(many); sorted(words); sorted(grid); sorted(many, key=abs); min(many); max(few)
sorted(many, key=lambda k: -k); max(words, key=len); sum(many); sum(reals); any(few); all(many); list(reversed(few))
list(enumerate(few)); list(zip(few, few)); list(map(str, few)); list(filter(None, many)); list(zip(*grid))
other.append(1), other.pop(); other.insert(0, 1), other.pop(0); other.reverse(); other[2:5] = few; a, *b = few
a, b, c = triple; [*few, *few]; [k * 2 for k in few]; sum(k for k in few); {k for k in few}; {k: k for k in few}
any(k > 5 for k in few); tuple(k for k in few); list(count_up(5)); next(iter(few)); range(n)[5]; 5 in range(n)
{"a": n, "b": x}; dict(a=n, b=x); dict(names); names.copy(); {**names}; names | names; table[7]; names.get("cat")
names.setdefault("the", 1); table.pop(-1, None); list(table); list(names.items()); sum(table.values()); names == names
dict(zip(few, few)); dict.fromkeys(few); names.update(names); set(few); set(many); {n, x}; small | frozen; group & small
group - small; small <= group; small.copy(); small.add(2); small.discard(9); frozenset(few); hash(frozen); sorted(small)
Plain(1, 2); Child(1); Fresh(1); Record(1); Pair(1, 2); object(); named.x; plain.shared; plain.method; plain.build()
Plain.fixed(); getattr(plain, "x"); getattr(plain, "w", 0); hasattr(plain, "w"); setattr(plain, "x", 1); vars(plain)
isinstance(plain, Child); isinstance(n, (str, int)); isinstance(few, typing.Sized); issubclass(Child, Plain); type(n)
callable(n); id(plain) and 0; rich == n; rich < rich; hash(rich); len(rich); bool(rich); n in rich; rich(n)
rich.missing; -rich; n + rich; list(rich); record == record; record < record; hash(record); Color.RED; Color(2)
Color.RED.value; loose(1, 2); loose(a=1); loose(*few); loose(**names); strict(1, z=4); strict(*pair); part(2); cached(5)
lambda: n; with rich: pass; with managed(): pass; fails(); copy.copy(plain); copy.copy(few); copy.deepcopy(grid)
named._replace(x=2); counts[word] += 1; collections.Counter(words); lists[n]; recent.move_to_end(5); queue[3]
queue.append(queue.popleft()); collections.deque(few); heapq.heappush(heap, heapq.heappop(heap))
heapq.nsmallest(3, many); bisect.bisect(ordered, 50); functools.reduce(operator.add, few); operator.itemgetter(1)(few)
list(itertools.chain(few, few)); list(itertools.product(few, few)); list(itertools.permutations(few))
list(itertools.combinations(few, 2)); list(itertools.islice(many, 5)); list(itertools.accumulate(few))
[k for k, _ in itertools.groupby(few)]; chance.random() < 2; chance.randrange(100) < 0; chance.choice(few) < 0
chance.shuffle(other); chance.gauss(0, 1) > 99; pattern.search(text); pattern.match(word); pattern.findall(text)
pattern.sub("", text); re.split(" +", text); n * 6364136223846793005 & 0xFFFFFFFFFFFFFFFF; wide ^ wide >> 7; wide & 255
wide & -wide == 0; wide < big; Plain.method(plain); Plain.shared += 1; plain.__dict__.update(x=1); plain in crowd
crowd.index(plain); crowd.append(crowd.pop(0)); keyed[record]; keyed.get(plain); rich != n; sorted(crowd, key=id) and 0
[row[:] for row in grid]; [[0] * 9 for _ in few]; grid == grid[:]; tuple(map(tuple, grid)); few[:2] = few[1::-1]
[k for k in reversed(few)]; [k for k in queue]; [k for k in data]; [a + b + c for a, b, c in zip(few, few, few)]
[k for k, (a, b) in enumerate(grid)]; [c for c in accented]; max(grid); min(n, x, 5); max(table, key=table.get)
sum(grid, []); sum([x, x, x]); int(word[:2], 36); z / (z + 1); z.real; z ** 2; round(x * 3); math.pow(x, 3); -big
math.radians(x); math.log(x, 2); math.fmod(x, 2); math.copysign(x, -1); float(n); print(n, word, file=sink)
sink.write(word); "".join(reversed(word)); word.index("t"); word.lower() in names; "%5.1f%%" % x
chance.randint(1, 6) < 0; chance.sample(many, 3) and 0; copy.deepcopy(plain) and 0; reals[:5]; array.array("i", few)
sorted(few, key=by_order); chance.uniform(0, 1) < 0
set(places); small == frozen; (3, 4) in small; other.remove(other[0]) or other.append(0)
"""


def make_loop(statement):
    is_expression = not re.match(r"with |[^(]* [+]?= ", statement)
    lines = [*VARIABLES.strip().splitlines(), "result, start = None, time.process_time()", "for _ in range(rounds):",
             "    " + ("result = " if is_expression else "") + statement, "return time.process_time() - start, result"]
    return "def loop(rounds):\n" + "".join(f"    {line}\n" for line in lines)


def main(pattern):
    namespace = {"time": time, "__name__": __name__}
    exec(PRELUDE, namespace)
    for statement in re.split("; |\n", STATEMENTS.strip()):
        if not re.search(pattern, statement):
            continue
        exec(make_loop(statement), namespace)
        rounds, (_, result) = 500, namespace["loop"](1)
        while namespace["loop"](rounds)[0] < WARMING_SECONDS:
            rounds *= 3
        # Of many short turns, one is likely to be undisturbed.
        rounds //= TURNS * 3
        seconds = min(namespace["loop"](rounds)[0] for _ in range(TURNS))
        shown = "" if statement.startswith("hash") else re.sub("0x[0-9a-f]+", "", repr(result))
        print(json.dumps([statement, seconds / rounds * 1000, zlib.crc32(shown.encode())]), flush=True)


main(sys.argv[1])
