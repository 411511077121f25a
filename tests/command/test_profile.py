import re

from support import CommandTest

# The time is the processor's, so a busy machine changes no share.
PROGRAM = """import time
def heavy():
    return sorted(range(20000), key=None, reverse=True)
def spin(seconds):
    end, total = time.process_time() + seconds, 0
    while time.process_time() < end:
        for n in range(20000): total += n * n
def main():
    spin(0.3)
    end = time.process_time() + 0.1
    while time.process_time() < end: heavy()
main()
print("done")
"""


class ProfileTest(CommandTest):
    def test_the_hottest_functions_and_lines_come_first(self):
        self.write("work.py", PROGRAM)
        for option in "--no-jit", "--jit-threshold=0":
            status, output, report = self.run_command(option, "--profile", "work.py")
            self.assertEqual((status, output), (0, "done\n"))
            self.assertRegex(report, r"function\n.*%  spin \(.*work.py:4\)\n")
            self.assertRegex(report, r"line\n.*%  .*work.py:7  for n in range")
            self.assertIn("work.py:3  return sorted", report)

    def test_stacks_are_written_with_names_as_plain_text(self):
        source = f"exec(compile({PROGRAM!r}, 'a;b\\n\\x1b', 'exec')); 1 / 0"
        status, _, report = self.run_command("--profile-output", "out/stacks.txt", "-c", source)
        self.assertEqual(status, 1)
        self.assertNotIn("\x1b", report[report.index("Profile:"):])
        stacks = dict(line.rsplit(" ", 1) for line in (self.folder / "out/stacks.txt").read_text().splitlines())
        hottest = max(stacks, key=lambda stack: int(stacks[stack]))
        self.assertEqual(re.sub(r" \(.*?\)", "", hottest), "<module>;<module>;main;spin")

    def test_wrong_use_is_refused_before_anything_runs(self):
        for options in ["--profile-output", "/dev/null/x"], ["--profile", "--trace"], ["--debug-adapter"]:
            status, output, errors = self.run_command(*options, "-c", "print(1)")
            self.assertEqual((status, output), (2, ""))
            self.assertIn("longhand: ", errors)
