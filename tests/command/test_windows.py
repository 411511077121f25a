"""What differs on Windows: names in UTF-16, line ends, paths, and waits that no signal ends. Wine runs the command."""
import ast
import itertools
import ntpath
import os
import pty
import select
import signal
import termios
import time

from support import LONGHAND, CommandTest

WORDS = ["ünï", "日本語", "𝄞 clef", 'a "quoted" \\ word\\', ""]


class Windows(CommandTest):
    def evaluate(self, expression, *arguments, **options):
        status, output, errors = self.run_command("-c", f"import os, sys; print(ascii({expression}))", *arguments,
                                                  **options)
        self.assertEqual((status, errors), (0, ""))
        return ast.literal_eval(output)

    def test_names_for_the_system(self):
        self.assertEqual(self.evaluate("(sys.platform, os.name, os.sep, os.pathsep, os.linesep, sys.maxsize)"),
                         ("win32", "nt", "\\", ";", "\r\n", 2**63 - 1))

    def test_arguments_and_variables_are_unicode(self):
        self.assertEqual(self.evaluate("sys.argv[1:]", *WORDS), WORDS)
        self.assertEqual(self.evaluate("os.environ['MIXED_case']", env={**os.environ, "Mixed_Case": WORDS[2]}), WORDS[2])

    def test_scripts_modules_and_files_have_unicode_names(self):
        self.write("папка/модуль.py", "value = '𝄞'\r\n")
        self.write("другая/пакет.py", "")
        self.write("папка/скрипт 𝄞.py", "import os, модуль, пакет\r\nopen('日本.txt', 'w').write(модуль.value)\r\n"
                   "print(модуль.__file__.split(os.sep)[-2:], sorted(os.listdir()))\r\n1 / 0\r\n")
        status, output, errors = self.run_command("папка\\скрипт 𝄞.py", env={**os.environ, "PYTHONPATH": "none;другая"})
        self.assertEqual((status, output), (1, "['папка', 'модуль.py'] ['другая', 'папка', '日本.txt']\r\n"))
        self.assertIn('папка\\скрипт 𝄞.py", line 4', errors)
        self.assertEqual((self.folder / "日本.txt").read_text(), "𝄞")

    def test_a_path_may_be_long(self):
        self.assertEqual(self.evaluate("[os.makedirs(p := 'x' * 99 + '/y' * 120), open(p + '/f', 'w').close(), "
                                       "os.listdir(p)][2]"), ["f"])

    def test_text_has_crlf_and_bytes_pass_unchanged(self):
        program = ("import sys; lines = sys.stdin.readlines(); print(lines, flush=True)\n"
                   "sys.stdout.buffer.write(b'\\n\\x1a\\n')\n"
                   "for name, newline in ('usual', None), ('raw', ''): open(name, 'w', newline=newline).writelines(lines)")
        self.assertEqual(self.run_command("-c", program, given=b"a\r\nb\x1a\nc"),
                         (0, "['a\\n', 'b\\x1a\\n', 'c']\r\n\n\x1a\n", ""))
        self.assertEqual((self.folder / "usual").read_bytes(), b"a\r\nb\x1a\r\nc")
        self.assertEqual((self.folder / "raw").read_bytes(), b"a\nb\x1a\nc")

    def test_the_prompt_takes_crlf(self):
        self.assertEqual(self.run_command("-i", given=b"for n in 1, 2:\r\n    n\r\n\r\n6 * 7\r\n")[:2],
                         (0, "1\r\n2\r\n42\r\n"))

    def test_paths_agree_with_cpython(self):
        paths = ["", ".", "a", "a/b\\", "..\\a\\..\\..", "\\a", "/", "C:", "c:a.b", "C:\\", "C:/A\\.\\b.txt", "D:\\..\\a",
                 "\\\\server\\share", "//server/share/a\\..\\b", "\\\\?\\UNC\\server\\share\\a", "\\\\?\\C:\\a"]
        calls = [(name, (path,)) for path in paths
                 for name in ("split", "splitdrive", "splitext", "normpath", "normcase", "dirname", "basename")]
        calls += [("join", pair) for pair in itertools.product(paths, repeat=2)]
        calls += [("commonpath", (["C:\\a\\b", "c:/A/c"],)), ("join", (b"a", b"b"))]
        self.write("calls", repr(calls))
        answers = self.evaluate("[getattr(os.path, name)(*given) for name, given in eval(open('calls').read())]")
        self.assertEqual(len(answers), len(calls))
        for (name, given), answer in zip(calls, answers):
            self.assertEqual(answer, getattr(ntpath, name)(*given), (name, given))
        self.assertEqual(self.evaluate("(os.path.relpath('C:/a/b', 'c:/A/c'), *map(os.path.isabs, ['C:/', 'C:', '/a']))"),
                         ("..\\b", True, False, False))

    # Wine cannot cancel a read from a pipe of Linux's, so tests/platform has that case.
    def test_limits_end_loops_and_naps(self):
        for source in "while True: pass", "import time; time.sleep(1000)":
            process = self.start(source, "--timeout", "0.2")
            self.assertEqual(process.wait(100), 3, source)

    def test_a_console_takes_unicode_and_ctrl_c(self):
        child, terminal = pty.fork()
        if child == 0:
            mode = termios.tcgetattr(0)
            mode[0] &= ~termios.ICRNL  # Wine takes over the terminal only when it is first read.
            termios.tcsetattr(0, termios.TCSANOW, mode)
            os.execv(LONGHAND, [LONGHAND, "-q"])
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.waitpid, child, 0)
        self.addCleanup(os.kill, child, signal.SIGKILL)
        deadline = time.monotonic() + 60
        for keys, answer in (("", ">>>"), ("print(chr(ord('ж') + 1))\r", "з"),
                             ("while True: print(6 * 7); __import__('time').sleep(1000)\r\r", "42"),
                             ("\x03", "KeyboardInterrupt"), ("2 ** 10\r", "1024")):
            os.write(terminal, keys.encode())
            shown = b""
            while answer.encode() not in shown:
                self.assertLess(time.monotonic(), deadline, (answer, shown[-500:]))
                shown += os.read(terminal, 4096) if select.select([terminal], [], [], 1)[0] else b""

    def test_deep_recursion(self):
        self.assertEqual(self.run_command("-c", "import sys, functools; sys.setrecursionlimit(10**6)\n"
                                          "f = functools.cache(lambda n: n and f(n - 1) + 1); print(f(50000))"),
                         (0, "50000\r\n", ""))

    def test_the_profiler_takes_samples(self):
        status, _, errors = self.run_command("--profile", "-c", "import time\ndef busy():\n"
                                             "    while time.process_time() < 0.5: pass\nbusy()")
        self.assertEqual(status, 0)
        self.assertIn("busy", errors)
