"""Whether an example's output is what was expected."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FLAGS: dict[str, int] = {}


def register_optionflag(name: str) -> int:
    return FLAGS.setdefault(name, 1 << len(FLAGS))


for _name in ("DONT_ACCEPT_TRUE_FOR_1 DONT_ACCEPT_BLANKLINE NORMALIZE_WHITESPACE ELLIPSIS SKIP IGNORE_EXCEPTION_DETAIL "
              "REPORT_UDIFF REPORT_CDIFF REPORT_NDIFF REPORT_ONLY_FIRST_FAILURE FAIL_FAST").split():
    register_optionflag(_name)


def indented(text: str) -> str:
    return "\n".join([line and "    " + line for line in text.split("\n")])


def _fits_ellipses(want: str, got: str) -> bool:
    if "..." not in want:
        return False
    first, *middle, last = want.split("...")
    if len(first) + len(last) > len(got) or not got.startswith(first) or not got.endswith(last):
        return False
    rest = got[len(first):len(got) - len(last)]
    for piece in filter(None, middle):
        _, found, rest = rest.partition(piece)
        if not found:
            return False
    return True


class OutputChecker:
    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        if got == want:
            return True
        if (want, got) in (("1\n", "True\n"), ("0\n", "False\n")):
            return not optionflags & FLAGS["DONT_ACCEPT_TRUE_FOR_1"]
        want, got = (text.encode("ascii", "backslashreplace").decode() for text in (want, got))
        if not optionflags & FLAGS["DONT_ACCEPT_BLANKLINE"]:
            want = "\n".join(["" if line.rstrip() == "<BLANKLINE>" else line for line in want.split("\n")])
            got = "\n".join([line if line.strip() else "" for line in got.split("\n")])
        if optionflags & FLAGS["NORMALIZE_WHITESPACE"]:
            want, got = " ".join(want.split()), " ".join(got.split())
        return got == want or optionflags & FLAGS["ELLIPSIS"] != 0 and _fits_ellipses(want, got)

    def output_difference(self, example: Any, got: str, optionflags: int) -> str:
        if not optionflags & FLAGS["DONT_ACCEPT_BLANKLINE"]:
            *lines, unfinished = got.split("\n")
            got = "\n".join([line if line.strip(" ") else "<BLANKLINE>" for line in lines] + [unfinished])
        return section("Expected", example.want) + section("Got", got)


def section(title: str, text: str) -> str:
    return f"{title}:\n{indented(text)}" if text else f"{title} nothing\n"
