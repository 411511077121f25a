"""Classes that are satisfied by having the right attributes."""
from __future__ import annotations

from abc import ABCMeta, abstractmethod
from typing import AnyStr, _forms as forms, _variables as variables

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What every class has, and so no protocol asks for.
_BOOKKEEPING = frozenset(
    "__abstractmethods__ __annotations__ __class_getitem__ __dict__ __doc__ __firstlineno__ __init__ __match_args__ "
    "__module__ __new__ __orig_bases__ __parameters__ __qualname__ __slots__ __static_attributes__ __subclasshook__ "
    "__type_params__ __weakref__ _is_protocol _is_runtime_protocol".split())


def is_protocol(tp: Any, /) -> bool:
    return isinstance(tp, type) and vars(tp).get("_is_protocol", False)


def get_protocol_members(tp: Any, /) -> frozenset[str]:
    if not is_protocol(tp):
        raise TypeError(f"{tp!r} is not a Protocol")
    return frozenset(name for base in tp.__mro__[:-1] if not forms._declares_variables(base)
                     for name in [*vars(base), *vars(base).get("__annotations__", ())]
                     if name not in _BOOKKEEPING and not name.startswith("_abc_"))


def _provides(protocol: Any, candidate: Any) -> bool:
    if not vars(protocol).get("_is_runtime_protocol"):
        raise TypeError("Instance and class checks can only be used with @runtime_checkable protocols")
    return all(hasattr(candidate, name) and (
        getattr(candidate, name) is not None or not callable(getattr(protocol, name, None)))
        for name in get_protocol_members(protocol))


class _ProtocolMeta(ABCMeta):
    def __instancecheck__(cls, instance: Any) -> bool:
        if not is_protocol(cls) or cls in type(instance).__mro__:
            return super().__instancecheck__(instance)
        return _provides(cls, instance) or super().__subclasscheck__(type(instance))

    def __subclasscheck__(cls, subclass: Any) -> bool:
        # abc asks on its own account too, about the subclasses of an abstract class, and must get no error.
        if is_protocol(cls) and vars(cls).get("_is_runtime_protocol") and isinstance(subclass, type):
            return cls in subclass.__mro__ or _provides(cls, subclass) or super().__subclasscheck__(subclass)
        return super().__subclasscheck__(subclass)


def _refuse_instances(self: Any, *arguments: Any, **keywords: Any) -> None:
    if is_protocol(type(self)):
        raise TypeError("Protocols cannot be instantiated")
    real = next(initialize for base in type(self).__mro__
                if (initialize := vars(base).get("__init__", _refuse_instances)) is not _refuse_instances)
    if type(self).__init__ is _refuse_instances:
        real(self, *arguments, **keywords)


class Protocol(forms.Generic, metaclass=_ProtocolMeta):
    __module__ = "typing"
    __slots__ = ()

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        cls._is_protocol = Protocol in cls.__bases__
        if cls._is_protocol and cls.__init__ is object.__init__:
            setattr(cls, "__init__", _refuse_instances)


def runtime_checkable(cls: Any) -> Any:
    if not is_protocol(cls):
        raise TypeError(f"@runtime_checkable can be only applied to protocol classes, got {cls!r}")
    cls._is_runtime_protocol = True
    return cls


def _supports(name: str, *parameters: Any) -> Any:
    members = {"__module__": "typing", "__slots__": (), f"__{name.lower()}__": abstractmethod(lambda self: None)}
    protocol: Any = _ProtocolMeta("Supports" + name, (Protocol,), members)
    protocol.__parameters__ = parameters
    return runtime_checkable(protocol)


_Result = variables.TypeVar("T", covariant=True)
SupportsInt, SupportsFloat, SupportsComplex = _supports("Int"), _supports("Float"), _supports("Complex")
SupportsBytes, SupportsIndex = _supports("Bytes"), _supports("Index")
SupportsAbs, SupportsRound = _supports("Abs", _Result), _supports("Round", _Result)

IO: Any = type("IO", (forms.Generic,), {"__module__": "typing", "__orig_bases__": (forms.Generic[AnyStr],)})
TextIO = type("TextIO", (IO,), {"__module__": "typing"})
BinaryIO = type("BinaryIO", (IO,), {"__module__": "typing"})
