import io
import re
import unittest


def setUpModule():
    print("module")


class Sample(unittest.TestCase):
    @classmethod
    def tearDownClass(cls):
        print("class done")

    def setUp(self):
        self.addCleanup(print, "cleaned", self.id())

    def test_passes(self):
        """Has a description."""
        self.assertAlmostEqual(0.1 + 0.2, 0.3)
        self.assertCountEqual("aba", "baa")
        with self.assertRaisesRegex(KeyError, "a") as caught:
            {}["a"]
        self.assertEqual(caught.exception.args, ("a",))

    def test_fails(self):
        self.assertIn(1, [2], "a note")

    def test_does_not_raise(self):
        self.assertRaises(ValueError, int, "1")

    def test_errs(self):
        raise OSError("broken")

    def test_subtests(self):
        for number in range(3):
            with self.subTest(number=number):
                self.assertLess(number, 2)

    @unittest.skipIf(True, "not today")
    def test_skipped(self):
        self.fail()

    @unittest.expectedFailure
    def test_known_fault(self):
        self.assertTrue(0)


for verbosity in 1, 2:
    stream = io.StringIO()
    unittest.main(argv=["test"], exit=False, testRunner=unittest.TextTestRunner(stream, verbosity=verbosity))
    print(re.sub(r"[\d.]+s\n", "TIME\n", stream.getvalue().replace(__file__, "FILE")))
