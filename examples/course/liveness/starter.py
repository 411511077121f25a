import json
import sys
from typing import Any


def annotate(block: Any) -> None:
    live: set[int] = set()
    for node in reversed(block["nodes"]):
        # This is right for a straight line with no exits. Add exits, side paths, and then Gotos.
        live.discard(node["id"])
        live.update(value for value in node["inputs"] if isinstance(value, int))
        node["live"] = sorted(live)


graph = json.load(sys.stdin)
for each in graph["blocks"]:
    annotate(each)
print(json.dumps(graph))
