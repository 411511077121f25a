"""Arithmetic that threads share, as the command runs it."""
import os
import pty
import signal
import subprocess
import unittest
from pathlib import Path

from support import LONGHAND, UNDER_QEMU, CommandTest, needs_full_library

PI = Path(__file__).resolve().parents[2] / "examples/scripts/pi.py"
COUNT = f"import os; count = lambda: len(os.listdir('/proc/self/task')) - {UNDER_QEMU}\n"  # It has one of its own.
ENDLESS = "x = 3**3_000_000; print('began', flush=True)\nwhile True: str(x)"


class Threads(CommandTest):
    def test_option_sets_how_many_start(self):
        source = COUNT + "3**50_000; print(count()); 3**3_000_000; print(count())"
        for threads in ("1", "3"):
            self.assertEqual(self.run_command("--threads", threads, "-c", source), (0, f"1\n{threads}\n", ""))

    def test_default_follows_the_cores(self):
        one_core = {min(os.sched_getaffinity(0))}
        result = self.run_command("-c", COUNT + "3**3_000_000; print(count())",
                                  preexec_fn=lambda: os.sched_setaffinity(0, one_core))
        self.assertEqual(result, (0, "1\n", ""))

    def test_bad_count_is_a_usage_error(self):
        for count in ("0", "-1", "two"):
            status, _, errors = self.run_command("--threads", count, "-c", "pass")
            self.assertEqual(status, 2)
            self.assertIn("a positive whole number", errors)

    def test_limits(self):
        for limit, status, saying in ((["--timeout", "0.3"], 3, "--timeout"), (["--max-steps", "1000000"], 3, "steps"),
                                      (["--max-memory", "4M"], 1, "MemoryError")):
            result = self.run_command("--threads", "3", *limit, "-c", ENDLESS)
            self.assertEqual(result[0], status, limit)
            self.assertIn(saying, result[2])

    def test_interrupt(self):
        process = self.start(ENDLESS, "--threads", "3")
        self.assertEqual(process.stdout.readline(), b"began\n")
        process.send_signal(signal.SIGINT)
        self.assertIn(b"KeyboardInterrupt", process.communicate(timeout=60)[1])

    @needs_full_library
    @unittest.skipIf(UNDER_QEMU, "qemu cannot start a thread in the child of a process that had several")
    def test_fork(self):
        source = ("import os\nx = 3**2_000_000\nchild = os.fork()\nright = x * x % 1009 == pow(3, 4_000_000, 1009)\n"
                  "if child: print(right, os.wait()[1])\nelse: raise SystemExit(not right)")
        self.assertEqual(self.run_command("--threads", "3", "-c", source), (0, "True 0\n", ""))


class Pi(CommandTest):
    def test_a_million_digits(self):
        status, output, errors = self.run_command("--threads", "2", PI, "1000000")
        self.assertEqual((status, errors, len(output)), (0, "", 3 + 1_010_000))
        self.assertTrue(output.endswith("22090106105779458151\n"))

    def test_progress_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([LONGHAND, PI, "100000000"], stdout=subprocess.DEVNULL, stderr=theirs) as process:
            os.close(theirs)
            try:
                shown = b""
                while b"terms" not in shown:
                    shown += os.read(ours, 100)
            finally:
                process.kill()
        self.assertRegex(shown, rb"summing the series: \d+% of 7,052,188 terms")

    def test_bad_argument(self):
        status, _, errors = self.run_command(PI, "many")
        self.assertEqual(status, 1)
        self.assertIn("usage", errors)
