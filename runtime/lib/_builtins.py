"""The parts of `builtins` that are simplest in Python."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Awaitable


async def await_or_default(step: Awaitable[object], default: object) -> object:
    """What anext(iterator, default) returns."""
    try:
        return await step
    except StopAsyncIteration:
        return default


def completions(word: str, variables: dict[str, object]) -> list[str]:
    """For the prompt: the names, or dotted names, that start with the word. Private ones must be asked for."""
    import builtins
    import keyword

    path, dot, start = word.rpartition(".")
    visible = vars(builtins) | variables
    if dot:
        first, *rest = path.split(".")
        owner = visible[first]
        for name in rest:
            owner = getattr(owner, name)
        names = dir(owner)
    else:
        names = [*visible, *keyword.kwlist]
    return sorted({path + dot + name for name in names if name.startswith(start) and (start or name[:1] != "_")})
