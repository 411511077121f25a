"""The exercises that change Longhand itself. This builds it all again, so only `./dev test -L long` runs it."""
import os
import shutil
import subprocess

from course import COURSE, ROOT, CourseTest
from support import LONGHAND


class Changes(CourseTest):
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
        self.step("cmake", "-B", "build", "-DCMAKE_BUILD_TYPE=None", "-DLONGHAND_TESTS=OFF",
                  "-DLONGHAND_INSTALL=OFF", "-DLONGHAND_FULL_LIBRARY=OFF", "-DLONGHAND_JIT=OFF")
        self.step("cmake", "--build", "build", "--target", "longhand", "--parallel", jobs)
        self.assert_graded("leak", self.folder / "build/longhand", 0, "PASS")
        self.assert_graded("leak", leaky, 1, "FAIL: case 2 ")
        for exercise in ("statement", "opcode"):
            self.assert_graded(exercise, self.folder / "build/longhand", 0, "PASS")
            self.assert_graded(exercise, LONGHAND, 1, "FAIL: case 2 ")
