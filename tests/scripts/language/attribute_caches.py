# An instance moves between shapes and a dict, and a class's attributes are cached. Neither may ever show.
import abc
import copy


class Point:
    def __init__(self):
        self.x, self.y = 1, 2


def total(point):
    return sum(point.x + point.y for _ in range(100))


point = Point()
held = point.__dict__
print(total(point), held is vars(point))
held["x"] = 10
print(total(point))
del held
print(total(point), total(copy.copy(point)), vars(point))
del point.x
point.z, point.x = 5, 3
print(total(point), list(vars(point)))
vars(point)[7] = "not a name"
print(total(point), vars(point))
point.__dict__ = shared = {"x": 0, "y": 0}
other = Point()
other.__dict__ = shared
del shared
total(point), total(other)
point.x = 4
print(total(other), vars(point) is vars(other))


class Meta(abc.ABCMeta):
    pass


class Token:
    pass


class Settings(metaclass=Meta):
    size = 1
    token = Token()

    @classmethod
    def kind(cls):
        return "own"


def read():
    return {(Settings.size, type(Settings.token).__name__, Settings.kind()) for _ in range(50)}


print(read())
Token.__get__ = lambda self, instance, owner: "bound"
print(read())
Meta.size = property(lambda cls: "of the metaclass")
print(read())
Settings.__class__ = type("Other", (abc.ABCMeta,), {"kind": property(lambda cls: lambda: "replaced")})
print(read())
print([1.0, (2, [3])] in [[1.0, (2, [4])], [1.0, (2, [3])]], [float("nan")] in [[float("nan")]])
print((0.0, (1,)) in {(0, (1,))})
