"""The example that needs an installed package."""
import os
import unittest
from pathlib import Path

from support import CommandTest, needs_full_library

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/scripts/full/identify.py"
PACKAGES = "/usr/lib/python3/dist-packages"


@needs_full_library
@unittest.skipUnless(Path(PACKAGES, "mpmath").is_dir(), "needs python3-mpmath, which ./dev test installs")
class Identify(CommandTest):
    def identify(self, *arguments):
        return self.run_command("-B", EXAMPLE, *arguments, env=os.environ | {"PYTHONPATH": PACKAGES})

    def test_its_own_measurements(self):
        self.assertEqual(self.identify(), (0, "area under 1/(1+x^2) from 0 to 1: ((1/4)*pi)\n"
                                              "ratio of Fibonacci numbers: ((1+sqrt(5))/2)\n"
                                              "area under exp(-x^2): sqrt((1*pi))\n"
                                              "sum of 1/n^3: none found\n", ""))

    def test_another_file_and_constant(self):
        self.write("numbers.txt", "growth 5.4365636569180904707\n\nrough 5.44  # By eye.\n")
        self.assertEqual(self.identify("numbers.txt", "--constants", "e"),
                         (0, "growth: (2*e)\nrough: too few digits\n", ""))

    def test_bad_input_is_a_usage_error(self):
        self.write("words.txt", "not numeric\n")
        for name, cause in ("absent.txt", "No such file"), ("words.txt", "numeric"):
            status, _, errors = self.identify(name)
            self.assertEqual(status, 2)
            self.assertIn(cause, errors)
