"""Type hints. Nothing here checks them. The rarer parts load when first asked for."""
from __future__ import annotations

import sys
from typing._forms import (Annotated, ClassVar, Concatenate, Final, ForwardRef, Generic, Literal,  # type: ignore
                           LiteralString, Never, NoReturn, NotRequired, Optional, ReadOnly, Required, Self, TypeAlias,
                           TypeGuard, TypeIs, Union, Unpack, _Nickname, _substitute_arguments)
from typing._variables import (NewType, NoDefault, ParamSpec, ParamSpecArgs, ParamSpecKwargs,  # type: ignore
                               TypeAliasType, TypeVar, TypeVarTuple, _type_alias, _type_parameter)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any
else:
    from typing._forms import Any

List = _Nickname("List", list, 1)
Dict = _Nickname("Dict", dict, 2)
Set = _Nickname("Set", set, 1)
FrozenSet = _Nickname("FrozenSet", frozenset, 1)
Tuple = _Nickname("Tuple", tuple, None)
Type = _Nickname("Type", type, 1)
Text = str
AnyStr = TypeVar("AnyStr", bytes, str)

# For each name that stands for a class elsewhere: its module, its name there, and how many arguments it takes.
_NICKNAMES: dict[str, tuple[str, str, int | None]] = {
    "AbstractSet": ("collections.abc", "Set", 1), "Callable": ("collections.abc", "Callable", None),
    "Deque": ("collections", "deque", 1), "DefaultDict": ("collections", "defaultdict", 2),
    "OrderedDict": ("collections", "OrderedDict", 2), "Counter": ("collections", "Counter", 1),
    "ChainMap": ("collections", "ChainMap", 2), "Pattern": ("re", "Pattern", 1), "Match": ("re", "Match", 1),
    "ContextManager": ("contextlib", "AbstractContextManager", None),
    "AsyncContextManager": ("contextlib", "AbstractAsyncContextManager", None),
}
for _names, _count in (
        ("Hashable Sized ByteString", 0), ("Mapping MutableMapping ItemsView", 2), ("Coroutine", 3),
        ("Generator AsyncGenerator", None),
        ("Iterable Iterator Reversible Container Collection Sequence MutableSequence MutableSet MappingView KeysView "
         "ValuesView Awaitable AsyncIterable AsyncIterator", 1)):
    _NICKNAMES.update({name: ("collections.abc", name, _count) for name in _names.split()})

_ELSEWHERE = {name: "typing." + module for module, names in (
    ("_records", "NamedTuple TypedDict is_typeddict"),
    ("_hints", "get_type_hints get_origin get_args"),
    ("_protocols", "Protocol runtime_checkable is_protocol get_protocol_members SupportsAbs SupportsBytes "
                   "SupportsComplex SupportsFloat SupportsIndex SupportsInt SupportsRound IO TextIO BinaryIO"),
) for name in names.split()}


def __getattr__(name: str) -> Any:
    if name in _NICKNAMES:
        module, original, count = _NICKNAMES[name]
        value: Any = _Nickname(name, getattr(__import__(module, fromlist=[original]), original), count)
    elif name in ("T", "KT", "VT", "T_co", "V_co", "VT_co", "T_contra"):
        value = TypeVar(name, covariant=name.endswith("_co"), contravariant=name.endswith("_contra"))
    elif name in _ELSEWHERE:
        value = getattr(__import__(_ELSEWHERE[name], fromlist=[name]), name)
    else:
        raise AttributeError(f"module 'typing' has no attribute {name!r}")
    globals()[name] = value
    return value


def _generic_base(parameters: tuple[Any, ...]) -> Any:
    """The base that `class A[T]` gains."""
    return Generic[tuple(Unpack[item] if isinstance(item, TypeVarTuple) else item for item in parameters)]


def cast(typ: Any, val: Any) -> Any:
    return val


def assert_type(val: Any, typ: Any, /) -> Any:
    return val


def assert_never(arg: Any, /) -> Any:
    raise AssertionError(f"Expected code to be unreachable, but got: {arg!r}")


def reveal_type(obj: Any, /) -> Any:
    print(f"Runtime type is {type(obj).__name__!r}", file=sys.stderr)
    return obj


_overloads: dict[tuple[str, str], list[Any]] = {}


def _overloads_of(function: Any) -> list[Any]:
    function = getattr(function, "__func__", function)
    return _overloads.setdefault((getattr(function, "__module__", ""), getattr(function, "__qualname__", "")), [])


def _overload_dummy(*arguments: Any, **keywords: Any) -> Any:
    raise NotImplementedError("You should not call an overloaded function. A series of @overload-decorated functions "
                              "outside a stub module should always be followed by an implementation that is not "
                              "@overload-ed.")


def overload(func: Any) -> Any:
    _overloads_of(func).append(func)
    return _overload_dummy


def get_overloads(func: Any) -> list[Any]:
    return _overloads_of(func).copy()


def clear_overloads() -> None:
    _overloads.clear()


def _marked(target: Any, name: str, value: Any = True) -> Any:
    try:
        setattr(target, name, value)
    except (AttributeError, TypeError):
        pass
    return target


def final(f: Any) -> Any:
    return _marked(f, "__final__")


def override(method: Any, /) -> Any:
    return _marked(method, "__override__")


def no_type_check(arg: Any) -> Any:
    return _marked(arg, "__no_type_check__")


def dataclass_transform(**settings: Any) -> Any:
    return lambda target: _marked(target, "__dataclass_transform__", settings)


_HOOKS = _generic_base, _substitute_arguments, _type_alias, _type_parameter  # The interpreter calls these.
__all__ = [
    "Annotated", "Any", "AnyStr", "ClassVar", "Concatenate", "Dict", "Final", "ForwardRef", "FrozenSet", "Generic",
    "List", "Literal", "LiteralString", "Never", "NewType", "NoDefault", "NoReturn", "NotRequired", "Optional",
    "ParamSpec", "ParamSpecArgs", "ParamSpecKwargs", "ReadOnly", "Required", "Self", "Set", "TYPE_CHECKING", "Text",
    "Tuple", "Type", "TypeAlias", "TypeAliasType", "TypeGuard", "TypeIs", "TypeVar", "TypeVarTuple", "Union", "Unpack",
    "assert_never", "assert_type", "cast", "clear_overloads", "dataclass_transform", "final", "get_overloads",
    "no_type_check", "overload", "override", "reveal_type"]
__all__ += [*_NICKNAMES, *_ELSEWHERE]
