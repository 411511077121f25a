"""Whatever is in the cache, an import gives what the source says. The input is a list of edits to a good entry."""
import atexit
import importlib
import os
import shutil
import sys
import tempfile

folder = tempfile.mkdtemp()
atexit.register(shutil.rmtree, folder)
sys.path.insert(0, folder)
with open(f"{folder}/cached.py", "w") as source:
    source.write("def value(n=3): return [k * 1.5 for k in range(n)], 'text', 10**30\n")
EXPECTED = importlib.import_module("cached").value()
[entry] = os.scandir(f"{folder}/__pycache__")
with open(entry, "rb") as file:
    GOOD = file.read()


def check(data):
    damaged = bytearray(GOOD)
    while len(data) >= 4:
        place, removed, added = int.from_bytes(data[:2]) % len(GOOD), data[2], data[3]
        damaged[place:place + removed] = data[4:4 + added]
        data = data[4 + added:]
    for load in __import__, importlib.import_module:
        with open(entry, "wb") as file:
            file.write(damaged)
        sys.modules.pop("cached", None)
        assert load("cached").value() == EXPECTED
