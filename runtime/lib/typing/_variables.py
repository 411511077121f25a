"""Type variables, `type` statements and NewType."""
from __future__ import annotations

import sys
from typing._forms import Unpack, _BuiltinAlias, _Hint, _type_of  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator


class _NoDefaultType:
    def __repr__(self) -> str:
        return "typing.NoDefault"


NoDefault = _NoDefaultType()


class _Lazy:
    """An attribute that a function in the instance's `_recipes` computes when it is first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        value = vars(instance)[self.name] = instance._recipes[self.name]()
        return value


class _Variable(_Hint):
    __default__ = _Lazy()

    def __init__(self, name: str, *, bound: Any = None, default: Any = NoDefault, covariant: bool = False,
                 contravariant: bool = False, infer_variance: bool = False) -> None:
        if covariant and contravariant:
            raise ValueError("Bivariant types are not supported.")
        self.__name__ = name
        self.__covariant__, self.__contravariant__, self.__infer_variance__ = covariant, contravariant, infer_variance
        self._recipes: dict[str, Callable[[], Any]] = {
            "__default__": lambda: default, "__bound__": lambda: None if bound is None else _type_of(bound)}

    def has_default(self) -> bool:
        return self.__default__ is not NoDefault

    def __typing_subst__(self, argument: Any) -> Any:
        return _type_of(argument)

    def __repr__(self) -> str:
        mark = "+" if self.__covariant__ else "-" if self.__contravariant__ else "~"
        return self.__name__ if self.__infer_variance__ else mark + self.__name__


class TypeVar(_Variable):
    __module__ = "typing"
    __bound__ = _Lazy()
    __constraints__ = _Lazy()

    def __init__(self, name: str, *constraints: Any, **settings: Any) -> None:
        if len(constraints) == 1:
            raise TypeError("A single constraint is not allowed")
        if constraints and settings.get("bound") is not None:
            raise TypeError("Constraints cannot be combined with bound=...")
        super().__init__(name, **settings)
        self._recipes["__constraints__"] = lambda: constraints


class ParamSpecArgs:
    def __init__(self, origin: Any) -> None:
        self.__origin__ = origin

    def __repr__(self) -> str:
        return f"{self.__origin__.__name__}.{type(self).__name__.removeprefix('ParamSpec').lower()}"


class ParamSpecKwargs(ParamSpecArgs):
    pass


class ParamSpec(_Variable):
    __module__ = "typing"
    __bound__ = _Lazy()
    args = property(ParamSpecArgs)
    kwargs = property(ParamSpecKwargs)


class TypeVarTuple(_Variable):
    __module__ = "typing"

    def __iter__(self) -> Iterator[Any]:
        yield Unpack[self]

    def __repr__(self) -> str:
        return self.__name__


def _type_parameter(kind: str, name: str, lazy_bound: Any, lazy_default: Any) -> Any:
    """One of the parameters in `def f[T: bound = default]`. A bound that is a tuple means constraints."""
    variable = globals()[kind](name, infer_variance=True)
    if lazy_default is not None:
        variable._recipes["__default__"] = lazy_default
    if lazy_bound is not None:
        variable._recipes["__bound__"] = lambda: None if isinstance(bound := lazy_bound(), tuple) else bound
        variable._recipes["__constraints__"] = lambda: bound if isinstance(bound := lazy_bound(), tuple) else ()
    return variable


class TypeAliasType(_Hint):
    __module__ = "typing"
    __value__ = _Lazy()

    def __init__(self, name: str, value: Any, *, type_params: tuple[Any, ...] = ()) -> None:
        self.__name__ = name
        self.__type_params__ = self.__parameters__ = type_params
        self._recipes = {"__value__": lambda: value}

    def __repr__(self) -> str:
        return self.__name__

    def __getitem__(self, arguments: Any) -> Any:
        if not self.__type_params__:
            raise TypeError("Only generic type aliases are subscriptable")
        return _BuiltinAlias(self, arguments)


def _type_alias(name: str, type_parameters: Any, lazy_value: Callable[[], Any]) -> TypeAliasType:
    """What a `type` statement binds."""
    alias = TypeAliasType(name, None, type_params=type_parameters or ())
    alias._recipes["__value__"] = lazy_value
    return alias


class NewType(_Hint):
    def __init__(self, name: str, tp: Any) -> None:
        self.__name__ = self.__qualname__ = name
        self.__supertype__ = tp
        self.__module__ = sys._getframe(1).f_globals.get("__name__", "__main__")

    def __call__(self, value: Any, /) -> Any:
        return value

    def __repr__(self) -> str:
        return f"{self.__module__}.{self.__name__}"
