"""Times whole programs on Longhand and on its peers, and prints Markdown tables.

The interpreters take turns, and the fastest of each one's runs counts. A ratio above 1 means that Longhand is faster.
"""
import argparse
import math
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
CPYTHON = "/usr/bin/python3"
GROUPS = ("packages", "general", "programs", "integers", "start")
PACKAGES = """sympy mpmath pygments lark jinja2 markupsafe yaml markdown importlib-metadata zipp more-itertools
              networkx pycparser ply parso pyaes snowballstemmer chardet geographiclib
              sortedcontainers html5lib six webencodings pyparsing"""
STORE = HERE.parents[1] / "build/packages"
# Every interpreter runs the same Python code, and may cache its bytecode.
ENVIRONMENT = {**os.environ, "PYTHONINTMAXSTRDIGITS": "0", "PYTHONDONTWRITEBYTECODE": "", "MPMATH_NOGMPY": "1",
               "SYMPY_GROUND_TYPES": "python"}
START_UP_RUNS = 200

Commands = dict[str, list[str]]  # By the interpreter's name, Longhand first.


class Result(NamedTuple):
    seconds: float
    megabytes: float


def processor_time_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(commands: Commands, runs: int, folder: Path, clock: Callable[[], float]) -> dict[str, Result]:
    """Stops everything unless all of them print the same."""
    peaks, outputs = {}, {}
    for name, command in commands.items():
        # A child's peak counts that of its parent before exec, so a small program must be the parent.
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", folder / "peak", *command], capture_output=True,
                              env=ENVIRONMENT)
        outputs[name] = done.stdout
        if done.returncode != 0 or done.stdout != outputs["longhand"]:
            sys.exit(f"{' '.join(command)} failed, or differs from Longhand\n{done.stderr.decode()}")
        peaks[name] = int((folder / "peak").read_text()) / 1024
    best = dict.fromkeys(commands, math.inf)
    for _ in range(runs):
        for name, command in commands.items():
            start = clock()
            subprocess.run(command, stdout=subprocess.DEVNULL, env=ENVIRONMENT, check=True)
            best[name] = min(best[name], clock() - start)
    return {name: Result(best[name], peaks[name]) for name in commands}


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_table(title: str, rows: dict[str, Commands], runs: int, folder: Path) -> None:
    peers = list(next(iter(rows.values())))[1:]
    print_row(title, "Longhand, ms", *(f"against {peer}" for peer in peers), "peak MB: " + ", ".join(["ours", *peers]))
    print("|---" * (3 + len(peers)) + "|")
    # Where one thread does all the work, processor time is disturbed less by whatever else is running.
    clock = time.perf_counter if title in ("integers", "start to exit") else processor_time_of_children
    ratios = []
    for name, commands in rows.items():
        ours, *others = measure(commands, runs, folder, clock).values()
        ratios.append([other.seconds / ours.seconds for other in others])
        print_row(name, f"{1000 * ours.seconds:.{2 if ours.seconds < 0.01 else 0}f}",
                  *(f"{ratio:.2f}" for ratio in ratios[-1]),
                  ", ".join(f"{result.megabytes:.0f}" for result in (ours, *others)))
    if len(rows) > 1:
        means = (math.prod(column) ** (1 / len(rows)) for column in zip(*ratios))
        print_row("**geometric mean**", "", *(f"**{mean:.2f}**" for mean in means), "")
    print()


def installed(**commands: list[str]) -> Commands:
    for name in [name for name, command in commands.items() if not shutil.which(command[0])]:
        print(f"{commands.pop(name)[0]} is not installed, so it is left out.", file=sys.stderr)
    return commands


def unpack_packages() -> None:
    """Debian's, without their C extensions."""
    STORE.mkdir(parents=True, exist_ok=True)
    for name in PACKAGES.split():
        if not list(STORE.glob(f"python3-{name}_*.deb")):
            subprocess.run(["apt-get", "download", f"python3-{name}"], cwd=STORE, stdout=sys.stderr, check=True)
            subprocess.run(["dpkg", "-x", *STORE.glob(f"python3-{name}_*.deb"), STORE], check=True)
    for extension in list(STORE.rglob("*.so")):
        extension.unlink()


def race(group: str, longhand: str, runs: int, folder: Path) -> None:
    ENVIRONMENT["PYTHONPATH"] = str(STORE / "usr/lib/python3/dist-packages") if group == "packages" else ""
    if group == "packages":
        unpack_packages()
    if group == "start":
        for line, peers in (("print(1)", installed(Lua=["lua5.4", "-e"], CPython=[CPYTHON, "-c"])),
                            ("import argparse, pathlib, logging, datetime, inspect, dataclasses",
                             {"CPython": [CPYTHON, "-c"]})):
            commands = {name: [*start, line] for name, start in {"longhand": [longhand, "-c"], **peers}.items()}
            print_table("start to exit", {f"`{line}`": commands}, START_UP_RUNS, folder)
        return
    peers = {"gmpy2": [CPYTHON]}
    if group != "integers":
        peers = {"--no-jit": [longhand, "--no-jit"], **installed(CPython=[CPYTHON], PyPy=["pypy3"])}
    rows = {}
    for script in sorted((HERE / group).glob("*.py")):
        theirs = script
        if group == "integers":
            theirs = folder / script.name
            theirs.write_text(script.read_text().replace("Z = int", "from gmpy2 import mpz as Z")
                              .replace("from math ", "from gmpy2 "))
        rows[script.stem] = {"longhand": [longhand, str(script)],
                             **{name: [*start, str(theirs)] for name, start in peers.items()}}
    print_table(group, rows, runs, folder)


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="./dev bench programs", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"some of: {', '.join(GROUPS)}")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--longhand", default=str(HERE.parents[1] / "build/longhand"))
    options = parser.parse_args(arguments)
    if options.runs < 1 or not set(options.groups) <= set(GROUPS):
        parser.error(f"the groups are {', '.join(GROUPS)}, and --runs must be positive")
    for program in (options.longhand, CPYTHON, "/usr/bin/time"):
        if not shutil.which(program):
            parser.error(f"{program} is missing")
    with tempfile.TemporaryDirectory() as folder:
        for group in options.groups or GROUPS:
            race(group, options.longhand, options.runs, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
