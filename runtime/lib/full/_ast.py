"""The classes of Python's syntax tree, made from the parser's own list of nodes (grammar/nodes.def)."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PyCF_ONLY_AST = 0x400
PyCF_TYPE_COMMENTS = 0x1000
PyCF_ALLOW_TOP_LEVEL_AWAIT = 0x2000
PyCF_OPTIMIZED_AST = 0x8000 | PyCF_ONLY_AST


def _deprecate(message: str) -> None:
    __import__("warnings").warn(f"{message} This will become an error in Python 3.15.", DeprecationWarning, 3)


class AST:
    """The base of every node."""

    __module__ = "ast"
    _fields: tuple[str, ...] = ()
    _attributes: tuple[str, ...] = ()
    __match_args__: tuple[str, ...] = ()

    def __init__(self, /, *values: Any, **named: Any) -> None:
        cls: Any = type(self)
        fields = cls._fields
        if len(values) > len(fields):
            raise TypeError(f"{cls.__name__} constructor takes {'at most ' if fields else ''}{len(fields)} "
                            f"positional argument{'' if len(fields) == 1 else 's'}")
        for name, value in zip(fields, values):
            setattr(self, name, value)
        for name, value in named.items():
            if name in fields[:len(values)]:
                raise TypeError(f"{cls.__name__} got multiple values for argument {name!r}")
            if name not in fields and name not in cls._attributes:
                _deprecate(f"{cls.__name__}.__init__ got an unexpected keyword argument {name!r}.")
            setattr(self, name, value)
        for name in fields[len(values):] if hasattr(cls, "_field_types") else ():
            kind = cls._field_types.get(name)
            if name in named or isinstance(kind, _Union):
                continue
            if getattr(kind, "__origin__", None) is list:
                setattr(self, name, [])
            elif kind is globals()["expr_context"]:
                setattr(self, name, _load)
            else:
                _deprecate(f"{cls.__name__}.__init__ missing 1 required positional argument: {name!r}.")

    def __reduce__(self) -> Any:
        state = vars(self)
        given = next((count for count, name in enumerate(self._fields) if name not in state), len(self._fields))
        return type(self), (None,) * given, state


_Union = type(int | None)
_POSITION = ("lineno", "col_offset", "end_lineno", "end_col_offset")
_OPERATORS = {
    "expr_context": "Load Store Del",
    "boolop": "And Or",
    "operator": "Add Sub Mult MatMult Div Mod Pow LShift RShift BitOr BitXor BitAnd FloorDiv",
    "unaryop": "Invert Not UAdd USub",
    "cmpop": "Eq NotEq Lt LtE Gt GtE Is IsNot In NotIn",
}
# The classes whose names differ in C++.
_PYTHON_NAMES = {
    "Root": "mod", "Statement": "stmt", "Expression": "expr", "Pattern": "pattern", "TypeParam": "type_param",
    "Context": "expr_context", "BoolOperator": "boolop", "Operator": "operator", "UnaryOperator": "unaryop",
    "CompareOperator": "cmpop", "Arguments": "arguments", "Arg": "arg", "Keyword": "keyword", "Alias": "alias",
    "WithItem": "withitem", "MatchCase": "match_case", "Comprehension": "comprehension",
    "ExceptHandler": "excepthandler", "Node": "AST",
}
# The parser reads no type comments, so these fields are always empty.
_HAVE_TYPE_COMMENTS = ("FunctionDef", "Assign", "For", "With", "arg")


def _define(name: str, base: str, fields: Any = (), has_position: bool = False) -> None:
    names = tuple(field for _, field, _ in fields)
    members: dict[str, Any] = {field: None for _, field, is_optional in fields if is_optional}
    members |= {"_fields": names, "__match_args__": names, "__module__": "ast"}
    if has_position:
        members |= {"_attributes": _POSITION, "end_lineno": None, "end_col_offset": None}
    globals()[name] = type(name, (globals()[base],), members)


def _type_of(spelling: str, is_optional: bool) -> Any:
    if spelling in ("Statements", "Expressions") or spelling.startswith("Span<"):
        return list[_type_of(spelling.removeprefix("Span<")[:-1], False)]  # type: ignore[misc, index]
    name = spelling.rstrip("*")
    kind = {"Identifier": str, "Literal": object, "int": int}.get(name) or globals()[_PYTHON_NAMES.get(name, name)]
    return kind | None if is_optional else kind


def _define_all() -> None:
    for name in "mod", "type_ignore", *_OPERATORS:
        _define(name, "AST")
    for name in "stmt", "expr", "pattern", "type_param", "excepthandler":
        _define(name, "AST", has_position=True)
    rows = {name: (base, []) for base, names in _OPERATORS.items() for name in names.split()}  # type: ignore
    for name, base, fields in __import__("_trees").schema():
        if name in _HAVE_TYPE_COMMENTS:
            fields.insert(5 if name == "FunctionDef" else len(fields), ("Identifier", "type_comment", True))
        fields = [(kind, field, is_optional or field == "level") for kind, field, is_optional in fields]
        rows[name] = (_PYTHON_NAMES[base], fields) if base in _PYTHON_NAMES else rows[base]
    rows["Module"][1].append(("Span<type_ignore>", "type_ignores", False))
    rows["ExceptHandler"] = "excepthandler", rows["ExceptHandler"][1]
    rows["FunctionType"] = "mod", [("Expressions", "argtypes", False), ("Expression*", "returns", False)]
    rows["TypeIgnore"] = "type_ignore", [("int", "lineno", False), ("Identifier", "tag", False)]
    for name, (base, fields) in rows.items():
        _define(name, base, fields, has_position=name in ("arg", "keyword", "alias"))
    for name, (_, fields) in rows.items():
        cls = globals()[name]
        cls._field_types = cls.__annotations__ = {field: _type_of(kind, optional) for kind, field, optional in fields}


_define_all()
_load = globals()["Load"]()
__all__ = [name for name in globals() if name[0] != "_" and name not in ("annotations", "TYPE_CHECKING")]
