import sys


def run(title, source):
    space = {}
    exec(source, space)
    print(title, space["result"])


run("lines", "result = 0\n" + "".join(f"v{n} = {n}; result += v{n}\n" for n in range(100_000)))
run("locals", "def f():\n" + "".join(f" v{n} = {n}.5\n" for n in range(70_000)) + " return v1 + v69999\nresult = f()")
run("cells", "def f():\n" + "".join(f" v{n} = {n}\n" for n in range(20_000))
    + " return lambda: [" + ", ".join(f"v{n}" for n in range(20_000)) + "]\nresult = sum(f()())")
run("constants", "result = sum([" + ", ".join(map(str, range(1_000_000))) + "])")
run("items", "x = 1\nresult = len({" + ", ".join(f"{n}: x" for n in range(100_000)) + "})")
run("arguments", "result = (lambda *rest: len(rest))(" + "0, " * 100_000 + ")")
run("functions", "".join(f"def f{n}(): return {n}\n" for n in range(20_000)) + "result = f19999()")
sys.set_int_max_str_digits(0)
run("digits", "result = " + "7" * 1_000_000 + " % 1000003")
for huge in "1 << 10**18", "'x' * 10**18", "[0] * 10**18", "bytes(10**18)":
    try:
        eval(huge)
    except (MemoryError, OverflowError):
        print("refused", huge)

# Long text is decoded in stretches, whose ends may fall inside a character.
for padding in range(3):
    euros = "a" * padding + "€" * 800000
    print((euros.encode() + b"\xe2").decode(errors="replace") == euros + "\ufffd")
