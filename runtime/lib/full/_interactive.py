"""help, license, copyright and credits, which the built-ins of those names load when they are first used."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


class _Guide:
    def __init__(self, hint: str, action: Callable[..., Any] | None = None) -> None:
        self._hint, self._action = hint, action

    def __repr__(self) -> str:
        return self._hint

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._action(*arguments, **keywords) if self._action else print(self._hint)


def _show_licence() -> None:
    text = __import__("_imp")._library_file("LICENSE.txt").decode()
    __import__("pydoc").pager("Longhand is under the MIT licence. This is the licence of its library:\n\n" + text)


help = _Guide("Type help() for interactive help, or help(object) for help about object.",
              lambda *arguments, **keywords: __import__("pydoc").help(*arguments, **keywords))
license = _Guide("Type license() to see the full license text", _show_licence)
copyright = _Guide(sys.copyright)
credits = _Guide("Longhand's library is CPython's, by the Python Software Foundation and its contributors.")
