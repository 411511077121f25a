class Base:
    def __init__(self, value, *rest, scale=2, **more):
        self.value = value * scale

    def __enter__(self):
        return self

    def __exit__(self, *details):
        return False


class Derived(Base):
    __slots__ = ("extra",)

    def __add__(self, other):
        return Derived(self.value + other, 1, key=2)

    @property
    def text(self):
        return f"{self.value!r:>8} {super().__repr__()[:3]}"


def numbers(count):
    try:
        yield from (n * 1000.5 for n in range(count))
    finally:
        count = [count]


for round_number in range(2):
    with Derived(300) + 1000 as made:
        first, *rest = made.text, *numbers(2)
    try:
        {}[first]
    except KeyError as error:
        kept = ExceptionGroup("group", [error]).split(KeyError)
    match rest:
        case [head, *tail]:
            total = (lambda: head + sum(tail))()
