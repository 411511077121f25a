import gc
import sys
import weakref


class Loud:
    def __init__(self, name):
        self.name = name

    def __del__(self):
        print("freed", self.name)

    def __bool__(self):
        return False

    def __iter__(self):
        return iter([1, 2])

    def method(self):
        return 1


def temporaries():
    Loud("statement")
    print("next")
    Loud("receiver").method()
    print(len([Loud("item")]), Loud("owner").name)
    if Loud("condition"):
        pass
    print(Loud("skipped") or "other")
    for _ in [Loud("looped over")]:
        _ = None
        break
    print("after the loop")
    try:
        print(Loud("argument"), 1 / 0)
    except ZeroDivisionError:
        print("handled")
    local = Loud("local")
    local = Loud("replacement")  # noqa: F841
    print("returning")


temporaries()
print("returned")

gc.disable()
first = Loud("cycle")
first.self = first
reference = weakref.ref(first, lambda _: print("callback"))
del first
print(reference() is not None)
gc.collect()
print(reference())

chain = None
for _ in range(1_000_000):
    chain = [chain]
del chain

items = [0]
print(sys.getrefcount(items))
alias = items
print(sys.getrefcount(items))
survivor = Loud("at exit")
