"""Prints what an operation gives, or a digest of what it gives over a whole table of operands."""
import itertools


def outcome(function, *arguments, **keywords):
    try:
        return repr(function(*arguments, **keywords))
    except (ArithmeticError, ValueError, TypeError, MemoryError) as error:
        return f"{type(error).__name__}: {error}"


def show(function, *arguments):
    for argument in arguments:
        print(ascii(argument), "->", outcome(function, *(argument if type(argument) is tuple else (argument,))))


def table(title, function, *columns):
    digest = count = 0
    for arguments in itertools.product(*columns):
        text = outcome(function, *arguments).encode("utf-8", "surrogatepass")
        digest = (digest * 1000003 + int.from_bytes(text, "little")) % (2**89 - 1)
        count += 1
    print(title, count, digest)


def around(*values):
    return [sign * (value + step) for value in values for step in (-1, 0, 1) for sign in (1, -1)]


INFINITY = float("inf")
INTS = around(1, 7, 256, 2**31, 2**32, 2**53, 2**61, 2**63, 2**64, 2**127, 2**128, 2**192 - 2**64, 3**200, 2**1024)
FLOATS = [sign * value for sign in (1, -1) for value in (
    0.0, 5e-324, 2.2250738585072014e-308, 1e-5, 0.0001, 0.1, 0.5, 1.0, 1.5, 2.5, 2.675, 3.0, 25.0, 710.0, 1234567.891,
    1e15, 1e16, 2.0**53, 2.0**63, 2.0**64, 1e22, 1e23, 1e308, 1.7976931348623157e308, INFINITY)] + [float("nan")]
