"""Classes with a fixed set of named instances."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__all__ = ["CONFORM", "EJECT", "Enum", "EnumMeta", "EnumType", "Flag", "FlagBoundary", "IntEnum", "IntFlag", "KEEP",
           "ReprEnum", "STRICT", "StrEnum", "auto", "member", "nonmember", "unique",
           "CONTINUOUS", "EnumCheck", "NAMED_FLAGS", "UNIQUE", "verify"]

_ABSENT: Any = object()
_OWN_METHODS = "__repr__", "__str__", "__format__", "__reduce_ex__"
_FLAG_OPERATORS = "__or__", "__ror__", "__and__", "__rand__", "__xor__", "__rxor__", "__invert__"
_ReadOnly: Any = type(vars(type))


class auto:
    """Stands for the next value."""

    value = _ABSENT


class member:
    """Makes a member of what would not be one, such as a function."""

    def __init__(self, value: Any) -> None:
        self.value = value


class nonmember(member):
    """Makes a plain attribute of what would be a member."""


class _Body(dict):
    """The namespace of a class statement. It sorts members from the rest, and gives `auto` its values at once."""

    def __init__(self, class_name: str, bases: tuple[type, ...]) -> None:
        self.class_name, self.bases = class_name, bases
        self.members: dict[str, Any] = {}

    def _is_member(self, name: str, value: Any) -> bool:
        ignored = self.get("_ignore_", ())
        if len(name) > 2 and name[0] == name[-1] == "_" or name.startswith(f"_{self.class_name}__"):
            return False
        if name in (ignored.replace(",", " ").split() if isinstance(ignored, str) else ignored):
            return False
        if isinstance(value, type):
            return not value.__qualname__.endswith(f"{self.class_name}.{value.__name__}")
        return not isinstance(value, nonmember) and not hasattr(type(value), "__get__")

    def _settle(self, name: str, value: Any) -> Any:
        if isinstance(value, auto) and value.value is _ABSENT:
            generate = self.get("_generate_next_value_") or getattr(self.bases[-1], "_generate_next_value_")
            value.value = generate(name, 1, len(self.members), list(self.members.values()))
        return value.value if isinstance(value, (auto, member)) else value

    def update(self, *sources: Any, **entries: Any) -> None:
        for name, value in dict(*sources, **entries).items():
            self[name] = value

    def __setitem__(self, name: str, value: Any) -> None:
        if name in self.members:
            raise TypeError(f"{name!r} already defined as {self[name]!r}")
        if self._is_member(name, value):
            value = self._settle(name, value)
            if type(value) is tuple:
                value = tuple(self._settle(name, item) for item in value)
            self.members[name] = value
        super().__setitem__(name, value.value if isinstance(value, nonmember) else value)


def _data_type(cls: type) -> Any:
    """The base that is mixed in to hold the value, or `object`."""
    return next(base for base in cls.__mro__ if not isinstance(base, EnumType)
                and (base is object or base.__new__ is not object.__new__ or "__dataclass_fields__" in vars(base)))


def _add_member(cls: Any, name: str, value: Any) -> None:
    data_type = cls._member_type_
    arguments = value if isinstance(value, tuple) and data_type is not tuple else (value,)
    new = cls._new_member_ or data_type.__new__
    item = new(cls) if new is object.__new__ else new(cls, *arguments)
    if not hasattr(item, "_value_"):
        item._value_ = value if data_type is object else data_type(*arguments)
    item._name_ = name
    if cls.__init__ is not object.__init__:
        item.__init__(*arguments)
    original = cls._find(item._value_)
    if original is not None:
        item = original
    else:
        if cls._is_canonical(item._value_):
            cls._member_names_.append(name)
        try:
            cls._value2member_map_[item._value_] = item
        except TypeError:
            pass  # _find() searches for a value that has no hash.
    cls._member_map_[name] = item
    if name not in ("name", "value"):
        type.__setattr__(cls, name, item)


class EnumType(type):
    """The metaclass of enumerations."""

    _member_map_: dict[str, Any]
    _member_names_: list[str]  # Without aliases.
    _value2member_map_: dict[Any, Any]

    @classmethod
    def __prepare__(mcls, name: str, bases: tuple[type, ...], /, **keywords: Any) -> Any:
        for base in bases:
            if isinstance(base, EnumType) and base._member_map_:
                raise TypeError(f"<enum {name!r}> cannot extend {base!r}")
        return _Body(name, bases)

    def __new__(mcls, name: str, bases: tuple[type, ...], body: Any, boundary: Any = None, **keywords: Any) -> Any:
        rest = {key: value for key, value in body.items() if key not in body.members and key != "__new__"}
        rest.update(_member_map_={}, _member_names_=[], _value2member_map_={})
        if "__new__" in body:
            rest["_new_member_"] = staticmethod(body["__new__"])
        if boundary is not None:
            rest["_boundary_"] = boundary
        cls: Any = super().__new__(mcls, name, bases, rest, **keywords)
        data_type = cls._member_type_ = _data_type(cls)
        # The mixed-in type comes first, but a member is shown and combined as a member.
        for method in _OWN_METHODS + (_FLAG_OPERATORS if hasattr(cls, "_boundary_") else ()):
            if bases and method not in body and getattr(cls, method) is getattr(data_type, method, None):
                setattr(cls, method, getattr(bases[-1], method))
        if any(base.__name__ == "ReprEnum" for base in bases) and "__str__" not in body:
            cls.__str__ = data_type.__repr__ if data_type.__str__ is object.__str__ else data_type.__str__
            cls.__format__ = data_type.__format__
        for key, value in body.members.items():
            _add_member(cls, key, value)
        return cls

    def _find(cls, value: Any) -> Any:
        try:
            return cls._value2member_map_.get(value)
        except TypeError:
            return next((item for item in cls._member_map_.values() if item._value_ == value), None)

    def __call__(cls: Any, value: Any, names: Any = _ABSENT, *more: Any, **settings: Any) -> Any:
        if names is not _ABSENT:
            if not cls._member_map_:
                if "module" not in settings:
                    settings["module"] = sys._getframe(1).f_globals.get("__name__")
                return cls._derive(value, names, **settings)
            value = (value, names, *more)
        found = value if type(value) is cls else cls._find(value)
        if found is None:
            found = cls._missing_(value)
            if found is None:
                raise ValueError(f"{value!r} is not a valid {cls.__qualname__}")
            if not isinstance(found, (cls, int)):
                raise TypeError(f"error in {cls.__name__}._missing_: returned {found!r} "
                                "instead of None or a valid member")
        return found

    def _derive(cls: Any, name: str, names: Any, module: str, qualname: str | None = None, type: Any = None,
                start: int = 1, boundary: Any = None) -> Any:
        bases = (cls,) if type is None else (type, cls)
        body = _Body(name, bases)
        body.update(__module__=module, __qualname__=qualname or name)
        if isinstance(names, str):
            names = names.replace(",", " ").split()
        for item in names.items() if hasattr(names, "items") else names:
            if isinstance(item, str):
                item = item, cls._generate_next_value_(item, start, len(body.members), list(body.members.values()))
            body[item[0]] = item[1]
        return cls.__class__(name, bases, body, boundary=boundary)

    @property
    def __members__(cls) -> Any:
        return _ReadOnly(cls._member_map_)

    def __getitem__(cls, name: str) -> Any:
        return cls._member_map_[name]

    def __iter__(cls) -> Iterator[Any]:
        return map(cls._member_map_.__getitem__, cls._member_names_)

    def __reversed__(cls) -> Iterator[Any]:
        return reversed(list(cls))

    def __len__(cls) -> int:
        return len(cls._member_names_)

    def __dir__(cls) -> list[str]:
        return [name for name in super().__dir__() if name.startswith("__")] + ["__members__", *cls._member_names_]

    def __bool__(cls) -> bool:
        return True

    def __contains__(cls, value: Any) -> bool:
        return isinstance(value, cls) or cls._find(value) is not None

    def __setattr__(cls, name: str, value: Any) -> None:
        if name in cls._member_map_:
            raise AttributeError(f"cannot reassign member {name!r}")
        super().__setattr__(name, value)

    def __delattr__(cls, name: str) -> None:
        if name in cls._member_map_:
            raise AttributeError(f"{cls.__name__!r} cannot delete member {name!r}.")
        super().__delattr__(name)

    def __repr__(cls) -> str:
        return f"<{'flag' if hasattr(cls, '_boundary_') else 'enum'} {cls.__name__!r}>"


EnumMeta = EnumType


class _Attribute:
    """A member's `name` or `value`. Read from the class, it is the member that is so called."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name, self.stored = name, sys.intern(f"_{name}_")

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is not None:
            return getattr(instance, self.stored)
        if self.name not in owner._member_map_:
            raise AttributeError(f"{owner!r} has no attribute {self.name!r}")
        return owner._member_map_[self.name]

    def __set__(self, instance: Any, value: Any) -> None:
        raise AttributeError(f"<enum 'Enum'> cannot set attribute {self.name!r}")


class Enum(metaclass=EnumType):
    """The base of enumerations."""

    _name_: Any
    _value_: Any
    _new_member_ = None
    name = _Attribute()
    value = _Attribute()

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        return max(last_values) + 1 if last_values else start

    @classmethod
    def _missing_(cls, value: Any) -> Any:
        return None

    @classmethod
    def _is_canonical(cls, value: Any) -> bool:
        return True

    def __repr__(self) -> str:
        return f"<{type(self).__name__}.{self._name_}: {self._value_!r}>"

    def __str__(self) -> str:
        return f"{type(self).__name__}.{self._name_}"

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self), (self._value_,)


class ReprEnum(Enum):
    """An enumeration that prints as its values do."""


class IntEnum(int, ReprEnum):
    """An enumeration whose members are ints."""


class StrEnum(str, ReprEnum):  # type: ignore[misc]
    """An enumeration whose members are strings."""

    def __new__(cls, value: str) -> Any:
        if not isinstance(value, str):
            raise TypeError(f"{value!r} is not a string")
        return str.__new__(cls, value)

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        return name.lower()


class FlagBoundary(StrEnum):  # type: ignore[misc]
    """What a Flag does with bits that no member has."""

    STRICT = "strict"
    CONFORM = "conform"
    EJECT = "eject"
    KEEP = "keep"


STRICT, CONFORM, EJECT, KEEP = FlagBoundary.STRICT, FlagBoundary.CONFORM, FlagBoundary.EJECT, FlagBoundary.KEEP


def _bitwise(operation: Callable[[int, int], int]) -> Any:
    def combine(self: Any, other: Any) -> Any:
        if isinstance(other, type(self)):
            other = other._value_
        elif not isinstance(self, int) or not isinstance(other, int):
            return NotImplemented
        return type(self)(operation(self._value_, other))

    return combine


class Flag(Enum, boundary=STRICT):
    """An enumeration whose members are bits, and combine."""

    _boundary_: Any

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[Any]) -> Any:
        return 1 << max(last_values).bit_length() if last_values else start

    @classmethod
    def _is_canonical(cls, value: int) -> bool:
        return value > 0 and value & (value - 1) == 0

    @classmethod
    def _all_bits(cls: Any) -> int:
        return sum(item._value_ for item in cls)

    @classmethod
    def _missing_(cls: Any, value: Any) -> Any:
        if not isinstance(value, int):
            return None
        known = cls._all_bits()
        if value < 0:
            return cls(value % (1 << max(known, ~value).bit_length()))
        unknown = value & ~known
        if unknown and cls._boundary_ is not KEEP:
            if cls._boundary_ is STRICT:
                width = max(value, known).bit_length()
                raise ValueError(f"{cls!r} invalid value {value}\n    given 0b0 {value:0{width}b}\n"
                                 f"  allowed 0b0 {known:0{width}b}")
            return value if cls._boundary_ is EJECT else cls(value & known)
        combined: Any = int.__new__(cls, value) if issubclass(cls, int) else object.__new__(cls)
        combined._value_ = value
        names = [item._name_ for item in combined]
        combined._name_ = "|".join(names + [str(unknown)] * bool(unknown)) if names else None
        return cls._value2member_map_.setdefault(value, combined)

    def __iter__(self: Any) -> Iterator[Any]:
        return (item for item in type(self) if item._value_ & self._value_)

    def __len__(self) -> int:
        return self._value_.bit_count()

    def __bool__(self) -> bool:
        return self._value_ != 0

    def __contains__(self, other: Any) -> bool:
        if not isinstance(other, type(self)):
            raise TypeError(f"unsupported operand type(s) for 'in': {type(other).__qualname__!r} "
                            f"and {type(self).__qualname__!r}")
        return other._value_ & ~self._value_ == 0

    def __invert__(self: Any) -> Any:
        return type(self)(~self._value_ if self._boundary_ is KEEP else self._all_bits() & ~self._value_)

    __or__ = __ror__ = _bitwise(int.__or__)
    __and__ = __rand__ = _bitwise(int.__and__)
    __xor__ = __rxor__ = _bitwise(int.__xor__)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._value_}>" if self._name_ is None else super().__repr__()

    def __str__(self) -> str:
        return f"{type(self).__name__}({self._value_})" if self._name_ is None else super().__str__()


class IntFlag(int, ReprEnum, Flag, boundary=KEEP):
    """Flags that are ints."""


class EnumCheck(StrEnum):  # type: ignore[misc]
    """What `verify` can require."""

    UNIQUE = "one name per value"
    CONTINUOUS = "no skipped integer values"
    NAMED_FLAGS = "multi-flag aliases may not contain unnamed flags"


UNIQUE, CONTINUOUS, NAMED_FLAGS = EnumCheck.UNIQUE, EnumCheck.CONTINUOUS, EnumCheck.NAMED_FLAGS


def verify(*checks: Any) -> Callable[[Any], Any]:
    def check(enumeration: Any) -> Any:
        name, is_flag = enumeration.__name__, issubclass(enumeration, Flag)
        if UNIQUE in checks and (aliases := _aliases(enumeration)):
            raise ValueError(f"aliases found in {enumeration!r}: {aliases}")
        if CONTINUOUS in checks and len(enumeration):
            places = {item.value.bit_length() - 1 if is_flag else item.value for item in enumeration}
            missing = sorted(set(range(min(places), max(places))) - places)
            if gaps := [1 << place if is_flag else place for place in missing]:
                raise ValueError(f"invalid {'flag' if is_flag else 'enum'} {name!r}: "
                                 f"missing values {', '.join(map(str, gaps))}")
        for alias, item in enumeration.__members__.items() if NAMED_FLAGS in checks else ():
            if item.value > 0 and (unnamed := item.value & ~enumeration._all_bits()):
                raise ValueError(f"invalid Flag {name!r}: alias {alias} is missing value {unnamed:#x}")
        return enumeration

    return check


def _aliases(enumeration: Any) -> str:
    return ", ".join(f"{name} -> {item.name}" for name, item in enumeration.__members__.items() if name != item.name)


def unique(enumeration: Any) -> Any:
    """Rejects an enumeration in which two names have one value."""
    if aliases := _aliases(enumeration):
        raise ValueError(f"duplicate values found in {enumeration!r}: {aliases}")
    return enumeration
