import sys


def echo():
    try:
        while True:
            try:
                print("got", (yield "ready"))
            except KeyError:
                yield "recovered"
    finally:
        print("closed")


generator = echo()
print(next(generator), generator.send(1), generator.throw(KeyError), next(generator), generator.close())


def inner():
    received = yield 1
    try:
        yield received
    except ValueError:
        return "interrupted"
    return "finished"


def outer():
    print((yield from inner()))
    yield from [7, 8]
    return 9


print(list(outer()))
generator = outer()
print(next(generator), generator.send("sent"), generator.throw(ValueError), next(generator))
try:
    next(generator)
except StopIteration as stop:
    print(stop.value)


def handling():
    try:
        raise KeyError("own")
    except KeyError:
        yield sys.exception()
        yield sys.exception()
    yield sys.exception()


generator = handling()
print(repr(next(generator)), sys.exception())
try:
    raise ValueError("caller's")
except ValueError:
    print([repr(item) for item in generator], repr(sys.exception()))


def leaking():
    yield next(iter([]))


def reentrant():
    yield next(generator)


for generator in leaking(), reentrant():
    try:
        for _ in generator:
            pass
    except (RuntimeError, ValueError) as error:
        print(repr(error), repr(error.__cause__))

for _ in echo():
    break
print("after the loop")


def nested(depth):
    if depth:
        yield from nested(depth - 1)
    yield depth


print(sum(nested(500)), sum(x * y for x in range(4) for y in range(x) if y), (x for x in ()).__qualname__)


class Pause:
    def __await__(self):
        return (yield "paused")


class Resource:
    async def __aenter__(self):
        return await Pause()

    async def __aexit__(self, kind, *_):
        print("released", kind)
        return True


async def numbers():
    for number in range(3):
        await Pause()
        yield number


async def main():
    async with Resource() as value:
        print("acquired", value)
        raise KeyError
    async for number in numbers():
        if number == 1:
            continue
        print(number)
    else:
        print("exhausted")
    return [n async for n in numbers()], [n async for n in (m + 1 async for m in numbers())], await anext(numbers(), 5)


coroutine = main()
pauses = 0
try:
    coroutine.send(None)
    while coroutine.send("answer") == "paused":
        pauses += 1
except StopIteration as stop:
    print(stop.value, pauses)
