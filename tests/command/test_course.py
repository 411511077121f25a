import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import LONGHAND, CommandTest

ROOT = Path(__file__).resolve().parents[2]
COURSE = ROOT / "examples/course"


class Exercises(CommandTest):
    def grade(self, exercise, submission):
        done = subprocess.run([sys.executable, "-B", COURSE / "grade", exercise, submission], capture_output=True,
                              text=True)
        return done.returncode, done.stdout + done.stderr

    def assert_graded(self, exercise, submission, status, start):
        outcome = self.grade(exercise, submission)
        self.assertTrue(outcome[0] == status and outcome[1].startswith(start), f"{exercise}: {outcome[1]}")

    def test_programs(self):
        for exercise in ("multiplication", "scanner", "parser", "folder", "liveness", "registers"):
            self.assert_graded(exercise, COURSE / "solutions" / f"{exercise}.py", 0, "PASS")
            self.assert_graded(exercise, COURSE / exercise / "starter.py", 1, "FAIL: case 2 ")

    def test_the_first_difference_is_shown(self):
        self.assertIn("at product[0]\n  expected 3\n  found    63",
                      self.grade("multiplication", COURSE / "multiplication/starter.py")[1])
        self.assertIn("not JSON", self.grade("scanner", self.write("chatty.py", "print('hello')"))[1])
        self.assertIn("ZeroDivisionError", self.grade("scanner", self.write("broken.py", "1 / 0"))[1])
        self.assertEqual(self.grade("scanner", self.folder / "absent.py")[0], 2)

    def test_solutions_drive_the_back_end(self):
        data = b"print(2 ** 5 * -(1 + 2))\n"
        for exercise in ("scanner", "parser"):
            data = self.run_command(COURSE / "solutions" / f"{exercise}.py", given=data)[1].encode()
            self.assertEqual(self.run_command("--from", "tokens" if exercise == "scanner" else "ast", given=data),
                             (0, "-96\n", ""))

    # The first release wrote these files. They are never to be written again.
    def test_stored_stages_still_load(self):
        for stage in ("tokens", "ast"):
            self.assertEqual(self.run_command("--from", stage, ROOT / f"tests/command/stored_stages/{stage}-1.json"),
                             (0, " 4 1.5 2j b'x' Ellipsis\n", ""))

    def step(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout[-2000:] + done.stderr[-4000:])

    def keep_the_leaky_module(self):
        """Copies the starter's module under another name, and gives a command that runs a case with that one."""
        modules = self.folder / "runtime/modules/data"
        source = (modules / "memo.cpp").read_text()
        (modules / "leaky.cpp").write_text(source.replace('memo_module = {"memo"', 'leaky_module = {"leaky"'))
        with open(modules / "modules.def", "a") as table:
            table.write("CORE_MODULE(leaky)\n")
        command = self.write("leaky", '#!/bin/sh\nsed "s/^from memo/from leaky/" | "${0%/*}/build/longhand" -\n')
        command.chmod(0o755)
        return command

    # One unoptimised build serves them all, since the patches touch different files.
    def test_changes_to_longhand(self):
        for part in ("grammar", "objects", "runtime", "cmake"):
            if (ROOT / part).is_dir():
                shutil.copytree(ROOT / part, self.folder / part)
        shutil.copy(ROOT / "CMakeLists.txt", self.folder)
        jobs = os.environ.get("LONGHAND_JOBS", str(os.cpu_count()))
        self.step("patch", "-p1", "-i", COURSE / "leak/starter.patch")
        leaky = self.keep_the_leaky_module()
        for exercise in ("statement", "opcode", "leak"):
            self.step("patch", "-p1", "-i", COURSE / f"solutions/{exercise}.patch")
        self.step("cmake", "-B", "build", "-DCMAKE_BUILD_TYPE=None", "-DLONGHAND_PRECOMPILE=ON", "-DLONGHAND_TESTS=OFF",
                  "-DLONGHAND_INSTALL=OFF", "-DLONGHAND_FULL_LIBRARY=OFF", "-DLONGHAND_JIT=OFF")
        self.step("cmake", "--build", "build", "--target", "longhand", "--parallel", jobs)
        self.assert_graded("leak", self.folder / "build/longhand", 0, "PASS")
        self.assert_graded("leak", leaky, 1, "FAIL: case 2 ")
        for exercise in ("statement", "opcode"):
            self.assert_graded(exercise, self.folder / "build/longhand", 0, "PASS")
            self.assert_graded(exercise, LONGHAND, 1, "FAIL: case 2 ")
