"""For `checked_run --fail-calls`, which looks for leaked memory at the end."""
import gc
import itertools
import os
from builtins import call_failing


def survives(function):
    """Whichever allocation fails, the function gives its usual result or a MemoryError, and leaves nothing open."""
    expected = function()
    descriptors = len(os.listdir("/proc/self/fd"))
    for count in itertools.count():
        was_reached, outcome = call_failing(function, count)
        if not (was_reached and isinstance(outcome, MemoryError)) and outcome != expected:
            raise AssertionError(f"line {function.__code__.co_firstlineno}, allocation {count}: {outcome!r}")
        if not was_reached:
            break
    gc.collect()
    assert len(os.listdir("/proc/self/fd")) <= descriptors, f"line {function.__code__.co_firstlineno} leaks descriptors"
