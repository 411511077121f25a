"""Each NAME.err in tracebacks/ is what CPython 3.13 wrote for NAME.py, less the folder's path."""
from pathlib import Path

from support import CommandTest

FOLDER = Path(__file__).resolve().parent / "tracebacks"


class Tracebacks(CommandTest):
    def test_they_equal_cpython_s(self):
        expectations = sorted(FOLDER.glob("*.err"))
        self.assertTrue(expectations)
        for expected in expectations:
            with self.subTest(expected.name):
                status, _, errors = self.run_command(expected.with_suffix(".py"))
                self.assertEqual((status, errors.replace(f"{FOLDER}/", "")), (1, expected.read_text()))
