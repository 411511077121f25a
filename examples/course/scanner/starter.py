import json
import sys
from typing import Iterator

OPERATORS = "+ - * / // % ** += -= *= /= //= %= **= = == != < <= > >= ( ) [ ] { } , : .".split()


def scan(source: str) -> Iterator[tuple[str, str]]:
    # This needs a space between tokens, and knows nothing of strings, comments, brackets or indentation.
    for line in source.splitlines():
        for word in line.split():
            yield "OP" if word in OPERATORS else "NUMBER" if word[0].isdigit() else "NAME", word
        yield "NEWLINE", ""
    yield "ENDMARKER", ""


print(json.dumps({"version": 1, "tokens": [{"kind": kind, "text": text} for kind, text in scan(sys.stdin.read())]}))
