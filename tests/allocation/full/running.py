"""The bytecode cache and the compiled tier."""
import os
import sys
import tempfile
import types

from failing import survives

with tempfile.TemporaryDirectory() as folder:
    sys.path.insert(0, folder)
    sys.dont_write_bytecode = False
    with open(f"{folder}/cached.py", "w") as file:
        file.write("def value(): return 'text', 10**30, 1.5\n")

    def load():
        sys.modules.pop("cached", None)
        return __import__("cached").value()

    def store():
        if os.access(entry, os.F_OK):
            os.remove(entry)
        return load()

    survives(load)
    [entry] = [each.path for each in os.scandir(f"{folder}/__pycache__")]
    survives(store)
    assert os.listdir(f"{folder}/__pycache__") == [os.path.basename(entry)]


class Point:
    def __init__(self, x):
        self.x = x


def hot():
    """Only the first round allocates, and the last, which runs as machine code."""
    kept, index, rounds = [], 0, 0
    while rounds < 200:
        index += 1
        if index == 200:
            index, rounds = 0, rounds + 1
        if rounds % 199 == 0 and index > 195:
            kept.append((Point(index * 2.5).x, [index << 60], str(index), {index: rounds}))
    return kept


survives(lambda: types.FunctionType(hot.__code__.replace(), globals())())
