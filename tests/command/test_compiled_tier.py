import itertools
import os
import re
from pathlib import Path

import random_objects
import random_programs
from support import CommandTest

HOT_LOOP = "def total(n):\n    s = 0\n    for i in range(n):\n        s += i\n    return s\nprint(total(10**6))\n"


def trial(mode):
    return {**os.environ, "LONGHAND_JIT_TRIAL": mode}


class CompiledTierTest(CommandTest):
    def test_only_hot_code_is_compiled(self):
        self.assertIn("total (line 1): compiled to", self.run_command("--jit-report", "-c", HOT_LOOP)[2])
        self.assertEqual(self.run_command("--jit-report", "-c", HOT_LOOP.replace("10**6", "100")), (0, "4950\n", ""))
        self.assertEqual(self.run_command("--no-jit", "--jit-report", "-c", HOT_LOOP), (0, "499999500000\n", ""))

    def test_a_threshold_of_zero_compiles_at_once(self):
        _, _, report = self.run_command("--jit-threshold", "0", "--jit-report", "-c", HOT_LOOP.replace("10**6", "3"))
        self.assertIn("total (line 1): compiled to", report)

    def test_a_bad_threshold_is_refused(self):
        for threshold in "-1", "soon":
            status, _, errors = self.run_command("--jit-threshold", threshold, "-c", "pass")
            self.assertEqual(status, 2)
            self.assertIn("--jit-threshold", errors)

    def test_the_report_says_where_compiled_code_keeps_leaving(self):
        source = "def f():\n    s = 0\n    for i in range(10**6):\n        if i > 500000:\n            s += 0.5\nf()"
        self.assertRegex(self.run_command("--jit-report", "-c", source)[2], r"keeps leaving compiled code at line [45]")

    def test_dumps_run_the_program_and_show_its_source_lines(self):
        script = self.write("total.py", HOT_LOOP)
        for stage, expected in ("ir", r"total, after allocate_registers:"), ("asm", r"\bjo\b"):
            status, output, listing = self.run_command("--dump", stage, script)
            self.assertEqual((status, output), (0, "499999500000\n"))
            self.assertRegex(listing, expected)
            self.assertIn("s += i", listing)

    def test_perf_can_name_compiled_functions(self):
        _, output, _ = self.run_command("--jit-perf-map", "-c", HOT_LOOP + "import os; print(os.getpid())")
        names = Path(f"/tmp/perf-{output.split()[1]}.map")
        self.addCleanup(names.unlink)
        self.assertRegex(names.read_text(), r"(?m)^[0-9a-f]+ [0-9a-f]+ py::total$")

    def test_no_memory_is_both_writable_and_executable(self):
        _, output, _ = self.run_command("-c", HOT_LOOP + "print(open('/proc/self/maps').read())")
        self.assertIn(" r-x", output)
        self.assertNotIn(" rwx", output)

    def test_random_programs_print_what_the_interpreter_prints(self):
        seeds = range(int(os.environ.get("LONGHAND_SEEDS", 10)))
        for writer, seed in itertools.product((random_programs, random_objects), seeds):
            script = self.write(f"seed_{seed}.py", writer.make_program(seed))
            status, expected, _ = self.run_command("--no-jit", "-W", "ignore", script)
            self.assertEqual(status, 0)
            for mode in "on", "exits":
                with self.subTest(writer=writer.__name__, seed=seed, mode=mode):
                    status, output, errors = self.run_command("-W", "ignore", script, env=trial(mode))
                    self.assertEqual((status, errors), (0, ""))
                    for line, expected_line in zip(output.splitlines(), expected.splitlines(), strict=True):
                        self.assertEqual(line, expected_line)

    def test_the_step_limit_stops_at_the_same_point(self):
        script = self.write("counting.py", (
            "def twice(n): return n * 2 if n % 3 else n\n"
            "def odd(n):\n    for k in range(n):\n        if k % 2: yield k\n"
            "i = 0\nwhile True:\n    i += twice(i) % 5 + sum(odd(i % 7)) + 1\n    print(i)\n"))
        for steps in "777", "5000", "1000001":
            expected = self.run_command("--no-jit", "--max-steps", steps, script)
            self.assertNotEqual(expected[0], 0)
            for options in {}, {"env": trial("on")}, {"env": trial("exits")}:
                self.assertEqual(self.run_command("--max-steps", steps, script, **options), expected)

    def test_the_time_limit_ends_a_compiled_loop(self):
        source = "def f():\n    while True: pass\nf()"
        status, _, errors = self.run_command("--jit-threshold", "0", "--jit-report", "--timeout", "1", "-c", source)
        self.assertEqual(status, 3)
        self.assertIn("f (line 1): compiled to", errors)

    def test_the_memory_limit_holds_in_a_compiled_loop(self):
        source = ("def f():\n    chain, i = None, 0\n    try:\n        while True:\n"
                  "            chain, i = (chain, i * 1.5, i * 1000), i + 1\n"
                  "    except MemoryError:\n        chain = None\n    print(i > 10000)\nf()")
        self.assertEqual(self.run_command("--jit-threshold", "999", "--max-memory", "32M", "-c", source),
                         (0, "True\n", ""))

    def test_machine_code_is_freed_with_its_function(self):
        source = f"for i in range(3000):\n    exec({HOT_LOOP.replace('10**6', '5')!r}, {{}})"
        status, output, report = self.run_command("--jit-report", "--max-memory", "4M", "-c", source, env=trial("on"))
        self.assertEqual((status, output), (0, "10\n" * 3000))
        self.assertGreaterEqual(len(re.findall(r"total \(line 1\): compiled to", report)), 3000)
