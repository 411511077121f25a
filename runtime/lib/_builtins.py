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
