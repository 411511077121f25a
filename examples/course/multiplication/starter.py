import json
import sys


def multiply(a: list[int], b: list[int], base: int) -> list[int]:
    # This is right only for one row with no carries. Add the carries, then the other rows.
    return [digit * b[0] for digit in a]


task = json.load(sys.stdin)
print(json.dumps(multiply(task["a"], task["b"], task["base"])))
