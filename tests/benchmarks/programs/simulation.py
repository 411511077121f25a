"""A discrete-event simulation whose processes are generators, and an interpreter that visits a tree."""
import functools
import heapq
import random
from collections import deque


class Clock:
    def __init__(self):
        self.now, self.agenda, self.serial = 0.0, [], 0

    def plan(self, process, delay=0.0, value=None):
        self.serial += 1
        heapq.heappush(self.agenda, (self.now + delay, self.serial, process, value))

    def run(self):
        while self.agenda:
            self.now, _, process, value = heapq.heappop(self.agenda)
            try:
                action, *details = process.send(value)
            except StopIteration:
                continue
            getattr(self, "on_" + action)(process, *details)

    def on_wait(self, process, delay):
        self.plan(process, delay)

    def on_take(self, process, desk):
        desk.queue.append(process)
        if len(desk.queue) == 1:
            self.plan(process, value=self.now)


class Desk:
    def __init__(self, clock):
        self.clock, self.queue, self.served = clock, deque(), 0

    def __len__(self):
        return len(self.queue)

    def __enter__(self):
        self.served += 1

    def __exit__(self, *details):
        self.queue.popleft()
        if self:
            self.clock.plan(self.queue[0], value=self.clock.now)


def customer(clock, desks, waits):
    for _ in range(300):
        yield "wait", random.expovariate(0.1)
        desk, arrival = min(desks, key=len), clock.now
        waits.append((yield "take", desk) - arrival)
        with desk:
            yield "wait", random.random()


def counted(function):
    @functools.wraps(function)
    def wrapper(*arguments, **options):
        wrapper.calls += 1
        return function(*arguments, **options)
    wrapper.calls = 0
    return wrapper


class Scope(dict):
    def __init__(self, outer, pairs=()):
        super().__init__(pairs)
        self.outer = outer

    def __missing__(self, name):
        return self.outer[name]


@counted
def evaluate(form, scope):
    if isinstance(form, str):
        return scope[form]
    if isinstance(form, int):
        return form
    head, *rest = form
    if head == "if":
        test, first, second = rest
        return evaluate(first if evaluate(test, scope) else second, scope)
    if head == "lambda":
        names, body = rest
        return lambda *values: evaluate(body, Scope(scope, zip(names, values)))
    return evaluate(head, scope)(*[evaluate(part, scope) for part in rest])


random.seed(4)
clock, waits = Clock(), []
desks = [Desk(clock) for _ in range(6)]
for _ in range(150):
    clock.plan(customer(clock, desks, waits))
clock.run()
top = {"+": lambda a, b: a + b, "<": lambda a, b: a < b}
body = ["if", ["<", "n", 2], "n", ["+", ["f", ["+", "n", -1]], ["f", ["+", "n", -2]]]]
top["f"] = evaluate(["lambda", ["n"], body], top)
print(f"{max(waits):.4f}", top["f"](21), evaluate.calls)
