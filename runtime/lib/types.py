"""Names for the built-in types that have none, and helpers that make classes."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable


def _generator() -> Any:
    content = None
    yield lambda: content


async def _coroutine() -> None:
    pass


async def _async_generator() -> Any:
    yield


class _Sample:
    __slots__ = ("member",)

    def method(self) -> None:
        pass


_FunctionType: Any = type(_generator)
FunctionType = LambdaType = _FunctionType
CodeType = type(_generator.__code__)
CellType = type(next(_generator()).__closure__[0])
GeneratorType = type(_generator())
AsyncGeneratorType = type(_async_generator())
_started = _coroutine()
_started.close()
CoroutineType = type(_started)
MethodType = type(_Sample().method)
BuiltinFunctionType = BuiltinMethodType = type(len)
WrapperDescriptorType = type(object.__init__)
MethodWrapperType = type(object().__str__)
MethodDescriptorType = type(str.join)
ClassMethodDescriptorType = type(vars(dict)["fromkeys"])
GetSetDescriptorType = type(vars(_FunctionType)["__code__"])
MemberDescriptorType = type(vars(_Sample)["member"])
ModuleType = type(sys)
MappingProxyType = type(vars(type))
GenericAlias: Any = type(list[int])
UnionType = type(int | str)
EllipsisType = type(...)
NoneType = type(None)
NotImplementedType = type(NotImplemented)
FrameType = type(sys._getframe())
try:
    raise ValueError
except ValueError as _error:
    TracebackType = type(_error.__traceback__)


class SimpleNamespace:
    """An object that holds whatever attributes it is given."""

    _being_shown: set[int] = set()

    def __init__(self, contents: Any = (), /, **attributes: Any) -> None:
        vars(self).update(contents, **attributes)

    def __repr__(self) -> str:
        name = "namespace" if type(self) is SimpleNamespace else type(self).__name__
        if id(self) in self._being_shown:
            return f"{name}(...)"
        self._being_shown.add(id(self))
        try:
            return f"{name}({', '.join(f'{key}={value!r}' for key, value in vars(self).items())})"
        finally:
            self._being_shown.remove(id(self))

    def __eq__(self, other: object) -> Any:
        return vars(self) == vars(other) if isinstance(other, SimpleNamespace) else NotImplemented

    def __replace__(self, /, **changes: Any) -> SimpleNamespace:
        result = type(self)()
        vars(result).update(vars(self), **changes)
        return result


class DynamicClassAttribute(property):
    """A property that, read from the class, leaves the answer to the metaclass's __getattr__."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None and not self.__isabstractmethod__:
            raise AttributeError
        return super().__get__(instance, owner)


def resolve_bases(bases: Iterable[Any]) -> Any:
    """The bases, with each that has __mro_entries__ replaced by what that gives."""
    resolved: list[Any] = []
    changed = False
    for base in bases:
        if isinstance(base, type) or not hasattr(base, "__mro_entries__"):
            resolved.append(base)
        else:
            resolved += base.__mro_entries__(bases)
            changed = True
    return tuple(resolved) if changed else bases


def prepare_class(name: str, bases: tuple[Any, ...] = (), kwds: dict[str, Any] | None = None) -> tuple[Any, Any, Any]:
    """The metaclass, the empty namespace and the remaining keywords of a class statement."""
    keywords = dict(kwds or {})
    metaclass = keywords.pop("metaclass", type(bases[0]) if bases else type)
    for base in bases if isinstance(metaclass, type) else ():
        if issubclass(type(base), metaclass):
            metaclass = type(base)
    namespace = metaclass.__prepare__(name, bases, **keywords) if hasattr(metaclass, "__prepare__") else {}
    return metaclass, namespace, keywords


def new_class(name: str, bases: tuple[Any, ...] = (), kwds: dict[str, Any] | None = None,
              exec_body: Callable[[Any], object] | None = None) -> Any:
    """Does what a class statement does. `exec_body` fills the namespace."""
    resolved = resolve_bases(bases)
    metaclass, namespace, keywords = prepare_class(name, resolved, kwds)
    if exec_body is not None:
        exec_body(namespace)
    if resolved is not bases:
        namespace["__orig_bases__"] = bases
    return metaclass(name, resolved, namespace, **keywords)


def get_original_bases(cls: type, /) -> Any:
    if not isinstance(cls, type):
        raise TypeError(f"Expected an instance of type, not {type(cls).__name__!r}")
    return vars(cls).get("__orig_bases__", cls.__bases__)


def coroutine(func: Any) -> Any:
    """Lets a generator function's generators be awaited."""
    generator_flag, awaitable_flag = 0x20, 0x100
    if not callable(func):
        raise TypeError("types.coroutine() expects a callable")
    if isinstance(func, FunctionType) and func.__code__.co_flags & generator_flag:
        func.__code__ = func.__code__.replace(co_flags=func.__code__.co_flags | awaitable_flag)
    return func


__all__ = [name for name in list(globals()) if name[0] != "_" and name not in ("sys", "annotations", "TYPE_CHECKING")]
