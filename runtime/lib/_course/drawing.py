"""The tree and the flow of control, in the language of Graphviz."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STYLE = '  node [shape=box, fontname="monospace", fontsize=11]; edge [fontname="sans-serif", fontsize=9];'
_CENTRED, _FLUSH_LEFT = "\\n", "\\l"  # How Graphviz ends a line.
_NEVER_GOES_ON = ("Jump", "Return", "Raise", "Reraise", "FinishGenerator")
_ARROWS = {"next": "", "jump": 'label=" jump"', "done": 'label=" done"', "resume": 'label=" resume"',
           "except": "style=dashed"}


def _label(lines: list[str], ending: str) -> str:
    return '"' + "".join(line.replace("\\", "\\\\").replace('"', '\\"') + ending for line in lines) + '"'


def parts_of(node: Any) -> tuple[list[str], list[tuple[str, Any]]]:
    """A node's plain fields as text, and its children, each after the field that holds it."""
    text, children = [], []
    for field, value in node.items():
        plain = []
        for index, item in enumerate(value) if isinstance(value, list) else [(-1, value)]:
            if isinstance(item, dict) and "_type" in item:
                children.append((field + f"[{index}]" * (index >= 0), item))
            elif field == "value" and node["_type"] in ("Constant", "MatchSingleton"):
                plain.append(" ".join(filter(None, *item.items())) if isinstance(item, dict) else repr(item))
            elif item is not None:
                plain.append(str(item))
        if plain and field not in ("_type", "range") and plain != ["Load"]:
            text.append(f"{field}: {', '.join(plain)}")
    return text, children


def tree_graph(tree: Any) -> str:
    """A box for each node, holding its plain fields, and an arrow to each child."""
    lines = ["digraph tree {", "  ordering=out;", _STYLE]
    nodes = [tree]
    for number, node in enumerate(nodes):
        text, children = parts_of(node)
        for field, child in children:
            lines.append(f'  n{number} -> n{len(nodes)} [label=" {field}"];')
            nodes.append(child)
        lines.append(f"  n{number} [label={_label([node['_type'], *text], _CENTRED)}];")
    return "\n".join([*lines, "}"])


def _successors(index: int, instruction: Any) -> dict[int, str]:
    found = {} if instruction["opcode"] in _NEVER_GOES_ON else {index + 1: "next"}
    if instruction["opcode"] == "Send":
        found[index + 2] = "done"
    elif instruction["opcode"] == "YieldDelegated":
        found[index - 1] = "resume"
    elif instruction["target"] is not None:
        found[instruction["target"]] = "jump"
    return found


def basic_blocks(instructions: list[Any]) -> list[tuple[int, int, dict[int, str]]]:
    """Where each block starts and ends, and where control can go from it, with a key of _ARROWS for how."""
    leaders = {0, len(instructions)}
    for index, instruction in enumerate(instructions):
        if (successors := _successors(index, instruction)) != {index + 1: "next"}:
            leaders |= {index + 1, *successors}
        if instruction["handler"] != instructions[index - 1]["handler"]:
            leaders |= {index, instruction["handler"] or 0}
    starts = sorted(leaders)
    blocks = []
    for start, end in zip(starts, starts[1:]):
        arrows = _successors(end - 1, instructions[end - 1])
        if instructions[start]["handler"] is not None:
            arrows.setdefault(instructions[start]["handler"], "except")
        blocks.append((start, end, {target: how for target, how in arrows.items() if target < len(instructions)}))
    return blocks


def flow_graph(code: Any) -> str:
    """A cluster for each function, and in it a box for each basic block. Dashed arrows lead to handlers."""
    lines = ["digraph bytecode {", _STYLE]
    functions = [code]
    for number, function in enumerate(functions):
        functions += function["functions"]
        instructions = function["instructions"]
        lines.append(f"  subgraph cluster{number} {{ label={_label([function['name']], '')};")
        for start, end, arrows in basic_blocks(instructions):
            text = [f"{index:>3} {instructions[index]['text']}" for index in range(start, end)]
            lines.append(f"    f{number}b{start} [label={_label(text, _FLUSH_LEFT)}];")
            lines += [f"    f{number}b{start} -> f{number}b{target} [{_ARROWS[how]}];"
                      for target, how in arrows.items()]
        lines.append("  }")
    return "\n".join([*lines, "}"])
