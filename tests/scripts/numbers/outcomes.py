"""Prints what an operation gives, or digests of what it gives over a whole table of operands.

Each operand has a digest of the cases that it is in. Where those differ from the test's expected output, the cases
whose operands all have a wrong digest are printed, and the failing ones are among them.
"""
import itertools
import sys

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
WIDTH = 4
MODULUS = 14776331  # The largest prime that fits.
MOST_SHOWN = 20
try:
    with open(sys.argv[0].removesuffix(".py") + ".out", encoding="utf-8") as file:
        expected = [line.split()[-1] for line in file if " digests " in line]
except FileNotFoundError:
    expected = []


def outcome(function, *arguments, **keywords):
    try:
        return repr(function(*arguments, **keywords))
    except (ArithmeticError, ValueError, TypeError, MemoryError) as error:
        return f"{type(error).__name__}: {error}"


def show(function, *arguments):
    for argument in arguments:
        print(ascii(argument), "->", outcome(function, *(argument if type(argument) is tuple else (argument,))))


def table(title, function, *columns):
    columns = [list(column) for column in columns]
    starts = itertools.accumulate(map(len, columns), initial=0)
    places = [range(start, start + len(column)) for start, column in zip(starts, columns)]
    digests = [0] * sum(map(len, columns))
    count = 0
    for arguments, operands in zip(itertools.product(*columns), itertools.product(*places)):
        number = int.from_bytes(outcome(function, *arguments).encode("utf-8", "surrogatepass"), "little") % MODULUS
        for operand in operands:
            digests[operand] = (digests[operand] * 1000003 + number) % MODULUS
        count += 1
    marks = ["".join([DIGITS[digest // 62**place % 62] for place in range(WIDTH)]) for digest in digests]
    print(title, count, "digests", "".join(marks))
    wanted = expected.pop(0) if expected else "".join(marks)
    wrong = [[value for value, place in zip(column, its_places) if not wanted.startswith(marks[place], WIDTH * place)]
             for column, its_places in zip(columns, places)]
    for arguments in itertools.islice(itertools.product(*wrong), MOST_SHOWN):
        print("  suspect:", title, ascii(arguments), "->", outcome(function, *arguments))


def library_table(title, function, *columns):
    """For what the C library computes. Any must give ten figures, and only Linux's is held to the rest."""
    def roughly(*arguments):
        try:
            result = function(*arguments)
        except OverflowError:
            return "too large"  # The message may be the library's too.
        return f"{result:.10g}" if isinstance(result, (float, complex)) else result

    table(title, roughly, *columns)
    table("exactly " + title, function, *columns)


def around(*values):
    return [sign * (value + step) for value in values for step in (-1, 0, 1) for sign in (1, -1)]


INFINITY = float("inf")
INTS = around(1, 7, 256, 2**31, 2**32, 2**53, 2**61, 2**63, 2**64, 2**127, 2**128, 2**192 - 2**64, 3**200, 2**1024)
FLOATS = [sign * value for sign in (1, -1) for value in (
    0.0, 5e-324, 2.2250738585072014e-308, 1e-5, 0.0001, 0.1, 0.5, 1.0, 1.5, 2.5, 2.675, 3.0, 25.0, 710.0, 1234567.891,
    1e15, 1e16, 2.0**53, 2.0**63, 2.0**64, 1e22, 1e23, 1e308, 1.7976931348623157e308, INFINITY)] + [float("nan")]
