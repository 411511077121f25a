# What a script sees must not change once its loops are hot enough to be compiled.
import sys
import weakref

HOT = 600_000


class Noisy:
    def __init__(self, number):
        self.number = number

    def __del__(self):
        global last_freed
        last_freed = self.number


def objects_die_on_time():
    late = 0
    for i in range(HOT):
        held = Noisy(i)
        reference = weakref.ref(held)
        held = None
        late += last_freed != i or reference() is not None
    return late


print("late deaths:", objects_die_on_time())


def scale(n):
    return n * 2


def rebinding():
    global scale, abs
    total = 0
    for i in range(HOT):
        total += scale(i) + abs(-1)
        if i == HOT - 30:
            scale.__code__ = (lambda n: n * 3).__code__
        elif i == HOT - 20:
            scale = int
        elif i == HOT - 10:
            abs = int
    del abs
    return total


print("rebinding:", rebinding())


class Square:
    def __init__(self):
        self.side = 2

    def area(self):
        return self.side * self.side


class Flat(Square):
    def area(self):
        return 0


def changing_classes():
    shape, areas = Square(), []
    for i in range(HOT):
        area = shape.area()
        if i >= HOT - 5:
            areas.append(area)
        if i == HOT - 5:
            Square.area = lambda self: -self.side
        elif i == HOT - 4:
            Square.side = property(lambda self: 9)
        elif i == HOT - 3:
            shape.__class__ = Flat
        elif i == HOT - 2:
            shape.area = lambda: "own"
    return areas


print("changing classes:", changing_classes())


def inner(n):
    return 10 // n


def outer(n):
    doubled = n * 2
    return inner(doubled) + 1


def counting_down():
    for i in range(HOT, -1, -1):
        outer(i)


try:
    counting_down()
except ZeroDivisionError as error:
    traceback = error.__traceback__.tb_next
    while traceback:
        code = traceback.tb_frame.f_code
        print(code.co_name, traceback.tb_lineno - code.co_firstlineno)
        traceback = traceback.tb_next


def depth(n):
    return 0 if n == 0 else depth(n - 1) + 1


sys.setrecursionlimit(300_000)
print("depth:", depth(250_000))
sys.setrecursionlimit(1000)
try:
    depth(2000)
except RecursionError:
    print("too deep")


def small_ints_are_shared():
    cached = list(range(-5, 257))
    return sum(i % 262 - 5 is cached[i % 262] for i in range(HOT))


print("shared:", small_ints_are_shared())


def outgrowing_a_word():
    n = 2**63 - HOT
    for i in range(HOT + 2):
        n += 1
    return n


print("outgrowing:", outgrowing_a_word())
