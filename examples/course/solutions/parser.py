import json
import sys
from typing import Any, Callable

Node = dict[str, Any]

COMPARISONS = {"<": "Lt", "<=": "LtE", ">": "Gt", ">=": "GtE", "==": "Eq", "!=": "NotEq"}
SUMS = {"+": "Add", "-": "Sub"}
PRODUCTS = {"*": "Mult", "/": "Div", "//": "FloorDiv", "%": "Mod"}
SIGNS = {"-": "USub", "+": "UAdd"}

words = [token["text"] for token in json.load(sys.stdin)["tokens"]]


def accept(word: str) -> bool:
    return words[0] == word and bool(words.pop(0))


def primary() -> Node:
    if accept("("):
        node = expression()
        accept(")")
    elif words[0].isdigit():
        node = {"_type": "Constant", "value": int(words.pop(0))}
    else:
        node = {"_type": "Name", "id": words.pop(0)}
    while accept("("):
        node = {"_type": "Call", "func": node, "args": []}
        while not accept(")"):
            node["args"].append(expression())
            accept(",")
    return node


def factor() -> Node:
    if words[0] in SIGNS:
        return {"_type": "UnaryOp", "op": SIGNS[words.pop(0)], "operand": factor()}
    base = primary()
    return {"_type": "BinOp", "left": base, "op": "Pow", "right": factor()} if accept("**") else base


def from_the_left(operators: dict[str, str], operand: Callable[[], Node]) -> Node:
    node = operand()
    while words[0] in operators:
        node = {"_type": "BinOp", "left": node, "op": operators[words.pop(0)], "right": operand()}
    return node


def arithmetic() -> Node:
    return from_the_left(SUMS, lambda: from_the_left(PRODUCTS, factor))


def expression() -> Node:
    chain: Node = {"_type": "Compare", "left": arithmetic(), "ops": [], "comparators": []}
    while words[0] in COMPARISONS:
        chain["ops"].append(COMPARISONS[words.pop(0)])
        chain["comparators"].append(arithmetic())
    return chain if chain["ops"] else chain["left"]


print(json.dumps({"version": 1, "tree": {"_type": "Module", "body": [{"_type": "Expr", "value": expression()}]}}))
