"""The stages of `--dump`, flattened into rows, cut to a size that a page can show, and tied to the source."""
from __future__ import annotations

import warnings

import _stages  # type: ignore[import]
from _course import checking, drawing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

    Row = dict[str, Any]

FILENAME = "program.py"
MOST_ROWS = 2000
LONGEST_TEXT = 80
MOST_LINES_MENDED = 500  # Finding each further error compiles the whole text again.
COMPREHENSIONS = ("ListComp", "SetComp", "DictComp", "GeneratorExp")
# The fields in which a statement or a pattern names a variable with no Name node.
NAMING_FIELDS = {"FunctionDef": "name", "AsyncFunctionDef": "name", "ClassDef": "name", "arg": "arg",
                 "ExceptHandler": "name", "Global": "names", "Nonlocal": "names", "MatchAs": "name",
                 "MatchStar": "name", "MatchMapping": "rest", "TypeVar": "name", "ParamSpec": "name",
                 "TypeVarTuple": "name"}


def shorten(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…"


def cut(rows: list[Row], total: int) -> Row:
    return {"rows": rows[:MOST_ROWS], "total": total}


def problem_of(error: SyntaxError) -> Row:
    line = error.lineno or 1
    return {"isError": True, "message": f"{type(error).__name__}: {error.msg}", "line": line,
            "offset": error.offset, "endLine": error.end_lineno or line, "endOffset": error.end_offset}


def find_problems(source: str) -> tuple[Any, list[Row]]:
    """The code, if it compiles, and its errors or its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            code = compile(source, FILENAME, "exec", dont_inherit=True)
        except SyntaxError as error:
            is_short = source.count("\n") <= MOST_LINES_MENDED
            return None, list(map(problem_of, is_short and checking.find_errors(source, FILENAME) or [error]))
        except (RecursionError, MemoryError) as error:
            message = f"{type(error).__name__}: this is too much to compile"
            return None, [{**problem_of(SyntaxError()), "message": message}]
    return code, [{"isError": False, "message": f"{each.category.__name__}: {each.message}", "line": each.lineno,
                   "offset": None, "endLine": each.lineno, "endOffset": None} for each in caught]


def is_inside(node: Any, field: str) -> bool:
    """Whether this part of a node that opens a scope is evaluated in that scope, and not in the one around it."""
    return node["_type"] in COMPREHENSIONS or field.startswith(("body", "type_params"))


def walk(tree: Any, scopes: list[Any]) -> Iterator[tuple[Any, list[str], str, int, int]]:
    """Each node in the order of an outline, with its plain fields, its field in its parent, its depth and its scope."""
    opened = {tuple(scope["range"]): index for index, scope in enumerate(scopes) if scope["range"]}
    exceptions: dict[int, int] = {}  # The scopes of the nodes that are not in their parent's.
    waiting = [(tree, "", 0, 0)]
    while waiting:
        node, field, depth, scope = waiting.pop()
        scope = exceptions.get(id(node), scope)
        text, children = drawing.parts_of(node)
        yield node, text, field, depth, scope
        inner = scope
        if node["_type"] in (*COMPREHENSIONS, "FunctionDef", "AsyncFunctionDef", "Lambda", "ClassDef"):
            inner = opened.get(tuple(node["range"]), scope)
        if node["_type"] in COMPREHENSIONS:
            exceptions[id(node["generators"][0]["iter"])] = scope
        elif node["_type"] in ("FunctionDef", "AsyncFunctionDef", "Lambda"):
            exceptions.update((id(part), inner) for _, part in drawing.parts_of(node["args"])[1]
                              if part["_type"] == "arg")
        elif node["_type"] == "arg" and scopes:
            scope = inner = scopes[scope]["parent"] or 0
        waiting += [(child, name, depth + 1, inner if is_inside(node, name) else scope)
                    for name, child in reversed(children)]


def mentions(node: Any, tokens: list[Any], first_token: dict[tuple[int, ...], int]) -> Iterator[tuple[str, Any]]:
    """The variables that the node itself names, with the range of each name."""
    if node["_type"] == "Name":
        yield node["id"], node["range"]
        return
    if node["_type"] == "alias":
        names = node["asname"] or node["name"].partition(".")[0]
    else:
        names = node.get(NAMING_FIELDS.get(node["_type"])) or []
    for name in [names] if isinstance(names, str) else names:
        index = first_token.get(tuple(node["range"][:2]), len(tokens))
        follows_as = node["_type"] == "ExceptHandler" or node.get("asname") or node.get("pattern")
        while index < len(tokens) and tokens[index]["range"][:2] < node["range"][2:]:
            if tokens[index]["text"] == name and (not follows_as or tokens[index - 1]["text"] == "as"):
                yield name, tokens[index]["range"]
                break
            index += 1


def symbol_for(name: str, scope: int | None, scopes: list[Any], symbols: list[dict[str, Any]]) -> Any:
    """A private name is known by its mangled form, and a type parameter in a scope further out."""
    while scope is not None:
        if name in symbols[scope]:
            return symbols[scope][name]
        if name.startswith("__"):
            for mangled, symbol in symbols[scope].items():
                if mangled.endswith(name):
                    return symbol
        scope = scopes[scope]["parent"]
    return None


def outline(tree: Any, scopes: list[Any], tokens: list[Any]) -> Row:
    """The rows of the tree. On the way it gives each symbol the ranges at which it stands."""
    symbols = [{symbol["name"]: symbol for symbol in scope["symbols"]} for scope in scopes]
    first_token = {tuple(token["range"][:2]): index for index, token in enumerate(tokens)}
    rows, total = [], 0
    for total, (node, text, field, depth, scope) in enumerate(walk(tree, scopes), 1):
        if total <= MOST_ROWS:
            rows.append({"depth": depth, "field": field, "type": node["_type"], "text": shorten(", ".join(text)),
                         "range": node["range"] if node["range"][0] > 0 and depth > 0 else None})
        for name, place in mentions(node, tokens, first_token) if scopes else ():
            if symbol := symbol_for(name, scope, scopes, symbols):
                symbol.setdefault("ranges", []).append(place)
    return cut(rows, total)


def symbol_rows(scopes: list[Any]) -> Row:
    rows, depths = [], {None: -1}  # type: list[Row], dict[Any, int]
    for index, scope in enumerate(scopes):
        depth = depths[index] = depths[scope["parent"]] + 1
        rows.append({"depth": depth, "scope": " ".join(filter(None, (scope["kind"], scope["name"]))),
                     "range": scope["range"]})
        rows += [{"depth": depth, "ranges": [], **symbol} for symbol in scope["symbols"]]
    return cut(rows, len(rows))


def function_rows(code: Any) -> Row:
    """Outer functions come first. One that is cut short has no blocks."""
    rows, total = [], 0
    waiting = [_stages.bytecode(code)]
    while waiting:
        function = waiting.pop()
        waiting += reversed(function["functions"])
        instructions = function["instructions"]
        if (room := MOST_ROWS - total) > 0:
            blocks = drawing.basic_blocks(instructions) if len(instructions) <= room else []
            rows.append({"name": function["name"], "registers": function["registers"],
                         "instructions": [{"text": shorten(each["text"]), "range": each["range"]}
                                          for each in instructions[:room]],
                         "blocks": [{"start": start, "end": end, "arrows": list(arrows.items())}
                                    for start, end, arrows in blocks]})
        total += len(instructions)
    return cut(rows, total)


def analyse(source: str) -> Row:
    """A stage that an error keeps the program from reaching is None."""
    code, problems = find_problems(source)
    tokens = [] if "\0" in source else _stages.tokens(source, FILENAME)[0]
    scopes = _stages.scopes(code) if code else []
    try:
        tree = outline(_stages.tree(source, FILENAME), scopes, tokens)
    except (SyntaxError, RecursionError):
        tree = None
    return {"problems": problems, "tree": tree,
            "tokens": cut([{**token, "text": shorten(token["text"])} for token in tokens[:MOST_ROWS]], len(tokens)),
            "symbols": symbol_rows(scopes) if code else None, "functions": function_rows(code) if code else None}
