"""Sets up Python's import protocol, which CPython's importlib implements, and adds Longhand's finders and loaders.

runtime/import/full/protocol.cpp says when this is loaded, and reads the names that start with `usual_`.
"""
from __future__ import annotations

import _imp
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

native: Any = _imp
LIBRARY = "/<library>"
ModuleType = type(sys)


def _run_library_file(name: str, path: str) -> Any:
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = f"{LIBRARY}/{path}"
    exec(native._code_of(module.__file__), vars(module))
    return module


def _take_stand_ins() -> list[Any]:
    """Importlib must not meet one before it is ready."""
    descriptions = []
    for module in list(sys.modules.values()):
        description = type(module) is ModuleType and native._pending_description(vars(module).get("__spec__"))
        if description:
            descriptions.append(description)
            module.__spec__ = module.__loader__ = None
    return descriptions


for _name in "_io", "_thread", "_warnings", "_weakref", "marshal", "posix":
    __import__(_name)
_waiting = _take_stand_ins()
sys.meta_path, sys.path_hooks, sys.path_importer_cache = [], [], {}
bootstrap = _run_library_file("_frozen_importlib", "importlib/_bootstrap.py")
bootstrap._install(sys, _imp)
external = bootstrap._bootstrap_external = _run_library_file(
    "_frozen_importlib_external", "importlib/_bootstrap_external.py")
external._set_bootstrap_module(bootstrap)
FileFinder = external.FileFinder


class SourceFileLoader(external.SourceFileLoader):  # type: ignore[name-defined]
    """Shares the native importer's cache, which never trusts a file's time."""

    def get_code(self, fullname: str) -> Any:
        return native._code_of(self.get_filename(fullname))


class LibraryLoader(SourceFileLoader):
    """For the files that are inside the binary."""

    def get_data(self, path: str) -> bytes:
        contents = native._library_file(str(path).removeprefix(LIBRARY + "/"))
        if contents is None:
            raise FileNotFoundError(2, "No such file or directory", path)
        return contents


def _spec_for_file(name: str, file: str, directory: str) -> Any:
    inside = file.startswith(LIBRARY + "/")
    spec = bootstrap.ModuleSpec(name, (LibraryLoader if inside else SourceFileLoader)(name, file), origin=file)
    spec.has_location = True
    spec.submodule_search_locations = [directory] if directory else None
    return spec


class LibraryFinder:
    """For one of the library's directories. The class is also a path hook."""

    def __init__(self, path: str) -> None:
        if not (path + "/").startswith(LIBRARY + "/"):
            raise ImportError("not a directory of the library", path=path)
        self.path = path
        self._inside = (path + "/").removeprefix(LIBRARY + "/")

    def find_spec(self, fullname: str, target: object = None) -> Any:
        stem = fullname.rpartition(".")[2]
        if native._library_has(f"{self._inside}{stem}/__init__.py"):
            return _spec_for_file(fullname, f"{self.path}/{stem}/__init__.py", f"{self.path}/{stem}")
        if native._library_has(f"{self._inside}{stem}.py"):
            return _spec_for_file(fullname, f"{self.path}/{stem}.py", "")
        return None

    def iter_modules(self, prefix: str = "") -> Iterator[tuple[str, bool]]:
        """For pkgutil."""
        for path in native._library_paths():
            stem, slash, rest = path.removeprefix(self._inside).partition("/")
            if path.startswith(self._inside) and stem != "__init__.py":
                if rest == "__init__.py" or not slash and stem.endswith(".py"):
                    yield prefix + stem.removesuffix(".py"), bool(slash)


class PreloadedFinder:
    """For the few modules that no directory on sys.path can hide, as CPython has them built in."""

    @staticmethod
    def find_spec(fullname: str, path: object = None, target: object = None) -> Any:
        return LibraryFinder(LIBRARY).find_spec(fullname) if native._goes_first(fullname) else None


class AbsenceFinder:
    """Finds nothing, but says why a module is missing, as the native importer does."""

    @classmethod
    def find_spec(cls, fullname: str, path: Any = None, target: object = None) -> Any:
        # Only an import may fail. A program that merely asks, with importlib.util.find_spec, is owed None.
        if sys._getframe(1).f_back is None or sys._getframe(2).f_code is not bootstrap._find_and_load_unlocked.__code__:
            return None
        reason = native._reason_for_absence(fullname, list(sys.path if path is None else path))
        if not reason:
            return None
        finders: list[Any] = sys.meta_path
        for finder in finders[finders.index(cls) + 1:]:
            if hasattr(finder, "find_spec") and (spec := finder.find_spec(fullname, path, target)):
                return spec
        raise ModuleNotFoundError(f"No module named {fullname!r}{reason}", name=fullname)


class HostLoader:
    """For what an embedding program's resolver supplies. The class is also their finder."""

    def __init__(self, source: bytes) -> None:
        self._source = source

    @classmethod
    def find_spec(cls, fullname: str, path: object = None, target: object = None) -> Any:
        found = native._ask_host(fullname)
        return found and bootstrap.ModuleSpec(fullname, cls(found[0]), origin=f"<{fullname}>", is_package=found[1])

    def create_module(self, spec: object) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        exec(compile(self._source, module.__spec__.origin, "exec", dont_inherit=True), vars(module))


def describe(description: tuple[Any, str, str, str]) -> None:
    """Completes a module that the native importer has made."""
    module, name, file, directory = description
    if not file:
        spec = bootstrap.ModuleSpec(name, bootstrap.BuiltinImporter, origin="built-in")
    elif file == f"<{name}>":
        spec = bootstrap.ModuleSpec(name, HostLoader(b""), origin=file, is_package=bool(directory))
    else:
        spec = _spec_for_file(name, file, directory)
        module.__cached__ = None if file.startswith(LIBRARY) else spec.cached
    if directory and "__path__" in vars(module):
        spec.submodule_search_locations = module.__path__
    module.__spec__, module.__loader__ = spec, spec.loader


def replace_stand_in(stand_in: object, attribute: str) -> Any:
    description = native._pending_description(stand_in)
    if getattr(description[0], attribute) is stand_in:
        describe(description)
    return getattr(description[0], attribute)


def zip_file_hook(path: str) -> Any:
    """Loads zipimport only for a path that leads into a file."""
    archive = path
    while archive and not external._path_isfile(archive) and not external._path_isdir(archive):
        archive = archive.rpartition("/")[0]
    if not external._path_isfile(archive):
        raise ImportError("not a zip file", path=path)
    return __import__("zipimport").zipimporter(path)


usual_meta_path = (bootstrap.BuiltinImporter, *[HostLoader] * native._host_resolves(), PreloadedFinder,
                   external.PathFinder, AbsenceFinder)
usual_path_hooks: tuple[Any, ...] = (LibraryFinder, zip_file_hook, FileFinder.path_hook(
    (SourceFileLoader, external.SOURCE_SUFFIXES), (external.SourcelessFileLoader, external.BYTECODE_SUFFIXES)))
sys.meta_path[:] = usual_meta_path
sys.path_hooks[:] = usual_path_hooks
for _description in _waiting + _take_stand_ins():
    describe(_description)
for _module in bootstrap, external:
    describe((_module, _module.__name__, _module.__file__, ""))
native._adopt_protocol(sys.modules[__name__])
