"""The flags and variables of `python` that scripts and Makefiles rely on."""
import os
import subprocess
import unittest

from support import UNDER_QEMU, CommandTest, needs_full_library


class Habits(CommandTest):
    def output(self, source, *options, **variables):
        kept = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
        status, output, errors = self.run_command(*options, "-c", "import sys\n" + source, env=kept | variables)
        return output.strip() if status == 0 else (status, errors.splitlines()[-1 if status == 1 else 0])

    def test_optimization(self):
        source = "def f():\n 'doc'\n assert not __debug__\nf(); print(f.__doc__, sys.flags.optimize)"
        self.assertEqual(self.output(source), (1, "AssertionError"))
        self.assertEqual(self.output(source + "; assert 0", "-O"), "doc 1")
        self.assertEqual(self.output(source, "-OO"), "None 2")
        self.assertEqual(self.output(source, PYTHONOPTIMIZE="2"), "None 2")
        self.assertEqual(self.output("exec(compile('assert 0; print(__debug__)', '', 'exec', optimize=1))"), "False")

    def test_switches(self):
        source = ("f = sys.flags; print(f.no_site, f.no_user_site, f.ignore_environment, f.isolated, f.safe_path, "
                  "f.quiet, sys.dont_write_bytecode, '' in sys.path, '/given' in sys.path)")
        self.assertEqual(self.output(source, PYTHONPATH="/given"), "0 0 0 0 False 0 False True True")
        self.assertEqual(self.output(source, "-BSsEq", PYTHONPATH="/given"), "1 1 1 0 False 1 True True False")
        self.assertEqual(self.output(source, "-I"), "0 1 1 1 True 0 False False False")
        self.assertEqual(self.output(source, "-P"), "0 0 0 0 True 0 False False False")

    def test_warnings(self):
        source = "import warnings; warnings.warn('old'); print(sys.warnoptions)"
        self.assertEqual(self.output(source, "-W", "error"), (1, "UserWarning: old"))
        self.assertEqual(self.output(source, "-Wignore:old", PYTHONWARNINGS="error"), "['error', 'ignore:old']")

    def test_extras(self):
        self.assertEqual(self.output("print(sys._xoptions, sys.get_int_max_str_digits())", "-Xa", "-X",
                                     "int_max_str_digits=700"), "{'a': True, 'int_max_str_digits': '700'} 700")

    def test_hash_seed(self):
        hashes = [self.output("print(hash('text'))", PYTHONHASHSEED=seed) for seed in ("1", "1", "2", "", "")]
        self.assertEqual((hashes[0], len(set(hashes))), (hashes[1], 4))
        self.assertEqual(self.output("", PYTHONHASHSEED="-1")[0], 2)

    def test_stream_encoding(self):
        self.assertEqual(self.output(r"print('\xe9')", PYTHONIOENCODING="ascii:backslashreplace"), r"\xe9")
        self.assertEqual(self.output("", PYTHONIOENCODING="none")[0], 1)

    def test_a_relative_search_path_outlasts_a_change_of_folder(self):
        self.write("own/helper.py", "print('found')")
        self.assertEqual(self.output("import os; os.chdir('/'); import helper", PYTHONPATH="own"), "found")

    @needs_full_library
    def test_a_locale_counts_only_once_the_script_asks_for_it(self):
        self.write("characters", "<code_set_name> ISO-8859-1\n<escape_char> /\nCHARMAP\n"
                   + "".join(f"<U{code:04X}> /x{code:02x}\n" for code in range(256)) + "END CHARMAP\n")
        self.write("source", 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3;2\nEND LC_NUMERIC\n')
        subprocess.run("localedef -c -f ./characters -i ./source ./foreign".split(), cwd=self.folder,
                       capture_output=True)
        source = ("import locale; show = lambda: print(f'{-12345678:n} {1234.5:n} {1234:010n} {12:4n} {1e100:n}')\n"
                  "show(); locale.setlocale(locale.LC_NUMERIC, ''); show()")
        self.assertEqual(self.output(source, LOCPATH=str(self.folder), LC_ALL="", LC_NUMERIC="foreign").splitlines(),
                         ["-12345678 1234.5 0000001234   12 1e+100", "-1.23.45.678 1.234,5 0.00.01.234   12 1e+100"])

    @needs_full_library
    @unittest.skipIf(UNDER_QEMU, "LD_LIBRARY_PATH is how qemu finds every library")
    def test_a_missing_system_library_is_an_import_error(self):
        self.write("hiding/liblzma.so.5", "")
        self.assertEqual(self.output("import lzma", LD_LIBRARY_PATH=str(self.folder / "hiding")),
                         (1, "ImportError: cannot import '_lzma': the library liblzma.so.5 is not installed"))

    def test_time_zones(self):
        source = ("from time import *; print(strftime('%z %Z', localtime(0)), strftime('%z', gmtime(0)), altzone, "
                  "strftime('%Z', gmtime(0)) in ('UTC', 'GMT'), tzname, mktime(localtime(-1)))")
        self.assertEqual(self.output(source, TZ="EST5EDT"), "-0500 EST +0000 14400 True ('EST', 'EDT') -1.0")
        self.assertEqual(self.output("import time; time.mktime((2**31 - 1, 2**31 - 1) + (0,) * 7)"),
                         (1, "OverflowError: mktime argument out of range"))
