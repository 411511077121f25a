"""Judges the answers that are the intermediate form with something added. docs/ir-format.md describes it."""
import json
from typing import Any

from .answers import Mistake, compare

Node = dict[str, Any]
Place = tuple[str, int]
ADDED_KEYS = ("live", "register", "stack")


def annotated_blocks(given: Any, answer: Any) -> list[Any]:
    """The given blocks with what the answer adds to them, once it is known to have changed nothing else."""
    def bare(blocks: Any) -> Any:
        return [{**block, "nodes": [{key: value for key, value in node.items() if key not in ADDED_KEYS}
                                    for node in block["nodes"]]} for block in blocks]

    try:
        found = bare(answer["blocks"])
    except (TypeError, KeyError, AttributeError):
        raise Mistake('its output is not the whole graph: an object with "blocks", each with "nodes"') from None
    compare(bare(given["blocks"]), found, "blocks")
    return [{**block, "nodes": [{**node, **{key: answered.get(key) for key in ADDED_KEYS}}
                                for node, answered in zip(block["nodes"], answered_block["nodes"])]}
            for block, answered_block in zip(given["blocks"], answer["blocks"])]


def where(block: Any, node: Node) -> str:
    return f"in block {block['number']}, at node {node['id']} ({node['op']})"


def check_liveness(given: Any, expected: list[list[list[int]]], answer: Any) -> None:
    # Liveness flows backwards, so within a block the last difference is the nearest to its cause.
    for block, sets in zip(annotated_blocks(given, answer), expected):
        for node, wanted in reversed(list(zip(block["nodes"], sets))):
            live = node.get("live")
            if not isinstance(live, list) or any(type(value) is not int for value in live) or sorted(live) != wanted:
                raise Mistake(f'{where(block, node)}, "live"\n  expected {wanted}\n  found    {json.dumps(live)[:100]}')


def place_of(block: Any, node: Node, counts: dict[str, int]) -> Place | None:
    keys = [key for key in ("register", "stack") if node.get(key) is not None]
    if not keys:
        return None
    if "type" not in node:
        raise Mistake(f"{where(block, node)}: it has a place, but computes no value")
    number = node[keys[0]]
    if len(keys) > 1 or type(number) is not int or number < 0:
        raise Mistake(f'{where(block, node)}: give either "register" or "stack", as a number from 0')
    if keys == ["stack"]:
        return "stack place", number
    if number >= counts[node["type"]]:
        raise Mistake(f"{where(block, node)}: there is no {node['type']} register {number}")
    return f"{node['type']} register", number


def follow_block(block: Any, counts: dict[str, int]) -> None:
    """Goes down every path as the processor would, to see that each value is still in its place when it is read."""
    places: dict[int, Place | None] = {}
    held: dict[Place, int] = {}
    held_at_branches = []
    for node in block["nodes"]:
        for value in [*node["inputs"], *node.get("arguments", []), *node.get("exit", {}).get("values", [])]:
            if not isinstance(value, int):
                continue
            if (place := places[value]) is None:
                raise Mistake(f"{where(block, node)}: it reads value {value}, which has no place")
            if held[place] != value:
                raise Mistake(f"{where(block, node)}: it reads value {value} from {place[0]} {place[1]}, "
                              f"which value {held[place]} has overwritten")
        places[node["id"]] = place = place_of(block, node, counts)
        if place is not None:
            held[place] = node["id"]
        if node["op"] == "If":
            held_at_branches.append(dict(held))
        elif node["op"] == "EndIf":
            held = held_at_branches.pop()


def check_registers(given: Any, most_on_the_stack: int, answer: Any) -> None:
    blocks = annotated_blocks(given, answer)
    for block in blocks:
        follow_block(block, given["registers"])
    spilled = sum(node.get("stack") is not None for block in blocks for node in block["nodes"])
    if spilled > most_on_the_stack:
        raise Mistake(f"it is sound, but the values on the stack number {spilled}, and {most_on_the_stack} would do")
