# Operator overloading, properties and short-lived objects.
import math


class Vector:
    __slots__ = ("x", "y", "z")

    def __init__(self, x, y, z):
        self.x = x
        self.y = y
        self.z = z

    def __add__(self, other):
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other):
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __mul__(self, factor):
        return Vector(self.x * factor, self.y * factor, self.z * factor)

    def dot(self, other):
        return self.x * other.x + self.y * other.y + self.z * other.z

    @property
    def unit(self):
        return self * (1 / math.sqrt(self.dot(self)))


class Sphere:
    def __init__(self, centre, radius):
        self.centre, self.radius = centre, radius

    def hit(self, origin, direction):
        offset = self.centre - origin
        along = offset.dot(direction)
        inside = self.radius ** 2 - offset.dot(offset) + along * along
        return along - math.sqrt(inside) if inside > 0 else None

    def normal(self, point):
        return (point - self.centre).unit


class Floor:
    def hit(self, origin, direction):
        return -(origin.y + 1) / direction.y if direction.y < 0 else None

    def normal(self, point):
        return Vector(0, 1, 0)


SCENE = [Floor()] + [Sphere(Vector(k - 2.0, 0.1 * k, 4.0 + k % 2), 0.6) for k in range(5)]
LIGHT = Vector(1.0, 2.0, -1.0).unit


def trace(origin, direction, depth=2):
    hits = [(distance, shape) for shape in SCENE if (distance := shape.hit(origin, direction)) and distance > 1e-6]
    if not hits:
        return 0.1
    distance, shape = min(hits, key=lambda hit: hit[0])
    point = origin + direction * distance
    normal = shape.normal(point)
    light = max(0.0, normal.dot(LIGHT))
    if depth == 0:
        return light
    return 0.7 * light + 0.3 * trace(point, direction - normal * (2 * normal.dot(direction)), depth=depth - 1)


eye = Vector(0.0, 0.0, 0.0)
print(sum(int(255 * trace(eye, Vector(x / 100, y / 100, 1.0).unit)) for x in range(-130, 130) for y in range(-99, 99)))
