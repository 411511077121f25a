import subprocess
import sys
from pathlib import Path

from support import CommandTest

ROOT = Path(__file__).resolve().parents[2]
COURSE = ROOT / "examples/course"


class CourseTest(CommandTest):
    def grade(self, exercise, submission):
        done = subprocess.run([sys.executable, "-B", COURSE / "grade", exercise, submission], capture_output=True,
                              text=True)
        return done.returncode, done.stdout + done.stderr

    def assert_graded(self, exercise, submission, status, start):
        outcome = self.grade(exercise, submission)
        self.assertTrue(outcome[0] == status and outcome[1].startswith(start), f"{exercise}: {outcome[1]}")
