"""The stated limits, each met under a cap on memory and time."""
from support import CommandTest


class Limits(CommandTest):
    def run_capped(self, source):
        script = self.write("big.py", source)
        status, output, errors = self.run_command("--max-memory", "1G", "--timeout", "100", script)
        return output.strip() if status == 0 else errors.splitlines()[-1]

    def test_what_is_below_them_runs(self):
        branches = "".join(f"elif x == {n}: y = {n}\n" for n in range(1, 5000))
        for source, expected in [
            (f"x = 4999\nif x == 0: y = 0\n{branches}print(y)", "4999"),
            ("print(" + "(" * 199 + "1" + ")" * 199 + ")", "1"),
            ("x = 1\nprint(" + " + ".join(["x"] * 900) + ")", "900"),
            ("".join(" " * depth + "if 1:\n" for depth in range(99)) + " " * 99 + "print(1)", "1"),
            ("".join(" " * depth + "try: pass\n" + " " * depth + "finally:\n" for depth in range(10)) + " " * 10
             + "print(1)", "1"),
            ("import sys, functools\nsys.setrecursionlimit(10**6)\n"
             "def f(n): return n and 1 + f(n - 1)\nprint(f(999_990))", "999990"),
        ]:
            self.assertEqual(self.run_capped(source), expected, source[:40])

    def test_what_is_above_them_is_refused(self):
        for source, expected in [
            ("(" * 201 + ")" * 201, "SyntaxError: too many nested"),
            ("x" + " + x" * 100_000, "SyntaxError"),
            ("-" * 100_000 + "1", "SyntaxError"),
            ("lambda: " * 100_000 + "1", "SyntaxError"),
            ("".join(" " * depth + "if 1:\n" for depth in range(101)) + " " * 101 + "pass", "IndentationError"),
            ("".join(" " * depth + "try: pass\n" + " " * depth + "finally:\n" for depth in range(60)) + " " * 60
             + "pass", "SyntaxError: too many statically nested blocks"),
            ("def f(): f()\nf()", "RecursionError"),
            ("1 << 10**18", "MemoryError"),
            ("10 ** 10**18", "MemoryError"),
            ("'x' * 2**31", "MemoryError"),
            ("[0] * 2**40", "MemoryError"),
        ]:
            self.assertEqual(self.run_capped(source)[:len(expected)], expected, source[:40])
