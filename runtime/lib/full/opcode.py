"""The names of Longhand's instructions, which are not CPython's. runtime/compiler/opcodes.def describes each."""
opname: list[str] = __import__("_opcode").names()
opmap = {name: number for number, name in enumerate(opname)}
cmp_op = ("<", "<=", "==", "!=", ">", ">=")
hasjump = hasjrel = [opmap[name] for name in opname if name.startswith(("Jump", "ForNext"))]
hasarg = list(range(len(opname)))
hasjabs: list[int] = []
haslocal: list[int] = []  # Any operand may be a variable.
hasexc: list[int] = []  # Handlers are in a table.
hasconst = [opmap["LoadConstant"]]
hascompare = [opmap["Compare"], opmap["JumpIfCompare"]]
hasname = [opmap[verb + place] for verb in ("Load", "Store") for place in ("Global", "Name", "Attribute")]
hasfree = [opmap[verb + place] for verb in ("Load", "Store") for place in ("Cell", "Free")]

__all__ = ["cmp_op", "opmap", "opname", *[name for name in globals() if name.startswith("has")]]
