"""The compiler's analysis of scopes, in the form that `symtable` reads."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

DEF_GLOBAL, DEF_LOCAL, DEF_PARAM, DEF_NONLOCAL, USE, DEF_FREE, DEF_FREE_CLASS, DEF_IMPORT, DEF_ANNOT, DEF_COMP_ITER = (
    1 << bit for bit in range(10))
DEF_TYPE_PARAM, DEF_COMP_CELL = 1 << 10, 1 << 11
DEF_BOUND = DEF_LOCAL | DEF_PARAM | DEF_IMPORT
SCOPE_OFF, SCOPE_MASK = 12, 15
LOCAL, GLOBAL_EXPLICIT, GLOBAL_IMPLICIT, FREE, CELL = range(1, 6)
(TYPE_FUNCTION, TYPE_CLASS, TYPE_MODULE, TYPE_ANNOTATION, TYPE_TYPE_ALIAS, TYPE_TYPE_PARAMETERS,
 TYPE_TYPE_VARIABLE) = range(7)

_TYPES = {"module": TYPE_MODULE, "class": TYPE_CLASS, "type parameters": TYPE_TYPE_PARAMETERS}
_USES = {"parameter": DEF_PARAM, "bound": DEF_LOCAL, "used": USE, "annotated": DEF_ANNOT, "global": DEF_GLOBAL,
         "nonlocal": DEF_NONLOCAL}


def _flags_of(symbol: dict[str, Any]) -> int:
    uses = sum(_USES[use] for use in symbol["flags"])
    unbound = GLOBAL_EXPLICIT if uses & DEF_GLOBAL else GLOBAL_IMPLICIT
    homes = {"register": LOCAL, "cell": CELL, "free": FREE, "global": unbound,
             "namespace": LOCAL if uses & DEF_LOCAL else unbound}
    return uses | homes[symbol["home"]] << SCOPE_OFF


class _Table:
    def __init__(self, scope: dict[str, Any], parent: _Table | None) -> None:
        self.type = _TYPES.get(scope["kind"], TYPE_FUNCTION)
        self.name = scope["name"] or {"module": "top", "function": "lambda"}.get(scope["kind"], scope["kind"])
        self.id, self.lineno = id(self), scope["line"] or 0
        self.nested: bool = parent is not None and (parent.nested or parent.type == TYPE_FUNCTION)
        self.symbols = {symbol["name"]: _flags_of(symbol) for symbol in scope["symbols"]}
        self.varnames = [name for name, flags in self.symbols.items() if flags & DEF_PARAM]
        self.children: list[_Table] = []
        if parent is not None:
            parent.children.append(self)


def symtable(source: Any, filename: Any, mode: str) -> _Table:
    tables: list[_Table] = []
    for scope in __import__("_stages").scopes(compile(source, filename, mode, dont_inherit=True)):
        tables.append(_Table(scope, None if scope["parent"] is None else tables[scope["parent"]]))
    return tables[0]
