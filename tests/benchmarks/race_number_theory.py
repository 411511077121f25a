"""Times ints from Python, their arithmetic and the number theory of `longint`, beside gmpy2's.

Both run this file on the same operands and must agree. They take turns, and the fastest round counts. A ratio above 1
means that Longhand is faster. gmpy2 cannot factor, so those rows have only a time.
"""
import argparse
import math
import random
import subprocess
import sys
import time
from pathlib import Path

CPYTHON = "/usr/bin/python3"
GMPY2_NAMES = {"extended_gcd": "gcdext", "fibonacci": "fib", "factorial": "fac", "int": "mpz"}
OPERATORS = {"product": lambda a, b: a * b, "square": lambda a: a * a, "quotient": lambda a, b: a // b, "pow": pow,
             "str": str}
SHORTEST_TURN = 0.02
LONG = (64, 128, 256, 2048, 40_000, 1_000_000)
MIDDLE = (256, 700, 2048, 8192, 37_000)
SHORT = (30, 60, 128, 256, 1024)

# The function, what it is given, the sizes, and how to make arguments from the module, a source of bits and a size.
CASES = [
    ("product", "bits", MIDDLE, lambda module, bits, size: (bits(size), bits(size))),
    ("square", "bits", MIDDLE, lambda module, bits, size: (bits(size),)),
    ("quotient", "bits of divisor", MIDDLE, lambda module, bits, size: (bits(2 * size), bits(size))),
    ("isqrt", "bits", MIDDLE, lambda module, bits, size: (bits(size),)),
    ("str", "bits", MIDDLE, lambda module, bits, size: (bits(size),)),
    ("int", "bits", MIDDLE, lambda module, bits, size: (str(bits(size)),)),
    ("pow", "bits", (256, 384, 521, 700, 1024, 2048, 4096),
     lambda module, bits, size: (bits(size - 1), bits(size), bits(size) | 1)),
    ("factorial", "as n", (100, 1000, 10**4, 10**6), lambda module, bits, size: (size,)),
    ("comb", "as n, and half of it", (100, 1000, 10**4, 10**6), lambda module, bits, size: (size, size // 2)),
    ("is_prime", "bits, prime", SHORT, lambda module, bits, size: (module.next_prime(bits(size)),)),
    ("is_prime", "bits, odd", SHORT, lambda module, bits, size: (bits(size) | 1,)),
    ("next_prime", "bits", SHORT, lambda module, bits, size: (bits(size),)),
    ("iroot", "bits, cube root", LONG, lambda module, bits, size: (bits(size), 3)),
    ("iroot", "bits, 17th root", LONG, lambda module, bits, size: (bits(size), 17)),
    ("is_square", "bits, square", LONG, lambda module, bits, size: (bits(size // 2) ** 2,)),
    ("is_square", "bits, 8k + 1", LONG, lambda module, bits, size: (8 * bits(size - 3) + 1,)),
    ("jacobi", "bits", LONG, lambda module, bits, size: (bits(size), bits(size) | 1)),
    ("extended_gcd", "bits", LONG, lambda module, bits, size: (bits(size), bits(size))),
    ("fibonacci", "as n", (90, 1000, 10**4, 10**5, 10**7), lambda module, bits, size: (size,)),
    ("primorial", "as n", (50, 1000, 10**4, 10**5, 10**7), lambda module, bits, size: (size,)),
    ("factor", "bits in each of two primes", (16, 32, 50, 66),
     lambda module, bits, size: (module.next_prime(bits(size)) * module.next_prime(bits(size)),)),
]


def digest(value):
    if isinstance(value, str):
        return len(value) + int(value[-9:])
    return sum(map(digest, value)) if isinstance(value, (tuple, list)) else int(value % 1_000_003)


def take_turn(library, index, size):
    module = __import__(library)
    name, kind, _, make = CASES[index]
    if library == "gmpy2":
        function = {**vars(module), **OPERATORS}[GMPY2_NAMES.get(name, name)]
    else:
        function = {**vars(math), **vars(module), **OPERATORS, "int": int}[name]
    source = random.Random(size)

    def bits(count):
        return getattr(module, "mpz", int)(source.getrandbits(count) | 1 << count - 1)

    # Enough operands that a branch predictor cannot learn them, and that luck evens out.
    count = 8 if name == "factor" else max(1, (400_000 if "odd" in kind else 20_000) // size)
    operands = [make(module, bits, size) for _ in range(count)]
    fastest, end = math.inf, time.perf_counter() + SHORTEST_TURN
    while (start := time.perf_counter()) < end:
        results = [function(*arguments) for arguments in operands]
        fastest = min(fastest, time.perf_counter() - start)
    print(fastest / count, digest(results))


def main():
    parser = argparse.ArgumentParser(prog="./dev bench number_theory", description=__doc__)
    parser.add_argument("functions", nargs="*", metavar="FUNCTION")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--longhand", default=str(Path(__file__).resolve().parents[2] / "build/longhand"))
    options = parser.parse_args()
    if options.runs < 1 or not set(options.functions) <= {case[0] for case in CASES}:
        parser.error("name functions from the table, and a positive number of runs")
    print("| Function | Size | Longhand, µs | against gmpy2 |\n|---|---|---|---|")
    for index, (name, kind, sizes, _) in enumerate(CASES):
        for size in sizes if name in (options.functions or [name]) else ():
            sides = {"longint": options.longhand} | ({} if name == "factor" else {"gmpy2": CPYTHON})
            best, digests = {}, set()
            for library in list(sides) * options.runs:
                command = [sides[library], __file__, "--turn", library, str(index), str(size)]
                seconds, result = subprocess.check_output(command).split()
                best[library] = min(float(seconds), best.get(library, float("inf")))
                digests.add(result)
            if len(digests) > 1:
                sys.exit(f"{name} differs from gmpy2's at {size} {kind}")
            ratio = f"{best['gmpy2'] / best['longint']:.2f}" if "gmpy2" in best else ""
            print(f"| {name} | {size:,} {kind} | {1e6 * best['longint']:,.3f} | {ratio} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--turn"]:
        take_turn(sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
    else:
        main()
