import json
import re
import sys
from typing import Iterator

TOKEN = re.compile(r"""
    (?P<NAME>[A-Za-z_]\w*)
  | (?P<NUMBER>\d+(\.\d*)?)
  | (?P<STRING>"(\\.|[^"\\])*" | '(\\.|[^'\\])*')
  | (?P<OP>(\*\*|//|[-+*/%<>=!])=? | [()\[\]{},:.])
  | \#.*
""", re.VERBOSE)


def scan(source: str) -> Iterator[tuple[str, str]]:
    margins, brackets = [0], 0
    for line in source.splitlines():
        tokens = [(found.lastgroup, found[0]) for found in TOKEN.finditer(line) if found.lastgroup]
        if tokens and brackets == 0:
            margin = len(line) - len(line.lstrip())
            if margin > margins[-1]:
                margins.append(margin)
                yield "INDENT", ""
            while margin < margins[-1]:
                margins.pop()
                yield "DEDENT", ""
        yield from tokens
        brackets += sum((text in "([{") - (text in ")]}") for kind, text in tokens if kind == "OP")
        if tokens and brackets == 0:
            yield "NEWLINE", ""
    yield from [("DEDENT", "")] * (len(margins) - 1)
    yield "ENDMARKER", ""


print(json.dumps({"version": 1, "tokens": [{"kind": kind, "text": text} for kind, text in scan(sys.stdin.read())]}))
