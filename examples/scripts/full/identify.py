"""Finds a closed form for each decimal number in a file, such as `sqrt(2)` for 1.41421356237309504880.

It needs mpmath, and the full library. A line of the file is a name and a number, and `#` starts a comment.
"""
import argparse
from pathlib import Path

import mpmath  # type: ignore[import]

# Fewer digits than this fit some formula by chance.
FEWEST_DIGITS = 15


def closed_form(number: str, constants: list[str]) -> str:
    digits = len(number.lower().partition("e")[0].replace(".", "").lstrip("+-0"))
    with mpmath.workdps(max(digits, FEWEST_DIGITS)):
        value = mpmath.mpf(number)
        if digits < FEWEST_DIGITS:
            return "too few digits"
        known = {name: +getattr(mpmath, name) for name in constants}
        return mpmath.identify(value, known, tol=mpmath.mpf(10) ** (2 - digits)) or "none found"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, nargs="?", default=Path(__file__).with_name("measurements.txt"))
    parser.add_argument("--constants", nargs="+", default=["pi"], choices=["pi", "e", "euler", "ln2", "catalan"],
                        help="those that a formula may use (default: pi)")
    options = parser.parse_args()
    try:
        for line in options.file.read_text().splitlines():
            if fields := line.partition("#")[0].split():
                print(f"{' '.join(fields[:-1])}: {closed_form(fields[-1], options.constants)}")
    except (OSError, ValueError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
