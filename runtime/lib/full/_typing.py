"""The classes of `typing` that the language itself makes, and what the runtime calls to make and subscript them.

The rules of substitution are in CPython's `typing`, which imports this module, so it is imported only when needed.
"""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

_GenericAlias: Any = type(list[int])
_module_of_frame = sys._getframemodulename  # type: ignore[attr-defined]


def _typing() -> Any:
    return sys.modules.get("typing") or __import__("typing")


# NewType makes this its __call__, where it must not be bound.
_idfunc = staticmethod(lambda value, /: value)


class _Sealed:
    """Its direct subclasses belong to `typing`, cannot be subclassed, and have fields that cannot be set."""

    __slots__ = ()
    _fields: tuple[str, ...] = ()

    def __init_subclass__(cls, **keywords: object) -> None:
        if cls.__module__ != __name__:
            raise TypeError(f"type 'typing.{cls.__base__.__name__}' is not an acceptable base type")
        cls.__module__ = "typing"

    def __setattr__(self, name: str, value: object) -> None:
        if name in self._fields:
            raise AttributeError("readonly attribute")
        object.__setattr__(self, name, value)

    def __delattr__(self, name: str) -> None:
        if name in self._fields:
            raise AttributeError("readonly attribute")
        object.__delattr__(self, name)

    def _fill(self, **fields: object) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)


class NoDefaultType:
    """The type of the NoDefault singleton."""

    __slots__ = ()
    __module__ = "typing"

    def __new__(cls) -> Any:
        return NoDefault

    def __repr__(self) -> str:
        return "typing.NoDefault"

    def __reduce__(self) -> str:
        return "NoDefault"


NoDefault = object.__new__(NoDefaultType)


class _Lazy:
    """A field that a function in the instance's `_recipes` computes when it is first read."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        if self.name in instance._recipes:
            instance._values[self.name] = instance._recipes[self.name]()
            instance._recipes.pop(self.name, None)
        return instance._values[self.name]

    def __set__(self, instance: Any, value: object) -> None:
        raise AttributeError(f"attribute {self.name!r} of 'typing.{type(instance).__name__}' objects is not writable")


class _Parameter(_Sealed):
    __slots__ = ("__name__", "__covariant__", "__contravariant__", "__infer_variance__", "_recipes", "_values",
                 "__dict__", "__weakref__")
    _fields = __slots__[:4]
    __name__: str
    __covariant__: bool
    __contravariant__: bool
    __infer_variance__: bool
    __default__ = _Lazy()

    @classmethod
    def _make(cls, name: str, default: object, bound: object = None, covariant: object = False,
              contravariant: object = False, infer_variance: object = False, constraints: object = ()) -> Any:
        if not isinstance(name, str):
            raise TypeError(f"{cls.__name__.lower()}() argument 'name' must be str, not {type(name).__name__}")
        if covariant and contravariant:
            raise ValueError("Bivariant types are not supported.")
        if infer_variance and (covariant or contravariant):
            raise ValueError("Variance cannot be specified with infer_variance.")
        if bound is not None:
            bound = _typing()._type_check(bound, "Bound must be a type.")
        self = object.__new__(cls)
        self._fill(__name__=name, __covariant__=bool(covariant), __contravariant__=bool(contravariant),
                   __infer_variance__=bool(infer_variance), _recipes={},
                   _values={"__default__": default, "__bound__": bound, "__constraints__": constraints},
                   __module__=_module_of_frame(2))
        return self

    def has_default(self: Any) -> bool:
        return "__default__" in self._recipes or self.__default__ is not NoDefault

    def __repr__(self) -> str:
        mark = "+" if self.__covariant__ else "-" if self.__contravariant__ else "~"
        return self.__name__ if self.__infer_variance__ else mark + self.__name__

    def __reduce__(self) -> str:
        return self.__name__

    def __mro_entries__(self, bases: object) -> Any:
        raise TypeError(f"Cannot subclass an instance of {type(self).__name__}")


def _union(self: Any, other: object) -> Any:
    return _typing()._make_union(self, other)


def _reflected_union(self: Any, other: object) -> Any:
    return _typing()._make_union(other, self)


class TypeVar(_Parameter):
    """A type variable, as in `def first[T](items: list[T]) -> T`."""

    __slots__ = ()
    __bound__ = _Lazy()
    __constraints__ = _Lazy()
    __or__, __ror__ = _union, _reflected_union

    def __new__(cls, name: str, *constraints: object, bound: object = None, default: object = NoDefault,
                covariant: bool = False, contravariant: bool = False, infer_variance: bool = False) -> Any:
        if len(constraints) == 1:
            raise TypeError("A single constraint is not allowed")
        if constraints and bound is not None:
            raise TypeError("Constraints cannot be combined with bound=...")
        return cls._make(name, default, bound, covariant, contravariant, infer_variance, constraints)

    def __typing_subst__(self, argument: object) -> Any:
        return _typing()._typevar_subst(self, argument)

    def __typing_prepare_subst__(self, alias: Any, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
        position = alias.__parameters__.index(self)
        if position < len(arguments):
            return arguments
        if position == len(arguments) and self.has_default():
            return (*arguments, self.__default__)
        raise TypeError(f"Too few arguments for {alias}; actual {len(arguments)}, expected at least {position + 1}")


class _Component(_Sealed):
    __slots__ = ("__origin__", "__weakref__")
    _fields = __slots__[:1]
    __origin__: Any

    def __init__(self, origin: object) -> None:
        self._fill(__origin__=origin)

    def __repr__(self) -> str:
        origin = self.__origin__.__name__ if type(self.__origin__) is ParamSpec else repr(self.__origin__)
        return f"{origin}.{type(self).__name__.removeprefix('ParamSpec').lower()}"

    def __eq__(self, other: Any) -> Any:
        return self.__origin__ == other.__origin__ if type(other) is type(self) else NotImplemented

    __mro_entries__ = _Parameter.__mro_entries__


class ParamSpecArgs(_Component):
    """The positional part of a ParamSpec."""

    __slots__ = ()

    def __reduce__(self) -> Any:
        return type(self), (self.__origin__,)


class ParamSpecKwargs(_Component):
    """The keyword part of a ParamSpec."""

    __slots__ = ()
    __reduce__ = ParamSpecArgs.__reduce__


class ParamSpec(_Parameter):
    """A variable that stands for a callable's parameters, as in `def timed[**P](function: Callable[P, None])`."""

    __slots__ = ()
    __bound__ = _Lazy()
    __or__, __ror__ = _union, _reflected_union
    args = property(ParamSpecArgs)
    kwargs = property(ParamSpecKwargs)

    def __new__(cls, name: str, *, bound: object = None, default: object = NoDefault, covariant: bool = False,
                contravariant: bool = False, infer_variance: bool = False) -> Any:
        return cls._make(name, default, bound, covariant, contravariant, infer_variance)

    def __typing_subst__(self, argument: object) -> Any:
        return _typing()._paramspec_subst(self, argument)

    def __typing_prepare_subst__(self, alias: object, arguments: object) -> Any:
        return _typing()._paramspec_prepare_subst(self, alias, arguments)


class TypeVarTuple(_Parameter):
    """A variable that stands for any number of types, as in `def zip_all[*Ts](*items: *Ts)`."""

    __slots__ = ()

    def __new__(cls, name: str, *, default: object = NoDefault) -> Any:
        return cls._make(name, default)

    def __iter__(self) -> Iterator[Any]:
        return iter([_typing().Unpack[self]])

    def __repr__(self) -> str:
        return self.__name__

    def __typing_subst__(self, argument: object) -> Any:
        raise TypeError("Substitution of bare TypeVarTuple is not supported")

    def __typing_prepare_subst__(self, alias: object, arguments: object) -> Any:
        return _typing()._typevartuple_prepare_subst(self, alias, arguments)


def _unpack_variadic(parameters: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(next(iter(parameter)) if type(parameter) is TypeVarTuple else parameter for parameter in parameters)


class TypeAliasType(_Sealed):
    """What a `type` statement binds."""

    __slots__ = ("__name__", "__type_params__", "_module", "_recipes", "_values")
    _fields = __slots__[:2]
    __name__: str
    __type_params__: tuple[Any, ...]
    __value__ = _Lazy()

    def __init__(self, name: str, value: object, *, type_params: tuple[Any, ...] = ()) -> None:
        if not isinstance(name, str):
            raise TypeError(f"typealias() argument 'name' must be str, not {type(name).__name__}")
        if not isinstance(type_params, tuple):
            raise TypeError("type_params must be a tuple")
        self._fill(__name__=name, __type_params__=type_params, _recipes={}, _values={"__value__": value},
                   _module=_module_of_frame(1))

    def __getattribute__(self, name: str) -> Any:
        return object.__getattribute__(self, "_module" if name == "__module__" else name)

    @property
    def __parameters__(self) -> tuple[Any, ...]:
        return _unpack_variadic(self.__type_params__)

    def __repr__(self) -> str:
        return self.__name__

    __reduce__ = __repr__

    def __getitem__(self, arguments: object) -> Any:
        if not self.__type_params__:
            raise TypeError("Only generic type aliases are subscriptable")
        return _GenericAlias(self, arguments)

    def __or__(self, other: object) -> Any:
        return __import__("_internals").union_with_alias(self, other, TypeAliasType)

    def __ror__(self, other: object) -> Any:
        return __import__("_internals").union_with_alias(other, self, TypeAliasType)


class Generic:
    """The base of classes that have type parameters."""

    __slots__ = ()
    __module__ = "typing"

    def __class_getitem__(cls, arguments: object) -> Any:
        return _typing()._generic_class_getitem(cls, arguments)

    def __init_subclass__(cls, *arguments: object, **keywords: object) -> None:
        _typing()._generic_init_subclass(cls, *arguments, **keywords)


def _type_parameter(kind: str, name: str, lazy_bound: Any, lazy_default: Any) -> Any:
    """One of the parameters in `def f[T: bound = default]`. A bound that is a tuple means constraints."""
    variable = globals()[kind]._make(name, NoDefault, infer_variance=True)
    del variable.__module__
    if lazy_default is not None:
        variable._recipes["__default__"] = lazy_default
    if lazy_bound is not None:
        variable._recipes["__bound__"] = lambda: None if isinstance(bound := lazy_bound(), tuple) else bound
        variable._recipes["__constraints__"] = lambda: bound if isinstance(bound := lazy_bound(), tuple) else ()
    return variable


def _type_alias(name: str, type_parameters: Any, lazy_value: Callable[[], Any]) -> TypeAliasType:
    alias = TypeAliasType(name, None, type_params=type_parameters or ())
    alias._fill(_recipes={"__value__": lazy_value}, _module=lazy_value.__module__)
    return alias


def _generic_base(parameters: tuple[Any, ...]) -> Any:
    """The base that `class Box[T]` gains."""
    return _typing()._GenericAlias(Generic, _unpack_variadic(parameters))


def _spread(arguments: tuple[Any, ...]) -> Iterator[Any]:
    """`*tuple[int, str]` stands for two arguments, but `*tuple[int, ...]` for one."""
    for argument in arguments:
        inner = None if isinstance(argument, type) else getattr(argument, "__typing_unpacked_tuple_args__", None)
        yield from inner if isinstance(inner, tuple) and not (inner and inner[-1] is ...) else (argument,)


def _substitute_arguments(alias: Any, given: tuple[Any, ...]) -> tuple[Any, ...]:
    """The arguments of `alias[given]`."""
    parameters = alias.__parameters__
    values = tuple(_spread(given))
    for parameter in parameters:
        if getattr(parameter, "__typing_prepare_subst__", None) is not None:
            values = parameter.__typing_prepare_subst__(alias, values)
    if len(values) != len(parameters):
        raise TypeError(f"Too {'many' if len(values) > len(parameters) else 'few'} arguments for {alias!r}; "
                        f"actual {len(values)}, expected {len(parameters)}")
    chosen = {id(parameter): value for parameter, value in zip(parameters, values)}

    def replaced(argument: Any) -> Any:
        if hasattr(argument, "__typing_subst__"):
            return argument.__typing_subst__(chosen[id(argument)])
        inner = getattr(argument, "__parameters__", None)
        if not inner or not isinstance(inner, tuple):
            return argument
        parts: list[Any] = []
        for parameter in inner:
            value = chosen.get(id(parameter), parameter)
            parts += value if hasattr(parameter, "__iter__") and isinstance(value, tuple) else (value,)
        return argument[tuple(parts)]

    result: list[Any] = []
    for argument in alias.__args__:
        if isinstance(argument, type):
            result.append(argument)
        elif getattr(argument, "__typing_is_unpacked_typevartuple__", False):
            result += replaced(argument)
        else:
            result.append(replaced(argument))
    return tuple(result)
