// Calls every built-in, every native module's functions and every method with a seeded mix of wrong and extreme
// arguments, on right and wrong and half-built instances. LONGHAND_WILD="SEED ROUNDS" widens it, and shows each call.
#include <cstdio>
#include <cstdlib>

#include "support.hpp"

namespace {

const char* const setup = R"python(
import array, builtins, collections, itertools, random, re, sys, types
def function(x=0): yield x
async def coroutine(): pass
async def stream(): yield
def cell(): return lambda: cell_value
class Plain: pass
class Index:
    def __init__(self, value): self.value = value
    def __index__(self): return self.value
class Failing:
    def fail(self, *_): raise KeyError
    __eq__ = __hash__ = __iter__ = __len__ = __index__ = __repr__ = __bool__ = __call__ = __lt__ = __getitem__ = fail
def looped():
    items = [1]; items.append(items); return items
def traceback():
    try: 1 / 0
    except Exception as error: return error.__traceback__
SOURCES = """0;1;2;-1;255;2**31;-2**31;2**63-1;-2**63;2**64;-10**30;True;None;...;0.0;-1.5;1e308;float('nan');float('inf');1j
'';'a';'é€\\U0001f600';'\\ud800';'a\\0b';'%s%*d';'{0[0]:{1}}';'utf-16';'9'*30;'a b\\n'*20;'__class__';'big';'d';b'';b'ab\\xff';bytearray(b'abcd')
memoryview(bytearray(8));memoryview(b'abcd')[::-2];[];[1,'a'];[3,1,2];[[1,2],[3,4]];looped();();(1,2);('a',);(int,str);{};{'a':1};{1:2};set();{1,2};frozenset('a')
range(3);range(-2**70,2**70,3);slice(None);slice(2**70,-2**70,-1);slice('a');object();Plain();Plain;int;type;list[int];int|str;len;str.join;[].append
function;function();coroutine();stream();stream().asend(None);function.__code__;lambda *a,**k:a;Index(-3);Index(2**70);Index('x');Failing();iter([1,2]);iter('ab')
KeyError(1);ValueError;OSError(2,'x');ExceptionGroup('g',[KeyError()]);UnicodeDecodeError('a',b'b',5,-9,'c');SyntaxError('m',('f',9,99,'t'));traceback();sys._getframe()
property();super(int,1);classmethod(1);types.CellType();types.MethodType(len,1);types.ModuleType('m');vars(Plain);{1:2}.items();iter({1:2});iter({1});reversed([1])
collections.deque([1],2);collections.OrderedDict(a=1);collections.defaultdict(list);array.array('i',[1]);re.compile('(a)|b');re.match('(a)|b','b');itertools.count()"""
makers = [eval("lambda: " + source) for source in SOURCES.replace("\n", ";").split(";")]
# What is left out would end the test, or undo its set-up.
avoided = {"exit", "quit", "setrecursionlimit", "set_int_max_str_digits", "disable", "__subclasses__", "get_objects", "get_referrers"}
kinds = {type(make()): None for make in makers}
targets = []
for name in sorted({*sys.builtin_module_names} - {"_stages"}):
    for key, value in vars(__import__(name)).items():
        if isinstance(value, type): kinds[value] = None
        elif callable(value) and key not in avoided: targets.append((value, None))
for kind in kinds:
    if kind in (Plain, Index, Failing): continue
    targets.append((kind, None))
    for key, value in vars(kind).items():
        if key in avoided: continue
        uses = [value] if callable(value) else [getattr(value, use, None) for use in ("__get__", "__set__", "__delete__")]
        targets += [(use, kind) for use in uses if use is not None]
own_makers = {kind: [make for make in makers if isinstance(make(), kind)] for kind in kinds}

def receiver(kind):
    roll = chance.random()
    if roll < 0.6 and own_makers[kind]: return chance.choice(own_makers[kind])()
    if roll < 0.7: return chance.choice(makers)()
    if roll < 0.8: return kind(*[chance.choice(makers)() for _ in range(chance.randrange(3))])
    if roll < 0.9: kind = type("Child", (kind,), {})
    return kind.__new__(kind)

def attempt(index, seed, show):
    global chance
    chance = random.Random(seed)
    target, kind = targets[index]
    if show: print(index, seed, target, file=sys.stderr)
    arguments = [receiver(kind)] if kind else []
    arguments += [chance.choice(makers)() for _ in range(chance.choice((0, 1, 1, 1, 2, 2, 3, 4)))]
    keywords = {chance.choice(("key", "start", "base", "x")): chance.choice(makers)()} if chance.random() < 0.05 else {}
    if kind is type and arguments[0] in (Plain, Index, Failing): arguments[0] = type("Spare", (), {})
    result = target(*arguments, **keywords)
    for value in result, *arguments[:1]:
        repr(value), str(value), hasattr(value, "__next__") and next(value, None)
)python";

}  // namespace

TEST(WildCalls, EachEndsInAResultOrAnException) {
    int seed = 0;
    int rounds = 8;
    const char* wider = std::getenv("LONGHAND_WILD");
    if (wider != nullptr) std::sscanf(wider, "%d %d", &seed, &rounds);
    longhand::Options options;
    options.max_memory = 64 << 20;
    options.output = [](std::string_view) {};
    if (wider == nullptr) options.error_output = options.output;
    longhand::Interpreter py(options);
    py.exec(setup);
    py.set_max_steps(20000);
    const longhand::Value attempt = py.get("attempt");
    const std::size_t count = py.get("targets").size();
    std::size_t results = 0;
    for (std::size_t call = 0; call < count * rounds; ++call) {
        const std::string error =
            error_of([&] { attempt(call % count, seed * count * rounds + call, wider != nullptr); });
        results += error == "nothing was thrown" ? 1 : 0;
        EXPECT_FALSE(error.starts_with("SystemError") || error.starts_with("NameError: name 'chance'")) << error;
    }
    EXPECT_GT(count, 1000);
    EXPECT_GT(results, count * rounds / 20);
}
