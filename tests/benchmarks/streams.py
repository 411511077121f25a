"""Races everyday operations on files and streams against CPython, and prints how many times as long Longhand takes.

usage: streams.py LONGHAND PYTHON
"""
import io
import json
import os
import subprocess
import sys
import tempfile
import time

LINES = [f"line {number} of a file of text\n" for number in range(200_000)]
ROUNDS = 5


def write_lines():
    with open("text", "w", encoding="utf-8") as file:
        for line in LINES:
            file.write(line)


def print_lines():
    with open("printed", "w", encoding="utf-8") as file:
        for number in range(100_000):
            print(number, "é", file=file)


def reading(name, action, mode="r", encoding="utf-8"):
    def run():
        with open(name, mode, encoding=None if "b" in mode else encoding) as file:
            action(file)
    return run


def iterate(file):
    for _ in file:
        pass


def small_reads(file):
    while file.read(16):
        pass


def seeks(file):
    for place in range(0, 5_000_000, 100):
        file.seek(place)
        file.read(8)


def tells(file):
    for _ in range(20_000):
        file.readline()
        file.tell()


def small_writes(file, piece=b"12345678"):
    for _ in range(200_000):
        file.write(piece)


def opening():
    for _ in range(5000):
        open("text", encoding="utf-8").close()


def statuses():
    for _ in range(20_000):
        os.stat("text")


OPERATIONS = {
    "write lines": write_lines, "print": print_lines, "iterate lines": reading("text", iterate),
    "iterate non-ASCII lines": reading("printed", iterate),
    "iterate in KOI8-R": reading("text", iterate, "r", "koi8-r"),
    "readlines": reading("text", lambda file: file.readlines()), "read all": reading("text", lambda file: file.read()),
    "small text reads": reading("text", small_reads), "tell": reading("text", tells),
    "iterate bytes": reading("text", iterate, "rb"), "small reads": reading("text", small_reads, "rb"),
    "seek and read": reading("text", seeks, "rb"), "small writes": reading("bytes", small_writes, "wb"),
    "BytesIO writes": lambda: small_writes(io.BytesIO()),
    "StringIO writes": lambda: small_writes(io.StringIO(), "12345678"),
    "BytesIO reads": lambda: small_reads(io.BytesIO(bytes(3_000_000))),
    "StringIO lines": lambda: iterate(io.StringIO("".join(LINES))), "open and close": opening, "stat": statuses,
}


def seconds(operation):
    start = time.process_time()
    operation()
    return time.process_time() - start


def measure(command):
    with tempfile.TemporaryDirectory() as folder:
        return json.loads(subprocess.check_output([os.path.abspath(command), os.path.abspath(__file__)], cwd=folder))


if len(sys.argv) == 1:
    print(json.dumps({name: min(seconds(operation) for _ in range(ROUNDS)) for name, operation in OPERATIONS.items()}))
else:
    ours, theirs = map(measure, sys.argv[1:])
    for name in ours:
        print(f"{name:26}{ours[name] / theirs[name]:5.2f}")
