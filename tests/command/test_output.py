"""Output never vanishes or lands in the wrong place."""
import os
import signal
import subprocess

from support import LONGHAND, CommandTest

ECHO = "import sys\nfor line in sys.stdin: print(line)"


class Output(CommandTest):
    def shell(self, line, source):
        done = subprocess.run(["sh", "-c", line, LONGHAND, source], capture_output=True, cwd=self.folder, timeout=120)
        return done.returncode, done.stdout, done.stderr

    def test_a_failure_is_remembered_past_a_read_or_an_error_message(self):
        for source in ECHO, "import sys; print(1); print(2, file=sys.stderr)":
            status, _, errors = self.shell('seq 1000 | "$0" -c "$1" >/dev/full', source)
            self.assertEqual(status, 120)
            self.assertIn(b"No space left", errors)

    def test_a_filter_ends_when_its_reader_does(self):
        self.assertEqual(self.shell('yes | "$0" -c "$1" | head -1', ECHO)[:2], (0, b"y\n"))

    def test_a_replaced_stream_that_cannot_flush(self):
        status, _, errors = self.run_command("-c", "import sys; sys.stdout = open('/dev/full', 'w'); print(1)")
        self.assertEqual(status, 120)
        self.assertIn("No space left", errors)

    def test_a_closed_stream_is_none(self):
        source = "import sys; file = open('o', 'w'); print('stray', flush=True); file.write(repr(sys.stdout))"
        self.assertEqual(self.shell('"$0" -c "$1" >&-', source), (0, b"", b""))
        self.assertEqual((self.folder / "o").read_text(), "None")

    def test_a_blocked_write_obeys_the_time_limit_and_control_c(self):
        for source in "print('x' * 10**6)", "while True: print('x')":
            self.assertEqual(self.start(source, "--timeout", "0.3").wait(60), 3)
            process = self.start(source)
            process.stdout.read(1)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), -signal.SIGINT)

    def test_a_limit_on_file_size_is_an_error(self):
        status, _, errors = self.shell('ulimit -f 1; "$0" -c "$1"', "with open('o', 'w') as f: f.write('x' * 9999)")
        self.assertEqual(status, 1)
        self.assertIn(b"OSError: [Errno 27]", errors)

    def test_the_plain_locales_pass_any_bytes_through(self):
        for locale in "C", "C.UTF-8":
            done = subprocess.run([LONGHAND, "-c", "print(input())"], input=b"a\xff\n", capture_output=True,
                                  env={**os.environ, "LC_ALL": locale})
            self.assertEqual(done.stdout, b"a\xff\n")

    def test_text_and_bytes_stay_in_order(self):
        source = "import sys; print(input()); sys.stdout.buffer.write(sys.stdin.buffer.read()); print('c')"
        self.assertEqual(self.run_command("-c", source, given=b"a\nb\n"), (0, "a\nb\nc\n", ""))
