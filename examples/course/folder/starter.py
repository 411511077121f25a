import json
import sys
from typing import Any


def fold(tree: Any) -> Any:
    if isinstance(tree, list):
        return [fold(item) for item in tree]
    if not isinstance(tree, dict):
        return tree
    node = {field: fold(value) for field, value in tree.items()}
    # The children are folded. Look at node.get("_type"), and return a simpler node if there is one.
    return node


print(json.dumps(fold(json.load(sys.stdin))))
