import json
import sys
from typing import Any

Node = dict[str, Any]

COMPARISONS = {"<": "Lt", "<=": "LtE", ">": "Gt", ">=": "GtE", "==": "Eq", "!=": "NotEq"}
SUMS = {"+": "Add", "-": "Sub"}
PRODUCTS = {"*": "Mult", "/": "Div", "//": "FloorDiv", "%": "Mod"}
SIGNS = {"-": "USub", "+": "UAdd"}

words = [token["text"] for token in json.load(sys.stdin)["tokens"]]


def atom() -> Node:
    word = words.pop(0)
    return {"_type": "Constant", "value": int(word)} if word.isdigit() else {"_type": "Name", "id": word}


def expression() -> Node:
    # One level of precedence. Write a function for each of the others.
    node = atom()
    while words[0] in SUMS:
        node = {"_type": "BinOp", "left": node, "op": SUMS[words.pop(0)], "right": atom()}
    return node


print(json.dumps({"version": 1, "tree": {"_type": "Module", "body": [{"_type": "Expr", "value": expression()}]}}))
