"""Barnes and Hut's tree code, with a vector class that is made, copied and indexed all the time."""
import math
import random
from copy import copy


class Vector:
    __slots__ = ("x", "y", "z")

    def __init__(self, x=0.0, y=0.0, z=0.0):
        self.x, self.y, self.z = x, y, z

    def __getitem__(self, axis):
        return self.x if axis == 0 else self.y if axis == 1 else self.z

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other):
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __iadd__(self, other):
        self.x += other.x
        self.y += other.y
        self.z += other.z
        return self

    def __mul__(self, factor):
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    __rmul__ = __mul__

    def __neg__(self):
        return Vector(-self.x, -self.y, -self.z)

    def __abs__(self):
        return math.sqrt(self.dot(self))

    def __copy__(self):
        return Vector(self.x, self.y, self.z)

    def dot(self, other):
        return self.x * other.x + self.y * other.y + self.z * other.z


class Body:
    def __init__(self, place, mass):
        self.place, self.mass, self.speed = place, mass, Vector()

    def weigh(self):
        return self.mass

    def pull(self, body, total):
        if body is not self:
            gap = body.place - self.place
            total += (self.mass / (abs(gap) + 0.05) ** 3) * -gap


class Cell:
    OPENING = 0.8

    def __init__(self, centre, size):
        self.centre, self.size, self.parts = centre, size, [None] * 8

    def insert(self, body):
        index = sum(1 << axis for axis in range(3) if body.place[axis] > self.centre[axis])
        part = self.parts[index]
        if part is None:
            self.parts[index] = body
            return
        if not isinstance(part, Cell):
            shift = Vector(*[self.size / 4 * (1 if index >> axis & 1 else -1) for axis in range(3)])
            self.parts[index] = Cell(self.centre + shift, self.size / 2)
            self.parts[index].insert(part)
        self.parts[index].insert(body)

    def weigh(self):
        self.mass, self.place = 0.0, Vector()
        for part in filter(None, self.parts):
            self.mass += part.weigh()
            moment = copy(part.place)
            self.place += moment * part.mass
        self.place = self.place * (1 / self.mass)
        return self.mass

    def pull(self, body, total):
        if self.size < Cell.OPENING * abs(body.place - self.place):
            return Body.pull(self, body, total)
        for part in self.parts:
            if part:
                part.pull(body, total)


random.seed(3)
bodies = [Body(Vector(*(random.random() - 0.5 for _ in "xyz")), 0.001) for _ in range(500)]
for step in range(10):
    root = Cell(Vector(), 4.0)
    for body in bodies:
        root.insert(body)
    root.weigh()
    for body in bodies:
        force = Vector()
        root.pull(body, force)
        body.speed += 0.01 * force
    for body in bodies:
        body.place += body.speed * 0.01
print("%.9f" % abs(bodies[0].place))
