"""What the options --dump, --from and --check do. docs/course.md describes them and their formats."""
from __future__ import annotations

import json
import sys

import _stages  # type: ignore[import]
from . import checking, drawing, tokens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = 1
DEEPEST_NESTING = 200_000  # A chain of `elif` branches nests without limit.


def _read_stage(text: str, stage: str, key: str) -> Any:
    try:
        document = json.loads(text)
    except ValueError as error:
        raise ValueError(f"this is not JSON: {error}") from None
    if not isinstance(document, dict) or document.get("version") != VERSION or key not in document:
        raise ValueError(f'the {stage} stage is an object with "version": {VERSION} and "{key}"')
    return document[key]


def _scope_lines(scopes: list[Any]) -> list[str]:
    lines, depths = [], {None: -1}  # type: list[str], dict[Any, int]
    for index, scope in enumerate(scopes):
        depths[index] = depths[scope["parent"]] + 1
        margin = "   " * depths[index]
        place = f"(line {scope['line']})" if scope["line"] else None
        lines.append(margin + " ".join(filter(None, (scope["kind"], scope["name"], place))))
        lines += [f"{margin}   {symbol['name']:<15} {symbol['home']:<10} {' '.join(symbol['flags'])}".rstrip()
                  for symbol in scope["symbols"]]
    return lines


def _dump(stage: str, form: str, source: str, filename: str, code: Any) -> str:
    if stage == "tokens":
        key, (data, error) = "tokens", _stages.tokens(source, filename)
        if error:
            raise error
        if form == "text":
            return "\n".join(map(tokens.describe, data))
    elif stage == "ast":
        if form == "text":
            return _stages.tree_text(source, filename)
        key, data = "tree", _stages.tree(source, filename)
    else:
        code = code or compile(source, filename, "exec", dont_inherit=True)
        if stage == "symbols":
            key, data = "scopes", _stages.scopes(code)
            if form == "text":
                return "\n".join(_scope_lines(data))
        elif form == "text":
            return _stages.listing(code).removesuffix("\n")
        else:
            key, data = "code", _stages.bytecode(code)
    if form == "dot":
        return drawing.tree_graph(data) if stage == "ast" else drawing.flow_graph(data)
    return json.dumps({"version": VERSION, "stage": stage, key: data})


def _report(errors: list[SyntaxError]) -> None:
    for error in errors:
        error.__traceback__ = error.__context__ = None
        sys.excepthook(type(error), error, None)
    if errors:
        raise SystemExit(1)


def run(source: str, filename: str, given: str, dumped: str, form: str, checks: bool) -> Any:
    """Takes the text as the stage `given`, if any. Returns the code to run, or None if the job is done."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(DEEPEST_NESTING)
    try:
        code = None
        if given == "tokens":
            source = tokens.to_source(_read_stage(source, given, "tokens"), filename)
        elif given == "ast":
            code = _stages.compile_tree(_read_stage(source, given, "tree"), filename)
        if checks:
            _report([] if code else checking.find_errors(source, filename))
        elif dumped:
            print(_dump(dumped, form, source, filename, code))
        else:
            return code or compile(source, filename, "exec", dont_inherit=True)
    except SyntaxError as error:
        _report([error])
    except (ValueError, RecursionError) as error:
        raise SystemExit(f"longhand: {filename}: {error}") from None
    finally:
        sys.setrecursionlimit(limit)
    return None
