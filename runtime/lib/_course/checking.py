"""Finds every syntax error in a file: after each, it puts a harmless statement in the bad one's place and goes on."""
from __future__ import annotations

import warnings

_HEADERS = {"def": "def _():", "class": "class _:", "if": "if _:", "elif": "elif _:", "else": "else:", "try": "try:",
            "for": "while _:", "while": "while _:", "except": "except _:", "finally": "finally:", "with": "if _:",
            "match": "match _:", "case": "case 0:", "async": "async def _():"}


class Statement:
    """A logical line, with the blank lines after it. Whatever replaces it keeps the lines' numbers."""

    def __init__(self, line: int, text: str) -> None:
        self.line, self.height = line, text.count("\n")
        self.text = text.lstrip(" \t\f")
        self.margin = text[:len(text) - len(self.text)]
        self.repairs = 0

    def replace(self, text: str) -> None:
        self.text = text + "\n" * self.height
        self.repairs += 1

    def depth(self) -> int:
        return len(self.margin.expandtabs())

    def header(self) -> str:
        """A valid header of the same kind."""
        words = "".join(letter if letter.isidentifier() else " " for letter in self.text[:40]).split() or [""]
        if words[0] == "async" and words[1:2] != ["def"]:
            return "while _:"
        return _HEADERS.get(words[0], "if _:")


def _end_of_string(source: str, start: int) -> int:
    quote = source[start] * (3 if source.startswith(source[start] * 3, start) else 1)
    position = start + len(quote)
    while position < len(source) and not source.startswith(quote, position):
        if source[position] == "\n" and len(quote) == 1:
            return position
        position += 1 + (source[position] == "\\")
    return position + len(quote)


def _end_of_statement(source: str, start: int, depth: int) -> int:
    """A bracket that is never closed ends at the first line that is indented no further than its statement."""
    position, brackets, fallback = start, 0, None
    while position < len(source):
        letter = source[position]
        position += 1
        if letter in "'\"":
            position = _end_of_string(source, position - 1)
        elif letter in "#\\":
            position = source.find("\n", position) if letter == "#" else position + 1
        elif letter in "([{)]}":
            brackets += 1 if letter in "([{" else -1
        elif letter == "\n":
            if brackets <= 0:
                return position
            following = source[position:source.find("\n", position)]
            code = following.lstrip()
            if code[:1] not in ("", "#", ")", "]", "}") and len(following) - len(code) <= depth:
                fallback = fallback or position
    return fallback or len(source)


def _split(source: str) -> list[Statement]:
    statements = [Statement(1, "")]
    position, line = 0, 1
    while position < len(source):
        first = source[position:source.find("\n", position) + 1]
        if first.lstrip()[:1] in ("", "#"):
            text = first
            statements[-1].text += text
            statements[-1].height += 1
        else:
            text = source[position:_end_of_statement(source, position, len(first) - len(first.lstrip()))]
            statements.append(Statement(line, text))
        position, line = position + len(text), line + text.count("\n")
    return statements


def _end_of_block(statements: list[Statement], header: int) -> int:
    end = header + 1
    while end < len(statements) and statements[end].depth() > statements[header].depth():
        end += 1
    return end


def _repair(statements: list[Statement], index: int, error: SyntaxError) -> None:
    bad, before = statements[index], statements[index - 1]
    block = _end_of_block(statements, index)
    if error.msg.startswith("expected an indented block"):
        # The message ends with the header's line.
        empty = [each for each in statements if each.line <= int(error.msg.rpartition(" ")[2])][-1]
        empty.replace("pass" if empty.header() == "match _:" else empty.header() + " pass")
    elif error.msg.startswith("expected 'except'"):
        for start in range(index, -1, -1):
            end = _end_of_block(statements, start)
            after = statements[end] if end < len(statements) else statements[0]
            closed = after.margin == statements[start].margin and after.header() in ("except _:", "finally:")
            if statements[start].header() == "try:" and not closed:
                return statements[start].replace("if _:" if end > start + 1 else "pass")
    elif isinstance(error, IndentationError) and bad.margin != before.margin:
        wrong = bad.margin
        for each in statements[index:]:
            if not each.margin.startswith(wrong):
                break
            each.margin = before.margin + each.margin[len(wrong):]
    elif bad.repairs == 0:
        continues = bad.header().startswith(("el", "except", "finally", "case", "try", "def", "async", "class"))
        bad.replace(bad.header() if block > index + 1 else bad.header() + " pass" if continues else "pass")
    elif bad.repairs == 1:
        bad.replace("if _:" if block > index + 1 else "pass")
    else:
        for each in statements[index:block]:
            each.replace("")


def find_errors(source: str, filename: str) -> list[SyntaxError]:
    """At most one error for each statement, in the order of their lines."""
    statements = _split(source if source.endswith("\n") else source + "\n")
    errors: dict[tuple[int, int], SyntaxError] = {}
    with warnings.catch_warnings():
        # Each round mends something. The bound is for a repair that does not.
        for _ in range(4 * len(statements)):
            try:
                compile(source, filename, "exec", dont_inherit=True)
                break
            except SyntaxError as error:
                index = sum(each.line <= (error.lineno or 1) for each in statements) - 1
                if error.msg.startswith(("expected 'except'", "expected an indented block")):
                    errors.setdefault((index, 0), error)  # The fault is in what came before.
                elif not statements[index].repairs:
                    errors.setdefault((index, 1), error)
                _repair(statements, index, error)
            warnings.simplefilter("ignore")
            previous, source = source, "".join(each.margin + each.text for each in statements)
            if source == previous and statements[index].repairs > 2:
                break
    return [errors[place] for place in sorted(errors)]
