"""Runs a submission so that a loop without end, a flood of output or a stray child costs only its own grade."""
import contextlib
import functools
import os
import selectors
import signal
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from .answers import Mistake
from .exercises import Submission, split_cases

COURSE = Path(__file__).resolve().parents[1]
LONGHAND = os.environ.get("LONGHAND", str(COURSE.parents[1] / "build/longhand"))
SECONDS_PER_CASE = 20.0
MOST_OUTPUT_MEGABYTES = 8
MOST_SCRIPT_MEMORY = "1G"
MOST_ERROR_CHARACTERS = 4000
POLL_SECONDS = 0.05


def cases_of(exercise: str) -> list[str]:
    return split_cases((COURSE / exercise / "cases.txt").read_text(encoding="utf-8"))


@functools.cache
def dump_stage(name: str, source: str) -> str:
    return Program([LONGHAND]).run(source, "--dump", name, "--format", "json", "-")


def is_script(path: Path) -> bool:
    return path.suffix.lower() == ".py"


def can_run(path: Path) -> bool:
    return path.is_file() and (is_script(path) or os.access(path, os.X_OK))


@dataclass
class Program(Submission):
    command: list[str]
    seconds: float = SECONDS_PER_CASE

    @staticmethod
    def at(path: Path, seconds: float) -> "Program":
        interpreter = [LONGHAND, "--max-memory", MOST_SCRIPT_MEMORY] if is_script(path) else []
        return Program([*interpreter, str(path.resolve())], seconds)

    def stage(self, name: str, source: str) -> str:
        return dump_stage(name, source)

    def run(self, given: str, *arguments: str) -> str:
        # The input is a file, so that a program which never reads it blocks nothing.
        with tempfile.TemporaryFile() as source:
            source.write(given.encode())
            source.seek(0)
            with subprocess.Popen([*self.command, *arguments], stdin=source, stdout=subprocess.PIPE,
                                  stderr=subprocess.PIPE, start_new_session=True) as process:
                try:
                    output, errors = self.collect(process)
                finally:
                    with contextlib.suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)
        if process.returncode != 0:
            raise Mistake(f"it ended with status {process.returncode}:\n{errors.rstrip()[-MOST_ERROR_CHARACTERS:]}")
        return output

    def collect(self, process: subprocess.Popen[bytes]) -> list[str]:
        """Its output and its errors. A child may hold the pipes open, so the end is when the process itself ends."""
        deadline = time.monotonic() + self.seconds
        streams = [bytearray(), bytearray()]
        with selectors.DefaultSelector() as selector:
            for pipe, stream in zip(filter(None, (process.stdout, process.stderr)), streams):
                selector.register(pipe, selectors.EVENT_READ, stream)
            while True:
                has_ended = process.poll() is not None
                ready = selector.select(POLL_SECONDS if selector.get_map() and not has_ended else 0.001)
                if has_ended and not ready:
                    return [stream.decode("utf-8-sig", "replace") for stream in streams]
                for key, _ in ready:
                    if piece := os.read(key.fd, 1 << 16):
                        key.data.extend(piece)
                    else:
                        selector.unregister(key.fileobj)
                if sum(map(len, streams)) > MOST_OUTPUT_MEGABYTES << 20:
                    raise Mistake(f"it printed more than {MOST_OUTPUT_MEGABYTES} MB")
                if not has_ended and time.monotonic() > deadline:
                    raise Mistake(f"it did not finish in {self.seconds:g} seconds")
