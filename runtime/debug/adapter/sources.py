"""Which of the editor's files a piece of code came from. Without the power to use files, only names can tell."""
from __future__ import annotations

import os
from types import CodeType
from typing import Any

from .wire import Message, Refusal


def is_library(code: CodeType) -> bool:
    return code.co_filename.startswith(("/<library>", "<frozen ", "<debugger "))


def lines_with_code(path: str) -> set[int] | None:
    """None if the file cannot be read or compiled."""
    try:
        with open(path, "rb") as file:
            waiting = [compile(file.read(), path, "exec", dont_inherit=True)]
    except (OSError, SyntaxError, ValueError):
        return None
    lines: set[int] = set()
    while waiting:
        code = waiting.pop()
        lines.update(line for _, _, line in code.co_lines() if line)
        waiting += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return lines


class Sources:
    def __init__(self, link: Any) -> None:
        self.link = link
        self.folder = ""  # Where the editor says that relative names start.
        self.editors_paths: dict[str, str] = {}  # By key.
        self.keys: dict[str, str] = {}
        self.texts: list[tuple[str, str]] = []

    def key_of(self, name: str) -> str:
        """The same for every name of one file."""
        if name not in self.keys:
            self.keys[name] = name if name.startswith("<") else self._resolve(os.path.join(self.folder, name))
        return self.keys[name]

    def _resolve(self, path: str) -> str:
        try:
            if os.path.exists(path):
                return os.path.realpath(path)
        except OSError:
            pass
        path = os.path.normpath(path)
        return next((key for key in self.editors_paths if key.endswith(os.sep + path)), path)

    def key_from_editor(self, source: Message) -> str:
        if source.get("sourceReference"):
            return self.key_of(self.text_for(source["sourceReference"])[0])
        path = source.get("path") or source.get("name")
        if not isinstance(path, str):
            raise Refusal("the source has no path")
        key = self.key_of(path)
        self.editors_paths[key] = path
        self.keys.clear()
        return key

    def text_for(self, reference: object) -> tuple[str, str]:
        if not isinstance(reference, int) or not 0 < reference <= len(self.texts):
            raise Refusal("there is no such source")
        return self.texts[reference - 1]

    def describe(self, code: CodeType) -> Message:
        name = code.co_filename
        key = self.key_of(name)
        source: Message = {"name": os.path.basename(name)}
        if (key.startswith(os.sep) or os.path.isabs(key)) and not is_library(code):
            return {**source, "path": self.editors_paths.get(key, key)}
        text = self.link.source_of(code)
        if not text:
            return {**source, "presentationHint": "deemphasize"}
        if (name, text) not in self.texts:
            self.texts.append((name, text))
        return {**source, "sourceReference": self.texts.index((name, text)) + 1}
