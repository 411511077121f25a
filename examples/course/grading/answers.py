"""Compares an answer with the right one, and names the first difference."""
import json
from typing import Any


class Mistake(Exception):
    """Why a submission fails a case, in words for its author."""


def read_answer(output: str) -> Any:
    try:
        return json.loads(output)
    except (ValueError, RecursionError) as error:
        raise Mistake(f"its output is not JSON ({error}): {output[:80]!r}") from None


def compare(expected: Any, actual: Any, path: str = "") -> None:
    """Ranges are not graded, and a field that is left out counts as null, an empty list or Load."""
    def brief(value: Any) -> str:
        return f"a {value['_type']} node" if isinstance(value, dict) and "_type" in value else json.dumps(value)[:100]

    if isinstance(expected, dict) and isinstance(actual, dict) and expected.get("_type") == actual.get("_type"):
        for key in {**expected, **actual}:
            if key not in ("range", "stage") and (key in actual or expected[key] not in (None, [], "", "Load")):
                compare(expected.get(key), actual.get(key), f"{path}.{key}")
    elif isinstance(expected, list) and isinstance(actual, list):
        for index, pair in enumerate(zip(expected, actual)):
            compare(pair[0], pair[1], f"{path}[{index}]")
        if (count := min(len(expected), len(actual))) < max(len(expected), len(actual)):
            wanted, found = (brief(items[count]) if count < len(items) else "the end" for items in (expected, actual))
            raise Mistake(f"at {path.lstrip('.')}[{count}]\n  expected {wanted}\n  found    {found}")
    elif type(expected) is not type(actual) or expected != actual:
        raise Mistake(f"at {path.lstrip('.') or 'the top'}\n  expected {brief(expected)}\n  found    {brief(actual)}")
