"""The page's questions about a program, an int or an exercise. Longhand itself runs this, as the package `playground`.

    stages.py       tokens, tree, symbols, bytecode and blocks, each with its place in the source
    integers.py     an int's digits and bytes, and the way into the lessons
    arithmetic.py   the lessons on the four operations, written on the Paper of paper.py
    parsing.py      the lesson on PyLong_FromString
    exercises.py    grading, through the course's own grader

worker/protocol.ts has the form of each request and of its answer.
"""
import json
import sys


class Refusal(Exception):
    """Why a request cannot be met, in words for the visitor."""


def serve() -> None:
    request = json.load(sys.stdin)
    module, _, function = request.pop("tool").partition(".")
    results, sys.stdout = sys.stdout, sys.stderr  # A visitor's expression may print.
    try:
        answer = {"value": getattr(__import__(f"{__name__}.{module}", fromlist=[function]), function)(**request)}
    except Refusal as refusal:
        answer = {"refusal": str(refusal)}
    print(json.dumps(answer), file=results)
