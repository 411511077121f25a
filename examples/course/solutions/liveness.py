import json
import sys
from typing import Any


def annotate(block: Any, needed: dict[int, set[int]]) -> set[int]:
    """Marks each node, and gives the positions of the block's parameters that are live."""
    live: set[int] = set()
    main_paths = []
    live_parameters = set()
    for position, node in reversed(list(enumerate(block["nodes"]))):
        if node["op"] == "EndIf":
            # Only the If leads here. The side path above ends by itself, with nothing live.
            node["live"] = sorted(live)
            main_paths.append(live)
            live = set()
            continue
        if node["op"] == "If":
            live |= main_paths.pop()
        if node["op"] == "Parameter" and node["id"] in live:
            live_parameters.add(position)
        arguments = [node["arguments"][index] for index in needed[node["target"]]] if node["op"] == "Goto" else []
        reads = node["inputs"] + node.get("exit", {}).get("values", []) + arguments
        live.discard(node["id"])
        live.update(value for value in reads if isinstance(value, int))
        node["live"] = sorted(live)
    return live_parameters


def analyse(blocks: list[Any]) -> None:
    # Starting from nothing gives the least solution, in which a value that only circles a loop is dead.
    needed: dict[int, set[int]] = {block["number"]: set() for block in blocks}
    while (found := {block["number"]: annotate(block, needed) for block in blocks}) != needed:
        needed = found


graph = json.load(sys.stdin)
analyse(graph["blocks"])
print(json.dumps(graph))
