"""The bytecode cache, and finding installed packages."""
import os
import signal
import subprocess

from support import LONGHAND, CommandTest, needs_full_library


@needs_full_library
class CacheTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.settings = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
        self.settings["XDG_CACHE_HOME"] = str(self.folder / "keys")
        self.source = self.write("module.py", "def value(): return 'first'")

    def value(self, *options, source="import module; print(module.value())"):
        status, output, errors = self.run_command(*options, "-c", source, env=self.settings)
        self.assertEqual((status, errors), (0, ""))
        return output.strip()

    def entries(self):
        return sorted(self.folder.glob("__pycache__/*"))

    def test_an_entry_is_written_once_and_then_used(self):
        self.assertEqual(self.value(), "first")
        [entry] = self.entries()
        self.assertRegex(entry.name, r"^module\.longhand-\w+\.pyc$")
        written = entry.stat().st_ino
        # Only code that has just been compiled has its source with it.
        self.assertEqual(self.value(source="import module; print(repr(module.value.__code__._source))"), "''")
        self.assertEqual(entry.stat().st_ino, written)

    def test_a_change_is_seen_even_with_the_same_size_and_time(self):
        self.value()
        before = self.source.stat()
        self.source.write_text("def value(): return 'other'")
        os.utime(self.source, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertEqual(self.value(), "other")

    def test_damage_is_ignored_and_mended(self):
        self.value()
        [entry] = self.entries()
        whole = entry.read_bytes()
        through_importlib = "import importlib; print(importlib.import_module('module').value())"
        for damaged in b"", whole[:10], whole[:-1], whole.replace(b"first", b"wrong"), whole[:16] + b"N":
            for source in "import module; print(module.value())", through_importlib:
                entry.write_bytes(damaged)
                self.assertEqual(self.value(source=source), "first")
                self.assertEqual(entry.read_bytes(), whole)

    def test_nothing_is_written_when_asked_not_to(self):
        self.assertEqual(self.value("-B"), "first")
        self.assertEqual(self.value(source="import sys; sys.dont_write_bytecode = True; import module"), "")
        self.assertEqual(self.entries(), [])

    def test_a_folder_that_cannot_be_made_is_no_error(self):
        self.write("__pycache__", "a file")
        self.assertEqual(self.value(), "first")

    def test_other_files_are_left_alone(self):
        theirs = self.write("__pycache__/module.cpython-313.pyc", "theirs")
        self.value()
        self.assertEqual((theirs.read_text(), len(self.entries())), ("theirs", 2))

    def test_asserts_follow_the_option_and_not_the_cache(self):
        self.source.write_text("def value(): return __debug__")
        self.assertEqual([self.value(), self.value("-O"), self.value()], ["True", "False", "True"])

    def test_many_at_once(self):
        command = [LONGHAND, "-c", "import module; print(module.value())"]
        runs = [subprocess.Popen(command, cwd=self.folder, env=self.settings, stdout=subprocess.PIPE)
                for _ in range(20)]
        self.assertEqual({run.communicate()[0] for run in runs}, {b"first\n"})
        self.assertEqual((self.value(), len(self.entries())), ("first", 1))

    # A limit on the size of files cuts the writing short at a known byte: by a signal, or as a full disk does.
    def import_with_room(self, room, response):
        source = (f"import resource, signal; signal.signal(signal.SIGXFSZ, signal.{response}); "
                  f"resource.setrlimit(resource.RLIMIT_CORE, (0, 0)); "
                  f"resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room})); import module; print(module.value())")
        return self.run_command("-c", source, env=self.settings)

    def test_a_run_that_is_killed_while_writing_leaves_nothing_that_lasts(self):
        self.value(source="import sys; sys.implementation")
        for room in 0, 16, 100:
            self.assertEqual(self.import_with_room(room, "SIG_DFL")[:2], (-signal.SIGXFSZ, ""))
        [entry] = self.entries()
        self.assertEqual((entry.stat().st_size, entry.read_bytes()[:16]), (100, bytes(16)))
        self.assertEqual([self.value(), self.value(), self.entries()], ["first", "first", [entry]])
        self.assertGreater(entry.stat().st_size, 100)

    def test_a_full_disk_is_no_error_and_an_old_entry_is_not_used(self):
        self.value()
        self.source.write_text("def value(): return 'other'")
        for room in 0, 16, 100:
            self.assertEqual(self.import_with_room(room, "SIG_IGN"), (0, "other\n", ""))
        self.assertEqual((self.entries(), self.value()), ([], "other"))

    def test_marshalled_code_is_loaded_by_its_user_and_by_nobody_else(self):
        self.value(source="import marshal; open('kept', 'wb').write(marshal.dumps(compile('6 * 7', '', 'eval')))")
        load = ("import marshal\ntry: print(eval(marshal.load(open('kept', 'rb'))))\n"
                "except ValueError: print('refused')")
        self.assertEqual((self.value(source=load), self.value()), ("42", "first"))
        [key] = (self.folder / "keys").iterdir()
        self.assertEqual(key.stat().st_mode & 0o777, 0o600)
        key.unlink()
        self.assertEqual((self.value(source=load), self.value(), len(self.entries())), ("refused", "first", 2))

    def test_a_key_that_others_can_read_is_not_used(self):
        self.settings["HOME"] = str(self.folder)
        tag = "import sys; print(sys.implementation.cache_tag)"
        private = self.value(source=tag)
        [key] = (self.folder / "keys").iterdir()
        key.chmod(0o644)
        self.assertNotEqual(self.value(source=tag), private)
        self.assertTrue((self.folder / ".cache" / key.name).exists())

    def test_a_traceback_from_cached_code_shows_its_source(self):
        self.source.write_text("def value(): return 1 / 0\n")
        first, second = (self.run_command("-c", "import module; module.value()", env=self.settings) for _ in range(2))
        self.assertIn("return 1 / 0", second[2])
        self.assertEqual(first, second)


@needs_full_library
class PackagesTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.site = self.folder / "venv/lib/python3.11/site-packages"
        self.site.mkdir(parents=True)
        self.write("venv/pyvenv.cfg", "home = /usr/bin\n")
        (self.site / "installed.py").write_text("value = 1")
        (self.site / "random.py").write_text("raise SystemExit('this hid the library')")
        self.settings = os.environ | {"VIRTUAL_ENV": str(self.folder / "venv")}

    def test_an_active_environment_comes_after_the_library(self):
        source = "import installed, random, sys; print(sys.prefix)"
        self.assertEqual(self.run_command("-c", source, env=self.settings), (0, f"{self.folder}/venv\n", ""))
        for option in "-S", "-I":
            self.assertIn("No module named 'installed'", self.run_command(option, "-c", source, env=self.settings)[2])

    def test_a_link_inside_an_environment_finds_it(self):
        (self.folder / "venv/bin").mkdir()
        (self.folder / "venv/bin/longhand").symlink_to(LONGHAND)
        self.assertEqual(subprocess.run([self.folder / "venv/bin/longhand", "-c", "import installed"]).returncode, 0)

    def test_path_files_are_followed(self):
        self.write("project/edited.py", "print('edited')")
        (self.site / "project.pth").write_text(f"{self.folder}/project\n")
        self.assertEqual(self.run_command("-c", "import edited", env=self.settings), (0, "edited\n", ""))

    def test_a_c_extension_is_named_as_the_cause(self):
        (self.site / "fast.cpython-311-x86_64-linux-gnu.so").touch()
        self.assertIn("C extension", self.run_command("-c", "import fast", env=self.settings)[2])

    def test_importlib_gives_the_same_causes(self):
        (self.site / "fast.cpython-311-x86_64-linux-gnu.so").touch()
        for name, cause in ("fast", "it is a C extension"), ("ssl", "it is a standard module"):
            source = f"from importlib import import_module, util; print(util.find_spec({name!r})); "
            source += f"import_module({name!r})"
            status, output, errors = self.run_command("-c", source, env=self.settings)
            self.assertEqual((status, output), (1, "None\n"))
            self.assertIn(f"ModuleNotFoundError: No module named {name!r}: {cause}", errors)

    def test_a_zip_file_runs(self):
        self.write("application/__main__.py", "print(__name__)")
        self.assertEqual(self.run_command("-m", "zipapp", "application")[0], 0)
        self.assertEqual(self.run_command("application.pyz"), (0, "__main__\n", ""))
