"""Compares Longhand's trees, positions included, with those of the CPython 3.13 that runs this script.

usage: python3.13 compare_trees.py build/tests/dump_tree [FOLDER]

The folder defaults to CPython's own standard library. A file that CPython rejects must be rejected too.
"""
import ast
import os
import pathlib
import subprocess
import sys
import warnings


def difference(tool, path):
    source = path.read_bytes()
    try:
        expected = ast.dump(ast.parse(source), indent=3, include_attributes=True)
    except (SyntaxError, ValueError):
        expected = None
    result = subprocess.run([tool], input=source, capture_output=True)
    actual = result.stdout.decode(errors="surrogatepass")
    if expected is None:
        return None if result.returncode == 1 else "accepted, though CPython rejects it"
    if actual == expected:
        return None
    if result.returncode != 0:
        return f"status {result.returncode}: {actual}"
    start = len(os.path.commonprefix([actual, expected]))
    return f"after {expected[max(start - 60, 0):start]!r}: {actual[start:][:40]!r}, not {expected[start:][:40]!r}"


def main():
    if len(sys.argv) not in (2, 3) or sys.version_info[:2] != (3, 13):
        sys.exit(__doc__)
    warnings.simplefilter("ignore")
    folder = pathlib.Path(sys.argv[2] if len(sys.argv) == 3 else os.path.dirname(os.__file__))
    paths = [path for path in sorted(folder.rglob("*.py")) if "site-packages" not in path.parts]
    different = 0
    for path in paths:
        if problem := difference(sys.argv[1], path):
            different += 1
            print(f"{path}: {problem}", flush=True)
    print(f"{len(paths) - different} of {len(paths)} files agree")
    sys.exit(different != 0 or not paths)


main()
