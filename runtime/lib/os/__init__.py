"""The everyday part of the operating system: files, folders and the environment. There are no processes."""
from __future__ import annotations

import _os
from _os import (F_OK, O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, R_OK, W_OK, X_OK, access, chdir,
                 chmod, close, cpu_count, fspath, fstat, fsync, ftruncate, getcwd, getpid, isatty, listdir, lseek,
                 lstat, mkdir, open, read, readlink, remove, rename, replace, rmdir, stat, stat_result, strerror,
                 symlink, unlink, urandom, write)
from os import path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

__all__ = ["DirEntry", "F_OK", "O_APPEND", "O_CREAT", "O_EXCL", "O_RDONLY", "O_RDWR", "O_TRUNC", "O_WRONLY", "PathLike",
           "R_OK", "SEEK_CUR", "SEEK_END", "SEEK_SET", "W_OK", "X_OK", "access", "chdir", "chmod", "close", "cpu_count",
           "curdir", "devnull", "environ", "error", "extsep", "fdopen", "fsdecode", "fsencode", "fspath", "fstat",
           "fsync", "ftruncate", "getcwd", "getenv", "getpid", "isatty", "linesep", "listdir", "lseek", "lstat",
           "makedirs", "mkdir", "name", "open", "pardir", "path", "pathsep", "read", "readlink", "remove", "removedirs",
           "rename", "replace", "rmdir", "scandir", "sep", "stat", "stat_result", "strerror", "symlink", "unlink",
           "urandom", "walk", "write"]

sep, extsep, pathsep, curdir, pardir, altsep = path.sep, path.extsep, path.pathsep, path.curdir, path.pardir, path.altsep
name, linesep, devnull = ("posix", "\n", "/dev/null") if altsep is None else ("nt", "\r\n", "nul")
error = OSError
SEEK_SET, SEEK_CUR, SEEK_END = 0, 1, 2


def __getattr__(name: str) -> Any:
    if name in ("system", "popen", "fork", "kill", "execv", "execvp", "spawnv", "wait", "waitpid"):
        raise AttributeError(f"module 'os' has no attribute {name!r}: Longhand does not start or control processes")
    raise AttributeError(f"module 'os' has no attribute {name!r}")


class _Environment(dict):
    """A copy of the process's environment. Interpreters share the process, so changes stay in the copy."""

    def __setitem__(self, key: str, value: str) -> None:
        for text in key, value:
            if not isinstance(text, str):
                raise TypeError(f"str expected, not {type(text).__name__}")
        super().__setitem__(key, value)

    def __repr__(self) -> str:
        return f"environ({super().__repr__()})"


class _WindowsEnvironment(_Environment):
    """Case does not matter in a name."""

    def __setitem__(self, key: str, value: str) -> None:
        super().__setitem__(key.upper() if isinstance(key, str) else key, value)

    def __getitem__(self, key: str) -> Any:
        return super().__getitem__(key.upper())

    def __delitem__(self, key: str) -> None:
        super().__delitem__(key.upper())

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and super().__contains__(key.upper())

    def get(self, key: str, default: Any = None) -> Any:
        return super().get(key.upper(), default)

    def pop(self, key: str, *default: Any) -> Any:
        return super().pop(key.upper(), *default)


environ = (_WindowsEnvironment if name == "nt" else _Environment)(
    setting.partition("=")[::2] for setting in _os.environment())


def getenv(key: str, default: Any = None) -> Any:
    return environ.get(key, default)


class _PathLikeMeta(type):
    def __subclasscheck__(cls, subclass: type) -> bool:
        return hasattr(subclass, "__fspath__") if cls is PathLike else super().__subclasscheck__(subclass)

    def __instancecheck__(cls, instance: object) -> bool:
        return issubclass(type(instance), cls)


class PathLike(metaclass=_PathLikeMeta):
    """Anything with a __fspath__ method."""

    __class_getitem__: Any = classmethod(type(list[int]))


def fsencode(filename: Any) -> bytes:
    filename = fspath(filename)
    return filename.encode("utf-8", "surrogateescape") if isinstance(filename, str) else filename


def fsdecode(filename: Any) -> str:
    filename = fspath(filename)
    return filename if isinstance(filename, str) else filename.decode("utf-8", "surrogateescape")


def fdopen(fd: int, *arguments: Any, **settings: Any) -> Any:
    return __import__("io").open(fd, *arguments, **settings)


def makedirs(name: Any, mode: int = 0o777, exist_ok: bool = False) -> None:
    parent = path.dirname(fsdecode(name).rstrip(sep + "/"))
    if parent and not path.exists(parent):
        makedirs(parent, exist_ok=True)
    if not (exist_ok and path.isdir(name)):
        mkdir(name, mode)


def removedirs(name: Any) -> None:
    rmdir(name)
    try:
        removedirs(path.dirname(fsdecode(name).rstrip(sep + "/")))
    except OSError:
        pass


class DirEntry:
    def __init__(self, folder: Any, name: Any) -> None:
        self.name, self.path = name, path.join(folder, name)

    def __fspath__(self) -> Any:
        return self.path

    def is_symlink(self) -> bool:
        return path.islink(self)

    def is_dir(self, *, follow_symlinks: bool = True) -> bool:
        return path.isdir(self) and (follow_symlinks or not self.is_symlink())

    def is_file(self, *, follow_symlinks: bool = True) -> bool:
        return path.isfile(self) and (follow_symlinks or not self.is_symlink())

    def stat(self, *, follow_symlinks: bool = True) -> Any:
        return stat(self, follow_symlinks=follow_symlinks)

    def __repr__(self) -> str:
        return f"<DirEntry {self.name!r}>"


class scandir:
    def __init__(self, path: Any = curdir) -> None:
        self._entries = iter([DirEntry(path, name) for name in listdir(path)])

    def __iter__(self) -> scandir:
        return self

    __enter__ = __iter__

    def __next__(self) -> DirEntry:
        return next(self._entries)

    def close(self, *exception: object) -> None:
        self._entries = iter(())

    __exit__ = close


def walk(top: Any, topdown: bool = True, onerror: Any = None, followlinks: bool = False) -> Iterator[Any]:
    """Gives (folder, folders, files) for each folder in a tree. From the top down, the caller may prune `folders`."""
    top = fspath(top)
    folders: list[Any] = []
    files: list[Any] = []
    try:
        for name in listdir(top):
            (folders if path.isdir(path.join(top, name)) else files).append(name)
    except OSError as problem:
        if onerror is not None:
            onerror(problem)
        return
    if topdown:
        yield top, folders, files
    for inner in [path.join(top, name) for name in folders]:
        if followlinks or not path.islink(inner):
            yield from walk(inner, topdown, onerror, followlinks)
    if not topdown:
        yield top, folders, files
