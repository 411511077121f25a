"""Times everyday operations of the native modules on Longhand and on CPython 3.13, and prints a Markdown table.

The two take turns, and the least processor time counts. A ratio above 1 means that Longhand is faster.
"""
import argparse
import json
import shutil
import statistics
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
    parser.add_argument("--built-in", action="store_true", help="time single operations of the built-in types instead")
    options = parser.parse_args(arguments)
    programs = options.longhand, options.python
    for program in programs:
        if not shutil.which(program):
            parser.error(f"{program} is missing")
    script = HERE / ("builtin_operations.py" if options.built_in else "library_operations.py")
    times: dict[str, tuple[list[float], list[float]]] = {}
    checksums: dict[str, int] = {}
    for side in [0, 1] * options.runs:
        command = [programs[side], "-B", str(script), options.pattern]
        for line in subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines():
            name, seconds, checksum = json.loads(line)
            if checksums.setdefault(name, checksum) != checksum:
                sys.exit(f"the results of '{name}' differ")
            times.setdefault(name, ([], []))[side].append(seconds)
    print("| operation | Longhand, ms | against CPython |\n|---|---|---|")
    ratios = {name: min(theirs) / min(ours) for name, (ours, theirs) in times.items()}
    for name, ratio in ratios.items():
        print(f"| {name} | {1000 * min(times[name][0]):.3g} | {ratio:.2f} |")
    if ratios:
        print(f"\nThe geometric mean is {statistics.geometric_mean(ratios.values()):.2f}. Of {len(ratios)}, "
              f"{sum(ratio < 1 for ratio in ratios.values())} are slower than CPython's.")


if __name__ == "__main__":
    main(sys.argv[1:])
