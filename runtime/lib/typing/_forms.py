"""Subscripted types, the special forms that make them, and Generic."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator
else:
    class _AnyMeta(type):
        def __repr__(cls) -> str:
            return "typing.Any" if cls is Any else super().__repr__()

        def __instancecheck__(cls, instance: object) -> bool:
            if cls is Any:
                raise TypeError("typing.Any cannot be used with isinstance()")
            return super().__instancecheck__(instance)

    class Any(metaclass=_AnyMeta):
        __module__ = "typing"

_BuiltinAlias: Any = type(list[int])
_BuiltinUnion: Any = type(int | str)


def _show(item: Any) -> str:
    if isinstance(item, type):
        return item.__qualname__ if item.__module__ == "builtins" else f"{item.__module__}.{item.__qualname__}"
    if isinstance(item, tuple):
        return f"[{', '.join(map(_show, item))}]"
    return "..." if item is ... else item.__name__ if type(item) is type(_show) else repr(item)


def _type_of(item: Any) -> Any:
    """What an argument in brackets stands for."""
    if isinstance(item, list):
        return tuple(map(_type_of, item))
    return type(None) if item is None else ForwardRef(item) if isinstance(item, str) else item


def _as_tuple(items: Any) -> tuple[Any, ...]:
    return items if isinstance(items, tuple) else (items,)


def _variables_in(items: Any) -> tuple[Any, ...]:
    found: dict[Any, None] = {}
    for item in items:
        if isinstance(item, tuple):
            found.update(dict.fromkeys(_variables_in(item)))
        elif not isinstance(item, type):
            inner = getattr(item, "__parameters__", ())
            found.update(dict.fromkeys([item] if hasattr(item, "__typing_subst__") else inner))
    return tuple(found)


def _match_arguments(owner: Any, variables: tuple[Any, ...], given: tuple[Any, ...]) -> dict[Any, tuple[Any, ...]]:
    """The arguments that each variable takes: one, or any number for a TypeVarTuple."""
    kinds = [type(variable).__name__ for variable in variables]
    if kinds == ["ParamSpec"] and not (len(given) == 1 and (
            given[0] is ... or isinstance(given[0], tuple) or type(given[0]).__name__ == "ParamSpec")):
        given = (given,)
    rest, taken = list(given), {}
    for place, variable in enumerate(variables):
        count = max(len(rest) - (len(variables) - place - 1), 0) if kinds[place] == "TypeVarTuple" else 1
        if count > len(rest) and variable.has_default():
            rest.append(variable.__default__)
        if count > len(rest):
            break
        taken[variable], rest = tuple(rest[:count]), rest[count:]
    if rest or len(taken) != len(variables):
        raise TypeError(f"Too {'many' if rest else 'few'} arguments for {owner!r}; "
                        f"actual {len(given)}, expected {len(variables)}")
    return taken


def _replace(items: Any, values: dict[Any, tuple[Any, ...]]) -> tuple[Any, ...]:
    result: list[Any] = []
    for item in items:
        variables = _variables_in([item])
        if not variables:
            result.append(item)
        elif isinstance(item, tuple):
            result.append(_replace(item, values))
        elif item is variables[0] or getattr(item, "__origin__", None) is Unpack and item.__args__ == variables:
            result += values[variables[0]]
        else:
            result.append(item[tuple(value for variable in variables for value in values[variable])])
    return tuple(result)


def _substitute_arguments(alias: Any, given: tuple[Any, ...]) -> tuple[Any, ...]:
    """The arguments of `alias[given]`."""
    return _replace(alias.__args__, _match_arguments(alias, alias.__parameters__, tuple(map(_type_of, given))))


class _Hint:
    """Something that can be a member of a union."""

    __slots__ = ()

    def __or__(self, other: Any) -> Any:
        return Union[self, other]

    def __ror__(self, other: Any) -> Any:
        return Union[other, self]

    def __reduce__(self) -> str:
        return repr(self)  # A name, so a copy is the hint itself.


class ForwardRef(_Hint):
    """A type that is written as a string."""

    __module__ = "typing"

    def __init__(self, arg: str, is_argument: bool = True, module: str | None = None) -> None:
        self.__forward_arg__ = arg

    def __eq__(self, other: object) -> Any:
        return self.__forward_arg__ == other.__forward_arg__ if isinstance(other, ForwardRef) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.__forward_arg__)

    def __repr__(self) -> str:
        return f"ForwardRef({self.__forward_arg__!r})"


class _Form(_Hint):
    """A special form. `build` gives the result of a subscript, from the form and the arguments."""

    def __init__(self, name: str, build: Callable[[Any, Any], Any] | None = None) -> None:
        self._name = self.__name__ = name
        self._build = build

    def __repr__(self) -> str:
        return "typing." + self._name

    def __getitem__(self, arguments: Any) -> Any:
        if self._build is None:
            raise TypeError(f"{self} is not subscriptable")
        return self._build(self, arguments)

    __iter__ = None

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        raise TypeError(f"Cannot instantiate {self!r}")

    def __instancecheck__(self, instance: object) -> bool:
        raise TypeError(f"{self} cannot be used with isinstance()")


class _Proxy(_Hint):
    """A hint that passes calls and ordinary attributes on to its origin."""

    __origin__: Any
    _name: str | None

    def __getattr__(self, name: str) -> Any:
        if name in ("__name__", "__qualname__"):
            return self._name or self.__origin__.__name__
        if name.startswith("__") and name.endswith("__"):
            raise AttributeError(name)
        return getattr(self.__origin__, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("__") or name in ("_name", "_count"):
            super().__setattr__(name, value)
        else:
            setattr(self.__origin__, name, value)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if self._name and self.__origin__ in (list, dict, set, frozenset, tuple, type):
            raise TypeError(f"Type {self._name} cannot be instantiated; use {self.__origin__.__name__}() instead")
        instance = self.__origin__(*arguments, **keywords)
        try:
            instance.__orig_class__ = self
        except (AttributeError, TypeError):
            pass
        return instance

    def __instancecheck__(self, instance: object) -> bool:
        return issubclass(type(instance), self)  # type: ignore[arg-type]

    def __mro_entries__(self, bases: tuple[Any, ...]) -> tuple[Any, ...]:
        if isinstance(self.__origin__, _Form):
            raise TypeError(f"Cannot subclass {self!r}")
        # Generic must come once, after every other generic base.
        later = [getattr(base, "__origin__", base) for base in bases[bases.index(self) + 1:]]
        brings_generic = any(isinstance(base, _Proxy) for base in bases[bases.index(self) + 1:]) or any(
            isinstance(base, type) and issubclass(base, Generic) for base in later)
        if self.__origin__ is Generic:
            is_protocol = any(getattr(base, "__name__", "") == "Protocol" for base in bases)
            return () if brings_generic or is_protocol else (Generic,)
        own = () if any(base is self.__origin__ for base in bases) else (self.__origin__,)
        return own if brings_generic or not self._name else (*own, Generic)


class _Alias(_Proxy):
    """A subscripted type."""

    def __init__(self, origin: Any, arguments: tuple[Any, ...], name: str | None = None) -> None:
        self.__origin__, self.__args__, self._name = origin, arguments, name

    @property
    def __parameters__(self) -> tuple[Any, ...]:
        return _variables_in(self.__args__)

    def copy_with(self, arguments: tuple[Any, ...]) -> Any:
        return type(self)(self.__origin__, arguments, self._name)

    def __getitem__(self, given: Any) -> Any:
        if not self.__parameters__:
            raise TypeError(f"{self} is not a generic class")
        return self.copy_with(_substitute_arguments(self, _as_tuple(given)))

    def __iter__(self) -> Iterator[Any]:
        if isinstance(self.__origin__, _Form):
            raise TypeError(f"{self} is not iterable")
        return iter([Unpack[self]])

    def _identity(self) -> Any:
        return self.__origin__, self.__args__

    def __eq__(self, other: Any) -> bool:
        return self._identity() == other._identity() if isinstance(other, _Alias) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        name = f"typing.{self._name}" if self._name else _show(self.__origin__)
        return f"{name}[{', '.join(map(_show, self.__args__)) or '()'}]"

    def __subclasscheck__(self, cls: type) -> bool:
        raise TypeError("Subscripted generics cannot be used with class and instance checks")


class _CallableAlias(_Alias):
    def __repr__(self) -> str:
        *parameters, result = self.__args__
        whole = len(parameters) == 1 and (parameters[0] is ... or type(parameters[0]).__name__ == "ParamSpec"
                                          or getattr(parameters[0], "__origin__", None) is Concatenate)
        return f"typing.Callable[{_show(parameters[0] if whole else tuple(parameters))}, {_show(result)}]"

    def copy_with(self, arguments: tuple[Any, ...]) -> Any:
        flat = (*arguments[0], *arguments[1:]) if isinstance(arguments[0], tuple) else arguments
        return super().copy_with(flat)


class _UnionAlias(_Alias):
    def copy_with(self, arguments: tuple[Any, ...]) -> Any:
        return Union[arguments]

    def _identity(self) -> Any:
        return frozenset(self.__args__)

    def __eq__(self, other: Any) -> bool:
        return self._identity() == set(other.__args__) if isinstance(other, _BuiltinUnion) else super().__eq__(other)

    __hash__ = _Alias.__hash__

    def __repr__(self) -> str:
        others = [member for member in self.__args__ if member is not _type_of(None)]
        return f"typing.Optional[{_show(others[0])}]" if len(others) == 1 else super().__repr__()

    def __subclasscheck__(self, cls: type) -> bool:
        return issubclass(cls, self.__args__)


class _LiteralAlias(_Alias):
    def _identity(self) -> Any:
        return Literal, frozenset((value, type(value)) for value in self.__args__)


class _AnnotatedAlias(_Alias):
    def __init__(self, origin: Any, metadata: tuple[Any, ...]) -> None:
        if isinstance(origin, _AnnotatedAlias):
            origin, metadata = origin.__origin__, origin.__metadata__ + metadata
        super().__init__(origin, (origin,))
        self.__metadata__: tuple[Any, ...] = metadata

    def copy_with(self, arguments: tuple[Any, ...]) -> Any:
        return _AnnotatedAlias(arguments[0], self.__metadata__)

    def _identity(self) -> Any:
        return Annotated, self.__origin__, self.__metadata__

    def __repr__(self) -> str:
        return f"typing.Annotated[{_show(self.__origin__)}, {', '.join(map(repr, self.__metadata__))}]"


class _Nickname(_Proxy):
    """A name such as List, for a class such as list. `count` is None if it takes any number of arguments."""

    def __init__(self, name: str, origin: type, count: int | None) -> None:
        self._name, self.__origin__, self._count = name, origin, count

    def __repr__(self) -> str:
        return f"typing.{self._name}"

    def __getitem__(self, given: Any) -> Any:
        arguments = tuple(map(_type_of, _as_tuple(given)))
        if self._name == "Callable":
            if len(arguments) != 2:
                raise TypeError("Callable must be used as Callable[[arg, ...], result].")
            return _CallableAlias(self.__origin__, (), self._name).copy_with(arguments)
        if self._count == 0:
            raise TypeError(f"{self} is not a generic class")
        if self._count is not None and len(arguments) != self._count:
            raise TypeError(f"Too {'many' if len(arguments) > self._count else 'few'} arguments for {self}; "
                            f"actual {len(arguments)}, expected {self._count}")
        return _Alias(self.__origin__, arguments, self._name)

    __iter__ = None

    def __subclasscheck__(self, cls: Any) -> bool:
        return issubclass(cls.__origin__ if isinstance(cls, _Nickname) else cls, self.__origin__)


def _make_union(form: _Form, given: Any) -> Any:
    members: list[Any] = []
    for item in map(_type_of, _as_tuple(given)):
        members += [member for member in (item.__args__ if isinstance(item, (_UnionAlias, _BuiltinUnion)) else [item])
                    if member not in members]
    if not members:
        raise TypeError("Cannot take a Union of no types.")
    return members[0] if len(members) == 1 else _UnionAlias(form, tuple(members))


def _make_literal(form: _Form, given: Any) -> Any:
    values: list[Any] = []
    for item in _as_tuple(given):
        values += [(value, type(value)) for value in (item.__args__ if isinstance(item, _LiteralAlias) else [item])
                   if (value, type(value)) not in values]
    return _LiteralAlias(form, tuple(value for value, _ in values))


def _make_annotated(form: _Form, given: Any) -> Any:
    if not isinstance(given, tuple) or len(given) < 2:
        raise TypeError("Annotated[...] should be used with at least two arguments (a type and an annotation).")
    return _AnnotatedAlias(_type_of(given[0]), given[1:])


def _single(form: _Form, given: Any) -> Any:
    if isinstance(given, tuple):
        raise TypeError(f"{form} requires a single type. Got {given!r}.")
    return _type_of(given)


Union = _Form("Union", _make_union)
Optional = _Form("Optional", lambda form, given: Union[_single(form, given), None])
Literal = _Form("Literal", _make_literal)
Annotated = _Form("Annotated", _make_annotated)
Concatenate = _Form("Concatenate", lambda form, given: _Alias(form, tuple(map(_type_of, _as_tuple(given)))))
NoReturn, Never, Self, LiteralString, TypeAlias = map(_Form, "NoReturn Never Self LiteralString TypeAlias".split())
ClassVar, Final, TypeGuard, TypeIs, Unpack, Required, NotRequired, ReadOnly = (
    _Form(name, lambda form, given: _Alias(form, (_single(form, given),)))
    for name in "ClassVar Final TypeGuard TypeIs Unpack Required NotRequired ReadOnly".split())


def _declares_variables(cls: Any) -> bool:
    return getattr(cls, "__module__", None) == "typing" and cls.__name__ in ("Generic", "Protocol")


class Generic:
    """The base of classes that take type arguments."""

    __module__ = "typing"
    __slots__ = ()

    def __class_getitem__(cls: Any, given: Any) -> Any:
        arguments = tuple(map(_type_of, _as_tuple(given)))
        if _declares_variables(cls):
            if len(_variables_in(arguments)) != len(arguments) or not arguments:
                raise TypeError(f"Parameters to {cls.__name__}[...] must all be type variables "
                                "or parameter specification variables")
            return _Alias(cls, arguments)
        if not cls.__parameters__:
            raise TypeError(f"{cls} is not a generic class")
        return _Alias(cls, sum(_match_arguments(cls, cls.__parameters__, arguments).values(), ()))

    def __init_subclass__(cls: Any, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        bases = vars(cls).get("__orig_bases__", ())
        declared = [base for base in bases if isinstance(base, _Alias) and _declares_variables(base.__origin__)]
        cls.__parameters__ = _variables_in(declared or bases)
