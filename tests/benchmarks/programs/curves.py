# Points that wander along curves: __slots__, operators, default and keyword arguments, and calls into `math`.
import math
from math import cos, sin


class Vector:
    __slots__ = ("x", "y", "z")

    def __init__(self, x=0, y=0, z=0):
        self.x = x
        self.y = y
        self.z = z

    def __add__(self, other):
        if not isinstance(other, Vector):
            raise TypeError("not a vector")
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other):
        return self + other * -1

    def __mul__(self, factor):
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    __rmul__ = __mul__

    def __lt__(self, other):
        return self.x < other.x

    def distance(self, other):
        return math.sqrt((self.x - other.x) ** 2 + (self.y - other.y) ** 2 + (self.z - other.z) ** 2)

    def blend(self, other, share, rest=None):
        if rest is None:
            rest = 1 - share
        return Vector(self.x * rest + other.x * share, self.y * rest + other.y * share)


class Curve:
    def __init__(self, points):
        self.points = points

    def __len__(self):
        return len(self.points)

    def __call__(self, time):
        level = [self.points[index] for index in range(len(self))]
        for count in range(len(level) - 1, 0, -1):
            for index in range(count):
                level[index] = level[index].blend(level[index + 1], share=time)
        return level[0]


curves = [Curve([Vector(sin(seed * step), y=cos(seed + step)) for step in range(4)]) for seed in range(1, 6)]
point, leftmost, travelled = Vector(0.5, 0.5), Vector(), 0.0
for number in range(40000):
    curve = curves[number % len(curves)]
    time = min(abs(point.x), 0.99)
    target = curve(time)
    moved = target + 0.1 * (curve(time + 0.01) - target)
    travelled += moved.distance(point)
    point = moved
    if point < leftmost:
        leftmost = point
print(round(travelled, 3), round(leftmost.x, 6))
