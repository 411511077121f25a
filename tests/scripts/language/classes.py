def attempt(action):
    try:
        print(action())
    except Exception as error:
        print(repr(error))


class Base:
    registry = []

    def __init_subclass__(cls, tag=None):
        Base.registry.append((cls.__name__, tag))

    def who(self):
        return ["Base"]

    @classmethod
    def create(cls):
        return cls.__name__


class Left(Base, tag="left"):
    def who(self):
        return ["Left"] + super().who()

    @classmethod
    def create(cls):
        return "via " + super().create()


class Right(Base):
    def who(self):
        return ["Right"] + super(Right, self).who()


class Both(Left, Right):
    __secret = 1

    def who(self):
        return ["Both", self.__secret, __class__.__name__] + super().who()  # noqa: F821


print(Both().who(), Both.create(), Base.registry, [cls.__name__ for cls in Both.__mro__], Both._Both__secret)
attempt(lambda: type("Bad", (Base, Left), {}))


class Vector:
    __slots__ = ("x", "y")

    def __init__(self, x, y=0):
        self.x, self.y = x, y

    def __repr__(self):
        return f"Vector({self.x}, {self.y})"

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y) if isinstance(other, Vector) else NotImplemented

    def __rmul__(self, factor):
        return Vector(self.x * factor, self.y * factor)

    def __lt__(self, other):
        return self.x < other.x if isinstance(other, Vector) else NotImplemented

    def __getitem__(self, index):
        return (self.x, self.y)[index]

    def __call__(self, scale=1):
        return self.x * scale

    @property
    def size(self):
        return abs(self.x) + abs(self.y)

    @size.setter
    def size(self, value):
        self.x = value


v = Vector(1, 2)
v += Vector(y=1, x=1)
v.size = 5
print(v, 2 * v, v > Vector(0), list(v), 3 in v, v(), v(scale=2), v.size, sorted([v, Vector(-1)]), v[:1])
for action in (lambda: v + 1, lambda: v * 2, lambda: v < 1, lambda: setattr(v, "z", 1), lambda: Vector(),
               lambda: Vector.__new__(Vector).x, lambda: len(v), lambda: object(1)):
    attempt(action)


class Meta(type):
    @classmethod
    def __prepare__(mcls, name, bases, **options):
        return {"prepared": options}

    def __new__(mcls, name, bases, members, **options):
        return super().__new__(mcls, name, bases, members)

    def __call__(cls, *arguments):
        return "called", super().__call__(), arguments


class Field:
    def __set_name__(self, owner, name):
        self.name = name

    def __get__(self, instance, owner):
        return self.name, instance is None


class Made(metaclass=Meta, size=3):
    """Documented."""
    field = Field()
    count: int = 0

    def __getattr__(self, name):
        self.seen = name
        return name.upper()


made = Made(1)[1]
print(Made.prepared, Made.field, made.field, made.other, vars(made), Made.__annotations__, list(vars(Made)))


class Stack(list):
    def __init__(self, *items):
        super().__init__(items)
        self.name = "stack"


class Tally(dict):
    def __missing__(self, key):
        return 0


tally = Tally()
tally["a"] += 2
print(Stack(1, 2) + [3], Stack(1).name, tally, tally["b"], type("Number", (int,), {})("7") + 1)


class Returns:
    def __init__(self):
        return 1


attempt(Returns)


def scopes():
    name = "function"

    class Inner:
        seen = name
        other = "class"
        inside = [name for _ in other[:1]]
    return Inner.seen, Inner.inside, Inner.__qualname__


print(scopes())
