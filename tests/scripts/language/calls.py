def show(function, *args, **kwargs):
    try:
        print(function(*args, **kwargs))
    except TypeError as error:
        print("TypeError:", error)


def every_kind(a, b=2, /, c=3, *rest, d, e=5, **more):
    return a, b, c, rest, d, e, more


def three(first, second, third):
    return first, second, third


def optional(a, b=1, *, flag=False):
    return a, b, flag


show(every_kind, 1, d=4)
show(every_kind, 1, 2, 3, 4, 5, d=6, a=7, z=8)
show(every_kind)
show(every_kind, 1)
show(every_kind, 1, 2, 3, c=4, d=5)
show(three)
show(three, 1)
show(three, 1, 2, 3, 4)
show(three, 1, 2, thrid=3)
show(optional, 1, 2, 3)
show(optional, 1, 2, 3, flag=1)
show(lambda a, /: a, a=1)
show(lambda: 0, 1)
print(three(*[1], *(2,), third=3), three(**{"first": 1}, **{"second": 2}, third=3), optional(0), optional(b=2, a=1))
show(lambda: three(**{"first": 1}, **{"first": 2}))
show(lambda: three(*1))
show(lambda: three(1, *1))
show(lambda: three(**1))
show(lambda: three(**{1: 2}))
show(lambda: 3())


def counter():
    count = 0

    def step(by=1):
        nonlocal count
        count += by
        return count
    return step


step = counter()
print(step(), step(10), counter()(), step.__qualname__, step.__closure__[0].cell_contents)
print([f() for f in [lambda: i for i in range(3)]], [f() for f in [lambda i=i: i for i in range(3)]])


def tag(name):
    print("evaluating", name)

    def decorate(function):
        print("applying", name)
        return lambda: name + function()
    return decorate


@tag("outer ")
@tag("inner ")
def decorated():
    return "body"


print(decorated())


def annotated(a: int, /, b: "text" = 1, *c: list[int], d: None, **e: int | str) -> float:  # noqa: F821
    """First line.

        Indented more.
    Back again.
    """


print(annotated.__annotations__, repr(annotated.__doc__), annotated.__defaults__)


def depth(n):
    return 0 if n == 0 else 1 + depth(n - 1)


print(depth(900))
try:
    depth(5000)
except RecursionError as error:
    print(error)
__import__("sys").setrecursionlimit(10**6 + 10)
print(depth(10**6))


def variables(a, *b):
    c = 1
    hidden = [locals()["d"] for d in range(2)]  # noqa: F841
    del c
    return sorted(locals())


def unbound(flag):
    if flag:
        value = 1
    try:
        return value
    except UnboundLocalError as error:
        return str(error)


print(variables(1), unbound(True), unbound(False))
space = {}
exec("def f(): return g\ng = 5", space)
print(space["f"](), eval("a + b", {"a": 1}, {"b": 2}), eval(compile(" 1 if 0 else 2".strip(), "text", "eval")))
