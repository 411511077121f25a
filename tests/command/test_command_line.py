import signal
import subprocess

from support import LONGHAND, CommandTest

SHOW = "import sys; print(__name__, sys.argv)"


class Starting(CommandTest):
    def test_each_way_to_name_a_program(self):
        self.write("tools/__main__.py", "from . import show")
        self.write("tools/show.py", SHOW)
        self.write("show.py", SHOW)
        self.assertEqual(self.run_command("show.py", "-c", "é"), (0, "__main__ ['show.py', '-c', 'é']\n", ""))
        self.assertEqual(self.run_command("-uc", SHOW, "a"), (0, "__main__ ['-c', 'a']\n", ""))
        self.assertEqual(self.run_command("-m", "show"), (0, f"__main__ ['{self.folder}/show.py']\n", ""))
        self.assertEqual(self.run_command("-mtools"), (0, f"tools.show ['{self.folder}/tools/__main__.py']\n", ""))
        self.assertEqual(self.run_command("-", "a", given=SHOW.encode()), (0, "__main__ ['-', 'a']\n", ""))
        self.assertEqual(self.run_command(given=SHOW.encode()), (0, "__main__ ['']\n", ""))

    def test_a_shebang_script_imports_from_beside_itself(self):
        self.write("bin/helper.py", "VALUE = 7")
        script = self.write("bin/tool", f"#!{LONGHAND}\nimport helper\nprint(helper.VALUE)\n")
        script.chmod(0o755)
        self.assertEqual(subprocess.check_output([script], cwd="/"), b"7\n")

    def test_help_and_version(self):
        self.assertRegex(self.run_command("--version")[1], r"^Longhand \d+\.\d+\.\d+ ")
        self.assertIn("--max-memory", self.run_command("--help")[1])

    def test_wrong_usage(self):
        for arguments in (["--nonsense"], ["-c"], ["absent.py"], ["."], ["--timeout", "soon", "-c", "1"],
                          ["--max-memory", "1X", "-c", "1"], ["--max-memory=1K", "-c", "1"], ["--max-steps", "-1"]):
            status, output, errors = self.run_command(*arguments)
            self.assertEqual((status, output, errors[:10]), (2, "", "longhand: "), arguments)


class Ending(CommandTest):
    def test_statuses_keep_the_output(self):
        for ending, status in ("pass", 0), ("1 / 0", 1), ("sys.exit(7)", 7), ("sys.exit()", 0), ("sys.exit('why')", 1):
            self.assertEqual(self.run_command("-c", f"import sys; print('kept', end=''); {ending}")[:2],
                             (status, "kept"))

    def test_an_open_file_is_flushed(self):
        self.run_command("-c", "file = open('notes', 'w'); file.write('kept'); cycle = [file]; cycle += [cycle]; 1 / 0")
        self.assertEqual((self.folder / "notes").read_text(), "kept")

    def test_interruption(self):
        for work in ("while True: pass", "input()", "import time; time.sleep(99)", "pow(3, 1 << 10**6, 7**10**6)"):
            process = self.start(f"print('ready', flush=True)\n{work}")
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), -signal.SIGINT, work)
            self.assertTrue(process.stderr.read().endswith(b"KeyboardInterrupt\n"))

    # The signal comes while the script is held up in writing, so it is over before the read begins.
    def test_interruption_just_before_a_read(self):
        process = self.start("import os, sys\nsys.stdout.write('x' * 10**6)\nos.read(0, 1)")
        process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        process.stdout.read(10**6 - 1)
        self.assertEqual(process.wait(60), -signal.SIGINT)

    def test_a_closed_pipe_is_quiet(self):
        process = self.start("while True: print('line')")
        process.stdout.readline()
        process.stdout.close()
        self.assertEqual((process.wait(60), process.stderr.read()), (141, b""))

    def test_lost_output_is_reported(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([LONGHAND, "-c", "print(1)"], stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 120)
        self.assertIn(b"No space left", done.stderr)

    def test_limits(self):
        stubborn = "print('kept')\nwhile True:\n  try: sum(range(10**12))\n  except BaseException: pass"
        for option, value in ("--max-steps", "10000"), ("--timeout", "0.5"):
            status, output, errors = self.run_command(option, value, "-c", stubborn)
            self.assertEqual((status, output), (3, "kept\n"))
            self.assertIn(option, errors)
        self.assertEqual(self.start("input()", "--timeout", "0.1").wait(60), 3)
        status, _, errors = self.run_command("--max-memory", "64M", "-c", "a = []\nwhile True: a.append([1])")
        self.assertEqual((status, errors.splitlines()[-1]), (1, "MemoryError"))
