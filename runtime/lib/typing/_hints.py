"""Reading hints at run time."""
from __future__ import annotations

import sys
from typing import _forms as forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def get_origin(tp: Any) -> Any:
    if isinstance(tp, forms._AnnotatedAlias):
        return forms.Annotated
    if isinstance(tp, (forms._Proxy, forms._BuiltinAlias)):
        return tp.__origin__
    return type(tp) if isinstance(tp, forms._BuiltinUnion) else tp if tp is forms.Generic else None


def get_args(tp: Any) -> tuple[Any, ...]:
    if isinstance(tp, forms._AnnotatedAlias):
        return (tp.__origin__, *tp.__metadata__)
    if not isinstance(tp, (forms._Alias, forms._BuiltinAlias, forms._BuiltinUnion)):
        return ()
    if type(tp).__name__ == "_CallableAlias" and "Callable[[" in repr(tp).partition(",")[0]:
        return list(tp.__args__[:-1]), tp.__args__[-1]
    return tp.__args__


def _resolve(hint: Any, scopes: tuple[Any, Any], keep_extras: bool, active: tuple[str, ...] = ()) -> Any:
    hint = forms._type_of(hint)
    if isinstance(hint, forms.ForwardRef):
        text = hint.__forward_arg__
        if text in active:
            return hint
        return _resolve(eval(f"({text},)[0]" if text.startswith("*") else text, *scopes), scopes, keep_extras,
                        (*active, text))
    origin = get_origin(hint)
    if origin in (forms.Annotated, forms.Required, forms.NotRequired, forms.ReadOnly) and not keep_extras:
        return _resolve(hint.__args__[0], scopes, keep_extras, active)
    if origin is forms.Literal or not get_args(hint):
        return hint
    arguments = tuple(item if item is None else _resolve(item, scopes, keep_extras, active) for item in hint.__args__)
    if arguments == hint.__args__:
        return hint
    if isinstance(hint, forms._Alias):
        return hint.copy_with(arguments)
    return forms.Union[arguments] if origin is forms._BuiltinUnion else forms._BuiltinAlias(origin, arguments)


def get_type_hints(obj: Any, globalns: Any = None, localns: Any = None, include_extras: bool = False) -> dict[str, Any]:
    """The annotations of a function, a module, or a class and its bases, with strings evaluated."""
    hints: dict[str, Any] = {}
    if getattr(obj, "__no_type_check__", False):
        return hints
    is_class = isinstance(obj, type)
    if not is_class and not callable(obj) and not hasattr(obj, "__annotations__"):
        raise TypeError(f"{obj!r} is not a module, class, method, or function.")
    for owner in obj.__mro__[::-1] if is_class else [obj]:
        annotations = vars(owner).get("__annotations__") if is_class else getattr(owner, "__annotations__", None)
        if not isinstance(annotations, dict):
            continue
        while hasattr(owner, "__wrapped__"):
            owner = owner.__wrapped__
        home = sys.modules.get(owner.__module__) if is_class else owner
        outer = globalns or getattr(home, "__globals__", None) or getattr(home, "__dict__", {})
        inner = {variable.__name__: variable for variable in getattr(owner, "__type_params__", ())}
        inner.update(localns or ())
        if is_class and localns is None:
            inner |= {name: value for name, value in vars(owner).items() if isinstance(value, type)}
        hints.update({name: _resolve(hint, (outer, inner), include_extras) for name, hint in annotations.items()})
    return hints
