import json
import sys
from typing import Any


def allocate(nodes: list[Any], counts: dict[str, int]) -> None:
    used = {"word": 0, "real": 0}
    for node in nodes:
        # This is sound, but never uses a register twice. Find where each value ends, and take its register back.
        if "type" not in node:
            continue
        if used[node["type"]] < counts[node["type"]]:
            node["register"] = used[node["type"]]
            used[node["type"]] += 1
        else:
            node["stack"] = node["id"]


graph = json.load(sys.stdin)
for block in graph["blocks"]:
    allocate(block["nodes"], graph["registers"])
print(json.dumps(graph))
