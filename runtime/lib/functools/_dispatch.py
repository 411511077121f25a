"""Choosing an implementation by the class of the first argument."""
from __future__ import annotations

from abc import get_cache_token
from functools import update_wrapper
from types import MappingProxyType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _classes_in(annotation: Any) -> tuple[type, ...]:
    """The class itself, the members of a union of classes, or nothing."""
    if isinstance(annotation, type):
        return (annotation,)
    is_union = isinstance(annotation, type(int | str)) or repr(getattr(annotation, "__origin__", "")) == "typing.Union"
    return annotation.__args__ if is_union and all(isinstance(item, type) for item in annotation.__args__) else ()


def _annotated_classes(function: Any) -> tuple[type, ...]:
    from typing import get_type_hints
    function = getattr(function, "__func__", function)
    if not getattr(function, "__annotations__", None):
        raise TypeError(f"Invalid first argument to `register()`: {function!r}. "
                        "Use either `@register(some_class)` or plain `@register` on an annotated function.")
    name, annotation = next(iter(get_type_hints(function).items()))
    if classes := _classes_in(annotation):
        return classes
    raise TypeError(f"Invalid annotation for {name!r}. {annotation!r} is not a class.")


def _closest(cls: type, candidates: list[type]) -> type:
    """The most specific candidate. An abstract one stands just after the last real ancestor that satisfies it."""
    def distance(candidate: type) -> float:
        if candidate in cls.__mro__:
            return cls.__mro__.index(candidate)
        return max(place for place, ancestor in enumerate(cls.__mro__) if issubclass(ancestor, candidate)) + 0.5

    fitting = [candidate for candidate in candidates if issubclass(cls, candidate)]
    specific = sorted((candidate for candidate in fitting if not any(
        other is not candidate and candidate in other.__mro__ for other in fitting)), key=distance)
    if len(specific) > 1 and distance(specific[0]) == distance(specific[1]):
        raise RuntimeError(f"Ambiguous dispatch: {specific[0]} or {specific[1]}")
    return specific[0]


def singledispatch(func: Any) -> Any:
    """Makes a function to which `register` adds implementations for particular classes."""
    registry: dict[type, Any] = {object: func}
    chosen: dict[tuple[type, object], Any] = {}

    def dispatch(cls: type) -> Any:
        key = cls, get_cache_token()
        if key not in chosen:
            chosen[key] = registry[_closest(cls, list(registry))]
        return chosen[key]

    def register(cls: Any, func: Any = None) -> Any:
        classes = _classes_in(cls)
        if classes and func is None:
            return lambda function: register(cls, function)
        if func is None:
            func, classes = cls, _annotated_classes(cls)
        elif not classes:
            raise TypeError(f"Invalid first argument to `register()`. {cls!r} is not a class or union type.")
        registry.update(dict.fromkeys(classes, func))
        chosen.clear()
        return func

    def generic(*args: Any, **keywords: Any) -> Any:
        if not args:
            raise TypeError(f"{generic.__name__} requires at least 1 positional argument")
        return dispatch(args[0].__class__)(*args, **keywords)

    update_wrapper(generic, func)
    vars(generic).update(register=register, dispatch=dispatch, registry=MappingProxyType(registry))
    return generic


class singledispatchmethod:
    """Like singledispatch, but looks at the argument after `self` or `cls`."""

    def __init__(self, func: Any) -> None:
        self.func = func
        self.dispatcher = singledispatch(func)
        self.__isabstractmethod__ = getattr(func, "__isabstractmethod__", False)

    def register(self, cls: Any, method: Any = None) -> Any:
        return self.dispatcher.register(cls, method)

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        def method(*args: Any, **keywords: Any) -> Any:
            if not args:
                raise TypeError(f"{method.__name__} requires at least 1 positional argument")
            return self.dispatcher.dispatch(args[0].__class__).__get__(instance, owner)(*args, **keywords)

        setattr(update_wrapper(method, self.func), "register", self.register)
        return method
