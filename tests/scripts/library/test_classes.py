from transcript import run

run(r"""
from typing import *
import abc, copy, dataclasses, enum, types
from dataclasses import dataclass, field, InitVar, KW_ONLY
T = TypeVar("T"); P = ParamSpec("P"); Ts = TypeVarTuple("Ts")
List[int], Optional["A"], Union[int, str, int], Dict[str, T][int], Callable[[int], None], Tuple[int, ...], Any
Literal[1, "a"], Annotated[int, 1], List[int] | None, list[T][str], Callable[P, T][[int], str], Tuple[*Ts][int, str]
Union[int, str] == (str | int), isinstance([], List), isinstance(1, Optional[int]), Iterable[T], int | T, Any | None
get_origin(List[int]), get_args(Callable[[int], str]), get_args(int | None), NewType("Id", int)(3)
List[int, str]
class Box(Generic[T]):
    item: "T | None"
class Boxes(Box[List[T]], Iterable[T]):
    def __iter__(self): yield 1
Box[int], Box[int]().__orig_class__, Boxes.__parameters__, [base.__name__ for base in Boxes.__mro__], list(Boxes())
class Pair[A, B: int = bool]: pass
type Rows[X] = list[X]
Pair[str], Pair.__type_params__[1].__bound__, Rows, Rows.__value__, Rows[int]
def f(a: "int", b: List["str"] = None) -> None: pass
get_type_hints(f)
class Row(NamedTuple):
    a: int
    b: str = "x"
    def twice(self): return self.a * 2
Row(1), Row(2).twice(), Row.__annotations__, NamedTuple("R", [("a", int)])(1)
class Options(TypedDict, total=False):
    a: Required[int]
    b: str
Options(a=1), Options.__required_keys__, is_typeddict(Options)
@runtime_checkable
class Closable(Protocol[T]):
    def close(self) -> T: ...
class Door(Closable[int]): pass
isinstance(Door(), Closable), isinstance((x for x in []), Closable), isinstance(1, Closable), isinstance(1, SupportsInt)
Closable()
class Shape(abc.ABC):
    @property
    @abc.abstractmethod
    def area(self): pass
Shape()
_ = Shape.register(int); isinstance(True, Shape), isinstance("", Shape)
@dataclass(order=True)
class Item:
    name: str
    tags: list = field(default_factory=list, compare=False)
    scale: InitVar[int] = 1
    count: ClassVar[int] = 0
    _: KW_ONLY
    size: int = field(default=2, repr=False)
    def __post_init__(self, scale): self.size *= scale
item = Item("a", [1], 3); item, item.size, item < Item("b"), dataclasses.asdict(item), Item.__match_args__
dataclasses.replace(item, name="b"), dataclasses.astuple(item), [one.name for one in dataclasses.fields(item)]
hash(item)
Item()
@dataclass(frozen=True, slots=True)
class Spot:
    x: int
    y: int = 0
{Spot(1), Spot(1)}, copy.deepcopy(Spot(1, 2)), Spot.__slots__, copy.replace(Spot(1), y=5)
Spot(1).x = 2
@dataclass
class Bad:
    a: int = 1
    b: int
dataclasses.make_dataclass("Bad", [("a", list, [])])
class Color(enum.Enum):
    RED = 1
    GREEN = enum.auto()
    CRIMSON = 1
    def shout(self): return self.name + "!"
list(Color), Color(2), Color["CRIMSON"], str(Color.RED), f"{Color.RED:>12}", Color.RED.shout(), Color, 1 in Color
Color(5)
Color.RED = 3
enum.unique(Color)
class Planet(enum.Enum):
    EARTH = 6, 2
    def __init__(self, mass, radius): self.density = mass / radius
class Word(str, enum.Enum):
    A = "a"
Planet.EARTH.density, Planet((6, 2)), Word.A, Word.A == "a", str(Word.A), f"{Word.A}", copy.deepcopy(Word.A) is Word.A
Level = enum.IntEnum("Level", "LOW HIGH"); Level.HIGH + 1, Level.LOW, str(Level.LOW), f"{Level.HIGH:03}"
{1: 2}[Level.LOW]
Mode = enum.Flag("Mode", "R W X"); Mode.R | Mode.X, ~Mode.R, Mode(0), list(Mode(3)), Mode.R in Mode(3), str(Mode(6))
Bits = enum.IntFlag("Bits", "A B"); Bits.A | 8, ~Bits.A, Bits(3) + 1, enum.StrEnum("S", "UP").UP
Mode(8)
types.SimpleNamespace(a=1), types.MappingProxyType({1: 2}), isinstance(f, types.FunctionType)
types.new_class("Made", (Generic[T],)).__parameters__
from contextlib import *
@contextmanager
def step(name):
    print("enter", name)
    try: yield name
    except KeyError: print("handled")
    finally: print("leave", name)
with step(1) as one, suppress(IndexError), step(2): {}[one]
with step(1): raise StopIteration(3)
with ExitStack() as stack:
    _ = stack.callback(print, "last"), stack.enter_context(step(1)), stack.callback({}.pop, 1)
@step("call")
def decorated(): return 5
decorated()
import warnings
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("once")
    for _ in range(2): warnings.warn("careful", RuntimeWarning)
[(record.category, str(record.message), record.lineno) for record in caught]
with warnings.catch_warnings(action="error"): warnings.warn("fatal")
""")
