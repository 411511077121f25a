"""Files and streams in all three layers."""
import gc
import io
import mmap
import os
import random
import socket
import warnings


def attempt(action, *arguments, **options):
    try:
        return action(*arguments, **options)
    except (OSError, ValueError, TypeError, BufferError, LookupError) as error:
        return type(error).__name__


for encoding in "utf-8", "utf-16", "utf-8-sig", "utf-7", "koi8-r":
    for newline in None, "", "\r\n":
        with open("text", "w+", encoding=encoding, newline=newline) as file:
            file.write("один\nдва\r\nthree\r" * 500)
            file.seek(0)
            file.read(6000)
            places = [(file.tell(), file.readline()) for _ in range(12)]
            print(encoding, repr(newline), os.path.getsize("text"), repr(places[1][1]), file.newlines,
                  all(file.seek(place) == place and file.readline() == line for place, line in places[::-3]))

# A buffered file of any size of buffer acts as one in memory does.
chance = random.Random(5)
for size in 2, 7, 64, 8192:
    with open("bytes", "w+b", buffering=size) as file:
        model, differences = io.BytesIO(), []
        for step in range(400):
            count = chance.randrange(90)
            method, argument = chance.choice([
                ("write", bytes(chance.choices(b"ab\n", k=count))), ("read", count), ("readline", count),
                ("seek", count * 3), ("truncate", min(count * 4, len(model.getvalue())))])
            if (getattr(file, method)(argument), file.tell()) != (getattr(model, method)(argument), model.tell()):
                differences.append((step, method))
    with open("bytes", "rb") as file:
        print(size, differences, file.read() == model.getvalue())

near, far = socket.socketpair()
with near, far, near.makefile("rw") as both:
    far.sendall(b"first\nsecond\n")
    print(repr(both.readline()), both.write("reply\n"), both.flush(), repr(both.readline()), far.recv(9))

reader, writer = os.pipe2(os.O_NONBLOCK)
with open(reader, "rb") as source, open(writer, "wb", buffering=0) as target:
    print(source.read(1), target.write(b"abc"), source.peek(), source.read(), attempt(source.seek, 0))

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    forgotten = open("forgotten", "w")
    forgotten.write("kept")
    del forgotten
    gc.collect()
print([warning.category.__name__ for warning in caught], os.path.getsize("forgotten"))

with open("forgotten", "r+b") as file, mmap.mmap(file.fileno(), 0) as mapped:
    mapped[:2] = b"we"
    with memoryview(mapped):
        print(attempt(mapped.close), attempt(mapped.resize, 9), attempt(mapped.__setitem__, 4, b"x"))
    mapped.resize(6)
    print(mapped, mapped[::-1], mapped.find(b"pt"), file.read())

print([attempt(open, "text", *rest) for rest in [("rw",), ("rb", -1, "ascii"), ("r", 0), ("x",), ("r", -1, "none")]])
