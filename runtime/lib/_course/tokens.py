"""Tokens that were made elsewhere. The parser reads a token's surroundings, so they are first laid out as text."""
from __future__ import annotations

import _stages  # type: ignore[import]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LAYOUT = ("NEWLINE", "INDENT", "DEDENT", "ENDMARKER")
_KINDS = ("NAME", "NUMBER", "STRING", "OP", "FSTRING_START", "FSTRING_MIDDLE", "FSTRING_END", *_LAYOUT)
_WORDS = ("NAME", "NUMBER", "STRING", "FSTRING_START")
_FURTHEST = 1_000_000


def describe(token: Any) -> str:
    place = "{}:{}-{}:{}".format(*token["range"])
    return f"{place:<15} {token['kind']:<15} {token['text'] and repr(token['text'])}".rstrip()


def _check(index: int, token: Any) -> None:
    if not isinstance(token, dict) or token.get("kind") not in _KINDS:
        raise ValueError(f'tokens[{index}]: expected an object whose "kind" is one of {" ".join(_KINDS)}')
    if token["kind"] in _LAYOUT:
        token["text"] = ""
    elif not isinstance(text := token.get("text"), str) or not text or "\0" in text or "\r" in text:
        raise ValueError(f'tokens[{index}]: a {token["kind"]} needs its "text", with no NUL or carriage return')
    place = token.get("range", [0, 0, 0, 0])
    if not (isinstance(place, list) and len(place) == 4 and all(type(n) is int and 0 <= n < _FURTHEST for n in place)):
        raise ValueError(f"tokens[{index}].range: expected a line, a column, an end line and an end column")


def _lay_out(tokens: list[Any]) -> str:
    """Puts each token where its range says, as far as that keeps it apart from the one before."""
    pieces: list[str] = []
    line, column, brackets, fstrings = 1, 0, 0, 0
    margins, indents = [0], 0
    previous = {"kind": "NEWLINE", "text": ""}
    for token in tokens:
        kind, text = token["kind"], token["text"]
        wanted_line, wanted_column = token.get("range", (0, -1))[:2]
        if kind in _LAYOUT:
            indents += kind == "INDENT"
            if kind == "DEDENT" and len(margins) > 1:
                margins.pop()
            gap = "\n" * (kind == "NEWLINE")
        elif previous["kind"] in _LAYOUT:
            if indents:
                margins.append(wanted_column if wanted_column > margins[-1] else margins[-1] + 4)
            gap, indents = "\n" * (wanted_line - line) + " " * margins[-1], 0
        elif kind in ("FSTRING_MIDDLE", "FSTRING_END") or previous["kind"] in ("FSTRING_START", "FSTRING_MIDDLE"):
            gap = ""
        elif wanted_line > line:
            gap = ("\n" if brackets else "\\\n") * (wanted_line - line) + " " * wanted_column
        elif wanted_line == line and wanted_column >= column:
            gap = " " * (wanted_column - column)
        else:
            would_merge = kind in _WORDS and previous["kind"] in _WORDS or text == previous["text"] == "{"
            gap = " " if would_merge or not fstrings else ""
        pieces.append(piece := gap + text)
        line += piece.count("\n")
        column = len(piece.rpartition("\n")[2].encode("utf-8", "replace")) + (0 if "\n" in piece else column)
        if kind == "OP":
            brackets += (text in "([{") - (text in ")]}")
        fstrings += (kind == "FSTRING_START") - (kind == "FSTRING_END")
        previous = token
    return "".join(pieces)


def to_source(tokens: Any, filename: str) -> str:
    """Text that scans to exactly these tokens, or a ValueError that names the first one for which none can."""
    if not isinstance(tokens, list):
        raise ValueError("tokens: expected a list")
    for index, token in enumerate(tokens):
        _check(index, token)
    source = _lay_out(tokens)
    scanned, error = _stages.tokens(source, filename)
    for index, (given, real) in enumerate(zip(tokens, scanned)):
        if (given["kind"], given["text"]) != (real["kind"], real["text"]):
            raise ValueError(f"tokens[{index}]: {given['kind']} {given['text']!r} cannot stand here; "
                             f"the scanner finds {real['kind']} {real['text']!r}")
    if error:
        raise ValueError(f"tokens[{min(len(scanned), len(tokens) - 1)}]: {error.msg}")
    if len(tokens) != len(scanned):
        problem = f"{scanned[len(tokens)]['kind']} is missing" if len(tokens) < len(scanned) else "it follows ENDMARKER"
        raise ValueError(f"tokens[{min(len(tokens), len(scanned))}]: {problem}")
    return source
