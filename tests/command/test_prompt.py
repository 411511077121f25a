import os
import pty
import select
import signal
import termios
import time

from support import LONGHAND, CommandTest


class Prompt(CommandTest):
    def open_terminal(self, *arguments):
        environment = {**os.environ, "HOME": str(self.folder), "TERM": "xterm", "NO_COLOR": "1"}
        self.child, self.terminal = pty.fork()
        if self.child == 0:
            os.execve(LONGHAND, [LONGHAND, *arguments], environment)
        self.addCleanup(os.close, self.terminal)
        self.unread = b""
        self.expect(">>> ")

    def expect(self, text):
        deadline = time.monotonic() + 30
        while text.encode() not in self.unread:
            ready = select.select([self.terminal], [], [], max(deadline - time.monotonic(), 0))[0]
            self.assertTrue(ready, f"{text!r} did not come after {self.unread!r}")
            self.unread += os.read(self.terminal, 4096)
        self.unread = self.unread.partition(text.encode())[2]

    def type(self, keys, *replies):
        os.write(self.terminal, keys.encode())
        for reply in replies:
            self.expect(reply)

    def leave(self, keys="\x04"):
        self.type(keys)
        for _ in range(3000):
            ended, status = os.waitpid(self.child, os.WNOHANG)
            if ended:
                return os.waitstatus_to_exitcode(status)
            time.sleep(0.01)
        self.fail("the prompt did not end")

    def test_blocks_values_and_errors(self):
        self.open_terminal()
        self.type("def f(x):\n", "... ")
        self.type("\treturn (x *\n", "... ")
        self.type("7)\n", "... ")
        self.type("\n", ">>> ")
        self.type("f(6)\n", "42\r\n", ">>> ")
        self.type("_ + len('é')\n", "43\r\n", ">>> ")
        self.type("f(6) +* 1\n", "SyntaxError", ">>> ")
        self.type("f(None)\n", "TypeError", ">>> ")
        self.assertEqual(self.leave("exit(5)\n"), 5)

    def test_pasted_code(self):
        self.open_terminal()
        self.type("class A:\n    x = 111\n\n    y = 222\nif A:\n    z = 1\nelse:\n    z = 2\nA.x + A.y + z\n",
                  "334\r\n", ">>> ")
        self.assertEqual(self.leave(), 0)

    def test_completion(self):
        self.open_terminal()
        self.type("greeting = 'hello'\n", ">>> ")
        self.type("gree\t", "ting")
        self.type(".isa\t", "greeting.isalpha", "greeting.isascii", ">>> ")
        self.type("lp\t", "ha")
        self.type("()\n", "True\r\n", ">>> ")
        self.assertEqual(self.leave(), 0)

    def test_control_c_cancels_a_line_or_a_computation(self):
        self.open_terminal()
        self.type("if (1 +\n", "... ")
        self.type("\x03", "KeyboardInterrupt", ">>> ")
        self.type("print('sta' + 'rted'); sum(range(10**15))\n", "started")
        self.type("\x03", "KeyboardInterrupt", ">>> ")
        self.type("6 * 7\n", "42\r\n", ">>> ")
        self.assertEqual(self.leave(), 0)

    # Ctrl-C discards waiting keys, perhaps just after the prompt has seen that there are some.
    def test_control_c_on_the_heels_of_other_keys(self):
        self.open_terminal()
        for attempt in range(500):
            self.type("x" * 20)
            for _ in range(attempt % 100 * 50):
                pass
            self.type("\x03", "KeyboardInterrupt", ">>> ")
        self.assertEqual(self.leave(), 0)

    def test_history_lasts(self):
        self.open_terminal()
        self.type("111 * 3\n", "333\r\n", ">>> ")
        self.leave()
        self.open_terminal()
        self.type("\x1b[A\n", "333\r\n", ">>> ")
        self.leave()

    def test_inspecting_after_a_failure(self):
        self.open_terminal("-i", "-c", "total = 6 * 7; 1 / 0")
        self.type("total\n", "42\r\n", ">>> ")
        self.assertEqual(self.leave(), 0)
        self.assertEqual(self.run_command("-i", given=b"x = 2\nfor k in 1, 2:\n  k * x\n\nx")[:2], (0, "2\n4\n2\n"))

    def test_keys_with_modifiers(self):
        self.open_terminal()
        self.type("10 * 20\x1b[1;5D3\x1b[1~4\x1b[4~5\x1b[5~\r", "1314050", ">>> ")
        self.assertEqual(self.leave(), 0)

    def test_signals_leave_the_terminal_as_it_should_be(self):
        def is_raw():
            return not termios.tcgetattr(self.terminal)[3] & termios.ICANON

        self.open_terminal()
        self.type("6 * ", "6 * ")
        os.kill(self.child, signal.SIGSTOP)
        os.waitpid(self.child, os.WUNTRACED)
        mode = termios.tcgetattr(self.terminal)
        mode[3] |= termios.ICANON  # As a shell would.
        termios.tcsetattr(self.terminal, termios.TCSANOW, mode)
        os.kill(self.child, signal.SIGCONT)
        self.expect("6 * ")
        self.assertTrue(is_raw())
        os.kill(self.child, signal.SIGTERM)
        self.assertEqual(self.leave(""), -signal.SIGTERM)
        self.assertFalse(is_raw())

    def test_two_prompts_keep_each_others_history(self):
        self.open_terminal()
        first = self.child, self.terminal
        self.open_terminal()
        self.type("111*2\r", "222", ">>> ")
        self.assertEqual(self.leave(), 0)
        self.child, self.terminal = first
        self.type("333*2\r", "666", ">>> ")
        self.assertEqual(self.leave(), 0)
        self.assertEqual((self.folder / ".longhand_history").read_text().split()[1:], ["111*2", "333*2"])
