# sum(), list() and their kin take a generator's items without suspending it. Nothing may be able to tell.
import sys


def attempt(title, action):
    try:
        print(title, repr(action()))
    except (ArithmeticError, TypeError, ValueError) as error:
        print(title, type(error).__name__)


def each(items):
    for item in items:
        yield item


samples = [[], [1, 2, 3], [1, True, 2.5, 3], [0.1] * 10, [2**62] * 5, [1, 2, "x"], [1e100, 1.0, -1e100],
           [3, 1.0, 1, 3.0], [1.0, float("nan"), 0.5], [True, True, 0, True], [False, False, "x", False],
           [1, 2**70, 3, -2**70, 2]]
for consumer in sum, min, max, any, all, list, tuple:
    for sample in samples:
        attempt(consumer.__name__, lambda: consumer(each(sample)))

rest = each([False, False, True, False, 7])
print("any stops", any(rest), list(rest))
print("fresh numbers", list(n * 1000 for n in range(12)), list(n + 0.5 for n in range(12)))
print("best is kept", min(1000 + n % 7 for n in range(3, 30)), max(0.5 + n % 7 for n in range(3, 30)))
print("small ints", all(item is int(str(item)) for item in list(n + 1 for n in range(40))))


def listening():
    for number in range(4):
        heard.append((yield number))
    yield from each([10, 20])
    yield 30


heard = []
print("sent", sum(listening()), heard)


def consuming_itself():
    yield 1
    yield 2
    attempt("inside", lambda: sum(itself))
    yield 3
    print("running", itself.gi_running)
    yield 4


itself = consuming_itself()
print("outside", sum(itself))


def meddling():
    for number in range(20):
        if number == 9:
            target.clear()
        target.append(-len(target))
        yield number


target = []
target.extend(meddling())
print("meddled", target)


def failing():
    try:
        yield 1
        yield 2
        raise KeyError("first")
    except KeyError:
        yield 3
        yield 4
        print("handling", repr(sys.exception()))
        raise ValueError
    finally:
        print("finally")


partial = []
attempt("failing", lambda: partial.extend(failing()))
print(partial, sys.exception())
attempt("failing", lambda: sum(failing()))

after = each([1, 2, "x", 3, 4])
attempt("abandoned", lambda: sum(after))
print("goes on", next(after), next(after))
