"""Warnings that the runtime gives, and `_warnings`, which filters them."""
import _warnings
import os
import sys
import warnings


def show(action, *filter_rule):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter(*filter_rule or ["always"])
        try:
            action()
        except Warning as error:
            print("raised", repr(error))
    print([(item.category.__name__, str(item.message)[:36], os.path.basename(item.filename), item.lineno)
           for item in caught])


def old_function():
    _warnings.warn("use another", DeprecationWarning, stacklevel=2)


def three_times():
    for _ in range(2):
        old_function()
    old_function()


async def forgotten():
    pass


def forget():
    forgotten()


print(warnings.warn is _warnings.warn)
for rule in "always", "default", "module", "once", "ignore", "error":
    show(three_times, rule)
show(lambda: _warnings.warn_explicit(UserWarning("placed"), None, "elsewhere.py", 9))
show(forget)
show(lambda: open(sys.argv[0]).readable())
show(lambda: compile(r"'\d'", "escape.py", "eval"))
