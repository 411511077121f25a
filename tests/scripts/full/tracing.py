"""sys.settrace, sys.setprofile, and the tools that are built on them."""
import cProfile
import io
import pdb
import pstats
import sys


def events_of(function, *arguments):
    seen = []

    def trace(frame, event, argument):
        seen.append(f"{event[0]}{frame.f_lineno - frame.f_code.co_firstlineno}")
        return trace

    sys.settrace(trace)
    try:
        function(*arguments)
    except KeyError:
        seen.append("raised")
    finally:
        sys.settrace(None)
    print(function.__name__, *seen)


def branches(flag):
    if flag:
        value = 1
    else:
        value = 2
    return value


def loops():
    total = 0
    for number in range(2):
        total += number
    while total < 3:
        total += 1


def numbers():
    yield 1
    yield 2


def consumes():
    return sum(numbers())


def catches():
    try:
        {}[1]
    except KeyError:
        value = 0
    return value


def escapes():
    {}[1]


for _ in range(2):  # The second time, the instructions have their special forms.
    events_of(branches, True)
    events_of(branches, False)
    events_of(loops)
    events_of(consumes)
    events_of(escapes)
    for function in loops, consumes, catches:
        function()

calls = []
sys.setprofile(lambda frame, event, argument: calls.append((event, getattr(argument, "__name__", None))))
len([branches(True)])
sys.setprofile(None)
print(calls)


def broken(frame, event, argument):
    raise ValueError("from the trace function")


sys.settrace(broken)
try:
    branches(True)
except ValueError as error:
    print(error, sys.gettrace())


def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


with cProfile.Profile() as profile:
    fibonacci(10)
print([figures[:2] for (_, _, name), figures in pstats.Stats(profile).stats.items() if name == "fibonacci"])

output = io.StringIO()
debugger = pdb.Pdb(stdin=io.StringIO("next\nnext\np value\nvalue = 7\ncontinue\n"), stdout=output, nosigint=True,
                   readrc=False)
debugger.use_rawinput = False
print(debugger.runcall(branches, True), [line for line in output.getvalue().split("\n") if "test" not in line and
                                         ".py" not in line])
