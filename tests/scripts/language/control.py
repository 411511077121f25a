import sys


def leave(how):
    for round_number in range(2):
        try:
            try:
                if how == "break":
                    break
                if how == "continue":
                    continue
                if how == "return":
                    return "returned"
                if how == "raise":
                    raise KeyError(how)
            except KeyError as error:
                print("caught", error)
            else:
                print("no error")
            finally:
                print("inner", round_number)
        finally:
            print("outer", sys.exception())
    else:
        return "exhausted"
    return "broke"


for how in "break", "continue", "return", "raise", "":
    print(leave(how))


def overriding():
    value = 1
    try:
        return value
    finally:
        value = 2


def swallowing():
    while True:
        try:
            raise ValueError
        finally:
            break
    return sys.exception()


print(overriding(), swallowing())

try:
    try:
        1 / 0
    except ZeroDivisionError as first:
        try:
            raise KeyError("k") from first
        except KeyError:
            raise ValueError
except ValueError as last:
    print(repr(last.__context__), repr(last.__context__.__cause__), last.__cause__, last.__traceback__.tb_lineno)
print("last" in globals(), sys.exc_info())


class Manager:
    def __init__(self, name, swallows=False):
        self.name, self.swallows = name, swallows

    def __enter__(self):
        print("enter", self.name)
        return self.name, 0

    def __exit__(self, kind, value, traceback):
        print("exit", self.name, kind, value, traceback is not None)
        return self.swallows


def managed():
    for _ in range(2):
        with Manager("a", True) as (name, _), Manager("b"):
            raise IndexError(name)
    with Manager("c"):
        return "value"


print(managed())
for action in "with 1: pass", "raise 1", "raise", "raise KeyError from 1", "assert [], 'why'", "a, b = 1", \
        "a, b = 1, 2, 3", "a, *b, c = [1]", "del missing", "try: 1/0\nexcept 1: pass":
    try:
        exec(action)
    except Exception as error:
        print(repr(error))

try:
    try:
        raise ExceptionGroup("all", [KeyError(1), ValueError(2), OSError(3)])
    except* KeyError as part:
        print(repr(part))
    except* ValueError:
        raise TypeError("new")
except ExceptionGroup as rest:
    print(repr(rest))


def noisy(value):
    print("evaluating", value)
    return value


print(noisy(1) < noisy(2) < noisy(0) < noisy(5), noisy(0) or noisy([]) or noisy("x"), noisy(1) and noisy(0))
if not noisy(1) < noisy(0) < noisy(3) and (noisy(2) in [1, 2] or noisy(9)):
    print("taken")
first, *middle, last = a = b = [1, 2, 3, 4]
a[0], a[a[0]] = 2, 9
print(first, middle, last, b, [y for x in range(4) if (y := x * 2) > 2], y, {*"aa", *[]}, {**{1: 2}, 1: 3, 2: 4})
print({n: [m for m in range(n)] for n in range(3)}, {3, 1, 2, 100, 64}, f"{1:>{2 + 2}}|{'é'!a}|{first=}|{2.5:.0f}")


def walrus():
    x = 1
    return x + (x := 10) + x


print(walrus())
