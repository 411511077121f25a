class Point:
    __match_args__ = ("x", "y")

    def __init__(self, x, y):
        self.x, self.y = x, y


class Colour:
    RED = "red"


def describe(subject):
    match subject:
        case None | True:
            return "singleton"
        case 0 | -1.5 | 2j | "text":
            return "literal"
        case Colour.RED:
            return "constant"
        case []:
            return "empty"
        case [Point(0, 0), *_, last]:
            return "from the origin", last
        case [first, *middle, (a, b) | {"pair": [b, a]}] if first:
            return first, middle, a, b
        case {"kind": "circle", "radius": int(radius) | float(radius), **rest}:
            return radius, rest
        case Point(x, y=0) as point if x > 0:
            return "on the axis", point.x
        case str() | bytes():
            return "other text"
        case other:
            return "unknown", type(other).__name__


for subject in (None, True, 0, 2j, "text", "red", (), [Point(0, 0), 5, 6], [1, 2, 3, (4, 5)], [1, {"pair": (6, 7)}],
                [0, (1, 2)], {"kind": "circle", "radius": 2.5, "x": 1}, {"kind": "circle"}, Point(3, 0), Point(-3, 0),
                "ab", range(0)):
    print(describe(subject))

for pattern in "Point(1, 2, 3)", "Point(1, x=2)", "describe()":
    try:
        exec(f"match Point(1, 2):\n case {pattern}: pass")
    except TypeError as error:
        print(error)
