import json
import operator
import sys
from typing import Any

OPERATIONS = {"Add": operator.add, "Sub": operator.sub, "Mult": operator.mul, "FloorDiv": operator.floordiv,
              "Mod": operator.mod, "Pow": operator.pow}
MOST_BITS = 53


def is_int(node: Any) -> bool:
    return node["_type"] == "Constant" and type(node["value"]) is int


def simplified(node: Any) -> Any:
    if node.get("_type") == "IfExp" and is_int(node["test"]):
        return node["body"] if node["test"]["value"] else node["orelse"]
    if node.get("_type") != "BinOp" or node["op"] not in OPERATIONS or not all(map(is_int, operands(node))):
        return node
    left, right = (operand["value"] for operand in operands(node))
    if node["op"] in ("FloorDiv", "Mod") and right == 0 or node["op"] == "Pow" and left > 1 and right > MOST_BITS:
        return node
    result = OPERATIONS[node["op"]](left, right)
    return {"_type": "Constant", "value": result, "range": node["range"]} if 0 <= result < 2**MOST_BITS else node


def operands(node: Any) -> list[Any]:
    return [node["left"], node["right"]]


def fold(tree: Any) -> Any:
    if isinstance(tree, dict):
        return simplified({field: fold(value) for field, value in tree.items()})
    return [fold(item) for item in tree] if isinstance(tree, list) else tree


print(json.dumps(fold(json.load(sys.stdin))))
