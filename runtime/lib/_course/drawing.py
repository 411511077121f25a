"""The tree and the flow of control, in the language of Graphviz."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STYLE = '  node [shape=box, fontname="monospace", fontsize=11]; edge [fontname="sans-serif", fontsize=9];'
_CENTRED, _FLUSH_LEFT = "\\n", "\\l"  # How Graphviz ends a line.
_NEVER_GOES_ON = ("Jump", "Return", "Raise", "Reraise", "FinishGenerator")


def _label(lines: list[str], ending: str) -> str:
    return '"' + "".join(line.replace("\\", "\\\\").replace('"', '\\"') + ending for line in lines) + '"'


def tree_graph(tree: Any) -> str:
    """A box for each node, holding its plain fields, and an arrow to each child."""
    lines = ["digraph tree {", "  ordering=out;", _STYLE]
    nodes = [tree]
    for number, node in enumerate(nodes):
        text = [node["_type"]]
        for field, value in node.items():
            plain = []
            for index, item in enumerate(value) if isinstance(value, list) else [(-1, value)]:
                if isinstance(item, dict) and "_type" in item:
                    lines.append(f'  n{number} -> n{len(nodes)} [label=" {field}{f"[{index}]" * (index >= 0)}"];')
                    nodes.append(item)
                elif field == "value" and node["_type"] in ("Constant", "MatchSingleton"):
                    plain.append(" ".join(filter(None, *item.items())) if isinstance(item, dict) else repr(item))
                elif item is not None:
                    plain.append(str(item))
            if plain and field not in ("_type", "range") and plain != ["Load"]:
                text.append(f"{field}: {', '.join(plain)}")
        lines.append(f"  n{number} [label={_label(text, _CENTRED)}];")
    return "\n".join([*lines, "}"])


def _successors(index: int, instruction: Any) -> dict[int, str]:
    """Where control can go next, with the style of each arrow."""
    found = {} if instruction["opcode"] in _NEVER_GOES_ON else {index + 1: ""}
    if instruction["opcode"] == "Send":
        found[index + 2] = 'label=" done"'
    elif instruction["opcode"] == "YieldDelegated":
        found[index - 1] = 'label=" resume"'
    elif instruction["target"] is not None:
        found[instruction["target"]] = 'label=" jump"'
    return found


def flow_graph(code: Any) -> str:
    """A cluster for each function, and in it a box for each basic block. Dashed arrows lead to handlers."""
    lines = ["digraph bytecode {", _STYLE]
    functions = [code]
    for number, function in enumerate(functions):
        functions += function["functions"]
        instructions = function["instructions"]
        leaders = {0, len(instructions)}
        for index, instruction in enumerate(instructions):
            if (successors := _successors(index, instruction)) != {index + 1: ""}:
                leaders |= {index + 1, *successors}
            if instruction["handler"] != instructions[index - 1]["handler"]:
                leaders |= {index, instruction["handler"] or 0}
        lines.append(f"  subgraph cluster{number} {{ label={_label([function['name']], '')};")
        starts = sorted(leaders)
        for start, end in zip(starts, starts[1:]):
            text = [f"{index:>3} {instructions[index]['text']}" for index in range(start, end)]
            lines.append(f"    f{number}b{start} [label={_label(text, _FLUSH_LEFT)}];")
            arrows = _successors(end - 1, instructions[end - 1])
            if instructions[start]["handler"] is not None:
                arrows.setdefault(instructions[start]["handler"], "style=dashed")
            lines += [f"    f{number}b{start} -> f{number}b{target} [{style}];" for target, style in arrows.items()
                      if target < len(instructions)]
        lines.append("  }")
    return "\n".join([*lines, "}"])
