"""The functions of os.path that differ on Windows. A path is a drive or a share, then a root, then the rest."""
from __future__ import annotations

import _os
import os
from os.path import _on_text, commonprefix

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

__all__ = ["abspath", "altsep", "commonpath", "expanduser", "expandvars", "isabs", "join", "normcase", "normpath",
           "pathsep", "realpath", "relpath", "sep", "split", "splitdrive", "splitroot"]
sep, altsep, pathsep = "\\", "/", ";"


@_on_text
def splitroot(path: str) -> tuple[str, str, str]:
    plain = path.replace(altsep, sep)
    end = 2 if plain[1:2] == ":" and plain[0] != sep else 0
    if plain.startswith(2 * sep):
        # A share is two names, a server's and its own.
        end = len(sep.join(plain.split(sep)[:6 if plain.upper().startswith("\\\\?\\UNC\\") else 4]))
    rest = end + plain.startswith(sep, end)
    return path[:end], path[end:rest], path[rest:]


@_on_text
def splitdrive(path: str) -> tuple[str, str]:
    drive, root, rest = splitroot(path)
    return drive, root + rest


def isabs(s: Any) -> bool:
    start = os.fsdecode(s)[:3].replace(altsep, sep)
    return start.startswith(2 * sep) or start[1:] == ":" + sep


@_on_text
def normcase(path: str) -> str:
    return path.replace(altsep, sep).lower()


@_on_text
def join(path: str, *parts: str) -> str:
    drive, root, rest = splitroot(path)
    for new_drive, new_root, new_rest in map(splitroot, parts):
        if new_root or new_drive.lower() not in ("", drive.lower()):
            root, rest = new_root, ""
        drive = new_drive or drive
        rest += sep * (rest[-1:] not in "\\/") + new_rest
    return drive + (root or sep * bool(rest and drive[-1:] not in ":\\/")) + rest


@_on_text
def split(path: str) -> tuple[str, str]:
    drive, root, rest = splitroot(path)
    cut = rest.replace(altsep, sep).rfind(sep) + 1
    return drive + root + rest[:cut].rstrip("\\/"), rest[cut:]


def _parts(path: str) -> list[str]:
    return [part for part in splitroot(path.replace(altsep, sep))[2].split(sep) if part not in ("", ".")]


def _start(path: str) -> str:
    return "".join(splitroot(path.replace(altsep, sep))[:2])


@_on_text
def normpath(path: str) -> str:
    kept: list[str] = []
    for part in _parts(path):
        if part == ".." and (kept[-1] != ".." if kept else splitroot(path)[1]):
            del kept[-1:]
        else:
            kept.append(part)
    return _start(path) + sep.join(kept) or "."


@_on_text
def abspath(path: str) -> str:
    whole = path if isabs(path) else join(_os.getcwd(), path)
    # On another drive, it starts from the root.
    return normpath(whole if isabs(whole) else whole[:2] + sep + whole[2:])


@_on_text
def realpath(path: str, *, strict: bool = False) -> str:
    path = abspath(path)
    resolved, waiting, links_left = _start(path), _parts(path), 40
    while waiting:
        step = join(resolved, waiting.pop(0))
        if links_left and os.path.islink(step):
            target, links_left = normpath(join(resolved, _os.readlink(step))), links_left - 1
            step, waiting = _start(target), _parts(target) + waiting
        resolved = step
    if strict:
        os.stat(resolved)
    return resolved


def _shared_count(paths: list[str]) -> int:
    if len({normcase(splitroot(path)[0]) for path in paths}) > 1:
        raise ValueError("Paths don't have the same drive")
    return len(commonprefix([_parts(normcase(path)) for path in paths]))


def commonpath(paths: Iterable[Any]) -> str:
    texts = list(map(os.fsdecode, paths))
    if not texts:
        raise ValueError("commonpath() arg is an empty iterable")
    count = _shared_count(texts)
    if len({len(splitroot(text)[1]) for text in texts}) > 1:
        raise ValueError("Can't mix absolute and relative paths")
    return _start(texts[0]) + sep.join(_parts(texts[0])[:count])


@_on_text
def relpath(path: str, start: Any = None) -> str:
    if not path:
        raise ValueError("no path specified")
    target, origin = abspath(path), abspath(start or ".")
    shared = _shared_count([target, origin])
    return sep.join([".."] * (len(_parts(origin)) - shared) + _parts(target)[shared:]) or "."


@_on_text
def expanduser(path: str) -> str:
    """Replaces a leading "~" by %USERPROFILE%. The homes of other users are not looked up."""
    is_home = path.replace(altsep, sep).partition(sep)[0] == "~" and "USERPROFILE" in os.environ
    return os.environ["USERPROFILE"] + path[1:] if is_home else path


@_on_text
def expandvars(path: str) -> str:
    import re
    return re.sub(r"(?a)\$(\w+)|\$\{([^}]*)}|%([^%]+)%",
                  lambda found: os.environ.get(found[found.lastindex or 0], found[0]), path)
