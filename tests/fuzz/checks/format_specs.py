"""The three formatting languages."""
VALUES = 0, -12345, 10**40, 1.5, -0.0, 1e300, float("nan"), 1 - 2.5j, "é€text", True, b"bytes", [1]


def check(data):
    text = data.decode("utf-8", "surrogateescape")
    for value in VALUES:
        for action in format, lambda v, t: t.format(v, 9, x=v), lambda v, t: t % v, lambda v, t: data % (7, v):
            try:
                result = action(value, text)
            except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
                continue
            assert isinstance(result, bytes) or len(result) > 1000 or len(result) == len([*result])
