import math


def fail(counter):
    return countre  # noqa: F821


try:
    try:
        math.sqr(2)
    except AttributeError as error:
        error.add_note("a note")
        raise KeyError("key") from error
except KeyError:
    try:
        fail(1)
    finally:
        assert sys.argv, "unreached"  # noqa: F821
