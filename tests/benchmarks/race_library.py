"""Times everyday operations of the native modules on Longhand and on CPython 3.13, and prints a Markdown table.

The two take turns, and the least processor time counts. A ratio above 1 means that Longhand is faster.
"""
import argparse
import json
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="./dev bench library", description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for the operations' names")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--longhand", default=str(HERE.parents[1] / "build/longhand"))
    parser.add_argument("--python", default="python3.13")
    options = parser.parse_args(arguments)
    programs = options.longhand, options.python
    for program in programs:
        if not shutil.which(program):
            parser.error(f"{program} is missing")
    times: dict[str, tuple[list[float], list[float]]] = {}
    checksums: dict[str, int] = {}
    for side in [0, 1] * options.runs:
        command = [programs[side], "-B", str(HERE / "library_operations.py"), options.pattern]
        for line in subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines():
            name, seconds, checksum = json.loads(line)
            if checksums.setdefault(name, checksum) != checksum:
                sys.exit(f"the results of '{name}' differ")
            times.setdefault(name, ([], []))[side].append(seconds)
    print("| operation | Longhand, ms | against CPython |\n|---|---|---|")
    for name, (ours, theirs) in times.items():
        print(f"| {name} | {1000 * min(ours):.3g} | {min(theirs) / min(ours):.2f} |")


if __name__ == "__main__":
    main(sys.argv[1:])
