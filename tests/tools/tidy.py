"""Runs clang-tidy on C++ files, several to a translation unit.

usage: tidy.py BUILD JOBS FILE...

Most of clang-tidy's time goes on the headers, so copies of files that are compiled alike share one unit, which reads
the headers once. A private name that two of them declare gets a number in each copy. A file that still does not compile
beside the others is checked alone, as it stands, so only a unit that compiles is ever judged.
"""
import collections
import concurrent.futures
import functools
import json
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FILES_PER_UNIT = 12
# Options that only GCC has, or that change nothing which clang-tidy sees.
IRRELEVANT = re.compile(r"-fno-(gcse|crossjumping|tree-.*)|-O.|-(falign-jumps|mstringop|f(no-)?reorder-blocks-and).*")
PRECOMPILED_HEADER = re.compile(r'-Winvalid-pch|-include ("[^"]*|\S*)cmake_pch.hxx"?')
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
DECLARED_NAME = re.compile(r"^(?!template|using namespace)\w[^(=\n]*?[ *&](\w+)(?:[(\[;]| [={:]| final)", re.MULTILINE)
COMPILER_ERROR = re.compile(r"^(.+?):\d+:\d+: .*\[clang-diagnostic-error\]$", re.MULTILINE)
Flags = tuple[str, ...]


def read_flags(build: Path) -> dict[Path, Flags]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(PRECOMPILED_HEADER.sub("", entry["command"]))
        options = words[1:words.index("-o")]
        flags[Path(entry["file"])] = tuple(word for word in options if not IRRELEVANT.fullmatch(word))
    return flags


@functools.cache
def flags_for_windows() -> Flags:
    system = "x86_64-w64-mingw32"
    folder = subprocess.run([f"{system}-g++-posix", "-print-file-name=include/c++"], capture_output=True, text=True,
                            check=True).stdout.strip()
    return (f"--target={system}", f"-isystem{folder}", f"-isystem{folder}/{system}", "-DWIN32_LEAN_AND_MEAN",
            "-D_WIN32_WINNT=0x0a00")


def run_tidy(unit: Path, flags: Flags) -> str:
    """What it found, if anything. Generated headers are not judged."""
    judged = rf"^{re.escape(str(ROOT))}/(grammar|objects|runtime|tests|examples)/|/copy_[0-9]+\.cpp$"
    done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", f"--header-filter={judged}",
                           unit, "--", *flags, "-w", "-fno-caret-diagnostics", "-ferror-limit=0"],
                          capture_output=True, text=True)
    return "" if done.returncode == 0 else done.stdout or f"{unit}: status {done.returncode}\n{done.stderr}"


def without_shared_names(texts: list[str]) -> list[str]:
    private = [set(DECLARED_NAME.findall("".join(PRIVATE_PART.findall(text)))) for text in texts]
    counts = collections.Counter(name for names in private for name in names)
    copies = []
    for number, (text, names) in enumerate(zip(texts, private)):
        for name in names:
            if counts[name] > 1:
                text = re.sub(rf"(?<![./])(?<!->)(?<!::)\b{name}\b", f"{name}_{number}", text)
        copies.append(text)
    return copies


def check(files: list[Path], flags: Flags) -> str:
    if len(files) <= 1:
        return "".join(run_tidy(file, flags) for file in files)
    with tempfile.TemporaryDirectory() as folder:
        copies = [Path(folder, f"copy_{number}.cpp") for number in range(len(files))]
        for copy, text in zip(copies, without_shared_names([file.read_text() for file in files])):
            copy.write_text(text)
        unit = Path(folder, "unit.cpp")
        unit.write_text("".join(f'#include "{copy}"\n' for copy in copies))
        report = run_tidy(unit, flags)
    for copy, file in zip(copies, files):
        report = report.replace(str(copy), str(file))
    if not COMPILER_ERROR.search(report):
        return report
    apart = [file for file in files if str(file) in COMPILER_ERROR.findall(report)]
    parts = [[file for file in files if file not in apart], *([file] for file in apart)]
    return "".join(check(part, flags) for part in (parts if apart else [files[::2], files[1::2]]))


def main(build: str, jobs: str, *names: str) -> None:
    known = read_flags(Path(build))
    alike = collections.defaultdict(list)
    for file in (Path(name).resolve() for name in names):
        # A file that this build leaves out is read as the runtime's are.
        flags = known.get(file, known[ROOT / "runtime/vm/machine.cpp"])
        alike[flags + (flags_for_windows() if file.parent.name == "windows" else ())].append(file)
    failed = False
    with concurrent.futures.ThreadPoolExecutor(int(jobs)) as pool:
        for unit in [pool.submit(check, files[start:start + FILES_PER_UNIT], flags)
                     for flags, files in alike.items() for start in range(0, len(files), FILES_PER_UNIT)]:
            print(unit.result(), end="", flush=True)
            failed |= bool(unit.result())
    sys.exit(failed)


if __name__ == "__main__":
    main(*sys.argv[1:])
