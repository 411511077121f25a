import json
import sys
from typing import Any


def find_last_uses(nodes: list[Any]) -> dict[int, int]:
    return {value: node["id"] for node in nodes
            for value in node["inputs"] + node.get("arguments", []) + node.get("exit", {}).get("values", [])
            if isinstance(value, int)}


def scan(values: list[Any], last_use: dict[int, int], count: int) -> None:
    active: list[Any] = []
    for node in values:
        # A node reads before it writes, so it may take the register of a value that ends at it.
        active = [other for other in active if last_use[other["id"]] > node["id"]]
        free = set(range(count)) - {other["register"] for other in active}
        active.append(node)
        if free:
            node["register"] = min(free)
            continue
        loser = max(active, key=lambda other: last_use[other["id"]])
        active.remove(loser)
        if loser is not node:
            node["register"] = loser.pop("register")
        loser["stack"] = loser["id"]


def allocate(nodes: list[Any], counts: dict[str, int]) -> None:
    last_use = find_last_uses(nodes)
    for kind, count in counts.items():
        scan([node for node in nodes if node.get("type") == kind and node["id"] in last_use], last_use, count)


graph = json.load(sys.stdin)
for block in graph["blocks"]:
    allocate(block["nodes"], graph["registers"])
print(json.dumps(graph))
