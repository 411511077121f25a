"""What was written for the first release, or by it, keeps working. These expectations never change."""
from pathlib import Path

from support import CommandTest

RELEASED = Path(__file__).resolve().parent / "released"
OUTPUT = (RELEASED / "script.out").read_text(encoding="utf-8")


class ReleasedTest(CommandTest):
    def test_a_script_prints_the_same(self):
        limits = "--max-memory", "64M", "--max-steps", "100000000", "--timeout", "100"
        for options in (), ("-u", "--no-specialise", *limits):
            self.assertEqual(self.run_command(*options, RELEASED / "script.py", "word"), (0, OUTPUT, ""))

    def test_its_stages_still_run(self):
        for stage in "tokens", "ast":
            self.assertEqual(self.run_command("--from", stage, RELEASED / f"{stage}.json", "word"), (0, OUTPUT, ""))

    def test_flags_and_statuses_are_the_same(self):
        script = self.write("module.py", "print(1)")
        spin = "-c", "while True: pass"
        for status, *words in (
                (0, "-V"), (0, "--version"), (0, "-h"), (0, "--help"), (0, "-m", "module"), (0, "-"),
                (0, "--trace", script), (0, "--check", script), (0, "--dump", "symbols", "--format", "json", script),
                (0, "--dump", "bytecode", "--format", "dot", script), (1, "--check", self.write("wrong.py", "1 +")),
                (1, "-c", "1 / 0"), (1, "--max-memory", "8M", "-c", "bytes(10**8)"), (2, "--no-such-flag"),
                (2, "missing.py"), (3, "--max-steps", "1000", *spin), (3, "--timeout", "0.01", *spin),
                (42, "-c", "import sys; sys.exit(42)")):
            self.assertEqual(self.run_command(*words)[0], status, words)
