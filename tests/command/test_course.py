import shutil
import subprocess

from course import COURSE, ROOT, CourseTest


class Exercises(CourseTest):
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

    def test_the_patches_still_apply(self):
        for part in ("grammar", "objects", "runtime"):
            shutil.copytree(ROOT / part, self.folder / part)
        for patch in (COURSE / "leak/starter.patch", *sorted(COURSE.glob("solutions/*.patch"))):
            done = subprocess.run(["patch", "-p1", "-i", patch], cwd=self.folder, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout)
