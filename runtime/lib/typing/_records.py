"""NamedTuple and TypedDict."""
from __future__ import annotations

import sys
from typing import _forms as forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _caller() -> str:
    return sys._getframe(2).f_globals.get("__name__", "__main__")


class _NamedTupleMeta(type):
    def __new__(mcls, name: str, bases: tuple[type, ...], namespace: dict[str, Any]) -> Any:
        from collections import namedtuple
        if any(base not in (_NamedTuple, forms.Generic) for base in bases):
            raise TypeError("can only inherit from a NamedTuple type and Generic")
        hints = {field: forms._type_of(hint) for field, hint in namespace.get("__annotations__", {}).items()}
        optional: list[str] = []
        for field in hints:
            if field in namespace:
                optional.append(field)
            elif optional:
                raise TypeError(f"Non-default namedtuple field {field} cannot follow default field"
                                f"{'s' * (len(optional) > 1)} {', '.join(optional)}")
        make: Any = namedtuple
        cls = make(name, hints, defaults=[namespace[field] for field in optional], module=namespace["__module__"])
        for key, value in namespace.items():
            if key in "__new__ __init__ __slots__ _fields _field_defaults _make _replace _asdict".split():
                raise AttributeError(f"Cannot overwrite NamedTuple attribute {key}")
            if key not in hints and key != "__classcell__" and not (key == "__doc__" and value is None):
                setattr(cls, key, value)
                if hasattr(type(value), "__set_name__"):
                    value.__set_name__(cls, key)
        cls.__annotations__ = hints
        if forms.Generic in bases:
            cls.__parameters__ = forms._variables_in(namespace["__orig_bases__"])
            cls.__class_getitem__ = vars(forms.Generic)["__class_getitem__"]
        return cls


_NamedTuple = type.__new__(_NamedTupleMeta, "NamedTuple", (), {})


def NamedTuple(typename: str, fields: Any = (), /, **named: Any) -> Any:
    """A named tuple whose fields have hints. It serves as a base class too."""
    return _NamedTupleMeta(typename, (), {"__annotations__": dict(fields, **named), "__module__": _caller()})


def _qualifiers(hint: Any) -> set[Any]:
    origin = getattr(hint, "__origin__", None)
    if isinstance(hint, forms._AnnotatedAlias):
        return _qualifiers(origin)
    is_qualified = origin in (forms.Required, forms.NotRequired, forms.ReadOnly)
    return {origin, *_qualifiers(hint.__args__[0])} if is_qualified else set()


class _TypedDictMeta(type):
    def __new__(mcls, name: str, bases: tuple[Any, ...], namespace: dict[str, Any], total: bool = True) -> Any:
        if any(base is not forms.Generic and not isinstance(base, mcls) for base in bases):
            raise TypeError("cannot inherit from both a TypedDict type and a non-TypedDict base class")
        hints: dict[str, Any] = {}
        required: set[str] = set()
        for base in bases:
            hints.update(vars(base).get("__annotations__", {}))
            required.update(getattr(base, "__required_keys__", ()))
        for key, hint in namespace.get("__annotations__", {}).items():
            hints[key] = forms._type_of(hint)
            marks = _qualifiers(hint)
            is_required = forms.Required in marks or total and forms.NotRequired not in marks
            (required.add if is_required else required.discard)(key)
        fixed = frozenset(key for key, hint in hints.items() if forms.ReadOnly in _qualifiers(hint))
        return super().__new__(mcls, name, (forms.Generic, dict) if forms.Generic in bases else (dict,), namespace | {
            "__annotations__": hints, "__total__": total, "__required_keys__": frozenset(required),
            "__optional_keys__": frozenset(hints) - required, "__readonly_keys__": fixed,
            "__mutable_keys__": frozenset(hints) - fixed})

    def __call__(cls, /, *arguments: Any, **entries: Any) -> Any:
        return dict(*arguments, **entries)

    def __subclasscheck__(cls, other: Any) -> bool:
        raise TypeError("TypedDict does not support instance and class checks")

    __instancecheck__ = __subclasscheck__


_TypedDict = type.__new__(_TypedDictMeta, "TypedDict", (), {})


def TypedDict(typename: str, fields: Any = (), /, *, total: bool = True) -> Any:
    """The type of dicts that have particular keys. It serves as a base class too."""
    return _TypedDictMeta(typename, (), {"__annotations__": dict(fields), "__module__": _caller()}, total=total)


def is_typeddict(tp: Any) -> bool:
    return isinstance(tp, _TypedDictMeta)


setattr(NamedTuple, "__mro_entries__", lambda bases: (_NamedTuple,))
setattr(TypedDict, "__mro_entries__", lambda bases: (_TypedDict,))
