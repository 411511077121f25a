"""Everyday operations of the modules that CPython writes in C. race_library.py runs this on each interpreter.

usage: library_operations.py PATTERN

For each operation whose name matches, it prints a line of JSON: the name, its best time, and a checksum of its result.
"""
import bisect
import csv
import decimal
import heapq
import io
import json
import os
import pickle
import random
import re
import struct
import sys
import tempfile
import time
import zlib
from collections import deque
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

SIZE = 5000
LEAST_SECONDS = 0.05
chance = random.Random(1)
numbers = [chance.randrange(10**6) for _ in range(SIZE)]
ordered = sorted(numbers)
rows = [[str(number), f"name {number}", 'says "hi", twice' if number % 5 == 0 else "é", str(number / 7)]
        for number in numbers]
records = [{"id": number, "name": f"name {number}", "tags": ["a", "é"], "score": number / 7, "ok": True}
           for number in numbers]
lines = [",".join(row) + "\n" for row in rows]
moments = [datetime(2020, 1, 1) + timedelta(minutes=number, microseconds=number) for number in numbers]
stamps = [moment.isoformat() for moment in moments]
prices = [f"{number // 100}.{number % 100:02}" for number in numbers]
amounts = [Decimal(price) + 1 for price in prices]
thirds = [amount / 3 for amount in amounts]
layout = struct.Struct("<iHd8s")
packed = b"".join(layout.pack(number, 7, number / 7, b"name") for number in numbers)
cent, rate, east = Decimal("0.01"), Decimal("1.0725"), timezone(timedelta(hours=2))


class Point:
    def __init__(self, x, y):
        self.x, self.y = x, y

    def __repr__(self):
        return f"Point({self.x}, {self.y})"


def written_csv():
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    return file.getvalue()


def sliding_window():
    window, total = deque(maxlen=50), 0
    for number in numbers:
        window.append(number)
        total += window[0]
    return total


def drained_queue():
    queue = deque()
    for number in numbers:
        queue.appendleft(number)
        queue.rotate(1)
    return [queue.popleft() for _ in numbers]


def heap_sorted(items):
    heap = []
    for item in items:
        heapq.heappush(heap, item)
    return [heapq.heappop(heap) for _ in items]


def insertion_sorted():
    items = []
    for number in numbers:
        bisect.insort(items, number)
    return items


def seeded(draw):
    def run():
        chance.seed(2)
        return [draw() for _ in numbers]
    return run


def shuffled():
    chance.seed(2)
    chance.shuffle(items := numbers[:])
    return items


def write_lines(file, pieces):
    with file:
        for piece in pieces:
            file.write(piece)
        return file.tell()


def read_lines(mode, **options):
    with open(path, mode, **options) as file:
        return [line for line in file]


def at_precision(digits, operation):
    context = decimal.Context(digits, Emax=decimal.MAX_EMAX)
    left, right = context.divide(22, 7), context.divide(1000, 997)
    return lambda: getattr(context, operation)(*(left, right)[:1 if operation == "sqrt" else 2])


points = [Point(number, "a") for number in numbers]
pairs = [(number / 7, number) for number in numbers]
binary_lines = [line.encode() for line in lines]
as_csv, as_json = written_csv(), json.dumps(records)
as_pickle, pickled_points = pickle.dumps(records), pickle.dumps(points)
folder = tempfile.TemporaryDirectory()
path = os.path.join(folder.name, "lines")
write_lines(open(path, "wb"), binary_lines)

OPERATIONS = {
    "io write text": lambda: write_lines(open(path, "w", encoding="utf-8"), lines),
    "io write bytes": lambda: write_lines(open(path, "wb"), binary_lines),
    "io read text": lambda: read_lines("r", encoding="utf-8"),
    "io read bytes": lambda: read_lines("rb"),
    "io StringIO": lambda: write_lines(io.StringIO(), lines),
    "csv write": written_csv,
    "csv read": lambda: list(csv.reader(io.StringIO(as_csv))),
    "csv DictReader": lambda: list(csv.DictReader(io.StringIO(as_csv))),
    "json dumps": lambda: json.dumps(records),
    "json dumps, each": lambda: [json.dumps(record) for record in records],
    "json loads": lambda: json.loads(as_json),
    "pickle dumps": lambda: len(pickle.dumps(records)),
    "pickle loads": lambda: pickle.loads(as_pickle),
    "pickle dumps instances": lambda: len(pickle.dumps(points)),
    "pickle loads instances": lambda: pickle.loads(pickled_points),
    "pickle round trip, each": lambda: [pickle.loads(pickle.dumps(point)) for point in points],
    "struct pack": lambda: [struct.pack("<iHd", number, 7, 0.5) for number in numbers],
    "struct unpack_from": lambda: [layout.unpack_from(packed, index * layout.size) for index in range(SIZE)],
    "struct iter_unpack": lambda: list(layout.iter_unpack(packed)),
    "datetime make": lambda: [datetime(2020, 5, 17, number % 24, number % 60) for number in numbers],
    "datetime add": lambda: [moment + timedelta(days=3) for moment in moments],
    "datetime subtract": lambda: [(moment - moments[0]).total_seconds() for moment in moments],
    "datetime sort": lambda: sorted(moments),
    "datetime isoformat": lambda: [moment.isoformat() for moment in moments],
    "datetime fromisoformat": lambda: [datetime.fromisoformat(stamp) for stamp in stamps],
    "datetime strftime": lambda: [moment.strftime("%d %b %Y %H:%M") for moment in moments],
    "datetime zones": lambda: [datetime.fromtimestamp(number, UTC).astimezone(east).hour for number in numbers],
    "datetime days": lambda: [date.fromordinal(number + 1).weekday() for number in numbers],
    "decimal parse": lambda: [Decimal(price) for price in prices],
    "decimal str": lambda: [str(amount) for amount in amounts],
    "decimal format": lambda: [f"{third:,.2f}" for third in thirds],
    "decimal sum": lambda: sum(amounts),
    "decimal multiply and round": lambda: [(amount * rate).quantize(cent) for amount in amounts],
    "decimal divide": lambda: [amount / rate for amount in amounts],
    "decimal add, 28 digits": lambda: sum(thirds),
    "decimal multiply, 28 digits": lambda: [third * third for third in thirds],
    "decimal sort": lambda: sorted(amounts),
    "decimal power": lambda: [amount ** 12 for amount in amounts],
    "decimal sqrt": lambda: [amount.sqrt() for amount in amounts],
    **{f"decimal {operation}, {digits:,} digits": at_precision(digits, operation)
       for digits in (10**4, 10**5) for operation in ("add", "multiply", "divide", "sqrt")},
    "deque window": sliding_window,
    "deque queue": drained_queue,
    "heapq ints": lambda: heap_sorted(numbers),
    "heapq tuples": lambda: heap_sorted(pairs),
    "heapq nsmallest": lambda: heapq.nsmallest(100, numbers),
    "bisect search": lambda: [bisect.bisect(ordered, number) for number in numbers],
    "bisect insort": insertion_sorted,
    "random random": seeded(chance.random),
    "random randint": seeded(lambda: chance.randint(1, 100)),
    "random choice": seeded(lambda: chance.choice(numbers)),
    "random shuffle": shuffled,
}


def best_time(operation):
    times = []
    while len(times) < 2 or sum(times) < LEAST_SECONDS:
        start = time.process_time()
        operation()
        times.append(time.process_time() - start)
    return min(times)


with folder:
    for name, operation in OPERATIONS.items():
        if re.search(sys.argv[1], name):
            print(json.dumps([name, best_time(operation), zlib.crc32(repr(operation()).encode())]))
