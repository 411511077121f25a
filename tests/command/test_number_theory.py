"""The limits stop number theory that would run for years."""
from support import CommandTest

ENDLESS = ["factor((2**521 - 1) * (2**607 - 1))", "is_prime(2**1_000_003 - 1)", "next_prime(10**20_000)"]


class NumberTheory(CommandTest):
    def check_stops(self, call, *limit, saying):
        status, output, errors = self.run_command(*limit, "-c", f"import longint; print('began'); longint.{call}")
        self.assertNotEqual(status, 0, call)
        self.assertEqual(output, "began\n", call)
        self.assertIn(saying, errors, call)

    def test_steps(self):
        for call in [*ENDLESS, "fibonacci(10**8)", "primorial(10**8)"]:
            self.check_stops(call, "--max-steps", "100000", saying="step")

    def test_time(self):
        for call in ENDLESS:
            self.check_stops(call, "--timeout", "1", saying="time")

    def test_memory(self):
        for call in ["fibonacci(10**9)", "primorial(10**9)"]:
            self.check_stops(call, "--max-memory", "50M", saying="MemoryError")
