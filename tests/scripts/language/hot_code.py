# What a script sees must not change once its loops are hot enough to be compiled.
import sys
import weakref

HOT = 100_000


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


def numbers_keep_their_identity(wide, real):
    lost = 0
    for i in range(HOT):
        whole, fraction = (wide, real) if i % 2 else (i + 1000, i / 2)
        computed = i * 1.5
        copy = computed if i % 3 else computed + 1
        kept = [max(wide, i), min(real, computed, 1e9), abs(wide), int(wide), float(real)]
        lost += i % 2 == 1 and (whole is not wide or fraction is not real)
        lost += i % 3 != 0 and copy is not computed
        lost += i > 1 and any(first is not second for first, second in zip(kept, (wide, real, wide, wide, real)))
    return lost


print("lost identities:", numbers_keep_their_identity(10**12, 0.25))


def meddle(i):
    if i == HOT - 2:
        sys._getframe(1).f_locals["step"] = "changed"
        sys._getframe(2).f_locals["total"] = 0.5


def meddled_with(i):
    step = 1
    meddle(i)
    return len(step) if isinstance(step, str) else step


def variables_written_from_outside():
    total = 0
    for i in range(HOT):
        step = meddled_with(i)
        total += step
    return total


print("written from outside:", variables_written_from_outside())


class Refused(Exception):
    pass


def refuse(n):
    if n % 2:
        raise Refused(n)


def unseen_exceptions():
    count, places, items = 2**63 - HOT, {(0, 1): 2}, [1, 2]
    for i in range(HOT):
        if i == HOT - 4:
            Refused.__init__ = lambda self, n: print("made", HOT - n)
        try:
            refuse(i)
            count += places[i % 4, 1] + items[i % 8]
        except Refused:
            count += 1
        except LookupError:
            count += 2
    return count


print("unseen exceptions:", unseen_exceptions())


def both(n):
    return n, n * 2**46


def tuples_that_are_needed_after_all():
    seen, found = {(7, 0.0), (HOT - 1, 0)}, 0
    for i in range(2 * HOT):
        low, high = both(i)
        found += (low, 0) in seen
    return low, high, found


print("tuples:", tuples_that_are_needed_after_all())


def globals_that_come_and_go():
    seen = set()
    for i in range(HOT):
        seen.add((WIDTH, sys.maxunicode, callable(round)))
        if i == HOT - 9:
            globals()["WIDTH"] = 4
        elif i == HOT - 7:
            sys.maxunicode, largest = 0, sys.maxunicode
        elif i == HOT - 5:
            globals()["round"] = None
    sys.maxunicode = largest
    return sorted(seen)


WIDTH = 3
print("globals:", globals_that_come_and_go())
elsewhere = type(both)(globals_that_come_and_go.__code__, {"WIDTH": 9, "HOT": HOT, "sys": sys})
print("the same code with other globals:", elsewhere())
