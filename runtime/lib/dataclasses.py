"""Classes whose usual methods are written for them, from their annotations."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable

__all__ = ["Field", "FrozenInstanceError", "InitVar", "KW_ONLY", "MISSING", "asdict", "astuple", "dataclass", "field",
           "fields", "is_dataclass", "make_dataclass", "replace"]


class FrozenInstanceError(AttributeError):
    pass


class _Marker:
    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


MISSING: Any = _Marker("MISSING")
KW_ONLY: Any = _Marker("KW_ONLY")
_FROM_FACTORY = _Marker("<factory>")
_ORDERINGS = {"__lt__": "<", "__le__": "<=", "__gt__": ">", "__ge__": ">="}
_Alias: Any = type(list[int])
_ReadOnly: Any = type(vars(type))


class InitVar:
    """Marks a parameter of __init__ that goes to __post_init__ and is not stored."""

    def __init__(self, type: Any) -> None:
        self.type = type

    def __class_getitem__(cls, type: Any) -> InitVar:
        return cls(type)

    def __repr__(self) -> str:
        return f"dataclasses.InitVar[{self.type.__name__ if isinstance(self.type, type) else self.type}]"


class Field:
    __class_getitem__: Any = classmethod(_Alias)

    def __init__(self, default: Any, default_factory: Any, init: bool, repr: bool, hash: bool | None, compare: bool,
                 metadata: Any, kw_only: Any) -> None:
        self.name: Any = None
        self.type: Any = None
        self.default, self.default_factory = default, default_factory
        self.init, self.repr, self.hash, self.compare = init, repr, hash, compare
        self.metadata = _ReadOnly({} if metadata is None else metadata)
        self.kw_only = kw_only
        self._role = "field"  # Or ClassVar or InitVar.

    def __set_name__(self, owner: Any, name: str) -> None:
        if hasattr(type(self.default), "__set_name__"):
            self.default.__set_name__(owner, name)

    def __repr__(self) -> str:
        return f"Field({','.join(f'{key}={value!r}' for key, value in vars(self).items() if key[0] != '_')})"


def field(*, default: Any = MISSING, default_factory: Any = MISSING, init: bool = True, repr: bool = True,
          hash: bool | None = None, compare: bool = True, metadata: Any = None, kw_only: Any = MISSING) -> Any:
    if default is not MISSING and default_factory is not MISSING:
        raise ValueError("cannot specify both default and default_factory")
    return Field(default, default_factory, init, repr, hash, compare, metadata, kw_only)


def _role_of(hint: Any, module: Any) -> str:
    if isinstance(hint, str):
        head, hint = hint.partition("[")[0], module
        for part in head.split("."):
            hint = getattr(hint, part.strip(), None)
    if hint is KW_ONLY:
        return "KW_ONLY"
    if hint is InitVar or isinstance(hint, InitVar):
        return "InitVar"
    typing = sys.modules.get("typing")
    return "ClassVar" if typing and getattr(hint, "__origin__", hint) is typing.ClassVar else "field"


def _is_slot(value: Any) -> bool:
    return type(value).__name__ == "member_descriptor"


def _collect_fields(cls: Any, kw_only: bool) -> dict[str, Field]:
    found: dict[str, Field] = {}
    for base in cls.__mro__[:0:-1]:
        found.update(vars(base).get("__dataclass_fields__", ()))
    hints = vars(cls).get("__annotations__", {})
    for name, hint in hints.items():
        role = _role_of(hint, sys.modules.get(cls.__module__))
        if role == "KW_ONLY":
            kw_only = True
            continue
        given = getattr(cls, name, MISSING)
        item = found[name] = given if isinstance(given, Field) else field(default=MISSING if _is_slot(given) else given)
        item.name, item.type, item._role = name, hint, role
        if item.kw_only is MISSING:
            item.kw_only = kw_only
        if role != "field" and item.default_factory is not MISSING:
            raise TypeError(f"field {name} cannot have a default factory")
        if role == "field" and type(item.default).__hash__ is None:
            raise ValueError(f"mutable default {type(item.default)} for field {name} is not allowed: "
                             "use default_factory")
        if item is given:
            delattr(cls, name) if item.default is MISSING else setattr(cls, name, item.default)
    for name, value in vars(cls).items():
        if isinstance(value, Field) and name not in hints:
            raise TypeError(f"{name!r} is a field but has no type annotation")
    return found


def _write_init(items: list[Field], has_post_init: bool, settings: Any, scope: dict[str, Any]) -> str:
    receiver = "__dataclass_self__" if any(item.name == "self" for item in items) else "self"
    positional: list[str] = []
    keyword_only: list[str] = []
    body = []
    last_optional = None
    for item in items:
        name = value = parameter = item.name
        if item.default_factory is not MISSING:
            scope[f"__factory_{name}"], parameter = item.default_factory, f"{name}=__from_factory"
            value = f"__factory_{name}()" + (f" if {name} is __from_factory else {name}" if item.init else "")
        elif item.default is not MISSING:
            scope[f"__default_{name}"], parameter = item.default, f"{name}=__default_{name}"
            # Without slots, the class attribute serves as the value of a field that __init__ does not take.
            value = name if item.init or not settings.slots else f"__default_{name}"
        if item.init:
            (keyword_only if item.kw_only else positional).append(parameter)
        if item.init and not item.kw_only:
            if parameter == name and last_optional:
                raise TypeError(f"non-default argument {name!r} follows default argument {last_optional!r}")
            last_optional = last_optional if parameter == name else name
        if item._role == "field" and (item.init or value != name):
            body.append(f"__set({receiver}, {name!r}, {value})" if settings.frozen else f"{receiver}.{name} = {value}")
    if has_post_init:
        body.append(f"{receiver}.__post_init__({', '.join(item.name for item in items if item._role == 'InitVar')})")
    parameters = [receiver, *positional, *(["*", *keyword_only] if keyword_only else [])]
    return f"def __init__({', '.join(parameters)}): {'; '.join(body) or 'pass'}"


def _write_tuple(owner: str, items: Iterable[Field]) -> str:
    return f"({''.join(f'{owner}.{item.name},' for item in items)})"


def _write_comparison(name: str, symbol: str, items: list[Field]) -> str:
    answer = f"{_write_tuple('self', items)} {symbol} {_write_tuple('other', items)}"
    if symbol == "==":
        tests = [f"self.{item.name} == other.{item.name}" for item in items]
        answer = f"self is other or {' and '.join(tests) or True}"
    return f"def {name}(self, other): return ({answer}) if other.__class__ is self.__class__ else NotImplemented"


def _make_repr(names: list[str]) -> Any:
    active: set[int] = set()

    def __repr__(self: Any) -> str:
        if id(self) in active:
            return "..."
        active.add(id(self))
        try:
            return f"{type(self).__qualname__}({', '.join([f'{name}={getattr(self, name)!r}' for name in names])})"
        finally:
            active.remove(id(self))

    return __repr__


def _freeze(cls: Any, names: list[str]) -> None:
    def guard(method: str, action: str) -> None:
        def refuse(self: Any, name: str, *value: Any) -> None:
            if type(self) is cls or name in names:
                raise FrozenInstanceError(f"cannot {action} field {name!r}")
            getattr(super(cls, self), method)(name, *value)

        if method in vars(cls):
            raise TypeError(f"Cannot overwrite attribute {method} in class {cls.__name__}")
        setattr(cls, method, refuse)

    def __setstate__(self: Any, state: Any) -> None:
        for part in state if isinstance(state, tuple) else [state]:
            for name, value in (part or {}).items():
                object.__setattr__(self, name, value)

    guard("__setattr__", "assign to")
    guard("__delattr__", "delete")
    if "__slots__" in vars(cls) and not hasattr(cls, "__setstate__"):
        cls.__setstate__ = __setstate__


def _with_slots(cls: Any, names: list[str], weakref_slot: bool) -> Any:
    """A class cannot gain slots, so this makes it anew."""
    if "__slots__" in vars(cls):
        raise TypeError(f"{cls.__name__} already specifies __slots__")
    inherited = {name for base in cls.__mro__[1:] for name, value in vars(base).items() if _is_slot(value)}
    members = {key: value for key, value in vars(cls).items() if key not in (*names, "__dict__", "__weakref__")}
    members["__slots__"] = tuple(name for name in names + ["__weakref__"] * weakref_slot if name not in inherited)
    return type(cls)(cls.__name__, cls.__bases__, members | {"__qualname__": cls.__qualname__})


class _Signature:
    """The docstring of a class that has none, written when it is read."""

    def __get__(self, instance: Any, owner: Any) -> str:
        def show(item: Field) -> str:
            hint = item.type.__qualname__ if isinstance(item.type, type) else repr(item.type).replace("typing.", "")
            default = item.default if item.default_factory is MISSING else _FROM_FACTORY
            return f"{item.name}: {hint}" + ("" if default is MISSING else f" = {default!r}")

        items = [item for item in owner.__dataclass_fields__.values() if item.init and item._role != "ClassVar"]
        by_keyword = [show(item) for item in items if item.kw_only]
        parameters = [show(item) for item in items if not item.kw_only] + ["*"] * bool(by_keyword) + by_keyword
        return f"{owner.__name__}({', '.join(parameters)})"


class _Settings:
    def __init__(self, **settings: bool) -> None:
        vars(self).update(settings)


def _process(cls: Any, settings: Any) -> Any:
    if settings.order and not settings.eq:
        raise ValueError("eq must be true if order is true")
    if settings.weakref_slot and not settings.slots:
        raise TypeError("weakref_slot is True but slots is False")
    frozen_bases = {base.__dataclass_params__.frozen for base in cls.__bases__ if is_dataclass(base)}
    if frozen_bases and settings.frozen != any(frozen_bases):
        raise TypeError("cannot inherit frozen dataclass from a non-frozen one" if settings.frozen
                        else "cannot inherit non-frozen dataclass from a frozen one")
    cls.__dataclass_fields__ = _collect_fields(cls, settings.kw_only)
    cls.__dataclass_params__ = settings
    own = dict(vars(cls))
    inputs = [item for item in cls.__dataclass_fields__.values() if item._role != "ClassVar"]
    stored = list(fields(cls))
    compared = [item for item in stored if item.compare]
    members: dict[str, Any] = {"__replace__": replace}
    scope = {"__name__": cls.__module__, "__from_factory": _FROM_FACTORY, "__set": object.__setattr__}
    source = []
    if settings.init:
        source.append(_write_init(inputs, hasattr(cls, "__post_init__"), settings, scope))
    if settings.repr:
        members["__repr__"] = _make_repr([item.name for item in stored if item.repr])
    if settings.eq:
        source.append(_write_comparison("__eq__", "==", compared))
    for name, symbol in _ORDERINGS.items() if settings.order else ():
        if name in own:
            raise TypeError(f"Cannot overwrite attribute {name} in class {cls.__name__}. "
                            "Consider using functools.total_ordering")
        source.append(_write_comparison(name, symbol, compared))
    if own.get("__hash__") is None and "__eq__" in own:
        own.pop("__hash__", None)  # Defining __eq__ put it there.
    if settings.unsafe_hash and "__hash__" in own:
        raise TypeError(f"Cannot overwrite attribute __hash__ in class {cls.__name__}")
    if settings.unsafe_hash or settings.eq and settings.frozen:
        hashed = [item for item in stored if (item.compare if item.hash is None else item.hash)]
        source.append(f"def __hash__(self): return hash({_write_tuple('self', hashed)})")
    elif settings.eq:
        members["__hash__"] = None
    if settings.match_args:
        members["__match_args__"] = tuple(item.name for item in inputs if item.init and not item.kw_only)
    written: dict[str, Any] = {}
    exec("\n".join(source), scope, written)
    for name, method in written.items():
        method.__qualname__ = f"{cls.__qualname__}.{name}"
    if settings.init:
        written["__init__"].__annotations__ = {item.name: item.type for item in inputs if item.init} | {"return": None}
    if cls.__doc__ is None:
        cls.__doc__ = _Signature()
    for name, member in (members | written).items():
        if name not in own:
            setattr(cls, name, member)
    if settings.slots:
        cls = _with_slots(cls, [item.name for item in stored], settings.weakref_slot)
    if settings.frozen:
        _freeze(cls, [item.name for item in stored])
    if getattr(cls, "__abstractmethods__", None):
        __import__("abc").update_abstractmethods(cls)
    return cls


def dataclass(cls: Any = None, /, *, init: bool = True, repr: bool = True, eq: bool = True, order: bool = False,
              unsafe_hash: bool = False, frozen: bool = False, match_args: bool = True, kw_only: bool = False,
              slots: bool = False, weakref_slot: bool = False) -> Any:
    settings = _Settings(init=init, repr=repr, eq=eq, order=order, unsafe_hash=unsafe_hash, frozen=frozen,
                         match_args=match_args, kw_only=kw_only, slots=slots, weakref_slot=weakref_slot)
    return (lambda later: _process(later, settings)) if cls is None else _process(cls, settings)


def is_dataclass(obj: Any) -> bool:
    return hasattr(obj if isinstance(obj, type) else type(obj), "__dataclass_fields__")


def fields(class_or_instance: Any) -> tuple[Field, ...]:
    if not is_dataclass(class_or_instance):
        raise TypeError("must be called with a dataclass type or instance")
    return tuple(item for item in class_or_instance.__dataclass_fields__.values() if item._role == "field")


def _require_instance(value: Any, function: str) -> None:
    if not is_dataclass(type(value)):
        raise TypeError(f"{function}() should be called on dataclass instances")


def _convert(value: Any, build: Callable[[list[tuple[str, Any]]], Any]) -> Any:
    """A deep copy in which `build` has replaced each dataclass, given its names and values."""
    kind: Any = type(value)
    if is_dataclass(kind):
        return build([(item.name, _convert(getattr(value, item.name), build)) for item in fields(value)])
    if isinstance(value, (list, tuple)):
        items = [_convert(item, build) for item in value]
        return kind(*items) if hasattr(value, "_fields") else kind(items)
    if isinstance(value, dict):
        entries = {_convert(key, build): _convert(item, build) for key, item in value.items()}
        return kind(value.default_factory, entries) if hasattr(value, "default_factory") else kind(entries)
    return __import__("copy").deepcopy(value)


def asdict(obj: Any, *, dict_factory: Any = dict) -> Any:
    _require_instance(obj, "asdict")
    return _convert(obj, dict_factory)


def astuple(obj: Any, *, tuple_factory: Any = tuple) -> Any:
    _require_instance(obj, "astuple")
    return _convert(obj, lambda pairs: tuple_factory([value for _, value in pairs]))


def replace(obj: Any, /, **changes: Any) -> Any:
    _require_instance(obj, "replace")
    for name, item in obj.__dataclass_fields__.items():
        if not item.init and name in changes:
            raise TypeError(f"field {name} is declared with init=False, it cannot be specified with replace()")
        if item.init and item._role != "ClassVar" and name not in changes:
            if item._role == "InitVar" and item.default is MISSING:
                raise TypeError(f"InitVar {name!r} must be specified with replace()")
            changes[name] = getattr(obj, name)
    return type(obj)(**changes)


def make_dataclass(cls_name: str, fields: Iterable[Any], *, bases: tuple[type, ...] = (), namespace: Any = None,
                   module: str | None = None, **settings: bool) -> Any:
    from keyword import iskeyword
    from types import new_class
    hints: dict[str, Any] = {}
    members = {"__module__": module or sys._getframe(1).f_globals.get("__name__", "__main__"), **(namespace or {}),
               "__annotations__": hints}
    for item in fields:
        name, hint, *default = (item, "typing.Any") if isinstance(item, str) else item
        if not isinstance(name, str) or not name.isidentifier() or iskeyword(name):
            raise TypeError(f"Field names must be valid identifiers: {name!r}")
        if name in hints:
            raise TypeError(f"Field name duplicated: {name!r}")
        hints[name] = hint
        members.update(zip([name], default))
    return dataclass(new_class(cls_name, bases, None, lambda body: body.update(members)), **settings)
