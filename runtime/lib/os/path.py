"""POSIX paths, which `_windows` amends on that system. Those that are bytes are worked on as text."""
from __future__ import annotations

import _os
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable

sep, extsep, pathsep, curdir, pardir, altsep = "/", ".", ":", ".", "..", None


def _on_text(function: Callable[..., Any]) -> Any:
    """Lets a function of strings take any path, and answer in kind."""
    def adapted(*paths: Any, **settings: Any) -> Any:
        paths = tuple(map(_os.fspath, paths))
        if not any(isinstance(path, bytes) for path in paths):
            return function(*paths, **settings)
        if any(isinstance(path, str) for path in paths):
            raise TypeError("Can't mix strings and bytes in path components")
        result = function(*map(os.fsdecode, paths), **settings)
        return tuple(map(os.fsencode, result)) if isinstance(result, tuple) else os.fsencode(result)

    adapted.__name__ = adapted.__qualname__ = function.__name__
    return adapted


def isabs(s: Any) -> bool:
    return os.fsdecode(s).startswith("/")


@_on_text
def join(path: str, *parts: str) -> str:
    for part in parts:
        path = part if part.startswith("/") else path + "/" * (path[-1:] not in "/") + part
    return path


@_on_text
def split(path: str) -> tuple[str, str]:
    head, slash, tail = path.rpartition("/")
    return head.rstrip("/") or head + slash, tail


def dirname(p: Any) -> Any:
    return split(p)[0]


def basename(p: Any) -> Any:
    return split(p)[1]


@_on_text
def splitext(path: str) -> tuple[str, str]:
    cut = path.rfind(".") if "." in basename(path).lstrip(".") else len(path)
    return path[:cut], path[cut:]


@_on_text
def splitdrive(path: str) -> tuple[str, str]:
    return "", path


normcase = _os.fspath


@_on_text
def normpath(path: str) -> str:
    slashes = len(path) - len(path.lstrip("/"))
    kept: list[str] = []
    for part in path.split("/"):
        if part == ".." and (kept[-1] != ".." if kept else slashes):
            del kept[-1:]
        elif part not in ("", "."):
            kept.append(part)
    return "/" * (slashes if slashes < 3 else 1) + "/".join(kept) or "."


@_on_text
def abspath(path: str) -> str:
    return normpath(path if isabs(path) else join(_os.getcwd(), path))


@_on_text
def realpath(path: str, *, strict: bool = False) -> str:
    resolved, links_left = "/", 40
    waiting = join(_os.getcwd(), path).split("/")
    while waiting:
        step = normpath(join(resolved, waiting.pop(0)))
        if links_left and islink(step):
            target, links_left = _os.readlink(step), links_left - 1
            waiting[:0] = target.split("/")
            step = "/" if isabs(target) else resolved
        resolved = step
    if strict:
        os.stat(resolved)
    return resolved


def commonprefix(m: Iterable[Any]) -> Any:
    items = [item if isinstance(item, (list, tuple)) else _os.fspath(item) for item in m] or [""]
    return items[0][:next((place for place, column in enumerate(zip(*items)) if len(set(column)) > 1),
                          min(map(len, items)))]


def _parts(path: str) -> list[str]:
    return [part for part in path.split("/") if part not in ("", ".")]


def commonpath(paths: Iterable[Any]) -> str:
    texts = list(map(os.fsdecode, paths))
    if not texts:
        raise ValueError("commonpath() arg is an empty sequence")
    if len(set(map(isabs, texts))) > 1:
        raise ValueError("Can't mix absolute and relative paths")
    return "/" * isabs(texts[0]) + "/".join(commonprefix(map(_parts, texts)))


@_on_text
def relpath(path: str, start: Any = None) -> str:
    if not path:
        raise ValueError("no path specified")
    target, origin = _parts(abspath(path)), _parts(abspath(start or "."))
    shared = len(commonprefix([target, origin]))
    return "/".join([".."] * (len(origin) - shared) + target[shared:]) or "."


@_on_text
def expanduser(path: str) -> str:
    """Replaces a leading "~" by $HOME. The homes of other users are not looked up."""
    if path.partition("/")[0] != "~" or "HOME" not in os.environ:
        return path
    return os.environ["HOME"].rstrip("/") + path[1:] or "/"


@_on_text
def expandvars(path: str) -> str:
    import re
    return re.sub(r"(?a)\$(?:(\w+)|\{([^}]*)})", lambda found: os.environ.get(found[1] or found[2], found[0]), path)


def _kind(path: Any, follow_links: bool = True) -> int:
    try:
        return _os.stat(path, follow_symlinks=follow_links)[0] & 0o170000
    except (OSError, ValueError):
        return 0


def exists(path: Any) -> bool:
    return _kind(path) != 0


def lexists(path: Any) -> bool:
    return _kind(path, follow_links=False) != 0


def isfile(path: Any) -> bool:
    return _kind(path) == 0o100000


def isdir(s: Any) -> bool:
    return _kind(s) == 0o040000


def islink(path: Any) -> bool:
    return _kind(path, follow_links=False) == 0o120000


def samefile(f1: Any, f2: Any) -> bool:
    return os.stat(f1)[1:3] == os.stat(f2)[1:3]


def getsize(filename: Any) -> int:
    return os.stat(filename).st_size


def getmtime(filename: Any) -> float:
    return os.stat(filename).st_mtime


def getatime(filename: Any) -> float:
    return os.stat(filename).st_atime


def getctime(filename: Any) -> float:
    return os.stat(filename).st_ctime


if sys.platform == "win32":
    from os._windows import *  # noqa: F403
