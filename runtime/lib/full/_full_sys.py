"""The parts of the full library's `sys` that load when one is first asked for."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

native: Any = __import__("_imp")
copyright = "Copyright (c) the Longhand authors.\n\nIts library is CPython's: see license()."
stdlib_module_names = frozenset(native._standard_names().split()).union(
    sys.builtin_module_names, (path.partition("/")[0].removesuffix(".py") for path in native._library_paths()
                               if path.endswith(".py")))
_audit_hooks: list[Callable[[str, tuple[Any, ...]], object]] = []
_origin_depth = 0


def addaudithook(hook: Callable[[str, tuple[Any, ...]], object]) -> None:
    """The hook hears of what Python code passes to sys.audit(). Native functions raise no events."""
    _audit_hooks.append(hook)


def run_audit_hooks(event: str, arguments: tuple[Any, ...]) -> None:
    for hook in _audit_hooks:
        hook(event, arguments)


def get_coroutine_origin_tracking_depth() -> int:
    return _origin_depth


def set_coroutine_origin_tracking_depth(depth: int) -> None:
    """Asyncio's debug mode sets this. A coroutine's cr_origin stays None."""
    global _origin_depth
    if depth < 0:
        raise ValueError("depth must be >= 0")
    _origin_depth = depth


def find_debugger() -> Any:
    """What breakpoint() calls: the function that PYTHONBREAKPOINT names, or else pdb.set_trace."""
    setting = None if sys.flags.ignore_environment else __import__("os").environ.get("PYTHONBREAKPOINT")
    if setting == "0":
        return None
    module, dot, name = (setting or "pdb.set_trace").rpartition(".")
    try:
        hook = getattr(__import__(module if dot else "builtins", fromlist=[name]), name)
    except (ImportError, AttributeError, ValueError):
        __import__("warnings").warn(f'Ignoring unimportable $PYTHONBREAKPOINT: "{setting}"', RuntimeWarning, 2)
        return None
    return hook
