import os
import subprocess
import tempfile
import unittest
from pathlib import Path

LONGHAND = os.path.abspath(os.environ["LONGHAND"])
os.environ.pop("PYTHONUNBUFFERED", None)
needs_full_library = unittest.skipUnless(
    b"library of CPython" in subprocess.run([LONGHAND, "--version"], capture_output=True).stdout,
    "needs the full library")
UNDER_QEMU = "LONGHAND_UNDER_QEMU" in os.environ


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_command(self, *arguments, given=b"", **options):
        done = subprocess.run([LONGHAND, *arguments], input=given, capture_output=True, cwd=self.folder, timeout=120,
                              **options)
        return done.returncode, done.stdout.decode(), done.stderr.decode(errors="replace")

    def start(self, source, *options):
        process = subprocess.Popen([LONGHAND, *options, "-c", source], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, cwd=self.folder)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process
