"""Lines of source files, read once."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_files: dict[str, list[str]] = {}


def getlines(filename: str, module_globals: Any = None) -> list[str]:
    if filename not in _files:
        if filename.startswith("<"):
            return []
        try:
            with open(filename, encoding="utf-8-sig", errors="replace") as file:
                _files[filename] = file.readlines()
        except (OSError, ValueError):
            return []
    return _files[filename]


def getline(filename: str, lineno: int, module_globals: Any = None) -> str:
    return "".join(getlines(filename)[lineno - 1:lineno]) if lineno > 0 else ""


def clearcache() -> None:
    _files.clear()
